//! An upper bound on the optimum that takes a small part of a sweep to find.

use super::least;
use crate::{Point, Problem};

/// The cost of the best route on which every step is a move towards the goal.
///
/// On such a route a point's step is its distance from the start, so time needs no dimension.
pub(crate) fn direct_cost(problem: &Problem) -> f64 {
    let Problem { grid, start, goal, prices, .. } = *problem;
    let towards = |from: usize, to: usize, moves: usize| if to >= from { from + moves } else { from - moves };
    let (width, height) = (start.i.abs_diff(goal.i), start.j.abs_diff(goal.j));
    let sign = |from: usize, to: usize| if to >= from { 1 } else { -1 };
    // From one point of a step to the next: a move more along y, and one less along x.
    let diagonal = sign(start.j, goal.j) * grid.size as isize - sign(start.i, goal.i);
    // By the number of moves along y, behind one entry that stands for outside.
    let mut costs = vec![f64::INFINITY; height + 2];
    costs[1] = 0.0;
    for step in 1..=width + height {
        let (lowest, threat) = (step.saturating_sub(width), problem.field.slice(step));
        let first = Point { i: towards(start.i, goal.i, step - lowest), j: towards(start.j, goal.j, lowest) };
        let (mut index, mut below) = (grid.index(first), costs[lowest]);
        for cost in &mut costs[lowest + 1..step.min(height) + 2] {
            (*cost, below) = (least(*cost, below) + prices.step(false, threat[index]), *cost);
            index = index.wrapping_add_signed(diagonal);
        }
    }
    costs[height + 1]
}
