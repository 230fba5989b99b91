//! The highest value that a table has on a straight leg.
//!
//! Between two columns, two rows and two frames, linear interpolation along a line is a cubic. So the
//! highest value is where the leg crosses one of those, or at the top of one of the cubics.

use lull_geometry::Waypoint;

use crate::raster::{Coordinates, Raster};

/// The highest level on a leg, not clipped. There is none if every value on the leg is missing.
pub(crate) fn on_leg(raster: &Raster, from: Waypoint, to: Waypoint) -> Option<f32> {
    let mut highest = Vec::new();
    raster.each_piece(from.place(), to.place(), &mut |shares, piece| {
        let [start, end] = shares.map(|share| from.towards(to, share).t);
        highest.extend(piece.and_then(|[a, b]| on_piece(raster, [a[0], a[1], start], [b[0], b[1], end])));
        true
    });
    highest.into_iter().reduce(f32::max)
}

/// The highest level on a piece that is straight in the table's own coordinates.
fn on_piece(raster: &Raster, from: Coordinates, to: Coordinates) -> Option<f32> {
    let mut crossings = vec![0.0, 1.0];
    for (axis, lines) in raster.axes.iter().enumerate().chain([(2, &raster.held_until)]) {
        let (low, high) = (from[axis].min(to[axis]), from[axis].max(to[axis]));
        let crossed =
            lines[lines.partition_point(|&line| line <= low)..].iter().take_while(|&&line| line < high);
        crossings.extend(crossed.map(|line| (line - from[axis]) / (to[axis] - from[axis])));
    }
    crossings.sort_by(f64::total_cmp);
    let in_cell = |ends: &[f64]| {
        let level = |third: f64| {
            let share = ends[0] + (ends[1] - ends[0]) * third / 3.0;
            raster.known_level_at([0, 1, 2].map(|axis| from[axis] + (to[axis] - from[axis]) * share))
        };
        let samples = [0.0, 1.0, 2.0, 3.0].map(level);
        let top = match samples {
            [Some(a), Some(b), Some(c), Some(d)] => top_of_cubic([a, b, c, d].map(f64::from)).and_then(level),
            _ => None,
        };
        samples.into_iter().chain([top]).flatten().reduce(f32::max)
    };
    crossings.windows(2).filter_map(in_cell).reduce(f32::max)
}

/// Where the cubic with these values at 0, 1, 2 and 3 has a maximum, if that is between 0 and 3.
fn top_of_cubic([a, b, c, d]: [f64; 4]) -> Option<f64> {
    let [first, second, third] = [b - a, c - 2.0 * b + a, d - 3.0 * c + 3.0 * b - a];
    // By Newton's forward differences, its slope is p·x² + q·x + r.
    let [p, q, r] = [third / 2.0, second - third, first - second / 2.0 + third / 3.0];
    // The root at which the slope falls. Each form is the one that loses no digits for its sign of q.
    let root = (q * q - 4.0 * p * r).sqrt();
    let top = if q <= 0.0 { 2.0 * r / (root - q) } else { -(q + root) / (2.0 * p) };
    (0.0..=3.0).contains(&top).then_some(top)
}
