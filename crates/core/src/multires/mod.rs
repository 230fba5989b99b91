//! Vehicle-centric multiresolution: the vehicle knows the field exactly nearby and only coarsely
//! far away. It plans, takes a step, and plans again.

mod cells;
mod drive;
mod haar;
mod paper;
mod refined;
mod taylor;

use serde::{Deserialize, Serialize};

use crate::{Error, Point, Problem, Scenario};
pub use cells::Cell;
pub use drive::{Decision, Drive};

/// A search keeps a few numbers for each (cell, step) pair.
const MOST_STATES: usize = 6_000_000;

/// How a multiresolution vehicle sees the field.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Multires {
    /// How it judges a large cell.
    pub model: CellModel,
    /// A cell splits if it is within this many cells of the vehicle's own.
    #[serde(deserialize_with = "crate::scenario::whole_number")]
    pub window: usize,
    /// The order of the `paper` model's Taylor series in time, from 0 to 2.
    #[serde(deserialize_with = "crate::scenario::whole_number")]
    pub order: usize,
}

/// How a large cell's threat, and the cost of crossing it, are judged.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum CellModel {
    /// By a Taylor series about time 0, as in the paper.
    Paper,
    /// By the true threat along its sides and its cheapest diagonal, at the time of crossing.
    Refined,
}

impl Default for Multires {
    fn default() -> Self {
        Self { model: CellModel::Refined, window: 2, order: 2 }
    }
}

impl Multires {
    pub(crate) fn is_default(&self) -> bool {
        *self == Self::default()
    }

    /// Fails if a vehicle cannot drive on this grid. The error names what would work.
    pub(crate) fn check(&self, scenario: &Scenario) -> Result<(), Error> {
        if scenario.has_barriers() {
            return Err(Error::PastLimit(
                "`multires` and `multires-no-wait` cannot obey `no_go` or `field.limit`, since a vehicle that sees far things \
                 coarsely could be trapped: use `optimal` or `any-heading`".into(),
            ));
        }
        scenario.check_horizon(false, None)?;
        let grid = scenario.lattice();
        let size = grid.size;
        if !size.is_power_of_two() {
            let depth = grid.nearest_depth();
            return Err(Error::PastLimit(format!(
                "multiresolution needs N to be a power of two, not {size}: use D = {depth} (N = {}), or `optimal`",
                1 << depth
            )));
        }
        let cells = cells::decompose(size, Point { i: size / 2, j: size / 2 }, self.window).len();
        if cells * grid.steps > MOST_STATES {
            return Err(Error::PastLimit(format!(
                "{cells} cells over {} steps is past multiresolution's limit of 6 million states: \
                 narrow the window, lower D or the horizon, or use `optimal`",
                grid.steps
            )));
        }
        Ok(())
    }
}

/// What one search found.
struct Route {
    /// The next steps, for as long as they are through cells of side 1.
    steps: Vec<Point>,
    /// A point for each larger cell after those, in grid spacings.
    beyond: Vec<[f32; 2]>,
}

/// A way to search over (cell, step) pairs.
trait Search {
    /// The best route that the vehicle can see from `vehicle` at `step`, if it can see one.
    fn route(&mut self, problem: &Problem, cells: &[Cell], vehicle: Point, step: usize) -> Option<Route>;
    /// The threat that the vehicle takes each cell to have at a step.
    fn beliefs(&self, problem: &Problem, cells: &[Cell], step: usize) -> Vec<f32>;
    /// The ways across large cells whose true threat it knows, each with the mean threat on it at a step.
    fn crossings(&self, _: &Problem, _: &[Cell], _step: usize) -> Vec<([Point; 2], f32)> {
        Vec::new()
    }
    /// The (cell, step) pairs that all searches so far have worked on.
    fn expanded(&self) -> u64;
}
