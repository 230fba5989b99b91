//! The graph that the planners search: the product of a world's places with time.
//!
//! Time becomes a dimension, so a cost that changes over time becomes a fixed cost on an edge. Every edge leads to a later
//! step, so the graph has no cycles. If the trip has places to pass, a state also counts how many it has passed.

use super::event::{SearchEvent, SearchEventKind};
use crate::{Edge, Trip, World};

/// A vertex of the product graph.
#[derive(Clone, Copy)]
pub(super) struct State<P> {
    pub place: P,
    pub step: usize,
    /// How many of the trip's places to pass lie behind the vehicle.
    pub stage: usize,
    /// Its index in a list of all states. Earlier steps come first, so a queue breaks ties towards the earlier arrival.
    pub number: usize,
}

impl<P> State<P> {
    pub fn event(self, kind: SearchEventKind, cost: f64) -> SearchEvent<P> {
        SearchEvent { kind, place: self.place, step: self.step, cost }
    }
}

pub(super) struct ProductGraph<'a, W: World> {
    pub world: &'a W,
    pub trip: &'a Trip<W::Place>,
}

impl<W: World> ProductGraph<'_, W> {
    /// The state in which the trip begins, unless that is barred.
    pub fn start(&self) -> Option<State<W::Place>> {
        let place = self.trip.start;
        self.world.can_start_at(place).then(|| self.state(place, 0, 0))
    }

    #[inline]
    pub fn is_goal(&self, state: State<W::Place>) -> bool {
        state.place == self.trip.goal && state.stage == self.trip.via.len()
    }

    /// Whether a state is before the deadline, so that there may be a way on from it.
    #[inline]
    pub fn has_time(&self, state: State<W::Place>) -> bool {
        state.step < self.trip.deadline
    }

    /// Each state that one edge leads to, with the cost of that edge. `from` must be before the deadline, and an edge
    /// that would end after the deadline is barred.
    #[inline(always)]
    pub fn successors(&self, from: State<W::Place>) -> impl Iterator<Item = (State<W::Place>, f64)> {
        let steps_left = self.trip.deadline - from.step;
        self.world.edges(from.place, from.step).map(move |Edge { to, duration, cost }| {
            assert!(duration >= 1 && cost >= 0.0, "an edge must take at least one step, and cost at least 0");
            let next = self.state(to, from.step + duration.min(steps_left), from.stage);
            (next, if duration <= steps_left { cost } else { f64::INFINITY })
        })
    }

    /// How many states there are at each step.
    #[inline]
    pub fn layer_size(&self) -> usize {
        (self.trip.via.len() + 1) * self.world.place_count()
    }

    /// How many states there are up to the deadline.
    pub fn state_count(&self) -> usize {
        self.layer_size().saturating_mul(self.trip.deadline.saturating_add(1))
    }

    /// Every state of one step.
    pub fn layer(&self, step: usize) -> impl Iterator<Item = State<W::Place>> {
        (0..self.layer_size()).map(move |slot| self.numbered(step * self.layer_size() + slot))
    }

    /// The state of a vehicle that was in some stage, and has come to a place at a step.
    #[inline]
    pub fn state(&self, place: W::Place, step: usize, stage: usize) -> State<W::Place> {
        let stage = self.trip.stage_after(stage, place);
        State {
            place,
            step,
            stage,
            number: step * self.layer_size() + stage * self.world.place_count() + self.world.index(place),
        }
    }

    /// The state with a number.
    #[inline]
    pub fn numbered(&self, number: usize) -> State<W::Place> {
        let (step, slot) = (number / self.layer_size(), number % self.layer_size());
        let stage = if self.trip.via.is_empty() { 0 } else { slot / self.world.place_count() };
        State { place: self.world.place(slot - stage * self.world.place_count()), step, stage, number }
    }
}
