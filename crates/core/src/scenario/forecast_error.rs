//! Makes an ensemble of a field of peaks: futures that agree at time 0, and drift apart.
//!
//! Stored seeds depend on these draws. They take only sums and products, so every platform gives the same members.

use lull_planning::peaks::{Draws, Peak};
use serde::{Deserialize, Serialize};

use super::file::whole_number;

/// When [`ForecastError::size`] is 1, a peak's weight at the horizon may be out by this share.
const WEIGHT_ERROR: f64 = 0.5;

/// How far a forecast of peaks may be wrong.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ForecastError {
    /// How far a peak may have strayed by the horizon along each axis, as a share of `half_width`. At 0 there are no members.
    pub size: f64,
    /// How many members there are.
    #[serde(deserialize_with = "whole_number")]
    pub members: usize,
    /// The seed from which the members are drawn.
    pub seed: u64,
}

impl Default for ForecastError {
    fn default() -> Self {
        Self { size: 0.0, members: 20, seed: 0 }
    }
}

impl ForecastError {
    pub(super) fn is_default(&self) -> bool {
        *self == Self::default()
    }

    /// How many members it makes, which is none if its size is 0.
    pub fn count(&self) -> usize {
        if self.size > 0.0 { self.members } else { 0 }
    }

    /// No member's peak is taller than the forecast's by more than this factor.
    pub(crate) fn most_growth(&self) -> f64 {
        1.0 + WEIGHT_ERROR * self.size
    }

    /// The peaks of one member, on a map of some half width.
    pub(super) fn member(self, member: usize, peaks: &[Peak], half_width: f64) -> Vec<Peak> {
        let mut draws = Draws::in_stream(self.seed, 1 + member as u64 / 2);
        let size = if member.is_multiple_of(2) { self.size } else { -self.size };
        let stray = |&(mut peak): &Peak| {
            let [x, y, weight] = [(); 3].map(|()| size * (2.0 * draws.uniform() - 1.0));
            peak.to.x += x * half_width;
            peak.to.y += y * half_width;
            peak.to.weight *= 1.0 + WEIGHT_ERROR * weight;
            peak
        };
        peaks.iter().map(stray).collect()
    }
}
