//! The sweep in f32 lanes. `plain` is the version to read first.
//!
//! It skips the states that cannot beat a known route, and stops when none is left. It stores no
//! actions: `backtrack` finds the path again from a checkpoint every few steps.

use std::ops::Range;

use wide::f32x4;

use super::backtrack::backtrack;
use super::direct_cost;
use super::wavefront::{Checkpoint, LANES, Spans, Wavefront, widen};
use crate::planners::local_test::Waiting;
use crate::{Point, Problem, Progress};

pub(super) const LEAST_SIZE: usize = LANES;
/// The steps from one checkpoint to the next.
pub(super) const LEG: usize = 8;
/// A state is dropped only if it misses the bound by more than f32 rounding could explain.
const MARGIN: f32 = 1.0005;

/// The prices of a step in units of the direct route's cost, which keeps them within f32's range.
#[derive(Clone, Copy)]
pub(super) struct Rates {
    pub wait: f32,
    pub movement: f32,
    pub exposure: f32,
}

/// Returns the cheapest path that waits only where `waiting` allows, or `None` if the prices are
/// too far apart for f32.
pub(super) fn sweep(problem: &Problem, waiting: Waiting, progress: Progress) -> Option<Vec<Point>> {
    let Problem { grid, start, goal, prices, .. } = *problem;
    if start == goal {
        return Some(vec![start]);
    }
    let unit = direct_cost(problem);
    let [wait, movement, exposure] =
        [prices.wait, prices.movement, prices.exposure].map(|price| (price / unit) as f32);
    if !(wait + movement + exposure).is_finite() {
        return None;
    }
    let rates = Rates { wait, movement, exposure };
    let least_move = (problem.least_move() / unit) as f32;

    let (mut now, mut next) = (Wavefront::new(grid.size), Wavefront::new(grid.size));
    let (at_start, at_goal) = (now.index(start), now.index(goal));
    now.costs[at_start] = 0.0;
    let mut spans: Spans = vec![0..0; grid.size];
    spans[start.j] = start.i..start.i + 1;
    let mut checkpoints = Vec::new();
    let (mut best, mut arrival) = (f32::INFINITY, 0);

    for leg_start in (0..grid.steps).step_by(LEG) {
        let swept = spans.clone();
        if leg_start > 0 {
            now.narrow(problem, leg_start, least_move, best.min(1.0) * MARGIN, &mut spans);
        }
        if spans.iter().all(Range::is_empty) {
            break;
        }
        checkpoints.push(Checkpoint::new(leg_start, &now, &spans));
        widen(&mut spans, LEG);
        // A cost left outside the new spans would be taken for a cost of some later step.
        for (j, (old, new)) in swept.into_iter().zip(&spans).enumerate() {
            for dropped in [old.start..old.end.min(new.start), old.start.max(new.end)..old.end] {
                if !dropped.is_empty() {
                    now.clear(j, dropped.clone());
                    next.clear(j, dropped);
                }
            }
        }
        for step in leg_start..(leg_start + LEG).min(grid.steps) {
            advance(problem, waiting, rates, step, &spans, &now, &mut next);
            std::mem::swap(&mut now, &mut next);
            if now.costs[at_goal] < best {
                (best, arrival) = (now.costs[at_goal], step + 1);
            }
        }
        progress(leg_start as f64 / grid.steps as f64);
    }
    best.is_finite().then(|| backtrack(problem, waiting, rates, &checkpoints, arrival, best))
}

/// Works out the costs at `step + 1` from those at `step`.
fn advance(
    problem: &Problem,
    waiting: Waiting,
    rates: Rates,
    step: usize,
    spans: &Spans,
    now: &Wavefront,
    next: &mut Wavefront,
) {
    let grid = &problem.grid;
    let threat = problem.field.slice(step + 1);
    let wait = f32x4::splat(rates.wait);
    match waiting {
        Waiting::Always => {
            relax(rates, &threat, spans, now, next, |_, stay, moved| moved.fast_min(stay + wait))
        }
        Waiting::Never => relax(rates, &threat, spans, now, next, |_, _, moved| moved),
        _ => {
            let later = problem.field.slice((step + 2).min(grid.steps));
            let price = |point| {
                let allowed = waiting.allows_given(
                    problem,
                    point,
                    step,
                    |p| threat[grid.index(p)],
                    |p| later[grid.index(p)],
                );
                if allowed { rates.wait } else { f32::INFINITY }
            };
            relax(rates, &threat, spans, now, next, |Point { i, j }, stay, moved| {
                // The test is dear, so it is asked only where a wait would win.
                if (stay + wait).simd_lt(moved).none() {
                    return moved;
                }
                moved.fast_min(
                    stay + f32x4::from_array(std::array::from_fn(|lane| price(Point { i: i + lane, j }))),
                )
            });
        }
    }
}

/// The five-point min-plus stencil. `or_wait` gets a vector's first point, its costs now, and the
/// cost of moving in, and returns the cheaper of waiting and moving.
#[inline(never)]
fn relax(
    rates: Rates,
    threat: &[f32],
    spans: &Spans,
    now: &Wavefront,
    next: &mut Wavefront,
    or_wait: impl Fn(Point, f32x4, f32x4) -> f32x4,
) {
    let (size, stride) = (spans.len(), now.stride);
    let (movement, exposure) = (f32x4::splat(rates.movement), f32x4::splat(rates.exposure));
    let mut relax_vectors = |first: Point, count: usize| {
        let at = now.index(first);
        let [south, west, here, east, north] =
            [at - stride, at - 1, at, at + 1, at + stride].map(|start| vectors(&now.costs, start, count));
        let threat = vectors(threat, first.j * size + first.i, count);
        let target = &mut next.costs[at..].as_chunks_mut::<LANES>().0[..count];
        for n in 0..count {
            let across = f32x4::from_array(west[n]).fast_min(f32x4::from_array(east[n]));
            let along = f32x4::from_array(south[n]).fast_min(f32x4::from_array(north[n]));
            let point = Point { i: first.i + n * LANES, ..first };
            let cheapest = or_wait(point, f32x4::from_array(here[n]), across.fast_min(along) + movement);
            target[n] = (cheapest + f32x4::from_array(threat[n]) * exposure).to_array();
        }
    };
    for (j, span) in spans.iter().enumerate().filter(|(_, span)| span.start < span.end) {
        relax_vectors(Point { i: span.start, j }, span.len() / LANES);
        if span.len() % LANES != 0 {
            relax_vectors(Point { i: span.end - LANES, j }, 1);
        }
    }
}

#[inline(always)]
fn vectors(values: &[f32], start: usize, count: usize) -> &[[f32; LANES]] {
    &values[start..].as_chunks().0[..count]
}
