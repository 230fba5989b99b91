//! Exact path planning with waiting, in a threat field that changes over time.
//!
//! The way is [`Scenario`] → [`Field`] → [`Problem`] → [`Planner`] → [`Plan`]. The crate has no
//! clock, files or threads of its own, so it runs alike natively and in a browser.
//!
//! ```
//! use lull_core::{Planner, Problem, Scenario};
//!
//! let problem = Problem::new(&Scenario::three_peaks(32))?;
//! let patient = Planner::Optimal.plan(&problem)?;
//! let hasty = Planner::KeepMoving.plan(&problem)?;
//! assert!(!patient.waits.is_empty());
//! assert!(patient.cost < hasty.cost);
//! # Ok::<(), lull_core::Error>(())
//! ```
#![warn(missing_docs)]

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

mod barriers;
mod clock;
mod dates;
mod earth;
mod ensemble;
mod error;
#[doc(hidden)]
pub mod export;
mod field;
mod forward;
mod grid;
mod multires;
mod order;
mod place;
mod plan;
mod planner;
mod planners;
mod policy;
mod problem;
mod quantity;
mod scenario;
mod shore;
mod steering;
pub mod study;
mod sweep;
mod table;
mod text;
mod units;
mod via;
mod window;

pub use barriers::NoGo;
#[doc(hidden)]
pub use earth::wrapped;
pub use ensemble::{Ensemble, Informed};
pub use error::Error;
pub use field::Field;
pub use grid::{Action, Grid, Point};
pub use multires::{Cell, CellModel, Decision, Drive, Multires};
#[doc(hidden)]
pub use order::ascending;
#[doc(hidden)]
pub use place::parse_degrees;
pub use plan::{CostParts, Plan, Wait};
pub use planner::Planner;
pub use planners::{Deed, Event};
pub use policy::Policy;
pub use problem::Problem;
#[doc(hidden)]
pub use quantity::TypedUnits;
pub use scenario::{Costs, ForecastError, Peak, Scenario, Shape, Threat};
#[doc(hidden)]
pub use table::reading;
pub use table::{DateOrder, DecimalMark, MapExtent, Missing, Table, TableSource, TableSummary, TravelBy};
#[doc(hidden)]
pub use text::tidy_json;
pub use units::Units;

/// Hears, now and then, what share of a long computation is done, from 0 to 1.
pub type Progress<'a> = &'a mut dyn FnMut(f64);

/// Property tests draw the same cases on every run.
#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(2018);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}
