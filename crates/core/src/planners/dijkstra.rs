//! Dijkstra's search over (point, step) pairs: the paper's exact method.

use super::astar::best_first;
use super::local_test::Waiting;
use crate::{Event, Plan, Problem, Progress};

/// Returns the cheapest route that waits only where `waiting` allows, if there is any.
///
/// Dijkstra's search is A* with no idea of where the goal is: it expands every state that is
/// cheaper to reach than the goal.
pub(super) fn dijkstra(
    problem: &Problem,
    waiting: Waiting,
    progress: Progress,
    observe: impl FnMut(Event),
) -> Option<Plan> {
    best_first(problem, waiting, |_| 0.0, progress, observe)
}
