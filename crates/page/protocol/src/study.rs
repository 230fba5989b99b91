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
    /// Runs these seeds with the quick planners.
    Uniform(Range<u64>),
    /// Runs one seed with the paper's slow searches.
    Searches(u64),
    /// Runs the multiresolution study on one seed, or with no seed on the three peaks, at one resolution D.
    Multires(CellModel, (Option<u64>, u32)),
    /// Runs these seeds both in four directions and with any heading.
    AnyHeading(Range<u64>),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Rows {
    Uniform(Vec<UniformRow>),
    Searches(SearchRow),
    Multires(MultiresRow),
    AnyHeading(Vec<AnyHeadingRow>),
}
