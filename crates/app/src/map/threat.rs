//! The moving threat, blended from the two snapshots around the playhead.

use lull_protocol::SNAPSHOT_SIZE;

use super::Picture;
use crate::theme::Ink;

/// The grid's points are shown while they are at least this many pixels apart.
const ROOMY_SPACING: f64 = 14.0;

pub(super) fn draw(picture: &Picture, frame: f64) {
    let Picture { surface, results, view, .. } = picture;
    let snapshots = &results.snapshots;
    let (before, after) =
        (snapshots.range(..=frame as usize).next_back(), snapshots.range(frame as usize + 1..).next());
    let (Some((&from, earlier)), Some((&to, later))) = (before.or(after), after.or(before)) else { return };
    let share = if to > from { ((frame - from as f64) / (to - from) as f64 * 256.0) as usize } else { 0 };
    let ramp = surface.theme.threat_ramp();
    let mut pixels = vec![[0; 4]; earlier.len()];
    for index in 0..pixels.len().min(later.len()) {
        pixels[index] = ramp
            [(usize::from(earlier[index]) * (256 - share) + usize::from(later[index]) * share) / 256 % 256];
    }
    surface.paint(&pixels, SNAPSHOT_SIZE, picture.square(), true);

    if results.grid.spacing * view.scale() >= ROOMY_SPACING {
        surface.fill_with(Ink::Rival, 0.45);
        for [x, y] in results.grid.points().map(|point| picture.pixel(point)) {
            surface.context.fill_rect(x - 0.75, y - 0.75, 1.5, 1.5);
        }
    }
}
