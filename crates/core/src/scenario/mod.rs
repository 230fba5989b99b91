//! A problem as people state it: the map, the trip, the prices and the threat.

mod file;
mod flow;
mod forecast_error;
mod lateness;
mod limits;
mod multires;
mod no_go;
mod paper;

use std::sync::Arc;

pub(crate) use file::{read_json, whole_number};
pub use flow::FlowSettings;
pub use forecast_error::ForecastError;
pub(crate) use lateness::{direct_length, is_direct_run_in_time, too_late_for, way_length};
pub(crate) use limits::{check_between, check_costs};
use lull_forecast::{BarredGround, stop_name};
use lull_geo::Domain;
use lull_planning::peaks::Peaks;
pub use multires::Multires;
pub use no_go::NoGo;
use serde::{Deserialize, Serialize};

use crate::{Costs, Error, Grid, Peak, Planner, TableSource, TableSummary};

/// The contents of a scenario file. `docs/scenario-format.md` gives each key's range.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Scenario {
    #[serde(deserialize_with = "file::whole_number")]
    version: usize,
    /// W: the map is the square [−W, W]².
    pub half_width: f64,
    /// T: the trip must end by this time.
    pub horizon: f64,
    /// Distance per unit of time, while moving.
    pub speed: f64,
    /// N: the grid has N × N points.
    #[serde(deserialize_with = "file::whole_number")]
    pub grid: usize,
    /// Where the trip starts.
    pub start: [f64; 2],
    /// Where the trip ends.
    pub goal: [f64; 2],
    /// The places to pass on the way, in order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub via: Vec<[f64; 2]>,
    /// The three prices.
    pub costs: Costs,
    /// The threat.
    pub field: Threat,
    /// The wind or current that carries the vehicle, if there is any.
    #[serde(default, skip_serializing_if = "FlowSettings::is_default")]
    pub flow: FlowSettings,
    /// The settings of the multiresolution planners.
    #[serde(default, skip_serializing_if = "Multires::is_default")]
    pub multires: Multires,
    /// Whether the trip is meant for a vehicle that can steer. It then need only be in time in a straight line.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub any_heading: bool,
    /// Places that are never entered.
    #[serde(default, skip_serializing_if = "NoGo::is_none")]
    pub no_go: NoGo,
    /// The latest arrival, if it is before the horizon. Shortening the horizon speeds the peaks up, since their paths run
    /// from time 0 to the horizon. A latest arrival does not.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub arrive_by: Option<f64>,
    /// When the vehicle learns which member of the forecast is true. With no members it changes nothing.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub update_at: Option<f64>,
    /// The planner that the trip is meant for, if it is not the default: `optimal`, or `any-heading` for a vehicle that
    /// steers.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub vehicle: Option<Planner>,
    /// The planner that the page compares with `vehicle`, if it is not the default.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rival: Option<Planner>,
    /// The member that comes true, counted from 0, if one has been picked. No planner is told of it.
    #[serde(
        default,
        skip_serializing_if = "Option::is_none",
        deserialize_with = "file::whole_number_or_none"
    )]
    pub truth: Option<usize>,
    /// Whether the page shows speeds in knots. `speed` itself is always in the map's units.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub knots: bool,
}

/// A sum of moving Gaussian peaks, or a table of values, on top of a floor.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Threat {
    /// The threat where there is no peak.
    pub floor: f64,
    /// Whether to scale the sum so that it runs from `floor` to 1.
    pub normalize: bool,
    /// The peaks.
    pub peaks: Vec<Peak>,
    /// The table that stands in for the peaks, if any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub table: Option<TableSource>,
    /// The most threat that may be met, if there is a limit: in the table's own unit, or for peaks as a plain threat.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub limit: Option<f64>,
    /// How far the peaks may stray from their forecast.
    #[serde(default, skip_serializing_if = "ForecastError::is_default")]
    pub error: ForecastError,
}

impl Threat {
    fn of_peaks(floor: f64, peaks: Vec<Peak>) -> Self {
        Self { floor, normalize: true, peaks, table: None, limit: None, error: ForecastError::default() }
    }
}

impl Domain for Scenario {
    fn half_width(&self) -> f64 {
        self.half_width
    }

    fn horizon(&self) -> f64 {
        self.horizon
    }
}

impl Scenario {
    /// Checks every value and limit, and that the goal can be reached in time.
    ///
    /// ```
    /// let mut scenario = lull_core::Scenario::random(1);
    /// scenario.costs.wait = -1.0;
    /// let message = scenario.validate().unwrap_err().to_string();
    /// assert_eq!(message, "`costs.wait`: must be a number from 0 to 1e12, not -1");
    /// ```
    pub fn validate(&self) -> Result<(), Error> {
        self.validate_values()?;
        self.check_horizon(self.any_heading, None)
    }

    /// As [`Scenario::validate`], without asking whether the goal can be reached in time.
    pub(crate) fn validate_values(&self) -> Result<(), Error> {
        limits::check_values(self)
    }

