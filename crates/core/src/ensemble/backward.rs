//! The sweep run backwards over some steps, from any costs to go, keeping each state's best action.
//!
//! `policy.rs` is the version to read first. This one visits only the states that lie on some route.

use std::ops::Range;

use crate::sweep::least;
use crate::window::Window;
use crate::{Action, Point, Problem};

/// No step is quite free, so that a tie goes to the earlier arrival, and a barred state's infinite threat counts.
const LEAST_PRICE: f64 = 1e-200;
/// The share of the cost that may be given up, over a whole trip, to put a wait off. Without it
/// rounding would cut one long wait on flat ground into many short ones.
const SLACK: f64 = 5e-7;

/// The best action in each state of some steps, as an index into [`Action::ALL`].
pub(super) struct Actions {
    steps: Range<usize>,
    by_state: Vec<u8>,
}

impl Actions {
    /// Goes on from the end of a path, until the goal or the last of these steps. Assumes that there is a way.
    pub fn follow(&self, problem: &Problem, mut path: Vec<Point>) -> Vec<Point> {
        let (grid, mut stage) = (problem.grid, problem.passing_steps(&path).len());
        for step in path.len() - 1..self.steps.end {
            let state = stage * grid.area() + grid.index(path[step]);
            if state == problem.last_state() {
                break;
            }
            let action =
                Action::ALL[usize::from(self.by_state[(step - self.steps.start) * problem.states() + state])];
            path.push(grid.after(path[step], action).expect("a finite cost leads to a neighbour"));
            stage = problem.stage_after(stage, path[step + 1]);
        }
        path
    }
}

/// `costs` are the costs to go at the end of `steps`. `visit` is shown them at each step; they are right
/// wherever the start can be left for. Returns the actions, and the cost to go from the start.
pub(super) fn sweep_back(
    problem: &Problem,
    steps: Range<usize>,
    mut costs: Vec<f64>,
    mut visit: impl FnMut(usize, &[f64]),
) -> (Actions, f64) {
    let (grid, prices) = (problem.grid, problem.prices);
    let [wait, movement, exposure] =
        [prices.wait, prices.movement, prices.exposure].map(|price| price.max(LEAST_PRICE));
    let reluctance = 1.0 - SLACK / grid.steps.max(1) as f64;
    let mut by_state = vec![0; problem.states() * steps.len()];
    // What it costs to end a step at each point and go on, inside a border that is never entered.
    let stride = grid.size + 2;
    let mut ending = vec![vec![f64::INFINITY; stride * stride]; problem.via.len() + 1];
    let mut window = Window::new(problem);
    let places = |(j, columns): (usize, Range<usize>)| {
        (j * grid.size + columns.start, (j + 1) * stride + columns.start + 1, columns.len())
    };
    visit(steps.end, &costs);
    for (step, actions) in steps.clone().zip(by_state.chunks_exact_mut(problem.states())).rev() {
        let threat = window.open(step + 1, rows_in_use(problem, step + 1));
        let stages = costs.chunks_exact_mut(grid.area()).zip(actions.chunks_exact_mut(grid.area()));
        for ((costs, actions), ending) in stages.zip(&mut ending) {
            for (start, bordered, length) in rows_in_use(problem, step + 1).map(places) {
                let later = costs[start..][..length].iter().zip(&threat[start..]);
                for (ending, (later, &threat)) in ending[bordered..].iter_mut().zip(later) {
                    *ending = later + exposure * f64::from(threat);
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
                    // As numbers of the costs' own width, the actions share their lanes.
                    let [first, second] = [
                        if north[i] < east[i] { 1.0 } else { 0.0 },
                        if south[i] < west[i] { 3.0 } else { 2.0 },
                    ];
                    let best_move = if back < ahead { second } else { first };
                    costs[i] = least(moving, waiting);
                    actions[i] = low_byte(if waiting < moving * reluctance { 4.0 } else { best_move });
                }
            }
        }
        costs[problem.last_state()] = 0.0;
        problem.pass_back(&mut costs);
        visit(step, &costs);
    }
    (Actions { steps, by_state }, costs[grid.index(problem.start)])
}

/// A small whole number as a byte, without the checks of `as`, which keep a loop out of the lanes.
#[inline]
fn low_byte(number: f64) -> u8 {
    (number + (1u64 << 52) as f64).to_bits() as u8
}

/// The columns of each row that are near enough to the start and to the goal at a step.
fn rows_in_use(problem: &Problem, step: usize) -> impl Iterator<Item = (usize, Range<usize>)> {
    let Problem { grid, start, goal, .. } = *problem;
    (0..grid.size).filter_map(move |j| {
        let out = step.checked_sub(j.abs_diff(start.j))?;
        let back = (grid.steps - step).checked_sub(j.abs_diff(goal.j))?;
        let first = start.i.saturating_sub(out).max(goal.i.saturating_sub(back));
        let last = (start.i + out).min(goal.i + back).min(grid.size - 1);
        (first <= last).then_some((j, first..last + 1))
    })
}
