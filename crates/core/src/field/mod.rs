//! The threat at every grid point and step, which is all that a planner sees of it.

mod along;
mod exp2;
mod gaussian;
mod gaussian_simd;
mod members;
mod passing;
mod peaks;
mod source;

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use crate::{Error, Grid, Point, Progress, Scenario};
pub(crate) use along::{Row, along};
use source::Later;
pub(crate) use source::{Land, Source, Squares, Survey};

/// Slices past this much memory are sampled again whenever they are needed. It is enough for
/// a straight run across the finest grid.
const KEPT_BYTES: usize = 140 << 20;

/// A source, its first time slices, and the least and greatest threat that it gives on the grid.
pub(crate) struct Samples {
    source: Arc<dyn Source>,
    kept: Vec<Box<[f32]>>,
    range: [f32; 2],
    /// The equally likely futures of which `source` is the mean, if there are several.
    members: Vec<Arc<dyn Source>>,
    /// The most that any of them gives, at each step. Only a limit needs it.
    worst: OnceLock<Vec<Vec<f32>>>,
}

impl Samples {
    fn new(source: Arc<dyn Source>, kept: Vec<Box<[f32]>>, range: [f32; 2]) -> Self {
        Self { source, kept, range, members: Vec::new(), worst: OnceLock::new() }
    }

    pub fn with_members(self, members: impl Iterator<Item = Arc<dyn Source>>) -> Self {
        Self { members: members.collect(), ..self }
    }

    /// Samples the slices that are kept from a source whose range is already known.
    pub fn of(source: Arc<dyn Source>, grid: &Grid, range: [f32; 2], progress: Progress) -> Self {
        let count = kept_slices(grid);
        let sample = |step| {
            progress(step as f64 / count as f64);
            sample_slice(&*source, grid, step).into_boxed_slice()
        };
        Self::new(source.clone(), (0..count).map(sample).collect(), range)
    }
}

fn sample_slice(source: &dyn Source, grid: &Grid, step: usize) -> Vec<f32> {
    let mut slice = vec![0.0; grid.area()];
    match source.squares() {
        Some(squares) => squares.fill_means(grid.time(step), &mut slice),
        None => source.fill(grid.size, grid.time(step), &mut slice),
    }
    slice
}

/// How many of a grid's time slices stay in memory.
fn kept_slices(grid: &Grid) -> usize {
    (KEPT_BYTES / (grid.area() * size_of::<f32>())).min(grid.steps + 1)
}

/// A scenario's threat, sampled on its grid. With [members](Field::members), it is their mean. Clones share the samples.
#[derive(Clone)]
pub struct Field {
    grid: Grid,
    /// The scenario that it was sampled for.
    origin: Arc<Scenario>,
    samples: Arc<Samples>,
}

impl Field {
    /// Samples a scenario's peaks. Fails, before taking memory, if the scenario is not valid, or if
    /// it needs a table: then use [`Table::sample`](crate::Table::sample).
    pub fn sample(scenario: &Scenario, progress: Progress) -> Result<Self, Error> {
        scenario.validate()?;
        if let Some(table) = &scenario.field.table {
            return Err(Error::bad_key(
                "field.table",
                format!("this scenario needs the table “{}”", table.file),
            ));
        }
        Ok(Self::new(scenario, peaks::sample(scenario, progress)))
    }

    pub(crate) fn new(scenario: &Scenario, samples: Samples) -> Self {
        Self { grid: scenario.lattice(), origin: Arc::new(scenario.clone()), samples: Arc::new(samples) }
    }

    /// Whether this is also the field of `scenario`, as it is when only a cost, a barrier, the
    /// start or the goal has changed.
    pub fn serves(&self, scenario: &Scenario) -> bool {
        self.origin.has_field_of(scenario)
    }

    /// The points and steps at which the field is sampled.
    pub fn grid(&self) -> &Grid {
        &self.grid
    }

    /// Bounds on the threat over all points, steps and members: the least, then the greatest.
    pub fn range(&self) -> [f32; 2] {
        self.samples.range
    }

    /// The threat at one point and step. Assumes that both are on the grid.
    #[inline]
    pub fn at(&self, point: Point, step: usize) -> f32 {
        match self.samples.kept.get(step) {
            Some(slice) => slice[self.grid.index(point)],
            None => match self.squares() {
                Some(squares) => squares.mean(self.grid.index(point), self.grid.time(step)),
                None => self.threat_at(self.grid.position(point), self.grid.time(step)),
            },
        }
    }

