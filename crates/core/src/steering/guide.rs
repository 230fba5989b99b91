//! A rough cost to go with any heading, from every grid point at every step.

use super::legs::distance;
use super::plain;
use super::simd::{LANES, Stencil};
use crate::barriers::Place;
use crate::{Problem, Progress};

/// Slices past this much memory are swept again from checkpoints when they are needed.
const KEPT_BYTES: usize = 12 << 20;
/// From within this many spacings, the goal is driven to in a straight line.
const HOMING: f64 = 1.5;
/// What each spacing still to go at the horizon costs, in straight runs. Were it infinite, the
/// interpolation would spread that, and only a staircase would seem to arrive in time.
const LATENESS: f32 = 0.2;
/// With barriers a late route may be the only cheap one, so lateness must cost more than any.
const LATENESS_WITH_BARRIERS: f32 = 1000.0;

/// The cost of arriving at each point at one step and going on, inside a border of infinite costs.
type Slice = Vec<f32>;

pub(super) struct Guide<'a> {
    sweep: Sweep<'a>,
    pub last_step: usize,
    /// The steps from one checkpoint to the next.
    stretch: usize,
    /// The slice that ends each stretch.
    checkpoints: Vec<Slice>,
    /// The slices of one stretch, from its end back to step `first`.
    slices: Vec<Slice>,
    first: usize,
}

impl<'a> Guide<'a> {
    /// Sweeps back from the last step at which a track could still arrive for less than `bound`.
    pub fn new(problem: &'a Problem, may_wait: bool, bound: f64, progress: Progress) -> Self {
        let (sweep, last_step) = (Sweep::new(problem, may_wait), last_useful_step(problem, may_wait, bound));
        let stretch = (KEPT_BYTES / (size_of::<f32>() * sweep.stride.pow(2))).max(last_step.isqrt()).max(1);
        let lateness = if problem.barriers.is_some() { LATENESS_WITH_BARRIERS } else { LATENESS };
        let (mut checkpoints, mut slices) = (Vec::new(), vec![sweep.last(last_step, lateness)]);
        for step in (0..last_step).rev() {
            let earlier = sweep.before(step, &slices[slices.len() - 1]);
            if step + 1 == last_step || (step + 1) % stretch == 0 {
                checkpoints.push(slices[slices.len() - 1].clone());
            }
            if step >= stretch {
                slices.clear();
            }
            slices.push(earlier);
            progress(1.0 - step as f64 / last_step as f64);
        }
        checkpoints.reverse();
        Self { sweep, last_step, stretch, checkpoints, slices, first: 0 }
    }

    pub fn may_wait(&self) -> bool {
        self.sweep.prices[0].is_finite()
    }

    /// What arriving at a place at a step, and going on from there, costs. Asking for the steps in order is cheap.
    pub fn at_step(&mut self, step: usize) -> impl Fn(Place) -> f64 {
        if !(self.first..self.first + self.slices.len()).contains(&step) {
            let stretch = step.saturating_sub(1) / self.stretch;
            (self.first, self.slices) = (stretch * self.stretch, vec![self.checkpoints[stretch].clone()]);
            for step in (self.first..(self.first + self.stretch).min(self.last_step)).rev() {
                self.slices.push(self.sweep.before(step, &self.slices[self.slices.len() - 1]));
            }
        }
        let (sweep, slice) = (&self.sweep, &self.slices[self.slices.len() - 1 - (step - self.first)]);
        move |place| sweep.read(slice, place)
    }
}

/// The trip's cost for each step of departure.
pub(super) fn departures(problem: &Problem) -> Vec<f64> {
    let (sweep, Problem { grid, scenario, field, prices, .. }) = (Sweep::new(problem, true), problem);
    let lateness = if problem.barriers.is_some() { f32::INFINITY } else { LATENESS };
    // Later than this, the cost of lateness would show.
    let latest = grid.steps.saturating_sub(problem.start.moves_to(problem.goal));
    let (mut slice, mut costs) = (sweep.last(grid.steps, lateness), Vec::new());
    for step in (0..grid.steps).rev() {
        slice = sweep.before(step, &slice);
        // A slice charges a whole step's threat for arriving, and a trip that starts there meets half.
        let unmet = prices.exposure * f64::from(field.threat_at(scenario.start, grid.time(step))) / 2.0;
        costs.push((sweep.read(&slice, scenario.start) - unmet).max(0.0));
    }
    let mut costs: Vec<_> = costs
        .into_iter()
        .skip(grid.steps.saturating_sub(latest + 1))
        .skip_while(|cost| cost.is_infinite())
        .collect();
    costs.reverse();
    costs
}

/// Every step costs something, so a track that lasts much longer than this costs more than `bound`.
fn last_useful_step(problem: &Problem, may_wait: bool, bound: f64) -> usize {
    let straight = straight_steps(problem);
    let idling = problem.prices.step(true, problem.field.range()[0]).min(problem.least_move());
    let spare =
        (bound - straight * problem.least_move()) / if may_wait { idling } else { problem.least_move() };
    // The margin keeps the cost of lateness away from any track that could win.
    if spare.is_finite() {
        ((1.3 * straight + spare + 8.0) as usize).min(problem.grid.steps)
    } else {
        problem.grid.steps
    }
}

