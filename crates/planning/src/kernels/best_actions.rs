//! The backward recurrence on a grid, from any costs to go, keeping each state's best action.
//!
//! Unlike `backward` it visits only the states that lie on some route, which makes it quick enough to sweep every member of a forecast.

use std::ops::Range;

use lull_geometry::{Action, Point};

use super::partial_slice::PartialSlice;
use super::{least, nonzero_price};
use crate::grid_world::{GridProblem, GridWorld};

/// A move is preferred to a wait that is barely cheaper, which may add this share to the cost of a whole trip. Otherwise
/// rounding would cut one long wait, where the threat is constant, into many short ones.
const SLACK: f64 = 5e-7;

/// The best action in each state of some steps, as an index into [`Action::ALL`].
pub(crate) struct Actions {
    steps: Range<usize>,
    by_state: Vec<u8>,
}

impl Actions {
    /// Returns `path`, extended by the best actions until the goal or the last of these steps. Assumes that the cost to go
    /// from the path's end is finite.
    pub fn follow<G: GridWorld>(&self, problem: GridProblem<G>, mut path: Vec<Point>) -> Vec<Point> {
        let (grid, mut stage) = (problem.rectangle, problem.trip.passing_steps(&path).len());
        for step in path.len() - 1..self.steps.end {
            let state = problem.slot(stage, path[step]);
            if state == problem.goal_slot() {
                break;
            }
            let action = Action::ALL
                [usize::from(self.by_state[(step - self.steps.start) * problem.layer_size() + state])];
            path.push(grid.after(path[step], action).expect("a finite cost leads to a neighbour"));
            stage = problem.trip.stage_after(stage, path[step + 1]);
        }
        path
    }
}

/// Sweeps back over some `steps`, from the `costs` to go at their end. `visit` is shown the costs at each step, which are
/// right at every point that can be reached from the start by then. Returns the actions, and the cost to go from the start.
pub(crate) fn sweep_back<G: GridWorld>(
    problem: GridProblem<G>,
    steps: Range<usize>,
    mut costs: Vec<f64>,
    mut visit: impl FnMut(usize, &[f64]),
) -> (Actions, f64) {
    let (grid, prices) = (problem.rectangle, problem.prices);
    // No price is exactly 0, so an infinite threat never gives 0 × ∞, and a tie goes to the earlier arrival.
    let [wait, movement, exposure] =
        [prices.wait, prices.movement, prices.exposure].map(|price| nonzero_price(price, 0.0));
    let wait_bias = 1.0 - SLACK / problem.trip.deadline.max(1) as f64;
    let mut by_state = vec![0; problem.layer_size() * steps.len()];
    // For each stage and point, the exposure on arriving plus the cost to go. A border of infinite costs stands for off the
    // grid.
    let stride = grid.width + 2;
    let mut ending = vec![vec![f64::INFINITY; stride * (grid.height + 2)]; problem.trip.via.len() + 1];
    let mut partial_slice = PartialSlice::new(problem.world);
    let places = |(j, columns): (usize, Range<usize>)| {
        (j * grid.width + columns.start, (j + 1) * stride + columns.start + 1, columns.len())
    };
    visit(steps.end, &costs);
    for (step, actions) in steps.clone().zip(by_state.chunks_exact_mut(problem.layer_size())).rev() {
        let threat = partial_slice.open(step + 1, rows_in_use(problem, step + 1));
        let stages = costs.chunks_exact_mut(grid.area()).zip(actions.chunks_exact_mut(grid.area()));
        for ((costs, actions), ending) in stages.zip(&mut ending) {
            for (start, bordered, length) in rows_in_use(problem, step + 1).map(places) {
                let onward = costs[start..][..length].iter().zip(&threat[start..]);
                for (ending, (onward, &threat)) in ending[bordered..].iter_mut().zip(onward) {
                    *ending = onward + exposure * f64::from(threat);
                }
            }
            for (start, bordered, length) in rows_in_use(problem, step).map(places) {
                let [east, north, west, south, here] =
                    [bordered + 1, bordered + stride, bordered - 1, bordered - stride, bordered]
                        .map(|at| &ending[at..][..length]);
                let (costs, actions) = (&mut costs[start..][..length], &mut actions[start..][..length]);
                for i in 0..length {
                    let (ahead, back) = (least(east[i], north[i]), least(west[i], south[i]));
                    let (moving, waiting) = (least(ahead, back) + movement, here[i] + wait);
                    // The actions are held as f64, like the costs, so that the compiler can vectorize the loop.
                    let [first, second] = [
                        if north[i] < east[i] { 1.0 } else { 0.0 },
                        if south[i] < west[i] { 3.0 } else { 2.0 },
                    ];
                    let best_move = if back < ahead { second } else { first };
                    costs[i] = least(moving, waiting);
                    actions[i] = low_byte(if waiting < moving * wait_bias { 4.0 } else { best_move });
                }
            }
        }
        costs[problem.goal_slot()] = 0.0;
        problem.carry_costs_back(&mut costs);
        visit(step, &costs);
    }
    (Actions { steps, by_state }, costs[grid.index(problem.trip.start)])
}

/// Converts a small whole number to a byte. `as u8` would check the range, which stops the compiler from vectorizing the
/// loop.
#[inline]
fn low_byte(number: f64) -> u8 {
    (number + (1u64 << 52) as f64).to_bits() as u8
}

/// The columns of each row that are near enough to the start and to the goal at a step.
fn rows_in_use<G>(problem: GridProblem<G>, step: usize) -> impl Iterator<Item = (usize, Range<usize>)> {
    let (grid, start, goal) = (problem.rectangle, problem.trip.start, problem.trip.goal);
    (0..grid.height).filter_map(move |j| {
        let out = step.checked_sub(j.abs_diff(start.j))?;
        let back = (problem.trip.deadline - step).checked_sub(j.abs_diff(goal.j))?;
        let first = start.i.saturating_sub(out).max(goal.i.saturating_sub(back));
        let last = (start.i + out).min(goal.i + back).min(grid.width - 1);
        (first <= last).then_some((j, first..last + 1))
    })
}
