//! Where the corners of the cells of one size lie, and which roads join them.

use std::ops::Range;

use super::road::Road;
use crate::{Point, Problem};

/// In a smaller cell the diagonal would give away the one point that its sides leave unknown.
const LEAST_SIDE_WITH_DIAGONAL: usize = 4;

/// A rectangle of cells of one side, as the lines along their sides. Lines cross at corners.
#[derive(Clone, PartialEq)]
pub(super) struct Patch {
    pub side: usize,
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
    /// column and row are lines too, so that roads lead to the goal itself and never overshoot it.
    pub fn new(problem: &Problem, side: usize, [columns, rows]: [Range<usize>; 2]) -> Self {
        let (goal, edge) = (problem.goal, problem.grid.size - 1);
        let lines = |points: Range<usize>, goal: usize| {
            let is_line = |&at: &usize| at.is_multiple_of(side) || at == edge || at == goal;
            (points.start..=points.end.min(edge)).filter(is_line).collect()
        };
        Self { side, columns: lines(columns, goal.i), rows: lines(rows, goal.j), goal, edge }
    }

    /// The number of corners. Their slots run row by row.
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

    /// Whether larger cells begin at this corner.
    pub fn is_on_rim(&self, corner: Point) -> bool {
        [(&self.columns, corner.i), (&self.rows, corner.j)].iter().any(|&(lines, at)| {
            (at == lines[0] || at == lines[lines.len() - 1]) && at != 0 && at != self.edge
        })
    }

    /// For a point on a line, the slots of the corners on either side of it, which are the same if it is one.
    pub fn slots_around(&self, point: Point) -> [usize; 2] {
        let [columns, rows] = [(&self.columns, point.i), (&self.rows, point.j)]
            .map(|(lines, at)| lines.binary_search(&at).map_or_else(|next| [next - 1, next], |on| [on; 2]));
        [0, 1].map(|end| rows[end] * self.columns.len() + columns[end])
    }

    /// The roads from a corner, each with the slot where it ends. The diagonal towards the goal
    /// comes first, then the sides, and last the wait.
    pub fn roads_from(&self, slot: usize) -> impl Iterator<Item = (Road, usize)> {
        let (from, width) = (self.corner(slot), self.columns.len());
        let [across, up] =
            [(self.goal.i, from.i), (self.goal.j, from.j)].map(|(to, at)| to.cmp(&at) as isize);
        let has_diagonal = self.side >= LEAST_SIDE_WITH_DIAGONAL && across != 0 && up != 0;
        let diagonal = has_diagonal.then_some([across, up]);
        diagonal.into_iter().chain([[1, 0], [0, 1], [-1, 0], [0, -1], [0, 0]]).filter_map(move |[x, y]| {
            let (column, row) =
                ((slot % width).checked_add_signed(x)?, (slot / width).checked_add_signed(y)?);
            let to = Point { i: *self.columns.get(column)?, j: *self.rows.get(row)? };
            Some((Road { from, to }, row * width + column))
        })
    }

    /// Every slot, each after those that its roads towards the goal lead to.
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
