//! The marks on a route: its two ends, the points to pass, and a step that went wrong.

use lull_page::geometry::Pixel;

use super::picture::Picture;
use crate::surface::{Pen, Surface};
use crate::theme::Ink;

pub(super) const TRIANGLE: [[f64; 2]; 3] = [[0.0, -1.1], [1.0, 0.7], [-1.0, 0.7]];
pub(super) const DIAMOND: [[f64; 2]; 4] = [[0.0, -1.0], [1.0, 0.0], [0.0, 1.0], [-1.0, 0.0]];

/// Draws the start and the goal, with their names, at the given pixels.
pub(super) fn draw_ends(Picture { surface, view, .. }: &Picture, ends: [Pixel; 2]) {
    for (at @ [x, y], name) in
        ends.into_iter().zip(["Start", "Goal"]).filter(|(at, _)| view.zoom == 1.0 || view.contains(*at))
    {
        surface.trace_circle(at, 7.0);
        surface.fill(Ink::Paper, 1.0);
        surface.stroke_rimmed(Pen(Ink::Text, 1.0, 2.0, &[]));
        if name == "Goal" {
            surface.trace_circle(at, 3.0);
            surface.fill(Ink::Text, 1.0);
        }
        let zoom = surface.theme.zoom;
        let below = if y > view.top + view.height - 30.0 * zoom { -20.0 } else { 20.0 };
        let [left, right] = [view.left.min(x - 8.0), (view.left + view.width).max(x + 8.0)];
        let inside = x.min(right - 21.0 * zoom).max(left + 21.0 * zoom);
        draw_name(surface, name, [inside, y + below * zoom]);
    }
}

/// Writes a place's name on a patch of the page's colour.
pub(super) fn draw_name(surface: &Surface, name: &str, at @ [x, y]: Pixel) {
    let zoom = surface.theme.zoom;
    let width = surface.measure(name, 12.0, 600) + 8.0 * zoom;
    surface.fill_with(Ink::Paper, 0.75);
    surface.context.fill_rect(x - width / 2.0, y - 8.5 * zoom, width, 16.0 * zoom);
    surface.write(name, at, 0.5, Ink::Text, (12.0, 600));
}

/// A point to pass, with its number.
pub(super) fn draw_via(Picture { surface, .. }: &Picture, at: Pixel, number: usize) {
    surface.trace_circle(at, 8.5);
    surface.fill(Ink::Paper, 1.0);
    surface.stroke_rimmed(Pen(Ink::Text, 1.0, 1.6, &[]));
    surface.write(&number.to_string(), at, 0.5, Ink::Text, (11.0, 700));
}

/// Marks the step at which most was lost.
pub(super) fn draw_mistake(picture: &Picture, at: Pixel) {
    picture.surface.trace_circle(at, 9.0);
    picture.surface.stamp(Ink::Closed);
    picture.surface.write("!", at, 0.5, Ink::Paper, (14.0, 800));
}
