//! A*, on (place, step) states.
//!
//! It is Dijkstra's algorithm with a sense of direction. A *heuristic* h estimates the cost still to come, and the state with
//! the least g + h is expanded first. If h never overestimates, the route is still the cheapest.
//!
//! ```text
//! f(state) = g(state) + h(state),    expand the least f
//! ```
//!
//! Source: P. E. Hart, N. J. Nilsson and B. Raphael, "A formal basis for the heuristic determination of minimum cost paths", 1968.

use super::event::SearchEvent;
use super::event::SearchEventKind::{Arrived, Expanded, Kept};
use super::frontier::Frontier;
use super::product_graph::ProductGraph;
use super::search_tree::SearchTree;
use crate::{Route, Trip, World};

/// The cheapest route, or `None` if there is none by the deadline.
///
/// `heuristic` is given a place and a step. It must be at least 0, and the route is exact only if it never exceeds the true cost to go.
pub fn astar<W: World>(
    world: &W,
    trip: &Trip<W::Place>,
    heuristic: impl Fn(W::Place, usize) -> f64,
    mut observe: impl FnMut(SearchEvent<W::Place>),
) -> Option<Route<W::Place>> {
    let graph = ProductGraph { world, trip };
    let start = graph.start()?;
    let (mut tree, mut open_set) = (SearchTree::new(&graph, start), Frontier::default());
    open_set.push(heuristic(start.place, 0), start.number);
    observe(start.event(Kept, 0.0));

    while let Some((priority, number)) = open_set.pop() {
        let state = graph.numbered(number);
        let cost = tree.cost(state);
        if priority > cost + heuristic(state.place, state.step) {
            continue; // A cheaper way here was found after this entry was queued.
        }
        if graph.is_goal(state) {
            observe(state.event(Arrived, cost));
            return Some(tree.route_to(state));
        }
        observe(state.event(Expanded, cost));
        if !graph.has_time(state) {
            continue;
        }
        for (next, edge_cost) in graph.successors(state) {
            if tree.relax(state, next, cost + edge_cost, &mut observe) {
                open_set.push(cost + edge_cost + heuristic(next.place, next.step), next.number);
            }
        }
    }
    None
}
