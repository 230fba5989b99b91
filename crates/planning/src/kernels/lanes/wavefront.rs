//! The costs of one step in f32, held only where a route through them could still win.

use std::ops::Range;

use lull_geometry::Point;
use wide::{f32x4, i32x4};

use crate::grid_world::Rectangle;

const LANES: usize = 4;
pub(super) const BLOCK: usize = 2 * LANES;
/// Columns and rows are counted in f32 and i32 lanes, which are exact and safe from overflow up to this.
pub(super) const LONGEST_SIDE: usize = 1 << 20;

/// A run of [`BLOCK`] points in one row, given by the index of its first point. With a flat list of these, the kernel needs
/// no loop over rows.
#[derive(Clone, Copy)]
pub(super) struct Block {
    /// The index in the wavefront's costs, counted from [`Wavefront::origin`].
    pub in_wavefront: u32,
    pub in_slice: u32,
}

impl Block {
    /// The index of its middle point in a time slice.
    #[inline(always)]
    pub fn middle(self) -> usize {
        self.in_slice as usize + BLOCK / 2
    }
}

/// A cost for each point, inside a border of infinite costs that spares the kernel its edge cases.
#[derive(Clone)]
pub(super) struct Wavefront {
    pub costs: Vec<f32>,
    pub rectangle: Rectangle,
    pub stride: usize,
}

/// For each row, the columns that are swept.
pub(super) type Spans = Vec<Range<usize>>;

impl Wavefront {
    pub fn new(rectangle: Rectangle) -> Self {
        let stride = rectangle.width + LANES;
        Self { costs: vec![f32::INFINITY; stride * (rectangle.height + 2) + LANES], rectangle, stride }
    }

    /// Where the first point's cost is.
    #[inline]
    pub fn origin(&self) -> usize {
        self.stride + LANES
    }

    #[inline]
    pub fn index(&self, point: Point) -> usize {
        self.origin() + point.j * self.stride + point.i
    }

    #[inline]
    pub fn at(&self, point: Point) -> f32 {
        self.costs[self.index(point)]
    }

    /// Lists the blocks that cover some columns of some rows. A block at the edge may overlap the one before it.
    pub fn cover(&self, rows: impl Iterator<Item = (usize, Range<usize>)>, blocks: &mut Vec<Block>) {
        blocks.clear();
        for (j, mut columns) in rows {
            while columns.start < columns.end {
                let i = columns.start.min(self.rectangle.width - BLOCK);
                blocks.push(Block {
                    in_wavefront: (j * self.stride + i) as u32,
                    in_slice: (j * self.rectangle.width + i) as u32,
                });
                columns.start += BLOCK;
            }
        }
    }

    fn row(&self, j: usize, span: &Range<usize>) -> &[f32] {
        &self.costs[self.index(Point { i: span.start, j })..][..span.len()]
    }

    pub fn clear(&mut self, blocks: &[Block]) {
        let origin = self.origin();
        for block in blocks {
            self.costs[origin + block.in_wavefront as usize..][..BLOCK]
                .copy_from_slice(&[f32::INFINITY; BLOCK]);
        }
    }

    /// Narrows each span to the states that can still arrive in time and for less than `bound`,
    /// given that no move costs less than `least_move`.
    pub fn narrow(&self, goal: Point, steps_left: usize, least_move: f32, bound: f32, spans: &mut Spans) {
        let moves_left = f32x4::splat(steps_left as f32);
        for (j, span) in spans.iter_mut().enumerate().filter(|(_, span)| span.start < span.end) {
            let row = self.row(j, span);
            let rise = f32x4::splat(j.abs_diff(goal.j) as f32);
            let first_run = f32x4::from_array([0.0, 1.0, 2.0, 3.0]) + (span.start as f32 - goal.i as f32);
            let alive = |offset: usize| {
                let offset = offset.min(row.len() - LANES);
                let moves = (first_run + offset as f32).abs() + rise;
                let costs = f32x4::from_array(row[offset..].as_chunks().0[0]);
                let lanes = ((costs + moves * least_move).simd_lt(f32x4::splat(bound))
                    & moves.simd_le(moves_left))
                .to_bitmask();
                (lanes != 0).then_some((span.start + offset, lanes))
            };
            let mut offsets = (0..row.len()).step_by(LANES);
            *span = match offsets.clone().find_map(alive).zip(offsets.by_ref().rev().find_map(alive)) {
                Some(((first, low), (last, high))) => {
                    first + low.trailing_zeros() as usize..last + high.ilog2() as usize + 1
                }
                None => 0..0,
            };
        }
    }
}

/// Widens the spans to all that `moves` moves can reach, if at most `detours` of them lead away
/// from the goal, and then to whole blocks where the row allows.
pub(super) fn widen(spans: &mut Spans, width: usize, moves: usize, goal: Point, detours: usize) {
    const FAR: i32 = 2 * LONGEST_SIDE as i32;
    let height = spans.len();
    let is_filled = |span: &Range<usize>| span.start < span.end;
    let Some((lowest, highest)) = spans.iter().position(is_filled).zip(spans.iter().rposition(is_filled))
    else {
        return;
    };
    let first_row = lowest.saturating_sub(moves);
    let (spans, mut radius) = (&mut spans[first_row..height.min(highest + moves + 1)], 0);
    // For each row: its first column, minus its end column, and its distance from a row that is not empty. The end is
    // negated so that one `min` widens all three.
    let reach = |(span, j): (&Range<usize>, usize)| {
        if span.is_empty() {
            return i32x4::splat(FAR);
        }
        let across = goal.i.saturating_sub(span.start).max(span.end.saturating_sub(goal.i + 1));
        radius = radius.max(j.abs_diff(goal.j) + across + detours);
        i32x4::from_array([span.start as i32, -(span.end as i32), 0, 0])
    };
    let mut reaches: Vec<_> = spans.iter().zip(first_row..).map(reach).collect();
    let spread = |before: i32x4, here: &mut i32x4| {
        *here = here.min(before + 1);
        *here
    };
    reaches.iter_mut().fold(i32x4::splat(FAR), spread);
    reaches.iter_mut().rev().fold(i32x4::splat(FAR), spread);
    let moves = moves as i32;
    for ((span, reach), j) in spans.iter_mut().zip(reaches).zip(first_row..) {
        let [start, minus_end, distance, _] = reach.to_array();
        let (middle, across) = (goal.i as i32, radius as i32 - j.abs_diff(goal.j) as i32);
        let start = (start - moves).max(middle - across).max(0);
        let end = (moves - minus_end).min(middle + across + 1).min(width as i32);
        *span = if distance > moves || start >= end {
            0..0
        } else {
            let length = ((end - start) as usize).next_multiple_of(BLOCK).min(width);
            let start = (start as usize).min(width - length);
            start..start + length
        };
    }
}

/// The rows and columns within `radius` moves of a point.
pub(super) fn diamond(
    rectangle: Rectangle,
    centre: Point,
    radius: usize,
) -> impl Iterator<Item = (usize, Range<usize>)> {
    let near = |middle: usize, radius: usize, size: usize| {
        middle.saturating_sub(radius)..size.min(middle + radius + 1)
    };
    near(centre.j, radius, rectangle.height)
        .map(move |j| (j, near(centre.i, radius - j.abs_diff(centre.j), rectangle.width)))
}
