//! The sum of Gaussian peaks at one place, four peaks at a time. `peaks::gaussian` is the plain version.

use std::f64::consts::LOG2_E;

use wide::{f32x4, f64x4};

use super::exp2::Exp2;
use crate::peaks::gaussian::{Gaussians, LEAST_VARIANCE};
use crate::peaks::{Peak, Shape};

/// Four peaks, one in each lane. For each of weight, x, y, σx and σy, it holds the value at time 0 and the change by the
/// horizon. Weights are in multiples of [`PackedPeaks::unit`].
pub(crate) type FourPeaks = [[f64x4; 2]; 5];

/// Groups peaks in fours. Distant peaks with no weight fill up the last group.
pub(crate) fn in_fours(peaks: &[Peak], unit: f64) -> impl Iterator<Item = FourPeaks> {
    let numbers = move |Shape { weight, x, y, sigma_x, sigma_y }| [weight / unit, x, y, sigma_x, sigma_y];
    peaks.chunks(4).map(move |four| {
        std::array::from_fn(|number| {
            let ends = |lane| {
                four.get(lane).map_or([[0.0, 1e15, 1e15, 1.0, 1.0][number]; 2], |peak: &Peak| {
                    [peak.from, peak.to].map(|shape| numbers(shape)[number])
                })
            };
            let [from, to] = [0, 1].map(|end| f64x4::from_array(std::array::from_fn(|lane| ends(lane)[end])));
            [from, to - from]
        })
    })
}

#[inline(always)]
pub(crate) fn narrowed(lanes: f64x4) -> f32x4 {
    f32x4::from_array(lanes.to_array().map(|lane| lane as f32))
}

#[inline(always)]
pub(crate) fn widened(lanes: f32x4) -> f64x4 {
    f64x4::from_array(lanes.to_array().map(f64::from))
}

/// The sum of the lanes, added in the same order on every platform.
#[inline(always)]
pub(crate) fn total(lanes: f32x4) -> f32 {
    let [a, b, c, d] = lanes.to_array();
    (a + b) + (c + d)
}

/// [`Gaussians`], laid out for lanes.
pub(crate) struct PackedPeaks {
    pub fours: Vec<FourPeaks>,
    pub half_width: f64,
    pub horizon: f64,
    /// The unit in which the weights are counted.
    pub unit: f64,
    pub exp2: Exp2,
}

impl PackedPeaks {
    pub fn new(gaussians: &Gaussians, unit: f64) -> Self {
        Self {
            fours: in_fours(&gaussians.peaks, unit).collect(),
            half_width: gaussians.half_width,
            horizon: gaussians.horizon,
            unit,
            exp2: Exp2::new(),
        }
    }

    /// The sum of the peaks at one place and time. Offsets from their centres are worked out in f64, since f32 rounding
    /// would be noticeable beside a very thin peak.
    pub fn sum_at(&self, [x, y]: [f64; 2], time: f64) -> f64 {
        let [x, y, share, least, steepness] =
            [x, y, time / self.horizon, LEAST_VARIANCE, 0.5 * LOG2_E].map(f64x4::splat);
        let mut sum = f32x4::ZERO;
        for four in &self.fours {
            let now = |number: usize| four[number][0] + four[number][1] * share;
            let square = |lanes: f64x4| lanes * lanes;
            let (wide, tall) = (square(now(3)).fast_max(least), square(now(4)).fast_max(least));
            let power = steepness * (square(x - now(1)) * tall + square(y - now(2)) * wide) / (wide * tall);
            sum += narrowed(now(0)).fast_max(f32x4::ZERO) * self.exp2.of_minus(narrowed(power));
        }
        f64::from(total(sum)) * self.unit
    }
}
