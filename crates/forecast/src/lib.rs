//! A gridded forecast, laid over a map as a threat. It knows no planners.
//!
//! 1. A reader, such as `csv` or those of `lull-readers`, gives a `series` of frames, whose values are not loaded yet.
//! 2. `build` lays a map over the series (`framing`), reads the `period` that is needed as `values`, and makes a `raster` of them.
//! 3. `ground` works out what is barred: the places with no data, and one side of the coast.
//! 4. `scaled` offers the raster to the planners, as a threat from the scenario's floor to 1.
//!
//! A wind or a current, from the same files or from others, is laid over the same map as a `flow`.
//!
//! An `array` has no coordinates, and skips these steps: it is used as it is.
#![warn(missing_docs)]

mod array;
mod build;
mod checksum;
mod csv;
mod description;
mod error;
mod file_set;
mod fill_values;
mod flow;
mod forecast;
mod format;
mod framing;
mod gather;
mod ground;
mod highest;
mod interval_rule;
mod intervals;
mod levels;
mod members;
mod mesh;
mod notices;
mod opening;
mod packing;
mod period;
mod plots;
mod raster;
mod scaled;
mod series;
mod source;
mod squares;
mod summary;
mod totals;
mod values;
mod variables;
mod warp;

pub use error::Error;
pub use forecast::Forecast;
pub use ground::{BarredGround, FirstTrip, Passage, stop_name};
pub use members::MOST_MEMBERS;
pub use scaled::Scaled;
pub use source::{DecimalMark, MapExtent, Missing, RULES, TableSource, TravelBy};
pub use summary::{FlowSummary, TableSummary};

/// What a reader of some file format is given, and what it gives back.
pub mod reading {
    pub use crate::array::ArrayValues;
    pub use crate::checksum::checksum;
    pub use crate::csv::cells;
    pub use crate::file_set::{Basis, FileSet, GridAngles, NO_TIMES, Orientation};
    pub use crate::format::{Bytes, CRASHED, Format, UNREADABLE, is_numpy_array, opens_with_brace};
    pub use crate::ground::{Geography, UsualWay};
    pub use crate::levels::{check_selections, choose_level};
    pub use crate::members::{MEMBER_NAMES, names_members, selected_member};
    pub use crate::series::*;
    pub use crate::variables::{choose_value, tidy_unit};
}

/// Property tests draw the same cases on every run.
#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(2018);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}
