//! The cost to go, and the best action, for every point and step of a map.

use lull_geometry::{Action, Point, Progress};

use super::problem::MapProblem;
use crate::Waiting;
use crate::grid_world::GridWorld;
use crate::kernels::backward::{CostToGo, best_action};
use crate::kernels::forward::Forward;
use crate::kernels::least;

/// What the rest of the trip costs from anywhere, at any step: the result of [`backward`](crate::textbook::backward), in little memory.
///
/// If the trip has via points, the answers for a step assume that the vehicle is in the same stage as the best route is
/// then.
pub struct Policy {
    problem: MapProblem,
    costs: CostToGo,
    /// The steps at which the best route passes the points on the way.
    passing_steps: Vec<usize>,
}

impl Policy {
    /// Sweeps from the deadline back to step 0.
    pub fn new(problem: &MapProblem, progress: Progress) -> Self {
        let mut costs = CostToGo::sweep(problem.on_grid(), progress);
        let path = (!problem.trip.via.is_empty()).then(|| costs.path(problem.on_grid())).flatten();
        Self {
            problem: problem.clone(),
            costs,
            passing_steps: problem.trip.passing_steps(&path.unwrap_or_default()),
        }
    }

    /// The cost of the trip for each step of departure that still arrives in time.
    pub fn departures(&self) -> &[f64] {
        &self.costs.departures
    }

    /// About the greatest finite cost to go.
    pub fn dearest(&self) -> f64 {
        self.costs.dearest
    }

    /// The cost to go from each point at a step, row by row.
    pub fn cost_to_go(&mut self, step: usize) -> &[f64] {
        let (stage, area) = (self.stage_at(step), self.problem.grid.area());
        &self.costs.at(self.problem.on_grid(), step)[stage * area..][..area]
    }

    /// Calls `visit` for each step in order, with the cost of the best whole route through each point then.
    pub fn best_through(&mut self, visit: &mut dyn FnMut(usize, &[f64])) {
        let (problem, area) = (self.problem.on_grid(), self.problem.grid.area());
        let mut forward = Forward::new(problem, Waiting::Always);
        for step in 0..=problem.trip.deadline {
            if step > 0 {
                forward.advance();
            }
            let mut through = vec![f64::INFINITY; area];
            for (there, on) in
                forward.costs.chunks_exact(area).zip(self.costs.at(problem, step).chunks_exact(area))
            {
                through
                    .iter_mut()
                    .zip(there.iter().zip(on))
                    .for_each(|(best, (there, on))| *best = least(*best, there + on));
            }
            visit(step, &through);
        }
    }

    /// The cost of taking each of [`Action::ALL`] at a point and step: the cost of that action, plus the cost to go after
    /// it.
    pub fn choices(&mut self, point: Point, step: usize) -> [f64; 5] {
        let (problem, stage) = (self.problem.on_grid(), self.stage_at(step));
        if !self.has_a_choice(stage, point) || step >= problem.trip.deadline {
            return [f64::INFINITY; 5];
        }
        let onward = self.costs.at(problem, step + 1);
        let cost = |next| problem.step_cost(point, next, step) + onward[problem.slot(stage, next)];
        Action::ALL.map(|action| problem.rectangle.after(point, action).map_or(f64::INFINITY, cost))
    }

    /// The best action at each point at a step. It is `None` at the goal, and wherever the goal is out of reach.
    pub fn best_actions(&mut self, step: usize) -> Vec<Option<Action>> {
        let (problem, grid, stage) = (self.problem.on_grid(), self.problem.grid, self.stage_at(step));
        let threat = problem.world.slice((step + 1).min(grid.steps));
        let onward = self.costs.at(problem, step + 1).to_vec();
        let best = |point: Point| {
            let cost = |next| {
                problem.prices.step(next == point, threat[grid.index(next)])
                    + onward[problem.slot(stage, next)]
            };
            (self.has_a_choice(stage, point) && problem.is_in_time(point, step))
                .then(|| best_action(problem, stage, point, cost))?
        };
        grid.points().map(best).collect()
    }

    /// False in a wall, and where the trip has ended.
    fn has_a_choice(&self, stage: usize, point: Point) -> bool {
        let MapProblem { world, trip, .. } = &self.problem;
        (stage, point) != (trip.via.len(), trip.goal) && !world.walls().is_some_and(|walls| walls.bars(point))
    }

    fn stage_at(&self, step: usize) -> usize {
        self.passing_steps.partition_point(|&passing| passing <= step)
    }
}
