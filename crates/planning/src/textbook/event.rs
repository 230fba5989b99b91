//! What a search does, as it does it.

/// One thing that a search has done with a state.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SearchEvent<P> {
    /// What was done.
    pub kind: SearchEventKind,
    /// The state's place.
    pub place: P,
    /// The state's step.
    pub step: usize,
    /// g: the cost of this way to the state.
    pub cost: f64,
}

/// What a search can do with a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SearchEventKind {
    /// The search has found its cheapest way so far to this state, from the state that it last expanded.
    Kept,
    /// The search has found a way to this state that is barred, or no cheaper than one that it knows.
    Dropped,
    /// The search is about to try each edge from this state.
    Expanded,
    /// The search has taken this state from its queue, and no time is left to go on from it.
    Expired,
    /// This state is at the goal, and is the cheapest such state so far.
    Arrived,
}
