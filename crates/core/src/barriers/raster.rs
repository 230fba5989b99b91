//! Which grid points the polygons bar: those whose square of side h overlaps one.

use std::ops::Range;

use super::polygon::{Place, Segment, bounds, crossing, edges};
use crate::Grid;

/// A square that a polygon misses by less than this many spacings is touched.
const TOUCH: f64 = 1e-9;

/// For each point, in the order of a time slice, whether it is barred.
pub(super) fn barred_points(polygons: &[Vec<Place>], grid: &Grid) -> Vec<bool> {
    let mut barred = vec![false; grid.area()];
    for polygon in polygons {
        let corners: Vec<_> = polygon.iter().map(|&place| grid.spacings(place)).collect();
        edges(&corners).for_each(|edge| bar_outline(edge, grid.size, &mut barred));
        bar_inside(&corners, grid.size, &mut barred);
    }
    barred
}

/// The lines of the grid whose squares meet the interval between two values, in spacings.
pub(super) fn lines_between(one: f64, other: f64, size: usize) -> Range<usize> {
    let (first, last) = ((one.min(other) - 0.5 - TOUCH).ceil(), (one.max(other) + 0.5 + TOUCH).floor());
    (first as usize).min(size)..((last + 1.0) as usize).min(size)
}

fn bar_outline([a, b]: Segment, size: usize, barred: &mut [bool]) {
    for j in lines_between(a[1], b[1], size) {
        // Where the edge enters and leaves this row of squares.
        let x_at = |y: f64| a[0] + (b[0] - a[0]) * ((y - a[1]) / (b[1] - a[1])).clamp(0.0, 1.0);
        let [from, to] = if a[1] == b[1] {
            [a[0], b[0]]
        } else {
            [-1.0, 1.0].map(|up| x_at(j as f64 + up * (0.5 + 2.0 * TOUCH)))
        };
        barred[j * size..][lines_between(from, to, size)].fill(true);
    }
}

/// A square that the outline misses is all inside or all outside, so its centre decides.
fn bar_inside(corners: &[Place], size: usize, barred: &mut [bool]) {
    let [low, high] = bounds(corners);
    let rows = lines_between(low[1], high[1], size);
    // How the number of windings changes from each point's left neighbour to it.
    let mut turns = vec![0; rows.len() * (size + 1)];
    for edge in edges(corners) {
        for j in lines_between(edge[0][1], edge[1][1], size) {
            if let Some((x, turn)) = crossing(edge, j as f64) {
                turns[(j - rows.start) * (size + 1) + (x.ceil() as usize).min(size)] += turn;
            }
        }
    }
    for (j, turns) in rows.zip(turns.chunks_exact(size + 1)) {
        let mut windings = 0;
        for (barred, turn) in barred[j * size..][..size].iter_mut().zip(turns) {
            windings += turn;
            *barred |= windings != 0;
        }
    }
}
