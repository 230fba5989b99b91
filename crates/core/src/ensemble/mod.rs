//! Plans for a forecast that may be wrong: it has several members, and one of them will come true.

mod finding_out;
mod pricing;

use std::sync::OnceLock;

use lull_planning::ensemble::SweptMembers;

use crate::diagnosis::{stranded, why_no_route};
use crate::{Error, Plan, Planner, Problem, Progress, Waiting, notices};

/// The members of a forecast, each swept back over time.
///
/// Expected costs always obey foresight ≤ informed ≤ blind: knowing the true member from the start, learning it at the
/// update, and never learning it. The blind plan is that of [`Planner::Optimal`].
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
    blind: OnceLock<Option<Plan>>,
    members: SweptMembers,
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
        let update = problem.update().map_or(problem.map.grid().steps, |time| step_of(problem, time));
        let members = SweptMembers::new(&problem.map, update, progress);
        Ok(Self { problem: problem.clone(), blind: OnceLock::new(), members })
    }

    /// The plan of a vehicle that never learns which member is true. It is `None` if no single route avoids the barriers in
    /// every member.
    pub fn blind(&self) -> Option<&Plan> {
        let plan =
            |path| notices::complete(Plan::along(&self.problem, path), Planner::Optimal, &self.problem);
        self.blind.get_or_init(|| self.problem.map.sweep(Waiting::Always, &mut |_| ()).map(plan)).as_ref()
    }

    /// For each member, the least that the trip costs a vehicle that knows from the start that this one is true.
    /// It is infinite where barriers leave no way.
    pub fn foresight(&self) -> &[f64] {
        self.members.foresight()
    }

    /// The plan that costs least on average, if the update comes at a time. A limit holds in every
    /// member until then, and in the true one after it. Fails if barriers leave some member no way.
    pub fn informed(&mut self, time: f64, progress: Progress) -> Result<Informed, Error> {
        let (problem, count) = (&self.problem, self.foresight().len());
        let trunk = self.members.trunk(step_of(problem, time), progress).ok_or_else(|| self.why_no_plan())?;
        let plan_along = |problem: &Problem, path| {
            notices::complete(Plan::along(problem, path), Planner::Informed, problem)
        };
        let branch = |index| {
            progress(index as f64 / count as f64);
            plan_along(&problem.in_member(index), self.members.branch(index, &trunk))
        };
        let branches: Vec<_> = (0..count).map(branch).collect();
        let mut informed =
            Informed { trunk: pricing::as_expected(plan_along(problem, trunk), &branches), branches };
        finding_out::mark(&mut informed, self.blind());
        Ok(informed)
    }

    fn why_no_plan(&self) -> Error {
        let blind = match why_no_route(&self.problem) {
            Some(Error::Blocked(why)) if self.problem.has_way_past_walls() => why,
            other => return other.unwrap_or(Error::NoRoute),
        };
        let cause = match self.foresight().iter().filter(|cost| cost.is_infinite()).count() {
            0 => "the update comes too late to keep within the limit in every member: make it earlier".into(),
            shut => format!(
                "in {shut} of the {} members the limit leaves no way, even with foresight",
                self.foresight().len()
            ),
        };
        Error::Blocked(format!("{cause}. With no update, {blind}"))
    }
}

/// The first step at or after `time`. A time past the deadline gives the last step, when an update is too late to be of use.
fn step_of(problem: &Problem, time: f64) -> usize {
    let grid = problem.map.grid();
    ((time / grid.step_time - 1e-9).ceil() as usize).min(grid.steps)
}
