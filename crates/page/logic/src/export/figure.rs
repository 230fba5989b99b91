//! The map as an SVG figure, which a worker draws.

use lull_core::export::svg::{self, Line};
use lull_protocol::Request;

use crate::document::Document;
use crate::drawn_routes::{DrawnRoute, Role};
use crate::notice::Notice;
use crate::outbox::Outbox;
use crate::workers::WorkerSlot;

#[derive(Clone, Copy, Debug)]
pub enum Message {
    /// Save the map at the playhead's moment.
    SaveMoment,
    SaveStrip,
}

pub(crate) fn for_command(command: &str) -> Option<Message> {
    Some(match command {
        "save-svg" => Message::SaveMoment,
        "save-strip" => Message::SaveStrip,
        _ => return None,
    })
}

/// The `routes` on the map, as a figure's lines.
pub(crate) fn lines_of(routes: Vec<DrawnRoute>) -> Vec<Line> {
    let line = |route: DrawnRoute| {
        let role = match route.role {
            Role::Vehicle | Role::Illegal => svg::Role::Vehicle,
            Role::Rival => svg::Role::Rival,
            Role::Best => svg::Role::Best,
            Role::Other => svg::Role::Other,
            // These belong to a panel, which the figure does not have.
            Role::Extra(_) => return None,
        };
        Some(Line::of_plan(role, &route.legend, route.plan?))
    };
    routes.into_iter().filter_map(line).collect()
}

/// There are no `lines` while the routes are still being planned. `time` is the playhead's.
pub(crate) fn update(
    message: Message,
    lines: Option<Vec<Line>>,
    time: f64,
    document: &Document,
    worker: &mut WorkerSlot,
    out: &mut Outbox,
) {
    let Some(lines) = lines else {
        return out.notify(Notice::problem("There is no finished route to export yet."));
    };
    let moment = matches!(message, Message::SaveMoment).then_some(time);
    let table = document.table().map(|table| table.packed.clone());
    worker.send(Request::Figure(Box::new(document.subject().clone()), lines, moment), table, out)
}
