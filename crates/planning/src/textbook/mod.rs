//! The classic planners, each written once, for any [`World`](crate::World).
//!
//! All but [`no_wait`] work on the *product graph*, whose states are (place, step) pairs, and all but that one are exact.
//! Read [`dijkstra`] first. Each search tells an `observe` function of everything that it does; pass `|_| ()` to ignore that.

mod astar;
mod backward;
mod dijkstra;
mod event;
mod forward;
pub(crate) mod frontier;
mod no_wait;
mod product_graph;
mod search_tree;

pub use astar::astar;
pub use backward::{CostToGo, backward};
pub use dijkstra::dijkstra;
pub use event::{SearchEvent, SearchEventKind};
pub use forward::forward;
pub use no_wait::no_wait;