    pub(crate) fn squares(&self) -> Option<&dyn Squares> {
        self.samples.source.squares()
    }

    pub(crate) fn survey(&self) -> Option<&dyn Survey> {
        self.samples.source.survey()
    }

    /// The threat that a limit is held against at a step, if that is not the point's own: the worst in
    /// each point's square on a coarse grid, and in any member.
    pub(crate) fn worst_slice(&self, step: usize) -> Option<Cow<'_, [f32]>> {
        if self.members() > 0 {
            return Some(Cow::Borrowed(&self.worst_of_members()[step]));
        }
        let (squares, mut slice) = (self.squares()?, vec![0.0; self.grid.area()]);
        squares.fill_worst(self.grid.time(step), &mut slice);
        Some(Cow::Owned(slice))
    }

    /// The same at one point, by its place in a time slice.
    #[inline]
    pub(crate) fn worst_at(&self, index: usize, step: usize) -> Option<f32> {
        match self.members() {
            0 => self.squares().map(|squares| squares.worst(index, self.grid.time(step))),
            _ => Some(self.worst_of_members()[step][index]),
        }
    }

    /// The same field for a trip that begins at a later time, with its first steps sampled.
    pub(crate) fn later(&self, time: f64, steps: usize) -> Self {
        let later = |source: &Arc<dyn Source>| Arc::new(Later(source.clone(), time)) as _;
        let samples =
            Samples::of(later(&self.samples.source), &Grid { steps, ..self.grid }, self.range(), &mut |_| ())
                .with_members(self.samples.members.iter().map(later));
        Self { samples: Arc::new(samples), ..self.clone() }
    }

    /// The threat at any place and time.
    #[inline]
    pub fn threat_at(&self, position: [f64; 2], time: f64) -> f32 {
        self.samples.source.at(position, time)
    }

    /// The mean threat on a straight leg, and the most.
    pub(crate) fn along(&self, from: Row, to: Row) -> (f64, f32) {
        self.samples.source.along(from, to)
    }

    /// The threat that a value in a table's own unit stands for. For peaks the two are the same.
    pub(crate) fn threat_of(&self, value: f64) -> f64 {
        let [zero, step] = self.survey().map_or([0.0, 1.0], Survey::unit);
        (value - zero) / step
    }

    pub(crate) fn value_of(&self, threat: f64) -> f64 {
        let [zero, step] = self.survey().map_or([0.0, 1.0], Survey::unit);
        zero + step * threat
    }

    /// The threat at every point at one step, in the order of [`Grid::points`].
    pub fn slice(&self, step: usize) -> Cow<'_, [f32]> {
        match self.samples.kept.get(step) {
            Some(slice) => Cow::Borrowed(slice),
            None => Cow::Owned(sample_slice(&*self.samples.source, &self.grid, step)),
        }
    }

    /// A slice that need only be right in some columns of some rows.
    pub(crate) fn slice_within(
        &self,
        step: usize,
        rows: impl Iterator<Item = (usize, Range<usize>)>,
    ) -> Cow<'_, [f32]> {
        if let Some(slice) = self.samples.kept.get(step) {
            return Cow::Borrowed(slice);
        }
        let mut slice = vec![0.0; self.grid.area()];
        for point in rows.flat_map(|(j, columns)| columns.map(move |i| Point { i, j })) {
            slice[self.grid.index(point)] = self.at(point, step);
        }
        Cow::Owned(slice)
    }

    /// The threat at `size` × `size` points at any time, for drawing. Assumes a size of at least 2.
    /// Between grid points it may leave [`Field::range`].
    pub fn picture(&self, size: usize, time: f64) -> Vec<f32> {
        let mut slice = vec![0.0; size * size];
        self.samples.source.fill(size, time, &mut slice);
        slice
    }

    /// For each point of a picture, whether a table never has a value there.
    #[doc(hidden)]
    pub fn blanks(&self, size: usize) -> Vec<bool> {
        let mut marks = vec![f32::NAN; size * size];
        self.survey().into_iter().for_each(|table| table.calm_blanks(size, &mut marks));
        marks.into_iter().map(|mark| !mark.is_nan()).collect()
    }

    /// A picture that is calm where a table never has a value, which would look like a storm.
    #[doc(hidden)]
    pub fn backdrop(&self, size: usize, time: f64) -> Vec<f32> {
        let mut slice = self.picture(size, time);
        self.survey().into_iter().for_each(|table| table.calm_blanks(size, &mut slice));
        slice
    }
}
