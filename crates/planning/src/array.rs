//! An array of threats as a world.

use std::borrow::Cow;
use std::ops::{Range, RangeInclusive};

use lull_geometry::Point;
use multiversion::multiversion;

use crate::grid_world::{GridProblem, GridWorld, Rectangle};
use crate::heuristic::{self, Situation, Trial};
use crate::kernels::backward::step_back;
use crate::kernels::survey::{Survey, survey, survey_f64};
use crate::kernels::sweep;
use crate::score::{Scores, score_paths};
use crate::{Edge, Prices, Route, Trip, Waiting, World};

const MOST_VALUES: f64 = 1e8;
/// With prices up to this, no sum of costs can overflow.
const MOST_PRICE: f64 = 1e100;
/// If the greatest threat in f64 is in this range, rounding the threats to f32 loses nothing that matters.
const SINGLE_RANGE: RangeInclusive<f32> = 1e-30..=1e30;

/// A threat for each step, row and column. Its places are `[row, column]`.
///
/// In one step a vehicle moves to one of four neighbours, or waits. It pays the price of that, and the price of exposure
/// times the threat where and when the step ends. Infinity or NaN bars a place at a step. The array is borrowed, and is
/// never padded, resampled or normalized. The [crate's example](crate) shows its use.
#[derive(Clone, Copy)]
pub struct ArrayWorld<'a> {
    threat: Values<'a>,
    rectangle: Rectangle,
    last_step: usize,
    prices: Prices,
    range: [f32; 2],
    has_barriers: bool,
    has_nan: bool,
}

#[derive(Clone, Copy)]
enum Values<'a> {
    Single(&'a [f32]),
    /// Each is rounded to f32 as it is read.
    Double(&'a [f64]),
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
    /// The threats are too large, or all too small, for the single precision in which they are read.
    #[error(
        "the greatest threat must be 0, or from 1e-30 to 1e30: use another unit, and infinity for a barred place"
    )]
    BadScale,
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
    pub fn new(threat: &'a [f32], shape: [usize; 3], prices: Prices) -> Result<Self, ArrayError> {
        Self::of_values(Values::Single(threat), threat.len(), shape, prices)
    }

    /// As [`ArrayWorld::new`], for threats in double precision. Each is rounded to f32 as it is read.
    pub fn of_f64(threat: &'a [f64], shape: [usize; 3], prices: Prices) -> Result<Self, ArrayError> {
        let world = Self::of_values(Values::Double(threat), threat.len(), shape, prices)?;
        if world.range[1] == 0.0 || SINGLE_RANGE.contains(&world.range[1]) {
            Ok(world)
        } else {
            Err(ArrayError::BadScale)
        }
    }

    fn of_values(
        threat: Values<'a>,
        length: usize,
        shape @ [times, height, width]: [usize; 3],
        prices: Prices,
    ) -> Result<Self, ArrayError> {
        let count: f64 = shape.iter().map(|&length| length as f64).product();
        if count > MOST_VALUES {
            return Err(ArrayError::TooLarge);
        }
        if length == 0 || count != length as f64 {
            return Err(ArrayError::BadShape(length));
        }
        if ![prices.wait, prices.movement, prices.exposure]
            .iter()
            .all(|price| (0.0..=MOST_PRICE).contains(price))
        {
            return Err(ArrayError::BadPrice);
        }
        let Survey { least, most, has_barriers, has_nan } = match threat {
            Values::Single(values) => survey(values),
            Values::Double(values) => survey_f64(values),
        };
        if let Some(at) =
            (least < 0.0).then(|| (0..length).position(|index| threat.at(index) < 0.0)).flatten()
        {
            return Err(ArrayError::NegativeThreat([at / (height * width), at / width % height, at % width]));
        }
        let (rectangle, range) = (Rectangle { width, height }, [least.min(most), most]);
        Ok(Self { threat, rectangle, last_step: times - 1, prices, range, has_barriers, has_nan })
    }

    /// Returns the cheapest route, by the SIMD sweep. Its cost is within a relative 1e-5 of what the textbook planners find.
    ///
    /// A deadline past the array's last step counts as that step.
    pub fn plan(&self, trip: &Trip<[usize; 2]>) -> Result<Route<[usize; 2]>, ArrayError> {
        self.plan_with(trip, Waiting::Always)
    }

    /// As [`ArrayWorld::plan`], with only the waits that a rule allows.
    pub fn plan_with(
        &self,
        trip: &Trip<[usize; 2]>,
        waiting: Waiting,
    ) -> Result<Route<[usize; 2]>, ArrayError> {
        let trip = self.on_grid(trip)?;
        let problem = GridProblem::new(self, &trip);
        let path = sweep(problem, waiting, &|| f64::INFINITY, &mut |_| ()).ok_or(ArrayError::NoRoute)?;
        let cost = problem.path_cost(&path);
        Ok(Route { cost, visits: path.into_iter().map(place).zip(0..).collect() })
    }

    /// What the rest of a trip to `goal` costs from each place at each step, in the array's own order. It is infinite
    /// where the goal is out of reach. A place that is barred at a step has the cost of going on from it.
    pub fn cost_to_go(&self, goal: [usize; 2]) -> Result<Vec<f64>, ArrayError> {
        let trip = self.on_grid(&Trip::new(goal, goal, self.last_step))?;
        let (problem, mut all) =
            (GridProblem::new(self, &trip), vec![0.0; (self.last_step + 1) * self.rectangle.area()]);
        let mut costs = problem.last_costs_to_go();
        for (step, slice) in all.chunks_exact_mut(self.rectangle.area()).enumerate().rev() {
            if step < self.last_step {
                costs = step_back(problem, step, &costs);
            }
            slice.copy_from_slice(&costs);
        }
        Ok(all)
    }

    /// Scores any number of paths in one backward sweep. A path has a point for each step, whose `i` is its column and
    /// whose `j` is its row.
    pub fn score(&self, trip: &Trip<[usize; 2]>, paths: &[&[Point]]) -> Result<Scores, ArrayError> {
        Ok(score_paths(GridProblem::new(self, &self.on_grid(trip)?), paths, &mut |_| ()))
    }

    /// Runs A* with a heuristic, and compares that with the true cost to go. Assumes a trip with no places to pass.
    pub fn try_heuristic(
        &self,
        trip: &Trip<[usize; 2]>,
        heuristic: &dyn Fn(&Situation) -> f64,
    ) -> Result<Trial, ArrayError> {
        let trip = self.on_grid(trip)?;
        Ok(heuristic::try_on(GridProblem::new(self, &trip), heuristic, &mut |_, _| (), &mut |_| ()))
    }

    /// The trip in the points that the kernels use. Fails if it leaves the array.
    fn on_grid(&self, trip: &Trip<[usize; 2]>) -> Result<Trip<Point>, ArrayError> {
        if let Some(outside) = trip.stops().into_iter().find(|&stop| !self.contains(stop)) {
            return Err(ArrayError::OffArray(outside));
        }
        let via = trip.via.iter().copied().map(point).collect();
        Ok(Trip { via, ..Trip::new(point(trip.start), point(trip.goal), trip.deadline.min(self.last_step)) })
    }

    fn contains(&self, [row, column]: [usize; 2]) -> bool {
        row < self.rectangle.height && column < self.rectangle.width
    }
}

