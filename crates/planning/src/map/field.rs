//! The threat at every grid point and step.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use lull_geometry::{Grid, Place, Point, Source, Waypoint};

use super::delayed::Delayed;
use super::samples::Samples;
use crate::kernels::least;

/// A field with more states than this is sampled only where a planner goes, if its source allows.
const MOST_WHOLE_STATES: f64 = 1.6e7;

/// A threat, sampled on a grid. With [members](SampledField::members), it is their mean.
///
/// A time slice is worked out when it is first needed. Clones share the samples.
#[derive(Clone)]
pub struct SampledField {
    grid: Grid,
    range: [f32; 2],
    samples: Arc<Samples>,
    /// If true, reading part of a slice samples only that part, and does not keep it.
    pub(crate) is_sparse: bool,
    pub(crate) has_barred_states: bool,
}

impl SampledField {
    /// `source` must be the mean of the `members`, if there are any. `range` is the least and the greatest threat of them all on the grid.
    pub fn new(grid: Grid, source: Arc<dyn Source>, members: Vec<Arc<dyn Source>>, range: [f32; 2]) -> Self {
        let is_sparse = grid.states() > MOST_WHOLE_STATES && source.can_fill_part();
        let samples = Samples::new(source, members, &grid, grid.steps + 1);
        Self { grid, range, samples, is_sparse, has_barred_states: false }
    }

    /// Allows the source to bar a point at a step by an infinite threat, as an array does. `range` leaves those out.
    pub fn with_barred_states(self) -> Self {
        Self { has_barred_states: true, ..self }
    }

    /// The points and steps at which it is sampled.
    #[inline]
    pub fn grid(&self) -> &Grid {
        &self.grid
    }

    /// Bounds on the threat over all points, steps and members: the least, then the greatest.
    #[inline]
    pub fn range(&self) -> [f32; 2] {
        self.range
    }

    /// The threat at one point and step. Assumes that both are on the grid.
    #[inline(always)]
    pub fn at(&self, point: Point, step: usize) -> f32 {
        match self.samples.stored(step) {
            Some(slice) if !self.is_sparse => slice[self.grid.index(point)],
            _ => self.sample_point(point, step),
        }
    }

    fn sample_point(&self, point: Point, step: usize) -> f32 {
        if let Some(slice) = (!self.is_sparse).then(|| self.samples.kept(&self.grid, step)).flatten() {
            return slice[self.grid.index(point)];
        }
        match self.samples.source.squares() {
            Some(squares) => squares.mean(self.grid.index(point), self.grid.time(step)),
            None => self.samples.source.at_point(&self.grid, point, self.grid.time(step)),
        }
    }

    /// The threat at any place and time.
    #[inline]
    pub fn threat_at(&self, place: Place, time: f64) -> f32 {
        self.samples.source.at(place, time)
    }

    /// The mean threat on a straight leg, and the highest.
    pub fn along(&self, from: Waypoint, to: Waypoint) -> (f64, f32) {
        self.samples.source.along(from, to)
    }

    /// The threat at every point at one step, row by row.
    pub fn slice(&self, step: usize) -> Cow<'_, [f32]> {
        self.whole_slice(step)
            .map_or_else(|| Cow::Owned(self.samples.sample(&self.grid, step)), Cow::Borrowed)
    }

    /// The threat at `size` × `size` points at any time, for drawing.
    pub fn picture(&self, size: usize, time: f64) -> Vec<f32> {
        let mut slice = vec![0.0; size * size];
        self.samples.source.fill(size, time, &mut slice);
        slice
    }

    /// How many members its forecast has. A single forecast has none.
    #[inline]
    pub fn members(&self) -> usize {
        self.samples.members.len()
    }

    /// Returns the field of one member, counted from 0. Unless `keeps_slices`, it is sampled again at every read. Panics if
    /// there is no such member.
    pub fn member(&self, index: usize, keeps_slices: bool) -> Self {
        let slices = if keeps_slices { self.grid.steps + 1 } else { 0 };
        Self {
            samples: Samples::new(self.samples.members[index].clone(), Vec::new(), &self.grid, slices),
            ..*self
        }
    }

    /// This field for a trip that begins at a later time, and takes at most some steps.
    pub(crate) fn starting_at(&self, delay: f64, steps: usize) -> Self {
        let delayed = |source: &Arc<dyn Source>| Arc::new(Delayed { source: source.clone(), delay }) as _;
        let (source, members) =
            (delayed(&self.samples.source), self.samples.members.iter().map(delayed).collect());
        Self { samples: Samples::new(source, members, &self.grid, steps + 1), is_sparse: false, ..*self }
    }

    /// The same threat on another grid over the same square. It is `None` if the source is made for this grid alone.
    pub(crate) fn on_another_grid(&self, grid: Grid) -> Option<Self> {
        let source = &self.samples.source;
        source.squares().is_none().then(|| Self::new(grid, source.clone(), Vec::new(), self.range))
    }

    /// Returns a whole slice from the cache, sampling it first unless the field is sparse. It is `None` if the slice is not
    /// cached.
    #[inline]
    pub(crate) fn whole_slice(&self, step: usize) -> Option<&[f32]> {
        if self.is_sparse { self.samples.stored(step) } else { self.samples.kept(&self.grid, step) }
    }

    #[inline]
    pub(crate) fn stored_slice(&self, step: usize) -> Option<&[f32]> {
        self.samples.stored(step)
    }

    pub(crate) fn fill_part(&self, step: usize, spans: &[Range<usize>], slice: &mut [f32]) {
        self.samples.fill(&self.grid, step, Some(spans), slice)
    }

    /// Returns the threats to compare with the limit at a step: the highest in any member, and on a grid that is coarser
    /// than the data, the highest in each point's square. It is `None` if the ordinary slice is the one to compare.
    pub(crate) fn worst_slice(&self, step: usize) -> Option<Cow<'_, [f32]>> {
        if self.members() > 0 {
            return Some(Cow::Borrowed(&self.worst_of_members()[step]));
        }
        let (squares, mut slice) = (self.samples.source.squares()?, vec![0.0; self.grid.area()]);
        squares.fill_worst(self.grid.time(step), &mut slice);
        Some(Cow::Owned(slice))
    }

    /// One point of [`SampledField::worst_slice`], by its index.
    #[inline]
    pub(crate) fn worst_at(&self, index: usize, step: usize) -> Option<f32> {
        match self.members() {
            0 => self.samples.source.squares().map(|squares| squares.worst(index, self.grid.time(step))),
            _ => Some(self.worst_of_members()[step][index]),
        }
    }

    fn worst_of_members(&self) -> &[Vec<f32>] {
        self.samples.worst.get_or_init(|| {
            let mut worst = vec![vec![0.0f32; self.grid.area()]; self.grid.steps + 1];
            for member in (0..self.members()).map(|index| self.member(index, false)) {
                for (step, worst) in worst.iter_mut().enumerate() {
                    let own = member.worst_slice(step).unwrap_or_else(|| member.slice(step));
                    worst.iter_mut().zip(own.iter()).for_each(|(worst, own)| *worst = -least(-*worst, -own));
                }
            }
            worst
        })
    }

    /// The highest threat that any member has on a straight leg.
    pub(crate) fn worst_in_members(&self, from: Waypoint, to: Waypoint) -> f32 {
        self.samples.members.iter().map(|member| member.along(from, to).1).fold(0.0, f32::max)
    }
}
