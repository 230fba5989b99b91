//! Lull's own world: a square map with a threat that can be sampled anywhere, and barriers.
//!
//! A [`SampledField`] with prices and barriers is a [`MapWorld`]. With a [`MapTrip`] that makes a [`MapProblem`], which
//! every planner of this crate can solve. `lull-core` builds all of these from a scenario file, and checks its limits.
//! Nothing here checks them again.

mod delayed;
mod field;
mod policy;
mod problem;
mod samples;
mod world;

pub use field::SampledField;
pub use policy::Policy;
pub use problem::{MapProblem, MapTrip};
pub use world::{CostParts, Costs, MapWorld};
