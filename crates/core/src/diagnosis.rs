//! Why no route exists, and what would open one.

use lull_geo::text::round_up;
use lull_geometry::{Place, Walls};
use lull_planning::steering::shortest_without_limit;

use crate::problem::LIMIT_ROUNDING;
use crate::scenario::too_late_for;
use crate::{Error, Grid, Method, Planner, Problem, Progress, lateness};

/// If the barriers leave no gap, these finer grids are tried.
const SIZES: [usize; 5] = [16, 32, 64, 128, 256];
/// For any heading, the limit that an error recommends is found by bisection, with one plan for each round.
const MOST_BISECTIONS: usize = 6;
/// Those plans have at most this many states in all, so a large problem gets fewer rounds.
const BISECTED_STATES: f64 = 2e7;

/// Why a planner on the grid has found no route.
pub(crate) fn why_no_plan(planner: Planner, problem: &Problem) -> Error {
    if problem.walls().is_none()
        && !problem.scenario.is_an_array()
        && planner.specs().method == Method::NoWait
    {
        return Error::NoRoute;
    }
    let why = if planner.specs().is_optimal {
        why_no_route(problem)
    } else {
        why_no_route_even_with_waits(problem)
    };
    why.unwrap_or_else(|| {
        Error::Blocked(format!(
            "`{planner}` cannot get past the barriers in time, and `optimal`, which may wait anywhere, can"
        ))
    })
}

/// Why the trip cannot be made, if it begins, passes or ends where there is no data.
pub(crate) fn stranded(problem: &Problem) -> Option<Error> {
    let land = problem.passage.land.as_ref()?;
    let mut stops = problem.scenario.named_stops();
    stops.find_map(|(name, place)| Some(Error::Blocked(format!("{name} {}", land.objection(place)?))))
}

/// Why even `optimal` has no route. Returns `None` if it has one.
pub(crate) fn why_no_route(problem: &Problem) -> Option<Error> {
    why_no_route_for(problem, "")
}

/// As `why_no_route`, for a planner that may not wait everywhere, and so may need a higher limit than `optimal` does.
pub(crate) fn why_no_route_even_with_waits(problem: &Problem) -> Option<Error> {
    why_no_route_for(problem, "for `optimal`, which may wait anywhere, ")
}

fn why_no_route_for(problem: &Problem, whose_limit: &str) -> Option<Error> {
    let (scenario, grid) = (&problem.scenario, problem.map.grid());
    if scenario.is_an_array() {
        return why_no_route_across_an_array(problem, whose_limit);
    }
    let Some(walls) = problem.walls() else { return scenario.check_horizon(false, None).err() };
    Some(match walls.moves_through(&scenario.stops()) {
        None => Error::Blocked(why_shut_off(problem)),
        Some(moves) if moves > grid.steps => too_long(problem, moves as f64 * grid.spacing, false),
        Some(_) => limit_too_low(problem, whose_limit)?,
    })
}

/// The error for a limit that leaves no way, if a higher one would open one.
fn limit_too_low(problem: &Problem, whose_limit: &str) -> Option<Error> {
    let (limit, least) = (limit_in_words(problem)?, least_limit(problem)?);
    Some(Error::Blocked(format!(
        "every way {limit}: {whose_limit}the least `limit` that opens one is {}",
        problem.field.amount(least, true)
    )))
}

/// An array has no finer grid and no other speed to advise, and bars places of its own.
fn why_no_route_across_an_array(problem: &Problem, whose_limit: &str) -> Option<Error> {
    let Problem { scenario, map, field, .. } = problem;
    if map.can_start() && map.least_limit() <= problem.limit().unwrap_or(f32::MAX) {
        return None;
    }
    let areas = if scenario.no_go.is_empty() { "" } else { " and the no-go areas" };
    let shut_off = || match field.at(map.trip().start, 0).is_finite() {
        true => format!(
            "the array's barred places{areas} leave no way to the goal by step {}: move the start or the goal",
            map.trip().deadline
        ),
        false => "the array bars the start at step 0: move the start".into(),
    };
    Some(limit_too_low(problem, whose_limit).unwrap_or_else(|| Error::Blocked(shut_off())))
}

/// Returns the error for a way round the barriers, of some `length`, that takes too long. It says what horizon or speed
/// would do.
fn too_long(problem: &Problem, length: f64, steers: bool) -> Error {
    let Problem { scenario, field, passage, .. } = problem;
    let in_table = |table| lateness::too_late(table, scenario, length, steers, passage.land.clone());
    match field.summary().map_or_else(|| too_late_for(scenario, length), in_table) {
        Error::HorizonTooShort { horizon, speed } => Error::Blocked(format!(
            "the way there takes more time: `horizon` must be at least {horizon}, or `speed` at least {speed}"
        )),
        blocked @ Error::Blocked(_) => blocked,
        too_early => Error::Blocked(too_early.to_string()),
    }
}

/// The words that follow "every way" in an error, such as "within the horizon passes the limit of 2". With no limit there are none.
pub(crate) fn limit_in_words(Problem { map, scenario, field, .. }: &Problem) -> Option<String> {
    let span = if map.grid().steps < scenario.lattice().steps {
        "by the latest arrival"
    } else {
        "within the horizon"
    };
    let member = if field.members() > 0 { " in some member" } else { "" };
    Some(format!("{span} passes the limit of {}{member}", field.amount(scenario.field.limit?, false)))
}

