//! The sum of Gaussian peaks in f32 lanes. `gaussian` is the plain version.
//!
//! A slice is a matrix product of the peaks' bells along y and along x. It is built a tile at a
//! time, in registers, from only those peaks that reach the tile. No operation is fused, so every
//! platform gives the same bits.

use std::cell::RefCell;
use std::f64::consts::LOG2_E;
use std::ops::Range;

use wide::f32x4;

use super::exp2::Exp2;
use super::gaussian::{Gaussians, LEAST_VARIANCE};

const TILE_WIDTH: usize = 8;
const TILE_HEIGHT: usize = 4;
/// The smallest grid that holds a tile.
pub(super) const LEAST_SIZE: usize = TILE_WIDTH;
/// A set of peaks is one bit for each, in words of this many.
const GROUP: usize = 64;

/// One axis of the product: each peak's bell, in bands as wide as a tile.
#[derive(Default)]
struct Bells<const WIDTH: usize> {
    /// Where each band starts. The last one overlaps its neighbour rather than overhang the edge.
    starts: Vec<usize>,
    /// By group of peaks, then by band.
    bands: Vec<Band<WIDTH>>,
    /// The bands that are needed this time.
    wanted: Range<usize>,
}

#[derive(Clone)]
struct Band<const WIDTH: usize> {
    /// The peaks that reach this band. The values of the others are stale.
    present: u64,
    values: [[f32; WIDTH]; GROUP],
}

impl<const WIDTH: usize> Bells<WIDTH> {
    /// Makes it ready for some points of an axis.
    fn reset(&mut self, size: usize, peaks: usize, points: Range<usize>) {
        self.starts.clear();
        self.starts.extend((0..size).step_by(WIDTH).map(|start| start.min(size - WIDTH)));
        let count = self.starts.len() * peaks.div_ceil(GROUP);
        if self.bands.len() < count {
            self.bands.resize(count, Band { present: 0, values: [[0.0; WIDTH]; GROUP] });
        }
        self.bands[..count].iter_mut().for_each(|band| band.present = 0);
        self.wanted = Self::bands_of(&points);
    }

    fn bands_of(points: &Range<usize>) -> Range<usize> {
        points.start / WIDTH..points.end.div_ceil(WIDTH)
    }

    /// Writes a peak's bell wherever it is within `reach` σ of its centre. Lengths are in grid spacings.
    #[inline]
    fn add(&mut self, exp2: &Exp2, peak: usize, height: f32, centre: f64, sigma: f64, reach: f64) {
        let count = self.starts.len();
        let (low, high) = (centre - reach * sigma, centre + reach * sigma);
        if high < 0.0 {
            return;
        }
        // The last band starts early, so it also covers the end of the one before it.
        let first = (low as i32).max(0) as usize / WIDTH;
        let reaches_last = high >= self.starts[count - 1] as f64;
        let end = if reaches_last { count } else { high as i32 as usize / WIDTH + 1 };
        let (first, end) = (first.max(self.wanted.start), end.min(self.wanted.end));
        if first >= end {
            return;
        }
        // Offsets are taken from a whole number near the centre, which loses no digits in f32.
        let anchor = (centre.clamp(-1e6, 1e6) + 0.5) as i32;
        let fraction = f32x4::splat((centre - f64::from(anchor)) as f32);
        let steepness = f32x4::splat(((0.5 * LOG2_E).sqrt() / sigma) as f32);
        let bands = &mut self.bands[peak / GROUP * count..][first..end];
        for (band, &start) in bands.iter_mut().zip(&self.starts[first..end]) {
            band.present |= 1 << (peak % GROUP);
            let mut offsets =
                f32x4::splat((start as i32 - anchor) as f32) + f32x4::from_array([0.0, 1.0, 2.0, 3.0]);
            for lanes in band.values[peak % GROUP].as_chunks_mut::<4>().0 {
                let scaled = (offsets - fraction) * steepness;
                *lanes = (exp2.of_minus(scaled * scaled) * height).to_array();
                offsets += f32x4::splat(4.0);
            }
        }
    }
}

/// How sums of peaks are taken, and what is made of them.
#[derive(Clone, Copy)]
pub(super) struct Summing {
    /// The weight in units of which they are taken.
    pub unit: f64,
    /// Each peak is left out beyond this many σ from its centre.
    pub reach: f64,
    /// A sum is stored as floor + gain × (sum − base), and never as less than the floor.
    pub floor: f32,
    pub gain: f32,
    pub base: f32,
}

/// The least range that holds them all.
fn hull(spans: &[Range<usize>]) -> Range<usize> {
    let filled = spans.iter().filter(|span| span.start < span.end).cloned();
    filled.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or(0..0)
}

