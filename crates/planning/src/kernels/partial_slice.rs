//! Reads the threat only where a planner goes. On a fine grid that is a small part of each time slice.

use std::ops::Range;

use lull_geometry::Point;

use crate::grid_world::GridWorld;

pub(crate) struct PartialSlice<'a, G> {
    world: &'a G,
    /// The columns that it covers in each row.
    spans: Vec<Range<usize>>,
    slice: Vec<f32>,
}

impl<'a, G: GridWorld> PartialSlice<'a, G> {
    pub fn new(world: &'a G) -> Self {
        Self { world, spans: Vec::new(), slice: Vec::new() }
    }

    /// Returns a slice that is right in the columns that `rows` lists for each row. Elsewhere it may hold the threat of any
    /// step.
    #[inline]
    pub fn open(&mut self, step: usize, rows: impl Iterator<Item = (usize, Range<usize>)>) -> &[f32] {
        self.world.ready_slice(step).unwrap_or_else(|| {
            self.cover(rows);
            self.read(step)
        })
    }

    /// Chooses the part to read: some columns of some rows.
    pub fn cover(&mut self, rows: impl Iterator<Item = (usize, Range<usize>)>) {
        self.spans.clear();
        self.spans.resize(self.world.rectangle().height, 0..0);
        for (j, columns) in rows {
            let Range { start, end } = self.spans[j];
            self.spans[j] =
                if start < end { start.min(columns.start)..end.max(columns.end) } else { columns };
        }
    }

    /// The points of the chosen part.
    pub fn points(&self) -> impl Iterator<Item = Point> {
        self.spans.iter().enumerate().flat_map(|(j, span)| span.clone().map(move |i| Point { i, j }))
    }

    /// Returns a slice that is right within the chosen part.
    pub fn read(&mut self, step: usize) -> &[f32] {
        self.world.ready_slice(step).unwrap_or_else(|| {
            self.slice.resize(self.world.rectangle().area(), 0.0);
            self.world.fill_part(step, &self.spans, &mut self.slice);
            &self.slice
        })
    }

    /// A slice that is right at some points, which are sampled one by one. For a few points that is quicker.
    pub fn read_points(&mut self, step: usize, points: &[Point]) -> &[f32] {
        let rectangle = self.world.rectangle();
        self.slice.resize(rectangle.area(), 0.0);
        points.iter().for_each(|&point| self.slice[rectangle.index(point)] = self.world.threat(point, step));
        &self.slice
    }
}
