//! A trip on a road network: the scenario file that has `roads` in place of a field, and its plans.
//!
//! ```
//! use lull_core::Planner;
//! use lull_core::roads::RoadScenario;
//!
//! let rush_hour = RoadScenario::truck();
//! let plan = rush_hour.plan(Planner::Optimal, &mut |_| ())?;
//! assert!(plan.route.iter().any(|stop| stop.leave > stop.arrive));
//! assert!(plan.cost < rush_hour.plan(Planner::KeepMoving, &mut |_| ())?.cost);
//! # Ok::<(), lull_core::Error>(())
//! ```

mod file;
mod network;
mod planning;

pub use network::Network;
pub use planning::{RoadPlan, Stop};
use serde::{Deserialize, Serialize};

use crate::scenario::whole_number;
use crate::{Costs, Units};

/// The contents of a scenario file for roads. `docs/roads.md` describes it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct RoadScenario {
    #[serde(deserialize_with = "whole_number")]
    version: usize,
    /// The three prices, each for a minute.
    pub costs: Costs,
    /// The network and the trip.
    pub roads: Roads,
}

/// A road network, and a trip on it. Times are in minutes from the start.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Roads {
    /// Δ: how long a step lasts.
    pub step: f64,
    /// The trip must end by this time.
    pub horizon: f64,
    /// The name of the place where the trip starts.
    pub start: String,
    /// The name of the place where it ends.
    pub goal: String,
    /// The time of day at which it starts, such as `06:15`, if that is given.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub clock: Option<String>,
    /// What a reader should know of the network, such as where its figures come from.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub note: String,
    /// The places.
    pub places: Vec<Place>,
    /// The links between them.
    pub links: Vec<Link>,
}

/// A junction, a town or a rest area.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Place {
    /// Its name, which no other place has.
    pub name: String,
    /// Where it is drawn. That changes no cost.
    pub at: [f64; 2],
    /// Whether a vehicle may wait there.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub may_wait: bool,
    /// The threat that a vehicle meets while it waits there.
    #[serde(default)]
    pub threat: f64,
}

/// A road that goes one way.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Link {
    /// The name of the place where it begins.
    pub from: String,
    /// The name of the place where it ends.
    pub to: String,
    /// Rows of a time, and how long the link takes if it is entered then.
    pub minutes: Vec<[f64; 2]>,
    /// Rows of a time, and the threat on the link then. With no rows there is none.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub threat: Vec<[f64; 2]>,
}

impl Roads {
    /// K: the last step at which the trip may end.
    pub fn last_step(&self) -> usize {
        (self.horizon / self.step + 1e-9) as usize
    }

    /// How its times read.
    pub fn units(&self) -> Units {
        Units::in_minutes(self.horizon, self.clock.as_deref().and_then(file::minutes_past_midnight))
    }
}
