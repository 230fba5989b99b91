//! A problem as people state it: the map, the trip, the prices and the threat.

mod file;
mod forecast_error;
mod lateness;
mod limits;
mod paper;

use serde::{Deserialize, Serialize};

use crate::{Grid, Multires, NoGo, Planner, TableSource, TableSummary};
pub(crate) use file::whole_number;
pub use forecast_error::ForecastError;
pub(crate) use limits::{MOST_MEMBERS, round_up};
pub(crate) use paper::Draws;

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
    /// The settings of the multiresolution planners.
    #[serde(default, skip_serializing_if = "Multires::is_default")]
    pub multires: Multires,
    /// Whether the trip is meant for a vehicle that can steer. It then need only be in time in a straight line.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub any_heading: bool,
    /// Places that are never entered.
    #[serde(default, skip_serializing_if = "NoGo::is_none")]
    pub no_go: NoGo,
    /// The latest arrival, if it is before the horizon. Unlike the horizon, it leaves the threat as it is.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub arrive_by: Option<f64>,
    /// When the vehicle learns which member of the forecast is true. With no members it changes nothing.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub update_at: Option<f64>,
    /// The planner that the trip is meant for, if it is not the best one for its way of steering.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub vehicle: Option<Planner>,
    /// The planner that the page sets beside that one, if it is not the usual one.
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

/// The prices of waiting, moving and being exposed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Costs {
    /// αw, per unit of time spent standing still.
    pub wait: f64,
    /// αm, per unit of distance.
    #[serde(rename = "move")]
    pub movement: f64,
    /// αe, per unit of threat and of time.
    pub exposure: f64,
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
    /// The most threat that may be met, if there is a limit: in the table's own unit, or else as c.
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

/// A Gaussian whose five numbers change linearly over the horizon.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Peak {
    /// Its shape at time 0.
    pub from: Shape,
    /// Its shape at the horizon.
    pub to: Shape,
}

/// A Gaussian at one moment. Only σ² is used, so σ may be negative.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Shape {
    /// Its height.
    pub weight: f64,
    /// Its centre's x.
    pub x: f64,
    /// Its centre's y.
    pub y: f64,
    /// Its width along x.
    pub sigma_x: f64,
    /// Its width along y.
    pub sigma_y: f64,
}

impl Scenario {
    /// The points and steps of this scenario. Assumes that [`Scenario::validate`] accepts it.
    pub fn lattice(&self) -> Grid {
        Grid::new(self.grid, self.half_width, self.horizon, self.speed)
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
        self.stops().into_iter().enumerate().map(move |(index, stop)| (Self::stop_name(index, count), stop))
    }

    pub(crate) fn stop_name(index: usize, count: usize) -> String {
        match index {
            0 => "the start".into(),
            _ if index + 1 == count => "the goal".into(),
            _ => format!("point {index}"),
        }
    }

    /// What each member is called: as the table does, or else by its number from 0.
    #[doc(hidden)]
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

    /// Whether it has a no-go polygon or a limit.
    pub fn has_barriers(&self) -> bool {
        !self.no_go.is_empty() || self.field.limit.is_some()
    }
}

impl Peak {
    /// Its shape when the given share of the horizon has passed.
    pub fn at(&self, share: f64) -> Shape {
        let (from, to) = (self.from, self.to);
        let blend = |from: f64, to: f64| from + (to - from) * share;
        Shape {
            weight: blend(from.weight, to.weight).max(0.0),
            x: blend(from.x, to.x),
            y: blend(from.y, to.y),
            sigma_x: blend(from.sigma_x, to.sigma_x),
            sigma_y: blend(from.sigma_y, to.sigma_y),
        }
    }
}

impl Shape {
    /// A peak that is as wide along x as along y.
    pub fn round(weight: f64, [x, y]: [f64; 2], sigma: f64) -> Self {
        Self { weight, x, y, sigma_x: sigma, sigma_y: sigma }
    }
}
