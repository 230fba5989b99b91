//! One step of the sweep in f32 lanes: a five-point min-plus stencil.

use std::ops::Range;

use wide::f32x4;

use super::wavefront::{BLOCK, Block, LANES, Wavefront};
use crate::Waiting;
use crate::grid_world::{GridProblem, GridWorld};
use crate::kernels::partial_slice::PartialSlice;

/// The prices of a step in units of the direct route's cost, which keeps them within f32's range.
#[derive(Clone, Copy)]
pub(super) struct Rates {
    pub wait: f32,
    pub movement: f32,
    pub exposure: f32,
}

/// What every step of one sweep has in common.
pub(super) struct Stencil<'a, G> {
    pub problem: GridProblem<'a, G>,
    pub waiting: Waiting,
    pub rates: Rates,
}

impl<G: GridWorld> Stencil<'_, G> {
    /// Works out the blocks' costs at `step + 1` from those at `step`. The results are right only in the columns that `rows`
    /// lists for each row, since the threat may be read only there.
    pub fn advance(
        &self,
        step: usize,
        (partial_slice, rows): (&mut PartialSlice<G>, impl Iterator<Item = (usize, Range<usize>)>),
        blocks: &[Block],
        now: &Wavefront,
        next: &mut Wavefront,
    ) {
        let Self { problem, waiting, rates } = *self;
        let GridProblem { world, trip, rectangle, prices, .. } = problem;
        let wait = f32x4::splat(rates.wait);
        match waiting {
            Waiting::Always => {
                relax(rates, partial_slice.open(step + 1, rows), blocks, now, next, |_, stay, moved| {
                    moved.fast_min(stay + wait)
                })
            }
            Waiting::Never => {
                relax(rates, partial_slice.open(step + 1, rows), blocks, now, next, |_, _, moved| moved)
            }
            _ => {
                // The local test also looks at the neighbours, and one step further.
                let slices = [1, 2].map(|ahead| world.slice((step + ahead).min(trip.deadline)));
                let price = |index| {
                    let threat = |point, ahead: usize| slices[ahead - 1][rectangle.index(point)];
                    let allowed = waiting.allows(
                        (rectangle, prices),
                        rectangle.point(index),
                        trip.deadline - step,
                        threat,
                    );
                    if allowed { rates.wait } else { f32::INFINITY }
                };
                relax(rates, &slices[0], blocks, now, next, |first, stay, moved| {
                    // The local test is slow, so it is run only where a wait would win.
                    if (stay + wait).simd_lt(moved).none() {
                        return moved;
                    }
                    moved.fast_min(stay + f32x4::from_array(std::array::from_fn(|lane| price(first + lane))))
                });
            }
        }
    }
}

/// Writes the blocks' costs one step later into `next`. `or_wait` gets the index of a vector's first point, the current
/// costs of its points, and the costs of moving into them. It returns the cheaper of waiting and moving.
#[inline(never)]
fn relax(
    rates: Rates,
    threat: &[f32],
    blocks: &[Block],
    now: &Wavefront,
    next: &mut Wavefront,
    or_wait: impl Fn(usize, f32x4, f32x4) -> f32x4,
) {
    let (movement, exposure) = (f32x4::splat(rates.movement), f32x4::splat(rates.exposure));
    // Views of one length, shifted to each neighbour, let one bounds check serve them all.
    let (origin, stride, length) = (now.origin(), now.stride, now.stride * now.rectangle.height);
    let view = |start: usize| &now.costs[start..][..length];
    let (south, west, here, east, north) =
        (view(origin - stride), view(origin - 1), view(origin), view(origin + 1), view(origin + stride));
    let target = &mut next.costs[origin..][..length];
    for block in blocks {
        let (at, first) = (block.in_wavefront as usize, block.in_slice as usize);
        let (range, threat) = (at..at + BLOCK, &threat[first..first + BLOCK]);
        for lane in [0, LANES] {
            let load = |costs: &[f32]| vector(&costs[range.clone()], lane);
            let nearest = load(west).fast_min(load(east)).fast_min(load(south).fast_min(load(north)));
            let cheapest = or_wait(first + lane, load(here), nearest + movement);
            target[range.clone()][lane..][..LANES]
                .copy_from_slice((cheapest + vector(threat, lane) * exposure).as_array());
        }
    }
}

#[inline(always)]
fn vector(values: &[f32], start: usize) -> f32x4 {
    f32x4::from_array(values[start..].as_chunks().0[0])
}
