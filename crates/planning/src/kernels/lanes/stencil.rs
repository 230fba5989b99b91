//! One step of the sweep in f32 lanes: a five-point min-plus stencil.

use std::ops::Range;

use multiversion::multiversion;

use super::wavefront::{BLOCK, Block, Wavefront};
use crate::Waiting;
use crate::grid_world::{GridProblem, GridWorld};
use crate::kernels::line::{Line, add_product, lesser, numbers, plus};
use crate::kernels::partial_slice::PartialSlice;
use crate::kernels::prefetch::prefetch;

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
        let ahead = world.stored_slice((step + 2).min(trip.deadline)).unwrap_or_default();
        match waiting {
            Waiting::Always => relax(
                rates,
                [partial_slice.open(step + 1, rows), ahead],
                blocks,
                now,
                next,
                |_, stay, moved| lesser(moved, plus(stay, rates.wait)),
            ),
            Waiting::Never => {
                relax(rates, [partial_slice.open(step + 1, rows), ahead], blocks, now, next, |_, _, moved| {
                    moved
                })
            }
            _ => {
                // The local test also looks at the neighbours, and one step further.
                let slices = [1, 2].map(|ahead| world.slice((step + ahead).min(trip.deadline)));
                let is_allowed = |index| {
                    let threat = |point, ahead: usize| slices[ahead - 1][rectangle.index(point)];
                    waiting.allows((rectangle, prices), rectangle.point(index), trip.deadline - step, threat)
                };
                relax(rates, [&slices[0], ahead], blocks, now, next, |first, stay, moved| {
                    // The local test is slow, so it is run only where a wait would win.
                    let cheapest = lesser(moved, plus(stay, rates.wait));
                    if cheapest == moved {
                        return moved;
                    }
                    let (mut costs, moved) = (numbers(cheapest), numbers(moved));
                    for lane in 0..BLOCK {
                        if costs[lane] < moved[lane] && !is_allowed(first + lane) {
                            costs[lane] = moved[lane];
                        }
                    }
                    Line::from(costs)
                });
            }
        }
    }
}

/// Writes the blocks' costs one step later into `next`. `or_wait` gets the index of a block's first point, the current
/// costs of its points, and the costs of moving into them. It returns the cheaper of waiting and moving. `ahead` is the
/// threat that the next step will read, or is empty.
#[multiversion(targets("x86_64+avx2"))]
#[inline(never)]
fn relax<F: Fn(usize, Line, Line) -> Line>(
    rates: Rates,
    [threat, ahead]: [&[f32]; 2],
    blocks: &[Block],
    now: &Wavefront,
    next: &mut Wavefront,
    or_wait: F,
) {
    // Views of one length, shifted to each neighbour, let one bounds check serve them all.
    let (origin, stride, length) = (now.origin(), now.stride, now.stride * now.rectangle.height);
    let view = |start: usize| &now.costs[start..][..length];
    let (south, west, here, east, north) =
        (view(origin - stride), view(origin - 1), view(origin), view(origin + 1), view(origin + stride));
    let target = &mut next.costs[origin..][..length];
    for block in blocks {
        let (at, first) = (block.in_wavefront as usize, block.in_slice as usize);
        prefetch(ahead, block.middle());
        let nearest =
            lesser(lesser(line(west, at), line(east, at)), lesser(line(south, at), line(north, at)));
        let mut costs = or_wait(first, line(here, at), plus(nearest, rates.movement));
        add_product(&mut costs, line(threat, first), rates.exposure);
        target[at..at + BLOCK].copy_from_slice(&numbers(costs));
    }
}

#[inline(always)]
fn line(values: &[f32], start: usize) -> Line {
    Line::from(values[start..start + BLOCK].as_chunks::<BLOCK>().0[0])
}
