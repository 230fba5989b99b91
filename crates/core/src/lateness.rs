//! Why a trip through a table is too late, in the table's own units and clock.

use std::sync::Arc;

use lull_forecast::BarredGround;
use lull_geo::text::round_up;

use crate::scenario::{direct_length, is_direct_run_in_time, way_length};
use crate::{Error, Scenario, TableSummary};

/// If a way is over this many times as long as a direct run, the cause may be a strait that is too narrow for the grid.
const DETOUR: f64 = 1.2;

/// Rewords an error of a scenario in a table's units and clock, if it says that the trip is too late.
pub fn in_terms_of(table: &TableSummary, error: Error, scenario: &Scenario) -> Error {
    let is_about_time = match &error {
        Error::BadKey { key, .. } => key == "arrive_by" && scenario.validate_values().is_ok(),
        other => matches!(other, Error::HorizonTooShort { .. } | Error::Blocked(_)),
    };
    let is_late = |steers: &bool| is_about_time && !is_direct_run_in_time(scenario, *steers);
    let late = [scenario.any_heading, false].into_iter().find(is_late);
    late.map_or(error, |steers| too_late(table, scenario, way_length(scenario, steers, None), steers, None))
}

/// Returns the error for a way of some `length` that takes too long. It says what would make time for it, and never advises
/// a horizon past the forecast's end.
pub(crate) fn too_late(
    table: &TableSummary,
    scenario: &Scenario,
    length: f64,
    steers: bool,
    land: Option<Arc<dyn BarredGround>>,
) -> Error {
    let (units, time, deadline) = (&table.units, length / scenario.speed, scenario.deadline());
    if scenario.is_an_array() && time > table.horizon {
        return Error::Blocked(format!(
            "the way takes {length} steps, and the array ends at step {}: move the goal nearer, or give the array more slices",
            table.horizon
        ));
    }
    let least_speed = |length: f64| table.speed_in_words(length / deadline.max(1e-9), scenario.knots, true);
    let least_time = format!("{} {}", round_up(time), units.time_unit()).trim_end().to_owned();
    let is_a_detour =
        land.is_some() && scenario.grid < 256 && length > DETOUR * direct_length(scenario, steers);
    let finer = if is_a_detour { ", unless a finer `grid` opens a narrow strait" } else { "" };
    if time <= table.horizon {
        return match scenario.arrive_by {
            Some(latest) if latest < time || latest < scenario.horizon && time <= scenario.horizon => {
                let also = if time > scenario.horizon { ", and so must `horizon`" } else { "" };
                Error::bad_key(
                    "arrive_by",
                    format!("must be at least {least_time}, the time that the way takes{also}{finer}"),
                )
            }
            _ if scenario.is_an_array() => Error::bad_key(
                "horizon",
                format!("must be at least {least_time}, the time that the way takes"),
            ),
            _ => Error::Blocked(format!(
                "the goal cannot be reached in time: `horizon` must be at least {least_time}, or `speed` at least {}{finer}",
                least_speed(length)
            )),
        };
    }
    let steering = match (!steers).then(|| way_length(scenario, true, land)) {
        Some(length) if length / scenario.speed <= deadline => {
            ", or go with any heading, which would do at this speed (--planner any-heading)".into()
        }
        Some(length) => {
            format!(", or {} with any heading, which would not do at this speed either", least_speed(length))
        }
        None => String::new(),
    };
    let purpose = if deadline < scenario.horizon { "to keep the latest arrival, " } else { "" };
    Error::Blocked(format!(
        "the goal cannot be reached in time, since the forecast ends too soon, at {}, and the way takes {} at {}: {purpose}make `speed` at least {}{finer}{steering}",
        units.moment(table.horizon),
        units.duration(time),
        table.speed_in_words(scenario.speed, scenario.knots, false),
        least_speed(length),
    ))
}
