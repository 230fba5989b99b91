//! The guide's slices: how each follows from the one a step later, and how one is read.

use std::ops::Range;

use wide::f32x4;

use super::legs::steps_to_goal;
use super::plain;
use super::simd::{LANES, Stencil};
use crate::barriers::Place;
use crate::window::Window;
use crate::{Point, Problem};

/// From within this many spacings, the goal is driven to in a straight line.
const HOMING: f64 = 1.5;
/// A vehicle is read from points up to this many further from the start than it has gone.
const READ_AHEAD: usize = 2;
/// A point that is this many steps too far from the goal is not swept, and keeps the cost of never leaving.
const HOPELESS: usize = 8;

/// The cost of arriving at each point at one step and going on, inside a border of infinite costs.
pub(super) type Slice = Vec<f32>;

/// What every step of the sweep has in common. Costs are in units that keep them within f32's range.
pub(super) struct Sweep<'a> {
    problem: &'a Problem,
    window: Window<'a>,
    last_step: usize,
    /// What a straight run through the most threat would cost.
    unit: f64,
    /// Of a wait, and of a move.
    prices: [f32; 2],
    exposure: f32,
    stride: usize,
    stencil: Stencil,
    /// What it costs to be at each point at the last step.
    late: Slice,
    /// The points from which the goal is driven to, each with the steps that this takes.
    homing: Vec<(Point, f64)>,
}

impl<'a> Sweep<'a> {
    /// `lateness` is what each spacing still to go at the last step costs.
    pub fn new(problem: &'a Problem, may_wait: bool, last_step: usize, lateness: f32) -> Self {
        let Problem { grid, prices, scenario, barriers, .. } = problem;
        let straight = steps_to_goal(problem, scenario.start);
        let unit = (straight.max(1.0) * prices.step(false, problem.field.range()[1])).max(f64::MIN_POSITIVE);
        // No price may be infinite, and none zero that an infinite threat is multiplied by.
        let [wait, movement, exposure] = [prices.wait, prices.movement, prices.exposure]
            .map(|price| (price / unit).clamp(1e-25, 1e25) as f32);
        let prices = [if may_wait { wait } else { f32::INFINITY }, movement];
        let is_in_sight = |point| {
            barriers
                .as_ref()
                .is_none_or(|barriers| barriers.walls.is_clear(scenario.goal, grid.position(point)))
        };
        let (stride, mut homing) = (grid.size + 2, Vec::new());
        let mut late = vec![f32::INFINITY; stride * stride];
        for point in grid.points() {
            let steps = steps_to_goal(problem, grid.position(point));
            late[(point.j + 1) * stride + point.i + 1] = lateness * steps.max(1e-3) as f32;
            if (steps <= HOMING || point == problem.goal) && is_in_sight(point) {
                homing.push((point, steps));
            }
        }
        let (window, stencil) = (Window::new(problem), Stencil::new(prices));
        Self { problem, window, last_step, unit, prices, exposure, stride, stencil, late, homing }
    }

    pub fn may_wait(&self) -> bool {
        self.prices[0].is_finite()
    }

    pub fn slice_bytes(&self) -> usize {
        size_of_val(&self.late[..])
    }

    fn slot(&self, i: usize, j: usize) -> usize {
        (j + 1) * self.stride + i + 1
    }

    /// The columns and the rows that are worth sweeping at a step: those that can be reached, and left in time.
    fn rectangle(&self, step: usize) -> [Range<usize>; 2] {
        let Problem { grid, scenario, goal, .. } = self.problem;
        let (start, gone, left) =
            (grid.snap(scenario.start), step + READ_AHEAD, self.last_step - step + HOPELESS);
        [(start.i, goal.i), (start.j, goal.j)].map(|(start, goal)| {
            let first = start.saturating_sub(gone).max(goal.saturating_sub(left));
            let end = (start + gone).min(goal + left) + 1;
            let first = first.min(grid.size.saturating_sub(LANES));
            first..end.max(first + LANES).min(grid.size)
        })
    }

    /// The slice at which the sweep starts.
    pub fn last(&mut self) -> Slice {
        self.finish(self.last_step, self.late.clone())
    }

    /// The slice at `step`, from the one a step later.
    pub fn before(&mut self, step: usize, later: &Slice) -> Slice {
        let ([columns, rows], mut slice) = (self.rectangle(step), self.late.clone());
        for j in rows {
            let around =
                [0, 1, 2].map(|up| &later[(j + up) * self.stride + columns.start..][..columns.len() + 2]);
            let costs = &mut slice[self.slot(columns.start, j)..][..columns.len()];
            if costs.len() >= LANES {
                self.stencil.relax(around, costs)
            } else {
                plain::relax(around, self.prices, costs)
            }
        }
        self.finish(step, slice)
    }

    /// Offers the last drive to the goal, and adds the threat of arriving.
    fn finish(&mut self, step: usize, mut slice: Slice) -> Slice {
        let (Problem { grid, scenario, .. }, [columns, rows]) = (self.problem, self.rectangle(step));
        let (origin, threat) =
            (self.slot(0, 0), self.window.open(step, rows.clone().map(|j| (j, columns.clone()))));
        let is_open = |(point, steps): &&(Point, f64)| {
            columns.contains(&point.i)
                && rows.contains(&point.j)
                && grid.time(step) + steps * grid.step_time <= scenario.deadline()
        };
        for &(point, steps) in self.homing.iter().filter(is_open) {
            let met = self.exposure * threat[grid.index(point)].min(f32::MAX);
            let cost = &mut slice[origin + point.j * self.stride + point.i];
            // Half a step's threat of the drive is charged below, for arriving here.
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

    pub fn reading<'b>(&'b self, slice: &'b Slice) -> Reading<'b> {
        Reading { sweep: self, slice }
    }
}

/// What arriving at a place at one step, and going on from there, costs.
#[derive(Clone, Copy)]
pub(super) struct Reading<'a> {
    sweep: &'a Sweep<'a>,
    slice: &'a [f32],
}

impl Reading<'_> {
    pub fn at(self, place: Place) -> f64 {
        let [x, y] = self.sweep.problem.grid.spacings(place).map(|at| f32x4::splat(at as f32));
        f64::from(self.at_four(x, y).as_array()[0]) * self.unit()
    }

    pub fn unit(self) -> f64 {
        self.sweep.unit
    }

    /// In [units](Self::unit), at four places given in spacings. It interpolates between those of the four points around
    /// each that have a way on.
    #[inline(always)]
    pub fn at_four(self, x: f32x4, y: f32x4) -> f32x4 {
        let stride = self.sweep.stride;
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
