//! What a person should know before they trust a route past barriers.

use crate::scenario::round_up;
use crate::{Plan, Planner, Problem};

/// Passing the limit between grid points by less than this share of the field's range is not worth a word.
const NOTICEABLE: f32 = 0.02;

pub(super) fn of(plan: &Plan, planner: Planner, problem: &Problem) -> Vec<String> {
    let Problem { grid, scenario, field, barriers: Some(barriers), .. } = problem else { return Vec::new() };
    let mut notices = Vec::new();
    if !scenario.no_go.is_empty() && !barriers.walls.barred.contains(&true) {
        notices.push(
            "No no-go area lies on the map: check their coordinates, which have x or longitude first.".into(),
        );
    }
    if planner.steers() {
        return notices;
    }
    for (name, end, point) in
        [("start", scenario.start, problem.start), ("goal", scenario.goal, problem.goal)]
    {
        if grid.snap(end) != point {
            notices.push(format!("The {name}'s grid point is too near a no-go area, so the nearest free point in plain sight is used."));
        }
    }
    if let Some(limit) = problem.limit() {
        let [least, most] = field.range();
        let worst = plan.track.windows(2).map(|leg| field.along(leg[0], leg[1]).1).fold(least, f32::max);
        if worst > limit + NOTICEABLE * (most - least) {
            let worst = round_up(field.value_of(worst.into()));
            notices.push(format!(
                "Between grid points the route passes the limit, and meets {worst}. Use a finer grid, or any heading, which checks the whole way."
            ));
        }
    }
    notices
}
