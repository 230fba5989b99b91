//! What a search has found so far: the cheapest known way to each state, and the state that it came from.

use super::event::{SearchEvent, SearchEventKind};
use super::product_graph::{ProductGraph, State};
use crate::{Route, World};

/// The cheapest known way to one state. It is packed into 12 bytes, since a search has millions.
#[derive(Clone, Copy)]
#[repr(Rust, packed(4))]
struct Label {
    cost: f64,
    /// The number of the state that the way came from.
    parent: u32,
}

pub(super) struct SearchTree<'a, W: World> {
    graph: &'a ProductGraph<'a, W>,
    /// By the state's number. The list grows a step at a time, as the search reaches each.
    labels: Vec<Label>,
}

impl<'a, W: World> SearchTree<'a, W> {
    /// A tree that holds only the start, at no cost.
    pub fn new(graph: &'a ProductGraph<'a, W>, start: State<W::Place>) -> Self {
        let mut tree = Self { graph, labels: Vec::new() };
        // Reserving all the room at once saves copying. A deadline may be too far off for that, and then the list just grows.
        _ = tree.labels.try_reserve_exact(graph.state_count());
        tree.relax(start, start, 0.0, &mut |_| ());
        tree
    }

    /// g: the cost of the cheapest known way to a state. It is infinite if none is known.
    #[inline]
    pub fn cost(&self, state: State<W::Place>) -> f64 {
        self.labels.get(state.number).map_or(f64::INFINITY, |label| label.cost)
    }

    /// The last step at which any state has been reached.
    pub fn last_step(&self) -> usize {
        self.labels.len() / self.graph.layer_size() - 1
    }

    /// Keeps a way to a state if it is cheaper than the known one, and says whether it was. This is called *relaxing* an edge.
    #[inline(always)]
    pub fn relax(
        &mut self,
        from: State<W::Place>,
        to: State<W::Place>,
        cost: f64,
        observe: &mut impl FnMut(SearchEvent<W::Place>),
    ) -> bool {
        let is_cheaper = cost < self.cost(to);
        observe(to.event(if is_cheaper { SearchEventKind::Kept } else { SearchEventKind::Dropped }, cost));
        if is_cheaper {
            if to.number >= self.labels.len() {
                self.grow_to(to.step);
            }
            self.labels[to.number] = Label { cost, parent: from.number as u32 };
        }
        is_cheaper
    }

    #[cold]
    fn grow_to(&mut self, step: usize) {
        let length = (step + 1).saturating_mul(self.graph.layer_size());
        assert!(length < u32::MAX as usize, "a search is limited to 2³² states");
        self.labels.resize(length, Label { cost: f64::INFINITY, parent: 0 });
    }

    /// The cheapest known route to a state, found by following the parents back to the start.
    pub fn route_to(&self, end: State<W::Place>) -> Route<W::Place> {
        let parent = |state: &State<W::Place>| {
            (state.step > 0).then(|| self.graph.numbered(self.labels[state.number].parent as usize))
        };
        let mut visits: Vec<_> =
            std::iter::successors(Some(end), parent).map(|state| (state.place, state.step)).collect();
        visits.reverse();
        Route { cost: self.cost(end), visits }
    }
}
