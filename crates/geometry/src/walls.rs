//! The polygons and the land on one grid: the points that they bar, and the straight legs that they block.

use std::collections::VecDeque;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use crate::polygon::{CLEARANCE, Segment, bounds, edges, meet};
use crate::rasterize::{barred_points, lines_between};
use crate::{Grid, Place, Point, ascending};

/// A leg is first tested against the bounding box of this many edges, and only then against the edges themselves.
const RUN: usize = 64;
/// The grid point for a place is first sought within this many spacings of it.
const CLOSE_BY: f64 = 8.0;

/// Barred ground that is not given as polygons, such as the land behind a coast.
pub trait Obstacle: Send + Sync + RefUnwindSafe {
    /// For each grid point, whether it is barred. No move between two free points may cross the obstacle.
    fn barred(&self, grid: &Grid) -> Arc<[bool]>;
    /// Whether a straight leg that starts outside the obstacle stays outside it. If `from` equals `to`, whether that place
    /// is outside.
    fn is_clear(&self, from: Place, to: Place) -> bool;
}

/// The barriers that do not change with time, laid over one grid.
pub struct Walls {
    pub(crate) grid: Grid,
    barred: Vec<bool>,
    edges: Vec<Segment>,
    /// The bounding box of each run of edges.
    boxes: Vec<Segment>,
    has_polygon_on_map: bool,
    land: Option<Arc<dyn Obstacle>>,
}

impl Walls {
    /// A polygon bars each point whose square it touches.
    pub fn new(polygons: &[Vec<Place>], land: Option<Arc<dyn Obstacle>>, grid: &Grid) -> Self {
        let edges: Vec<_> = polygons.iter().flat_map(|polygon| edges(polygon)).collect();
        let boxes = edges.chunks(RUN).map(|run| bounds(run.as_flattened())).collect();
        let mut barred = barred_points(polygons, grid);
        let has_polygon_on_map = barred.contains(&true);
        if let Some(land) = &land {
            barred.iter_mut().zip(&*land.barred(grid)).for_each(|(is_barred, is_land)| *is_barred |= is_land);
        }
        Self { grid: *grid, barred, edges, boxes, has_polygon_on_map, land }
    }

    /// Whether any of the polygons bars a point.
    pub fn has_polygon_on_map(&self) -> bool {
        self.has_polygon_on_map
    }

    /// For each point, in the order of a time slice, whether it is barred.
    #[inline]
    pub fn barred(&self) -> &[bool] {
        &self.barred
    }

    /// Whether a point is barred.
    #[inline]
    pub fn bars(&self, point: Point) -> bool {
        self.barred[self.grid.index(point)]
    }

    /// Whether a straight leg from a free place touches no polygon and no land.
    pub fn is_clear(&self, from: Place, to: Place) -> bool {
        self.misses_polygons(from, to) && self.land.as_ref().is_none_or(|land| land.is_clear(from, to))
    }

    fn misses_polygons(&self, from: Place, to: Place) -> bool {
        let ([a, b], [width, height]) =
            ([from, to].map(|place| self.grid.spacings(place)), self.grid.shape());
        let columns = lines_between(a[0], b[0], width);
        if !lines_between(a[1], b[1], height)
            .any(|j| self.barred[j * width..][columns.clone()].contains(&true))
        {
            return true;
        }
        let ([low, high], reach) = (bounds(&[from, to]), CLEARANCE * self.grid.half_width);
        let is_near = |[least, most]: &Segment| {
            (0..2).all(|axis| least[axis] <= high[axis] + reach && low[axis] - reach <= most[axis])
        };
        // This runs for every nearby edge, and `bounds` would be slow here in wasm, where `min` and `max` take care over NaN.
        let bounds_of = |[a, b]: Segment| {
            let [x, y] =
                [0, 1].map(|axis| if a[axis] < b[axis] { [a[axis], b[axis]] } else { [b[axis], a[axis]] });
            [[x[0], y[0]], [x[1], y[1]]]
        };
        let near = self.edges.chunks(RUN).zip(&self.boxes).filter(|(_, bounds)| is_near(bounds));
        !near.flat_map(|(run, _)| run).any(|&edge| is_near(&bounds_of(edge)) && meet(edge, [from, to], reach))
    }

    /// The grid point that stands for a place of the trip: the nearest, or if that is barred the nearest free one in plain sight.
    pub fn free_point_near(&self, end: Place) -> Option<Point> {
        let grid = &self.grid;
        let is_in_sight =
            |point| self.land.as_ref().is_none_or(|land| land.is_clear(end, grid.position(point)));
        if !self.bars(grid.snap(end)) && is_in_sight(grid.snap(end)) {
            return Some(grid.snap(end));
        }
        if self.land.as_ref().is_some_and(|land| !land.is_clear(end, end)) {
            return None;
        }
        let [x, y] = grid.spacings(end);
        let squared_distance = |point: &Point| (point.i as f64 - x).powi(2) + (point.j as f64 - y).powi(2);
        // Such a point is nearly always close by, so a small radius is tried first: sorting the whole grid takes longer than
        // planning.
        [CLOSE_BY, f64::INFINITY].into_iter().find_map(|radius| {
            let is_candidate =
                |point: &Point| squared_distance(point) <= radius * radius && !self.bars(*point);
            let free: Vec<_> = grid.points().filter(is_candidate).collect();
            let nearest_first = ascending(&Vec::from_iter(free.iter().map(squared_distance)));
            nearest_first.into_iter().map(|k| free[k]).find(|&point| self.is_clear(end, grid.position(point)))
        })
    }

    /// For each point, the fewest moves to it from `from`, by breadth-first search. It is `None` where the walls leave no
    /// way.
    pub fn moves_from(&self, from: Point) -> Vec<Option<usize>> {
        let mut moves = vec![None; self.grid.area()];
        self.flood(from, &mut self.barred.clone(), |point, count| {
            moves[self.grid.index(point)] = Some(count)
        });
        moves
    }

    /// The fewest moves that lead through some places in order.
    pub fn moves_through(&self, stops: &[Place]) -> Option<usize> {
        let points = stops.iter().map(|&stop| self.free_point_near(stop)).collect::<Option<Vec<_>>>()?;
        points.windows(2).map(|pair| self.moves_from(pair[0])[self.grid.index(pair[1])]).sum()
    }

    /// For each point, whether it is in the largest connected region of free points.
    pub fn largest_region(&self) -> Vec<bool> {
        let mut seen = self.barred.clone();
        let size = |&point: &Point| {
            let mut size = 0;
            self.flood(point, &mut seen, |_, _| size += 1);
            size
        };
        let seed = self.grid.points().max_by_key(size).expect("a grid has points");
        self.moves_from(seed).iter().map(Option::is_some).collect()
    }

    /// Visits each point that has not been seen and can be reached, with the fewest moves to it.
    fn flood(&self, from: Point, seen: &mut [bool], mut visit: impl FnMut(Point, usize)) {
        let mut is_new = |point: &Point| !std::mem::replace(&mut seen[self.grid.index(*point)], true);
        let mut queue = VecDeque::from_iter(is_new(&from).then_some((from, 0)));
        while let Some((point, moves)) = queue.pop_front() {
            visit(point, moves);
            self.grid
                .neighbours(point)
                .filter(&mut is_new)
                .for_each(|next| queue.push_back((next, moves + 1)));
        }
    }
}
