//! The sum of Gaussian peaks in f32 lanes. `gaussian` is the plain version.
//!
//! A slice is a matrix product of the peaks' bells along y and along x. It is built a tile at a
//! time, in registers, from only those peaks that reach the tile. No operation is fused, so every
//! platform gives the same bits.

use std::f64::consts::LOG2_E;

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
struct Bells<const WIDTH: usize> {
    /// Where each band starts. The last one overlaps its neighbour rather than overhang the edge.
    starts: Vec<usize>,
    /// By group of peaks, then by band.
    bands: Vec<Band<WIDTH>>,
}

#[derive(Clone)]
struct Band<const WIDTH: usize> {
    /// The peaks that reach this band. The values of the others are stale.
    present: u64,
    values: [[f32; WIDTH]; GROUP],
}

impl<const WIDTH: usize> Bells<WIDTH> {
    fn new(size: usize, peaks: usize) -> Self {
        let starts: Vec<_> = (0..size).step_by(WIDTH).map(|start| start.min(size - WIDTH)).collect();
        let empty = Band { present: 0, values: [[0.0; WIDTH]; GROUP] };
        Self { bands: vec![empty; starts.len() * peaks.div_ceil(GROUP)], starts }
    }

    fn clear(&mut self) {
        self.bands.iter_mut().for_each(|band| band.present = 0);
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

/// Sums peaks on grids of one size, in units of `unit`.
pub(super) struct Summer<'a> {
    gaussians: &'a Gaussians,
    size: usize,
    unit: f64,
    reach: f64,
    exp2: Exp2,
    along_x: Bells<TILE_WIDTH>,
    along_y: Bells<TILE_HEIGHT>,
}

impl<'a> Summer<'a> {
    /// Each peak is left out beyond `reach` σ from its centre. Assumes a size of at least [`LEAST_SIZE`].
    pub fn new(gaussians: &'a Gaussians, size: usize, unit: f64, reach: f64) -> Self {
        let peaks = gaussians.peaks.len();
        Self {
            gaussians,
            size,
            unit,
            reach,
            exp2: Exp2::new(),
            along_x: Bells::new(size, peaks),
            along_y: Bells::new(size, peaks),
        }
    }

    /// Fills `slice` with the sums at a time, and returns the least and the greatest.
    pub fn fill(&mut self, time: f64, slice: &mut [f32]) -> [f32; 2] {
        self.place_bells(time);
        let (along_x, along_y) = (&self.along_x, &self.along_y);
        let (columns, rows) = (along_x.starts.len(), along_y.starts.len());
        let groups = self.gaussians.peaks.len().div_ceil(GROUP);
        let (mut least, mut most) = (f32x4::splat(f32::INFINITY), f32x4::ZERO);
        for (row, &top) in along_y.starts.iter().enumerate() {
            let strip = &mut slice[top * self.size..][..TILE_HEIGHT * self.size];
            for (column, &left) in along_x.starts.iter().enumerate() {
                let mut tile = [[f32x4::ZERO; 2]; TILE_HEIGHT];
                for group in 0..groups {
                    add_peaks(
                        &mut tile,
                        &along_x.bands[group * columns + column],
                        &along_y.bands[group * rows + row],
                    );
                }
                for (line, [near, far]) in tile.into_iter().enumerate() {
                    least = least.fast_min(near.fast_min(far));
                    most = most.fast_max(near.fast_max(far));
                    let target = &mut strip[line * self.size + left..][..TILE_WIDTH];
                    target[..4].copy_from_slice(near.as_array());
                    target[4..].copy_from_slice(far.as_array());
                }
            }
        }
        [least.fast_reduce_min(), most.fast_reduce_max()]
    }

    fn place_bells(&mut self, time: f64) {
        let Gaussians { peaks, half_width, horizon } = self.gaussians;
        let per_length = (self.size - 1) as f64 / (2.0 * half_width);
        let (share, per_unit) = (time / horizon, 1.0 / self.unit);
        let width = |sigma: f64| sigma.abs().max(LEAST_VARIANCE.sqrt()) * per_length;
        self.along_x.clear();
        self.along_y.clear();
        for (index, peak) in peaks.iter().enumerate() {
            let shape = peak.at(share);
            let [x, y] = [shape.x, shape.y].map(|centre| (centre + half_width) * per_length);
            self.along_x.add(&self.exp2, index, 1.0, x, width(shape.sigma_x), self.reach);
            self.along_y.add(
                &self.exp2,
                index,
                (shape.weight * per_unit) as f32,
                y,
                width(shape.sigma_y),
                self.reach,
            );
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
