//! The polygons that the no-go editor makes.

use lull_core::Scenario;

pub(super) type Place = [f64; 2];

/// Rounds to about a thousandth of the map, which keeps a link short.
pub(super) fn tidy(place: Place, half_width: f64) -> Place {
    let scale = 10f64.powi(3 - half_width.log10().floor() as i32);
    place.map(|at| (at * scale).round() / scale)
}

/// Moves an area. The offset is rounded, and not each corner, so that a thin wall keeps its width. The sums are rounded
/// only finely, to drop floating-point noise.
pub(super) fn moved(area: &[Place], by: [f64; 2], half_width: f64) -> Vec<Place> {
    let by = tidy(by, half_width);
    area.iter().map(|[x, y]| tidy([x + by[0], y + by[1]], half_width * 1e-6)).collect()
}

pub(super) fn scaled(area: &[Place], factor: f64, half_width: f64) -> Vec<Place> {
    let centre = [0, 1].map(|axis| area.iter().map(|corner| corner[axis]).sum::<f64>() / area.len() as f64);
    let scale = |corner: &Place| [0, 1].map(|axis| centre[axis] + (corner[axis] - centre[axis]) * factor);
    area.iter().map(|corner| tidy(scale(corner), half_width * 1e-2)).collect()
}

pub(super) fn rectangle([left, bottom]: Place, [right, top]: Place) -> Vec<Place> {
    vec![[left, bottom], [right, bottom], [right, top], [left, top]]
}

/// A new square near the map's middle that covers neither the start nor the goal. Successive squares are spread out, so
/// that each can be dragged.
pub(super) fn spare_square(Scenario { no_go, half_width, start, goal, .. }: &Scenario) -> Vec<Place> {
    let reach = 0.12 * half_width;
    let centre =
        |index: usize| [index % 5, index / 5 % 5].map(|at| [0.0, 0.3, -0.3, 0.6, -0.6][at] * half_width);
    let is_free = |[x, y]: &Place| {
        [start, goal].iter().all(|end| (end[0] - x).abs().max((end[1] - y).abs()) > 1.1 * reach)
    };
    let [x, y] = (no_go.len()..).map(centre).find(is_free).unwrap_or_default();
    rectangle(tidy([x - reach, y - reach], *half_width), tidy([x + reach, y + reach], *half_width))
}
