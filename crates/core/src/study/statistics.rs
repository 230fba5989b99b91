//! The statistics of a field that the paper plots against the saving (its Fig 6).

use wide::f32x4;

use crate::Field;

/// The means are taken over about this many evenly spaced steps.
const SLICES: usize = 24;

pub(super) struct Statistics {
    pub mean: f32,
    pub space_gradient: f32,
    pub time_gradient: f32,
}

impl Statistics {
    pub fn of(field: &Field) -> Self {
        let grid = field.grid();
        let steps = (0..grid.steps).step_by(grid.steps.div_ceil(SLICES).max(1));
        let (area, pairs, count) = (grid.area() as f32, (grid.area() - grid.size) as f32, steps.len() as f32);
        let zeros = vec![0.0; grid.area()];
        let (mut mean, mut in_space, mut in_time) = (0.0, 0.0, 0.0);
        for step in steps {
            let slice = field.slice(step);
            let along_x: f32 = slice.chunks_exact(grid.size).map(|row| distance(&row[1..], row)).sum();
            mean += distance(&slice, &zeros) / area;
            in_space += (along_x + distance(&slice[grid.size..], &slice)) / pairs;
            in_time += distance(&field.slice(step + 1), &slice) / area;
        }
        Self {
            mean: mean / count,
            space_gradient: in_space / count / grid.spacing as f32,
            time_gradient: in_time / count / grid.step_time as f32,
        }
    }
}

/// The sum of |a − b| over the length of `a`.
fn distance(a: &[f32], b: &[f32]) -> f32 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b[..a.len()].as_chunks::<4>());
    let lanes = a
        .iter()
        .zip(b)
        .fold(f32x4::ZERO, |sum, (&a, &b)| sum + (f32x4::from_array(a) - f32x4::from_array(b)).abs());
    lanes.to_array().into_iter().chain(a_rest.iter().zip(b_rest).map(|(a, b)| (a - b).abs())).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Peak, Scenario, Shape};

    #[test]
    fn a_fading_peak_has_the_figures_of_its_integrals() {
        let mut scenario = Scenario::three_peaks(101);
        scenario.field.peaks =
            vec![Peak { from: Shape::round(1.0, [0.0; 2], 2.0), to: Shape::round(0.0, [0.0; 2], 2.0) }];
        let found = Statistics::of(&Field::sample(&scenario, &mut |_| ()).unwrap());
        let (volume, section) =
            (std::f32::consts::TAU * 4.0 / 400.0, std::f32::consts::TAU.sqrt() * 2.0 / 400.0);
        for (found, expected) in [
            (found.mean, volume / 2.0),
            (found.space_gradient, 2.0 * section),
            (found.time_gradient, volume / 50.0),
        ] {
            assert!((found / expected - 1.0).abs() < 0.05, "{found} against {expected}");
        }
    }
}
