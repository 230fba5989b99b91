//! The sweep run backwards: the cost to go, and the best action, for every point and step.

use crate::forward::Forward;
use crate::sweep::{keep_least_of_neighbours, least};
use crate::{Action, Point, Problem, Progress};

/// What the rest of the trip costs from anywhere, at any step.
///
/// It keeps about 2√K time slices, and works out the others again when they are asked for. Asking
/// for nearby steps in a row is therefore cheap. With points to pass on the way, it answers for a vehicle
/// that has passed as many as the best route has by then.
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
    /// The steps at which the best route passes the points on the way.
    passing_steps: Vec<usize>,
}

impl Policy {
    /// Sweeps from the horizon back to step 0.
    pub fn new(problem: &Problem, progress: Progress) -> Self {
        let mut policy = Self::sweep(problem, progress);
        if !problem.via.is_empty() {
            policy.passing_steps = problem.passing_steps(&policy.route().unwrap_or_default());
        }
        policy
    }

    pub(crate) fn sweep(problem: &Problem, progress: Progress) -> Self {
        let grid = problem.grid;
        let leg = grid.steps.isqrt().max(1);
        let mut slice = problem.last_costs_to_go();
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
        let (problem, slices, passing_steps) = (problem.clone(), Vec::new(), Vec::new());
        Self { problem, leg, checkpoints, slices, first: 0, departures, dearest, passing_steps }
    }

    /// The path that takes the best action at each step, if there is any way.
    pub(crate) fn route(&mut self) -> Option<Vec<Point>> {
        self.departures.first().filter(|cost| cost.is_finite())?;
        let problem = self.problem.clone();
        let (mut path, mut stage) = (vec![problem.start], problem.stage_after(0, problem.start));
        while (stage, path[path.len() - 1]) != (problem.via.len(), problem.goal) {
            let (step, point) = (path.len() - 1, path[path.len() - 1]);
            let onward = self.in_stage(stage, step + 1);
            let cost = |next| problem.step_cost(point, next, step) + onward[problem.grid.index(next)];
            path.push(problem.grid.after(point, best_action(&problem, stage, point, cost)?)?);
            stage = problem.stage_after(stage, path[step + 1]);
        }
        Some(path)
    }

    fn stage_at(&self, step: usize) -> usize {
        self.passing_steps.partition_point(|&passing| passing <= step)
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
        self.in_stage(self.stage_at(step), step)
    }

    fn in_stage(&mut self, stage: usize, step: usize) -> &[f64] {
        let area = self.problem.grid.area();
        &self.in_all_stages(step)[stage * area..][..area]
    }

    fn in_all_stages(&mut self, step: usize) -> &[f64] {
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
            let (area, mut through) = (problem.grid.area(), vec![f64::INFINITY; problem.grid.area()]);
            for (there, on) in
                forward.costs.chunks_exact(area).zip(self.in_all_stages(step).chunks_exact(area))
            {
                through
                    .iter_mut()
                    .zip(there.iter().zip(on))
                    .for_each(|(best, (there, on))| *best = least(*best, there + on));
            }
            visit(step, &through);
        }
    }

    /// The full cost of each of [`Action::ALL`] at a point and step: that step, and the best way on.
    /// It is infinite for an action that leaves the grid, is barred or misses the horizon, and at the goal.
    pub fn choices(&mut self, point: Point, step: usize) -> [f64; 5] {
        let (grid, stage) = (self.problem.grid, self.stage_at(step));
        if (stage, point) == (self.problem.via.len(), self.problem.goal)
            || step >= grid.steps
            || self.problem.is_walled(point)
        {
            return [f64::INFINITY; 5];
        }
        Action::ALL.map(|action| match grid.after(point, action) {
            Some(next) => {
                self.problem.step_cost(point, next, step) + self.in_stage(stage, step + 1)[grid.index(next)]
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
        let stage = self.stage_at(step);
        let onward = self.in_stage(stage, step + 1);
        let best = |point: Point| {
            let has_ended = (stage, point) == (problem.via.len(), problem.goal);
            if has_ended || !problem.is_in_time(point, step) || problem.is_walled(point) {
                return None;
            }
            let cost = |next| {
                problem.prices.step(next == point, threat[grid.index(next)]) + onward[grid.index(next)]
            };
            best_action(&problem, stage, point, cost)
        };
        grid.points().map(best).collect()
    }
}

/// `cost` is that of stepping to a point and going on from there.
fn best_action(problem: &Problem, stage: usize, point: Point, cost: impl Fn(Point) -> f64) -> Option<Action> {
    let rank = |action| {
        let next = problem.grid.after(point, action)?;
        let cost = cost(next);
        cost.is_finite().then_some(((cost.to_bits(), next.moves_to(problem.target(stage))), action))
    };
    Action::ALL.into_iter().filter_map(rank).min_by_key(|&(rank, _)| rank).map(|(_, action)| action)
}

/// The costs to go at `step`, from those one step later.
fn step_back(problem: &Problem, step: usize, later: &[f64]) -> Vec<f64> {
    let Problem { grid, prices, .. } = problem;
    let threat = problem.open_slice(step + 1);
    let onward = |later: &[f64], waits, costs: &mut Vec<f64>| {
        costs.extend(
            later.iter().zip(threat.iter()).map(|(later, &threat)| prices.step(waits, threat) + later),
        )
    };
    let (mut all, mut moved) = (Vec::with_capacity(later.len()), Vec::new());
    for (stage, later) in later.chunks_exact(grid.area()).enumerate() {
        moved.clear();
        onward(later, false, &mut moved);
        onward(later, true, &mut all);
        let costs = &mut all[stage * grid.area()..];
        keep_least_of_neighbours(costs, &moved, grid.size);
        if let Some(barriers) = &problem.barriers {
            let barred = costs.iter_mut().zip(&barriers.walls.barred).filter(|(_, is_barred)| **is_barred);
            barred.for_each(|(cost, _)| *cost = f64::INFINITY);
        }
    }
    all[problem.last_state()] = 0.0;
    problem.pass_back(&mut all);
    all
}
