//! Worlds whose places are the points of a rectangle. A vehicle moves to one of four neighbours or waits, and either takes one step.
//!
//! ```text
//! the step k → k + 1 that ends at p costs    (movement or wait) + exposure × threat(p, k + 1)
//! ```
//!
//! The tuned kernels serve any such world, since they can read its threat a time slice at a time.

mod local_test;
mod problem;
mod rectangle;

use std::borrow::Cow;
use std::ops::Range;

pub use local_test::Waiting;
use lull_geometry::{Action, Point};
pub(crate) use problem::{GridProblem, WithWaiting};
pub(crate) use rectangle::{Rectangle, towards};

use crate::Edge;

/// What one step on a grid costs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Prices {
    /// The price of standing still.
    pub wait: f64,
    /// The price of moving to a neighbour.
    pub movement: f64,
    /// The price of each unit of threat at the step's end.
    pub exposure: f64,
}

impl Prices {
    /// The cost of a step that ends at a point with this threat. An infinite threat makes it infinite, even if the price of
    /// exposure is 0.
    #[inline]
    pub fn step(&self, waits: bool, threat: f32) -> f64 {
        let cost = (if waits { self.wait } else { self.movement }) + self.exposure * f64::from(threat);
        if threat == f32::INFINITY { f64::INFINITY } else { cost }
    }
}

/// A rectangle of points with a threat at each step. A barred (point, step) pair has infinite threat, so that no planner can
/// overlook it.
pub(crate) trait GridWorld {
    fn rectangle(&self) -> Rectangle;
    fn prices(&self) -> Prices;
    /// The least and the greatest threat that is not infinite.
    fn range(&self) -> [f32; 2];
    fn has_barriers(&self) -> bool;
    fn threat(&self, point: Point, step: usize) -> f32;
    /// The threat at every point at one step, row by row.
    fn slice(&self, step: usize) -> Cow<'_, [f32]>;
    /// The whole slice at a step, if it can be borrowed for no more work than [`GridWorld::fill_part`] would take.
    fn ready_slice(&self, step: usize) -> Option<&[f32]>;
    /// Fills at least the columns that `spans` lists for each row of a slice. It is asked only if there is no ready slice.
    fn fill_part(&self, step: usize, spans: &[Range<usize>], slice: &mut [f32]);

    /// The stored values behind a slice, if they are in memory already. They serve for prefetching, and may lack the
    /// barriers.
    fn stored_slice(&self, step: usize) -> Option<&[f32]>;

    /// The threat as it would be with no barriers, which is what the local test compares.
    #[inline]
    fn unbarred_threat(&self, point: Point, step: usize) -> f32 {
        self.threat(point, step)
    }

    /// For each point, whether it is barred at every step.
    fn walled_points(&self) -> Option<&[bool]> {
        None
    }

    /// The four moves from a point at a step, and the wait if `may_wait`.
    #[inline(always)]
    fn grid_edges(&self, from: Point, step: usize, may_wait: bool) -> impl Iterator<Item = Edge<Point>> {
        let (rectangle, prices, ready) = (self.rectangle(), self.prices(), self.ready_slice(step + 1));
        let actions = if may_wait { &Action::ALL[..] } else { &Action::MOVES[..] };
        actions.iter().filter_map(move |&action| rectangle.after(from, action)).map(move |to| {
            let threat = ready.map_or_else(|| self.threat(to, step + 1), |slice| slice[rectangle.index(to)]);
            Edge { to, duration: 1, cost: prices.step(to == from, threat) }
        })
    }
}
