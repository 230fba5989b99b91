//! The lattice of points and time steps on which a vehicle moves.

use serde::{Deserialize, Serialize};

/// Absorbs rounding where a quotient should be whole, or exactly half way.
const ROUNDING: f64 = 1e-9;

/// A grid point, counted from the corner of least x and y. It is serialized as `[i, j]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(from = "[usize; 2]", into = "[usize; 2]")]
pub struct Point {
    /// The column, along x.
    pub i: usize,
    /// The row, along y.
    pub j: usize,
}

impl Point {
    /// The fewest moves that lead to `other`.
    #[inline]
    pub fn moves_to(self, other: Point) -> usize {
        self.i.abs_diff(other.i) + self.j.abs_diff(other.j)
    }
}

impl From<[usize; 2]> for Point {
    fn from([i, j]: [usize; 2]) -> Self {
        Self { i, j }
    }
}

impl From<Point> for [usize; 2] {
    fn from(point: Point) -> Self {
        [point.i, point.j]
    }
}

/// What a vehicle can do in one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Action {
    /// Move towards greater x.
    East,
    /// Move towards greater y.
    North,
    /// Move towards lesser x.
    West,
    /// Move towards lesser y.
    South,
    /// Stand still.
    Wait,
}

impl Action {
    /// The four moves, then the wait.
    pub const ALL: [Action; 5] = [Self::East, Self::North, Self::West, Self::South, Self::Wait];
    /// The four moves.
    pub const MOVES: [Action; 4] = [Self::East, Self::North, Self::West, Self::South];

    /// The change in column and row.
    #[inline]
    pub fn offset(self) -> [isize; 2] {
        match self {
            Self::East => [1, 0],
            Self::North => [0, 1],
            Self::West => [-1, 0],
            Self::South => [0, -1],
            Self::Wait => [0, 0],
        }
    }
}

/// N × N points over the square [−W, W]², and the steps 0 to K. The grid of an array is [cut](Grid::cut_to) to its shape.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Grid {
    /// N, the points along one side. If the grid is cut, along the longer side.
    pub size: usize,
    /// K, the last step.
    pub steps: usize,
    /// W, half the square's side.
    pub half_width: f64,
    /// h, the distance between neighbours.
    pub spacing: f64,
    /// Δt, the duration of one step.
    pub step_time: f64,
    /// How many columns and how many rows it has fewer than N.
    cut: [usize; 2],
}

impl Grid {
    /// The grid on which a vehicle of some speed takes one step to reach a neighbour.
    pub fn new(size: usize, half_width: f64, horizon: f64, speed: f64) -> Self {
        let spacing = 2.0 * half_width / (size as f64 - 1.0);
        let step_time = spacing / speed;
        let steps = (horizon / step_time + ROUNDING) as usize;
        Self { size, steps, half_width, spacing, step_time, cut: [0; 2] }
    }

    /// This grid with only some columns and rows, in the middle of the square. Assumes from 1 to N of each.
    pub fn cut_to(self, shape: [usize; 2]) -> Self {
        Self { cut: shape.map(|count| self.size - count), ..self }
    }

    /// How many columns it has, and how many rows.
    #[inline]
    pub fn shape(&self) -> [usize; 2] {
        self.cut.map(|cut| self.size - cut)
    }

    /// The greatest x and the greatest y of its points. The least are their negatives.
    #[inline]
    pub fn reach(&self) -> [f64; 2] {
        self.cut.map(|cut| self.half_width - cut as f64 * self.spacing / 2.0)
    }

    /// A grid of which only the points matter, and not the steps.
    pub fn timeless(size: usize, half_width: f64) -> Self {
        Self::new(size, half_width, 1.0, 1.0)
    }

    /// The nearest grid point. A tie goes to the greater column or row.
    #[inline]
    pub fn snap(&self, position: [f64; 2]) -> Point {
        let ([x, y], [columns, rows]) = (self.spacings(position), self.shape());
        let nearest = |at: f64| (at + 0.5 + ROUNDING) as usize;
        Point { i: nearest(x).min(columns - 1), j: nearest(y).min(rows - 1) }
    }

    /// The x and y of a grid point.
    #[inline]
    pub fn position(&self, point: Point) -> [f64; 2] {
        let [right, top] = self.reach();
        [point.i as f64 * self.spacing - right, point.j as f64 * self.spacing - top]
    }

    /// The time at a step.
    #[inline]
    pub fn time(&self, step: usize) -> f64 {
        step as f64 * self.step_time
    }

    /// Where an action leads, unless that is off the grid.
    #[inline]
    pub fn after(&self, point: Point, action: Action) -> Option<Point> {
        let [di, dj] = action.offset();
        let (i, j) = (point.i.wrapping_add_signed(di), point.j.wrapping_add_signed(dj));
        (i < self.shape()[0] && j < self.shape()[1]).then_some(Point { i, j })
    }

    /// A point's index in a time slice, which runs row by row.
    #[inline]
    pub fn index(&self, point: Point) -> usize {
        point.j * self.shape()[0] + point.i
    }

    /// Every point, in the order of a time slice.
    pub fn points(&self) -> impl Iterator<Item = Point> + use<> {
        let [columns, rows] = self.shape();
        (0..rows).flat_map(move |j| (0..columns).map(move |i| Point { i, j }))
    }

    /// The D for which 2^D is nearest to N.
    pub fn nearest_depth(&self) -> u32 {
        let below = self.size.ilog2();
        below + u32::from(2 * self.size >= 3 << below)
    }

    /// A position, counted in spacings from the corner of least x and y.
    #[inline]
    pub fn spacings(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let [right, top] = self.reach();
        [(x + right) / self.spacing, (y + top) / self.spacing]
    }

    /// The point at an index in a time slice: the inverse of [`Grid::index`].
    #[inline]
    pub fn point(&self, index: usize) -> Point {
        let [columns, _] = self.shape();
        Point { i: index % columns, j: index / columns }
    }

    /// The points in a time slice: N², unless the grid is cut.
    #[inline]
    pub fn area(&self) -> usize {
        self.shape()[0] * self.shape()[1]
    }

    /// N²·K, the number of states. It is a float so that it cannot overflow for a grid that is far too large to plan on.
    pub fn states(&self) -> f64 {
        self.area() as f64 * self.steps as f64
    }

    /// The points that one move leads to.
    #[inline]
    pub fn neighbours(&self, point: Point) -> impl Iterator<Item = Point> {
        Action::MOVES.into_iter().filter_map(move |action| self.after(point, action))
    }
}
