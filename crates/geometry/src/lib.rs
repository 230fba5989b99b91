//! The flat map that Lull's planners and forecasts have in common: grids, polygons, walls, and the threats and flows that vary over it.
//!
//! It knows neither planners nor the Earth, so that `lull-planning` and `lull-forecast` need not know each other.
#![warn(missing_docs)]

mod flow;
mod grid;
mod order;
pub mod polygon;
mod rasterize;
mod shortest_way;
pub mod simpson;
mod source;
mod walls;
mod waypoint;

pub use flow::{Flow, Velocity};
pub use grid::{Action, Grid, Point};
pub use order::ascending;
pub use polygon::Place;
pub use shortest_way::shortest_way;
pub use source::{Source, Squares, indices_of_spans};
pub use walls::{Obstacle, Walls};
pub use waypoint::Waypoint;

/// A callback that is called now and then with the share of a long computation that is done, from 0 to 1.
pub type Progress<'a> = &'a mut dyn FnMut(f64);
