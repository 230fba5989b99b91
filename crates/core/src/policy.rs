//! The sweep run backwards: the cost to go, and the best action, for every point and step.

use crate::forward::Forward;
use crate::sweep::keep_least_of_neighbours;
use crate::{Action, Point, Problem, Progress};

/// What the rest of the trip costs from anywhere, at any step.
///
/// It keeps about 2√K time slices, and works out the others again when they are asked for. Asking
/// for nearby steps in a row is therefore cheap.
///
/// ```
/// # use lull_core::{Planner, Policy, Problem, Scenario};
/// let problem = Problem::new(&Scenario::three_peaks(16))?;
/// let optimum = Planner::Optimal.plan(&problem)?.cost;
/// let policy = Policy::new(&problem, &mut |_| ());
/// assert!((policy.departures()[0] - optimum).abs() < 1e-5 * optimum);
/// # Ok::<(), lull_core::Error>(())
/// ```
pub struct Policy {
    problem: Problem,
    /// The steps from one checkpoint to the next.
    leg: usize,
    /// The slice that ends each leg.
    checkpoints: Vec<Vec<f64>>,
    /// The slices of the leg that was last asked for, from step `first` to the leg's end.
    slices: Vec<Vec<f64>>,
    first: usize,
    departures: Vec<f64>,
    dearest: f64,
}

impl Policy {
    /// Sweeps from the horizon back to step 0.
    pub fn new(problem: &Problem, progress: Progress) -> Self {
        let grid = problem.grid;
        let leg = grid.steps.isqrt().max(1);
        let mut slice = vec![f64::INFINITY; grid.area()];
        slice[grid.index(problem.goal)] = 0.0;
        let mut checkpoints = vec![slice.clone()];
        let mut departures = vec![slice[grid.index(problem.start)]];
        let mut dearest = 0.0;
        for step in (0..grid.steps).rev() {
            slice = step_back(problem, step, &slice);
            departures.push(slice[grid.index(problem.start)]);
            if step % leg == 0 {
                dearest = slice.iter().copied().filter(|cost| cost.is_finite()).fold(dearest, f64::max);
                if step > 0 {
                    checkpoints.push(slice.clone());
                }
            }
            progress(1.0 - step as f64 / grid.steps as f64);
        }
        checkpoints.reverse();
        departures.reverse();
        for (step, cost) in departures.iter_mut().enumerate() {
            *cost = if problem.open_threat(problem.start, step).is_finite() { *cost } else { f64::INFINITY };
        }
        departures.truncate(departures.iter().rposition(|cost| cost.is_finite()).map_or(0, |last| last + 1));
        Self { problem: problem.clone(), leg, checkpoints, slices: Vec::new(), first: 0, departures, dearest }
    }

    /// The cost of the trip for each step of departure that still arrives in time. Time before
    /// departure is free. It is infinite for a step at which barriers leave no way.
    pub fn departures(&self) -> &[f64] {
        &self.departures
    }

    /// About the greatest finite cost to go, as the top of a colour scale.
    pub fn dearest(&self) -> f64 {
        self.dearest
    }

    /// The cost to go from each point at a step, in the order of [`Grid::points`](crate::Grid::points).
    /// It is infinite where the goal can no longer be reached. A step past the horizon counts as the last.
    pub fn cost_to_go(&mut self, step: usize) -> &[f64] {
        let steps = self.problem.grid.steps;
        let step = step.min(steps);
        if !(self.first..self.first + self.slices.len()).contains(&step) {
            let leg = (step / self.leg).min(self.checkpoints.len() - 1);
            self.first = leg * self.leg;
            self.slices = vec![self.checkpoints[leg].clone()];
            for step in (self.first..(self.first + self.leg).min(steps)).rev() {
                self.slices.push(step_back(&self.problem, step, &self.slices[self.slices.len() - 1]));
            }
            self.slices.reverse();
        }
        &self.slices[step - self.first]
    }

    /// Calls `visit` for each step in order, with the cost of the best whole route through each point
    /// then: the cost of getting there plus the cost to go.
    pub fn best_through(&mut self, visit: &mut dyn FnMut(usize, &[f64])) {
        let problem = self.problem.clone();
        let mut forward = Forward::new(&problem);
        for step in 0..=problem.grid.steps {
            if step > 0 {
                forward.advance();
            }
            let through = forward.costs.iter().zip(self.cost_to_go(step)).map(|(there, on)| there + on);
            visit(step, &through.collect::<Vec<_>>());
        }
    }

    /// The full cost of each of [`Action::ALL`] at a point and step: that step, and the best way on.
    /// It is infinite for an action that leaves the grid, is barred or misses the horizon, and at the goal.
    pub fn choices(&mut self, point: Point, step: usize) -> [f64; 5] {
        let grid = self.problem.grid;
        if point == self.problem.goal || step >= grid.steps || self.problem.is_walled(point) {
            return [f64::INFINITY; 5];
        }
        Action::ALL.map(|action| match grid.after(point, action) {
            Some(next) => {
                self.problem.step_cost(point, next, step) + self.cost_to_go(step + 1)[grid.index(next)]
            }
            None => f64::INFINITY,
        })
    }

    /// The best action at each point at a step. A tie goes to the action that ends nearest the
    /// goal. There is none at the goal, or where it is out of reach.
    pub fn best_actions(&mut self, step: usize) -> Vec<Option<Action>> {
        let problem = self.problem.clone();
        let grid = problem.grid;
        let threat = problem.open_slice((step + 1).min(grid.steps));
        let onward = self.cost_to_go(step + 1);
        let best = |point: Point| {
            if point == problem.goal || !problem.is_in_time(point, step) || problem.is_walled(point) {
                return None;
            }
            let rank = |action| {
                let next = grid.after(point, action)?;
                let cost =
                    problem.prices.step(next == point, threat[grid.index(next)]) + onward[grid.index(next)];
                cost.is_finite().then_some(((cost.to_bits(), next.moves_to(problem.goal)), action))
            };
            Action::ALL.into_iter().filter_map(rank).min_by_key(|&(rank, _)| rank).map(|(_, action)| action)
        };
        grid.points().map(best).collect()
    }
}

/// The costs to go at `step`, from those one step later.
fn step_back(problem: &Problem, step: usize, later: &[f64]) -> Vec<f64> {
    let Problem { grid, prices, .. } = problem;
    let size = grid.size;
    let threat = problem.open_slice(step + 1);
    let onward = |waits| -> Vec<f64> {
        later.iter().zip(threat.iter()).map(|(later, &threat)| prices.step(waits, threat) + later).collect()
    };
    let (mut costs, moved) = (onward(true), onward(false));
    keep_least_of_neighbours(&mut costs, &moved, size);
    if let Some(barriers) = &problem.barriers {
        costs
            .iter_mut()
            .zip(&barriers.walls.barred)
            .filter(|(_, is_barred)| **is_barred)
            .for_each(|(cost, _)| *cost = f64::INFINITY);
    }
    costs[grid.index(problem.goal)] = 0.0;
    costs
}
