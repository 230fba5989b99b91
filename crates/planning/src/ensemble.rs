//! Planning when the forecast may be wrong: it has several members, and an update will tell which is true.
//!
//! Cost is linear in the threat. So a vehicle that does not yet know which member is true does best to plan on
//! their mean, towards the mean of what the rest of the trip will cost once it does know.

use std::ops::RangeInclusive;

use lull_geometry::{Point, Progress};

use crate::kernels::best_actions::{Actions, sweep_back};
use crate::map::MapProblem;

/// With no more states than this, the cost to go is kept for every step, so changing the step of the update needs no new
/// sweep.
const MOST_KEPT_STATES: usize = 8_000_000;
/// The best actions are kept for at most this many members, and within `MOST_KEPT_BYTES`. The other members are swept again
/// when they are needed.
const MOST_KEPT_MEMBERS: usize = 20;
const MOST_KEPT_BYTES: usize = 64 << 20;

/// The members of a field, each swept back over time.
pub struct SweptMembers {
    problem: MapProblem,
    foresight: Vec<f64>,
    /// The steps for which `totals` has the members' costs to go, added up.
    kept_steps: RangeInclusive<usize>,
    totals: Vec<Vec<f64>>,
    actions: Vec<Actions>,
}

impl SweptMembers {
    /// Sweeps the members one at a time. `update` is the step that [`SweptMembers::trunk`] is likeliest to be asked for.
    pub fn new(problem: &MapProblem, update: usize, progress: Progress) -> Self {
        let last = problem.grid.steps;
        let kept_steps = if problem.on_grid().layer_size() * last <= MOST_KEPT_STATES {
            0..=last
        } else {
            update..=update
        };
        let (foresight, totals, actions) = Default::default();
        let mut members = Self { problem: problem.clone(), foresight, kept_steps, totals, actions };
        members.sweep(progress);
        members
    }

    /// For each member, the least that the trip costs a vehicle that knows from the start that this one is true.
    pub fn foresight(&self) -> &[f64] {
        &self.foresight
    }

    /// Returns the trunk: the path up to the step of the update, which all members share. It is chosen so that the whole
    /// trip costs least on average. It is `None` if barriers leave no route in some member.
    pub fn trunk(&mut self, update: usize, progress: Progress) -> Option<Vec<Point>> {
        if !self.kept_steps.contains(&update) {
            self.kept_steps = update..=update;
            self.sweep(progress);
        }
        let (problem, count) = (self.problem.on_grid(), self.foresight.len() as f64);
        let onward = self.totals[update - self.kept_steps.start()].iter().map(|total| total / count);
        let (actions, cost) = sweep_back(problem, 0..update, onward.collect(), |_, _| ());
        (cost.is_finite() && problem.can_start()).then(|| actions.follow(problem, vec![problem.trip.start]))
    }

    /// Returns the whole path if `member` turns out to be true: `trunk`, and then the cheapest way from its end in that
    /// member.
    pub fn branch(&self, member: usize, trunk: &[Point]) -> Vec<Point> {
        let alone = self.problem.in_member(member);
        let (problem, rest) = (alone.on_grid(), trunk.len() - 1..alone.grid.steps);
        match self.actions.get(member) {
            Some(actions) => actions.follow(problem, trunk.to_vec()),
            None => sweep_back(problem, rest, problem.last_costs_to_go(), |_, _| ())
                .0
                .follow(problem, trunk.to_vec()),
        }
    }

    fn sweep(&mut self, progress: Progress) {
        let Self { problem, kept_steps, foresight, totals, actions } = self;
        let (count, last, layer_size) =
            (problem.world.field.members(), problem.grid.steps, problem.on_grid().layer_size());
        let room = MOST_KEPT_MEMBERS.min(MOST_KEPT_BYTES / (layer_size * last).max(1));
        (*foresight, *totals, *actions) = Default::default();
        totals.resize(kept_steps.clone().count(), vec![0.0; layer_size]);
        for index in 0..count {
            let member = problem.in_member(index);
            let add = |step: usize, costs: &[f64]| {
                if let Some(totals) = step.checked_sub(*kept_steps.start()).and_then(|at| totals.get_mut(at))
                {
                    totals.iter_mut().zip(costs).for_each(|(total, cost)| *total += cost);
                }
            };
            let (own, cost) = sweep_back(member.on_grid(), 0..last, member.on_grid().last_costs_to_go(), add);
            foresight.push(if member.can_start() { cost } else { f64::INFINITY });
            actions.extend((index < room).then_some(own));
            progress((index + 1) as f64 / count as f64);
        }
    }
}
