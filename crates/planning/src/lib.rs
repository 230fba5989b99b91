//! Path planning with waiting, in worlds whose costs change over time.
//!
//! A [`World`] says which edges leave a place at a time step, and what each costs. A [`Trip`] says where a vehicle must
//! go, and by when. The [`textbook`] planners solve any trip in any world, and return a [`Route`].
//!
//! Three worlds come with the crate. [`ArrayWorld`] is an array of threats, and [`map`] has Lull's own square map. Both
//! are grids, and so can also be solved by a tuned SIMD sweep. [`roads`] has a road network.
//!
//! ```
#![doc = include_str!("../examples/array.rs")]
//! ```
#![warn(missing_docs)]

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

mod array;
pub mod ensemble;
#[cfg(test)]
mod fixtures;
mod grid_world;
pub mod heuristic;
mod kernels;
pub mod map;
pub mod multires;
pub mod peaks;
pub mod roads;
pub mod score;
pub mod steering;
pub mod textbook;
mod trip;
mod world;

pub use array::{ArrayError, ArrayWorld};
pub use grid_world::{Prices, Waiting};
pub use trip::{Route, Trip};
pub use world::{Edge, World};

/// Property tests draw the same cases on every run.
#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(2018);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}
