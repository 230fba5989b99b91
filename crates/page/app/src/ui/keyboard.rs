//! The keys, and their list in the help.

use lull_page::input::keyboard::{self, Keystroke, Place};
use wasm_bindgen::JsCast;
use web_sys::{Event, KeyboardEvent};

use super::commands::close_menus;
use crate::dom::{self, Row};
use crate::mailbox;

/// Selectors for the kinds of element that can have the focus. The first that matches counts.
const PLACES: [(&str, Place); 7] = [
    ("input:not([type])", Place::TextField),
    ("select", Place::Select),
    ("#time", Place::Timeline),
    ("[type=checkbox], [type=radio]", Place::Check),
    ("input", Place::Slider),
    ("button, summary", Place::Button),
    ("#map", Place::Map),
];

pub fn install() {
    let rows = keyboard::help().map(|cells| Row { cells: cells.into(), ..Row::default() });
    dom::set_rows("shortcuts", "td", &rows.collect::<Vec<_>>());
    mailbox::listen(&dom::document(), "keydown", |page, event| {
        let stroke = keystroke(event)?;
        if stroke.key == "escape" && close_menus(None) {
            event.prevent_default();
            return None;
        }
        keyboard::message(page, &stroke).inspect(|_| event.prevent_default())
    });
}

fn keystroke(event: &Event) -> Option<Keystroke> {
    let is_in = |selector| dom::closest(event, selector).is_some();
    // A form that the browser fills in sends key events with no key.
    let keys = event.dyn_ref::<KeyboardEvent>().filter(|keys| !keys.alt_key() && !is_in("dialog[open]"))?;
    Some(Keystroke {
        key: keys.key().to_ascii_lowercase(),
        is_shifted: keys.shift_key(),
        is_command: keys.ctrl_key() || keys.meta_key(),
        place: PLACES
            .iter()
            .find(|(selector, _)| is_in(selector))
            .map_or(Place::Elsewhere, |(_, place)| *place),
    })
}
