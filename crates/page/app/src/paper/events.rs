//! What a reader does in a figure, apart from its buttons and settings, which work as they do everywhere.

use lull_page::diagram::Message::{Dial, Lift, Light, Move, Press, Show};
use lull_page::geometry::Pixel;
use lull_page::{Message, Page, playback};
use wasm_bindgen::JsCast;
use web_sys::{Event, HtmlElement, PointerEvent};

use crate::{dom, mailbox};

pub fn install() {
    let listen = |kind, read| mailbox::listen_in_figures_too(&dom::get("paper"), kind, read);
    listen("input", |_, event| {
        let slider = dom::closest(event, "[data-dial], [data-time]")?;
        dial_message(&slider)
            .or(Some(Message::Playback(playback::Message::Scrub(dom::value(&slider).parse().ok()?))))
    });
    for kind in ["pointerover", "focusin"] {
        listen(kind, |_, event| {
            Some(Message::Diagram(Light(dom::closest(event, "[data-term]")?.get_attribute("data-term")?)))
        });
    }
    for kind in ["pointerout", "focusout"] {
        listen(kind, |_, event| {
            dom::closest(event, "[data-term]").map(|_| Message::Diagram(Light(String::new())))
        });
    }
    listen("pointerdown", |page, event| {
        let (canvas, pixel) = on_diagram(page, event)?;
        _ = canvas.set_pointer_capture(event.unchecked_ref::<PointerEvent>().pointer_id());
        Some(Message::Diagram(Press(pixel)))
    });
    listen("pointermove", |page, event| {
        let (canvas, pixel) = on_diagram(page, event)?;
        dom::set_style(
            &canvas,
            "cursor",
            if page.diagram.grips_at(pixel).next().is_some() { "grab" } else { "" },
        );
        Some(Message::Diagram(Move(pixel)))
    });
    listen("lostpointercapture", |_, _| Some(Message::Diagram(Lift)));
}

/// The messages that give a figure's page the diagram and the dials that its markup names.
pub fn first_settings(figure: &HtmlElement) -> impl Iterator<Item = Message> {
    let names =
        dom::all_in(figure, "[data-diagram]").filter_map(|canvas| canvas.get_attribute("data-diagram"));
    names
        .map(|name| Message::Diagram(Show(name)))
        .chain(dom::all_in(figure, "[data-dial]").filter_map(|slider| dial_message(&slider)))
}

/// The message that sets a slider's dial to the slider's value.
fn dial_message(slider: &HtmlElement) -> Option<Message> {
    Some(Message::Diagram(Dial(
        slider.get_attribute("data-dial")?.parse().ok()?,
        dom::value(slider).parse().ok()?,
    )))
}

/// The diagram's canvas that an event is on, and where it is in the diagram's own pixels.
fn on_diagram(page: &Page, event: &Event) -> Option<(HtmlElement, Pixel)> {
    let canvas = dom::closest(event, "[data-diagram]")?;
    let scale = page.diagram.size[0] / canvas.get_bounding_client_rect().width();
    let pixel = dom::pixel_on(&canvas, event).map(|at| at * scale);
    Some((canvas, pixel))
}
