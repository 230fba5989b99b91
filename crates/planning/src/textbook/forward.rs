//! The forward recurrence: dynamic programming over time, from the start.
//!
//! Every edge leads to a later step. So once all earlier steps have been expanded, the costs of a step are final, and no
//! priority queue is needed: one sweep through the steps in order does it. This is Bellman's principle of optimality, that
//! each part of a cheapest route is itself a cheapest route.
//!
//! ```text
//! g(start, 0) = 0,    g(q, k + d) = min over the edges (p, k) → (q, k + d) of  g(p, k) + cost
//! ```
//!
//! Source: R. Bellman, "Dynamic Programming", 1957.

use super::event::SearchEvent;
use super::event::SearchEventKind::{Arrived, Expanded, Kept};
use super::product_graph::ProductGraph;
use super::search_tree::SearchTree;
use crate::{Route, Trip, World};

/// The cheapest route, or `None` if there is none by the deadline. Among equal costs it prefers the earlier arrival.
pub fn forward<W: World>(
    world: &W,
    trip: &Trip<W::Place>,
    mut observe: impl FnMut(SearchEvent<W::Place>),
) -> Option<Route<W::Place>> {
    let graph = ProductGraph { world, trip };
    let start = graph.start()?;
    let mut tree = SearchTree::new(&graph, start);
    if !graph.is_goal(start) {
        observe(start.event(Kept, 0.0));
    }

    let (mut best, mut arrival, mut step) = (f64::INFINITY, None, 0);
    while step <= tree.last_step() {
        if let Some(goal) = graph.layer(step).find(|&state| graph.is_goal(state) && tree.cost(state) < best) {
            (best, arrival) = (tree.cost(goal), Some(goal));
            observe(goal.event(Arrived, best));
        }
        for state in graph.layer(step) {
            // Costs only grow, so a state that costs as much as the best arrival cannot lead to a better one.
            let cost = tree.cost(state);
            if cost < best && graph.has_time(state) {
                observe(state.event(Expanded, cost));
                for (next, edge_cost) in graph.successors(state) {
                    tree.relax(state, next, cost + edge_cost, &mut observe);
                }
            }
        }
        step += 1;
    }
    arrival.map(|goal| tree.route_to(goal))
}
