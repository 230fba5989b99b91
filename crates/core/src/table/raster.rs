//! A table's values on its own grid, and linear interpolation between them.

use std::sync::Arc;

use crate::field::{Row, Source, along};

pub(super) struct Raster {
    /// The ascending values of x, y and time, on the map.
    pub axes: [Vec<f64>; 3],
    /// From 0 for the lowest value to 1 for the highest: by frame, then by row.
    pub levels: Vec<f32>,
}

/// An interval of an axis, and how far along it something lies.
type Between = (usize, f32);

impl Raster {
    fn locate(&self, axis: usize, at: f64) -> Option<Between> {
        let values = &self.axes[axis];
        let (first, last) = (values[0], values[values.len() - 1]);
        let rounding = 1e-7 * (last - first);
        let index = values.partition_point(|&value| value <= at).clamp(1, values.len() - 1) - 1;
        let share = (at - values[index]) / (values[index + 1] - values[index]);
        (first - rounding..=last + rounding).contains(&at).then_some((index, share.clamp(0.0, 1.0) as f32))
    }

    fn locate_row(&self, row: Row) -> [Option<Between>; 3] {
        [0, 1, 2].map(|axis| self.locate(axis, row[axis]))
    }

    /// Whether three samples show all that the table does between two rows.
    fn is_smooth(&self, from: Row, to: Row) -> bool {
        // In intervals along each axis. All that is beyond an edge is one interval further.
        let cell = |row: Row| {
            [0, 1, 2].map(|axis| match self.locate(axis, row[axis]) {
                Some((index, share)) => (index as f32, share),
                None if row[axis] < self.axes[axis][0] => (-1.0, 0.0),
                None => (self.axes[axis].len() as f32, 0.0),
            })
        };
        let (from, to) = (cell(from), cell(to));
        let crossed: f32 =
            from.iter().zip(to).map(|(from, to)| (from.0 - to.0 + (from.1 - to.1)).abs()).sum();
        // Within one cell the threat is a cubic. Between cells it has a kink, whose top must not be missed.
        crossed <= if from.iter().zip(to).all(|(from, to)| from.0 == to.0) { 0.3 } else { 0.03 }
    }

    /// All that lies outside the table counts as the highest.
    fn interpolate(&self, place: [Option<Between>; 3]) -> f32 {
        let [Some((i, right)), Some((j, up)), Some((frame, later))] = place else { return 1.0 };
        let (width, height) = (self.axes[0].len(), self.axes[1].len());
        let mix = |low: f32, high: f32, share: f32| low * (1.0 - share) + high * share;
        let in_row = |row: usize| mix(self.levels[row * width + i], self.levels[row * width + i + 1], right);
        let in_frame = |frame: usize| mix(in_row(frame * height + j), in_row(frame * height + j + 1), up);
        mix(in_frame(frame), in_frame(frame + 1), later).min(1.0)
    }
}

/// A raster as a threat from `floor` to 1.
pub(super) struct Scaled {
    pub raster: Arc<Raster>,
    pub half_width: f64,
    pub floor: f32,
    /// The table's lowest and highest value.
    pub value_range: [f64; 2],
}

impl Scaled {
    fn threat(&self, place: [Option<Between>; 3]) -> f32 {
        self.floor + (1.0 - self.floor) * self.raster.interpolate(place)
    }
}

impl Source for Scaled {
    fn fill(&self, size: usize, time: f64, slice: &mut [f32]) {
        let spacing = 2.0 * self.half_width / (size - 1) as f64;
        let [columns, rows] = [0, 1].map(|axis| -> Vec<_> {
            (0..size)
                .map(|index| self.raster.locate(axis, index as f64 * spacing - self.half_width))
                .collect()
        });
        let when = self.raster.locate(2, time);
        for (line, row) in slice.chunks_exact_mut(size).zip(rows) {
            line.iter_mut()
                .zip(&columns)
                .for_each(|(threat, &column)| *threat = self.threat([column, row, when]));
        }
    }

    fn at(&self, [x, y]: [f64; 2], time: f64) -> f32 {
        self.threat(self.raster.locate_row([x, y, time]))
    }

    fn along(&self, from: Row, to: Row) -> (f64, f32) {
        let row = |share: f64| [0, 1, 2].map(|axis| from[axis] + (to[axis] - from[axis]) * share);
        let threat = |share| self.threat(self.raster.locate_row(row(share)));
        along(threat, |from, to| self.raster.is_smooth(row(from), row(to)))
    }

    fn unit(&self) -> [f64; 2] {
        let ([low, high], floor) = (self.value_range, f64::from(self.floor));
        let step = if high > low { high - low } else { 1.0 } / (1.0 - floor);
        [low - step * floor, step]
    }
}
