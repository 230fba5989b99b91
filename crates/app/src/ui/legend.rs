//! Says who is on the map, and what its layer shows.

use lull_page::cast::{self, Role};
use lull_page::numbers::count;
use lull_page::wording::{self, help_entry, key_name};
use lull_page::{Message, Page, window};

use crate::{dom, mailbox};

pub fn show(page: &Page) {
    let (Some(results), state) = (page.planning.shown(), page.document.state()) else { return };
    let full_name = |planner| wording::full_name_in(results, planner);
    let key = |(planner, role)| {
        let (class, name) = match role {
            Role::Vehicle => ("vehicle", full_name(planner)),
            Role::Rival => ("rival", full_name(planner)),
            Role::Best => (
                "best",
                format!(
                    "{}: {}",
                    wording::best_name(&results.subject.scenario),
                    wording::plain_name(planner)
                ),
            ),
            Role::Extra(0) => ("extra", full_name(planner)),
            Role::Extra(_) => ("extra second", full_name(planner)),
        };
        (format!("key {class}"), key_name(results, planner, &name), help_entry(planner))
    };
    let keys: Vec<_> = cast::of(state).into_iter().map(key).collect();
    dom::refill(
        "cast",
        &keys.iter().flat_map(|(class, name, _)| [class.as_str(), name]).collect::<String>(),
        |list| {
            for (class, name, entry) in keys {
                let item = dom::add(list, "li", "", &[]);
                dom::add(&item, "i", "", &[("class", &class)]);
                mailbox::on_click(&dom::add(&item, "button", &name, &[("class", "word")]), move || {
                    Message::Window(window::Message::Explain(entry))
                });
            }
        },
    );
    if let Some(planner) = state.map_layer().traced() {
        let total = results.plan(planner).and_then(|plan| plan.expanded);
        let total = total.map_or("searching…".into(), |states| format!("{} in all", count(states)));
        dom::set_text("legend-expanded", &format!("expanded ({total})"));
    }
    dom::set_text("legend-blanks", wording::blanks_name(state));
    dom::set_text("corridor-size", &wording::corridor_size(results));
    dom::set_text("layer-note", &wording::layer_note(results, state));
    dom::set_text("legend-outlines", &wording::outlines_name(results));
    dom::set_text("map-description", &wording::map_description(results, state));
}
