//! The guide's slices in a flow, for one stage of a trip.

use std::borrow::Cow;
use std::ops::Range;

use lull_geometry::polygon::distance;
use lull_geometry::{Place, Point};
use wide::f32x4;

use super::beside_walls::{Around, room};
use super::carried_row::{self, Row};
use super::problem::{FlowProblem, Hold};
use super::triangle::{along_course, norm};
use crate::grid_world::GridWorld;
use crate::kernels::guide_row::{LANES, Stencil};
use crate::kernels::partial_slice::PartialSlice;
use crate::kernels::{self, least, nonzero_price};
use crate::map::MapWorld;
use crate::steering::guide_row;
use crate::steering::slices::{GuideSlice, Recurrence, Slice};

/// From within this many spacings, and as many more as the flow there runs in a step, the stage's end is driven to straight.
const STRAIGHT_TO_END: f64 = 1.5;
/// That drive is timed in the flow of one moment, so it may not take more steps than this.
const LONGEST_APPROACH: f64 = 6.0;

/// What the stages of a sweep have in common.
#[derive(Clone, Copy)]
pub(super) struct Terms {
    pub may_wait: bool,
    pub last_step: usize,
    /// The penalty for not arriving, which is more than the best track costs. The slices count costs in this unit. It is
    /// finite because interpolation would spread an infinite cost over the whole map.
    pub missing: f64,
    /// What a vehicle that gives up at step 0 is charged in place of that penalty, and how much less for each step later.
    pub giving_up: [f64; 2],
}

