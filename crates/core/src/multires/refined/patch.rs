//! Where the cells of one size lie, and how a sweep numbers them.

use std::ops::Range;

use crate::{Cell, Point};

/// A rectangle of cells of one side.
#[derive(Clone, PartialEq)]
pub(super) struct Patch {
    pub side: usize,
    pub columns: Range<usize>,
    pub rows: Range<usize>,
}

impl Patch {
    pub fn contains(&self, cell: Cell) -> bool {
        self.columns.contains(&(cell.corner.i / self.side))
            && self.rows.contains(&(cell.corner.j / self.side))
    }

    /// A layer holds the patch and a rim of one cell, row by row.
    pub fn width(&self) -> usize {
        self.columns.len() + 2
    }

    pub fn area(&self) -> usize {
        self.width() * (self.rows.len() + 2)
    }

    pub fn slot(&self, column: usize, row: usize) -> usize {
        (row + 1 - self.rows.start) * self.width() + column + 1 - self.columns.start
    }

    /// The column and row of a slot, unless it is on the rim and off the map's low edges.
    pub fn place(&self, slot: usize) -> Option<Point> {
        let i = (self.columns.start + slot % self.width()).checked_sub(1)?;
        Some(Point { i, j: (self.rows.start + slot / self.width()).checked_sub(1)? })
    }

    pub fn cell(&self, place: Point) -> Cell {
        Cell { corner: Point { i: place.i * self.side, j: place.j * self.side }, side: self.side }
    }
}
