//! The edges of the land on a map, sorted into square bins so that a query tests only the edges nearby.
//!
//! Only the edges on the map are kept, so they need not close. Whether a place is land follows from one place where
//! that is known, and from the edges that are crossed on the way from there.

use std::ops::RangeInclusive;

use lull_geometry::Grid;
use lull_geometry::polygon::{Place, Segment, bounds, crossing, is_within, meet, side};
use serde::{Deserialize, Serialize};

const MOST_BINS: usize = 128;

/// The edges of a coast, before they are sorted into bins. In this form a coast is handed to another thread.
#[derive(Clone, Serialize, Deserialize)]
pub struct Drawing {
    /// Each edge has the land on its left.
    #[serde(skip)]
    pub edges: Vec<Segment>,
    /// Half the side of the square that was drawn. `edges` has every edge that reaches into it.
    pub half_width: f64,
    /// A place that is not on an edge, and the number of polygons that hold it.
    pub known: (Place, i32),
}

/// A coast with a spatial index, for quick queries.
pub struct Outline {
    drawing: Drawing,
    /// The square is cut into this many bins a side.
    size: usize,
    bins: Vec<Vec<u32>>,
    /// For each edge that crosses the north–south line through the known place: the y of the crossing, and how the number of
    /// polygons that hold a place changes there, going north.
    meridian: Vec<(f64, i32)>,
}

impl Outline {
    /// Sorts the edges into bins. Queries are quickest if their `reach` is at most `usual_reach`.
    pub fn new(drawing: Drawing, usual_reach: f64) -> Self {
        let size = ((drawing.half_width / usual_reach) as usize).clamp(1, MOST_BINS);
        let turned = |edge: &Segment| edge.map(|[x, y]| [y, x]);
        let meridian =
            drawing.edges.iter().filter_map(|edge| crossing(turned(edge), drawing.known.0[0])).collect();
        let mut outline = Self { drawing, size, bins: Vec::new(), meridian };
        let mut bins = vec![Vec::new(); size * size];
        for (index, &edge) in outline.drawing.edges.iter().enumerate() {
            outline.bins_near(edge, 0.0).for_each(|bin| bins[bin].push(index as u32));
        }
        outline.bins = bins;
        outline
    }

    /// Half the side of the square in which the coast is known.
    pub fn half_width(&self) -> f64 {
        self.drawing.half_width
    }

    fn line_of(&self, at: f64) -> usize {
        (((at / self.drawing.half_width + 1.0) / 2.0 * self.size as f64) as usize).min(self.size - 1)
    }

    fn lines_between(&self, one: f64, other: f64, reach: f64) -> RangeInclusive<usize> {
        self.line_of(one.min(other) - reach)..=self.line_of(one.max(other) + reach)
    }

    /// Every bin that comes within `reach` of a segment, and a few more.
    fn bins_near(&self, [a, b]: Segment, reach: f64) -> impl Iterator<Item = usize> {
        let half_width = self.drawing.half_width;
        let (height, reach) = (2.0 * half_width / self.size as f64, reach + 1e-9 * half_width);
        self.lines_between(a[1], b[1], reach).flat_map(move |j| {
            // Where the segment comes within reach of this row of bins, and where it leaves.
            let x_at = |y: f64| a[0] + (b[0] - a[0]) * ((y - a[1]) / (b[1] - a[1])).clamp(0.0, 1.0);
            let bottom = j as f64 * height - half_width;
            let [from, to] =
                if a[1] == b[1] { [a[0], b[0]] } else { [bottom - reach, bottom + height + reach].map(x_at) };
            self.lines_between(from, to, reach).map(move |i| j * self.size + i)
        })
    }

    /// The edges in the bins near a segment. An edge may be listed several times.
    fn edges_near(&self, segment: Segment, reach: f64) -> impl Iterator<Item = Segment> {
        self.bins_near(segment, reach)
            .flat_map(|bin| &self.bins[bin])
            .map(|&index| self.drawing.edges[index as usize])
    }

