//! What a traced search reports.

use lull_geometry::Point;
use lull_planning::textbook::SearchEventKind;

/// One thing that a search has done with a state. See [`Planner::trace`](crate::Planner::trace).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Event {
    /// The kind of event.
    pub deed: SearchEventKind,
    /// The state's point.
    pub point: Point,
    /// The state's step.
    pub step: usize,
    /// g: the cost of this way to the state.
    pub cost: f64,
    /// h: the heuristic's estimate of the cost still to come. Only A* has one.
    pub estimate: f64,
}
