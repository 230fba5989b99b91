//! One part of the map, read at one step after another in whichever way is quickest.

use std::ops::Range;

use super::Field;
use crate::Point;

/// Sampling a part of a slice takes as long as sampling this many single points, and all of one as one in this many.
const POINTS_FOR_A_PART: usize = 10;
const POINTS_PER_LOOK: usize = 128;

pub(crate) struct Region<'a> {
    field: &'a Field,
    /// Its columns in each row.
    spans: Vec<Range<usize>>,
    /// Its points, if there are only a few.
    few: Option<Vec<Point>>,
    slice: Vec<f32>,
}

impl<'a> Region<'a> {
    pub fn new(field: &'a Field) -> Self {
        Self { field, spans: vec![0..0; field.grid.size], few: None, slice: Vec::new() }
    }

    /// Moves it to where it holds some columns of some rows.
    pub fn cover(&mut self, rows: impl Iterator<Item = (usize, Range<usize>)>) {
        let Self { field, spans, .. } = self;
        spans.fill(0..0);
        for (j, columns) in rows {
            let Range { start, end } = spans[j];
            spans[j] = if start < end { start.min(columns.start)..end.max(columns.end) } else { columns };
        }
        let most = if field.is_sparse { POINTS_FOR_A_PART } else { field.grid.area() / POINTS_PER_LOOK };
        let points = spans.iter().enumerate().flat_map(|(j, span)| span.clone().map(move |i| Point { i, j }));
        self.few = Some(points.take(most + 1).collect::<Vec<_>>()).filter(|points| points.len() <= most);
    }

    /// A slice that is right within the region. Its bits do not depend on what happens to be in memory.
    pub fn at(&mut self, step: usize) -> &[f32] {
        let field = self.field;
        if let Some(slice) = field.whole_slice(step).filter(|_| !field.is_sparse || self.few.is_none()) {
            return slice;
        }
        self.slice.resize(field.grid.area(), 0.0);
        match &self.few {
            Some(points) => {
                points.iter().for_each(|&point| self.slice[field.grid.index(point)] = field.at(point, step))
            }
            None => field.fill_within(step, &self.spans, &mut self.slice),
        }
        &self.slice
    }
}
