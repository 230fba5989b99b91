//! What a planner may ask of the world. It knows nothing of any trip.

/// Places, and the edges that lead from one to another as time goes by. Time is counted in whole steps from 0.
///
/// A wait is an edge like any other: it leads from a place to the same place, some steps later.
pub trait World {
    /// Where a vehicle can be.
    type Place: Copy + PartialEq;

    /// How many places there are.
    fn place_count(&self) -> usize;

    /// A place's number, which is less than [`World::place_count`].
    fn index(&self, place: Self::Place) -> usize;

    /// The place with a number: the inverse of [`World::index`].
    fn place(&self, index: usize) -> Self::Place;

    /// Every edge that can be taken from a place at a step. The planners ask only about steps before the trip's deadline.
    fn edges(&self, from: Self::Place, step: usize) -> impl Iterator<Item = Edge<Self::Place>>;

    /// Whether a trip may begin at a place, at step 0.
    fn can_start_at(&self, _place: Self::Place) -> bool {
        true
    }
}

/// One thing that a vehicle can do: a move, a ride or a wait.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Edge<P> {
    /// Where it ends.
    pub to: P,
    /// How many steps it takes. The planners panic unless that is at least 1.
    pub duration: usize,
    /// What it costs. The planners panic unless that is at least 0. An infinite cost bars the edge.
    pub cost: f64,
}
