//! An array as the threat of a scenario: each value is the threat at one grid point and step.

use std::sync::Arc;

use lull_forecast::{Passage, Scaled};
use lull_geometry::{Place, Source, Squares};

use crate::field::SampledTable;
use crate::{Grid, TableSummary, Waypoint};

pub(crate) struct ArrayThreat {
    /// Slice by slice, and row by row. A barred place is infinite.
    pub values: Arc<Vec<f32>>,
    pub grid: Grid,
    pub summary: TableSummary,
}

impl ArrayThreat {
    /// The slice of the step that is nearest to a time. An array has no values between its steps.
    fn slice(&self, time: f64) -> &[f32] {
        let step = (time.round() as usize).min(self.summary.shape[2] - 1);
        &self.values[step * self.grid.area()..][..self.grid.area()]
    }
}

impl Source for ArrayThreat {
    /// Draws each value as a square. What lies beside an oblong array is as calm as its calmest place.
    fn fill(&self, size: usize, time: f64, picture: &mut [f32]) {
        let (slice, pixels) = (self.slice(time), Grid::timeless(size, self.grid.half_width));
        // A pixel's width of margin keeps the edge sharp when the picture is smoothed.
        let reach = self.grid.reach().map(|reach| reach + 0.5 + pixels.spacing);
        for (threat, place) in picture.iter_mut().zip(pixels.points().map(|pixel| pixels.position(pixel))) {
            *threat = match place[0].abs() <= reach[0] && place[1].abs() <= reach[1] {
                true => slice[self.grid.index(self.grid.snap(place))],
                false => self.summary.value_range[0] as f32,
            };
        }
        // If a pixel covers several places it shows the worst, so that a thin wall is not lost.
        for (point, &threat) in self.grid.points().zip(slice).filter(|_| self.grid.size > size) {
            let pixel = &mut picture[pixels.index(pixels.snap(self.grid.position(point)))];
            *pixel = pixel.max(threat);
        }
    }

    fn at(&self, place: Place, time: f64) -> f32 {
        self.mean(self.grid.index(self.grid.snap(place)), time)
    }

    /// A step meets only the threat at its end.
    fn along(&self, _: Waypoint, to: Waypoint) -> (f64, f32) {
        let threat = self.at(to.place(), to.t);
        (threat.into(), threat)
    }

    fn squares(&self) -> Option<&dyn Squares> {
        Some(self)
    }

    fn held_slice(&self, time: f64) -> Option<&[f32]> {
        Some(self.slice(time))
    }
}

impl Squares for ArrayThreat {
    fn mean(&self, index: usize, time: f64) -> f32 {
        self.slice(time)[index]
    }

    fn worst(&self, index: usize, time: f64) -> f32 {
        self.mean(index, time)
    }

    fn fill_means(&self, time: f64, slice: &mut [f32]) {
        slice.copy_from_slice(self.slice(time))
    }

    fn fill_worst(&self, time: f64, slice: &mut [f32]) {
        self.fill_means(time, slice)
    }
}

impl SampledTable for ArrayThreat {
    fn summary(&self) -> &TableSummary {
        &self.summary
    }

    fn scaled(&self) -> Option<&Scaled> {
        None
    }

    fn passage(&self, _: &[Place]) -> Passage {
        Passage::default()
    }

    fn notices(&self, _: &[Waypoint], _: &[Place]) -> Vec<String> {
        self.summary.notices.clone()
    }

    fn value(&self, at: Waypoint) -> Option<f64> {
        // Going through text gives 0.1 for the f32 that is nearest to it, and not 0.10000000149.
        self.at(at.place(), at.t).to_string().parse().ok().filter(|value: &f64| value.is_finite())
    }

    fn highest_value(&self, track: &[Waypoint]) -> Option<f64> {
        track.iter().filter_map(|&at| self.value(at)).reduce(f64::max)
    }
}
