//! What a search does, as it does it.

use crate::Point;

/// One thing that a search has done with a state. See [`Planner::trace`](crate::Planner::trace).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Event {
    /// What was done.
    pub deed: Deed,
    /// The state's point.
    pub point: Point,
    /// The state's step.
    pub step: usize,
    /// g: the cost of this way to the state.
    pub cost: f64,
    /// h: the search's guess at the cost still to come. Only A* makes one.
    pub estimate: f64,
}

/// What a search can do with a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Deed {
    /// It has found the cheapest way here so far, from the state that was last expanded.
    Kept,
    /// It has found a way here that is barred, or no cheaper than one it knows.
    Dropped,
    /// It is about to try each action from here.
    Expanded,
    /// It has taken the state from its queue, and no time is left to go on.
    Expired,
    /// The state is at the goal, and is the best such so far.
    Arrived,
}

impl Deed {
    pub(crate) fn at(self, point: Point, step: usize, cost: f64) -> Event {
        Event { deed: self, point, step, cost, estimate: 0.0 }
    }
}
