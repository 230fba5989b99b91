//! The peaks that are near each box of space and time. A short leg need look at no others.

use std::sync::OnceLock;

use lull_geometry::Waypoint;

use super::packed_peaks::{FourPeaks, in_fours};
use crate::peaks::Peak;
use crate::peaks::gaussian::{Gaussians, LEAST_VARIANCE};

/// The boxes along x, y and time.
const BOXES: [usize; 3] = [12, 12, 24];
/// A leg may end this share of a box outside the one where it starts.
const OVERHANG: f64 = 0.25;

type Listed = OnceLock<Box<[FourPeaks]>>;

/// The peaks near each box. A box's list is built when it is first needed.
#[derive(Default)]
pub(crate) struct NearbyPeaks(OnceLock<Vec<Listed>>);

impl NearbyPeaks {
    /// Returns the peaks that may be within `reach` σ of a leg, with their weights divided by `unit`. It is `None` if the
    /// leg does not fit in one box.
    #[inline]
    pub fn around(
        &self,
        gaussians: &Gaussians,
        [from, to]: [Waypoint; 2],
        reach: f64,
        unit: f64,
    ) -> Option<&[FourPeaks]> {
        let Gaussians { half_width, horizon, .. } = *gaussians;
        let (origin, extent) =
            ([-half_width, -half_width, 0.0], [2.0 * half_width, 2.0 * half_width, horizon]);
        let [from, to]: [[f64; 3]; 2] = [from.into(), to.into()];
        let (mut number, mut sides) = (0, [[0.0; 2]; 3]);
        for axis in 0..3 {
            let length = extent[axis] / BOXES[axis] as f64;
            let index = (((from[axis] - origin[axis]) / length) as usize).min(BOXES[axis] - 1);
            let low = origin[axis] + (index as f64 - OVERHANG) * length;
            let side = low..=low + (1.0 + 2.0 * OVERHANG) * length;
            if !(side.contains(&from[axis]) && side.contains(&to[axis])) {
                return None;
            }
            (number, sides[axis]) = (number * BOXES[axis] + index, side.into_inner().into());
        }
        let boxes = self.0.get_or_init(|| vec![Listed::new(); BOXES.iter().product()]);
        Some(boxes[number].get_or_init(|| in_fours(&near(gaussians, sides, reach), unit).collect()))
    }
}

fn near(gaussians: &Gaussians, [across, up, times]: [[f64; 2]; 3], reach: f64) -> Vec<Peak> {
    let sigmas_away = |[low, high]: [f64; 2], [first, last]: [f64; 2], [early, late]: [f64; 2]| {
        (low - first.max(last)).max(first.min(last) - high).max(0.0)
            / (early.abs().max(late.abs()) + LEAST_VARIANCE.sqrt())
    };
    let is_near = |peak: &Peak| {
        let [a, b] = times.map(|time| peak.at(time / gaussians.horizon));
        let x = sigmas_away(across, [a.x, b.x], [a.sigma_x, b.sigma_x]);
        let y = sigmas_away(up, [a.y, b.y], [a.sigma_y, b.sigma_y]);
        x * x + y * y <= reach * reach
    };
    gaussians.peaks.iter().copied().filter(is_near).collect()
}
