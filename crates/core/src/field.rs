//! A scenario's threat, sampled on its grid.

use std::borrow::Cow;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use lull_forecast::{Passage, Scaled};
use lull_geo::text::round_up;
use lull_geometry::{Flow, Source};
use lull_planning::map::{MapProblem, SampledField};

use crate::{Error, Grid, Point, Progress, Scenario, TableSummary, Waypoint};

/// What planning asks of a table. Asking through a trait keeps the code for coasts and their notices out of a program
/// that reads no table, such as the page's first download.
pub(crate) trait SampledTable: Send + Sync + UnwindSafe + RefUnwindSafe {
    fn summary(&self) -> &TableSummary;
    /// The forecast on this grid. An array has none.
    fn scaled(&self) -> Option<&Scaled>;
    /// The wind or current in its files, if one was chosen.
    fn flow(&self) -> Option<Arc<dyn Flow>> {
        None
    }
    fn value(&self, at: Waypoint) -> Option<f64>;
    fn passage(&self, stops: &[[f64; 2]]) -> Passage;
    fn notices(&self, track: &[Waypoint], stops: &[[f64; 2]]) -> Vec<String>;
    fn highest_value(&self, track: &[Waypoint]) -> Option<f64>;
}

impl SampledTable for Scaled {
    fn summary(&self) -> &TableSummary {
        Scaled::summary(self)
    }

    fn scaled(&self) -> Option<&Scaled> {
        Some(self)
    }

    fn flow(&self) -> Option<Arc<dyn Flow>> {
        Scaled::flow(self)
    }

    fn value(&self, at: Waypoint) -> Option<f64> {
        Scaled::value(self, at)
    }

    fn passage(&self, stops: &[[f64; 2]]) -> Passage {
        Scaled::passage(self, stops)
    }

    fn notices(&self, track: &[Waypoint], stops: &[[f64; 2]]) -> Vec<String> {
        Scaled::notices(self, track, stops)
    }

    fn highest_value(&self, track: &[Waypoint]) -> Option<f64> {
        Scaled::highest_value(self, track)
    }
}

