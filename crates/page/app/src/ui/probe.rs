//! The card that lists the cost of each of the five actions at the grid point under the pointer.

use lull_core::Action;
use lull_page::Page;
use lull_page::geometry::Viewport;
use lull_page::numbers::{figure, to_digits};
use lull_page::wording::action_name;
use lull_protocol::ask;

use crate::dom::{self, Row};

/// The card keeps this many pixels from the point.
const GAP: f64 = 18.0;

pub fn show(page: &Page, viewport: Option<Viewport>) {
    let pointer = &page.tools.pointer;
    let shown = page.planning.shown().filter(|_| pointer.probe.is_some() && !page.document.state().steers());
    let known = shown.and_then(|plans| Some((plans, viewport?, pointer.choices.get(&plans.subject)?)));
    let card = dom::get("probe");
    dom::set_flag(&card, "hidden", known.is_none());
    let Some((plans, viewport, &(ask::Choices { point, step }, ref costs))) = known else { return };
    let position = plans.grid.position(point);
    let best = costs.into_iter().fold(f64::INFINITY, f64::min);
    let title = format!("{}, {}", plans.units.place(position), plans.units.moment(plans.grid.time(step)));
    let row = |action: Action| {
        let (cost, name) = (costs[action as usize], action_name(action).into());
        let cells = match (plans.grid.after(point, action), cost - best) {
            (None, _) => [name, "edge".into(), String::new()],
            _ if cost.is_infinite() => [
                name,
                if plans.subject.scenario.has_barriers() { "no way" } else { "too late" }.into(),
                String::new(),
            ],
            (_, extra) if extra <= 1e-7 * best => [name, figure(cost), "best".into()],
            (_, extra) => [name, figure(cost), format!("+{}", to_digits(extra, 2))],
        };
        Row { class: if cells[2] == "best" { "chosen" } else { "" }, cells: cells.into(), ..Row::default() }
    };
    let rows = if point == plans.goal() {
        vec![Row { cells: vec!["The goal: the trip ends here.".into()], ..Row::default() }]
    } else {
        [Action::Wait, Action::North, Action::East, Action::South, Action::West].map(row).into()
    };
    dom::set_text("probe-title", &title);
    dom::set_rows("probe-rows", "td", &rows);
    if !page.playback.is_playing {
        let choices: Vec<_> = rows.iter().map(|row| row.cells.join(" ")).collect();
        dom::set_text("probe-spoken", &format!("{title}: {}", choices.join("; ")));
    }

    let ([x, y], frame) = (viewport.pixel(position), dom::get("map-frame"));
    let place = |at: f64, length: i32, room: i32| {
        let after = at + GAP + f64::from(length) <= f64::from(room);
        format!("{:.0}px", if after { at + GAP } else { (at - GAP - f64::from(length)).max(0.0) })
    };
    dom::set_style(&card, "left", &place(x, card.offset_width(), frame.client_width()));
    dom::set_style(&card, "top", &place(y, card.offset_height(), frame.client_height()));
}