    /// Fails if a forecast with so many members has too many states on this grid.
    #[doc(hidden)]
    pub fn check_size_with(&self, members: usize) -> Result<(), Error> {
        limits::check_size(self, members)
    }

    /// Fails if even a direct run is too late, on the grid or for a vehicle that steers. `land` is a table's.
    pub(crate) fn check_horizon(
        &self,
        steers: bool,
        land: Option<Arc<dyn BarredGround>>,
    ) -> Result<(), Error> {
        if is_direct_run_in_time(self, steers) {
            Ok(())
        } else {
            Err(too_late_for(self, way_length(self, steers, land)))
        }
    }

    /// The peaks of one member of `field.error`, counted from 0. More members or more peaks leave the earlier ones as they are.
    ///
    /// Members come in pairs that err in opposite ways, so that a few of them are already centred on the forecast.
    ///
    /// ```
    /// let mut scenario = lull_core::Scenario::random(1);
    /// scenario.field.error.size = 0.3;
    /// let (forecast, member) = (scenario.field.peaks[0], scenario.peaks_of_member(4)[0]);
    /// assert!(member.from == forecast.from && member.to != forecast.to);
    /// ```
    pub fn peaks_of_member(&self, member: usize) -> Vec<Peak> {
        self.field.error.member(member, &self.field.peaks, self.half_width)
    }

    pub(crate) fn peaks(&self) -> Peaks {
        let Threat { floor, normalize, error, .. } = self.field;
        let members = (0..error.count()).map(|member| self.peaks_of_member(member)).collect();
        Peaks {
            forecast: self.field.peaks.clone(),
            members,
            most_growth: error.most_growth(),
            floor,
            normalize,
            horizon: self.horizon,
        }
    }

    /// The points and steps of this scenario. Assumes that [`Scenario::validate`] accepts it.
    pub fn lattice(&self) -> Grid {
        let grid = Grid::new(self.grid, self.half_width, self.horizon, self.speed);
        self.array_shape().map_or(grid, |[rows, columns]| {
            grid.cut_to([columns, rows].map(|count| count.max(1).min(self.grid)))
        })
    }

    /// Whether its threat is an array with no coordinates, whose own points and steps are its grid.
    pub fn is_an_array(&self) -> bool {
        self.array_shape().is_some()
    }

    /// The rows and the columns of its array, if it has one.
    fn array_shape(&self) -> Option<[usize; 2]> {
        self.field.table.as_ref()?.array
    }

    /// The start, the places to pass on the way, and the goal.
    pub fn stops(&self) -> Vec<[f64; 2]> {
        [&[self.start], &self.via[..], &[self.goal]].concat()
    }

    /// The inverse of `stops`. It changes nothing unless there are at least two.
    pub(crate) fn set_stops(&mut self, stops: &[[f64; 2]]) {
        if let &[start, ref via @ .., goal] = stops {
            (self.start, self.via, self.goal) = (start, via.to_vec(), goal);
        }
    }

    /// Its stops, each with what a message calls it.
    #[doc(hidden)]
    pub fn named_stops(&self) -> impl Iterator<Item = (String, [f64; 2])> {
        let count = self.via.len() + 2;
        self.stops().into_iter().enumerate().map(move |(index, stop)| (stop_name(index, count), stop))
    }

    /// What each member is called: as the table does, or else by its number from 0.
    pub fn member_names(&self, table: Option<&TableSummary>) -> Vec<String> {
        let counted = || (0..self.field.error.count()).map(|member| member.to_string()).collect();
        table.map_or_else(counted, |table| table.members.clone())
    }

    /// The time by which the trip must end.
    pub(crate) fn deadline(&self) -> f64 {
        self.arrive_by.map_or(self.horizon, |time| time.min(self.horizon))
    }

    /// The last step at which the trip may end.
    pub fn last_step(&self) -> usize {
        Grid::new(self.grid, self.half_width, self.deadline(), self.speed).steps
    }

    /// Whether the two have the same threat on the same points and steps, as they do when only a
    /// price, a barrier or the trip differs.
    pub fn has_field_of(&self, other: &Scenario) -> bool {
        let Threat { floor, normalize, peaks, table, error, limit: _ } = &self.field;
        let same = &other.field;
        (self.lattice(), self.horizon) == (other.lattice(), other.horizon)
            && (*floor, *normalize, peaks, table) == (same.floor, same.normalize, &same.peaks, &same.table)
            && *error == same.error
    }

    /// Whether it describes a flow, or names one in its table. The flow's strength may still be 0.
    pub fn has_flow(&self) -> bool {
        self.flow.has_pattern() || self.field.table.as_ref().is_some_and(|table| table.flow.is_some())
    }

    /// Whether a flow carries the vehicle, which only [some planners](crate::PlannerSpecs::takes_a_flow) allow.
    pub fn is_carried(&self) -> bool {
        self.has_flow() && self.flow.strength > 0.0
    }

    /// Whether it has a no-go polygon or a limit.
    pub fn has_barriers(&self) -> bool {
        !self.no_go.is_empty() || self.field.limit.is_some()
    }
}
