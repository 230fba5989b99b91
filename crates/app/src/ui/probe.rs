//! The five choices at the point under the pointer.

use lull_core::{Action, Point};
use lull_page::Page;
use lull_page::geometry::Viewport;
use lull_page::numbers::{figure, to_digits};
use lull_page::results::Results;
use lull_page::wording::action_name;

use crate::dom::{self, Row};

/// The card keeps this many pixels from the point.
const GAP: f64 = 18.0;

pub fn show(page: &Page, viewport: Option<Viewport>) {
    let shown = page
        .planning
        .shown()
        .filter(|_| page.tools.pointer.probe.is_some() && !page.document.state().steers());
    let known = shown.and_then(|results| Some((results, viewport?, results.choices?)));
    dom::set_flag(&dom::get("probe"), "hidden", known.is_none());
    if let Some((results, viewport, choices)) = known {
        fill(page, results, viewport, choices);
    }
}

fn fill(page: &Page, results: &Results, viewport: Viewport, (point, step, costs): (Point, usize, [f64; 5])) {
    let card = dom::get("probe");
    let position = results.grid.position(point);
    let best = costs.into_iter().fold(f64::INFINITY, f64::min);
    let title =
        format!("{}, {}", results.units.place(position), results.units.moment(results.grid.time(step)));
    let row = |action: Action| {
        let (cost, name) = (costs[action as usize], action_name(action).into());
        let cells = match (results.grid.after(point, action), cost - best) {
            (None, _) => [name, "edge".into(), String::new()],
            _ if cost.is_infinite() => [
                name,
                if results.subject.scenario.has_barriers() { "no way" } else { "too late" }.into(),
                String::new(),
            ],
            (_, extra) if extra <= 1e-7 * best => [name, figure(cost), "best".into()],
            (_, extra) => [name, figure(cost), format!("+{}", to_digits(extra, 2))],
        };
        Row { class: if cells[2] == "best" { "chosen" } else { "" }, cells: cells.into(), ..Row::default() }
    };
    let rows = if point == results.goal() {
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
