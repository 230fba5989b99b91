//! The vehicle-centric Haar approximation of one picture, laid out for a person to look at.

use std::ops::Range;

use lull_geometry::Point;

use super::haar::Haar;
use crate::multires::cells::{Cell, decompose, window_at};

/// A square of values, after the details outside a vehicle's window have been dropped.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Approximation {
    /// Every coefficient, in the square that Mallat's layout gives: the mean in the first corner, and around it, for each
    /// level from the coarsest, a block of differences along x, one along y and one along both.
    pub coefficients: Vec<f64>,
    /// The columns and the rows of each rectangle of coefficients that is kept.
    pub kept: Vec<[Range<usize>; 2]>,
    /// The reconstruction from those, which has one value on each cell.
    pub cells: Vec<(Cell, f64)>,
}

impl Approximation {
    /// Transforms the values, which are given row by row, and keeps the details in the `window` around the `vehicle`.
    /// Assumes `size` × `size` values, a size that is a power of two, and a vehicle on that grid.
    pub fn new(values: Vec<f64>, size: usize, vehicle: Point, window: usize) -> Self {
        let haar = Haar::new(values, size);
        let (mut coefficients, mut kept) = (vec![haar.mean; size * size], vec![[0..1, 0..1]]);
        for (depth, level) in haar.details.iter().enumerate() {
            let (count, [columns, rows]) = (1 << depth, window_at(size, vehicle, window, size >> depth));
            for (kind, [left, bottom]) in [[count, 0], [0, count], [count, count]].into_iter().enumerate() {
                for (cell, details) in level.iter().enumerate() {
                    coefficients[(bottom + cell / count) * size + left + cell % count] = details[kind];
                }
                kept.push([left + columns.start..left + columns.end, bottom + rows.start..bottom + rows.end]);
            }
        }
        let cells =
            decompose(size, vehicle, window).into_iter().map(|cell| (cell, haar.reconstruct(cell))).collect();
        Self { coefficients, kept, cells }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn as_many_coefficients_are_kept_as_there_are_cells() {
        for (vehicle, window) in [([0, 0], 1), ([13, 30], 2), ([16, 15], 3)] {
            let Approximation { kept, cells, .. } =
                Approximation::new(vec![0.0; 1024], 32, vehicle.into(), window);
            assert_eq!(
                kept.iter().map(|[columns, rows]| columns.len() * rows.len()).sum::<usize>(),
                cells.len()
            );
        }
    }

    #[test]
    fn the_mean_comes_first_and_then_the_differences() {
        let approximation = Approximation::new(vec![1.0, 3.0, 5.0, 11.0], 2, [0, 0].into(), 1);
        assert_eq!(approximation.coefficients, [5.0, 2.0, 3.0, 1.0]);
    }
}
