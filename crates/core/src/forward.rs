//! The cost of getting to every point and step, and what it tells beside the cost to go.

use crate::sweep::{keep_least_of_neighbours, least};
use crate::{Problem, Progress};

/// The cheapest way from the start to each point, one step after another. A trip ends at the goal.
pub(crate) struct Forward<'a> {
    problem: &'a Problem,
    step: usize,
    pub costs: Vec<f64>,
}

impl<'a> Forward<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let mut costs = vec![f64::INFINITY; problem.states()];
        if problem.can_start() {
            costs[problem.grid.index(problem.start)] = 0.0;
        }
        problem.pass_on(&mut costs);
        Self { problem, step: 0, costs }
    }

    pub fn advance(&mut self) {
        let Problem { grid, prices, .. } = self.problem;
        self.step += 1;
        self.costs[self.problem.last_state()] = f64::INFINITY;
        let threat = self.problem.open_slice(self.step);
        for costs in self.costs.chunks_exact_mut(grid.area()) {
            let mut moved = vec![f64::INFINITY; grid.area()];
            keep_least_of_neighbours(&mut moved, costs, grid.size);
            for ((cost, moved), &threat) in costs.iter_mut().zip(moved).zip(threat.iter()) {
                *cost = least(*cost + prices.step(true, threat), moved + prices.step(false, threat));
            }
        }
        self.problem.pass_on(&mut self.costs);
    }
}

impl Problem {
    /// For each step, the cost of the best route in four directions that has arrived by then. It is
    /// infinite where none has.
    ///
    /// ```
    /// # use lull_core::{Planner, Problem, Scenario};
    /// let problem = Problem::new(&Scenario::three_peaks(16))?;
    /// let (costs, optimum) = (problem.arrivals(&mut |_| ()), Planner::Optimal.plan(&problem)?.cost);
    /// assert!(costs[0].is_infinite() && (costs[costs.len() - 1] - optimum).abs() < 1e-5 * optimum);
    /// # Ok::<(), lull_core::Error>(())
    /// ```
    pub fn arrivals(&self, progress: Progress) -> Vec<f64> {
        let (mut forward, goal) = (Forward::new(self), self.last_state());
        let mut costs = vec![forward.costs[goal]];
        for step in 0..self.grid.steps {
            forward.advance();
            costs.push(costs[step].min(forward.costs[goal]));
            progress(step as f64 / self.grid.steps as f64);
        }
        costs
    }
}
