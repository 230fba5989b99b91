//! Why a trip through a table is too late, in the table's own units and clock.

use std::sync::Arc;

use super::TableSummary;
use crate::field::Land;
use crate::scenario::round_up;
use crate::{Error, Scenario};

/// A way that is this many times as long as a direct run may owe that to a strait which the grid closes.
const DETOUR: f64 = 1.2;

impl TableSummary {
    /// One of a scenario's own errors. If it says that the trip is too late, it does so in this table's terms.
    #[doc(hidden)]
    pub fn explain(&self, error: Error, scenario: &Scenario) -> Error {
        let is_about_time = match &error {
            Error::BadKey { key, .. } => key == "arrive_by" && scenario.validate_values().is_ok(),
            other => matches!(other, Error::HorizonTooShort { .. } | Error::Blocked(_)),
        };
        let is_late = |steers: &bool| is_about_time && !scenario.is_direct_run_in_time(*steers);
        let late = [scenario.any_heading, false].into_iter().find(is_late);
        late.map_or(error, |steers| self.too_late(scenario, scenario.way_length(steers, None), steers, None))
    }

    /// What would give the time to drive a way of some length. No horizon may pass the forecast's end.
    pub(crate) fn too_late(
        &self,
        scenario: &Scenario,
        length: f64,
        steers: bool,
        land: Option<Arc<dyn Land>>,
    ) -> Error {
        let (units, time, deadline) = (&self.units, length / scenario.speed, scenario.deadline());
        let least_speed =
            |length: f64| self.speed_in_words(length / deadline.max(1e-9), scenario.knots, true);
        let least_time = format!("{} {}", round_up(time), units.time_unit()).trim_end().to_owned();
        let is_a_detour =
            land.is_some() && scenario.grid < 256 && length > DETOUR * scenario.direct_length(steers);
        let finer = if is_a_detour { ", unless a finer `grid` opens a narrow strait" } else { "" };
        if time <= self.horizon {
            return match scenario.arrive_by {
                Some(latest) if latest < time || latest < scenario.horizon && time <= scenario.horizon => {
                    let also = if time > scenario.horizon { ", and so must `horizon`" } else { "" };
                    Error::bad_key(
                        "arrive_by",
                        format!("must be at least {least_time}, the time that the way takes{also}{finer}"),
                    )
                }
                _ => Error::Blocked(format!(
                    "the goal cannot be reached in time: `horizon` must be at least {least_time}, or `speed` at least {}{finer}",
                    least_speed(length)
                )),
            };
        }
        let steering = match (!steers).then(|| scenario.way_length(true, land)) {
            Some(length) if length / scenario.speed <= deadline => {
                ", or go with any heading, which would do at this speed (--planner any-heading)".into()
            }
            Some(length) => format!(
                ", or {} with any heading, which would not do at this speed either",
                least_speed(length)
            ),
            None => String::new(),
        };
        let purpose = if deadline < scenario.horizon { "to keep the latest arrival, " } else { "" };
        Error::Blocked(format!(
            "the goal cannot be reached in time, since the forecast ends too soon, at {}, and the way takes {} at {}: {purpose}make `speed` at least {}{finer}{steering}",
            units.moment(self.horizon),
            units.duration(time),
            self.speed_in_words(scenario.speed, scenario.knots, false),
            least_speed(length),
        ))
    }
}
