//! An upper bound on the optimum that takes a small part of a sweep to find.

use super::least;
use crate::{Point, Problem};

/// The cost of the best route on which every step is a move towards the goal.
///
/// On such a route a point's step is its distance from the start, so time needs no dimension.
pub(crate) fn direct_cost(problem: &Problem) -> f64 {
    let Problem { start, goal, prices, .. } = *problem;
    let towards = |from: usize, to: usize, moves: usize| if to >= from { from + moves } else { from - moves };
    let (width, height) = (start.i.abs_diff(goal.i), start.j.abs_diff(goal.j));
    // By the number of moves along y, behind one entry that stands for outside.
    let mut costs = vec![f64::INFINITY; height + 2];
    costs[1] = 0.0;
    for step in 1..=width + height {
        for rise in (step.saturating_sub(width)..=step.min(height)).rev() {
            let point = Point { i: towards(start.i, goal.i, step - rise), j: towards(start.j, goal.j, rise) };
            let before = least(costs[rise + 1], costs[rise]);
            costs[rise + 1] = before + prices.step(false, problem.field.at(point, step));
        }
    }
    costs[height + 1]
}
