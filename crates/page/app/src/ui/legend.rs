//! The legend: which routes are on the map, and what the map's layer shows.

use lull_page::drawn_routes::{DrawnRoute, Role};
use lull_page::numbers::count;
use lull_page::{Message, Page, members, window, wording};

use crate::{dom, mailbox};

pub fn show(page: &Page) {
    let (Some(plans), state) = (page.planning.shown(), page.document.state()) else { return };
    let key = |route: DrawnRoute| {
        let class = match route.role {
            Role::Vehicle => "vehicle",
            Role::Rival => "rival",
            Role::Best => "best",
            Role::Extra(0) => "extra",
            Role::Extra(_) | Role::Illegal => "extra second",
            Role::Other => "other",
        };
        (format!("key {class}"), route.key(&route.legend), route.help_entry)
    };
    let mut keys: Vec<_> = page.drawn_routes(plans).into_iter().map(key).collect();
    keys.dedup();
    // The help explains the planners, and not a person's own routes.
    let is_plain = state.is_plain() || page.marking().is_some();
    let tag = if is_plain { "span" } else { "button" };
    dom::refill(
        "cast",
        &keys.iter().flat_map(|(class, name, _)| [class.as_str(), name, tag]).collect::<String>(),
        |list| {
            for (class, name, entry) in keys {
                let item = dom::add(list, "li", "", &[]);
                dom::add(&item, "i", "", &[("class", &class)]);
                let word = dom::add(&item, tag, &name, &[("class", "word")]);
                if !is_plain {
                    mailbox::on_click(&word, move || Message::Window(window::Message::Explain(entry)));
                }
            }
        },
    );
    if state.map_layer().traced().is_some() {
        let total = page
            .expanded(plans)
            .map_or("searching…".into(), |(_, states)| format!("{} in all", count(states)));
        dom::set_text("legend-expanded", &format!("expanded ({total})"));
    }
    page.tools.game().into_iter().for_each(|game| dom::set_text("legend-driver", game.driver()));
    dom::set_text("legend-blanks", wording::blanks_name(state));
    let counts = page.layers.corridor.answer(plans).map(|corridor| corridor.counts);
    dom::set_text("corridor-size", &wording::corridor_size(counts));
    dom::set_text("layer-note", &wording::layer_note(plans, state));
    dom::set_text("legend-outlines", &members::outlines_name(plans));
    dom::set_text("map-description", &wording::map_description(plans, state));
}
