//! A forecast as the threat of a scenario.

use lull_forecast::reading::{Geography, Menu, Reading};
use lull_forecast::{FirstTrip, Forecast};
use lull_geo::quantity::TypedUnits;

use crate::array::ArrayThreat;
use crate::scenario::{is_direct_run_in_time, way_length};
use crate::{Costs, Error, Field, Progress, Scenario, TableSource, TableSummary, lateness};

/// The share of the horizon that the direct route takes at the default speed. The rest is spare time for waiting.
const DRIVING_SHARE: f64 = 0.45;
/// Waiting, driving and the floor cost next to nothing beside the highest value, which costs 1.
const FLOOR: f64 = 0.001;
const WAIT_COST: f64 = 0.001;
const DRIVING_COST_PER_TIME: f64 = 0.015;
/// The prices of a step on an array, unless the user gives others.
const ARRAY_COSTS: Costs = Costs { wait: 0.1, movement: 1.0, exposure: 1.0 };
/// An ensemble with more states than this in all is too slow to replan while a slider moves, so its grid is capped at
/// `INTERACTIVE_GRID`.
const INTERACTIVE_STATES: f64 = 1e8;
const INTERACTIVE_GRID: usize = 64;

/// A table or an array that has been read. Clones share its values.
#[derive(Clone)]
pub struct Table(Forecast);

impl From<Forecast> for Table {
    fn from(forecast: Forecast) -> Self {
        Self(forecast)
    }
}

impl Table {
    /// The size of the largest table file.
    pub const MOST_BYTES: usize = Forecast::MOST_BYTES;

    /// Fails if a file of this size is too large, so that it need not be loaded to find out.
    pub fn check_size(bytes: u64) -> Result<(), Error> {
        Ok(Forecast::check_size(bytes)?)
    }

    /// Reads a CSV or TSV file. `docs/file-formats.md` lists the forms that it may take.
    ///
    /// Nothing is guessed where the file is ambiguous: the error names the cause, the line, and
    /// the choice in `source` that settles it.
    ///
    /// ```
    /// # use lull_core::{Planner, Problem, Table, TableSource};
    /// let file = "time,x,y,smoke\n0,0,0,1\n0,1,0,5\n0,0,1,2\n0,1,1,3\n9,0,0,1\n9,1,0,1\n9,0,1,2\n9,1,1,3\n";
    /// let table = Table::read(file.as_bytes(), &TableSource::default(), &mut |_| ())?;
    /// assert_eq!(table.summary().shape, [2, 2, 2]);
    /// let scenario = table.scenario();
    /// let problem = Problem::on_field(&scenario, table.sample(&scenario, &mut |_| ())?)?;
    /// assert!(Planner::Optimal.plan(&problem)?.cost > 0.0);
    /// # Ok::<(), lull_core::Error>(())
    /// ```
    pub fn read(bytes: &[u8], source: &TableSource, progress: Progress) -> Result<Self, Error> {
        let reading = &mut Reading { source, trip: &[], menu: &mut Menu::default(), progress };
        Ok(Self(Forecast::read_text(&[(&source.file, bytes)], reading, Geography::default())?))
    }

    /// The forecast that it holds.
    pub fn forecast(&self) -> &Forecast {
        &self.0
    }

    /// What was understood of the file.
    pub fn summary(&self) -> &TableSummary {
        self.0.summary()
    }

    /// Sets the units in which messages give speeds and values to those that the user has typed.
    pub fn set_typed_units(&mut self, typed: TypedUnits) {
        self.0.set_typed_units(typed);
    }

    /// A first trip across the table: from side to side, with time to spare, and cheap waiting.
    pub fn scenario(&self) -> Scenario {
        let (FirstTrip { size, ends: [start, goal], length, .. }, summary) =
            (self.0.first_trip(), self.summary());
        let mut scenario = Scenario::three_peaks(size);
        (scenario.half_width, scenario.horizon, scenario.start, scenario.goal) =
            (summary.half_width(), summary.horizon, start, goal);
        let floor = if summary.source.is_rescaled() { FLOOR } else { 0.0 };
        (scenario.field.floor, scenario.field.peaks, scenario.field.table) =
            (floor, Vec::new(), Some(summary.source.clone()));
        scenario.any_heading = scenario.is_carried();
        if scenario.is_an_array() {
            (scenario.costs, scenario.speed) = (ARRAY_COSTS, 1.0);
        } else {
            scenario.costs =
                Costs { wait: two_digits(WAIT_COST * self.highest_threat()), movement: 0.0, exposure: 1.0 };
            self.set_speed(&mut scenario, length.max(summary.half_width()));
        }
        scenario
    }

