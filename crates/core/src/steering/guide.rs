//! A rough cost to go with any heading, from every grid point at every step.

use super::legs::steps_to_goal;
use super::slices::{Reading, Slice, Sweep};
use crate::{Problem, Progress};

/// Slices past this much memory are swept again from checkpoints when they are needed.
const KEPT_BYTES: usize = 12 << 20;
/// What each spacing still to go at the horizon costs, in straight runs. Were it infinite, the
/// interpolation would spread that, and only a staircase would seem to arrive in time.
const LATENESS: f32 = 0.2;
/// With barriers a late route may be the only cheap one, so lateness must cost more than any.
const LATENESS_WITH_BARRIERS: f32 = 1000.0;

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
        let last_step = last_useful_step(problem, may_wait, bound);
        let lateness = if problem.barriers.is_some() { LATENESS_WITH_BARRIERS } else { LATENESS };
        let mut sweep = Sweep::new(problem, may_wait, last_step, lateness);
        let stretch = (KEPT_BYTES / sweep.slice_bytes()).max(last_step.isqrt()).max(1);
        let (mut checkpoints, mut slices) = (Vec::new(), vec![sweep.last()]);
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
        self.sweep.may_wait()
    }

    /// Asking for the steps in order is cheap.
    pub fn at_step(&mut self, step: usize) -> Reading<'_> {
        if !(self.first..self.first + self.slices.len()).contains(&step) {
            let stretch = step.saturating_sub(1) / self.stretch;
            (self.first, self.slices) = (stretch * self.stretch, vec![self.checkpoints[stretch].clone()]);
            for step in (self.first..(self.first + self.stretch).min(self.last_step)).rev() {
                self.slices.push(self.sweep.before(step, &self.slices[self.slices.len() - 1]));
            }
        }
        self.sweep.reading(&self.slices[self.slices.len() - 1 - (step - self.first)])
    }
}

/// The trip's cost for each step of departure.
pub(super) fn departures(problem: &Problem) -> Vec<f64> {
    let Problem { grid, scenario, field, prices, .. } = problem;
    let lateness = if problem.barriers.is_some() { f32::INFINITY } else { LATENESS };
    // Later than this, the cost of lateness would show.
    let latest = grid.steps.saturating_sub(problem.start.moves_to(problem.goal));
    let mut sweep = Sweep::new(problem, true, grid.steps, lateness);
    let (mut slice, mut costs) = (sweep.last(), Vec::new());
    for step in (0..grid.steps).rev() {
        slice = sweep.before(step, &slice);
        // A slice charges a whole step's threat for arriving, and a trip that starts there meets half.
        let unmet = prices.exposure * f64::from(field.threat_at(scenario.start, grid.time(step))) / 2.0;
        costs.push((sweep.reading(&slice).at(scenario.start) - unmet).max(0.0));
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
    let straight = steps_to_goal(problem, problem.scenario.start);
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