/// A scenario's threat, sampled on its grid. With [members](Field::members), it is their mean.
///
/// A time slice is worked out when it is first needed. Clones share the samples.
#[derive(Clone)]
pub struct Field {
    pub(crate) sampled: SampledField,
    /// The scenario that it was sampled for.
    origin: Arc<Scenario>,
    /// For a field from a table: the threat that is sampled, which is the mean if there are members, and then each member's.
    /// It is empty for peaks.
    tables: Arc<[Arc<dyn SampledTable>]>,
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
        let sampled = scenario.peaks().sample(&scenario.lattice(), progress);
        Ok(Self { sampled, origin: Arc::new(scenario.clone()), tables: Arc::default() })
    }

    pub(crate) fn of_tables(scenario: &Scenario, tables: Vec<Arc<Scaled>>) -> Self {
        let members = tables[1..].iter().map(|member| member.clone() as _).collect();
        let sampled = SampledField::new(scenario.lattice(), tables[0].clone(), members, tables[0].range());
        Self {
            sampled,
            origin: Arc::new(scenario.clone()),
            tables: tables.into_iter().map(|table| table as _).collect(),
        }
    }

    pub(crate) fn of_array(scenario: &Scenario, array: impl SampledTable + Source + 'static) -> Self {
        let (range, is_barred) =
            (array.summary().value_range.map(|value| value as f32), array.summary().missing > 0);
        let array = Arc::new(array);
        let sampled = SampledField::new(scenario.lattice(), array.clone(), Vec::new(), range);
        Self {
            sampled: if is_barred { sampled.with_barred_states() } else { sampled },
            origin: Arc::new(scenario.clone()),
            tables: Arc::new([array as _]),
        }
    }

    /// The field of a map that was made from `other`'s, such as one whose clock starts later.
    pub(crate) fn of_map(map: &MapProblem, other: &Self) -> Self {
        Self { sampled: map.world().field().clone(), ..other.clone() }
    }

    /// Whether this is also the field of `scenario`, as it is when only a cost, a barrier, the
    /// start or the goal has changed.
    pub fn serves(&self, scenario: &Scenario) -> bool {
        self.origin.has_field_of(scenario)
    }

    /// The points and steps at which the field is sampled.
    #[inline]
    pub fn grid(&self) -> &Grid {
        self.sampled.grid()
    }

    /// Bounds on the threat over all points, steps and members: the least, then the greatest.
    pub fn range(&self) -> [f32; 2] {
        self.sampled.range()
    }

    /// The threat at one point and step. Assumes that both are on the grid. It is infinite where an array bars the point.
    #[inline]
    pub fn at(&self, point: Point, step: usize) -> f32 {
        self.sampled.at(point, step)
    }

    /// The threat at any place and time.
    #[inline]
    pub fn threat_at(&self, position: [f64; 2], time: f64) -> f32 {
        self.sampled.threat_at(position, time)
    }

    /// The threat at every point at one step, in the order of [`Grid::points`].
    pub fn slice(&self, step: usize) -> Cow<'_, [f32]> {
        self.sampled.slice(step)
    }

    /// The threat at `size` × `size` points at any time, for drawing. Assumes a size of at least 2.
    /// Between grid points it may leave [`Field::range`].
    pub fn picture(&self, size: usize, time: f64) -> Vec<f32> {
        self.sampled.picture(size, time)
    }

    /// Sets to `value` each point of a picture at which a table never has a value.
    #[doc(hidden)]
    pub fn fill_blanks<T: Copy>(&self, size: usize, picture: &mut [T], value: T) {
        self.table().into_iter().for_each(|table| table.fill_blanks(size, picture, value));
    }

    /// How many members its forecast has. A single forecast has none.
    #[inline]
    pub fn members(&self) -> usize {
        self.sampled.members()
    }

    /// One member alone, counted from 0, on the scale that they all share. Panics if there is no such member.
    pub fn member(&self, index: usize) -> Self {
        Self { sampled: self.sampled.member(index, true), ..self.unsampled_member(index) }
    }

    /// As [`Field::member`], but it keeps no slices, and so takes no memory.
    #[doc(hidden)]
    pub fn unsampled_member(&self, index: usize) -> Self {
        let tables = self.tables.get(1 + index).into_iter().cloned().collect();
        Self { sampled: self.sampled.member(index, false), origin: self.origin.clone(), tables }
    }

    pub(crate) fn table(&self) -> Option<&Scaled> {
        self.sampled_table()?.scaled()
    }

    /// What was understood of its table or array, if it has one.
    pub(crate) fn summary(&self) -> Option<&TableSummary> {
        self.sampled_table().map(SampledTable::summary)
    }

    pub(crate) fn sampled_table(&self) -> Option<&dyn SampledTable> {
        self.tables.first().map(|table| &**table)
    }

    /// The threat that a value in a table's own unit stands for. For peaks the two are the same.
    pub(crate) fn threat_of(&self, value: f64) -> f64 {
        let [zero, step] = self.table().map_or([0.0, 1.0], Scaled::unit);
        (value - zero) / step
    }

    /// The inverse of `threat_of`.
    pub(crate) fn value_of(&self, threat: f64) -> f64 {
        let [zero, step] = self.table().map_or([0.0, 1.0], Scaled::unit);
        zero + step * threat
    }

    /// A value on the scale of `value_of`, with its unit. One that `is_advice` is rounded up, so that it works when it is typed in.
    pub(crate) fn amount(&self, value: f64, is_advice: bool) -> String {
        match self.summary() {
            Some(table) => table.value_in_words(value, is_advice),
            None => if is_advice { round_up(value) } else { value }.to_string(),
        }
    }
}
