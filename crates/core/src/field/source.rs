//! What a field is sampled from: peaks, or a table.

use std::ops::Range;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use super::Row;
use crate::{Grid, Scenario, TableSummary};

/// A threat that can be sampled anywhere on the map, at any time.
pub(crate) trait Source: Send + Sync {
    /// Fills `slice` with the threat at `size` × `size` points spread over the map, row by row.
    fn fill(&self, size: usize, time: f64, slice: &mut [f32]);
    /// The threat at one place.
    fn at(&self, position: [f64; 2], time: f64) -> f32;
    /// The mean threat on a straight leg, and the most.
    fn along(&self, from: Row, to: Row) -> (f64, f32);
    /// What there is to know beside the threat, if this is a table.
    fn survey(&self) -> Option<&dyn Survey> {
        None
    }
    /// What each grid point stands for, if the grid is much coarser than the data.
    fn squares(&self) -> Option<&dyn Squares> {
        None
    }
    /// How to sample part of a slice, if that is quicker than all of it.
    fn windows(&self) -> Option<&dyn Windows> {
        None
    }
}

pub(crate) trait Windows {
    /// As [`Source::fill`], but only in some columns of each row, and perhaps a few beside them.
    fn fill_within(&self, time: f64, spans: &[Range<usize>], slice: &mut [f32]);
}

/// The threat over the square around each grid point, by the point's place in a time slice.
pub(crate) trait Squares: Send + Sync {
    fn mean(&self, index: usize, time: f64) -> f32;
    fn worst(&self, index: usize, time: f64) -> f32;
    fn fill_means(&self, time: f64, slice: &mut [f32]);
    fn fill_worst(&self, time: f64, slice: &mut [f32]);
}

/// What a table knows beside the threat.
pub(crate) trait Survey: Send + Sync {
    fn summary(&self) -> &TableSummary;
    /// The value that a threat of 0 stands for in the table's own unit, and what each 1 adds.
    fn unit(&self) -> [f64; 2];
    /// The table's own value, unless it is missing.
    fn value(&self, row: Row) -> Option<f64>;
    /// The highest of them anywhere on a track.
    fn highest_value(&self, track: &[Row]) -> Option<f64>;
    /// The ground that is barred to a trip, and the trip's places off it.
    fn passage(&self, scenario: &Scenario) -> Passage;
    /// Whether a straight leg crosses the drawn land, barred or not.
    fn crosses_land(&self, from: [f64; 2], to: [f64; 2]) -> bool;
    /// Lowers a picture to the floor wherever there is never any value.
    fn calm_blanks(&self, size: usize, slice: &mut [f32]);
    /// What a person should know before they trust a track.
    fn notices(&self, track: &[Row], stops: &[[f64; 2]]) -> Vec<String>;
}

/// What a table's ground makes of one trip on one grid.
#[derive(Clone, Default)]
pub(crate) struct Passage {
    pub land: Option<Arc<dyn Land>>,
    /// The start, the points to pass and the goal. One in a harbour has moved to open water.
    pub stops: Vec<[f64; 2]>,
    /// Says which have moved.
    pub notices: Vec<String>,
    /// Whether one had to leave a channel that is narrower than the grid.
    pub leaves_narrows: bool,
}

/// Ground that is barred: where a table never has a value, or one side of the drawn coast.
pub(crate) trait Land: Send + Sync + RefUnwindSafe {
    /// For each grid point, whether it is barred. No move between two that are not crosses land.
    fn barred(&self, grid: &Grid) -> Arc<[bool]>;
    /// Whether a place is free, or a straight leg from a free place stays so.
    fn is_clear(&self, from: [f64; 2], to: [f64; 2]) -> bool;
    /// Why a trip cannot touch a place, and the nearest that it can. There is nothing to say of a free one.
    fn objection(&self, place: [f64; 2]) -> Option<String>;
    /// What a message calls it, such as "the land".
    fn name(&self) -> String;
    /// What may help if it leaves no way even on the finest grid, as a sentence.
    fn remedy(&self) -> String;
}

/// Another source, with its clock set back.
pub(super) struct Later(pub Arc<dyn Source>, pub f64);

impl Source for Later {
    fn fill(&self, size: usize, time: f64, slice: &mut [f32]) {
        self.0.fill(size, time + self.1, slice)
    }

    fn at(&self, position: [f64; 2], time: f64) -> f32 {
        self.0.at(position, time + self.1)
    }

    fn along(&self, from: Row, to: Row) -> (f64, f32) {
        let [from, to] = [from, to].map(|[x, y, time]| [x, y, time + self.1]);
        self.0.along(from, to)
    }

    fn squares(&self) -> Option<&dyn Squares> {
        self.0.squares().map(|_| self as _)
    }
}

impl Squares for Later {
    fn mean(&self, index: usize, time: f64) -> f32 {
        self.0.squares().map_or(0.0, |squares| squares.mean(index, time + self.1))
    }

    fn worst(&self, index: usize, time: f64) -> f32 {
        self.0.squares().map_or(0.0, |squares| squares.worst(index, time + self.1))
    }

    fn fill_means(&self, time: f64, slice: &mut [f32]) {
        self.0.squares().into_iter().for_each(|squares| squares.fill_means(time + self.1, slice))
    }

    fn fill_worst(&self, time: f64, slice: &mut [f32]) {
        self.0.squares().into_iter().for_each(|squares| squares.fill_worst(time + self.1, slice))
    }
}
