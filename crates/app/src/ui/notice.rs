//! The one message bar.

use crate::dom;
use crate::model::wording::capitalized;

fn show(text: &str, class: &str, action: Option<[&str; 2]>) {
    let ([label, command], bar) = (action.unwrap_or_default(), dom::get("notice"));
    bar.set_class_name(class);
    bar.set_hidden(false);
    dom::set_text("notice-text", &capitalized(text).replace('`', ""));
    dom::set_text("notice-action", label);
    dom::set(&dom::get("notice-action"), "data-do", command);
    dom::get("notice-action").set_hidden(action.is_none());
}

pub fn inform(text: &str) {
    show(text, "", None);
}

pub fn problem(text: &str) {
    show(text, "problem", None);
}

/// Says why a change was not made.
pub fn refusal(cause: &str) {
    problem(&format!("{cause}. Nothing was changed."));
}

/// A problem, with a button that runs a command.
pub fn offer(text: &str, label: &str, command: &str) {
    show(text, "problem", Some([label, command]));
}

/// Work that is going on, with a button that ends it.
pub fn ongoing(text: &str, command: &str) {
    show(text, "", Some(["Cancel", command]));
}

pub fn clear() {
    dom::get("notice").set_hidden(true);
}
