//! What the members of a forecast make of the plans.

use lull_core::{Ensemble, Error, Plan, Planner, Problem, Progress};
use lull_protocol::{Branch, Outlook};

/// The members, swept. Only the update's time and the truth can change without sweeping them again.
pub struct Members {
    ensemble: Ensemble,
    /// What the blind plan and foresight cost.
    unlearnt: Outlook,
}

impl Members {
    pub fn sweep(problem: &Problem, progress: Progress) -> Result<Self, Error> {
        let ensemble = Ensemble::new(problem, progress)?;
        let blind = ensemble.blind().into_iter().flat_map(|plan| outcomes(Planner::Optimal, plan, problem));
        let (blind, foresight) = (blind.map(|outcome| outcome.cost).collect(), ensemble.foresight().to_vec());
        Ok(Self { ensemble, unlearnt: Outlook { blind, foresight, ..Outlook::default() } })
    }

    pub fn outlook(&self) -> Outlook {
        self.unlearnt.clone()
    }

    /// Adds the informed plan to an outlook. Returns the true member's branch, or with no truth the trunk.
    pub fn learn(
        &mut self,
        time: f64,
        truth: Option<usize>,
        outlook: &mut Outlook,
        progress: Progress,
    ) -> Result<Plan, Error> {
        let mut informed = self.ensemble.informed(time, progress)?;
        outlook.informed = informed.branches.iter().map(|branch| branch.cost).collect();
        outlook.branches = informed.branches.iter().map(|branch| Branch::new(&branch.path)).collect();
        outlook.fork = informed.trunk.path.len() - 1;
        informed.trunk.worst_value =
            informed.branches.iter().filter_map(|branch| branch.worst_value).reduce(f64::max);
        Ok(truth.map_or(informed.trunk, |truth| informed.branches.swap_remove(truth)))
    }
}

fn outcomes(planner: Planner, plan: &Plan, problem: &Problem) -> impl Iterator<Item = Plan> {
    (0..problem.field().members()).map(move |member| planner.outcome_in(member, plan, problem))
}

/// A plan that was made on the mean, as it turns out in the true member. With no truth its worst value is that in any member.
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
