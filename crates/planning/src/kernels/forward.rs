//! The forward recurrence on a grid, a whole time slice at once, in f64.

use lull_geometry::{Action, Point, Progress};

use super::{keep_least_of_neighbours, least};
use crate::Waiting;
use crate::grid_world::{GridProblem, GridWorld};

/// The cost of getting from the start to each point, at one step after another.
pub(crate) struct Forward<'a, G> {
    problem: GridProblem<'a, G>,
    waiting: Waiting,
    step: usize,
    pub costs: Vec<f64>,
}

impl<'a, G: GridWorld> Forward<'a, G> {
    pub fn new(problem: GridProblem<'a, G>, waiting: Waiting) -> Self {
        Self::starting_at(problem, waiting, if problem.can_start() { 0.0 } else { f64::INFINITY })
    }

    /// Begins a sweep at step 0, with `cost` at the start and infinity at every other point.
    pub fn starting_at(problem: GridProblem<'a, G>, waiting: Waiting, cost: f64) -> Self {
        let mut costs = vec![f64::INFINITY; problem.layer_size()];
        costs[problem.slot(0, problem.trip.start)] = cost;
        problem.carry_costs_forward(&mut costs);
        Self { problem, waiting, step: 0, costs }
    }

    /// The cost of arriving at the goal at this step.
    pub fn at_goal(&self) -> f64 {
        self.costs[self.problem.goal_slot()]
    }

    pub fn advance(&mut self) {
        let GridProblem { world, prices, .. } = self.problem;
        self.advance_by(&world.slice(self.step + 1), |cost, waits, threat| cost + prices.step(waits, threat));
    }

    /// Advances the costs by one step. `threat` is the slice at the step's end, and `extend(old_cost, is_wait, threat)`
    /// gives the new cost.
    pub fn advance_by(&mut self, threat: &[f32], extend: impl Fn(f64, bool, f32) -> f64) {
        let (problem, rectangle) = (self.problem, self.problem.rectangle);
        // A trip ends at the goal, so nothing goes on from there.
        self.costs[problem.goal_slot()] = f64::INFINITY;
        for costs in self.costs.chunks_exact_mut(rectangle.area()) {
            let mut moved = vec![f64::INFINITY; rectangle.area()];
            keep_least_of_neighbours(&mut moved, costs, rectangle.width);
            if self.waiting != Waiting::Always {
                for (index, cost) in costs.iter_mut().enumerate() {
                    // The local test is slow, so it is asked only where a wait would win.
                    let would_win =
                        extend(*cost, true, threat[index]) < extend(moved[index], false, threat[index]);
                    if would_win && !problem.may_wait(self.waiting, rectangle.point(index), self.step) {
                        *cost = f64::INFINITY;
                    }
                }
            }
            for ((cost, moved), &threat) in costs.iter_mut().zip(moved).zip(threat) {
                *cost = least(extend(*cost, true, threat), extend(moved, false, threat));
            }
        }
        problem.carry_costs_forward(&mut self.costs);
        self.step += 1;
    }
}

/// The cheapest path, if there is any. Assumes a trip with no points to pass.
///
/// It keeps the costs only at checkpoints, and on the way back works out those between two checkpoints again.
pub(super) fn cheapest_path<G: GridWorld>(
    problem: GridProblem<G>,
    waiting: Waiting,
    progress: Progress,
) -> Option<Vec<Point>> {
    let GridProblem { trip, rectangle, .. } = problem;
    let (mut forward, interval) = (Forward::new(problem, waiting), trip.deadline.isqrt().max(1));
    let (mut best, mut arrival, mut checkpoints) = (forward.at_goal(), 0, Vec::new());
    while forward.step < trip.deadline && forward.costs.iter().any(|&cost| cost < best) {
        checkpoints.extend((forward.step % interval == 0).then(|| forward.costs.clone()));
        forward.advance();
        if forward.at_goal() < best {
            (best, arrival) = (forward.at_goal(), forward.step);
        }
        progress(forward.step as f64 / trip.deadline as f64);
    }
    let mut path = best.is_finite().then(|| vec![trip.goal; arrival + 1])?;
    for (index, costs) in checkpoints.into_iter().enumerate().rev() {
        let steps = index * interval..arrival.min((index + 1) * interval);
        (forward.step, forward.costs) = (steps.start, costs);
        let mut slices = Vec::new();
        for _ in steps.clone() {
            slices.push(forward.costs.clone());
            forward.advance();
        }
        for (step, costs) in steps.zip(slices).rev() {
            let to = path[step + 1];
            // The predecessors are tried in row-by-row order, so that ties are broken as in `textbook::forward`.
            let ways_in = [Action::South, Action::West, Action::Wait, Action::East, Action::North]
                .into_iter()
                .filter_map(|back| rectangle.after(to, back))
                .filter(|&from| from != to || problem.may_wait(waiting, to, step));
            let cost = |from: &Point| costs[rectangle.index(*from)] + problem.step_cost(*from, to, step);
            path[step] = ways_in.min_by(|a, b| cost(a).total_cmp(&cost(b)))?;
        }
    }
    Some(path)
}
