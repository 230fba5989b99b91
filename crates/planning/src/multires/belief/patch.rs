//! Where the corners of the cells of one size lie, and which crossings join them.

use std::ops::Range;

use lull_geometry::Point;

use super::crossing::CellCrossing;

/// Smaller cells have no diagonal crossing. In a cell of side 2 it would reveal the threat at the centre, the only point
/// that is not on a side, and the vehicle would then know the cell exactly.
const LEAST_SIDE_WITH_DIAGONAL: usize = 4;

/// A rectangle of equal cells, stored as the columns and rows along which their sides run. These *lines* cross at the cells'
/// corners.
#[derive(Clone, PartialEq)]
pub(crate) struct Patch {
    side: usize,
    columns: Vec<usize>,
    rows: Vec<usize>,
    goal: Point,
    /// The map's last column and row.
    edge: usize,
}

impl Patch {
    /// The cells that cover some columns and rows of points.
    ///
    /// A cell's far sides are the near sides of the next cells, or else the map's edge. The goal's
    /// column and row are lines too, so that crossings lead to the goal itself and never overshoot it.
    pub(super) fn new(goal: Point, size: usize, side: usize, [columns, rows]: [Range<usize>; 2]) -> Self {
        let edge = size - 1;
        let lines = |points: Range<usize>, goal: usize| {
            let is_line = |&at: &usize| at.is_multiple_of(side) || at == edge || at == goal;
            (points.start..=points.end.min(edge)).filter(is_line).collect()
        };
        Self { side, columns: lines(columns, goal.i), rows: lines(rows, goal.j), goal, edge }
    }

    /// The side of its cells.
    pub fn side(&self) -> usize {
        self.side
    }

    /// The number of corners. A corner is known by its *slot*, and the slots run row by row.
    pub fn area(&self) -> usize {
        self.columns.len() * self.rows.len()
    }

    pub fn corner(&self, slot: usize) -> Point {
        Point { i: self.columns[slot % self.columns.len()], j: self.rows[slot / self.columns.len()] }
    }

    pub fn slot(&self, point: Point) -> Option<usize> {
        let (column, row) = (self.columns.binary_search(&point.i), self.rows.binary_search(&point.j));
        Some(row.ok()? * self.columns.len() + column.ok()?)
    }

    /// Whether a corner is on the patch's rim, where larger cells begin. The map's own edge does not count as rim.
    pub fn is_on_rim(&self, corner: Point) -> bool {
        [(&self.columns, corner.i), (&self.rows, corner.j)].iter().any(|&(lines, at)| {
            (at == lines[0] || at == lines[lines.len() - 1]) && at != 0 && at != self.edge
        })
    }

    /// For a point on a line, the slots of the corners on either side of it. If the point is itself a corner, both are its
    /// slot.
    pub fn slots_around(&self, point: Point) -> [usize; 2] {
        let [columns, rows] = [(&self.columns, point.i), (&self.rows, point.j)]
            .map(|(lines, at)| lines.binary_search(&at).map_or_else(|next| [next - 1, next], |on| [on; 2]));
        [0, 1].map(|end| rows[end] * self.columns.len() + columns[end])
    }

    /// The crossings from a corner, each with the slot where it ends. The diagonal towards the goal
    /// comes first, then the sides, and last the wait.
    pub fn crossings_from(&self, slot: usize) -> impl Iterator<Item = (CellCrossing, usize)> {
        let (from, width) = (self.corner(slot), self.columns.len());
        let [across, up] =
            [(self.goal.i, from.i), (self.goal.j, from.j)].map(|(to, at)| to.cmp(&at) as isize);
        let has_diagonal = self.side >= LEAST_SIDE_WITH_DIAGONAL && across != 0 && up != 0;
        let diagonal = has_diagonal.then_some([across, up]);
        diagonal.into_iter().chain([[1, 0], [0, 1], [-1, 0], [0, -1], [0, 0]]).filter_map(move |[x, y]| {
            let (column, row) =
                ((slot % width).checked_add_signed(x)?, (slot / width).checked_add_signed(y)?);
            let to = Point { i: *self.columns.get(column)?, j: *self.rows.get(row)? };
            Some((CellCrossing::new(from, to), row * width + column))
        })
    }

    /// Every slot, from the goal outwards, so that a crossing towards the goal always ends at a slot that came earlier.
    pub fn slots_from_goal(&self) -> impl Iterator<Item = usize> {
        let outwards = |lines: &[usize], goal: usize| {
            let split = lines.partition_point(|&at| at < goal);
            (split..lines.len()).chain((0..split).rev())
        };
        outwards(&self.rows, self.goal.j).flat_map(move |row| {
            outwards(&self.columns, self.goal.i).map(move |column| row * self.columns.len() + column)
        })
    }
}
