//! What a route costs in one member, and on average.

use crate::{CostParts, Plan, Planner, Problem, Waypoint};

impl Planner {
    /// A plan that this planner has made on the members' mean, as it turns out if one of them is true.
    /// Panics if there is no such member.
    pub fn outcome_in(self, member: usize, plan: &Plan, problem: &Problem) -> Plan {
        let field = problem.field.unsampled_member(member);
        let mut plan = plan.clone();
        let exposure = if self.steers() {
            let time = |step| problem.map.grid().time(step).min(plan.arrival());
            let threat =
                (0..plan.path.len()).map(time).map(|time| field.threat_at(plan.position_at(time), time));
            plan.threat = threat.collect();
            let met = |leg: &[Waypoint]| field.sampled.along(leg[0], leg[1]).0 * (leg[1].t - leg[0].t);
            problem.scenario.costs.exposure * plan.waypoints().windows(2).map(met).sum::<f64>()
        } else {
            let own = Plan::along(&problem.in_member(member), plan.path.clone());
            plan.threat = own.threat;
            own.parts.exposure
        };
        plan.parts.exposure = exposure;
        Plan { cost: plan.parts.sum(), ..plan }.with_values_of(&field)
    }
}

/// Gives a trunk the mean cost of its branches. It also gets every kind of notice that any branch has.
pub(super) fn as_expected(trunk: Plan, branches: &[Plan]) -> Plan {
    let mean = |part: fn(CostParts) -> f64| {
        branches.iter().map(|branch| part(branch.parts)).sum::<f64>() / branches.len() as f64
    };
    let parts = CostParts {
        exposure: mean(|parts| parts.exposure),
        moving: mean(|parts| parts.moving),
        waiting: mean(|parts| parts.waiting),
    };
    // Notices of one kind differ only in their figures.
    let kind = |notice: &String| notice.chars().filter(|c| c.is_alphabetic()).take(24).collect::<String>();
    let mut notices: Vec<String> = Vec::new();
    for notice in branches.iter().flat_map(|branch| &branch.notices) {
        notices.extend(notices.iter().all(|known| kind(known) != kind(notice)).then(|| notice.clone()));
    }
    Plan { cost: parts.sum(), parts, notices, ..trunk }
}
