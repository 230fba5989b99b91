//! Dijkstra's algorithm, on (place, step) states.
//!
//! It always expands the state that is cheapest to reach. No edge costs less than 0, so no later find can make that state
//! cheaper, and the first state at the goal to leave the queue ends the cheapest route.
//!
//! ```text
//! g(start) = 0,    g(next) = min(g(next), g(state) + cost(state → next)),    expand the least g
//! ```
//!
//! Source: E. W. Dijkstra, "A note on two problems in connexion with graphs", 1959. This is the exact method of Cooper and
//! Cowlagi (2018).

use super::event::SearchEvent;
use super::event::SearchEventKind::{Arrived, Expanded, Kept};
use super::frontier::Frontier;
use super::product_graph::ProductGraph;
use super::search_tree::SearchTree;
use crate::{Route, Trip, World};

/// The cheapest route, or `None` if there is none by the deadline. Among equal costs it prefers the earlier arrival.
///
/// It expands every state that is cheaper to reach than the goal, and keeps 12 bytes for each state of the steps that it reaches.
pub fn dijkstra<W: World>(
    world: &W,
    trip: &Trip<W::Place>,
    mut observe: impl FnMut(SearchEvent<W::Place>),
) -> Option<Route<W::Place>> {
    let graph = ProductGraph { world, trip };
    let start = graph.start()?;
    let (mut tree, mut open_set) = (SearchTree::new(&graph, start), Frontier::default());
    open_set.push(0.0, start.number);
    observe(start.event(Kept, 0.0));

    while let Some((cost, number)) = open_set.pop() {
        let state = graph.numbered(number);
        if cost > tree.cost(state) {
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
                open_set.push(cost + edge_cost, next.number);
            }
        }
    }
    None
}
