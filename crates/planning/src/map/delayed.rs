//! A source that is shifted in time, for a trip that begins after time 0.

use std::sync::Arc;

use lull_geometry::{Place, Source, Squares, Waypoint};

/// Its time 0 is the source's time `delay`.
pub(super) struct Delayed {
    pub source: Arc<dyn Source>,
    pub delay: f64,
}

impl Source for Delayed {
    fn fill(&self, size: usize, time: f64, slice: &mut [f32]) {
        self.source.fill(size, time + self.delay, slice)
    }

    fn at(&self, place: Place, time: f64) -> f32 {
        self.source.at(place, time + self.delay)
    }

    fn along(&self, from: Waypoint, to: Waypoint) -> (f64, f32) {
        let [from, to] = [from, to].map(|end| Waypoint { t: end.t + self.delay, ..end });
        self.source.along(from, to)
    }

    fn squares(&self) -> Option<&dyn Squares> {
        self.source.squares().map(|_| self as _)
    }
}

impl Squares for Delayed {
    fn mean(&self, index: usize, time: f64) -> f32 {
        self.source.squares().map_or(0.0, |squares| squares.mean(index, time + self.delay))
    }

    fn worst(&self, index: usize, time: f64) -> f32 {
        self.source.squares().map_or(0.0, |squares| squares.worst(index, time + self.delay))
    }

    fn fill_means(&self, time: f64, slice: &mut [f32]) {
        self.source.squares().into_iter().for_each(|squares| squares.fill_means(time + self.delay, slice))
    }

    fn fill_worst(&self, time: f64, slice: &mut [f32]) {
        self.source.squares().into_iter().for_each(|squares| squares.fill_worst(time + self.delay, slice))
    }
}
