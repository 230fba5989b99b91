//! What a field is sampled from: a sum of peaks, or a forecast.

use std::ops::Range;

use crate::{Grid, Place, Point, Waypoint};

/// A threat that can be sampled anywhere on the map, at any time.
pub trait Source: Send + Sync {
    /// Fills `slice` with the threat at `size` × `size` points spread over the map, row by row.
    fn fill(&self, size: usize, time: f64, slice: &mut [f32]);

    /// The threat at one place.
    fn at(&self, place: Place, time: f64) -> f32;

    /// The threat at a grid point. A source that has located the grid's points already can give it sooner than [`Source::at`].
    fn at_point(&self, grid: &Grid, point: Point, time: f64) -> f32 {
        self.at(grid.position(point), time)
    }

    /// The mean threat on a straight leg, and the highest.
    fn along(&self, from: Waypoint, to: Waypoint) -> (f64, f32);

    /// The threat over the square around each grid point, if the grid is so much coarser than the data that point samples
    /// would miss some.
    fn squares(&self) -> Option<&dyn Squares> {
        None
    }

    /// The whole slice at a step's time, if the source is an array that holds it already.
    fn held_slice(&self, _time: f64) -> Option<&[f32]> {
        None
    }

    /// Whether [`Source::fill_part`] is quicker than filling a whole slice, or [`Squares::fill_part_of_means`] if it has squares.
    fn can_fill_part(&self) -> bool {
        false
    }

    /// Fills at least the columns that `spans` lists for each row of a slice.
    fn fill_part(&self, time: f64, spans: &[Range<usize>], slice: &mut [f32]) {
        self.fill(spans.len(), time, slice)
    }
}

/// The threat over the square around each grid point. An `index` is the point's index in a time slice.
pub trait Squares: Send + Sync {
    /// The mean threat in one square, which is what a step there costs.
    fn mean(&self, index: usize, time: f64) -> f32;
    /// The highest threat in one square, which is what a limit is compared with.
    fn worst(&self, index: usize, time: f64) -> f32;
    /// Fills a slice with every square's mean.
    fn fill_means(&self, time: f64, slice: &mut [f32]);
    /// As [`Squares::fill_means`], for at least the columns that `spans` lists for each row.
    fn fill_part_of_means(&self, time: f64, _spans: &[Range<usize>], slice: &mut [f32]) {
        self.fill_means(time, slice)
    }
    /// Fills a slice with every square's highest threat.
    fn fill_worst(&self, time: f64, slice: &mut [f32]);
}

/// The indices, in a slice whose rows are `width` long, of the columns that `spans` lists for each row.
pub fn indices_of_spans(spans: &[Range<usize>], width: usize) -> impl Iterator<Item = Range<usize>> {
    let filled = spans.iter().enumerate().filter(|(_, span)| !span.is_empty());
    filled.map(move |(j, span)| j * width + span.start..j * width + span.end)
}
