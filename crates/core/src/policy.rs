//! The cost to go, and the best action, for every point and step.

use lull_planning::map;

use crate::{Action, Point, Problem, Progress};

/// What the rest of the trip costs from anywhere, at any step, in four directions. It takes no account of a flow.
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
pub struct Policy(map::Policy);

impl Policy {
    /// Runs the backward recurrence from the deadline to step 0.
    pub fn new(problem: &Problem, progress: Progress) -> Self {
        Self(map::Policy::new(&problem.map, progress))
    }

    /// The cost of the trip for each step of departure that still arrives in time. Time before
    /// departure is free. It is infinite for a step at which barriers leave no way.
    pub fn departures(&self) -> &[f64] {
        self.0.departures()
    }

    /// About the greatest finite cost to go, as the top of a colour scale.
    pub fn dearest(&self) -> f64 {
        self.0.dearest()
    }

    /// The cost to go from each point at a step, in the order of [`Grid::points`](crate::Grid::points).
    /// It is infinite where the goal can no longer be reached. A step past the deadline counts as the last.
    pub fn cost_to_go(&mut self, step: usize) -> &[f64] {
        self.0.cost_to_go(step)
    }

    /// Calls `visit` for each step in order, with the cost of the best whole route through each point
    /// then: the cost of getting there plus the cost to go.
    pub fn best_through(&mut self, visit: &mut dyn FnMut(usize, &[f64])) {
        self.0.best_through(visit)
    }

    /// The cost of taking each of [`Action::ALL`] at a point and step: the cost of that action, plus the cost to go after
    /// it. It is infinite for an action that leaves the grid, is barred or misses the deadline, and at the goal.
    pub fn choices(&mut self, point: Point, step: usize) -> [f64; 5] {
        self.0.choices(point, step)
    }

    /// The best action at each point at a step. A tie goes to the action that ends nearest the stage's end. It is `None` at
    /// the goal, and wherever the goal is out of reach.
    pub fn best_actions(&mut self, step: usize) -> Vec<Option<Action>> {
        self.0.best_actions(step)
    }
}
