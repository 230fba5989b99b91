//! The forward recurrence on a grid, in f32 SIMD lanes. `textbook::forward` is the version to read first.
//!
//! It skips the states that cannot beat a known route, and stops when none is left. It stores no
//! actions: `backtrack` finds the path again from a checkpoint every few steps.

mod backtrack;
mod checkpoint;
mod stencil;
mod wavefront;

use std::ops::Range;

use backtrack::{CHECKPOINT_STEPS, backtrack};
use checkpoint::Checkpoint;
use lull_geometry::{Point, Progress};
use stencil::{Rates, Stencil};
use wavefront::{BLOCK, LONGEST_SIDE, Spans, Wavefront, widen};

use super::direct::Direct;
use super::nonzero_price;
use super::partial_slice::PartialSlice;
use super::prefetch::{CAN_PREFETCH, preload};
use crate::Waiting;
use crate::grid_world::{GridProblem, GridWorld};

/// The greatest threat that this kernel accepts. Above it, the tiny price that [`nonzero_price`] puts in place of 0 would add a
/// noticeable cost.
const MOST_THREAT: f32 = 1e15;
/// If the best route costs less than this share of the direct route, some of its terms may have underflowed in f32.
const LEAST_COST: f32 = 1e-25;
/// Over more steps than this, f32 sums could drift by 1e-5.
const MOST_STEPS: usize = 2000;
/// A state is dropped only if it misses the bound by more than f32 rounding could explain.
const MARGIN: f32 = 1.0005;

/// If the direct route costs more than this many times the lower bound, the sweep asks for a tighter upper bound.
const LOOSE_BOUND: f64 = 1.25;
/// From this many points in a time slice, the threat is too large for the processor's caches.
const LEAST_AREA_TO_PRELOAD: usize = 96 * 96;

/// This kernel cannot solve the problem, for example because the grid is too narrow, the costs span too wide a range for
/// f32, or a very long route could still win.
#[derive(Debug)]
pub(super) struct Unsuited;

/// Returns the cheapest path that waits only where `waiting` allows, if there is any. Assumes that the trip can start,
/// and has no points to pass.
pub(super) fn sweep<G: GridWorld>(
    problem: GridProblem<G>,
    waiting: Waiting,
    upper_bound: &dyn Fn() -> f64,
    progress: Progress,
) -> Result<Option<Vec<Point>>, Unsuited> {
    let GridProblem { world, trip, rectangle, prices, .. } = problem;
    let (start, goal) = (trip.start, trip.goal);
    let fits = (BLOCK..=LONGEST_SIDE).contains(&rectangle.width) && rectangle.height <= LONGEST_SIDE;
    // The stencil runs the local test on slices in which barred points are infinite, but the test needs the unbarred threat.
    if !fits || world.range()[1] > MOST_THREAT || waiting.uses_local_test() && world.has_barriers() {
        return Err(Unsuited);
    }
    if start == goal {
        return Ok(Some(vec![start]));
    }
    let direct_routes = Direct::new(problem);
    let direct = direct_routes.cost();
    let dearest_run = start.moves_to(goal) as f64 * prices.step(false, world.range()[1]);
    let unit = if direct.is_finite() { direct } else { dearest_run };
    let is_loose = direct > LOOSE_BOUND * start.moves_to(goal) as f64 * problem.least_move();
    let known = (if is_loose { direct.min(upper_bound()) } else { direct } / unit) as f32;
    let exposure = if world.has_barriers() { nonzero_price(prices.exposure, unit) } else { prices.exposure };
    let [wait, movement, exposure] =
        [prices.wait, prices.movement, exposure].map(|price| (price / unit) as f32);
    if !(wait + movement + exposure).is_finite() {
        return Err(Unsuited);
    }
    let stencil = Stencil { problem, waiting, rates: Rates { wait, movement, exposure } };
    let least_move = (problem.least_move() / unit) as f32;

    let (mut now, mut next) = (Wavefront::new(rectangle), Wavefront::new(rectangle));
    let at_start = now.index(start);
    now.costs[at_start] = 0.0;
    let mut spans: Spans = vec![0..0; rectangle.height];
    spans[start.j] = start.i..start.i + 1;
    let (mut checkpoints, mut partial_slice) = (Vec::new(), PartialSlice::new(world));
    let (mut blocks, mut earlier_blocks) = (Vec::new(), Vec::new());
    let (mut best, mut arrival) = (f32::INFINITY, 0);

    for first_step in (0..trip.deadline).step_by(CHECKPOINT_STEPS) {
        let bound = best.min(known) * MARGIN;
        if first_step > 0 {
            now.narrow(goal, trip.deadline - first_step, least_move, bound, &mut spans);
        }
        if spans.iter().all(Range::is_empty) {
            break;
        }
        if first_step >= MOST_STEPS {
            return Err(Unsuited);
        }
        // Each move away from the goal takes another move to undo, so the bound limits how many there can be.
        let detours = (bound - least_move * start.moves_to(goal) as f32) / (2.0 * least_move);
        widen(&mut spans, rectangle.width, CHECKPOINT_STEPS, goal, (detours as usize).min(CHECKPOINT_STEPS));
        std::mem::swap(&mut blocks, &mut earlier_blocks);
        now.cover(spans.iter().cloned().enumerate(), &mut blocks);
        let checkpoint = Checkpoint::of(&now, &blocks);
        // A cost left outside the new blocks would be taken for a cost of some later step.
        now.clear(&earlier_blocks);
        next.clear(&earlier_blocks);
        checkpoint.write(&mut now);
        checkpoints.push(checkpoint);
        let steps = first_step..(first_step + CHECKPOINT_STEPS).min(trip.deadline);
        if !CAN_PREFETCH && rectangle.area() >= LEAST_AREA_TO_PRELOAD {
            let slices = steps.clone().filter_map(|step| world.stored_slice(step + 1));
            slices.for_each(|slice| preload(slice, blocks.iter().map(|block| block.middle())));
        }
        for step in steps {
            stencil.advance(
                step,
                (&mut partial_slice, spans.iter().cloned().enumerate()),
                &blocks,
                &now,
                &mut next,
            );
            std::mem::swap(&mut now, &mut next);
            if now.at(goal) < best {
                (best, arrival) = (now.at(goal), step + 1);
            }
        }
        progress(first_step as f64 / trip.deadline as f64);
    }
    match (best.is_finite(), direct.is_finite()) {
        (true, true) if arrival == start.moves_to(goal) => Ok(Some(direct_routes.path())),
        (true, _) if best < LEAST_COST => Err(Unsuited),
        (true, _) => Ok(Some(backtrack(&stencil, &checkpoints, &mut partial_slice, arrival, best))),
        // There is a route, so rounding has lost it.
        (false, true) => Err(Unsuited),
        (false, false) => Ok(None),
    }
}
