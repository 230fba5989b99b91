//! The buttons of `index.html`, and the menus that hold some of them.

use lull_page::Message;
use wasm_bindgen::UnwrapThrowExt;
use web_sys::{Element, Event, ScrollIntoViewOptions, ScrollLogicalPosition};

use crate::{dom, mailbox};

pub fn install() {
    mailbox::listen_in_figures_too(&dom::document(), "click", |_, event| {
        close_menus(dom::closest(event, ".menu > summary").and_then(|summary| summary.parent_element()));
        // A `<form method="dialog">` could close the dialog with no code, but forms do not work in a sandboxed frame.
        if let Some(dialog) = dom::closest(event, "[data-closes]").and(dom::closest(event, "dialog")) {
            dom::dialog(&dialog.id()).close();
        }
        message_of(event)
    });
    // On a phone a menu may open below the edge of the screen, so it is scrolled into view.
    for list in dom::all(".menu > div") {
        let (menu, nearest) = (list.parent_element().unwrap_throw(), ScrollIntoViewOptions::new());
        nearest.set_block(ScrollLogicalPosition::Nearest);
        dom::listen(
            &menu,
            "toggle",
            Box::new(move |_| {
                if list.matches("[open] > *").unwrap_or(false) {
                    list.scroll_into_view_with_scroll_into_view_options(&nearest)
                }
            }),
        );
    }
}

/// The message of the button that an event is on.
pub fn message_of(event: &Event) -> Option<Message> {
    let command = dom::closest(event, "[data-do]")?.get_attribute("data-do")?;
    Some(Message::named(&command).expect("a test finds a message for every command in index.html"))
}

/// Closes every open menu but `except`, and says whether it closed any.
pub fn close_menus(except: Option<Element>) -> bool {
    let open = dom::all(".menu[open]").filter(|menu| Some(&**menu) != except.as_ref());
    open.map(|menu| dom::set_flag(&menu, "open", false)).count() > 0
}
