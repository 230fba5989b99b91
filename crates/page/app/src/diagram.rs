//! Paints the diagram that a worker has laid out.

use lull_page::{Message, Page, diagram};
use lull_protocol::{Form, Mark};
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

use crate::mailbox::{self, Recipient};
use crate::sprites::CAR;
use crate::surface::{Pen, Surface};
use crate::theme::{Ink, Theme};

/// Paints a page's diagram on a canvas, and tells that page if the canvas has changed its size. A diagram is laid out
/// before the theme's zoom.
pub fn draw(canvas: HtmlElement, page: &Page, recipient: Recipient, theme: &Theme) {
    let Some(surface) = Surface::on_page(canvas.unchecked_into(), theme) else { return };
    let size = surface.size.map(|length| (length / theme.zoom).floor());
    if size != page.diagram.size {
        mailbox::send_to(recipient, Message::Diagram(diagram::Message::Resized(size)));
    }
    let Some(drawing) = &page.diagram.drawing else { return };
    drawing.marks.iter().for_each(|mark| paint(&surface, mark));
    if let Some([from, to]) = drawing.time_axis {
        let x = theme.zoom
            * (from + (to - from) * (page.playback.time / page.document.scenario().horizon).min(1.0));
        surface.trace([[x, 0.0], [x, surface.size[1] - 22.0 * theme.zoom]]);
        surface.stroke(Pen(Ink::Text, 0.6, 1.0, &[]));
    }
}

fn paint(surface: &Surface, &Mark(ref form, ref points, ink, opacity): &Mark) {
    let zoom = surface.theme.zoom;
    let points: Vec<_> = points.iter().map(|point| point.map(|at| at * zoom)).collect();
    let (Some(&first @ [x, y]), Some(&[last_x, last_y])) = (points.first(), points.last()) else { return };
    surface.trace(points.iter().copied());
    match *form {
        Form::Line(width) => surface.stroke(Pen(ink, opacity, width, &[])),
        Form::Dashes(width) => surface.stroke(Pen(ink, opacity, width, &[4.0, 5.0])),
        Form::Polygon => surface.fill(ink, opacity),
        Form::Dots(radius) => points.iter().for_each(|&at| {
            surface.trace_circle(at, radius);
            surface.fill(ink, opacity);
        }),
        Form::Text(ref text, anchor, size) => surface.write(text, first, anchor, ink, (size, 400)),
        Form::Label(ref text, anchor) => {
            let width = surface.measure(text, 12.5, 700);
            let left = x - anchor * (width + 12.0 * zoom) + 6.0 * zoom;
            surface.trace([[left + 3.0 * zoom, y], [left + width - 3.0 * zoom, y]]);
            surface.stroke(Pen(ink, 1.0, 19.0, &[]));
            surface.write(text, [left, y], 0.0, Ink::Paper, (12.5, 700));
        }
        Form::Threat(ref levels, columns, is_smooth) => {
            let pixels: Vec<_> =
                levels.iter().map(|&level| surface.theme.threat_ramp()[usize::from(level)]).collect();
            surface.paint(&pixels, columns, [x, y, last_x - x, last_y - y], is_smooth);
        }
        Form::Vehicle => CAR.draw(surface, first, (last_y - y).atan2(last_x - x), ink),
    }
}
