//! The core's errors, which name a scenario file's keys and the command line's flags, in the page's own words.

use lull_core::Planner;
pub use lull_core::export::without_flags;

use super::phrases::capitalized;
use crate::state::sliders;

/// Pairs of a key in a scenario file and the setting whose control stands for it.
const SETTINGS: [[&str; 2]; 14] = [
    ["costs.wait", "wait"],
    ["costs.move", "move"],
    ["costs.exposure", "exposure"],
    ["field.floor", "floor"],
    ["field.limit", "limit"],
    ["field.error", "error"],
    ["field.error.size", "error"],
    ["field.error.members", "members"],
    ["multires.window", "window"],
    ["multires.order", "order"],
    ["flow.strength", "flow"],
    ["arrive_by", "arrive-by"],
    ["update_at", "update-at"],
    ["grid", "n"],
];

/// Pairs of a key and the words that replace it in the middle of a sentence.
const PHRASES: [[&str; 2]; 3] = [
    ["no_go", "no-go areas"],
    ["field.limit", "a threat limit"],
    ["no-wait", "the search that ignores the clock (no-wait)"],
];

/// The words that replace the key with which an error begins.
fn subject(key: &str) -> String {
    let setting = SETTINGS.iter().find(|[own, _]| *own == key).map_or(key, |[_, setting]| setting);
    match sliders::find(setting) {
        Some(knob) => format!("{} ", knob.label()),
        // The rest of the message says which area.
        None if key.starts_with("no_go[") => String::new(),
        None if key == "no_go" => "The list of no-go areas ".into(),
        None if key.starts_with("field.peaks[") => "Each of a peak's numbers ".into(),
        None => format!("{} ", key.rsplit('.').next().unwrap_or(key).replace('_', " ")),
    }
}

/// Rewrites one of the core's errors with the names of the page's controls.
pub(crate) fn in_page_words(error: &str) -> String {
    let error = without_flags(error.trim_start_matches("no route: "));
    let keyed =
        error.strip_prefix('`').and_then(|rest| rest.split_once("`: ")).filter(|(key, _)| !key.contains('`'));
    let text = keyed.map_or(error.clone(), |(key, cause)| subject(key) + cause);
    let text = PHRASES.iter().fold(text, |text, [key, phrase]| text.replace(&format!("`{key}`"), phrase));
    // A planner's name would be changed by the capital that begins a sentence.
    let begins_with_a_planner = Planner::ALL.iter().any(|planner| text.starts_with(&format!("`{planner}`")));
    let text = if begins_with_a_planner { format!("the planner {text}") } else { text };
    // No control sets whether the field is normalized, so the remark about that is dropped.
    text.replace(" (to 1e12 if the field is not normalized)", "")
        .replace('`', "")
        .replace("half_width", "the map's half width")
}

/// Rewrites one of the core's errors with the keys that a link uses.
pub(crate) fn in_link_words(error: &str) -> String {
    SETTINGS.iter().fold(error.into(), |text, [key, setting]| {
        text.replace(&format!("`{key}`:"), &format!("`{setting}`:"))
    })
}

/// The error as a sentence, in the page's words.
pub fn reason(error: &str) -> String {
    capitalized(&in_page_words(error)) + "."
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_planner_keeps_its_name_at_the_start_of_a_sentence() {
        assert_eq!(reason("`astar` knows only one goal"), "The planner astar knows only one goal.");
        assert_eq!(reason("`no-wait` fails"), "The search that ignores the clock (no-wait) fails.");
    }
}
