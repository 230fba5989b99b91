//! An array of threats as a world.

use std::borrow::Cow;
use std::ops::Range;

use lull_geometry::Point;

use crate::grid_world::{GridProblem, GridWorld, Rectangle};
use crate::kernels::sweep;
use crate::{Edge, Prices, Route, Trip, Waiting, World};

const MOST_VALUES: f64 = 1e8;
/// With prices up to this, no sum of costs can overflow.
const MOST_PRICE: f64 = 1e100;

/// A threat for each step, row and column. Its places are `[row, column]`.
///
/// In one step a vehicle moves to one of four neighbours, or waits. It pays the price of that, and the price of exposure
/// times the threat where and when the step ends. Infinity or NaN bars a place at a step. The array is borrowed, and is
/// never padded, resampled or normalized. The [crate's example](crate) shows its use.
#[derive(Clone, Copy)]
pub struct ArrayWorld<'a> {
    threat: &'a [f32],
    rectangle: Rectangle,
    last_step: usize,
    prices: Prices,
    range: [f32; 2],
    has_barriers: bool,
    has_nan: bool,
}

/// Why an array or a trip across it was refused.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ArrayError {
    /// The shape is empty, or is not that of the values.
    #[error(
        "the shape must be [times, rows, columns], each at least 1, with a product equal to the {0} values"
    )]
    BadShape(usize),
    /// The array has too many values.
    #[error("an array may have at most 100 million values")]
    TooLarge,
    /// The threat at this step, row and column is negative.
    #[error("the threat at {0:?} is negative, and must be at least 0")]
    NegativeThreat([usize; 3]),
    /// A price is negative, too large or not a number.
    #[error("each price must be a number from 0 to 1e100")]
    BadPrice,
    /// This place of the trip is not in the array.
    #[error("the place {0:?} is outside the array")]
    OffArray([usize; 2]),
    /// Barriers or the deadline leave no way.
    #[error("no route reaches the goal in time")]
    NoRoute,
}

fn point([row, column]: [usize; 2]) -> Point {
    Point { i: column, j: row }
}

fn place(Point { i, j }: Point) -> [usize; 2] {
    [j, i]
}

#[inline]
fn nan_as_infinity(threat: f32) -> f32 {
    if threat.is_nan() { f32::INFINITY } else { threat }
}

impl<'a> ArrayWorld<'a> {
    /// `threat` is in C order, so that the column changes fastest, and `shape` is `[times, rows, columns]`.
    /// The first time is step 0.
    pub fn new(
        threat: &'a [f32],
        shape @ [times, height, width]: [usize; 3],
        prices: Prices,
    ) -> Result<Self, ArrayError> {
        let count: f64 = shape.iter().map(|&length| length as f64).product();
        if count > MOST_VALUES {
            return Err(ArrayError::TooLarge);
        }
        if threat.is_empty() || count != threat.len() as f64 {
            return Err(ArrayError::BadShape(threat.len()));
        }
        if ![prices.wait, prices.movement, prices.exposure]
            .iter()
            .all(|price| (0.0..=MOST_PRICE).contains(price))
        {
            return Err(ArrayError::BadPrice);
        }
        let (mut least, mut most, mut has_barriers, mut has_nan) = (f32::MAX, 0.0f32, false, false);
        for &value in threat {
            (least, most) = (least.min(value), most.max(if value.is_finite() { value } else { 0.0 }));
            (has_barriers, has_nan) = (has_barriers | !value.is_finite(), has_nan | value.is_nan());
        }
        if let Some(at) = (least < 0.0).then(|| threat.iter().position(|&value| value < 0.0)).flatten() {
            return Err(ArrayError::NegativeThreat([at / (height * width), at / width % height, at % width]));
        }
        let (rectangle, range) = (Rectangle { width, height }, [least.min(most), most]);
        Ok(Self { threat, rectangle, last_step: times - 1, prices, range, has_barriers, has_nan })
    }

    /// Returns the cheapest route, by the SIMD sweep. Its cost is within a relative 1e-5 of what the textbook planners find.
    ///
    /// A deadline past the array's last step counts as that step.
    pub fn plan(&self, trip: &Trip<[usize; 2]>) -> Result<Route<[usize; 2]>, ArrayError> {
        if let Some(outside) = trip.stops().into_iter().find(|&stop| !self.contains(stop)) {
            return Err(ArrayError::OffArray(outside));
        }
        let via = trip.via.iter().copied().map(point).collect();
        let trip =
            Trip { via, ..Trip::new(point(trip.start), point(trip.goal), trip.deadline.min(self.last_step)) };
        let problem = GridProblem::new(self, &trip);
        let path = sweep(problem, Waiting::Always, &mut |_| ()).ok_or(ArrayError::NoRoute)?;
        let cost = (1..path.len())
            .fold(0.0, |sum, step| sum + problem.step_cost(path[step - 1], path[step], step - 1));
        Ok(Route { cost, visits: path.into_iter().map(place).zip(0..).collect() })
    }

    fn contains(&self, [row, column]: [usize; 2]) -> bool {
        row < self.rectangle.height && column < self.rectangle.width
    }

    #[inline]
    fn values(&self, step: usize) -> &[f32] {
        &self.threat[step * self.rectangle.area()..][..self.rectangle.area()]
    }
}

impl World for ArrayWorld<'_> {
    type Place = [usize; 2];

    fn place_count(&self) -> usize {
        self.rectangle.area()
    }

    fn index(&self, place: [usize; 2]) -> usize {
        self.rectangle.index(point(place))
    }

    fn place(&self, index: usize) -> [usize; 2] {
        place(self.rectangle.point(index))
    }

    fn edges(&self, from: [usize; 2], step: usize) -> impl Iterator<Item = Edge<[usize; 2]>> {
        let edges =
            (step < self.last_step).then(|| self.grid_edges(point(from), step, true)).into_iter().flatten();
        edges.map(|Edge { to, duration, cost }| Edge { to: place(to), duration, cost })
    }

    fn can_start_at(&self, place: [usize; 2]) -> bool {
        self.contains(place) && self.threat(point(place), 0).is_finite()
    }
}

impl GridWorld for ArrayWorld<'_> {
    fn rectangle(&self) -> Rectangle {
        self.rectangle
    }

    fn prices(&self) -> Prices {
        self.prices
    }

    fn range(&self) -> [f32; 2] {
        self.range
    }

    fn has_barriers(&self) -> bool {
        self.has_barriers
    }

    #[inline]
    fn threat(&self, point: Point, step: usize) -> f32 {
        nan_as_infinity(self.values(step)[self.rectangle.index(point)])
    }

    fn slice(&self, step: usize) -> Cow<'_, [f32]> {
        self.ready_slice(step)
            .map_or_else(|| self.values(step).iter().copied().map(nan_as_infinity).collect(), Cow::Borrowed)
    }

    fn ready_slice(&self, step: usize) -> Option<&[f32]> {
        (!self.has_nan).then(|| self.values(step))
    }

    fn fill_part(&self, step: usize, spans: &[Range<usize>], slice: &mut [f32]) {
        let rows = slice
            .chunks_exact_mut(self.rectangle.width)
            .zip(self.values(step).chunks_exact(self.rectangle.width));
        for ((row, values), span) in rows.zip(spans) {
            row[span.clone()]
                .iter_mut()
                .zip(&values[span.clone()])
                .for_each(|(threat, &value)| *threat = nan_as_infinity(value));
        }
    }

    fn stored_slice(&self, step: usize) -> Option<&[f32]> {
        Some(self.values(step))
    }
}
