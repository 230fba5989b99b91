//! A source's time slices. Each is sampled when it is first asked for, and the earliest are kept.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::kept::Kept;
use super::source::Source;
use crate::Grid;

/// Slices past this much memory are sampled again whenever they are needed. It is enough for
/// a straight run across the finest grid.
const KEPT_BYTES: usize = 140 << 20;

pub(crate) struct Samples {
    pub(super) source: Arc<dyn Source>,
    kept: Kept,
    /// The least and the greatest threat on the grid.
    pub(super) range: [f32; 2],
    /// The equally likely futures of which `source` is the mean, if there are several.
    pub(super) members: Vec<Arc<dyn Source>>,
    /// The most that any of them gives, at each step. Only a limit needs it.
    pub(super) worst: OnceLock<Vec<Vec<f32>>>,
}

impl Samples {
    pub fn of(source: Arc<dyn Source>, grid: &Grid, range: [f32; 2]) -> Self {
        let count = (KEPT_BYTES / (grid.area() * size_of::<f32>())).min(grid.steps + 1);
        Self { kept: Kept::new(count, grid.area()), ..Self::unkept(source, range) }
    }

    pub(super) fn unkept(source: Arc<dyn Source>, range: [f32; 2]) -> Self {
        Self { source, kept: Kept::none(), range, members: Vec::new(), worst: OnceLock::new() }
    }

    pub fn with_members(self, members: impl Iterator<Item = Arc<dyn Source>>) -> Self {
        Self { members: members.collect(), ..self }
    }

    /// A slice, if it has been sampled and kept.
    #[inline]
    pub(super) fn in_hand(&self, step: usize) -> Option<&[f32]> {
        self.kept.get(step)
    }

    /// A slice, if it is one of those that are kept.
    #[inline]
    pub(super) fn kept(&self, grid: &Grid, step: usize) -> Option<&[f32]> {
        self.kept.get_or_fill(step, |step, slice| self.fill(grid, step, None, slice))
    }

    pub(super) fn sample(&self, grid: &Grid, step: usize) -> Vec<f32> {
        let mut slice = vec![0.0; grid.area()];
        self.fill(grid, step, None, &mut slice);
        slice
    }

    /// With `spans`, the slice need be right only in those columns of each row.
    pub(super) fn fill(&self, grid: &Grid, step: usize, spans: Option<&[Range<usize>]>, slice: &mut [f32]) {
        let time = grid.time(step);
        match (self.source.squares(), self.source.windows().zip(spans)) {
            (Some(squares), _) => squares.fill_means(time, slice),
            (None, Some((windows, spans))) => windows.fill_within(time, spans, slice),
            (None, None) => self.source.fill(grid.size, time, slice),
        }
    }
}
