//! The corners of a track that matter, such as the real turns for a timetable.
//!
//! Corners are removed one at a time, always the one that matters least, as in the Visvalingam–Whyatt algorithm for
//! simplifying a line.
//! A corner stays if the short cut past it would touch a barrier or pass the limit.

use lull_geo::earth::{Azimuthal, wrapped};
use lull_geometry::polygon::{Place, distance};

use super::{LONGEST_LEG, pieces};
use crate::{Plan, Problem, Units, Waypoint};

/// The least change of heading that counts as a turn, in degrees. A boat cannot be steered more precisely.
const LEAST_TURN: f64 = 5.0;
/// A corner within this many spacings of the short cut past it does not count as a turn, unless it turns by over 90°.
const LEAST_OFFSET: f64 = 0.05;

#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub waypoint: Waypoint,
    /// If the corner is one of the trip's via points, that point's number, counted from 1.
    pub point: Option<usize>,
}

pub(super) fn stands(from: Waypoint, to: Waypoint) -> bool {
    from.place() == to.place()
}

/// The track's corners, its waits and its points to pass.
pub(super) fn all(plan: &Plan, problem: &Problem) -> Vec<Corner> {
    let mut corners: Vec<_> =
        plan.track.iter().map(|&waypoint| Corner { waypoint: waypoint.into(), point: None }).collect();
    let mut first = 0;
    for (number, (&exact, &point)) in problem.scenario.via.iter().zip(&problem.map.trip().via).enumerate() {
        // A route on the grid passes the grid point that stands for the via point. An any-heading track passes the exact
        // place, perhaps in the middle of a leg.
        let passing = |target: Place| {
            (first..corners.len() - 1).find_map(|leg| {
                Some((leg, passes(corners[leg].waypoint, corners[leg + 1].waypoint, target, problem)?))
            })
        };
        let is_on_grid = plan.track.len() == plan.path.len()
            && Waypoint::from(plan.track[0]).place() == problem.map.grid().position(problem.map.trip().start);
        let targets = if is_on_grid {
            [problem.map.grid().position(point), exact]
        } else {
            [exact, problem.map.grid().position(point)]
        };
        let Some((leg, waypoint)) = targets.into_iter().find_map(passing) else { break };
        first = leg + usize::from(waypoint != corners[leg].waypoint);
        if waypoint != corners[first].waypoint {
            corners.insert(first, Corner { waypoint, point: None });
        }
        corners[first].point = Some(number + 1);
    }
    let mut kept: Vec<Corner> = Vec::new();
    for corner in corners {
        // In a flow the pace and the heading change even where the course does not.
        if plan.legs.is_empty()
            && matches!(kept[..], [.., before, last] if last.point.is_none() && goes_straight_on([before.waypoint, last.waypoint, corner.waypoint]))
        {
            kept.pop();
        }
        kept.push(corner);
    }
    kept
}

/// The same corners, and more on each long leg.
pub(super) fn cut_up(corners: &[Corner]) -> Vec<Corner> {
    let of_leg = |leg: &[Corner]| {
        let rest = pieces(leg[0].waypoint, leg[1].waypoint, LONGEST_LEG)
            .skip(1)
            .map(|waypoint| Corner { waypoint, point: None });
        [leg[0]].into_iter().chain(rest)
    };
    corners.windows(2).flat_map(of_leg).chain(corners.last().copied()).collect()
}

/// The waypoint at which a leg passes a place, if it does.
fn passes(from: Waypoint, to: Waypoint, place: Place, problem: &Problem) -> Option<Waypoint> {
    let ([before, after], rounding) =
        ([from, to].map(|end| distance(end.place(), place)), 1e-6 * problem.map.grid().spacing);
    match () {
        () if before <= rounding => Some(from),
        () if after <= rounding => Some(to),
        () => (before + after - from.distance_to(to) <= 1e-3 * rounding)
            .then(|| Waypoint::new(place, from.t + (to.t - from.t) * before / (before + after))),
    }
}

/// The cross and the dot product of the legs before and after a corner.
pub(super) fn products([before, corner, after]: [Waypoint; 3]) -> [f64; 2] {
    let [[a, b], [c, d]] =
        [[before, corner], [corner, after]].map(|[from, to]| [to.x - from.x, to.y - from.y]);
    [(a * d - b * c).abs(), a * c + b * d]
}

fn goes_straight_on(waypoints @ [before, corner, after]: [Waypoint; 3]) -> bool {
    let [cross, dot] = products(waypoints);
    stands(before, corner) == stands(corner, after) && cross <= 1e-9 * dot
}

