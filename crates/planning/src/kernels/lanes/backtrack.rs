//! Finds a sweep's path again from its checkpoints.
//!
//! A vehicle that is at some point at one checkpoint was near that point ever since the checkpoint before, so only a
//! small diamond of costs has to be swept again.

use lull_geometry::{Action, Point};

use super::checkpoint::Checkpoint;
use super::stencil::Stencil;
use super::wavefront::{Wavefront, diamond};
use crate::grid_world::GridWorld;
use crate::kernels::partial_slice::PartialSlice;

/// The steps from one checkpoint to the next.
pub(super) const CHECKPOINT_STEPS: usize = 8;
/// The path may cost this share more than the best, in order to go on waiting, or go on moving, where the alternative is
/// barely cheaper. Otherwise rounding would cut one long wait, where the threat is constant, into many short ones.
const SLACK: f32 = 5e-7;

/// Returns the path that reaches the goal at step `arrival` for `cost`, given the wavefront at
/// each checkpoint.
pub(super) fn backtrack<G: GridWorld>(
    stencil: &Stencil<G>,
    checkpoints: &[Checkpoint],
    partial_slice: &mut PartialSlice<G>,
    arrival: usize,
    cost: f32,
) -> Vec<Point> {
    let Stencil { problem, waiting, rates } = *stencil;
    let (rectangle, mut path) = (problem.rectangle, vec![problem.trip.goal; arrival + 1]);
    // The wavefront of each step since a checkpoint. Costs outside the diamond are stale, but too far away to affect the
    // path.
    let mut layers = vec![Wavefront::new(rectangle); CHECKPOINT_STEPS];
    let (mut slack, mut last_action, mut blocks) = (SLACK * cost, Action::West, Vec::new());
    for checkpoint in (0..arrival.div_ceil(CHECKPOINT_STEPS)).rev() {
        let (first, end) = (checkpoint * CHECKPOINT_STEPS, arrival.min((checkpoint + 1) * CHECKPOINT_STEPS));
        checkpoints[checkpoint].restore(
            path[end].j.saturating_sub(CHECKPOINT_STEPS)
                ..rectangle.height.min(path[end].j + CHECKPOINT_STEPS + 1),
            &mut layers[0],
        );
        for step in first..end - 1 {
            let (done, rest) = layers.split_at_mut(step - first + 1);
            let (now, radius) = (&done[step - first], end - step - 1);
            let near = || diamond(rectangle, path[end], radius);
            now.cover(near(), &mut blocks);
            stencil.advance(step, (partial_slice, near()), &blocks, now, &mut rest[0]);
        }
        for step in (first..end).rev() {
            let (point, costs) = (path[step + 1], &layers[step - first]);
            let option = |back| {
                let price = match back {
                    Action::Wait if problem.may_wait(waiting, point, step) => rates.wait,
                    Action::Wait => f32::INFINITY,
                    _ => rates.movement,
                };
                rectangle.after(point, back).map_or(f32::INFINITY, |before| costs.at(before) + price)
            };
            let options = Action::ALL.map(option);
            let cost_of = |back: Action| options[back as usize];
            let cheapest = Action::ALL
                .into_iter()
                .fold(last_action, |best, back| if cost_of(back) < cost_of(best) { back } else { best });
            let loss = cost_of(last_action) - cost_of(cheapest);
            if [last_action, cheapest].contains(&Action::Wait) && loss <= slack {
                slack -= loss;
            } else {
                last_action = cheapest;
            }
            path[step] =
                rectangle.after(point, last_action).expect("a finite cost has come from a neighbour");
        }
    }
    // Where steps are free, a tie may have led through the goal.
    let first_arrival = path.iter().position(|&point| point == problem.trip.goal).unwrap_or(arrival);
    path.truncate(first_arrival + 1);
    path
}
