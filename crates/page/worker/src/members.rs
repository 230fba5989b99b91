//! Prices the plans in each member of a forecast, and plans for the vehicle that learns which member is true.

use lull_core::{Ensemble, Error, Plan, Planner, Problem, Progress};
use lull_protocol::{Branch, MemberCosts};

/// The result of sweeping every member. It can be reused as long as only the update's time or the true member changes.
pub struct Members {
    ensemble: Ensemble,
    /// The costs that do not depend on the update: those of the blind plan, and those with foresight.
    without_update: MemberCosts,
}

impl Members {
    /// `blind` is the plan of `optimal`, which trusts the members' mean.
    pub fn sweep(problem: &Problem, blind: Option<&Plan>, progress: Progress) -> Result<Self, Error> {
        let ensemble = Ensemble::new(problem, progress)?;
        let blind = blind.into_iter().flat_map(|plan| outcomes(Planner::Optimal, plan, problem));
        let (blind, foresight) = (blind.map(|outcome| outcome.cost).collect(), ensemble.foresight().to_vec());
        Ok(Self { ensemble, without_update: MemberCosts { blind, foresight, ..MemberCosts::default() } })
    }

    pub fn by_member(&self) -> MemberCosts {
        self.without_update.clone()
    }

    /// Plans for an update at `time`, and adds that plan's costs and branches to `by_member`. Returns the true member's
    /// branch, or the trunk if no member is picked.
    pub fn learn(
        &mut self,
        time: f64,
        truth: Option<usize>,
        by_member: &mut MemberCosts,
        progress: Progress,
    ) -> Result<Plan, Error> {
        let mut informed = self.ensemble.informed(time, progress)?;
        by_member.informed = informed.branches.iter().map(|branch| branch.cost).collect();
        by_member.branches = informed.branches.iter().map(|branch| Branch::new(&branch.path)).collect();
        by_member.fork = informed.trunk.path.len() - 1;
        informed.trunk.worst_value =
            informed.branches.iter().filter_map(|branch| branch.worst_value).reduce(f64::max);
        Ok(truth.map_or(informed.trunk, |truth| informed.branches.swap_remove(truth)))
    }
}

fn outcomes(planner: Planner, plan: &Plan, problem: &Problem) -> impl Iterator<Item = Plan> {
    (0..problem.field().members()).map(move |member| planner.outcome_in(member, plan, problem))
}

/// Prices a plan that was made on the members' mean in the member that comes true. If none is picked, the plan keeps
/// its cost, and its worst value becomes the worst in any member.
pub fn as_it_turns_out(planner: Planner, mut plan: Plan, problem: &Problem, truth: Option<usize>) -> Plan {
    if let Some(member) = truth {
        return planner.outcome_in(member, &plan, problem);
    }
    if let Some(worst) = plan.worst_value {
        let met = outcomes(planner, &plan, problem).filter_map(|outcome| outcome.worst_value);
        plan.worst_value = Some(met.fold(worst, f64::max));
    }
    plan
}
