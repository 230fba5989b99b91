//! Planning when the forecast may be wrong: it has several members, and one of them will come true.
//!
//! Cost is linear in the threat. So a vehicle that does not yet know which is true does best to plan on
//! their mean, towards the mean of what the rest of the trip will cost once it does know.

mod backward;
mod finding_out;
mod pricing;

use std::ops::RangeInclusive;

use crate::barriers::{stranded, why_no_route};
use crate::{Error, Plan, Planner, Problem, Progress};
use backward::{Actions, sweep_back};

/// With no more states than this, the cost to go is kept for every step, and the update can move freely.
const MOST_KEPT_STATES: usize = 8_000_000;
/// The best actions of so many members are kept, in so many bytes. The others are swept again when they are needed.
const MOST_KEPT_MEMBERS: usize = 20;
const MOST_KEPT_BYTES: usize = 64 << 20;

/// The members of a forecast, each swept back over time.
///
/// Always: foresight ≤ informed ≤ blind, where the blind plan is that of [`Planner::Optimal`].
///
/// ```
/// # use lull_core::{Ensemble, Planner, Problem, Scenario};
/// let mut scenario = Scenario::three_peaks(16);
/// scenario.field.error.size = 0.5;
/// let problem = Problem::new(&scenario)?;
/// let informed = Ensemble::new(&problem, &mut |_| ())?.informed(10.0, &mut |_| ())?;
/// assert_eq!(informed.branches.len(), 20);
/// assert!(informed.trunk.cost < Planner::Optimal.plan(&problem)?.cost);
/// # Ok::<(), lull_core::Error>(())
/// ```
pub struct Ensemble {
    problem: Problem,
    blind: Option<Plan>,
    foresight: Vec<f64>,
    /// The steps for which `totals` has the members' costs to go, added up.
    kept_steps: RangeInclusive<usize>,
    totals: Vec<Vec<f64>>,
    actions: Vec<Actions>,
}

/// The plan of a vehicle that learns on the way which member is true.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Informed {
    /// The route up to the update. Its `cost` and `parts` are those of the whole trip, averaged over the members.
    pub trunk: Plan,
    /// For each member, the whole route if that one is true.
    pub branches: Vec<Plan>,
}

impl Ensemble {
    /// Sweeps the members one at a time. Fails if there are none, or if the trip cannot be made in any.
    pub fn new(problem: &Problem, progress: Progress) -> Result<Self, Error> {
        if problem.field.members() == 0 {
            return Err(Error::bad_key("field", "has no members"));
        }
        stranded(problem).map_or_else(|| Planner::Optimal.check(&problem.scenario), Err)?;
        let last = problem.grid.steps;
        let update = problem.update().map_or(last, |time| step_of(problem, time));
        let kept_steps = if problem.states() * last <= MOST_KEPT_STATES { 0..=last } else { update..=update };
        let (blind, (foresight, totals, actions)) = (Planner::Optimal.plan(problem).ok(), Default::default());
        let mut ensemble = Self { problem: problem.clone(), blind, foresight, kept_steps, totals, actions };
        ensemble.sweep_members(progress);
        Ok(ensemble)
    }

    /// The plan of a vehicle that never learns, unless no one route keeps within the barriers in every member.
    pub fn blind(&self) -> Option<&Plan> {
        self.blind.as_ref()
    }

    /// For each member, the least that the trip costs a vehicle that knows from the start that this one is true.
    /// It is infinite where barriers leave no way.
    pub fn foresight(&self) -> &[f64] {
        &self.foresight
    }