/// The least limit that opens a route on the grid, in the scenario's unit, if it is above the one that is set.
fn least_limit(problem: &Problem) -> Option<f64> {
    let (limit, threat) = (problem.limit()?, problem.map.least_limit());
    (threat.is_finite() && threat > limit)
        .then(|| round_up(problem.field.value_of(f64::from(threat) * (1.0 - LIMIT_ROUNDING / 2.0))))
}

pub(crate) fn why_shut_off(Problem { scenario, field, passage, .. }: &Problem) -> String {
    let grid = field.grid();
    let is_open = |no_go: &[Vec<Place>], size: usize| {
        let land = passage.land.clone().map(|land| land as _);
        Walls::new(no_go, land, &Grid::timeless(size, grid.half_width))
            .moves_through(&scenario.stops())
            .is_some()
    };
    let land = passage.land.as_ref().filter(|_| !is_open(&[], grid.size));
    let what = land.map_or("the no-go areas".into(), |land| land.name());
    let [leave, shut] = if ["the land", "the sea"].contains(&what.as_str()) {
        ["leaves", "shuts"]
    } else {
        ["leave", "shut"]
    };
    let finer = SIZES.into_iter().find(|&size| size > grid.size && is_open(&scenario.no_go, size));
    match (finer, land.zip(field.table())) {
        (Some(size), _) => format!(
            "{what} {leave} no gap as wide as this grid's squares: a finer `grid`, such as {size}, has one"
        ),
        (None, Some((land, table))) => format!(
            "{what} {shut} the goal off from the start, even on the finest `grid`, which closes a channel of under {}. {}",
            table.summary().units.length(2.0 * grid.half_width / (SIZES[SIZES.len() - 1] - 1) as f64),
            land.remedy()
        ),
        (None, None) => {
            format!("{what} shut the goal off from the start, even on the finest grid: move or remove one")
        }
    }
}

/// Why no track was found. A route in four directions needs more time than a track, and meets other threat,
/// so the grid's own diagnosis would name the wrong remedy.
pub(crate) fn why_no_track(problem: &Problem, may_wait: bool, progress: Progress) -> Error {
    let unexplained = || Error::Blocked("no track was found past the barriers: try a finer `grid`".into());
    let Some((arrival, shortest)) = shortest_without_limit(&problem.map) else {
        return why_no_route(problem).unwrap_or_else(unexplained);
    };
    if arrival > problem.scenario.deadline() && shortest.is_none() {
        return too_long(problem, arrival * problem.scenario.speed, true);
    }
    if !may_wait && problem.tracks.find(&problem.map, true, progress).is_some() {
        return Error::Blocked(
            "`any-heading-keep-moving` cannot get past the barriers in time, and `any-heading`, which may wait, can".into(),
        );
    }
    let (Some(passed), Some(track)) = (limit_in_words(problem), shortest) else {
        return unexplained();
    };
    let worst_on = &mut |own: &Problem| Some(own.tracks.find(&own.map, may_wait, progress)?.worst);
    limit_for_a_track(problem, &passed, track.worst, worst_on)
}

/// The highest threat on the track that a planner finds for a problem, if it finds one.
pub(crate) type WorstOn<'a> = &'a mut dyn FnMut(&Problem) -> Option<f32>;

/// The error for a limit that shuts out every track. `enough` is a threat that some track keeps within.
pub(crate) fn limit_for_a_track(problem: &Problem, passed: &str, enough: f32, worst_on: WorstOn) -> Error {
    let limit = opening_limit(problem, round_up(problem.field.value_of(enough.into())), worst_on);
    let limit = problem.field.amount(limit, true);
    Error::Blocked(format!("every track that was found {passed}: a `limit` that opens one is {limit}"))
}

/// Returns a low limit under which this planner finds a track. `enough` is a limit that some track keeps within.
///
/// The planner is not exact, so a lower limit is returned only after a plan with it has succeeded.
fn opening_limit(problem: &Problem, mut enough: f64, worst_on: WorstOn) -> f64 {
    let mut opens = |limit: f64| {
        let mut scenario = (*problem.scenario).clone();
        scenario.field.limit = Some(limit);
        // The search may exceed a limit slightly if it must, so check that the track really keeps within this one.
        let keeps_within = |own: Problem| worst_on(&own).is_some_and(|worst| own.limit() >= Some(worst));
        Problem::on_field(&scenario, problem.field.clone()).is_ok_and(keeps_within)
    };
    let mut too_low = problem.scenario.field.limit.unwrap_or(enough);
    // The least limit for a route on the grid is quick to find, and usually opens a track too.
    if let Some(on_grid) = least_limit(problem).filter(|&limit| limit < enough) {
        if opens(on_grid) {
            return on_grid;
        }
        too_low = on_grid;
    }
    for _ in 0..MOST_BISECTIONS.min((BISECTED_STATES / problem.map.grid().states()) as usize) {
        let middle = round_up(too_low.midpoint(enough));
        if opens(middle) { enough = middle } else { too_low = middle }
    }
    enough
}
