//! How a multiresolution vehicle chooses its way. Nothing here is given the true field: only a [`Belief`].

mod cell_graph;
mod paper;
mod refined;

use lull_geometry::Point;
pub(super) use paper::Paper;
pub(super) use refined::Refined;

use super::belief::Belief;
use super::cells::Cell;

/// The route that one search found.
#[derive(Default)]
pub(super) struct Intent {
    /// The next steps, for as long as they are through cells of side 1.
    pub steps: Vec<Point>,
    /// A point for each larger cell after those, in grid spacings.
    pub beyond: Vec<[f32; 2]>,
    /// All the cells on the route, if the search assumed without checking that each can be crossed. Otherwise it is empty.
    pub supposed_open: Vec<Cell>,
}

/// A way to search over (cell, step) pairs.
pub(super) trait Search {
    /// The best route that the vehicle can see from where it is at `step`, if it can see one.
    fn route(&mut self, belief: &Belief, step: usize) -> Option<Intent>;
    /// The (cell, step) pairs that all searches so far have worked on.
    fn expanded(&self) -> u64;
}