    /// The plan that costs least on average, if the update comes at a time. A limit holds in every
    /// member until then, and in the true one after it. Fails if barriers leave some member no way.
    pub fn informed(&mut self, time: f64, progress: Progress) -> Result<Informed, Error> {
        let (update, last) = (step_of(&self.problem, time), self.problem.grid.steps);
        if !self.kept_steps.contains(&update) {
            self.kept_steps = update..=update;
            self.sweep_members(progress);
        }
        let (problem, count) = (&self.problem, self.foresight.len());
        let onward = self.totals[update - self.kept_steps.start()].iter().map(|total| total / count as f64);
        let (actions, cost) = sweep_back(problem, 0..update, onward.collect(), |_, _| ());
        if !(cost.is_finite() && problem.can_start()) {
            return Err(self.why_no_plan());
        }
        let trunk = actions.follow(problem, vec![problem.start]);
        let branch = |index| {
            progress(index as f64 / count as f64);
            let member = problem.in_member(index);
            let path = match self.actions.get(index) {
                Some(actions) => actions.follow(&member, trunk.clone()),
                None => sweep_back(&member, update..last, member.last_costs_to_go(), |_, _| ())
                    .0
                    .follow(&member, trunk.clone()),
            };
            Planner::Informed.conclude(Some(Plan::along(&member, path)), &member)
        };
        let branches = (0..count).map(branch).collect::<Result<Vec<_>, _>>()?;
        let trunk = Planner::Informed.conclude(Some(Plan::along(problem, trunk)), problem)?;
        let mut informed = Informed { trunk: pricing::as_expected(trunk, &branches), branches };
        finding_out::mark(&mut informed, self.blind.as_ref());
        Ok(informed)
    }

    fn sweep_members(&mut self, progress: Progress) {
        let Self { problem, kept_steps, foresight, totals, actions, .. } = self;
        let (count, last) = (problem.field.members(), problem.grid.steps);
        let room = MOST_KEPT_MEMBERS.min(MOST_KEPT_BYTES / (problem.states() * last).max(1));
        (*foresight, *totals, *actions) = Default::default();
        totals.resize(kept_steps.clone().count(), vec![0.0; problem.states()]);
        for index in 0..count {
            let member = problem.in_member(index);
            let add = |step: usize, costs: &[f64]| {
                let Some(totals) = step.checked_sub(*kept_steps.start()).and_then(|at| totals.get_mut(at))
                else {
                    return;
                };
                totals.iter_mut().zip(costs).for_each(|(total, cost)| *total += cost);
            };
            let (own, cost) = sweep_back(&member, 0..last, member.last_costs_to_go(), add);
            foresight.push(if member.can_start() { cost } else { f64::INFINITY });
            actions.extend((index < room).then_some(own));
            progress((index + 1) as f64 / count as f64);
        }
    }

    fn why_no_plan(&self) -> Error {
        let Problem { barriers, scenario, grid, .. } = &self.problem;
        let fewest_moves =
            barriers.as_ref().and_then(|barriers| barriers.walls.moves_through(&scenario.stops()));
        let blind = match why_no_route(&self.problem) {
            Some(Error::Blocked(why)) if fewest_moves.is_some_and(|moves| moves <= grid.steps) => why,
            other => return other.unwrap_or(Error::NoRoute),
        };
        let cause = match self.foresight.iter().filter(|cost| cost.is_infinite()).count() {
            0 => "the update comes too late to keep within the limit in every member: make it earlier".into(),
            shut => format!(
                "in {shut} of the {} members the limit leaves no way, even with foresight",
                self.foresight.len()
            ),
        };
        Error::Blocked(format!("{cause}. With no update, {blind}"))
    }
}

/// The first step at which an update is known. One that comes after the last is never of any use.
fn step_of(problem: &Problem, time: f64) -> usize {
    ((time / problem.grid.step_time - 1e-9).ceil() as usize).min(problem.grid.steps)
}

impl Problem {
    /// The time of the forecast's update, if there is one and there are members for it to choose among.
    #[doc(hidden)]
    pub fn update(&self) -> Option<f64> {
        self.scenario.update_at.filter(|_| self.field.members() > 0)
    }

    /// The same trip if one member is true. The barriers stay, since the members share one scale.
    fn in_member(&self, index: usize) -> Self {
        Self { field: self.field.unsampled_member(index), tracks: Default::default(), ..self.clone() }
    }
}
