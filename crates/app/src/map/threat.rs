//! The moving threat, blended from the two snapshots around the playhead.

use lull_page::results::Results;
use lull_protocol::SNAPSHOT_SIZE;

use super::picture::Picture;
use crate::theme::Ink;

/// The grid's points are shown while they are at least this many pixels apart.
const ROOMY_SPACING: f64 = 14.0;

/// The threat's level at each pixel of a snapshot, if any has come.
pub(super) fn levels(results: &Results, frame: f64) -> Option<Vec<u8>> {
    let snapshots = &results.snapshots;
    let (before, after) =
        (snapshots.range(..=frame as usize).next_back(), snapshots.range(frame as usize + 1..).next());
    let ((&from, earlier), (&to, later)) = before.or(after).zip(after.or(before))?;
    let share = if to > from { ((frame - from as f64) / (to - from) as f64 * 256.0) as usize } else { 0 };
    let mut levels = vec![0; earlier.len()];
    for index in 0..levels.len().min(later.len()) {
        levels[index] =
            ((usize::from(earlier[index]) * (256 - share) + usize::from(later[index]) * share) / 256) as u8;
    }
    Some(levels)
}

pub(super) fn draw(picture: &Picture, levels: &[u8]) {
    let Picture { surface, results, view, .. } = picture;
    let (ramp, mut pixels) = (surface.theme.threat_ramp(), vec![[0; 4]; levels.len()]);
    for index in 0..levels.len() {
        pixels[index] = ramp[usize::from(levels[index])];
    }
    surface.paint(&pixels, SNAPSHOT_SIZE, picture.square(), true);

    if results.grid.spacing * view.scale() >= ROOMY_SPACING {
        surface.fill_with(Ink::Rival, 0.45);
        for [x, y] in results.grid.points().map(|point| picture.pixel(point)) {
            surface.context.fill_rect(x - 0.75, y - 0.75, 1.5, 1.5);
        }
    }
}

/// Greys the two strips of the square that a table does not reach. They would look like a storm.
pub(super) fn draw_outside(picture: &Picture, [right, up]: [f64; 2]) {
    let (surface, [left, top, side, _]) = (picture.surface, picture.square());
    let [x, y] = picture.view.pixel([-right, up]);
    // A snapshot blurs the edge by a pixel of its own.
    let depth = (x - left).max(y - top) + side / SNAPSHOT_SIZE as f64;
    if depth < 1.5 * side / SNAPSHOT_SIZE as f64 {
        return;
    }
    surface.context.save();
    // The strips lie along the top and the bottom, or are turned to lie along the sides.
    let turn = if right < up { -std::f64::consts::FRAC_PI_2 } else { 0.0 };
    _ = surface.context.translate(left + side / 2.0, top + side / 2.0).and(surface.context.rotate(turn));
    _ = surface.context.translate(-side / 2.0, -side / 2.0);
    surface.fill_with(Ink::Rule, 1.0);
    [0.0, side - depth].into_iter().for_each(|edge| surface.context.fill_rect(0.0, edge, side, depth));
    if depth > 16.0 * surface.theme.zoom {
        surface.write(
            "no data: counts as the highest",
            [side / 2.0, side - depth / 2.0],
            0.5,
            Ink::Muted,
            (12.0, 400),
        );
    }
    surface.context.restore();
}
