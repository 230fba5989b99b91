//! The moving threat, blended from the two snapshots around the playhead.

use lull_page::numbers::ranked;
use lull_protocol::SNAPSHOT_SIZE;

use super::picture::Picture;
use crate::surface::Pen;
use crate::theme::Ink;

/// The grid's points are shown while they are at least this many pixels apart.
const ROOMY_SPACING: f64 = 14.0;
/// Only this many of the largest peaks show which way they are going.
const MOST_ARROWS: usize = 10;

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

/// Draws chevrons on each large peak that moves, pointing the way that it goes.
pub(super) fn draw_directions(picture @ Picture { surface, plans, view, .. }: &Picture) {
    let (share, zoom) = (picture.time / picture.horizon(), surface.theme.zoom);
    let scenario = &plans.subject.scenario;
    let true_peaks = plans.subject.truth.map(|member| scenario.peaks_of_member(member));
    let peaks = true_peaks.as_ref().unwrap_or(&scenario.field.peaks);
    let moving = peaks.iter().filter(|peak| [peak.from.x, peak.from.y] != [peak.to.x, peak.to.y]);
    let ranked = ranked(moving.collect(), |peak| {
        let now = peak.at(share);
        (now.weight * now.sigma_x * now.sigma_y).abs()
    });
    surface.context.begin_path();
    for peak in ranked.into_iter().take(MOST_ARROWS) {
        let now = peak.at(share);
        // A storm whose middle is off the map has its chevrons at the edge, for as long as much of it is on the map.
        let inner = view.half_width - 18.0 * zoom / view.scale();
        let place = [now.x, now.y].map(|at| at.min(inner).max(-inner));
        let is_in_sight = ((place[0] - now.x) / now.sigma_x).hypot((place[1] - now.y) / now.sigma_y) < 1.3;
        if !is_in_sight || now.sigma_x.abs().min(now.sigma_y.abs()) * view.scale() < 7.0 * zoom {
            continue;
        }
        let ([x, y], way) = (view.pixel(place), [peak.to.x - peak.from.x, peak.from.y - peak.to.y]);
        let [across, down] = way.map(|part| zoom * part / way[0].hypot(way[1]));
        for ahead in [-5.0, 3.0, 11.0] {
            let tip = [x + ahead * across, y + ahead * down];
            for side in [-7.0, 7.0] {
                surface.add_line([
                    tip,
                    [tip[0] - 6.0 * across + side * down, tip[1] - 6.0 * down - side * across],
                ]);
            }
        }
    }
    surface.stroke(Pen(Ink::Threat, 0.7, 4.2, &[]));
    surface.stroke(Pen(if surface.theme.is_dark { Ink::Text } else { Ink::Paper }, 1.0, 2.2, &[]));
}