pub(super) struct Sweep<'a> {
    problem: &'a FlowProblem,
    terms: Terms,
    stage: usize,
    /// For each step, the cost of the later stages for a vehicle that ends this one then. The last stage has none.
    onward: Vec<f64>,
    partial_slice: PartialSlice<'a, MapWorld>,
    /// The price of drifting for a step, and that of driving.
    prices: [f32; 2],
    holding: f32,
    exposure: f32,
    stencil: Stencil,
    room: Vec<f32>,
    /// The rows from the first to the last that are not walled from end to end. The others keep their infinite costs.
    rows: Range<usize>,
    /// The two frames of the flow that were last used, each with its number.
    frames: [(usize, Cow<'a, [f32]>); 2],
    /// The flow between them, laid out like a frame.
    shifts: Vec<f32>,
    /// The cost to go from each point if there were no flow for one step.
    unmoved: Slice,
}

impl<'a> Sweep<'a> {
    pub fn new(problem: &'a FlowProblem, terms: Terms, stage: usize, onward: Vec<f64>) -> Self {
        let (world, grid) = (&problem.map.world, &problem.map.grid);
        let [wait, movement, exposure] = [world.prices.wait, world.prices.movement, world.prices.exposure]
            .map(|price| nonzero_price(price / terms.missing, 1.0).min(1e25) as f32);
        let drifting = if terms.may_wait { wait } else { f32::INFINITY };
        let is_open = |&j: &usize| {
            world.walled_points().is_none_or(|walled| walled[j * grid.size..][..grid.size].contains(&false))
        };
        let rows = (0..grid.size).find(is_open).unwrap_or(0)
            ..(0..grid.size).rfind(is_open).map_or(0, |last| last + 1);
        Self {
            rows,
            problem,
            terms,
            stage,
            onward,
            partial_slice: PartialSlice::new(world),
            prices: [drifting, movement],
            holding: if problem.hold == Hold::Anywhere { drifting } else { f32::INFINITY },
            exposure,
            stencil: Stencil::new([drifting, movement]),
            room: room(grid, world.walled_points()),
            frames: [0; 2].map(|_| (usize::MAX, Cow::default())),
            shifts: vec![0.0; 2 * grid.area()],
            unmoved: vec![f32::INFINITY; (grid.size + 2).pow(2)],
        }
    }

    pub fn end(&self) -> Place {
        self.problem.map.exact.stops[self.stage + 1]
    }

    /// The cost of the later stages, for a vehicle that ends this one at a time.
    pub fn onward(&self, time: f64) -> f64 {
        cost_at(&self.onward, time / self.problem.map.grid.step_time)
    }

    /// The penalty for each stage that is left undone. With up to 2 more for the distance, it leads the way to the goal even
    /// when time is short.
    fn undone(&self) -> f32 {
        (self.problem.map.exact.stops.len() - 1 - self.stage) as f32 * 2.0 - 1.0
    }

    /// The most that the cost to go from an open point is taken to be.
    fn most_at(&self, step: usize) -> f32 {
        let [at_first, less] = self.terms.giving_up;
        (((at_first - less * step as f64).max(0.0) / self.terms.missing) as f32).min(self.undone() + 2.0)
    }

    /// Samples the flow in the middle of a step.
    fn sample_flow(&mut self, step: usize) {
        let (times, time) =
            (&self.problem.frame_times, (step as f64 + 0.5) * self.problem.map.grid.step_time);
        let passed = times.partition_point(|&frame| frame <= time);
        let wanted @ [earlier, later] = [passed.saturating_sub(1), passed.min(times.len() - 1)];
        let held = [self.frames[0].0, self.frames[1].0];
        if held == wanted && earlier == later {
            return;
        }
        if held[0] == later && held[1] != later {
            self.frames.swap(0, 1);
        }
        for (frame, index) in self.frames.iter_mut().zip(wanted).filter(|(frame, index)| frame.0 != *index) {
            *frame = (index, self.problem.frame(index));
        }
        let share = if earlier < later {
            ((time - times[earlier]) / (times[later] - times[earlier])) as f32
        } else {
            0.0
        };
        for (shift, (from, to)) in self.shifts.iter_mut().zip(self.frames[0].1.iter().zip(&*self.frames[1].1))
        {
            *shift = from + share * (to - from);
        }
    }

    /// Fills `unmoved`, by the same stencil as in still air.
    fn move_without_flow(&mut self, next: &Slice) {
        let size = self.problem.map.grid.size;
        for j in self.rows.clone() {
            let around = [0, 1, 2].map(|up| &next[(j + up) * (size + 2)..][..size + 2]);
            let costs = &mut self.unmoved[(j + 1) * (size + 2) + 1..][..size];
            if size >= LANES {
                self.stencil.relax(around, costs)
            } else {
                guide_row::relax(around, self.prices, costs)
            }
            // The stencil lets a vehicle drive out of a barred point. Being carried there first would take it through a wall.
            for (cost, &here) in costs.iter_mut().zip(&around[1][1..]) {
                *cost = if here < f32::INFINITY { *cost } else { here };
            }
        }
    }

    /// The points from which the stage's end can be driven to straight, each with the steps that this takes and the cost of
    /// the later stages.
    fn approaches(&self, step: usize) -> Vec<(Point, f32, f32)> {
        let (map, end) = (&self.problem.map, self.end());
        let (grid, centre) = (&map.grid, map.trip.target(self.stage));
        let shift = |point| [0, grid.area()].map(|half| f64::from(self.shifts[half + grid.index(point)]));
        let reach = (STRAIGHT_TO_END + norm(shift(centre))).min(2.0 * grid.size as f64);
        let lines = |middle: usize| {
            middle.saturating_sub(reach as usize + 1)..(middle + reach as usize + 2).min(grid.size)
        };
        let approach = |point: Point| {
            let place = grid.position(point);
            let length = distance(place, end) / grid.spacing;
            let course = [0, 1].map(|axis| (end[axis] - place[axis]) / (length * grid.spacing));
            let steps = match length {
                ..1e-6 => 0.0,
                _ if length > reach && point != centre => return None,
                _ => along_course(course, shift(point), 1.0).map(|[flow, own]| length / (flow + own))?,
            };
            let arrival = grid.time(step) + steps * grid.step_time;
            let is_quick =
                (0.0..=LONGEST_APPROACH + length).contains(&steps) && arrival <= map.exact.deadline;
            (is_quick && (length < 1e-6 || self.is_in_sight(point)))
                .then(|| (point, steps as f32, (self.onward(arrival) / self.terms.missing) as f32))
        };
        lines(centre.j)
            .filter(|j| self.rows.contains(j))
            .flat_map(|j| lines(centre.i).map(move |i| Point { i, j }))
            .filter_map(approach)
            .collect()
    }

    fn is_in_sight(&self, point: Point) -> bool {
        let map = &self.problem.map;
        let is_in_the_open = f64::from(self.room[map.grid.index(point)])
            > 3.0 + distance(map.grid.position(point), self.end()) / map.grid.spacing;
        is_in_the_open || map.world.is_clear(self.end(), map.grid.position(point))
    }

    /// Completes a slice. `next` is the slice a step later, if there is one.
    fn finish(&mut self, step: usize, mut slice: Slice, next: Option<&Slice>) -> Slice {
        let (grid, approaches, wrecked) = (&self.problem.map.grid, self.approaches(step), self.most_at(step));
        let (size, stride) = (grid.size, grid.size + 2);
        let (threat, mut beside) =
            (self.partial_slice.open(step, self.rows.clone().map(|j| (j, 0..size))), Vec::new());
        for j in self.rows.clone() {
            let (first, threats) = ((j + 1) * stride + 1, &threat[j * size..][..size]);
            let costs = &mut slice[first..][..size];
            if let Some(next) = next {
                find_beside_barriers(costs, threats, &mut beside);
                for i in beside.drain(..) {
                    let shift = [0, size].map(|half| self.shifts[(half + j) * size + i]);
                    costs[i] = Around { next, stride, slot: first + i }.least_cost(shift, self.prices);
                }
                for (cost, held) in costs.iter_mut().zip(&next[first..]) {
                    *cost = least(least(wrecked, *cost), self.holding + held);
                }
            }
            costs.iter_mut().zip(threats).for_each(|(cost, threat)| *cost += self.exposure * threat);
        }
        for (point, steps, onward) in approaches {
            let (cost, met) =
                (&mut slice[(point.j + 1) * stride + point.i + 1], self.exposure * threat[grid.index(point)]);
            // A slice includes a whole step's exposure for arriving at a point. Half of that belongs to this drive.
            *cost = least(*cost, steps * (self.prices[1] + met) + met / 2.0 + onward);
        }
        slice
    }
}

impl Recurrence for Sweep<'_> {
    fn last(&mut self) -> Slice {
        let grid = &self.problem.map.grid;
        let mut slice = vec![f32::INFINITY; self.unmoved.len()];
        for point in grid.points().filter(|point| self.rows.contains(&point.j)) {
            let left = distance(grid.position(point), self.end()) / (2.0 * grid.half_width);
            slice[(point.j + 1) * (grid.size + 2) + point.i + 1] = self.undone() + left as f32;
        }
        self.sample_flow(self.terms.last_step);
        self.finish(self.terms.last_step, slice, None)
    }

    fn before(&mut self, step: usize, next: &Slice) -> Slice {
        self.sample_flow(step);
        self.move_without_flow(next);
        let (size, mut slice) = (self.problem.map.grid.size, vec![f32::INFINITY; next.len()]);
        let read_carried =
            if size >= LANES { kernels::carried_row::read_carried } else { carried_row::read_carried };
        for j in self.rows.clone() {
            let shifts = [0, size].map(|half| &self.shifts[(half + j) * size..][..size]);
            let row = Row { j, shifts, room: &self.room[j * size..][..size] };
            read_carried(&self.unmoved, row, &mut slice[(j + 1) * (size + 2) + 1..][..size]);
        }
        self.finish(step, slice, Some(next))
    }

    fn reading<'b>(&'b self, slice: &'b Slice) -> GuideSlice<'b> {
        GuideSlice { grid: &self.problem.map.grid, unit: self.terms.missing, slice }
    }
}

