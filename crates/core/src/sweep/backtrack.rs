//! Finds a sweep's path again from its checkpoints.
//!
//! A vehicle that is at some point at the end of a leg was near it throughout that leg, so only a
//! small diamond of costs has to be swept again.

use super::checkpoint::Checkpoint;
use super::stencil::Stencil;
use super::wavefront::{Wavefront, diamond};
use crate::window::Window;
use crate::{Action, Point};

/// The steps from one checkpoint to the next.
pub(super) const LEG: usize = 8;
/// The share of the cost that may be given up, over the whole path, to settle ties that rounding
/// has blurred. Without it one long wait on flat ground would come out as many short ones.
const SLACK: f32 = 5e-7;

/// Returns the path that reaches the goal at step `arrival` for `cost`, given the wavefront at the
/// start of each leg.
pub(super) fn backtrack(
    stencil: &Stencil,
    checkpoints: &[Checkpoint],
    window: &mut Window,
    arrival: usize,
    cost: f32,
) -> Vec<Point> {
    let Stencil { problem, waiting, rates } = *stencil;
    let (grid, mut path) = (&problem.grid, vec![problem.goal; arrival + 1]);
    // The wavefront of each step of a leg. Outside the diamond it holds stale costs, which never reach the centre.
    let mut layers = vec![Wavefront::new(grid.size); LEG];
    let (mut slack, mut habit, mut blocks) = (SLACK * cost, Action::West, Vec::new());
    for leg in (0..arrival.div_ceil(LEG)).rev() {
        let (first, end) = (leg * LEG, arrival.min((leg + 1) * LEG));
        checkpoints[leg]
            .restore(path[end].j.saturating_sub(LEG)..grid.size.min(path[end].j + LEG + 1), &mut layers[0]);
        for step in first..end - 1 {
            let (done, rest) = layers.split_at_mut(step - first + 1);
            let (now, radius) = (&done[step - first], end - step - 1);
            let near = || diamond(grid.size, path[end], radius);
            now.cover(near(), &mut blocks);
            stencil.advance(step, (window, near()), &blocks, now, &mut rest[0]);
        }
        for step in (first..end).rev() {
            let (point, costs) = (path[step + 1], &layers[step - first]);
            let option = |back| {
                let price = match back {
                    Action::Wait if waiting.allows(problem, point, step) => rates.wait,
                    Action::Wait => f32::INFINITY,
                    _ => rates.movement,
                };
                grid.after(point, back).map_or(f32::INFINITY, |before| costs.at(before) + price)
            };
            let options = Action::ALL.map(option);
            let cost_of = |back: Action| options[back as usize];
            let cheapest = Action::ALL
                .into_iter()
                .fold(habit, |best, back| if cost_of(back) < cost_of(best) { back } else { best });
            let loss = cost_of(habit) - cost_of(cheapest);
            if [habit, cheapest].contains(&Action::Wait) && loss <= slack {
                slack -= loss;
            } else {
                habit = cheapest;
            }
            path[step] = grid.after(point, habit).expect("a finite cost has come from a neighbour");
        }
    }
    // Where steps are free, a tie may have led through the goal.
    let first_arrival = path.iter().position(|&point| point == problem.goal).unwrap_or(arrival);
    path.truncate(first_arrival + 1);
    path
}
