//! The loop of plan, step, and plan again.

use lull_geometry::{Action, Point};
use serde::{Deserialize, Serialize};

use super::belief::{Belief, CellModel, Sensor, TripFacts, Vision};
use super::cells::Cell;
use super::vehicle::{Intent, Paper, Refined, Search};
use crate::grid_world::Rectangle;
use crate::map::MapProblem;

/// A multiresolution vehicle under way. Each item is one step.
///
/// It never enters a barrier. The last step is onto the goal, unless a limit on the threat has trapped it.
pub struct Drive {
    sensor: Sensor,
    search: Box<dyn Search>,
    may_wait: bool,
    path: Vec<Point>,
    cells: Vec<Cell>,
    most_cells: usize,
    /// What is left of the plan in hand.
    ahead: std::vec::IntoIter<Point>,
    /// The cells that the plan in hand leads through, if the search only supposed that they can be crossed.
    supposed_open: Vec<Cell>,
    dead_end: Option<usize>,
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
    /// Puts a vehicle at the start. Assumes that N is a power of two, that there are no points to pass, and that the trip
    /// [can start](MapProblem::can_start).
    pub fn new(problem: &MapProblem, vision: Vision, may_wait: bool) -> Self {
        let (sensor, start) = (Sensor::new(problem, vision), problem.trip.start);
        let search: Box<dyn Search> = match vision.model {
            CellModel::Paper => Box::new(Paper::new(may_wait)),
            CellModel::Refined => Box::new(Refined::new(&sensor.belief_at(start), may_wait)),
        };
        let (cells, ahead, supposed_open) = Default::default();
        Self {
            sensor,
            search,
            may_wait,
            path: vec![start],
            cells,
            most_cells: 0,
            ahead,
            supposed_open,
            dead_end: None,
        }
    }

    /// The points driven so far, one for each step.
    pub fn path(&self) -> &[Point] {
        &self.path
    }

    /// The (cell, step) pairs that all searches so far have worked on.
    pub fn expanded(&self) -> u64 {
        self.search.expanded()
    }

    /// The most cells that any one search has had.
    pub fn most_cells(&self) -> usize {
        self.most_cells
    }

    /// The first step at which the vehicle left the true way to the goal for one that a wall blocks inside a large cell.
    /// Only the `paper` model is misled so.
    pub fn dead_end(&self) -> Option<usize> {
        self.dead_end
    }

    /// Those cells around a point that are wanted, each with the threat that a vehicle there takes it to have at a step.
    pub fn cell_values(
        &self,
        vehicle: Point,
        step: usize,
        is_wanted: impl Fn(&Cell) -> bool,
    ) -> Vec<(Cell, f32)> {
        self.sensor.belief_at(vehicle).summary(step, is_wanted)
    }

    /// The open crossings of large cells that a vehicle at a point knows: their ends, and the mean threat on each.
    pub fn crossings(&self, vehicle: Point, step: usize) -> Vec<([Point; 2], f32)> {
        self.sensor.belief_at(vehicle).open_crossings(step)
    }
}

/// The points that the vehicle can step to and still arrive in time, each with its moves left and its threat.
fn safe_steps(belief: &Belief, step: usize, may_wait: bool) -> impl Iterator<Item = (Point, usize, f32)> {
    let steps_left = belief.facts().deadline - step;
    let actions =
        Action::ALL.into_iter().filter(move |&action| steps_left > 0 && (may_wait || action != Action::Wait));
    actions.filter_map(move |action| {
        let (to, threat) = belief.outcome_of(action, step)?;
        Some((to, belief.moves_left(to).filter(|&moves| moves < steps_left)?, threat))
    })
}

/// Whether the walls leave the vehicle no way to the goal within some cells, if there are any such cells.
fn is_blocked(belief: &Belief, cells: &[Cell]) -> bool {
    let (Some(walled), TripFacts { size, goal, .. }) = (belief.walled_points(), belief.facts()) else {
        return false;
    };
    let (map, mut is_unseen) = (Rectangle { width: size, height: size }, vec![false; walled.len()]);
    let points = cells.iter().flat_map(|cell| cell.points()).chain([goal]);
    points.for_each(|point| is_unseen[map.index(point)] = !walled[map.index(point)]);
    let mut reached = vec![belief.vehicle()];
    while let Some(point) = reached.pop() {
        reached.extend(map.neighbours(point).filter(|&next| std::mem::take(&mut is_unseen[map.index(next)])));
    }
    !cells.is_empty() && is_unseen[map.index(goal)]
}

impl Iterator for Drive {
    type Item = Decision;

    fn next(&mut self) -> Option<Decision> {
        let (belief, step) = (self.sensor.belief_at(*self.path.last()?), self.path.len() - 1);
        let goal = belief.facts().goal;
        if belief.vehicle() == goal {
            return None;
        }
        let must_search = belief.cells() != self.cells || self.ahead.len() == 0;
        let intent = must_search.then(|| {
            (self.cells, self.most_cells) =
                (belief.cells().to_vec(), self.most_cells.max(belief.cells().len()));
            let Intent { steps, beyond, supposed_open } =
                self.search.route(&belief, step).unwrap_or_default();
            let place = |point: &Point| [point.i as f32, point.j as f32];
            let intent = steps.iter().map(place).chain(beyond).chain([place(&goal)]).collect();
            (self.ahead, self.supposed_open) = (steps.into_iter(), supposed_open);
            intent
        });
        let safe = || safe_steps(&belief, step, self.may_wait);
        let to = self.ahead.next().filter(|&next| safe().any(|(to, ..)| to == next)).or_else(|| {
            // With no plan to follow, it takes the step that ends nearest the goal, and of those the calmest.
            (self.ahead, self.supposed_open) = Default::default();
            safe().min_by(|a, b| a.1.cmp(&b.1).then(a.2.total_cmp(&b.2))).map(|(to, ..)| to)
        })?;
        let gives_ground = belief.moves_left(to) > belief.moves_left(belief.vehicle());
        if self.dead_end.is_none() && gives_ground && is_blocked(&belief, &self.supposed_open) {
            self.dead_end = Some(step);
        }
        self.path.push(to);
        Some(Decision { to, intent })
    }
}
