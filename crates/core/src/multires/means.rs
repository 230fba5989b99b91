//! The field's mean over any cell at any step: the Haar approximations, made when first needed.

use super::Cell;
use crate::Field;

/// Smaller cells are averaged on the spot. Keeping their means would take a quarter of the field's memory.
const LEAST_KEPT_SIDE: usize = 4;

pub(super) struct Means {
    field: Field,
    /// For each step, the means of the cells of side 4, then 8, and so on.
    pyramids: Vec<Vec<Vec<f32>>>,
}

impl Means {
    pub fn new(field: &Field) -> Self {
        Self { field: field.clone(), pyramids: vec![Vec::new(); field.grid().steps + 1] }
    }

    pub fn at(&mut self, cell: Cell, step: usize) -> f32 {
        let (Cell { corner, side }, size) = (cell, self.field.grid().size);
        if side < LEAST_KEPT_SIDE {
            return cell.points().map(|point| self.field.at(point, step)).sum::<f32>() / (side * side) as f32;
        }
        let pyramid = &mut self.pyramids[step];
        if pyramid.is_empty() {
            let finest = halve(&halve(&self.field.slice(step)));
            pyramid
                .extend(std::iter::successors(Some(finest), |means| (means.len() > 1).then(|| halve(means))));
        }
        pyramid[(side / LEAST_KEPT_SIDE).ilog2() as usize][corner.j / side * (size / side) + corner.i / side]
    }
}

/// The means of a square's blocks of 2 × 2.
fn halve(square: &[f32]) -> Vec<f32> {
    let size = square.len().isqrt();
    let mut means = Vec::with_capacity(square.len() / 4);
    for rows in square.chunks_exact(2 * size) {
        let (lower, upper) = rows.split_at(size);
        let blocks = lower.as_chunks::<2>().0.iter().zip(upper.as_chunks::<2>().0);
        means.extend(blocks.map(|([a, b], [c, d])| (a + c + (b + d)) / 4.0));
    }
    means
}

#[cfg(test)]
mod tests {
    use super::super::cells::decompose;
    use super::*;
    use crate::{Point, Scenario};

    #[test]
    fn each_mean_is_that_of_the_cells_points() {
        let field = Field::sample(&Scenario::three_peaks(64), &mut |_| ()).unwrap();
        let mut means = Means::new(&field);
        for cell in decompose(64, Point { i: 3, j: 50 }, 1) {
            let sum: f32 = cell.points().map(|point| field.at(point, 9)).sum();
            assert!((means.at(cell, 9) - sum / cell.side.pow(2) as f32).abs() < 1e-6);
        }
    }
}
