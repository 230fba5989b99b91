//! The sweep in f32 lanes. `plain` is the version to read first.
//!
//! It skips the states that cannot beat a known route, and stops when none is left. It stores no
//! actions: `backtrack` finds the path again from a checkpoint every few steps.

use std::ops::Range;

use super::Direct;
use super::backtrack::{LEG, backtrack};
use super::checkpoint::Checkpoint;
use super::stencil::{Rates, Stencil};
use super::wavefront::{BLOCK, Block, Spans, Wavefront, widen};
use crate::planners::local_test::Waiting;
use crate::window::Window;
use crate::{Point, Problem, Progress};

pub(super) const LEAST_SIZE: usize = BLOCK;
/// Over more steps than this, f32 sums could drift by 1e-5.
const MOST_STEPS: usize = 2000;
/// A state is dropped only if it misses the bound by more than f32 rounding could explain.
const MARGIN: f32 = 1.0005;

/// From this size on, a field is too large for the processor's caches.
const LEAST_SIZE_TO_FETCH: usize = 96;

/// f32 will not do: the prices are too far apart, or a very long route could still win.
pub(super) struct Unsuited;

/// Returns the cheapest path that waits only where `waiting` allows, if there is any.
pub(super) fn sweep(
    problem: &Problem,
    waiting: Waiting,
    progress: Progress,
) -> Result<Option<Vec<Point>>, Unsuited> {
    let Problem { grid, start, goal, prices, .. } = *problem;
    if start == goal {
        return Ok(Some(vec![start]));
    }
    let direct_routes = Direct::new(problem);
    let direct = direct_routes.cost();
    let dearest_run = start.moves_to(goal) as f64 * prices.step(false, problem.field.range()[1]);
    let (unit, known) = if direct.is_finite() { (direct, 1.0) } else { (dearest_run, f32::INFINITY) };
    let [wait, movement, exposure] =
        [prices.wait, prices.movement, prices.exposure].map(|price| (price / unit) as f32);
    if !(wait + movement + exposure).is_finite() {
        return Err(Unsuited);
    }
    // A barred point's infinite threat must count even where threat is free.
    let exposure = if problem.barriers.is_some() { exposure.max(1e-25) } else { exposure };
    let stencil = Stencil { problem, waiting, rates: Rates { wait, movement, exposure } };
    let least_move = (problem.least_move() / unit) as f32;

    let (mut now, mut next) = (Wavefront::new(grid.size), Wavefront::new(grid.size));
    let at_start = now.index(start);
    now.costs[at_start] = 0.0;
    let mut spans: Spans = vec![0..0; grid.size];
    spans[start.j] = start.i..start.i + 1;
    let (mut checkpoints, mut window) = (Vec::new(), Window::new(problem));
    let (mut blocks, mut earlier_blocks) = (Vec::new(), Vec::new());
    let (mut best, mut arrival) = (f32::INFINITY, 0);

    for leg_start in (0..grid.steps).step_by(LEG) {
        let bound = best.min(known) * MARGIN;
        if leg_start > 0 {
            now.narrow(problem, leg_start, least_move, bound, &mut spans);
        }
        if spans.iter().all(Range::is_empty) {
            break;
        }
        if leg_start >= MOST_STEPS {
            return Err(Unsuited);
        }
        // Each move away from the goal must be made good, so the bound allows only so many.
        let detours = (bound - least_move * start.moves_to(goal) as f32) / (2.0 * least_move);
        widen(&mut spans, LEG, goal, (detours as usize).min(LEG));
        std::mem::swap(&mut blocks, &mut earlier_blocks);
        now.cover(spans.iter().cloned().enumerate(), &mut blocks);
        let checkpoint = Checkpoint::of(&now, &blocks);
        // A cost left outside the new blocks would be taken for a cost of some later step.
        now.clear(&earlier_blocks);
        next.clear(&earlier_blocks);
        checkpoint.write(&mut now);
        checkpoints.push(checkpoint);
        let leg = leg_start..(leg_start + LEG).min(grid.steps);
        if grid.size >= LEAST_SIZE_TO_FETCH {
            leg.clone()
                .filter_map(|step| problem.field.in_hand(step + 1))
                .for_each(|slice| fetch(slice, &blocks));
        }
        for step in leg {
            stencil.advance(step, (&mut window, spans.iter().cloned().enumerate()), &blocks, &now, &mut next);
            std::mem::swap(&mut now, &mut next);
            if now.at(goal) < best {
                (best, arrival) = (now.at(goal), step + 1);
            }
        }
        progress(leg_start as f64 / grid.steps as f64);
    }
    match (best.is_finite(), direct.is_finite()) {
        (true, true) if arrival == start.moves_to(goal) => Ok(Some(direct_routes.path())),
        (true, _) => Ok(Some(backtrack(&stencil, &checkpoints, &mut window, arrival, best))),
        // There is a route, so rounding has lost it.
        (false, true) => Err(Unsuited),
        (false, false) => Ok(None),
    }
}

/// Brings the blocks' threat into the cache. So short a loop has far more reads under way at once than the stencil can.
fn fetch(slice: &[f32], blocks: &[Block]) {
    let middles = blocks.iter().map(|block| slice[block.in_slice as usize + BLOCK / 2].to_bits());
    std::hint::black_box(middles.fold(0, |all, bits| all ^ bits));
}
