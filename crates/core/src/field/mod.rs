//! The threat at every grid point and step, which is all that a planner sees of it.

mod along;
mod bells;
mod exp2;
mod extremes;
mod gaussian;
mod gaussian_simd;
mod kept;
mod members;
mod passing;
mod passing_simd;
mod peaks;
mod points;
mod region;
mod samples;
mod source;
mod tile_line;
mod vicinity;

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use crate::scenario::round_up;
use crate::{Error, Grid, Point, Progress, Scenario};
pub(crate) use along::{HALVINGS_IN_F32, Leg, Row, distance};
pub(crate) use region::Region;
pub(crate) use samples::Samples;
use source::Later;
pub(crate) use source::{Land, Passage, Source, Squares, Survey};

/// A field with more states than this is sampled only where a planner goes, if its source allows.
const MOST_WHOLE_STATES: f64 = 1.6e7;

/// A scenario's threat, sampled on its grid. With [members](Field::members), it is their mean.
///
/// A time slice is worked out when it is first needed. Clones share the samples.
#[derive(Clone)]
pub struct Field {
    grid: Grid,
    /// The scenario that it was sampled for.
    origin: Arc<Scenario>,
    samples: Arc<Samples>,
    /// Whether a look at part of a slice samples only that part, and nothing more is kept.
    is_sparse: bool,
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
        let grid = scenario.lattice();
        let is_sparse = grid.states() > MOST_WHOLE_STATES && samples.source.windows().is_some();
        Self { grid, origin: Arc::new(scenario.clone()), samples: Arc::new(samples), is_sparse }
    }

    /// The same field, for a planner that looks at most of each slice a point at a time.
    pub(crate) fn dense(&self) -> Self {
        Self { is_sparse: false, ..self.clone() }
    }

    /// The same field, read as a large one is.
    #[cfg(test)]
    pub(crate) fn sparse(self) -> Self {
        Self { is_sparse: true, ..self }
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
        match (!self.is_sparse).then(|| self.samples.kept(&self.grid, step)).flatten() {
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

    /// The same field for a trip that begins at a later time. It keeps its first steps.
    pub(crate) fn later(&self, time: f64, steps: usize) -> Self {
        let later = |source: &Arc<dyn Source>| Arc::new(Later(source.clone(), time)) as _;
        let samples = Samples::of(later(&self.samples.source), &Grid { steps, ..self.grid }, self.range())
            .with_members(self.samples.members.iter().map(later));
        Self { samples: Arc::new(samples), ..self.dense() }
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

    /// A value on the scale of `value_of`, with its unit. One that `is_advice` is rounded up, so that it works when it is typed in.
    pub(crate) fn amount(&self, value: f64, is_advice: bool) -> String {
        match self.survey() {
            Some(table) => table.summary().value_in_words(value, is_advice),
            None => if is_advice { round_up(value) } else { value }.to_string(),
        }
    }

    /// The threat at every point at one step, in the order of [`Grid::points`].
    pub fn slice(&self, step: usize) -> Cow<'_, [f32]> {
        self.whole_slice(step)
            .map_or_else(|| Cow::Owned(self.samples.sample(&self.grid, step)), Cow::Borrowed)
    }

    /// A slice, if it is kept and sampling all of it is no waste.
    #[inline]
    pub(crate) fn whole_slice(&self, step: usize) -> Option<&[f32]> {
        if self.is_sparse { self.samples.in_hand(step) } else { self.samples.kept(&self.grid, step) }
    }

    /// A slice, if it has been sampled and kept.
    #[inline]
    pub(crate) fn in_hand(&self, step: usize) -> Option<&[f32]> {
        self.samples.in_hand(step)
    }

    /// Makes `slice` right in some columns of each row, at least.
    pub(crate) fn fill_within(&self, step: usize, spans: &[Range<usize>], slice: &mut [f32]) {
        self.samples.fill(&self.grid, step, Some(spans), slice)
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
