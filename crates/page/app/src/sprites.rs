//! A vehicle as it looks from above.

use lull_core::TravelBy;
use lull_page::geometry::Pixel;
use lull_page::plans::Plans;
use web_sys::Path2d;

use crate::surface::{Pen, Surface};
use crate::theme::Ink;

/// Two SVG paths in pixels, pointing along x: the body, and the windows on it.
#[derive(Clone, Copy)]
pub struct Sprite(&'static str, &'static str);

pub const CAR: Sprite = Sprite(
    "M-11-7H7q7 0 7 5v4q0 5-7 5H-11q-3 0-3-3v-8q0-3 3-3zM-10-8.5h5v17h-5zM4-8.5h5v17H4z",
    "M2-4.5l4-1q2 5.5 0 11l-4-1zM-8-4l-3-.8v9.6l3-.8z",
);
const TRUCK: Sprite =
    Sprite("M-19-7.5H7v15H-19zM8.5-6.5H15q4 0 4 4v5q0 4-4 4H8.5z", "M13-5h2.5q1.5 5 0 10H13z");
const BOAT: Sprite = Sprite("M-14-6H2q9 1 14 6-5 5-14 6H-14z", "M-8-3.5h9q3 3.5 0 7h-9z");
const AIRCRAFT: Sprite = Sprite(
    "M16 0q-2-2.5-6-2.5H4L-4-15h-3l3 12.5h-6L-13-7h-2l1.5 7L-15 7h2l3-4.5h6L-7 15h3L4 2.5h6q4 0 6-2.5z",
    "M10-1.3h2.5v2.6H10z",
);

impl Sprite {
    /// A truck on roads, a boat in a flow, and elsewhere a car, unless a forecast's map is crossed by sea or by air.
    pub fn of(plans: &Plans) -> Self {
        let source =
            plans.subject.scenario.field.table.as_ref().filter(|table| table.geographic == Some(true));
        match source.map(|table| table.by.unwrap_or(TravelBy::Air)) {
            Some(TravelBy::Sea) => BOAT,
            Some(TravelBy::Air) => AIRCRAFT,
            _ if plans.roads.is_some() => TRUCK,
            _ if plans.subject.scenario.has_flow() => BOAT,
            _ => CAR,
        }
    }

    /// `angle` is clockwise from pointing right, in radians.
    pub fn draw(self, surface: &Surface, [x, y]: Pixel, angle: f64, ink: Ink) {
        let (Ok(body), Ok(windows)) =
            (Path2d::new_with_path_string(self.0), Path2d::new_with_path_string(self.1))
        else {
            return;
        };
        let (context, (sine, cosine)) = (&surface.context, angle.sin_cos());
        let [across, down] = [cosine, sine].map(|part| part * surface.theme.zoom);
        context.save();
        _ = context.transform(across, down, -down, across, x, y);
        surface.set_pen(Pen(Ink::Paper, 1.0, 3.0 / surface.theme.zoom, &[]));
        context.stroke_with_path(&body);
        surface.fill_with(ink, 1.0);
        context.fill_with_path_2d(&body);
        surface.fill_with(Ink::Paper, 0.9);
        context.fill_with_path_2d(&windows);
        context.restore();
    }
}
