//! A rough cost to go with any heading, from every grid point at every step.

use lull_geometry::Progress;

use super::legs::steps_to_goal;
use super::slices::{GuideSlice, Recurrence, Slice, Sweep};
use crate::map::MapProblem;

/// Slices past this much memory are swept again from checkpoints when they are needed.
pub(super) const KEPT_BYTES: usize = 12 << 20;
/// The penalty for each spacing still to go at the last step, as a share of the cost of a straight run through the highest
/// threat. It is finite because interpolation would spread an infinite cost, and then only paths along the grid's axes would
/// seem to arrive in time.
const LATENESS: f32 = 0.2;
/// With barriers, arriving late may be far cheaper than any legal route, so the penalty must outweigh every such route.
const LATENESS_WITH_BARRIERS: f32 = 1000.0;

/// The guide in still air, swept back from the last step at which a track could still arrive for less than `bound`.
pub(super) fn sweep<'a>(
    problem: &'a MapProblem,
    may_wait: bool,
    bound: f64,
    progress: Progress,
) -> Guide<Sweep<'a>> {
    let last_step = last_useful_step(problem, may_wait, bound);
    let lateness = if problem.world.walls().is_some() { LATENESS_WITH_BARRIERS } else { LATENESS };
    let sweep = Sweep::new(problem, may_wait, last_step, lateness);
    Guide::new(sweep, last_step, KEPT_BYTES, &mut |step, _| {
        progress(1.0 - step as f64 / last_step.max(1) as f64)
    })
}

pub(super) struct Guide<R> {
    pub sweep: R,
    pub last_step: usize,
    /// The steps from one checkpoint to the next.
    interval: usize,
    /// The slice that ends each interval.
    checkpoints: Vec<Slice>,
    /// The slices of one interval, from its end back to step `first`.
    slices: Vec<Slice>,
    first: usize,
}

impl<R: Recurrence> Guide<R> {
    /// Sweeps back from `last_step`, and shows each slice to `observe`. It keeps slices of about `kept_bytes` in all.
    pub fn new(
        mut sweep: R,
        last_step: usize,
        kept_bytes: usize,
        observe: &mut dyn FnMut(usize, GuideSlice),
    ) -> Self {
        let (mut checkpoints, mut slices) = (Vec::new(), vec![sweep.last()]);
        let interval = (kept_bytes / size_of_val(&slices[0][..])).max(last_step.isqrt()).max(1);
        observe(last_step, sweep.reading(&slices[0]));
        for step in (0..last_step).rev() {
            let earlier = sweep.before(step, &slices[slices.len() - 1]);
            if step + 1 == last_step || (step + 1) % interval == 0 {
                checkpoints.push(slices[slices.len() - 1].clone());
            }
            if step >= interval {
                slices.clear();
            }
            observe(step, sweep.reading(&earlier));
            slices.push(earlier);
        }
        checkpoints.reverse();
        Self { sweep, last_step, interval, checkpoints, slices, first: 0 }
    }

    /// The guide at one step. Asking for the steps in order is cheap.
    pub fn at_step(&mut self, step: usize) -> GuideSlice<'_> {
        if !(self.first..self.first + self.slices.len()).contains(&step) {
            let interval = step.saturating_sub(1) / self.interval;
            (self.first, self.slices) = (interval * self.interval, vec![self.checkpoints[interval].clone()]);
            for step in (self.first..(self.first + self.interval).min(self.last_step)).rev() {
                self.slices.push(self.sweep.before(step, &self.slices[self.slices.len() - 1]));
            }
        }
        self.sweep.reading(&self.slices[self.slices.len() - 1 - (step - self.first)])
    }
}

/// The trip's cost for each step of departure.
pub(super) fn departures(problem: &MapProblem) -> Vec<f64> {
    let MapProblem { grid, exact, world, .. } = problem;
    let lateness = if problem.world.walls().is_some() { f32::INFINITY } else { LATENESS };
    // A trip that leaves after this step would be charged for lateness.
    let latest = grid.steps.saturating_sub(problem.trip.start.moves_to(problem.trip.goal));
    let mut sweep = Sweep::new(problem, true, grid.steps, lateness);
    let (mut slice, mut costs) = (sweep.last(), Vec::new());
    for step in (0..grid.steps).rev() {
        slice = sweep.before(step, &slice);
        // A slice includes a whole step's exposure for arriving at a point, but a trip that starts there pays only half of
        // it.
        let unmet =
            world.prices.exposure * f64::from(world.field.threat_at(exact.start(), grid.time(step))) / 2.0;
        costs.push((sweep.reading(&slice).at(exact.start()) - unmet).max(0.0));
    }
    let mut costs: Vec<_> = costs
        .into_iter()
        .skip(grid.steps.saturating_sub(latest + 1))
        .skip_while(|cost| cost.is_infinite())
        .collect();
    costs.reverse();
    costs
}

/// Returns the last step worth sweeping. Every step costs something, so a track that lasts longer costs more than `bound`.
fn last_useful_step(problem: &MapProblem, may_wait: bool, bound: f64) -> usize {
    let straight = steps_to_goal(problem, problem.exact.start());
    let idling =
        problem.world.prices.step(true, problem.world.field.range()[0]).min(problem.on_grid().least_move());
    let spare = (bound - straight * problem.on_grid().least_move())
        / if may_wait { idling } else { problem.on_grid().least_move() };
    // The margin keeps the cost of lateness away from any track that could win.
    if spare.is_finite() {
        ((1.3 * straight + spare + 8.0) as usize).min(problem.grid.steps)
    } else {
        problem.grid.steps
    }
}
