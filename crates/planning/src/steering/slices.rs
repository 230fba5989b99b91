//! The guide's slices: how each follows from the one a step later, and how one is read.

use std::ops::Range;

use lull_geometry::{Grid, Place, Point};
use wide::f32x4;

use super::guide_row;
use super::legs::steps_to_goal;
use crate::kernels::guide_row::{LANES, Stencil};
use crate::kernels::nonzero_price;
use crate::kernels::partial_slice::PartialSlice;
use crate::map::{MapProblem, MapWorld};

/// From within this many spacings, the goal is driven to in a straight line.
const STRAIGHT_TO_GOAL: f64 = 1.5;
/// Interpolation reads points that are up to this many steps further from the start than a vehicle can have gone.
const READ_AHEAD: usize = 2;
/// A point that is more than this many steps too far from the goal to arrive in time is not swept, and keeps its cost in
/// `Sweep::late`.
const MOST_STEPS_LATE: usize = 8;

/// The cost of arriving at each point at one step and going on, inside a border of infinite costs.
pub(super) type Slice = Vec<f32>;

/// How each slice of a guide follows from the one a step later.
pub(super) trait Recurrence {
    /// The slice at which the sweep starts.
    fn last(&mut self) -> Slice;
    /// The slice at `step`, from the one a step later.
    fn before(&mut self, step: usize, next: &Slice) -> Slice;
    fn reading<'a>(&'a self, slice: &'a Slice) -> GuideSlice<'a>;
}

/// What every step of the sweep has in common. Costs are in units that keep them within f32's range.
pub(super) struct Sweep<'a> {
    problem: &'a MapProblem,
    partial_slice: PartialSlice<'a, MapWorld>,
    last_step: usize,
    /// What a straight run through the most threat would cost.
    unit: f64,
    /// The price of a wait, and that of a move.
    prices: [f32; 2],
    exposure: f32,
    stride: usize,
    stencil: Stencil,
    /// The penalty for being at each point at the last step, which grows with the distance from the goal.
    late: Slice,
    /// The points from which the goal is driven to, each with the steps that this takes.
    final_approach: Vec<(Point, f64)>,
}

impl<'a> Sweep<'a> {
    /// `lateness` is what each spacing still to go at the last step costs.
    pub fn new(problem: &'a MapProblem, may_wait: bool, last_step: usize, lateness: f32) -> Self {
        let MapProblem { grid, exact, world, .. } = problem;
        let prices = world.prices;
        let straight = steps_to_goal(problem, exact.start());
        let unit =
            (straight.max(1.0) * prices.step(false, problem.world.field.range()[1])).max(f64::MIN_POSITIVE);
        let [wait, movement, exposure] = [prices.wait, prices.movement, prices.exposure]
            .map(|price| nonzero_price(price / unit, 1.0).min(1e25) as f32);
        let prices = [if may_wait { wait } else { f32::INFINITY }, movement];
        let is_in_sight = |point| world.is_clear(exact.goal(), grid.position(point));
        let (stride, mut final_approach) = (grid.size + 2, Vec::new());
        let mut late = vec![f32::INFINITY; stride * stride];
        for point in grid.points() {
            let steps = steps_to_goal(problem, grid.position(point));
            late[(point.j + 1) * stride + point.i + 1] = lateness * steps.max(1e-3) as f32;
            if (steps <= STRAIGHT_TO_GOAL || point == problem.trip.goal) && is_in_sight(point) {
                final_approach.push((point, steps));
            }
        }
        let (partial_slice, stencil) = (PartialSlice::new(world), Stencil::new(prices));
        Self {
            problem,
            partial_slice,
            last_step,
            unit,
            prices,
            exposure,
            stride,
            stencil,
            late,
            final_approach,
        }
    }

    pub fn may_wait(&self) -> bool {
        self.prices[0].is_finite()
    }

    fn slot(&self, i: usize, j: usize) -> usize {
        (j + 1) * self.stride + i + 1
    }

    /// The columns and the rows that are worth sweeping at a step: those that can be reached, and left in time.
    fn rectangle(&self, step: usize) -> [Range<usize>; 2] {
        let (MapProblem { grid, exact, .. }, goal) = (self.problem, self.problem.trip.goal);
        let (start, gone, left) =
            (grid.snap(exact.start()), step + READ_AHEAD, self.last_step - step + MOST_STEPS_LATE);
        [(start.i, goal.i), (start.j, goal.j)].map(|(start, goal)| {
            let first = start.saturating_sub(gone).max(goal.saturating_sub(left));
            let end = (start + gone).min(goal + left) + 1;
            let first = first.min(grid.size.saturating_sub(LANES));
            first..end.max(first + LANES).min(grid.size)
        })
    }

