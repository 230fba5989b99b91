//! The polygons on one grid: the points that they bar, and the straight legs that they block.

use super::no_go::CLEARANCE;
use super::polygon::{Place, Segment, bounds, edges, meet};
use super::raster::{barred_points, lines_between};
use crate::{Grid, NoGo, Point, ascending};

/// Edges are passed over this many at a time, by the box round them.
const RUN: usize = 64;

pub(crate) struct Walls {
    grid: Grid,
    /// For each point, in the order of a time slice.
    pub barred: Vec<bool>,
    edges: Vec<Segment>,
    boxes: Vec<Segment>,
}

impl Walls {
    pub fn new(no_go: &NoGo, grid: &Grid) -> Self {
        let edges: Vec<_> = no_go.iter().flat_map(|polygon| edges(polygon)).collect();
        let boxes = edges.chunks(RUN).map(|run| bounds(run.as_flattened())).collect();
        Self { grid: *grid, barred: barred_points(no_go, grid), edges, boxes }
    }

    pub fn bars(&self, point: Point) -> bool {
        self.barred[self.grid.index(point)]
    }

    /// Whether a straight leg from a free place touches no polygon.
    pub fn is_clear(&self, from: Place, to: Place) -> bool {
        let ([a, b], size) = ([from, to].map(|place| self.grid.spacings(place)), self.grid.size);
        let columns = lines_between(a[0], b[0], size);
        if !lines_between(a[1], b[1], size).any(|j| self.barred[j * size..][columns.clone()].contains(&true))
        {
            return true;
        }
        let ([low, high], reach) = (bounds(&[from, to]), CLEARANCE * self.grid.half_width);
        let is_near = |[least, most]: &Segment| {
            (0..2).all(|axis| least[axis] <= high[axis] + reach && low[axis] - reach <= most[axis])
        };
        let near = self.edges.chunks(RUN).zip(&self.boxes).filter(|(_, bounds)| is_near(bounds));
        !near.flat_map(|(run, _)| run).any(|&edge| meet(edge, [from, to], reach))
    }

    /// The grid point for an end of the trip: its own, or else the nearest free one in plain sight.
    pub fn foothold(&self, end: Place) -> Option<Point> {
        let grid = &self.grid;
        if !self.bars(grid.snap(end)) {
            return Some(grid.snap(end));
        }
        let [x, y] = grid.spacings(end);
        let distances: Vec<_> =
            grid.points().map(|point| (point.i as f64 - x).powi(2) + (point.j as f64 - y).powi(2)).collect();
        let mut nearest_first = ascending(&distances).into_iter().map(|index| grid.point(index));
        nearest_first.find(|&point| !self.bars(point) && self.is_clear(end, grid.position(point)))
    }

    /// The fewest moves between two points, by breadth-first search, if there is any way.
    pub fn moves_between(&self, from: Point, to: Point) -> Option<usize> {
        let (mut seen, mut ring) = (self.barred.clone(), vec![from]);
        let mut is_new = |point: &Point| !std::mem::replace(&mut seen[self.grid.index(*point)], true);
        ring.retain(&mut is_new);
        for moves in 0.. {
            if ring.is_empty() || ring.contains(&to) {
                return (!ring.is_empty()).then_some(moves);
            }
            ring =
                ring.into_iter().flat_map(|point| self.grid.neighbours(point)).filter(&mut is_new).collect();
        }
        None
    }
}
