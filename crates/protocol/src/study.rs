//! A study's work, in pieces for a pool of workers.

use std::ops::Range;

use lull_core::CellModel;
use lull_core::study::{AnyHeadingRow, MultiresRow, Ranges, SearchRow, UniformRow};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Batch {
    pub ranges: Ranges,
    pub runs: Runs,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Runs {
    /// These seeds, by the quick planners.
    Uniform(Range<u64>),
    /// One seed, by the paper's slow searches.
    Searches(u64),
    /// One seed, or the three peaks, at one D.
    Multires(CellModel, (Option<u64>, u32)),
    /// These seeds, in four directions and with any heading.
    AnyHeading(Range<u64>),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Rows {
    Uniform(Vec<UniformRow>),
    Searches(SearchRow),
    Multires(MultiresRow),
    AnyHeading(Vec<AnyHeadingRow>),
}
