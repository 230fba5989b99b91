//! A source's time slices. Each is sampled when it is first asked for, and the earliest are kept.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use lull_geometry::{Grid, Source};

/// Slices past this much memory are sampled again whenever they are needed. It is enough for
/// a straight run across the finest grid.
const KEPT_BYTES: usize = 140 << 20;

pub(super) struct Samples {
    pub source: Arc<dyn Source>,
    kept: Vec<OnceLock<Box<[f32]>>>,
    step_time: f64,
    /// The equally likely futures of which `source` is the mean, if there are several.
    pub members: Vec<Arc<dyn Source>>,
    /// The highest threat that any member has, at each step. Only a limit needs it.
    pub worst: OnceLock<Vec<Vec<f32>>>,
}

impl Samples {
    /// At most the first `slices` are kept.
    pub fn new(
        source: Arc<dyn Source>,
        members: Vec<Arc<dyn Source>>,
        grid: &Grid,
        slices: usize,
    ) -> Arc<Self> {
        let kept = vec![OnceLock::new(); slices.min(KEPT_BYTES / (grid.area() * size_of::<f32>()))];
        Arc::new(Self { source, kept, step_time: grid.step_time, members, worst: OnceLock::new() })
    }

    /// A slice, if it has been sampled and kept, or if the source holds it.
    #[inline]
    pub fn stored(&self, step: usize) -> Option<&[f32]> {
        let kept = self.kept.get(step).and_then(OnceLock::get);
        kept.map(|slice| &**slice).or_else(|| self.source.held_slice(step as f64 * self.step_time))
    }

    /// A slice, if it is one of those that are kept. It is sampled now if it has not been.
    #[inline]
    pub fn kept(&self, grid: &Grid, step: usize) -> Option<&[f32]> {
        self.stored(step)
            .or_else(|| Some(self.kept.get(step)?.get_or_init(|| self.sample(grid, step).into())))
    }

    pub fn sample(&self, grid: &Grid, step: usize) -> Vec<f32> {
        let mut slice = vec![0.0; grid.area()];
        self.fill(grid, step, None, &mut slice);
        slice
    }

    /// With `spans`, the slice need be right only in those columns of each row.
    pub fn fill(&self, grid: &Grid, step: usize, spans: Option<&[Range<usize>]>, slice: &mut [f32]) {
        let time = grid.time(step);
        match (self.source.squares(), spans) {
            (Some(squares), Some(spans)) => squares.fill_part_of_means(time, spans, slice),
            (Some(squares), None) => squares.fill_means(time, slice),
            (None, Some(spans)) => self.source.fill_part(time, spans, slice),
            (None, None) => self.source.fill(grid.size, time, slice),
        }
    }
}
