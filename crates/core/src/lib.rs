//! Exact path planning with waiting, in a threat field that changes over time.
//!
//! The steps are [`Scenario`] → [`Field`] → [`Problem`] → [`Planner`] → [`Plan`]. The crate has no
//! clock, files or threads of its own, so it runs alike natively and in a browser.
//!
//! It reads scenario files, turns a scenario into a world and a trip for `lull-planning`, and puts refusals into words.
//! To plan on an array or a graph of your own, use that crate directly.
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

mod array;
mod departure;
mod diagnosis;
mod dispatch;
mod drive;
mod ensemble;
mod error;
mod event;
pub mod export;
mod field;
mod flow;
mod formula;
mod lateness;
mod notices;
mod plan;
mod planner;
mod policy;
mod problem;
pub mod reading;
pub mod roads;
mod scenario;
pub mod scoring;
pub mod study;
mod table;

#[doc(hidden)]
pub use departure::cheapest_departure;
pub use drive::Drive;
pub use ensemble::{Ensemble, Informed};
pub use error::Error;
pub use event::Event;
pub use field::Field;
pub use formula::Formula;
pub use lateness::in_terms_of;
pub use lull_forecast::{DecimalMark, MapExtent, Missing, TableSource, TableSummary, TravelBy};
pub use lull_geo::{DateOrder, Units};
pub use lull_geometry::{Action, Grid, Point, Progress, Waypoint};
pub use lull_planning::Waiting;
pub use lull_planning::map::{CostParts, Costs};
pub use lull_planning::multires::{Cell, CellModel, Decision};
pub use lull_planning::peaks::{Peak, Shape};
pub use lull_planning::steering::flow::{Hold, LegKind, Tide, Vortex};
pub use lull_planning::textbook::SearchEventKind;
/// A deprecated name for [`SearchEventKind`].
// It is a re-export and not a type alias, so that `use lull_core::Deed::*` goes on working.
#[deprecated(note = "use `SearchEventKind`")]
pub use lull_planning::textbook::SearchEventKind as Deed;
pub use plan::{Plan, Wait};
pub use planner::{Method, Planner, PlannerSpecs, SizeLimit};
pub use policy::Policy;
pub use problem::Problem;
pub use scenario::{FlowSettings, ForecastError, Multires, NoGo, Scenario, Threat};
pub use table::Table;