impl Values<'_> {
    #[inline]
    fn at(self, index: usize) -> f32 {
        match self {
            Self::Single(values) => nan_as_infinity(values[index]),
            Self::Double(values) => nan_as_infinity(values[index] as f32),
        }
    }
}

/// Fills some columns of each row of `slice`, from the values that begin at the index `first`.
#[multiversion(targets("x86_64+avx2"))]
fn read(values: Values, first: usize, width: usize, spans: &[Range<usize>], slice: &mut [f32]) {
    for (j, span) in spans.iter().enumerate() {
        let (threats, first) = (&mut slice[j * width..][span.clone()], first + j * width + span.start);
        match values {
            Values::Single(values) => {
                for (threat, &value) in threats.iter_mut().zip(&values[first..]) {
                    *threat = nan_as_infinity(value);
                }
            }
            Values::Double(values) => {
                for (threat, &value) in threats.iter_mut().zip(&values[first..]) {
                    *threat = nan_as_infinity(value as f32);
                }
            }
        }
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
        self.threat.at(step * self.rectangle.area() + self.rectangle.index(point))
    }

    fn slice(&self, step: usize) -> Cow<'_, [f32]> {
        self.ready_slice(step).map(Cow::Borrowed).unwrap_or_else(|| {
            let mut slice = vec![0.0; self.rectangle.area()];
            self.fill_part(step, &vec![0..self.rectangle.width; self.rectangle.height], &mut slice);
            Cow::Owned(slice)
        })
    }

    #[inline]
    fn ready_slice(&self, step: usize) -> Option<&[f32]> {
        self.stored_slice(step).filter(|_| !self.has_nan)
    }

    fn fill_part(&self, step: usize, spans: &[Range<usize>], slice: &mut [f32]) {
        read(self.threat, step * self.rectangle.area(), self.rectangle.width, spans, slice)
    }

    #[inline]
    fn stored_slice(&self, step: usize) -> Option<&[f32]> {
        let Values::Single(values) = self.threat else { return None };
        Some(&values[step * self.rectangle.area()..][..self.rectangle.area()])
    }
}
