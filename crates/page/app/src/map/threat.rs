//! The moving threat, blended from the two snapshots around the playhead.

use lull_protocol::SNAPSHOT_SIZE;

use super::picture::Picture;
use crate::theme::Ink;

/// The grid's points are shown while they are at least this many pixels apart.
const ROOMY_SPACING: f64 = 14.0;

/// The threat's level at each pixel, blended from the snapshots before and after `frame`. There is none until a
/// snapshot has come.
pub(super) fn levels(Picture { page, plans, .. }: &Picture, frame: f64) -> Option<Vec<u8>> {
    let snapshots = page.threat.snapshots.get(&plans.subject)?;
    let (before, after) =
        (snapshots.range(..=frame as usize).next_back(), snapshots.range(frame as usize + 1..).next());
    let ((&from, last), (&to, next)) = before.or(after).zip(after.or(before))?;
    let (last, next) = (&last.levels[..], &next.levels[..]);
    let share = if to > from { ((frame - from as f64) / (to - from) as f64 * 256.0) as usize } else { 0 };
    let mut levels = vec![0; last.len()];
    for index in 0..levels.len().min(next.len()) {
        levels[index] =
            ((usize::from(last[index]) * (256 - share) + usize::from(next[index]) * share) / 256) as u8;
    }
    Some(levels)
}

pub(super) fn draw(picture: &Picture, levels: &[u8]) {
    let Picture { surface, plans, view, .. } = picture;
    let (ramp, mut pixels) = (surface.theme.threat_ramp(), vec![[0; 4]; levels.len()]);
    for index in 0..levels.len() {
        pixels[index] = ramp[usize::from(levels[index])];
    }
    surface.paint(&pixels, SNAPSHOT_SIZE, view.whole(), true);

    if plans.grid.spacing * view.scale() >= ROOMY_SPACING {
        surface.fill_with(Ink::Rival, 0.45);
        for [x, y] in
            plans.grid.points().map(|point| picture.pixel(point)).filter(|&pixel| view.contains(pixel))
        {
            surface.context.fill_rect(x - 0.75, y - 0.75, 1.5, 1.5);
        }
    }
}
