//! Which grid points the polygons bar: those whose square of side h overlaps one.

use std::ops::Range;

use crate::Grid;
use crate::polygon::{Place, Segment, bounds, crossing, edges};

/// A polygon that misses a square by less than this many spacings counts as touching it.
const TOUCH: f64 = 1e-9;

/// For each point, in the order of a time slice, whether it is barred.
pub(crate) fn barred_points(polygons: &[Vec<Place>], grid: &Grid) -> Vec<bool> {
    let mut barred = vec![false; grid.area()];
    for polygon in polygons {
        let corners: Vec<_> = polygon.iter().map(|&place| grid.spacings(place)).collect();
        edges(&corners).for_each(|edge| bar_outline(edge, grid.shape(), &mut barred));
        bar_inside(&corners, grid.shape(), &mut barred);
    }
    barred
}

/// The columns, or rows, whose squares overlap the interval between two coordinates, which are given in spacings.
pub(crate) fn lines_between(one: f64, other: f64, size: usize) -> Range<usize> {
    let (first, last) = ((one.min(other) - 0.5 - TOUCH).ceil(), (one.max(other) + 0.5 + TOUCH).floor());
    (first as usize).min(size)..((last + 1.0) as usize).min(size)
}

fn bar_outline([a, b]: Segment, [width, height]: [usize; 2], barred: &mut [bool]) {
    for j in lines_between(a[1], b[1], height) {
        // Where the edge enters and leaves this row of squares.
        let x_at = |y: f64| a[0] + (b[0] - a[0]) * ((y - a[1]) / (b[1] - a[1])).clamp(0.0, 1.0);
        let [from, to] = if a[1] == b[1] {
            [a[0], b[0]]
        } else {
            [-1.0, 1.0].map(|up| x_at(j as f64 + up * (0.5 + 2.0 * TOUCH)))
        };
        barred[j * width..][lines_between(from, to, width)].fill(true);
    }
}

/// A square that the outline misses is all inside or all outside, so its centre decides.
fn bar_inside(corners: &[Place], [width, height]: [usize; 2], barred: &mut [bool]) {
    let [low, high] = bounds(corners);
    let rows = lines_between(low[1], high[1], height);
    // For each point, its winding number minus that of its left neighbour.
    let mut turns = vec![0; rows.len() * (width + 1)];
    for edge in edges(corners) {
        for j in lines_between(edge[0][1], edge[1][1], height) {
            if let Some((x, turn)) = crossing(edge, j as f64) {
                turns[(j - rows.start) * (width + 1) + (x.ceil() as usize).min(width)] += turn;
            }
        }
    }
    for (j, turns) in rows.zip(turns.chunks_exact(width + 1)) {
        let mut windings = 0;
        for (barred, turn) in barred[j * width..][..width].iter_mut().zip(turns) {
            windings += turn;
            *barred |= windings != 0;
        }
    }
}
