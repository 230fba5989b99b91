//! The no-wait baseline: Dijkstra's algorithm on places alone, as if the clock did not matter.
//!
//! Each place keeps only its cheapest arrival, and that arrival's step prices the edges that leave it. This is far less work
//! than a search over (place, step) states. But a dearer arrival at another time might have met less threat further on, so the
//! route is not exact, even among those that never wait.
//!
//! ```text
//! g(q) = min over the edges p → q of  g(p) + cost(p → q, at the step k(p) of p's cheapest arrival)
//! ```
//!
//! Source: the baseline of B. S. Cooper and R. V. Cowlagi, "Path-planning with waiting in spatiotemporally-varying threat
//! fields", 2018.

use super::event::SearchEvent;
use super::event::SearchEventKind::{Arrived, Dropped, Expanded, Expired, Kept};
use super::frontier::Frontier;
use super::product_graph::{ProductGraph, State};
use crate::{Route, Trip, World};

/// The cheapest arrival at a place that is known so far.
#[derive(Clone, Copy)]
struct Label {
    cost: f64,
    step: usize,
    /// The index of the place that it came from.
    parent: Option<usize>,
}

/// A route that never waits. It is `None` if detours use up the time or barriers stop the search, even where another route exists.
///
/// Each stage of a trip is searched by itself, from the step at which the stage before it ended.
pub fn no_wait<W: World>(
    world: &W,
    trip: &Trip<W::Place>,
    mut observe: impl FnMut(SearchEvent<W::Place>),
) -> Option<Route<W::Place>> {
    let mut route =
        world.can_start_at(trip.start).then(|| Route { cost: 0.0, visits: vec![(trip.start, 0)] })?;
    for ends in trip.stops().windows(2) {
        let graph = ProductGraph { world, trip: &Trip::new(ends[0], ends[1], trip.deadline) };
        let stage = search(&graph, graph.state(ends[0], route.arrival(), 0), &mut observe)?;
        route.cost += stage.cost;
        route.visits.extend(&stage.visits[1..]);
    }
    Some(route)
}

fn search<W: World>(
    graph: &ProductGraph<W>,
    start: State<W::Place>,
    observe: &mut impl FnMut(SearchEvent<W::Place>),
) -> Option<Route<W::Place>> {
    let world = graph.world;
    let mut labels = vec![Label { cost: f64::INFINITY, step: 0, parent: None }; world.place_count()];
    let mut open_set = Frontier::default();
    labels[world.index(start.place)] = Label { cost: 0.0, step: start.step, parent: None };
    open_set.push(0.0, start.number);
    observe(start.event(Kept, 0.0));

    while let Some((cost, number)) = open_set.pop() {
        let state = graph.numbered(number);
        let here = world.index(state.place);
        if cost > labels[here].cost {
            continue; // A cheaper way here was found after this entry was queued.
        }
        if graph.is_goal(state) {
            observe(state.event(Arrived, cost));
            let backwards = std::iter::successors(Some(here), |&index| labels[index].parent);
            let mut visits: Vec<_> =
                backwards.map(|index| (world.place(index), labels[index].step)).collect();
            visits.reverse();
            return Some(Route { cost, visits });
        }
        if !graph.has_time(state) {
            observe(state.event(Expired, cost));
            continue;
        }
        observe(state.event(Expanded, cost));
        for (next, edge_cost) in graph.successors(state).filter(|(next, _)| next.place != state.place) {
            let (label, cost) = (&mut labels[world.index(next.place)], cost + edge_cost);
            observe(next.event(if cost < label.cost { Kept } else { Dropped }, cost));
            if cost < label.cost {
                *label = Label { cost, step: next.step, parent: Some(here) };
                open_set.push(cost, next.number);
            }
        }
    }
    None
}
