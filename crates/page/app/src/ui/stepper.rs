//! Beside each search that is stepped through: its pseudocode, what it has just done, and its queue.

use lull_core::Planner;
use lull_page::numbers::{count, figure};
use lull_page::plans::Plans;
use lull_page::state::pose::Position;
use lull_page::stepper::replay::{LISTED, Replay};
use lull_page::stepper::{self, script};
use lull_page::{Message, Page};

use crate::dom::{self, Row};
use crate::mailbox;

pub fn install() {
    mailbox::listen(&dom::get("search-round"), "input", |_, _| {
        Some(Message::Stepper(stepper::Message::GoTo(dom::value(&dom::get("search-round")).parse().ok()?)))
    });
}

pub fn show(page: &Page) {
    let (state, replays) = (page.document.state(), &page.stepper.replays);
    let Some(plans) = page.planning.shown().filter(|plans| !replays.shown(plans, state).is_empty()) else {
        return;
    };
    let (last, slider) = (replays.last_round(plans, state), dom::get("search-round"));
    let round = state.pose.search.round.min(last);
    let words = format!("{} of {}", count(round as u64), count(last as u64));
    dom::set(&slider, "max", &last.to_string());
    dom::set_value(&slider, &round.to_string());
    dom::set(&slider, "aria-valuetext", &words);
    dom::set_text("search-clock", &words);
    dom::set_text("search-play", if page.stepper.is_playing { "Pause" } else { "Play" });
    // A screen reader could not keep up with a search that is playing, so it is told to wait.
    dom::set(&dom::get("searches"), "aria-busy", &page.stepper.is_playing.to_string());
    for (planner, name) in state.searches().zip(["first", "second"]) {
        replays
            .get(plans, planner)
            .iter()
            .for_each(|replay| show_search(name, replay, state.pose.search, plans));
    }
}

fn show_search(name: &str, replay: &Replay, position: Position, plans: &Plans) {
    let (moment, planner) = (replay.at(position), replay.planner);
    let id = |part: &str| format!("{name}-{part}");
    dom::refill(&id("code"), planner.name(), |list| {
        script::order(planner)
            .into_iter()
            .for_each(|line| _ = dom::add(list, "li", script::pseudocode(planner)[line], &[]));
    });
    for (item, line) in dom::all(&format!("#{} li", id("code"))).zip(script::order(planner)) {
        dom::set(
            &item,
            "aria-current",
            if line == script::lit_line(&moment, position) { "step" } else { "false" },
        );
    }
    dom::set_text(&id("tally"), &script::tally(&moment));
    dom::set_text(&id("story"), &script::narration(replay, &moment, position, plans));
    dom::set_text(
        &id("heading"),
        if planner == Planner::Optimal { "Next slice (no queue)" } else { "Next in the queue" },
    );
    let row = |index| {
        let cells = moment.queue.get(index).map_or([""; 4].map(String::from), |entry: &lull_core::Event| {
            [
                script::state_name(entry, plans),
                figure(entry.cost),
                figure(entry.estimate),
                figure(entry.cost + entry.estimate),
            ]
        });
        Row { cells: cells.into(), ..Row::default() }
    };
    dom::set_rows(&id("queue"), "td", &(0..LISTED).map(row).collect::<Vec<_>>());
}