    /// Whether a segment crosses the coast, or comes within `reach` of it.
    pub fn touches(&self, segment @ [from, to]: Segment, reach: f64) -> bool {
        let is_apart = |[a, b]: &Segment, axis: usize| {
            a[axis].min(b[axis]) > from[axis].max(to[axis]) + reach
                || a[axis].max(b[axis]) < from[axis].min(to[axis]) - reach
        };
        let mut near =
            self.edges_near(segment, reach).filter(|edge| !is_apart(edge, 0) && !is_apart(edge, 1));
        near.any(|edge| if from == to { is_within(edge, from, reach) } else { meet(edge, segment, reach) })
    }

    /// The number of polygons that hold the place at `y`, straight north or south of the known place. As in `crossing`, an
    /// edge exactly at `y` counts as below it.
    fn count_on_meridian(&self, y: f64) -> i32 {
        let ([_, known_y], count) = self.drawing.known;
        count
            + self
                .meridian
                .iter()
                .map(|&(at, turn)| turn * (i32::from(at <= y) - i32::from(at <= known_y)))
                .sum::<i32>()
    }

    /// For each edge that crosses the horizontal line at `y` within some columns of bins: the x of the crossing, and how the
    /// number of polygons that hold a place changes there, going east.
    fn crossings(&self, y: f64, columns: RangeInclusive<usize>) -> impl Iterator<Item = (f64, i32)> {
        columns.flat_map(move |i| {
            let edges = self.bins[self.line_of(y) * self.size + i]
                .iter()
                .map(|&index| self.drawing.edges[index as usize]);
            // An edge is in several bins, and counts in the one where it crosses.
            edges
                .filter_map(move |edge| crossing(edge, y))
                .filter(move |&(x, _)| self.line_of(x) == i)
                .map(|(x, turn)| (x, -turn))
        })
    }

    /// Whether a place is on the land.
    pub fn is_land(&self, [x, y]: Place) -> bool {
        let known_x = self.drawing.known.0[0];
        let crossed = self.crossings(y, self.lines_between(known_x, x, 0.0));
        let change: i32 =
            crossed.map(|(at, turn)| turn * (i32::from(at < x) - i32::from(at <= known_x))).sum();
        self.count_on_meridian(y) + change != 0
    }

    /// For each point of a grid, in the order of a time slice, whether it is on the land.
    pub fn land_on(&self, grid: &Grid) -> Vec<bool> {
        let mut land = Vec::with_capacity(grid.area());
        for j in 0..grid.size {
            let y = grid.position(grid.point(j * grid.size))[1];
            // How the count changes from each point's western neighbour to it.
            let (mut changes, mut count) = (vec![0; grid.size + 1], self.count_on_meridian(y));
            for (x, turn) in self.crossings(y, 0..=self.size - 1) {
                changes[((grid.spacings([x, y])[0].floor() + 1.0) as usize).min(grid.size)] += turn;
                count -= turn * i32::from(x <= self.drawing.known.0[0]);
            }
            land.extend(changes[..grid.size].iter().map(|change| {
                count += change;
                count != 0
            }));
        }
        land
    }

    /// For each point of a grid, whether the coast may be within `reach`. Where this is false, it surely is not.
    pub fn coastal_on(&self, grid: &Grid, reach: f64) -> Vec<bool> {
        let mut coastal = vec![false; grid.area()];
        for edge in &self.drawing.edges {
            let [low, high] = bounds(edge);
            let [first, last] = [low.map(|at| at - reach), high.map(|at| at + reach)].map(|at| grid.snap(at));
            (first.j..=last.j).for_each(|j| coastal[j * grid.size..][first.i..=last.i].fill(true));
        }
        coastal
    }

