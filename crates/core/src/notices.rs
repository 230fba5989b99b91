//! What a person should know before they trust a route.

use lull_geometry::Source;

use crate::{Plan, Planner, Problem};

/// A route that exceeds the limit between grid points by less than this share of the field's range gets no notice.
const NOTICEABLE: f32 = 0.02;
/// The same share for any heading. Its legs are checked all along, so only sampling and rounding need be allowed for.
const NOTICEABLE_ON_A_TRACK: f32 = 0.002;
/// On a coarse grid, a stop that is more than this many spacings from its grid point gets a notice.
const OFF_ITS_POINT: f64 = 0.25;

/// Completes a planner's plan with its notices, and with a table's own values.
pub(crate) fn complete(plan: Plan, planner: Planner, problem: &Problem) -> Plan {
    Plan { notices: of(&plan, planner, problem), ..plan }.with_values_of(&problem.field)
}

fn of(plan: &Plan, planner: Planner, problem: &Problem) -> Vec<String> {
    let (Problem { scenario, field, passage, .. }, grid) = (problem, problem.map.grid());
    let mut notices = field
        .sampled_table()
        .map(|table| table.notices(&plan.waypoints(), &scenario.stops()))
        .unwrap_or_default();
    notices.extend(passage.notices.clone());
    if !scenario.no_go.is_empty() && problem.walls().is_some_and(|walls| !walls.has_polygon_on_map()) {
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
    for ((name, stop), point) in scenario.named_stops().zip(problem.map.trip().stops()) {
        let units = field.table().map(|table| &table.summary().units);
        let away = units
            .map(|units| format!(", {} away", units.length(units.distance(stop, grid.position(point)))))
            .unwrap_or_default();
        let name = name.replacen("the", "The", 1).replacen("point", "Point", 1);
        if grid.snap(stop) != point {
            let land = passage.land.as_ref().filter(|_| scenario.no_go.is_empty());
            let what = land.map_or("a no-go area".into(), |land| {
                land.name().replace(" and ", " or ").replace("the places", "a place")
            });
            notices.push(format!("{name}'s grid point is too near {what}, so the nearest free point in plain sight is used{away}."));
        } else if field.table().is_some_and(|table| table.squares().is_some())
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

/// Returns the highest threat on a route, in words and in the limit's unit, if it exceeds the limit by more than `share` of
/// the field's range.
fn worst_over_limit(plan: &Plan, problem: &Problem, share: f32) -> Option<String> {
    let (limit, field, [least, most]) = (problem.limit()?, &problem.field, problem.field.range());
    let track = plan.waypoints();
    let sampled =
        track.windows(2).map(|leg| problem.map.world().along(leg[0], leg[1]).1).fold(least, f32::max);
    // A table's highest value on the track is known exactly. It is clipped to the field's range, like the threat that the
    // limit is compared with.
    let highest = field.sampled_table().and_then(|table| table.highest_value(&track));
    let worst = highest.map_or(sampled, |value| sampled.max((field.threat_of(value) as f32).min(most)));
    (worst > limit + share * (most - least)).then(|| field.amount(field.value_of(worst.into()), true))
}
