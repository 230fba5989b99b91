//! The peaks along one axis of a slice. A 2-D Gaussian is the product of two 1-D Gaussians, or *bells*, one along each axis.
//! The bells' values are stored in *bands*: runs of points as long as a tile's side.

use std::f64::consts::LOG2_E;
use std::ops::Range;

use wide::{f32x4, f64x4};

use super::exp2::Exp2;
use super::packed_peaks::{narrowed, widened};
use crate::peaks::gaussian::LEAST_VARIANCE;

/// Peaks are handled in groups of this many, so that a subset of a group is a `u64` with one bit for each peak.
pub(crate) const GROUP: usize = 64;
const FOURS: usize = GROUP / 4;

/// The centres and widths of one group of peaks along the axis, in grid spacings.
#[derive(Default)]
pub(crate) struct AxisPeaks {
    /// Each centre is split into an f32 and the remainder that it rounds away, so that offsets from it keep their precision.
    centre: [[[f32; 4]; FOURS]; 2],
    steepness: [[f32; 4]; FOURS],
    /// The least and the greatest place that each peak reaches.
    ends: [[f32x4; 2]; FOURS],
    fours: usize,
}

impl AxisPeaks {
    /// Sets the four peaks at index `four`, and makes them the last of the group. Each peak is cut off `reach` σ from its
    /// centre.
    #[inline(always)]
    pub fn set(&mut self, four: usize, centre: f64x4, sigma: f64x4, per_length: f64, reach: f32) {
        let sigma = sigma.abs().fast_max(f64x4::splat(LEAST_VARIANCE.sqrt())) * per_length;
        let centre = centre * per_length;
        let (most, radius) = (narrowed(centre), narrowed(sigma) * reach);
        self.centre[0][four] = most.to_array();
        self.centre[1][four] = narrowed(centre - widened(most)).to_array();
        self.steepness[four] = narrowed(f64x4::splat((0.5 * LOG2_E).sqrt()) / sigma).to_array();
        (self.ends[four], self.fours) = ([most - radius, most + radius], four + 1);
    }

    /// Returns the bit set of the peaks that reach at least one of `points`.
    #[inline(always)]
    pub fn reaching(&self, points: Range<usize>) -> u64 {
        let [first, last] = [points.start, points.end - 1].map(|at| f32x4::splat(at as f32));
        let add = |set: u64, [low, high]: &[f32x4; 2]| {
            set << 4 | u64::from((low.simd_le(last) & high.simd_ge(first)).to_bitmask())
        };
        self.ends[..self.fours].iter().rev().fold(0, add)
    }
}

#[derive(Clone)]
pub(crate) struct Band<const WIDTH: usize> {
    /// The peaks that reach this band. The values of the others are stale.
    pub present: u64,
    pub values: [[f32; WIDTH]; GROUP],
}

#[derive(Default)]
pub(crate) struct Bells<const WIDTH: usize> {
    size: usize,
    /// By group of peaks, then by band.
    bands: Vec<Band<WIDTH>>,
    /// The bands that the current slice needs.
    pub wanted: Range<usize>,
}

impl<const WIDTH: usize> Bells<WIDTH> {
    /// Makes room for `groups` groups of peaks on an axis of `size` points, and marks the bands that cover `points` as
    /// wanted.
    pub fn reset(&mut self, size: usize, groups: usize, points: Range<usize>) {
        (self.size, self.wanted) = (size, Self::bands_of(&points));
        let count = self.bands.len().max(size.div_ceil(WIDTH) * groups);
        self.bands.resize_with(count, || Band { present: 0, values: [[0.0; WIDTH]; GROUP] });
    }

    pub fn bands_of(points: &Range<usize>) -> Range<usize> {
        points.start / WIDTH..points.end.div_ceil(WIDTH)
    }

    /// A band's first point. The last band overlaps its neighbour rather than overhang the edge.
    #[inline(always)]
    pub fn start(&self, band: usize) -> usize {
        (band * WIDTH).min(self.size - WIDTH)
    }

    /// All the points of the bands that are needed.
    pub fn points(&self) -> Range<usize> {
        self.start(self.wanted.start)..self.wanted.end * WIDTH
    }

    #[inline(always)]
    pub fn band(&self, group: usize, band: usize) -> &Band<WIDTH> {
        &self.bands[group * self.size.div_ceil(WIDTH) + band]
    }

    /// Writes the bells of some `peaks` of a group, each times its `height`.
    #[inline(always)]
    pub fn write(
        &mut self,
        exp2: &Exp2,
        group: usize,
        places: &AxisPeaks,
        peaks: u64,
        height: impl Fn(usize) -> f32,
    ) {
        for index in self.wanted.clone() {
            let start = self.start(index);
            let band = &mut self.bands[group * self.size.div_ceil(WIDTH) + index];
            band.present = peaks & places.reaching(start..start + WIDTH);
            let first_points = f32x4::splat(start as f32) + f32x4::from_array([0.0, 1.0, 2.0, 3.0]);
            let points = [first_points, first_points + 4.0];
            for peak in set_bits(band.present) {
                let [most, rest, steepness] = [&places.centre[0], &places.centre[1], &places.steepness]
                    .map(|numbers| f32x4::splat(numbers.as_flattened()[peak]));
                for (lanes, points) in band.values[peak].as_chunks_mut::<4>().0.iter_mut().zip(points) {
                    let scaled = (points - most - rest) * steepness;
                    *lanes = (exp2.of_minus(scaled * scaled) * height(peak)).to_array();
                }
            }
        }
    }
}

/// The indices of the peaks in a bit set, in ascending order.
#[inline(always)]
pub(crate) fn set_bits(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let peak = (set != 0).then_some(set.trailing_zeros() as usize % GROUP);
        set &= set.wrapping_sub(1);
        peak
    })
}
