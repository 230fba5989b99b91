//! The wind or current, as streaks or as arrows.

use lull_page::geometry::distance;
use lull_protocol::SNAPSHOT_SIZE;

use super::picture::Picture;
use crate::surface::Pen;
use crate::theme::Ink;

/// In the light theme the threat is too dark for the flow's own ink from this level up.
const DARK_LEVEL: u8 = 130;

/// `levels` are those of the threat that it is drawn over.
pub(super) fn draw(&Picture { surface, page, plans, view, time, .. }: &Picture, levels: Option<&[u8]>) {
    let Some(flow) = page.flow.in_view(plans, &view, time) else { return };
    if page.playback.prefers_stillness {
        surface.context.begin_path();
        for ends @ [tail, head] in flow.arrows().map(|arrow| arrow.map(|place| view.pixel(place))) {
            surface.add_arrow(ends, (0.4 * distance(tail, head)).clamp(2.0, 5.0));
        }
        return surface.stroke_rimmed(Pen(Ink::Flow, 0.9, 1.3, &[]));
    }
    let ink_at = |place: [f64; 2]| {
        let [i, j] = place.map(|at| {
            (((at / view.half_width + 1.0) / 2.0 * SNAPSHOT_SIZE as f64) as usize).min(SNAPSHOT_SIZE - 1)
        });
        let is_dark = levels.is_some_and(|levels| levels[j * SNAPSHOT_SIZE + i] >= DARK_LEVEL);
        if is_dark && !surface.theme.is_dark { Ink::Paper } else { Ink::Flow }
    };
    let streaks: Vec<_> =
        flow.streaks().map(|streak| (ink_at(streak[1]), streak.map(|place| view.pixel(place)))).collect();
    // The front half of a streak is the bolder, so that a still picture shows which way it goes.
    for ink in [Ink::Flow, Ink::Paper] {
        for (half, pen) in [(1, Pen(ink, 0.4, 1.0, &[])), (0, Pen(ink, 0.8, 1.6, &[]))] {
            surface.context.begin_path();
            for (_, streak) in streaks.iter().filter(|(own, _)| *own == ink) {
                surface.add_line([streak[half], streak[half + 1]]);
            }
            surface.stroke(pen);
        }
    }
}
