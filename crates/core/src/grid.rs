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
    pub fn moves_to(self, other: Point) -> usize {
        self.i.abs_diff(other.i) + self.j.abs_diff(other.j)
    }
}

/// The column or row that is so many moves from one towards another, and not past it.
#[inline]
pub(crate) fn towards(from: usize, to: usize, moves: usize) -> usize {
    if to > from { to.min(from + moves) } else { from - moves.min(from - to) }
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
    pub(crate) const MOVES: [Action; 4] = [Self::East, Self::North, Self::West, Self::South];

    /// The change in column and row.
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

/// N × N points over the square [−W, W]², and the steps 0 to K.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Grid {
    /// N, the points along one side.
    pub size: usize,
    /// K, the last step.
    pub steps: usize,
    /// W, half the square's side.
    pub half_width: f64,
    /// h, the distance between neighbours.
    pub spacing: f64,
    /// Δt, the duration of one step.
    pub step_time: f64,
}

impl Grid {
    pub(crate) fn new(size: usize, half_width: f64, horizon: f64, speed: f64) -> Self {
        let spacing = 2.0 * half_width / (size as f64 - 1.0);
        let step_time = spacing / speed;
        let steps = (horizon / step_time + ROUNDING) as usize;
        Self { size, steps, half_width, spacing, step_time }
    }

    /// The nearest grid point. A tie goes up.
    pub fn snap(&self, position: [f64; 2]) -> Point {
        let nearest = |x: f64| ((x + self.half_width) / self.spacing + 0.5 + ROUNDING) as usize;
        position.map(|x| nearest(x).min(self.size - 1)).into()
    }

    /// The x and y of a grid point.
    pub fn position(&self, point: Point) -> [f64; 2] {
        [point.i, point.j].map(|index| index as f64 * self.spacing - self.half_width)
    }

    /// The time at a step.
    pub fn time(&self, step: usize) -> f64 {
        step as f64 * self.step_time
    }

    /// Where an action leads, unless that is off the grid.
    pub fn after(&self, point: Point, action: Action) -> Option<Point> {
        let [di, dj] = action.offset();
        let (i, j) = (point.i.wrapping_add_signed(di), point.j.wrapping_add_signed(dj));
        (i < self.size && j < self.size).then_some(Point { i, j })
    }

    /// A point's place in a time slice, which runs row by row.
    pub fn index(&self, point: Point) -> usize {
        point.j * self.size + point.i
    }

    /// Every point, in the order of a time slice.
    pub fn points(&self) -> impl Iterator<Item = Point> + use<> {
        let size = self.size;
        (0..size).flat_map(move |j| (0..size).map(move |i| Point { i, j }))
    }

    /// The D for which 2^D is nearest to N.
    pub fn nearest_depth(&self) -> u32 {
        let below = self.size.ilog2();
        below + u32::from(2 * self.size >= 3 << below)
    }

    /// A position as spacings from the corner.
    #[inline]
    pub(crate) fn spacings(&self, position: [f64; 2]) -> [f64; 2] {
        position.map(|at| (at + self.half_width) / self.spacing)
    }

    pub(crate) fn point(&self, index: usize) -> Point {
        Point { i: index % self.size, j: index / self.size }
    }

    pub(crate) fn area(&self) -> usize {
        self.size * self.size
    }

    /// N²·K, as a float because it is asked of grids that are far too large.
    pub(crate) fn states(&self) -> f64 {
        self.area() as f64 * self.steps as f64
    }

    pub(crate) fn neighbours(&self, point: Point) -> impl Iterator<Item = Point> {
        Action::MOVES.into_iter().filter_map(move |action| self.after(point, action))
    }
}
