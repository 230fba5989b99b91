//! What a plan costs in each member of a forecast, and what knowing the true member is worth.

use anyhow::Result;
use lull_core::study::saving;
use lull_core::{Ensemble, Plan, Planner, Point, Problem, Progress};
use serde::Serialize;

use crate::figure;
use crate::input::Input;

/// Each cost is a mean over the members. One that is infinite, since barriers leave no way, is printed as null.
#[derive(Serialize)]
pub struct EnsembleCosts {
    blind: f64,
    foresight: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    informed: Option<f64>,
    /// For each member, what the plan costs if that member is true.
    members: Vec<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    branches: Option<Vec<Vec<Point>>>,
    /// The highest of a table's values that the plan meets in any member.
    #[serde(skip_serializing_if = "Option::is_none")]
    worst_value: Option<f64>,
}

/// Returns the planner's plan, and its costs over the members.
pub fn plan(planner: Planner, problem: &Problem, progress: Progress) -> Result<(Plan, EnsembleCosts)> {
    let mut ensemble = Ensemble::new(problem, progress)?;
    let update = problem.update().filter(|_| planner == Planner::Informed);
    let (plan, outcomes) = match update {
        Some(time) => {
            ensemble.informed(time, progress).map(|informed| (informed.trunk, informed.branches))?
        }
        None => {
            let plan = planner.plan_observed(problem, progress, &mut |_, _| ())?;
            let outcomes = (0..problem.field().members())
                .map(|member| planner.outcome_in(member, &plan, problem))
                .collect();
            (plan, outcomes)
        }
    };
    let costs = EnsembleCosts {
        blind: (planner == Planner::Optimal)
            .then_some(&plan)
            .or_else(|| ensemble.blind())
            .map_or(f64::INFINITY, |blind| blind.cost),
        foresight: ensemble.foresight().iter().sum::<f64>() / outcomes.len() as f64,
        informed: update.map(|_| plan.cost),
        members: outcomes.iter().map(|outcome| outcome.cost).collect(),
        worst_value: outcomes.iter().filter_map(|outcome| outcome.worst_value).reduce(f64::max),
        branches: update.map(|_| outcomes.into_iter().map(|branch| branch.path).collect()),
    };
    Ok((plan, costs))
}

impl EnsembleCosts {
    pub fn goes_on_after(&self, trunk: &Plan) -> bool {
        self.branches.iter().flatten().any(|branch| branch.len() > trunk.path.len())
    }

    pub fn describe(&self, input: &Input) -> Vec<(&'static str, String)> {
        let worth = |cost: f64| match self.blind {
            f64::INFINITY => figure(cost),
            blind => format!("{}, which is {:.1} % less", figure(cost), 100.0 * saving(blind, cost)),
        };
        let [least, most] =
            [f64::min, f64::max].map(|pick| figure(self.members.iter().copied().reduce(pick).unwrap_or(0.0)));
        let worst = input
            .table
            .as_ref()
            .zip(self.worst_value)
            .map(|(table, value)| format!(", and meets up to {}", table.summary().amount(value)));
        let blind = match self.blind {
            f64::INFINITY => "no one route keeps within the limit in every member".into(),
            blind => format!("{} on average, trusting the members' mean", figure(blind)),
        };
        let informed = match self.informed.zip(input.scenario.update_at) {
            Some((cost, time)) => {
                format!("{}, learning the true member at {}", worth(cost), input.units.moment(time))
            }
            None => match (input.scenario.update_at, input.planner == Planner::Informed) {
                (Some(_), _) => "this plan makes no use of the update: `informed` does (--planner informed)".into(),
                (None, true) => "give the time of the next forecast to see what it is worth (--update-at)".into(),
                (None, false) => "to see what the next forecast is worth, give its time (--update-at, with --planner informed)".into(),
            },
        };
        let truth = input.scenario.truth.and_then(|truth| {
            let (name, cost) = (input.members().into_iter().nth(truth)?, figure(*self.members.get(truth)?));
            Some((
                "Truth",
                format!("the scenario has member {name} come true, and there this plan costs {cost}"),
            ))
        });
        let spread = format!(
            "over the {} members, this plan costs from {least} to {most}{}",
            self.members.len(),
            worst.unwrap_or_default()
        );
        [("Spread", spread), ("Blind", blind), ("Informed", informed)]
            .into_iter()
            .chain(
                self.foresight
                    .is_finite()
                    .then(|| ("Foresight", format!("{}, knowing it from the start", worth(self.foresight)))),
            )
            .chain(truth)
            .collect()
    }
}
