//! The paper's forecast for a large cell: a Taylor series in time about t = 0.

use super::haar::Haar;
use crate::map::SampledField;
use crate::multires::cells::Cell;

/// The derivatives are differences over this share of the horizon. Over less, f32 rounding would swamp them.
const DIFFERENCE_SHARE: usize = 200;

/// The Haar transforms of the threat and of its first two derivatives at t = 0, with time in steps.
pub(super) struct Taylor {
    terms: Vec<Haar>,
    range: [f32; 2],
}

/// One cell's series: its terms for 1, t and t².
#[derive(Clone, Copy)]
pub(super) struct CellSeries {
    terms: [f64; 3],
    range: [f32; 2],
}

impl Taylor {
    pub fn new(field: &SampledField, order: usize) -> Self {
        let grid = field.grid();
        let gap = (grid.steps / DIFFERENCE_SHARE).max(1);
        let slices = [0, gap, 2 * gap].map(|step| field.slice(step.min(grid.steps)));
        let gap = gap as f64;
        // The coefficients of the parabola through the three slices.
        let weights =
            [[1.0, 0.0, 0.0], [-1.5, 2.0, -0.5].map(|w| w / gap), [0.5, -1.0, 0.5].map(|w| w / (gap * gap))];
        let transform = |weights: &[f64; 3]| {
            let term = |index: usize| (0..3).map(|n| weights[n] * f64::from(slices[n][index])).sum();
            Haar::new((0..grid.area()).map(term).collect(), grid.size)
        };
        Self { terms: weights.iter().take(order + 1).map(transform).collect(), range: field.range() }
    }

    pub fn forecast(&self, cell: Cell) -> CellSeries {
        let terms = std::array::from_fn(|n| self.terms.get(n).map_or(0.0, |haar| haar.reconstruct(cell)));
        CellSeries { terms, range: self.range }
    }
}

impl CellSeries {
    /// The series' mean from one step to another, clamped to the field's range.
    pub fn mean(self, from: usize, to: usize) -> f32 {
        let ([constant, linear, square], from, to) = (self.terms, from as f64, to as f64);
        let mean = constant + linear * (from + to) / 2.0 + square * (from * from + from * to + to * to) / 3.0;
        (mean as f32).clamp(self.range[0], self.range[1])
    }
}

#[cfg(test)]
mod tests {
    use lull_geometry::Point;

    use super::*;
    use crate::fixtures;

    #[test]
    fn a_field_that_is_linear_in_time_is_forecast_exactly() {
        let mut peaks = fixtures::peaks(1, 12);
        peaks.forecast.iter_mut().for_each(|peak| peak.to = crate::peaks::Shape { weight: 0.2, ..peak.from });
        let field = peaks.sample(&fixtures::grid(16), &mut |_| ());
        let cell = Cell { corner: Point { i: 4, j: 8 }, side: 4 };
        let mean = |step| cell.points().map(|point| field.at(point, step)).sum::<f32>() / 16.0;
        for (order, expected) in [(0, mean(0)), (1, mean(22)), (2, mean(22))] {
            assert!(
                (Taylor::new(&field, order).forecast(cell).mean(20, 24) - expected).abs() < 1e-4,
                "order {order}"
            );
        }
    }
}
