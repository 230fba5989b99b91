//! What a person should know before they trust a route.

use crate::{Plan, Planner, Problem};

/// Passing the limit between grid points by less than this share of the field's range is not worth a word.
const NOTICEABLE: f32 = 0.02;
/// The same share for any heading. Its legs are checked all along, so only sampling and rounding need be allowed for.
const NOTICEABLE_ON_A_TRACK: f32 = 0.002;
/// In spacings.
const OFF_ITS_POINT: f64 = 0.25;

pub(super) fn of(plan: &Plan, planner: Planner, problem: &Problem) -> Vec<String> {
    let Problem { grid, scenario, field, barriers, .. } = problem;
    let mut notices =
        field.survey().map(|table| table.notices(&plan.track, &scenario.stops())).unwrap_or_default();
    notices.extend(barriers.iter().flat_map(|barriers| barriers.notices.clone()));
    if barriers
        .as_ref()
        .is_some_and(|barriers| !scenario.no_go.is_empty() && !barriers.walls.has_polygon_on_map)
    {
        notices.push(
            "No no-go area lies on the map: check their coordinates, which have x or longitude first.".into(),
        );
    }
    if field.members() > 0 && !matches!(planner, Planner::Optimal | Planner::Informed) {
        let update = if scenario.update_at.is_some() { ", with no use for the update" } else { "" };
        notices
            .push(format!("This route is planned on the mean of the {} members{update}.", field.members()));
    }
    if planner.steers() {
        notices.extend(
            worst_over_limit(plan, problem, NOTICEABLE_ON_A_TRACK)
                .map(|worst| format!("The track passes the limit a little, and meets about {worst}.")),
        );
        return notices;
    }
    let points = [problem.start].into_iter().chain(problem.via.iter().copied()).chain([problem.goal]);
    for ((name, stop), point) in scenario.named_stops().zip(points) {
        let units = field.survey().map(|table| &table.summary().units);
        let away = units
            .map(|units| format!(", {} away", units.length(units.distance(stop, grid.position(point)))))
            .unwrap_or_default();
        let name = name.replacen("the", "The", 1).replacen("point", "Point", 1);
        if grid.snap(stop) != point {
            let land = barriers
                .as_ref()
                .and_then(|barriers| barriers.walls.land.as_ref())
                .filter(|_| scenario.no_go.is_empty());
            let what = land.map_or("a no-go area".into(), |land| {
                land.name().replace(" and ", " or ").replace("the places", "a place")
            });
            notices.push(format!("{name}'s grid point is too near {what}, so the nearest free point in plain sight is used{away}."));
        } else if field.squares().is_some()
            && grid.spacings(stop).iter().any(|at| (at - at.round()).abs() > OFF_ITS_POINT)
        {
            notices.push(format!("{name} is taken to be the nearest point of a coarse grid{away}. Any heading keeps to the exact place."));
        }
    }
    notices.extend(worst_over_limit(plan, problem, NOTICEABLE).map(|worst| {
        format!(
            "Between grid points the route passes the limit, and meets {worst}. Any heading checks the whole way, and a finer grid may help."
        )
    }));
    notices
}

/// The most that a route meets, in the limit's own unit, if that is over the limit by some share of the field's range.
fn worst_over_limit(plan: &Plan, problem: &Problem, share: f32) -> Option<String> {
    let (limit, field, [least, most]) = (problem.limit()?, &problem.field, problem.field.range());
    let sampled = plan.track.windows(2).map(|leg| problem.along(leg[0], leg[1]).1).fold(least, f32::max);
    // A table's highest value is known exactly. Its threat is clipped, as the one that the limit is held against is.
    let highest = field.survey().and_then(|table| table.highest_value(&plan.track));
    let worst = highest.map_or(sampled, |value| sampled.max((field.threat_of(value) as f32).min(most)));
    (worst > limit + share * (most - least)).then(|| field.amount(field.value_of(worst.into()), true))
}
