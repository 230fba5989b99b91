//! Finds a sweep's path again from its checkpoints.
//!
//! A vehicle that is at some point at the end of a leg was near it throughout that leg, so only a
//! small diamond of costs has to be worked out again.

use super::least;
use super::simd::{LEG, Rates};
use super::wavefront::Checkpoint;
use crate::planners::local_test::Waiting;
use crate::{Action, Point, Problem};

const SIDE: usize = 2 * LEG + 1;
/// The share of the cost that may be given up, over the whole path, to settle ties that rounding
/// has blurred. Without it one long wait on flat ground would come out as many short ones.
const SLACK: f32 = 5e-7;

/// The costs around one point, for each step of a leg.
struct Diamond {
    centre: Point,
    costs: [[f32; SIDE * SIDE]; LEG],
}

impl Diamond {
    fn index(&self, point: Point) -> usize {
        (point.j + LEG - self.centre.j) * SIDE + point.i + LEG - self.centre.i
    }

    /// Works out the costs that can lead from the checkpoint to the centre in `length` steps.
    fn fill(
        &mut self,
        problem: &Problem,
        waiting: Waiting,
        rates: Rates,
        checkpoint: &Checkpoint,
        length: usize,
    ) {
        let (centre, last) = (self.centre, problem.grid.size - 1);
        let near =
            |middle: usize, radius: usize| middle.saturating_sub(radius)..(middle + radius).min(last) + 1;
        for layer in 0..length {
            let (radius, step) = (length - layer, checkpoint.step + layer);
            self.costs[layer].fill(f32::INFINITY);
            for j in near(centre.j, radius) {
                for i in near(centre.i, radius - j.abs_diff(centre.j)) {
                    let point = Point { i, j };
                    let at = self.index(point);
                    if layer == 0 {
                        self.costs[0][at] = checkpoint.cost(point);
                        continue;
                    }
                    let before = &self.costs[layer - 1];
                    let moved = least(
                        least(before[at - 1], before[at + 1]),
                        least(before[at - SIDE], before[at + SIDE]),
                    ) + rates.movement;
                    let stayed = before[at] + rates.wait;
                    let cheapest = if stayed < moved && waiting.allows(problem, point, step - 1) {
                        stayed
                    } else {
                        moved
                    };
                    if cheapest.is_finite() {
                        self.costs[layer][at] = cheapest + problem.field.at(point, step) * rates.exposure;
                    }
                }
            }
        }
    }
}

/// Returns the path that reaches the goal at step `arrival` for `cost`.
pub(super) fn backtrack(
    problem: &Problem,
    waiting: Waiting,
    rates: Rates,
    checkpoints: &[Checkpoint],
    arrival: usize,
    cost: f32,
) -> Vec<Point> {
    let mut path = vec![problem.goal; arrival + 1];
    let mut diamond = Diamond { centre: problem.goal, costs: [[f32::INFINITY; SIDE * SIDE]; LEG] };
    let (mut slack, mut habit) = (SLACK * cost, Action::West);
    for checkpoint in checkpoints.iter().rev().filter(|checkpoint| checkpoint.step < arrival) {
        let end = (checkpoint.step + LEG).min(arrival);
        diamond.centre = path[end];
        diamond.fill(problem, waiting, rates, checkpoint, end - checkpoint.step);
        for step in (checkpoint.step..end).rev() {
            let point = path[step + 1];
            let options = Action::ALL.map(|back| {
                let before = problem.grid.after(point, back)?;
                let price = match back {
                    Action::Wait => waiting.allows(problem, point, step).then_some(rates.wait)?,
                    _ => rates.movement,
                };
                Some((back, before, diamond.costs[step - checkpoint.step][diamond.index(before)] + price))
            });
            let cheapest = options
                .into_iter()
                .flatten()
                .min_by(|a, b| a.2.total_cmp(&b.2))
                .expect("every point has a neighbour");
            let leeway = if habit == Action::Wait || cheapest.0 == Action::Wait { slack } else { 0.0 };
            let usual = options[habit as usize].filter(|usual| usual.2 - cheapest.2 <= leeway);
            let (back, before, cost) = usual.unwrap_or(cheapest);
            slack -= cost - cheapest.2;
            (habit, path[step]) = (back, before);
        }
    }
    // Where steps are free, a tie may have led through the goal.
    let first_arrival = path.iter().position(|&point| point == problem.goal).unwrap_or(arrival);
    path.truncate(first_arrival + 1);
    path
}
