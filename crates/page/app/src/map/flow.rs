//! The wind or current, as streaks or as arrows.

use lull_page::geometry::distance;

use super::picture::Picture;
use crate::surface::Pen;
use crate::theme::Ink;

pub(super) fn draw(&Picture { surface, page, plans, view, time, .. }: &Picture) {
    let Some(flow) = page.flow.in_view(plans, &view, time) else { return };
    surface.context.begin_path();
    if page.playback.prefers_stillness {
        for ends @ [tail, head] in flow.arrows().map(|arrow| arrow.map(|place| view.pixel(place))) {
            surface.add_arrow(ends, (0.4 * distance(tail, head)).clamp(2.0, 5.0));
        }
        return surface.stroke_rimmed(Pen(Ink::Flow, 0.9, 1.3, &[]));
    }
    let streaks: Vec<_> = flow.streaks().map(|streak| streak.map(|place| view.pixel(place))).collect();
    // The front half of a streak is the bolder, so that a still picture shows which way it goes.
    for (half, pen) in [(1, Pen(Ink::Flow, 0.4, 1.0, &[])), (0, Pen(Ink::Flow, 0.8, 1.6, &[]))] {
        surface.context.begin_path();
        streaks.iter().for_each(|streak| surface.add_line([streak[half], streak[half + 1]]));
        surface.stroke(pen);
    }
}
