//! The sum of Gaussian peaks in f32 lanes. `peaks::gaussian` is the plain version.
//!
//! A slice is a matrix product of the peaks' bells along y and along x. It is built a tile at a
//! time, in registers, from only those peaks that reach the tile. No operation is fused, so every
//! platform gives the same bits.

use std::cell::RefCell;
use std::ops::Range;

use multiversion::multiversion;
use wide::{f32x4, f64x4};

use super::bells::{AxisPeaks, Bells, GROUP, set_bits};
use super::packed_peaks::{PackedPeaks, narrowed};
use crate::kernels::line::{Line, add_product, stored};

const TILE_WIDTH: usize = 8;
const TILE_HEIGHT: usize = 4;
/// The smallest grid that holds a tile.
pub(crate) const LEAST_SIZE: usize = TILE_WIDTH;

/// Where the peaks are cut off, and how their sum is scaled into a threat.
#[derive(Clone, Copy)]
pub(crate) struct Summing {
    /// Each peak is left out beyond this many σ from its centre.
    pub reach: f64,
    /// A sum is stored as offset + gain × sum, and never as less than the floor.
    pub offset: f32,
    pub gain: f32,
    pub floor: f32,
}

/// Scratch memory that is kept between slices, since allocating it takes as long as filling a small slice.
#[derive(Default)]
struct Scratch {
    places: [AxisPeaks; 2],
    along_x: Bells<TILE_WIDTH>,
    along_y: Bells<TILE_HEIGHT>,
}

/// The smallest range that contains every span that is not empty.
fn hull(spans: &[Range<usize>]) -> Range<usize> {
    let filled = spans.iter().filter(|span| span.start < span.end).cloned();
    filled.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or(0..0)
}

impl Summing {
    /// Fills the tiles of a slice that overlap the columns that `spans` lists for each row, or the whole slice if `spans` is
    /// `None`. Assumes a size of at least [`LEAST_SIZE`].
    pub fn fill(
        &self,
        peaks: &PackedPeaks,
        size: usize,
        time: f64,
        spans: Option<&[Range<usize>]>,
        slice: &mut [f32],
    ) {
        thread_local!(static SCRATCH: RefCell<Scratch> = RefCell::default());
        let is_filled = |span: &Range<usize>| span.start < span.end;
        let rows = match spans
            .map(|spans| spans.iter().position(is_filled).zip(spans.iter().rposition(is_filled)))
        {
            Some(Some((first, last))) => first..last + 1,
            Some(None) => return,
            None => 0..size,
        };
        let groups = (4 * peaks.fours.len()).div_ceil(GROUP);
        SCRATCH.with_borrow_mut(|scratch| {
            scratch.along_x.reset(size, groups, spans.map_or(0..size, |spans| hull(&spans[rows.clone()])));
            scratch.along_y.reset(size, groups, rows);
            place_bells(self, peaks, size, time, scratch);
            multiply(self, scratch, groups, size, spans, slice);
        })
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn place_bells(summing: &Summing, peaks: &PackedPeaks, size: usize, time: f64, scratch: &mut Scratch) {
    let Scratch { places: [in_x, in_y], along_x, along_y } = scratch;
    let (per_length, reach) = ((size - 1) as f64 / (2.0 * peaks.half_width), summing.reach as f32);
    let share = f64x4::splat(time / peaks.horizon);
    for (group, fours) in peaks.fours.chunks(GROUP / 4).enumerate() {
        let (mut heights, mut present) = ([[0.0; 4]; GROUP / 4], 0);
        for (index, four) in fours.iter().enumerate() {
            let now = |number: usize| four[number][0] + four[number][1] * share;
            in_x.set(index, now(1) + peaks.half_width, now(3), per_length, reach);
            in_y.set(index, now(2) + peaks.half_width, now(4), per_length, reach);
            let height = narrowed(now(0)) * summing.gain;
            present |= u64::from(height.simd_gt(f32x4::ZERO).to_bitmask()) << (4 * index);
            heights[index] = height.to_array();
        }
        present &= in_x.reaching(along_x.points()) & in_y.reaching(along_y.points());
        along_x.write(&peaks.exp2, group, in_x, present, |_| 1.0);
        along_y.write(&peaks.exp2, group, in_y, present, |peak| heights.as_flattened()[peak]);
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn multiply(
    summing: &Summing,
    Scratch { along_x, along_y, .. }: &Scratch,
    groups: usize,
    size: usize,
    spans: Option<&[Range<usize>]>,
    slice: &mut [f32],
) {
    let Summing { offset, floor, .. } = *summing;
    for row in along_y.wanted.clone() {
        let top = along_y.start(row);
        let strip = &mut slice[top * size..][..TILE_HEIGHT * size];
        let columns = match spans {
            Some(spans) => Bells::<TILE_WIDTH>::bands_of(&hull(&spans[top..top + TILE_HEIGHT])),
            None => along_x.wanted.clone(),
        };
        for column in columns {
            let mut tile = [Line::from([0.0; TILE_WIDTH]); TILE_HEIGHT];
            for group in 0..groups {
                let (across, up) = (along_x.band(group, column), along_y.band(group, row));
                for peak in set_bits(across.present & up.present) {
                    let bell = Line::from(across.values[peak]);
                    tile.iter_mut()
                        .zip(&up.values[peak])
                        .for_each(|(sums, &height)| add_product(sums, bell, height));
                }
            }
            let left = along_x.start(column);
            for (line, &sums) in tile.iter().enumerate() {
                strip[line * size + left..][..TILE_WIDTH].copy_from_slice(&stored(sums, offset, floor));
            }
        }
    }
}
