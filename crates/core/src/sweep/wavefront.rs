//! The costs of one step in f32, held only where a route through them could still win.

use std::ops::Range;

use wide::f32x4;

use crate::{Point, Problem};

pub(super) const LANES: usize = 4;

/// A cost for each point, inside a border of infinite costs that spares the kernel its edge cases.
pub(super) struct Wavefront {
    pub costs: Vec<f32>,
    pub stride: usize,
}

/// For each row, the columns that are swept.
pub(super) type Spans = Vec<Range<usize>>;

impl Wavefront {
    pub fn new(size: usize) -> Self {
        let stride = size + LANES;
        Self { costs: vec![f32::INFINITY; stride * (size + 2) + LANES], stride }
    }

    pub fn index(&self, point: Point) -> usize {
        (point.j + 1) * self.stride + LANES + point.i
    }

    pub fn row(&self, j: usize, span: &Range<usize>) -> &[f32] {
        &self.costs[self.index(Point { i: span.start, j })..][..span.len()]
    }

    pub fn clear(&mut self, j: usize, span: Range<usize>) {
        let start = self.index(Point { i: span.start, j });
        self.costs[start..][..span.len()].fill(f32::INFINITY);
    }

    /// Narrows each span to the states that can still arrive in time and for less than `bound`,
    /// given that no move costs less than `least_move`.
    pub fn narrow(&self, problem: &Problem, step: usize, least_move: f32, bound: f32, spans: &mut Spans) {
        let goal = problem.goal;
        let moves_left = f32x4::splat((problem.grid.steps - step) as f32);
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

/// Widens the spans to all that is within `moves` moves of them, and to whole vectors where the row allows.
pub(super) fn widen(spans: &mut Spans, moves: usize) {
    const FAR: i32 = 1 << 20;
    let size = spans.len();
    // Each row's two ends, and how far it is from a row that has any.
    let reach = |span: &Range<usize>| {
        if span.is_empty() { [FAR; 3] } else { [span.start as i32, -(span.end as i32), 0] }
    };
    let mut reaches: Vec<_> = spans.iter().map(reach).collect();
    let spread = |before: [i32; 3], here: &mut [i32; 3]| {
        *here = [0, 1, 2].map(|n| here[n].min(before[n] + 1));
        *here
    };
    reaches.iter_mut().fold([FAR; 3], spread);
    reaches.iter_mut().rev().fold([FAR; 3], spread);
    let moves = moves as i32;
    for (span, [start, minus_end, distance]) in spans.iter_mut().zip(reaches) {
        *span = if distance > moves {
            0..0
        } else {
            let (start, end) = ((start - moves).max(0) as usize, ((moves - minus_end) as usize).min(size));
            let length = (end - start).next_multiple_of(LANES).min(size);
            let start = start.min(size - length);
            start..start + length
        };
    }
}

/// A copy of the spans of a wavefront, from which the steps after it can be worked out again.
pub(super) struct Checkpoint {
    pub step: usize,
    /// For each row, its span and where that starts in `costs`.
    rows: Vec<(Range<usize>, usize)>,
    costs: Vec<f32>,
}

impl Checkpoint {
    pub fn new(step: usize, wavefront: &Wavefront, spans: &Spans) -> Self {
        let mut costs = Vec::with_capacity(spans.iter().map(Range::len).sum());
        let copy = |(j, span): (usize, &Range<usize>)| {
            costs.extend_from_slice(wavefront.row(j, span));
            (span.clone(), costs.len() - span.len())
        };
        Self { step, rows: spans.iter().enumerate().map(copy).collect(), costs }
    }

    pub fn cost(&self, point: Point) -> f32 {
        let (span, offset) = &self.rows[point.j];
        if span.contains(&point.i) { self.costs[offset + point.i - span.start] } else { f32::INFINITY }
    }
}