    /// The parts of a segment that lie on land.
    pub fn overland(&self, segment @ [from, to]: Segment) -> Vec<Segment> {
        let cut_at = |edge: Segment| {
            let [near, far] = segment.map(|end| side(edge, end));
            (near * far < 0.0 && side(segment, edge[0]) * side(segment, edge[1]) <= 0.0)
                .then(|| near / (near - far))
        };
        let mut shares: Vec<_> = self.edges_near(segment, 0.0).filter_map(cut_at).chain([0.0, 1.0]).collect();
        shares.sort_by(f64::total_cmp);
        shares.dedup();
        let at = |share: f64| [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * share);
        let ashore = shares.windows(2).filter(|pair| self.is_land(at(pair[0].midpoint(pair[1]))));
        ashore.map(|pair| [at(pair[0]), at(pair[1])]).collect()
    }
}

#[cfg(test)]
mod tests {
    use geo::{Contains, Distance, Euclidean, Line, LineString, Point, Polygon};
    use lull_geometry::polygon::edges;
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn a_row_that_runs_along_an_edge_is_not_turned_inside_out() {
        let island = [[-0.2, -0.5], [0.2, -0.5], [0.2, 0.5], [-0.2, 0.5]];
        let outline = Outline::new(
            Drawing { edges: edges(&island).collect(), half_width: 1.2, known: ([0.01, 0.02], 1) },
            0.1,
        );
        let grid = Grid::timeless(5, 1.0);
        assert!(grid.points().zip(outline.land_on(&grid)).all(|(point, is_land)| !is_land || point.i == 2));
        assert!(!outline.is_land([0.7, 0.5]) && !outline.is_land([-0.7, -0.5]));
    }

    proptest! {
        #![proptest_config(crate::seeded(200))]

        /// The island is a star that reaches off the map, where its edges are left out.
        #[test]
        fn land_and_distances_agree_with_the_geo_crate(
            radii in prop::collection::vec(0.1..3.0, 5..40),
            [from, to] in prop::array::uniform2(prop::array::uniform2(-1.0..1.0)),
            reach in 0.0..0.2,
        ) {
            let corner = |(k, radius): (usize, &f64)| {
                let (sin, cos) = (std::f64::consts::TAU * k as f64 / radii.len() as f64).sin_cos();
                [0.3 + radius * cos, radius * sin - 0.2]
            };
            let star: Vec<_> = radii.iter().enumerate().map(corner).collect();
            let polygon = Polygon::new(LineString::from(star.clone()), Vec::new());
            let is_land = |place: Place| polygon.contains(&Point::from(place));
            let is_off = |edge: &Segment| (0..2).any(|axis| edge.iter().all(|end| end[axis] > 1.2) || edge.iter().all(|end| end[axis] < -1.2));
            let known = ([-0.41, 0.27], i32::from(is_land([-0.41, 0.27])));
            let outline = Outline::new(Drawing { edges: edges(&star).filter(|edge| !is_off(edge)).collect(), half_width: 1.2, known }, 0.1);

            let grid = Grid::timeless(14, 1.0);
            assert_eq!(outline.land_on(&grid), Vec::from_iter(grid.points().map(|point| is_land(grid.position(point)))));
            for (point, is_coastal) in grid.points().zip(outline.coastal_on(&grid, reach)) {
                assert!(is_coastal || Euclidean.distance(&Point::from(grid.position(point)), polygon.exterior()) > reach);
            }
            assert_eq!(outline.is_land(from), is_land(from));
            assert_eq!(outline.touches([from, to], reach), Euclidean.distance(&Line::new(from, to), polygon.exterior()) <= reach);
            let at = |share: f64| [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * share);
            let sampled = (0..1000).filter(|&k| is_land(at((f64::from(k) + 0.5) / 1e3))).count() as f64 / 1e3;
            let length = |[a, b]: Segment| (b[0] - a[0]).hypot(b[1] - a[1]);
            let share = outline.overland([from, to]).into_iter().map(length).sum::<f64>() / length([from, to]);
            assert!((share - sampled).abs() < 0.01);
        }
    }
}
