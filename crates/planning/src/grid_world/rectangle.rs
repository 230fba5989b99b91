//! The points of a grid of any width and height.

use lull_geometry::{Action, Point};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Rectangle {
    pub width: usize,
    pub height: usize,
}

impl Rectangle {
    #[inline]
    pub fn area(self) -> usize {
        self.width * self.height
    }

    /// A point's index in a time slice, which runs row by row.
    #[inline]
    pub fn index(self, point: Point) -> usize {
        point.j * self.width + point.i
    }

    #[inline]
    pub fn point(self, index: usize) -> Point {
        Point { i: index % self.width, j: index / self.width }
    }

    /// Where an action leads, unless that is off the grid.
    #[inline]
    pub fn after(self, point: Point, action: Action) -> Option<Point> {
        let [di, dj] = action.offset();
        let (i, j) = (point.i.wrapping_add_signed(di), point.j.wrapping_add_signed(dj));
        (i < self.width && j < self.height).then_some(Point { i, j })
    }

    #[inline]
    pub fn neighbours(self, point: Point) -> impl Iterator<Item = Point> {
        Action::MOVES.into_iter().filter_map(move |action| self.after(point, action))
    }
}

/// The column or row that is reached by going `moves` from `from` towards `to`, stopping at `to`.
#[inline]
pub(crate) fn towards(from: usize, to: usize, moves: usize) -> usize {
    if to > from { to.min(from + moves) } else { from - moves.min(from - to) }
}