    /// Where a place in the table's own coordinates is on the map. Fails if a trip cannot touch it,
    /// and names the nearest place that it can. `name` is what the error calls it.
    pub fn locate(&self, name: &str, place: [f64; 2]) -> Result<[f64; 2], Error> {
        self.locate_with_notice(name, place).map(|(position, _)| position)
    }

    /// As [`Table::locate`], with a notice if the place is just off the map, and has been moved onto it.
    pub fn locate_with_notice(
        &self,
        name: &str,
        place: [f64; 2],
    ) -> Result<([f64; 2], Option<String>), Error> {
        self.0.locate(place).map_err(|objection| Error::Blocked(format!("{name} {objection}")))
    }

    /// Gives a trip across this table a speed that leaves time to wait.
    #[doc(hidden)]
    pub fn fit_speed(&self, scenario: &mut Scenario) {
        if !scenario.is_an_array() {
            let length = self.0.driving_length(&scenario.stops(), &scenario.lattice());
            self.set_speed(scenario, length.max(0.1 * scenario.half_width));
        }
    }

    /// Sets the speed at which a way of some length leaves time to wait, and the price of moving that goes with it.
    fn set_speed(&self, scenario: &mut Scenario, length: f64) {
        scenario.speed = two_digits(length / (DRIVING_SHARE * scenario.horizon));
        scenario.costs.movement = two_digits(DRIVING_COST_PER_TIME * self.highest_threat() / scenario.speed);
    }

    /// The threat beside which the first prices are small.
    fn highest_threat(&self) -> f64 {
        let summary = self.summary();
        if summary.source.as_is && summary.value_range[1] > 0.0 { summary.value_range[1] } else { 1.0 }
    }

    /// Gives a trip across this table a finer grid if that opens a narrow channel, or a coarser one if its
    /// horizon is too long for the one that it has.
    pub fn fit_grid(&self, scenario: &mut Scenario) {
        if scenario.is_an_array() {
            return;
        }
        let members = self.summary().members.len();
        if scenario.lattice().states() * members as f64 > INTERACTIVE_STATES {
            scenario.grid = scenario.grid.min(INTERACTIVE_GRID);
        }
        scenario.grid = self.0.size_that_opens_channels(&scenario.stops(), scenario.grid);
        while scenario.grid > 16 && scenario.check_size_with(members).is_err() {
            scenario.grid -= scenario.grid.div_ceil(8);
        }
    }

    /// As [`Scenario::validate`], with advice that allows for this table's land, and for where it ends.
    pub fn validate(&self, scenario: &Scenario) -> Result<(), Error> {
        scenario.validate_values()?;
        let steers = scenario.any_heading;
        if is_direct_run_in_time(scenario, steers) {
            return Ok(());
        }
        let (passage, mut moved) = (self.0.passage(&scenario.stops(), scenario.grid), scenario.clone());
        moved.set_stops(&passage.stops);
        // The advice must also be enough for the stops as they were typed, since a scenario is validated before its stops
        // are moved.
        let [typed, length] = [scenario, &moved].map(|trip| way_length(trip, steers, passage.land.clone()));
        Err(lateness::too_late(self.summary(), &moved, length.max(typed), steers, passage.land))
    }

    /// Samples the table on a scenario's grid. Fails if the scenario is not valid, or was made for
    /// a table of another extent.
    pub fn sample(&self, scenario: &Scenario, progress: Progress) -> Result<Field, Error> {
        let summary @ TableSummary { source, horizon, members, .. } = self.summary();
        scenario.validate_values()?;
        scenario.check_horizon(scenario.any_heading, self.0.barred_ground())?;
        scenario.check_size_with(members.len())?;
        if scenario.field.table.as_ref().and_then(|named| named.array) != source.array {
            let reason = format!(
                "“{}” is not of the shape that the scenario was made for: plan on it without the scenario",
                source.file
            );
            return Err(Error::bad_key("field.table", reason));
        }
        if !summary.suits(scenario) {
            let reason = format!(
                "“{}” needs a `half_width` of {} and a `horizon` of at most {horizon}",
                source.file,
                summary.half_width()
            );
            return Err(Error::bad_key("field.table", reason));
        }
        let grid = scenario.lattice();
        let field = match self.0.array().cloned() {
            Some(values) => Field::of_array(scenario, ArrayThreat { values, grid, summary: summary.clone() }),
            None => Field::of_tables(scenario, self.0.scaled(grid, scenario.field.floor as f32)),
        };
        progress(1.0);
        Ok(field)
    }
}

fn two_digits(value: f64) -> f64 {
    format!("{value:.1e}").parse().unwrap_or(value)
}