/// Removes corners one at a time, the least important first, while `goes_on(remaining corners, importance of the next)` is
/// true. The ends, the via points and any corner whose `importance` is `None` are never removed.
pub(super) fn thin(
    corners: &mut Vec<Corner>,
    importance: &dyn Fn([Waypoint; 3]) -> Option<f64>,
    goes_on: &mut dyn FnMut(&[Corner], f64) -> bool,
) {
    let rate = |corners: &[Corner], index: usize| match corners.get(index.wrapping_sub(1)..index + 2) {
        Some(&[before, Corner { waypoint, point: None }, after]) => {
            importance([before.waypoint, waypoint, after.waypoint]).unwrap_or(f64::INFINITY)
        }
        _ => f64::INFINITY,
    };
    let mut rated: Vec<_> = (0..corners.len()).map(|index| rate(corners, index)).collect();
    while let Some(least) = (0..rated.len()).min_by(|&a, &b| rated[a].total_cmp(&rated[b])) {
        if rated[least].is_infinite() || !goes_on(corners, rated[least]) {
            break;
        }
        _ = (corners.remove(least), rated.remove(least));
        (rated[least - 1], rated[least]) = (rate(corners, least - 1), rate(corners, least));
    }
}

/// Whether the short cut past a corner is as safe as the way through it.
pub(super) fn may_cut(problem: &Problem, waypoints: [Waypoint; 3]) -> bool {
    is_as_safe(problem, [waypoints[0], waypoints[2]], waypoints)
}

/// Whether a leg is as safe as the way through a corner.
pub(super) fn is_as_safe(
    problem: &Problem,
    [from, to]: [Waypoint; 2],
    [before, corner, after]: [Waypoint; 3],
) -> bool {
    let table = problem.field.table();
    let crosses_land = |from: Place, to: Place| table.is_some_and(|table| table.crosses_land(from, to));
    let was_afloat =
        !crosses_land(before.place(), corner.place()) && !crosses_land(corner.place(), after.place());
    let is_clear = |leg: &[Place]| {
        problem.map.world().is_clear(leg[0], leg[1]) && !(was_afloat && crosses_land(leg[0], leg[1]))
    };
    let lines = || {
        table
            .map(|table| lines_on_a_chart(from.place(), to.place(), &table.summary().units))
            .unwrap_or_default()
    };
    let most = |from, to| problem.map.world().along(from, to).1;
    is_clear(&[from.place(), to.place()])
        && lines().iter().all(|line| line.windows(2).all(is_clear))
        && problem
            .limit()
            .is_none_or(|limit| most(from, to) <= limit.max(most(before, corner)).max(most(corner, after)))
}

/// The lines by which other programs may join two places, on the map: straight in degrees, the rhumb line and the great circle.
fn lines_on_a_chart(from: Place, to: Place, units: &Units) -> Vec<Vec<Place>> {
    let count = (units.distance(from, to) / LONGEST_LEG - 1e-6).ceil();
    if !units.is_geographic() || count <= 1.0 {
        return Vec::new();
    }
    let [start @ [x, y], end] = [from, to].map(|place| units.to_table(place));
    let (eastward, globe) = (wrapped(end[0] - x), Azimuthal::about(start));
    let [low, high] = [y, end[1]].map(|latitude| latitude.clamp(-89.99, 89.99).to_radians().tan().asinh());
    let lines: [&dyn Fn(f64) -> Place; 3] = [
        &|share| [x + eastward * share, y + (end[1] - y) * share],
        &|share| [x + eastward * share, (low + (high - low) * share).sinh().atan().to_degrees()],
        &|share| globe.invert(globe.project(end).map(|at| at * share)),
    ];
    lines
        .map(|line| (0..=count as usize).map(|piece| units.to_map(line(piece as f64 / count))).collect())
        .into()
}

/// By how many degrees a vehicle in a flow changes its heading at a corner. It is `None` where a drift begins or ends, and 0
/// with no flow.
pub(super) fn change_of_heading(plan: &Plan, [before, corner, after]: [Waypoint; 3]) -> Option<f64> {
    let [[a, b], [c, d]] =
        [[before, corner], [corner, after]].map(|[from, to]| plan.way_through_the_flow(from.t, to.t));
    (plan.leg_at(before.t) == plan.leg_at(corner.t))
        .then(|| (a * d - b * c).abs().atan2(a * c + b * d).to_degrees())
}

/// The start, each real turn, the two ends of each wait, each point to pass, and the goal.
pub(super) fn turns(plan: &Plan, problem: &Problem) -> Vec<Corner> {
    let turn = |waypoints @ [before, corner, after]: [Waypoint; 3]| {
        let [cross, dot] = products(waypoints);
        let angle = cross.atan2(dot).to_degrees();
        let is_slight = angle < LEAST_TURN
            || dot >= 0.0 && cross < LEAST_OFFSET * problem.map.grid().spacing * before.distance_to(after);
        let steered = change_of_heading(plan, waypoints).filter(|&change| change < LEAST_TURN)?;
        (!stands(before, corner) && !stands(corner, after) && is_slight && may_cut(problem, waypoints))
            .then_some(angle.max(steered))
    };
    let mut corners = all(plan, problem);
    // A leg that is straight on an azimuthal map is not one compass heading, so it may need extra turns to clear a cape.
    if problem.field.table().is_some_and(|table| table.summary().units.is_azimuthal()) {
        corners = cut_up(&corners);
    }
    thin(&mut corners, &turn, &mut |_, _| true);
    corners
}