impl Summing {
    /// Fills the tiles of a slice that meet some columns of each row, or with no `spans` all of it.
    /// Assumes a size of at least [`LEAST_SIZE`].
    pub fn fill(
        &self,
        gaussians: &Gaussians,
        size: usize,
        time: f64,
        spans: Option<&[Range<usize>]>,
        slice: &mut [f32],
    ) {
        // Making room for the bells anew would take as long as a small slice does.
        thread_local!(static BELLS: RefCell<(Bells<TILE_WIDTH>, Bells<TILE_HEIGHT>)> = RefCell::default());
        let row = |found: Option<usize>| found.unwrap_or(0);
        let is_filled = |span: &Range<usize>| span.start < span.end;
        let rows = spans.map_or(0..size, |spans| {
            row(spans.iter().position(is_filled))..row(spans.iter().rposition(is_filled)) + 1
        });
        BELLS.with_borrow_mut(|(along_x, along_y)| {
            along_x.reset(
                size,
                gaussians.peaks.len(),
                spans.map_or(0..size, |spans| hull(&spans[rows.clone()])),
            );
            along_y.reset(size, gaussians.peaks.len(), rows);
            self.place_bells(gaussians, size, time, along_x, along_y);
            self.multiply(along_x, along_y, gaussians.peaks.len().div_ceil(GROUP), size, spans, slice);
        })
    }

    fn place_bells(
        &self,
        Gaussians { peaks, half_width, horizon }: &Gaussians,
        size: usize,
        time: f64,
        along_x: &mut Bells<TILE_WIDTH>,
        along_y: &mut Bells<TILE_HEIGHT>,
    ) {
        let (exp2, per_length) = (Exp2::new(), (size - 1) as f64 / (2.0 * half_width));
        let (share, per_unit) = (time / horizon, 1.0 / self.unit);
        let width = |sigma: f64| sigma.abs().max(LEAST_VARIANCE.sqrt()) * per_length;
        for (index, peak) in peaks.iter().enumerate() {
            let shape = peak.at(share);
            let [x, y] = [shape.x, shape.y].map(|centre| (centre + half_width) * per_length);
            along_x.add(&exp2, index, 1.0, x, width(shape.sigma_x), self.reach);
            along_y.add(&exp2, index, (shape.weight * per_unit) as f32, y, width(shape.sigma_y), self.reach);
        }
    }

    fn multiply(
        &self,
        along_x: &Bells<TILE_WIDTH>,
        along_y: &Bells<TILE_HEIGHT>,
        groups: usize,
        size: usize,
        spans: Option<&[Range<usize>]>,
        slice: &mut [f32],
    ) {
        let (columns, rows) = (along_x.starts.len(), along_y.starts.len());
        let [floor, gain, base] = [self.floor, self.gain, self.base].map(f32x4::splat);
        let stored = |sum: f32x4| floor + gain * (sum.fast_max(base) - base);
        for row in along_y.wanted.clone() {
            let top = along_y.starts[row];
            let strip = &mut slice[top * size..][..TILE_HEIGHT * size];
            for column in spans.map_or(0..columns, |spans| {
                Bells::<TILE_WIDTH>::bands_of(&hull(&spans[top..top + TILE_HEIGHT]))
            }) {
                let mut tile = [[f32x4::ZERO; 2]; TILE_HEIGHT];
                for group in 0..groups {
                    add_peaks(
                        &mut tile,
                        &along_x.bands[group * columns + column],
                        &along_y.bands[group * rows + row],
                    );
                }
                for (line, [near, far]) in tile.into_iter().enumerate() {
                    let target = &mut strip[line * size + along_x.starts[column]..][..TILE_WIDTH];
                    target[..4].copy_from_slice(stored(near).as_array());
                    target[4..].copy_from_slice(stored(far).as_array());
                }
            }
        }
    }
}

#[inline(always)]
fn add_peaks(tile: &mut [[f32x4; 2]; TILE_HEIGHT], along_x: &Band<TILE_WIDTH>, along_y: &Band<TILE_HEIGHT>) {
    let mut peaks = along_x.present & along_y.present;
    while peaks != 0 {
        let peak = peaks.trailing_zeros() as usize % GROUP;
        peaks &= peaks - 1;
        let halves = along_x.values[peak].as_chunks::<4>().0;
        let (near, far) = (f32x4::from_array(halves[0]), f32x4::from_array(halves[1]));
        for (line, &height) in tile.iter_mut().zip(&along_y.values[peak]) {
            let height = f32x4::splat(height);
            line[0] += near * height;
            line[1] += far * height;
        }
    }
}
