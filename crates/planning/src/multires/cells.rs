//! The cells around a vehicle: small ones nearby, and larger ones further away.

use std::ops::Range;

use lull_geometry::Point;
use serde::{Deserialize, Serialize};

/// A square of grid points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Cell {
    /// Its point of least x and y.
    pub corner: Point,
    /// The points along one side, a power of two.
    pub side: usize,
}

impl Cell {
    /// Its middle, in grid spacings.
    pub(super) fn centre(self) -> [f32; 2] {
        [self.corner.i, self.corner.j].map(|index| index as f32 + (self.side - 1) as f32 / 2.0)
    }

    pub(super) fn points(self) -> impl Iterator<Item = Point> {
        let Cell { corner: Point { i, j }, side } = self;
        (j..j + side).flat_map(move |j| (i..i + side).map(move |i| Point { i, j }))
    }

    fn quarters(self) -> [Cell; 4] {
        let (Point { i, j }, side) = (self.corner, self.side / 2);
        [[i, j], [i + side, j], [i, j + side], [i + side, j + side]]
            .map(|corner| Cell { corner: corner.into(), side })
    }
}

/// The columns and rows, counted in cells of side `side`, that lie in the window and so split.
pub(super) fn window_at(size: usize, vehicle: Point, window: usize, side: usize) -> [Range<usize>; 2] {
    [vehicle.i, vehicle.j]
        .map(|at| (at / side).saturating_sub(window)..(at / side + window + 1).min(size / side))
}

/// The leaves of the quadtree that splits every cell in the vehicle's window.
pub(super) fn decompose(size: usize, vehicle: Point, window: usize) -> Vec<Cell> {
    let mut leaves = Vec::new();
    let mut pending = vec![Cell { corner: Point { i: 0, j: 0 }, side: size }];
    while let Some(cell @ Cell { corner, side }) = pending.pop() {
        let [columns, rows] = window_at(size, vehicle, window, side);
        if side > 1 && columns.contains(&(corner.i / side)) && rows.contains(&(corner.j / side)) {
            pending.extend(cell.quarters());
        } else {
            leaves.push(cell);
        }
    }
    leaves
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded(100))]

        #[test]
        fn cells_tile_the_square(depth in 1..=7, place: [usize; 2], window in 1..5usize) {
            let size = 1usize << depth;
            let vehicle = Point::from(place.map(|at| at % size));
            let cells = decompose(size, vehicle, window);
            let mut covers = vec![0; size * size];
            cells.iter().flat_map(|cell| cell.points()).for_each(|point| covers[point.j * size + point.i] += 1);
            assert!(covers.iter().all(|&count| count == 1));
            assert!(cells.contains(&Cell { corner: vehicle, side: 1 }));
        }
    }
}
