//! The wavefront at the start of each leg of a sweep. Only what was swept is kept.

use std::ops::Range;

use super::wavefront::{Spans, Wavefront};
use crate::Point;

#[derive(Default)]
pub(super) struct Checkpoints(Vec<(Spans, Vec<f32>)>);

impl Checkpoints {
    pub fn push(&mut self, wavefront: &Wavefront, spans: &Spans) {
        let mut costs = Vec::with_capacity(spans.iter().map(Range::len).sum());
        spans.iter().enumerate().for_each(|(j, span)| costs.extend_from_slice(wavefront.row(j, span)));
        self.0.push((spans.clone(), costs));
    }

    /// Puts back some rows of a leg's wavefront.
    pub fn restore(&self, leg: usize, rows: Range<usize>, wavefront: &mut Wavefront) {
        let (spans, costs) = &self.0[leg];
        let mut first: usize = spans[..rows.start].iter().map(Range::len).sum();
        for (j, span) in rows.clone().zip(&spans[rows]) {
            wavefront.clear(j, 0..wavefront.size);
            let start = wavefront.index(Point { i: span.start, j });
            wavefront.costs[start..][..span.len()].copy_from_slice(&costs[first..][..span.len()]);
            first += span.len();
        }
    }
}
