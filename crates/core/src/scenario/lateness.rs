//! Whether a trip can be made in time, and what would give it the time if not.

use std::sync::Arc;

use super::Scenario;
use super::limits::{SMALLEST, round_up};
use crate::Error;
use crate::barriers::{Walls, length, shortest_way};
use crate::field::Land;

impl Scenario {
    /// Fails if even a direct run is too late, on the grid or for a vehicle that steers. `land` is a table's.
    pub(crate) fn check_horizon(&self, steers: bool, land: Option<Arc<dyn Land>>) -> Result<(), Error> {
        let (grid, stops) = (self.lattice(), self.stops());
        let (direct, is_in_time) = if steers {
            (length(&stops), length(&stops) / self.speed <= self.deadline() * (1.0 + 1e-12))
        } else {
            let moves: usize =
                stops.windows(2).map(|leg| grid.snap(leg[0]).moves_to(grid.snap(leg[1]))).sum();
            (moves as f64 * grid.spacing, moves <= self.last_step())
        };
        if is_in_time {
            return Ok(());
        }
        // The time for a direct run would be no remedy where that is barred.
        let walls = Walls::new(&self.no_go, land, &grid);
        let way_round = if steers {
            shortest_way(&walls, &grid, &stops).map(|way| length(&way))
        } else {
            walls.moves_through(&stops).map(|moves| moves as f64 * grid.spacing)
        };
        Err(self.too_late_for(way_round.map_or(direct, |round| round.max(direct))))
    }

    /// What would give the time to drive a distance.
    pub(crate) fn too_late_for(&self, distance: f64) -> Error {
        let time = distance / self.speed;
        let (horizon, speed) = (round_up(time), round_up(distance / self.deadline().max(SMALLEST)));
        match self.arrive_by {
            Some(latest) if latest < self.horizon && time <= self.horizon => Error::bad_key(
                "arrive_by",
                format!("must be at least {horizon}, the time that the way takes"),
            ),
            // A longer horizon alone would not help.
            Some(latest) if latest < time && self.field.table.is_none() => Error::bad_key(
                "arrive_by",
                format!("must be at least {horizon}, the time that the way takes, and so must `horizon`"),
            ),
            Some(latest) if latest < time => too_slow_for_table(speed),
            _ => Error::HorizonTooShort { horizon, speed },
        }
    }
}

fn too_slow_for_table(speed: f64) -> Error {
    Error::Blocked(format!(
        "the goal cannot be reached in the time that there is: make `speed` at least {speed}"
    ))
}

impl Error {
    /// The same error for a trip through a table that ends at `last_time`, which no horizon may pass.
    #[doc(hidden)]
    pub fn for_table_until(self, last_time: f64) -> Self {
        match self {
            Self::HorizonTooShort { horizon, speed } if horizon > last_time => too_slow_for_table(speed),
            other => other,
        }
    }
}
