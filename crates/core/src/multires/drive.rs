//! The loop of plan, step, and plan again.

use serde::{Deserialize, Serialize};

use super::cells::decompose;
use super::paper::Paper;
use super::refined::Refined;
use super::{Cell, CellModel, Search};
use crate::barriers::{stranded, why_no_route};
use crate::{Error, Plan, Planner, Point, Problem};

/// A multiresolution vehicle under way. Each item is one step, and the last one is onto the goal.
///
/// ```
/// # use lull_core::{Drive, Planner, Problem, Scenario};
/// let problem = Problem::new(&Scenario::three_peaks(32))?;
/// let mut drive = Drive::new(&problem, true)?;
/// let searches = drive.by_ref().filter(|decision| decision.intent.is_some()).count();
/// assert!(searches < drive.plan().path.len());
/// assert!(drive.plan().cost < 1.01 * Planner::Optimal.plan(&problem)?.cost);
/// # Ok::<(), lull_core::Error>(())
/// ```
pub struct Drive {
    problem: Problem,
    search: Box<dyn Search>,
    path: Vec<Point>,
    cells: Vec<Cell>,
    most_cells: usize,
    /// What is left of the plan in hand.
    ahead: std::vec::IntoIter<Point>,
    /// If a table has places with no data, the fewest moves round them to the goal, from each point that has a way.
    moves_left: Option<Vec<Option<usize>>>,
}

/// One step of a drive.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Decision {
    /// Where the step ends.
    pub to: Point,
    /// If the vehicle searched before this step, the route that it now intends, in grid spacings:
    /// a point for each step in cells of side 1, and then one for each larger cell.
    pub intent: Option<Vec<[f32; 2]>>,
}

impl Drive {
    /// Puts a vehicle at the start. Fails unless N is a power of two, there is no no-go area, limit or point
    /// to pass, some way leads to the goal in time, and the search fits in memory.
    pub fn new(problem: &Problem, may_wait: bool) -> Result<Self, Error> {
        stranded(problem).map_or_else(|| Planner::Multires.check(&problem.scenario), Err)?;
        if let Some(error) = problem.barriers.as_ref().and_then(|_| why_no_route(problem)) {
            return Err(error);
        }
        let moves_left = problem.barriers.as_ref().map(|barriers| barriers.walls.moves_from(problem.goal));
        // From afar the vehicle sees places with no data as the highest threat. It never steps on one.
        let mut unbarred = problem.clone();
        unbarred.barriers = None;
        if problem.multires.model == CellModel::Paper {
            unbarred.field = problem.field.dense();
        }
        let problem = &unbarred;
        let search: Box<dyn Search> = match problem.multires.model {
            CellModel::Paper => Box::new(Paper::new(problem, may_wait)),
            CellModel::Refined => Box::new(Refined::new(problem, may_wait)),
        };
        let (path, ahead) = (vec![problem.start], Vec::new().into_iter());
        Ok(Self {
            problem: problem.clone(),
            search,
            path,
            cells: Vec::new(),
            most_cells: 0,
            ahead,
            moves_left,
        })
    }

    /// The path driven so far, priced on the true field.
    pub fn plan(&self) -> Plan {
        let (expanded, cells) = (Some(self.search.expanded()), Some(self.most_cells));
        Plan { expanded, cells, ..Plan::along(&self.problem, self.path.clone()) }
    }

    /// What a vehicle at a point knows at a step: its cells, each with the threat that it believes in.
    /// With [`CellModel::Refined`] that is a summary, the mean over the cell's crossings: it knows each of them.
    pub fn knowledge(&self, vehicle: Point, step: usize) -> Vec<(Cell, f32)> {
        self.with_beliefs(self.cells_around(vehicle), step)
    }

    /// The same, without the cells that it knows by their [crossings](Drive::crossings) and not by one value.
    #[doc(hidden)]
    pub fn cell_values(&self, vehicle: Point, step: usize) -> Vec<(Cell, f32)> {
        let mut cells = self.cells_around(vehicle);
        cells.retain(|cell| cell.side == 1 || self.problem.multires.model != CellModel::Refined);
        self.with_beliefs(cells, step)
    }

    /// The crossings of large cells that the same vehicle knows: their ends, and the mean threat on each.
    /// With [`CellModel::Paper`] there are none.
    #[doc(hidden)]
    pub fn crossings(&self, vehicle: Point, step: usize) -> Vec<([Point; 2], f32)> {
        self.search.crossings(&self.problem, &self.cells_around(vehicle), step)
    }

    fn cells_around(&self, vehicle: Point) -> Vec<Cell> {
        decompose(self.problem.grid.size, vehicle, self.problem.multires.window)
    }

    fn with_beliefs(&self, cells: Vec<Cell>, step: usize) -> Vec<(Cell, f32)> {
        let beliefs = self.search.beliefs(&self.problem, &cells, step);
        cells.into_iter().zip(beliefs).collect()
    }

    /// Searches, and returns the route that the vehicle then intends.
    fn replan(&mut self, here: Point, step: usize) -> Vec<[f32; 2]> {
        self.most_cells = self.most_cells.max(self.cells.len());
        let route = self.search.route(&self.problem, &self.cells, here, step);
        let (steps, beyond) = route.map_or_else(Default::default, |route| (route.steps, route.beyond));
        let place = |point: &Point| [point.i as f32, point.j as f32];
        let intent = steps.iter().map(place).chain(beyond).chain([place(&self.problem.goal)]).collect();
        self.ahead = steps.into_iter();
        intent
    }

    fn moves_left(&self, point: Point) -> usize {
        let round = |moves: &Vec<Option<usize>>| moves[self.problem.grid.index(point)].unwrap_or(usize::MAX);
        self.moves_left.as_ref().map_or(point.moves_to(self.problem.goal), round)
    }

    /// Drops the plan in hand for the cheapest move that nears the goal.
    fn hurry(&mut self, here: Point, step: usize) -> Option<Point> {
        self.ahead = Vec::new().into_iter();
        let Problem { grid, field, .. } = &self.problem;
        let nearer = grid.neighbours(here).filter(|&next| self.moves_left(next) < self.moves_left(here));
        nearer.min_by(|&a, &b| field.at(a, step + 1).total_cmp(&field.at(b, step + 1)))
    }
}

impl Iterator for Drive {
    type Item = Decision;

    fn next(&mut self) -> Option<Decision> {
        let (here, step) = (*self.path.last()?, self.path.len() - 1);
        if here == self.problem.goal {
            return None;
        }
        let cells = decompose(self.problem.grid.size, here, self.problem.multires.window);
        let must_search = cells != self.cells || self.ahead.len() == 0;
        self.cells = cells;
        let intent = must_search.then(|| self.replan(here, step));
        let planned =
            self.ahead.next().filter(|&next| self.moves_left(next) < self.problem.grid.steps - step);
        let to = planned.or_else(|| self.hurry(here, step))?;
        self.path.push(to);
        Some(Decision { to, intent })
    }
}
