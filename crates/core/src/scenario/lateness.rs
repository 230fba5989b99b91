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
        if self.is_direct_run_in_time(steers) {
            Ok(())
        } else {
            Err(self.too_late_for(self.way_length(steers, land)))
        }
    }

    fn direct_moves(&self) -> usize {
        let grid = self.lattice();
        self.stops().windows(2).map(|leg| grid.snap(leg[0]).moves_to(grid.snap(leg[1]))).sum()
    }

    pub(crate) fn is_direct_run_in_time(&self, steers: bool) -> bool {
        if steers {
            length(&self.stops()) / self.speed <= self.deadline() * (1.0 + 1e-12)
        } else {
            self.direct_moves() <= self.last_step()
        }
    }

    pub(crate) fn direct_length(&self, steers: bool) -> f64 {
        if steers { length(&self.stops()) } else { self.direct_moves() as f64 * self.lattice().spacing }
    }

    /// The length of the shortest way round the barriers, or of a direct run if there is none.
    pub(crate) fn way_length(&self, steers: bool, land: Option<Arc<dyn Land>>) -> f64 {
        let (grid, stops) = (self.lattice(), self.stops());
        let walls = Walls::new(&self.no_go, land, &grid);
        let way_round = if steers {
            shortest_way(&walls, &grid, &stops).map(|way| length(&way))
        } else {
            walls.moves_through(&stops).map(|moves| moves as f64 * grid.spacing)
        };
        way_round.unwrap_or(0.0).max(self.direct_length(steers))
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
            Some(latest) if latest < time => Error::Blocked(format!(
                "the goal cannot be reached in the time that there is: make `speed` at least {speed}"
            )),
            _ => Error::HorizonTooShort { horizon, speed },
        }
    }
}
