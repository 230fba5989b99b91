//! The peaks that a straight leg passes, each as the vehicle sees it. `kernels::peaks::passing_simd` is the tuned version.

use lull_geometry::Waypoint;

use crate::peaks::Peak;
use crate::peaks::gaussian::{Gaussians, LEAST_VARIANCE, exponent};

/// Beyond this many σ, a peak's shape does not call for closer samples.
pub(crate) const FAR: f64 = 4.5;
/// A piece of a leg counts as smooth if the vehicle's offset from each nearby peak changes by at most this many σ along it.
pub(crate) const MOST_SIGMAS_PER_PIECE: f64 = 0.6;

/// A number at the two ends of a leg. In between it changes linearly.
#[derive(Clone, Copy)]
struct Line(f64, f64);

impl Line {
    fn at(self, share: f64) -> f64 {
        self.0 + (self.1 - self.0) * share
    }

    fn part(self, from: f64, to: f64) -> Self {
        Self(self.at(from), self.at(to))
    }

    fn least_size(self) -> f64 {
        if self.0 * self.1 <= 0.0 {
            0.0
        } else if self.0.abs() < self.1.abs() {
            self.0.abs()
        } else {
            self.1.abs()
        }
    }

    fn most_size(self) -> f64 {
        let most = if self.0.abs() < self.1.abs() { self.1.abs() } else { self.0.abs() };
        most + LEAST_VARIANCE.sqrt()
    }

    fn change(self) -> f64 {
        (self.1 - self.0).abs()
    }
}

/// Along x and along y: the vehicle's offset from a peak's centre, and the peak's σ.
type Axes = [[Line; 2]; 2];

fn stays_far([[right, wide], [up, tall]]: Axes) -> bool {
    let (wide, tall) = (wide.most_size(), tall.most_size());
    (right.least_size() * tall).powi(2) + (up.least_size() * wide).powi(2) > (FAR * wide * tall).powi(2)
}

/// Each peak's weight and axes.
pub(crate) struct Passing(Vec<(Line, Axes)>);

impl Passing {
    pub fn new(gaussians: &Gaussians, from: Waypoint, to: Waypoint) -> Self {
        let (early, late) = (from.t / gaussians.horizon, to.t / gaussians.horizon);
        let seen = |peak: &Peak| {
            let (a, b) = (peak.at(early), peak.at(late));
            let axes = [
                [Line(from.x - a.x, to.x - b.x), Line(a.sigma_x, b.sigma_x)],
                [Line(from.y - a.y, to.y - b.y), Line(a.sigma_y, b.sigma_y)],
            ];
            (Line(a.weight, b.weight), axes)
        };
        Self(gaussians.peaks.iter().map(seen).collect())
    }

    /// The sum of the peaks, a share of the way along the leg.
    pub fn sum(&self, share: f64) -> f64 {
        let height = |(weight, axes): &(Line, Axes)| {
            let [x, y] = axes.map(|[offset, sigma]| exponent(offset.at(share), sigma.at(share)));
            weight.at(share) * (x + y).exp()
        };
        self.0.iter().map(height).sum()
    }

    /// An upper bound on the sum of the peaks, between two shares of the way along the leg.
    pub fn most_sum(&self, from: f64, to: f64) -> f64 {
        let most_height = |(weight, axes): &(Line, Axes)| {
            let [x, y] = axes.map(|[offset, sigma]| {
                exponent(offset.part(from, to).least_size(), sigma.part(from, to).most_size())
            });
            weight.at(from).max(weight.at(to)) * (x + y).exp()
        };
        self.0.iter().map(most_height).sum()
    }

    pub fn is_smooth(&self, from: f64, to: f64) -> bool {
        self.0.iter().all(|(_, axes)| {
            let axes = axes.map(|axis| axis.map(|line| line.part(from, to)));
            let is_gentle = |[offset, sigma]: &[Line; 2]| {
                offset.change() + 3.0 * sigma.change()
                    <= MOST_SIGMAS_PER_PIECE * (sigma.least_size() + LEAST_VARIANCE.sqrt())
            };
            axes.iter().all(is_gentle) || stays_far(axes)
        })
    }
}