fn straight_steps(Problem { scenario, grid, .. }: &Problem) -> f64 {
    steps_to_goal(scenario.start, scenario.goal, grid.spacing)
}

fn steps_to_goal([x, y]: Place, [goal_x, goal_y]: Place, spacing: f64) -> f64 {
    distance([x, y, 0.0], [goal_x, goal_y, 0.0]) / spacing
}

/// What every step of the sweep has in common. Costs are in units that keep them within f32's range.
struct Sweep<'a> {
    problem: &'a Problem,
    /// What a straight run through the most threat would cost.
    unit: f64,
    /// Of a wait, and of a move.
    prices: [f32; 2],
    exposure: f32,
    stride: usize,
    stencil: Stencil,
    /// The points from which the goal is driven to, each with the steps that this takes.
    homing: Vec<(crate::Point, f64)>,
}

impl<'a> Sweep<'a> {
    fn new(problem: &'a Problem, may_wait: bool) -> Self {
        let Problem { grid, prices, scenario, barriers, .. } = problem;
        let unit = (straight_steps(problem).max(1.0) * prices.step(false, problem.field.range()[1]))
            .max(f64::MIN_POSITIVE);
        // No price may be infinite, and none zero that an infinite threat is multiplied by.
        let [wait, movement, exposure] = [prices.wait, prices.movement, prices.exposure]
            .map(|price| (price / unit).clamp(1e-25, 1e25) as f32);
        let prices = [if may_wait { wait } else { f32::INFINITY }, movement];
        let is_in_sight = |point| {
            barriers
                .as_ref()
                .is_none_or(|barriers| barriers.walls.is_clear(scenario.goal, grid.position(point)))
        };
        let homing = grid
            .points()
            .map(|point| (point, steps_to_goal(grid.position(point), scenario.goal, grid.spacing)))
            .filter(|&(point, steps)| (steps <= HOMING || point == problem.goal) && is_in_sight(point))
            .collect();
        Self { problem, unit, prices, exposure, stride: grid.size + 2, stencil: Stencil::new(prices), homing }
    }

    fn slot(&self, i: usize, j: usize) -> usize {
        (j + 1) * self.stride + i + 1
    }

    /// The slice at which the sweep starts.
    fn last(&self, step: usize, lateness: f32) -> Slice {
        let Problem { grid, scenario, .. } = self.problem;
        let mut slice = vec![f32::INFINITY; self.stride.pow(2)];
        for point in grid.points() {
            let steps = steps_to_goal(grid.position(point), scenario.goal, grid.spacing);
            slice[self.slot(point.i, point.j)] = lateness * steps.max(1e-3) as f32;
        }
        self.finish(step, slice)
    }

    /// The slice at `step`, from the one a step later.
    fn before(&self, step: usize, later: &Slice) -> Slice {
        let size = self.problem.grid.size;
        let mut slice = vec![f32::INFINITY; later.len()];
        for j in 0..size {
            let (rows, costs) = (
                [0, 1, 2].map(|up| &later[(j + up) * self.stride..][..self.stride]),
                &mut slice[self.slot(0, j)..][..size],
            );
            if size >= LANES {
                self.stencil.relax(rows, costs)
            } else {
                plain::relax(rows, self.prices, costs)
            }
        }
        self.finish(step, slice)
    }

    /// Offers the last drive to the goal, and adds the threat of arriving.
    fn finish(&self, step: usize, mut slice: Slice) -> Slice {
        let (Problem { grid, scenario, .. }, threat) = (self.problem, self.problem.open_slice(step));
        for &(point, steps) in self
            .homing
            .iter()
            .filter(|(_, steps)| grid.time(step) + steps * grid.step_time <= scenario.deadline())
        {
            let (met, cost) = (
                self.exposure * threat[grid.index(point)].min(f32::MAX),
                &mut slice[self.slot(point.i, point.j)],
            );
            // Half a step's threat of the drive is charged below, for arriving here.
            *cost = cost.min(steps as f32 * (self.prices[1] + met) - met / 2.0);
        }
        for (j, threat) in threat.chunks_exact(grid.size).enumerate() {
            let costs = &mut slice[self.slot(0, j)..][..grid.size];
            costs.iter_mut().zip(threat).for_each(|(cost, threat)| *cost += self.exposure * threat);
        }
        slice
    }

    /// Interpolates between those of the four points around a place that have a way on.
    #[inline]
    fn read(&self, slice: &Slice, place: Place) -> f64 {
        let grid = &self.problem.grid;
        let [x, y] = grid.spacings(place).map(|at| at as f32);
        let [i, j] = [x, y].map(|at| (at as usize).min(grid.size - 2));
        let (slot, weights) = (self.slot(i, j), plain::weights([x - i as f32, y - j as f32]));
        let corners =
            [slice[slot], slice[slot + 1], slice[slot + self.stride], slice[slot + self.stride + 1]];
        let (mut sum, mut weight) = (0.0, 0.0);
        for (corner, share) in corners.into_iter().zip(weights).filter(|(corner, _)| corner.is_finite()) {
            (sum, weight) = (sum + share * corner, weight + share);
        }
        if weight > 1e-3 { f64::from(sum / weight) * self.unit } else { f64::INFINITY }
    }
}
