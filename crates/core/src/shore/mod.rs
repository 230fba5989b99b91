//! The drawn coast on one map: which places are land, and the barrier that keeps a route on one side of it.

mod barrier;
mod outline;
mod projection;

pub(crate) use barrier::Shore;
pub(crate) use outline::{Drawing, Outline};
pub(crate) use projection::{of_coastlines, of_polygons};
