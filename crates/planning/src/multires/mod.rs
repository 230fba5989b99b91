//! Vehicle-centric multiresolution: the vehicle knows the threat exactly nearby, and only coarsely far away.
//! It plans, takes a step, and plans again. The method is that of Cooper and Cowlagi (2018).
//!
//! Only `belief` holds the true field. The searches in `vehicle` are handed a `Belief`, whose fields are private to that
//! module, so they cannot ask what the vehicle has no way of knowing. `drive` is the loop between the two.

mod belief;
mod cells;
mod drive;
mod vehicle;

pub use belief::{Approximation, CellModel, Vision};
pub use cells::Cell;
pub use drive::{Decision, Drive};