    /// Completes a slice: lets the points near the goal drive straight to it if that is cheaper, and adds the exposure of
    /// arriving at each point.
    fn finish(&mut self, step: usize, mut slice: Slice) -> Slice {
        let (MapProblem { grid, exact, .. }, [columns, rows]) = (self.problem, self.rectangle(step));
        let (origin, threat) =
            (self.slot(0, 0), self.partial_slice.open(step, rows.clone().map(|j| (j, columns.clone()))));
        let is_open = |(point, steps): &&(Point, f64)| {
            columns.contains(&point.i)
                && rows.contains(&point.j)
                && grid.time(step) + steps * grid.step_time <= exact.deadline
        };
        for &(point, steps) in self.final_approach.iter().filter(is_open) {
            let met = self.exposure * threat[grid.index(point)].min(f32::MAX);
            let cost = &mut slice[origin + point.j * self.stride + point.i];
            // The loop below adds a whole step's exposure for arriving here. Half of that belongs to this drive, so it is
            // taken off.
            *cost = cost.min(steps as f32 * (self.prices[1] + met) - met / 2.0);
        }
        for j in rows {
            let costs = &mut slice[origin + j * self.stride..][columns.clone()];
            costs
                .iter_mut()
                .zip(&threat[j * grid.size..][columns.clone()])
                .for_each(|(cost, threat)| *cost += self.exposure * threat);
        }
        slice
    }
}

impl Recurrence for Sweep<'_> {
    fn last(&mut self) -> Slice {
        self.finish(self.last_step, self.late.clone())
    }

    fn before(&mut self, step: usize, next: &Slice) -> Slice {
        let ([columns, rows], mut slice) = (self.rectangle(step), self.late.clone());
        for j in rows {
            let around =
                [0, 1, 2].map(|up| &next[(j + up) * self.stride + columns.start..][..columns.len() + 2]);
            let costs = &mut slice[self.slot(columns.start, j)..][..columns.len()];
            if costs.len() >= LANES {
                self.stencil.relax(around, costs)
            } else {
                guide_row::relax(around, self.prices, costs)
            }
        }
        self.finish(step, slice)
    }

    fn reading<'a>(&'a self, slice: &'a Slice) -> GuideSlice<'a> {
        GuideSlice { grid: &self.problem.grid, unit: self.unit, slice }
    }
}

/// What arriving at a place at one step, and going on from there, costs.
#[derive(Clone, Copy)]
pub(super) struct GuideSlice<'a> {
    pub grid: &'a Grid,
    /// The cost that 1 in the slice stands for.
    pub unit: f64,
    pub slice: &'a [f32],
}

impl GuideSlice<'_> {
    pub fn at(self, place: Place) -> f64 {
        let [x, y] = self.grid.spacings(place).map(|at| f32x4::splat(at as f32));
        f64::from(self.at_four(x, y).as_array()[0]) * self.unit
    }

    /// The cost at four places, given in spacings, as a multiple of `unit`. Each is interpolated from the four grid
    /// points around it, leaving out those whose cost is infinite.
    #[inline(always)]
    pub fn at_four(self, x: f32x4, y: f32x4) -> f32x4 {
        let stride = self.grid.size + 2;
        let last_square = f32x4::splat((stride - 4) as f32);
        let [i, j] = [x, y]
            .map(|at| f32x4::from_i32x4(at.fast_max(f32x4::ZERO).fast_min(last_square).fast_trunc_int()));
        let slots = ((j + 1.0) * stride as f32 + i + 1.0).fast_trunc_int().to_array();
        let corners = |slot: i32| {
            let rows = &self.slice[slot as usize..][..stride + 2];
            f32x4::from_array([rows[0], rows[1], rows[stride], rows[stride + 1]])
        };
        let corners =
            f32x4::transpose([corners(slots[0]), corners(slots[1]), corners(slots[2]), corners(slots[3])]);
        let (right, up) = (x - i, y - j);
        let (left, down) = (f32x4::ONE - right, f32x4::ONE - up);
        let (mut sum, mut weight, barred) = (f32x4::ZERO, f32x4::ZERO, f32x4::splat(f32::INFINITY));
        for (corner, share) in corners.into_iter().zip([left * down, right * down, left * up, right * up]) {
            let has_way_on = corner.simd_lt(barred);
            (sum, weight) = (sum + share * (corner & has_way_on), weight + (share & has_way_on));
        }
        weight.simd_gt(f32x4::splat(1e-3)).select(sum / weight, barred)
    }
}
