//! The drawn coast on one map, and which places are land.

mod outline;
mod projection;

pub use outline::{Drawing, Outline};
pub use projection::{of_coastlines, of_polygons};
