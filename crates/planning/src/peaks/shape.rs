//! One peak, and its shape at a moment.

use serde::{Deserialize, Serialize};

/// A Gaussian whose five numbers change linearly over the horizon.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Peak {
    /// Its shape at time 0.
    pub from: Shape,
    /// Its shape at the horizon.
    pub to: Shape,
}

/// A Gaussian at one moment. Only σ² is used, so σ may be negative.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Shape {
    /// Its height.
    pub weight: f64,
    /// Its centre's x.
    pub x: f64,
    /// Its centre's y.
    pub y: f64,
    /// Its width along x.
    pub sigma_x: f64,
    /// Its width along y.
    pub sigma_y: f64,
}

impl Peak {
    /// Its shape when the given share of the horizon has passed.
    pub fn at(&self, share: f64) -> Shape {
        let (from, to) = (self.from, self.to);
        let blend = |from: f64, to: f64| from + (to - from) * share;
        Shape {
            weight: blend(from.weight, to.weight).max(0.0),
            x: blend(from.x, to.x),
            y: blend(from.y, to.y),
            sigma_x: blend(from.sigma_x, to.sigma_x),
            sigma_y: blend(from.sigma_y, to.sigma_y),
        }
    }
}

impl Shape {
    /// A peak that is as wide along x as along y.
    pub fn round(weight: f64, [x, y]: [f64; 2], sigma: f64) -> Self {
        Self { weight, x, y, sigma_x: sigma, sigma_y: sigma }
    }
}
