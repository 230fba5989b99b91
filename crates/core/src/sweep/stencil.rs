//! One step of the sweep in f32 lanes: a five-point min-plus stencil.

use std::ops::Range;

use wide::f32x4;

use super::wavefront::{BLOCK, Block, LANES, Wavefront};
use crate::Problem;
use crate::planners::local_test::Waiting;
use crate::window::Window;

/// The prices of a step in units of the direct route's cost, which keeps them within f32's range.
#[derive(Clone, Copy)]
pub(super) struct Rates {
    pub wait: f32,
    pub movement: f32,
    pub exposure: f32,
}

/// What every step of one sweep has in common.
#[derive(Clone, Copy)]
pub(super) struct Stencil<'a> {
    pub problem: &'a Problem,
    pub waiting: Waiting,
    pub rates: Rates,
}

impl Stencil<'_> {
    /// Works out the blocks' costs at `step + 1` from those at `step`. They need be right only in some columns of some `rows`.
    pub fn advance(
        &self,
        step: usize,
        (window, rows): (&mut Window, impl Iterator<Item = (usize, Range<usize>)>),
        blocks: &[Block],
        now: &Wavefront,
        next: &mut Wavefront,
    ) {
        let Self { problem, waiting, rates } = *self;
        let grid = &problem.grid;
        let wait = f32x4::splat(rates.wait);
        match waiting {
            Waiting::Always => {
                relax(rates, window.open(step + 1, rows), blocks, now, next, |_, stay, moved| {
                    moved.fast_min(stay + wait)
                })
            }
            Waiting::Never => {
                relax(rates, window.open(step + 1, rows), blocks, now, next, |_, _, moved| moved)
            }
            _ => {
                // The local test also looks at the neighbours, and one step further.
                let [threat, later] = [1, 2].map(|ahead| problem.open_slice((step + ahead).min(grid.steps)));
                let price = |index| {
                    let allowed = waiting.allows_given(
                        problem,
                        grid.point(index),
                        step,
                        |p| threat[grid.index(p)],
                        |p| later[grid.index(p)],
                    );
                    if allowed { rates.wait } else { f32::INFINITY }
                };
                relax(rates, &threat, blocks, now, next, |first, stay, moved| {
                    // The test is dear, so it is asked only where a wait would win.
                    if (stay + wait).simd_lt(moved).none() {
                        return moved;
                    }
                    moved.fast_min(stay + f32x4::from_array(std::array::from_fn(|lane| price(first + lane))))
                });
            }
        }
    }
}

/// `or_wait` gets the index of a vector's first point, its costs now, and the cost of moving in,
/// and returns the cheaper of waiting and moving.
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
    let (origin, stride, length) = (now.origin(), now.stride, now.stride * now.size);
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
