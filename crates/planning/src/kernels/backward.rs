//! The backward recurrence on a grid, a whole time slice at once, in f64.

use lull_geometry::{Action, Point, Progress};

use super::keep_least_of_neighbours;
use crate::grid_world::{GridProblem, GridWorld};

/// The cost to go from every point at every step. Each method must be given the problem that was swept.
///
/// It keeps about 2√K of the K time slices, and works out the others again when they are asked for.
pub(crate) struct CostToGo {
    /// The steps from one checkpoint to the next.
    interval: usize,
    /// The slice that ends each interval.
    checkpoints: Vec<Vec<f64>>,
    /// The slices of the interval that was last asked for, from step `first` to the interval's end.
    slices: Vec<Vec<f64>>,
    first: usize,
    /// The cost to go from the start at each step, up to the last from which the goal can be reached.
    pub departures: Vec<f64>,
    /// The greatest finite cost at any checkpoint.
    pub dearest: f64,
}

impl CostToGo {
    pub fn sweep<G: GridWorld>(problem: GridProblem<G>, progress: Progress) -> Self {
        let (trip, start) = (problem.trip, problem.slot(0, problem.trip.start));
        let interval = trip.deadline.isqrt().max(1);
        let mut slice = problem.last_costs_to_go();
        let (mut checkpoints, mut departures, mut dearest) = (vec![slice.clone()], vec![slice[start]], 0.0);
        for step in (0..trip.deadline).rev() {
            slice = step_back(problem, step, &slice);
            departures.push(slice[start]);
            if step % interval == 0 {
                dearest = slice.iter().copied().filter(|cost| cost.is_finite()).fold(dearest, f64::max);
                checkpoints.extend((step > 0).then(|| slice.clone()));
            }
            progress(1.0 - step as f64 / trip.deadline as f64);
        }
        checkpoints.reverse();
        departures.reverse();
        for (step, cost) in departures.iter_mut().enumerate() {
            *cost = if problem.world.threat(trip.start, step).is_finite() { *cost } else { f64::INFINITY };
        }
        departures.truncate(departures.iter().rposition(|cost| cost.is_finite()).map_or(0, |last| last + 1));
        Self { interval, checkpoints, slices: Vec::new(), first: 0, departures, dearest }
    }

    /// The costs of all stages at a step. A step past the deadline counts as the last.
    pub fn at<G: GridWorld>(&mut self, problem: GridProblem<G>, step: usize) -> &[f64] {
        let step = step.min(problem.trip.deadline);
        if !(self.first..self.first + self.slices.len()).contains(&step) {
            let checkpoint = (step / self.interval).min(self.checkpoints.len() - 1);
            self.first = checkpoint * self.interval;
            self.slices = vec![self.checkpoints[checkpoint].clone()];
            for step in (self.first..(self.first + self.interval).min(problem.trip.deadline)).rev() {
                self.slices.push(step_back(problem, step, &self.slices[self.slices.len() - 1]));
            }
            self.slices.reverse();
        }
        &self.slices[step - self.first]
    }

    /// The path that takes the best action at each step, if there is any way.
    pub fn path<G: GridWorld>(&mut self, problem: GridProblem<G>) -> Option<Vec<Point>> {
        self.departures.first().filter(|cost| cost.is_finite())?;
        let trip = problem.trip;
        let (mut path, mut stage) = (vec![trip.start], trip.stage_after(0, trip.start));
        while problem.slot(stage, path[path.len() - 1]) != problem.goal_slot() {
            let (step, point) = (path.len() - 1, path[path.len() - 1]);
            let onward = self.at(problem, step + 1);
            let cost = |next| problem.step_cost(point, next, step) + onward[problem.slot(stage, next)];
            path.push(problem.rectangle.after(point, best_action(problem, stage, point, cost)?)?);
            stage = trip.stage_after(stage, path[step + 1]);
        }
        Some(path)
    }
}

/// Returns the cheapest action at a point, or `None` if every action costs infinity. `cost(next)` is the cost of stepping to
/// `next` plus the cost to go from there. A tie goes to the action that ends nearest the stage's end.
pub(crate) fn best_action<G>(
    problem: GridProblem<G>,
    stage: usize,
    point: Point,
    cost: impl Fn(Point) -> f64,
) -> Option<Action> {
    let rank = |action| {
        let next = problem.rectangle.after(point, action)?;
        let cost = cost(next);
        cost.is_finite().then_some(((cost.to_bits(), next.moves_to(problem.trip.target(stage))), action))
    };
    Action::ALL.into_iter().filter_map(rank).min_by_key(|&(rank, _)| rank).map(|(_, action)| action)
}

/// The costs to go at `step`, from those at the next step.
pub(crate) fn step_back<G: GridWorld>(problem: GridProblem<G>, step: usize, next: &[f64]) -> Vec<f64> {
    step_back_through(problem, &problem.world.slice(step + 1), next)
}

/// As [`step_back`], for a caller that has the `threat` at the next step in hand.
pub(crate) fn step_back_through<G: GridWorld>(
    problem: GridProblem<G>,
    threat: &[f32],
    next: &[f64],
) -> Vec<f64> {
    let GridProblem { world, rectangle, prices, .. } = problem;
    let onward = |next: &[f64], waits, costs: &mut Vec<f64>| {
        costs.extend(next.iter().zip(threat).map(|(next, &threat)| prices.step(waits, threat) + next))
    };
    let (mut all, mut moved) = (Vec::with_capacity(next.len()), Vec::new());
    for (stage, next) in next.chunks_exact(rectangle.area()).enumerate() {
        moved.clear();
        onward(next, false, &mut moved);
        onward(next, true, &mut all);
        let costs = &mut all[stage * rectangle.area()..];
        keep_least_of_neighbours(costs, &moved, rectangle.width);
        let walled = costs
            .iter_mut()
            .zip(world.walled_points().unwrap_or_default())
            .filter(|(_, is_walled)| **is_walled);
        walled.for_each(|(cost, _)| *cost = f64::INFINITY);
    }
    all[problem.goal_slot()] = 0.0;
    problem.carry_costs_back(&mut all);
    all
}
