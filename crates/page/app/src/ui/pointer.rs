//! The mouse, pen or finger on the map.

use lull_page::geometry::Viewport;
use lull_page::tools::game::Game;
use lull_page::tools::pointer::{self, Hover, Touch};
use lull_page::{Message, Page, camera, tools};
use wasm_bindgen::JsCast;
use web_sys::{Event, MouseEvent, PointerEvent, WheelEvent};

use crate::{dom, mailbox};

fn wrap(message: pointer::Message) -> Message {
    Message::Tools(tools::Message::Pointer(message))
}

pub fn install() {
    let map = dom::get("map");
    mailbox::listen(&map, "pointerdown", |_, event| {
        (event.unchecked_ref::<MouseEvent>().button() == 0)
            .then(|| wrap(pointer::Message::Press(touch(event))))
    });
    mailbox::listen(&map, "pointermove", |_, event| Some(wrap(pointer::Message::Move(touch(event)))));
    mailbox::listen(&map, "pointerup", |_, event| {
        Some(touch(event)).filter(|touch| touch.is_finger).map(|touch| wrap(pointer::Message::Tap(touch)))
    });
    // The browser has taken the finger for a scroll.
    mailbox::listen(&map, "pointercancel", |_, _| Some(wrap(pointer::Message::Leave)));
    mailbox::listen(&map, "lostpointercapture", |_, _| Some(wrap(pointer::Message::Lift)));
    mailbox::listen(&map, "pointerleave", |_, event| {
        (!touch(event).is_finger).then(|| wrap(pointer::Message::Leave))
    });
    mailbox::listen(&map, "blur", |_, _| Some(wrap(pointer::Message::Leave)));
    mailbox::listen(&map, "dblclick", |_, event| {
        Some(wrap(pointer::Message::DoubleClick(dom::pixel_on(&dom::get("map"), event))))
    });
    mailbox::listen(&map, "wheel", |page, event| {
        let (wheel, state) = (event.unchecked_ref::<WheelEvent>(), page.document.state());
        // A pinch on a trackpad arrives as a wheel event with Ctrl, and always zooms. A plain wheel scrolls the page,
        // and zooms only on a forecast's map when the page has nothing to scroll.
        let is_still =
            dom::document().document_element().is_some_and(|all| all.scroll_height() <= all.client_height());
        let is_ours = wheel.ctrl_key() || (state.has_table() && state.embed.is_none() && is_still);
        let pixel = dom::pixel_on(&dom::get("map"), event);
        let view = page.tools.pointer.viewport.filter(|view| {
            is_ours && view.contains(pixel) && !state.is_stepping() && page.camera.tilt == 0.0
        })?;
        event.prevent_default();
        let pixels = wheel.delta_y() * if wheel.delta_mode() == 0 { 1.0 } else { 30.0 };
        let factor = (-pixels.clamp(-120.0, 120.0) / if wheel.ctrl_key() { 173.0 } else { 433.0 }).exp();
        Some(Message::Camera(camera::Message::Zoom(factor, Some(view.position(pixel)))))
    });
    // A finger scrolls the page unless it has taken hold of something.
    mailbox::listen(&map, "touchstart", |page, event| {
        if (page.tools.pointer.is_dragging() || page.tools.game().is_some_and(Game::is_held))
            && event.cancelable()
        {
            event.prevent_default();
        }
        None
    });
}

fn touch(event: &Event) -> Touch {
    let pointer = event.unchecked_ref::<PointerEvent>();
    Touch {
        pixel: dom::pixel_on(&dom::get("map"), event),
        is_finger: pointer.pointer_type() == "touch",
        id: pointer.pointer_id(),
    }
}

/// Sets the cursor to show what a press would do, and tells the page's logic where the map has been drawn.
pub fn show(page: &Page, drawn: Option<Viewport>) {
    let cursor = match page.tools.pointer.hover {
        Hover::Nothing => "",
        Hover::Grab => "grab",
        Hover::Probe => "crosshair",
    };
    dom::set_style(&dom::get("map"), "cursor", cursor);
    if let Some(viewport) = drawn.filter(|_| drawn != page.tools.pointer.viewport) {
        mailbox::send(Message::Tools(tools::Message::MapPlaced(viewport)));
    }
}
