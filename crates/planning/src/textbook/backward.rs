//! The backward recurrence: dynamic programming over time, from the deadline.
//!
//! It finds the *cost to go* J, which is what the rest of the trip costs from each place at each step. That gives the best
//! edge to take from anywhere, and not only one route. The equation is Bellman's.
//!
//! ```text
//! J(goal, k) = 0,    J(p, k) = min over the edges (p, k) → (q, k + d) of  cost + J(q, k + d)
//! ```
//!
//! Source: R. Bellman, "Dynamic Programming", 1957.

use super::product_graph::{ProductGraph, State};
use crate::{Route, Trip, World};

/// What the rest of a trip costs, from every place at every step.
pub struct CostToGo<'a, W: World> {
    graph: ProductGraph<'a, W>,
    /// By the state's number.
    costs: Vec<f64>,
}

/// Works out the cost to go from every state up to the deadline. It keeps 8 bytes for each.
pub fn backward<'a, W: World>(world: &'a W, trip: &'a Trip<W::Place>) -> CostToGo<'a, W> {
    let graph = ProductGraph { world, trip };
    let mut costs = vec![f64::INFINITY; graph.state_count()];
    for state in (0..=trip.deadline).rev().flat_map(|step| graph.layer(step)) {
        if graph.is_goal(state) {
            costs[state.number] = 0.0;
        } else if graph.has_time(state) {
            let ways_on = graph.successors(state).map(|(next, cost)| cost + costs[next.number]);
            costs[state.number] = ways_on.fold(f64::INFINITY, f64::min);
        }
    }
    CostToGo { graph, costs }
}

impl<W: World> CostToGo<'_, W> {
    /// J, for a vehicle that has passed none of the trip's places before it comes to this one. It is infinite where the
    /// goal is out of reach.
    pub fn at(&self, place: W::Place, step: usize) -> f64 {
        self.of(self.graph.state(place, step, 0))
    }

    /// The cheapest route, which takes the best edge from each state. It is `None` if there is none by the deadline.
    pub fn route(&self) -> Option<Route<W::Place>> {
        let start = self.graph.start().filter(|&start| self.of(start).is_finite())?;
        let best_next = |&state: &State<W::Place>| {
            let mut ways_on = (!self.graph.is_goal(state)).then(|| self.graph.successors(state))?;
            ways_on.find(|&(next, cost)| cost + self.of(next) == self.of(state)).map(|(next, _)| next)
        };
        let visits =
            std::iter::successors(Some(start), best_next).map(|state| (state.place, state.step)).collect();
        Some(Route { cost: self.of(start), visits })
    }

    fn of(&self, state: State<W::Place>) -> f64 {
        self.costs.get(state.number).copied().unwrap_or(f64::INFINITY)
    }
}
