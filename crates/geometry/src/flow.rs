//! Wind or a current, which carries a vehicle over the map.

use std::panic::RefUnwindSafe;

use crate::{Grid, Place};

/// A velocity along the map's x and y, in the map's own units of length and time.
pub type Velocity = [f64; 2];

/// A flow that can be sampled anywhere on the map, at any time. It is finite everywhere, off the map too.
pub trait Flow: Send + Sync + RefUnwindSafe {
    /// Where the air or the water at a place is going, and how fast.
    fn at(&self, place: Place, time: f64) -> Velocity;

    /// Times in rising order, between which the flow changes linearly, or very nearly so. Before the first and after the
    /// last it is steady. There is at least one.
    fn frame_times(&self) -> Vec<f64>;

    /// The width of its smallest features, such as one cell of its data. Samples that are half as far apart miss nothing.
    fn detail(&self) -> f64;

    /// Fills two slices, row by row, with its x and y components at the points of a grid.
    fn fill(&self, grid: &Grid, time: f64, [along_x, along_y]: [&mut [f32]; 2]) {
        for (point, (x, y)) in grid.points().zip(along_x.iter_mut().zip(along_y)) {
            [*x, *y] = self.at(grid.position(point), time).map(|component| component as f32);
        }
    }
}