/// Lists the points of a row that are open, but were carried against something barred. They are few, so the row is first
/// tested four points at a time.
fn find_beside_barriers(costs: &[f32], threats: &[f32], found: &mut Vec<usize>) {
    let is_beside = |&i: &usize| costs[i] == f32::INFINITY && threats[i] < f32::INFINITY;
    let (blocks, barred) =
        (costs.as_chunks().0.iter().zip(threats.as_chunks().0), f32x4::splat(f32::INFINITY));
    for (block, (&costs, &threats)) in blocks.enumerate() {
        if (f32x4::from_array(costs).simd_eq(barred) & f32x4::from_array(threats).simd_lt(barred)).any() {
            found.extend((block * LANES..(block + 1) * LANES).filter(is_beside));
        }
    }
    found.extend((costs.len() / LANES * LANES..costs.len()).filter(is_beside));
}

/// Interpolates a cost that is known at each step. With no costs at all it is 0.
fn cost_at(costs: &[f64], step: f64) -> f64 {
    let Some(last) = costs.len().checked_sub(1) else { return 0.0 };
    let [earlier, later] = [0, 1].map(|ahead| costs[(step as usize + ahead).min(last)]);
    if (earlier + later).is_finite() {
        earlier + step.fract() * (later - earlier)
    } else {
        earlier.min(later)
    }
}
