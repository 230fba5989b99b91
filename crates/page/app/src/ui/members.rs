//! The controls that only a forecast with members has: the choice of the member that comes true, and the update's mark
//! on the timeline.

use lull_page::Page;
use lull_page::state::values::NO_LIMIT;

use crate::dom;

pub fn show(page: &Page) {
    let (state, members) = (page.document.state(), page.document.members());
    let named = members.iter().enumerate().map(|(index, name)| (index.to_string(), format!("member {name}")));
    let options: Vec<_> = [(NO_LIMIT.into(), "not known".into())].into_iter().chain(named).collect();
    for id in ["truth", "presented-truth"] {
        dom::set_options(id, &options, &state.get("truth").unwrap_or_default());
    }

    let update = state.base.update_at;
    let share = update.map_or(1.0, |time| (time / state.base.horizon).min(1.0));
    dom::set_style(&dom::get("timeline"), "--update", &share.to_string());
    let label = dom::get("update-label");
    dom::write(&label, if update.is_some() { "update" } else { "drag to add an update" });
    dom::set(&label, "class", if share > 0.5 { "before" } else { "" });
    dom::all("option[value=informed]")
        .for_each(|option| dom::set_flag(&option, "hidden", members.is_empty() || update.is_none()));
}
