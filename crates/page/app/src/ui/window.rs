//! The page as a whole: its address, its header and full screen.

use lull_page::{Message, Page, address, window};
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, Event};

use crate::{dom, mailbox};

pub fn fragment() -> String {
    dom::window().location().hash().unwrap_or_default()
}

pub fn install() {
    // The picture that was shown while the page loaded stands in for the map until its first route is drawn.
    _ = dom::get("map-frame").append_child(&dom::get("poster"));
    mailbox::listen(&dom::window(), "popstate", |_, _| {
        Some(Message::Address(address::Message::Moved(fragment())))
    });
    mailbox::listen(&dom::document(), "fullscreenchange", |_, _| {
        dom::document()
            .fullscreen_element()
            .is_none()
            .then_some(Message::Window(window::Message::LeftFullScreen))
    });
    dom::listen(&dom::document(), "paste", Box::new(|event| _ = follow_pasted_link(&event)));
    mailbox::send(Message::Address(address::Message::Loaded(fragment())));
}

/// Opens a link that is pasted onto the page, since in full screen there is no address bar to paste it into.
fn follow_pasted_link(event: &Event) -> Option<()> {
    let is_for_a_field = dom::closest(event, "input:not([type]), dialog[open]").is_some();
    let text = event
        .dyn_ref::<ClipboardEvent>()
        .filter(|_| !is_for_a_field)?
        .clipboard_data()?
        .get_data("text")
        .ok()?;
    let fragment = text.trim().rsplit('#').next()?;
    fragment
        .split('&')
        .any(|pair| pair.starts_with("v="))
        .then(|| dom::window().location().set_hash(fragment))?
        .ok()
}

pub fn show(page: &Page) {
    let (body, state) = (dom::body(), page.document.state());
    let view = state.get("view").unwrap_or_default();
    dom::set(&body, "data-view", &view);
    _ = body.class_list().toggle_with_force("presenting", state.presenting);
    _ = body.class_list().toggle_with_force("embedded", state.embed.is_some());
    _ = body.class_list().toggle_with_force("plain", state.is_plain());
    for tab in dom::all("nav button") {
        let is_current = tab.get_attribute("data-do").is_some_and(|command| command.ends_with(&view));
        dom::set(&tab, "aria-current", if is_current { "page" } else { "false" });
    }
    for (id, is_available) in ["undo", "redo"].into_iter().zip(page.document.can_undo_and_redo()) {
        dom::set_flag(&dom::get(id), "disabled", !is_available);
    }
}
