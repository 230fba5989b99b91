//! Whether a trip can be made in time, and what would give it the time if not.

use std::sync::Arc;

use lull_forecast::BarredGround;
use lull_geo::text::round_up;
use lull_geometry::polygon::length;
use lull_geometry::{Walls, shortest_way};

use super::Scenario;
use super::limits::SMALLEST;
use crate::Error;

fn direct_moves(scenario: &Scenario) -> usize {
    let grid = scenario.lattice();
    scenario.stops().windows(2).map(|stage| grid.snap(stage[0]).moves_to(grid.snap(stage[1]))).sum()
}

/// A flow may carry the vehicle faster than it can drive, so then only planning can tell, and this is true.
pub(crate) fn is_direct_run_in_time(scenario: &Scenario, steers: bool) -> bool {
    if scenario.is_carried() {
        true
    } else if steers {
        length(&scenario.stops()) / scenario.speed <= scenario.deadline() * (1.0 + 1e-12)
    } else {
        direct_moves(scenario) <= scenario.last_step()
    }
}

pub(crate) fn direct_length(scenario: &Scenario, steers: bool) -> f64 {
    if steers {
        length(&scenario.stops())
    } else {
        direct_moves(scenario) as f64 * scenario.lattice().spacing
    }
}

/// The length of the shortest way round the barriers, or of a direct run if there is none.
pub(crate) fn way_length(scenario: &Scenario, steers: bool, land: Option<Arc<dyn BarredGround>>) -> f64 {
    let (grid, stops) = (scenario.lattice(), scenario.stops());
    let walls = Walls::new(&scenario.no_go, land.map(|land| land as _), &grid);
    let way_round = if steers {
        shortest_way(&walls, &stops).map(|way| length(&way))
    } else {
        walls.moves_through(&stops).map(|moves| moves as f64 * grid.spacing)
    };
    way_round.unwrap_or(0.0).max(direct_length(scenario, steers))
}

/// Returns the error for a `distance` that takes too long to drive. It says what horizon, speed or latest arrival would do.
pub(crate) fn too_late_for(scenario: &Scenario, distance: f64) -> Error {
    let time = distance / scenario.speed;
    let (horizon, speed) = (round_up(time), round_up(distance / scenario.deadline().max(SMALLEST)));
    match scenario.arrive_by {
        Some(latest) if latest < scenario.horizon && time <= scenario.horizon => {
            Error::bad_key("arrive_by", format!("must be at least {horizon}, the time that the way takes"))
        }
        // A longer horizon alone would not help.
        Some(latest) if latest < time && scenario.field.table.is_none() => Error::bad_key(
            "arrive_by",
            format!("must be at least {horizon}, the time that the way takes, and so must `horizon`"),
        ),
        Some(latest) if latest < time => Error::Blocked(format!(
            "the goal cannot be reached in the time that there is: make `speed` at least {speed}"
        )),
        _ => Error::HorizonTooShort { horizon, speed },
    }
}
