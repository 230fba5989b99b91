//! The sum of Gaussian peaks, written plainly and in f64. `kernels::peaks::gaussian_simd` is the tuned version.

use super::shape::Peak;

/// σ passes through zero in the paper's random fields, so a variance is never taken as less than this.
pub(crate) const LEAST_VARIANCE: f64 = 1e-18;

/// A scenario's peaks, with the map and the horizon that they move over.
#[derive(Clone)]
pub(crate) struct Gaussians {
    pub peaks: Vec<Peak>,
    pub half_width: f64,
    pub horizon: f64,
}

pub(crate) fn exponent(offset: f64, sigma: f64) -> f64 {
    -offset * offset / (2.0 * (sigma * sigma).max(LEAST_VARIANCE))
}

impl Gaussians {
    /// Returns the mean of the members: all their peaks together, with each weight divided by the number of members.
    pub fn mean(members: &[Self]) -> Self {
        let lowered = |&(mut peak): &Peak| {
            [&mut peak.from, &mut peak.to].into_iter().for_each(|shape| shape.weight /= members.len() as f64);
            peak
        };
        Self { peaks: members.iter().flat_map(|member| &member.peaks).map(lowered).collect(), ..members[0] }
    }

    /// The sum at one place.
    pub fn sum_at(&self, [x, y]: [f64; 2], time: f64) -> f64 {
        let shapes = self.peaks.iter().map(|peak| peak.at(time / self.horizon));
        shapes.map(|s| s.weight * (exponent(x - s.x, s.sigma_x) + exponent(y - s.y, s.sigma_y)).exp()).sum()
    }

    /// The sum at `size` × `size` points. A Gaussian is a bell along x times a bell along y, so
    /// each peak takes 2·size exponentials and not size².
    pub fn sums(&self, size: usize, time: f64) -> Vec<f64> {
        let spacing = 2.0 * self.half_width / (size - 1) as f64;
        let bell = |centre: f64, sigma: f64| -> Vec<f64> {
            (0..size).map(|i| exponent(i as f64 * spacing - self.half_width - centre, sigma).exp()).collect()
        };
        let mut sums = vec![0.0; size * size];
        for shape in self.peaks.iter().map(|peak| peak.at(time / self.horizon)) {
            let along_x = bell(shape.x, shape.sigma_x);
            for (row, along_y) in sums.chunks_exact_mut(size).zip(bell(shape.y, shape.sigma_y)) {
                for (sum, along_x) in row.iter_mut().zip(&along_x) {
                    *sum += shape.weight * along_y * along_x;
                }
            }
        }
        sums
    }
}
