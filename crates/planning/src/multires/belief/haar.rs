//! The two-dimensional Haar wavelet transform, scaled so that approximations are means.

use crate::multires::cells::Cell;

/// A square of values as its mean, and at each level how a cell's quarters differ from the cell.
pub(super) struct Haar {
    size: usize,
    pub mean: f64,
    /// From the whole square down to cells of side 2: for each cell, its differences along x,
    /// along y, and along both.
    pub details: Vec<Vec<[f64; 3]>>,
}

impl Haar {
    /// Transforms `size` × `size` values. Assumes that the size is a power of two.
    pub fn new(mut values: Vec<f64>, size: usize) -> Self {
        let mut details = Vec::new();
        for half in (0..size.ilog2()).rev().map(|depth| 1 << depth) {
            let merge = |cell: usize| {
                let corner = cell / half * 4 * half + cell % half * 2;
                let [a, b, c, d] = [0, 1, 2 * half, 2 * half + 1].map(|offset| values[corner + offset] / 4.0);
                (a + b + c + d, [b - a + d - c, c - a + d - b, a - b - c + d])
            };
            let (means, level): (Vec<_>, Vec<_>) = (0..half * half).map(merge).unzip();
            values = means;
            details.push(level);
        }
        details.reverse();
        Self { size, mean: values[0], details }
    }

    /// The inverse transform on one cell, from the details of the cells that contain it and no
    /// finer ones. That is the mean of the values in the cell.
    pub fn reconstruct(&self, cell: Cell) -> f64 {
        let mut value = self.mean;
        for (depth, level) in self.details.iter().enumerate().take((self.size / cell.side).ilog2() as usize) {
            let side = self.size >> depth;
            let [along_x, along_y, along_both] =
                level[((cell.corner.j / side) << depth) + cell.corner.i / side];
            let [x, y] =
                [cell.corner.i, cell.corner.j].map(|at| if at % side < side / 2 { -1.0 } else { 1.0 });
            value += x * along_x + y * along_y + x * y * along_both;
        }
        value
    }
}

#[cfg(test)]
mod tests {
    use lull_geometry::Point;
    use proptest::prelude::*;

    use super::*;
    use crate::multires::cells::decompose;

    fn squares() -> impl Strategy<Value = (usize, Vec<f64>)> {
        (1..=5).prop_flat_map(|depth| {
            (Just(1usize << depth), prop::collection::vec(-1.0..1.0, 1usize << (2 * depth)))
        })
    }

    proptest! {
        #![proptest_config(crate::seeded(60))]

        #[test]
        fn the_transform_inverts((size, values) in squares()) {
            let haar = Haar::new(values.clone(), size);
            for (index, value) in values.iter().enumerate() {
                let cell = Cell { corner: Point { i: index % size, j: index / size }, side: 1 };
                assert!((haar.reconstruct(cell) - value).abs() < 1e-12);
            }
        }

        #[test]
        fn the_reconstruction_is_each_cells_mean((size, values) in squares(), place: [usize; 2]) {
            let haar = Haar::new(values.clone(), size);
            for cell in decompose(size, place.map(|at| at % size).into(), 1) {
                let sum: f64 = cell.points().map(|point| values[point.j * size + point.i]).sum();
                assert!((haar.reconstruct(cell) - sum / cell.side.pow(2) as f64).abs() < 1e-12);
            }
        }
    }
}
