//! The page as a whole: its address, its header and full screen.

use lull_page::{Message, Page, address, window};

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
    mailbox::send(Message::Address(address::Message::Loaded(fragment())));
}

pub fn show(page: &Page) {
    let (body, state) = (dom::body(), page.document.state());
    let view = state.get("view").unwrap_or_default();
    dom::set(&body, "data-view", &view);
    _ = body.class_list().toggle_with_force("presenting", state.presenting);
    _ = body.class_list().toggle_with_force("embedded", state.embed.is_some());
    for tab in dom::all("nav button") {
        let is_current = tab.get_attribute("data-do").is_some_and(|command| command.ends_with(&view));
        dom::set(&tab, "aria-current", if is_current { "page" } else { "false" });
    }
    for (id, is_available) in ["undo", "redo"].into_iter().zip(page.document.can_undo_and_redo()) {
        dom::set_flag(&dom::get(id), "disabled", !is_available);
    }
}
