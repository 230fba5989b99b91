//! Why no route exists, and what would open one.

use super::{ROUNDING, Walls};
use crate::field::Survey;
use crate::scenario::round_up;
use crate::sweep::least;
use crate::{Error, Grid, NoGo, Problem};

/// The finer grids that are tried.
const SIZES: [usize; 5] = [16, 32, 64, 128, 256];

/// Why the trip cannot be made, if it begins, passes or ends where there is no data.
pub(crate) fn stranded(problem: &Problem) -> Option<Error> {
    let land = problem.barriers.as_ref()?.walls.land.as_ref()?;
    let mut stops = problem.scenario.named_stops();
    stops.find_map(|(name, place)| Some(Error::Blocked(format!("{name} {}", land.objection(place)?))))
}

/// Why even `optimal` has no route. Returns `None` if it has one.
pub(crate) fn why_no_route(problem: &Problem) -> Option<Error> {
    why_no_route_for(problem, "")
}

/// The same, for a planner that may not wait everywhere, and so may need a higher limit than `optimal` does.
pub(crate) fn why_no_route_even_with_waits(problem: &Problem) -> Option<Error> {
    why_no_route_for(problem, "for `optimal`, which may wait anywhere, ")
}

fn why_no_route_for(problem: &Problem, whose_limit: &str) -> Option<Error> {
    let Problem { grid, scenario, .. } = problem;
    let Some(barriers) = &problem.barriers else { return scenario.check_horizon(false, None).err() };
    Some(match barriers.walls.moves_through(&scenario.stops()) {
        None => Error::Blocked(why_shut_off(problem, &barriers.walls)),
        Some(moves) if moves > grid.steps => too_long(problem, moves as f64 * grid.spacing, false),
        Some(_) => {
            let (least, limit) = (least_limit(problem)?, limit_in_words(problem)?);
            Error::Blocked(format!(
                "every way {limit}: {whose_limit}the least `limit` that opens one is {}",
                problem.field.amount(least, true)
            ))
        }
    })
}

/// What would give the time to drive a way round the barriers.
pub(crate) fn too_long(problem: &Problem, length: f64, steers: bool) -> Error {
    let Problem { scenario, field, barriers, .. } = problem;
    let land = barriers.as_ref().and_then(|barriers| barriers.walls.land.clone());
    let in_table = |table: &dyn Survey| table.summary().too_late(scenario, length, steers, land);
    match field.survey().map_or_else(|| scenario.too_late_for(length), in_table) {
        Error::HorizonTooShort { horizon, speed } => Error::Blocked(format!(
            "the way there takes more time: `horizon` must be at least {horizon}, or `speed` at least {speed}"
        )),
        blocked @ Error::Blocked(_) => blocked,
        too_early => Error::Blocked(too_early.to_string()),
    }
}

/// The words that follow "every way" in an error, such as "within the horizon passes the limit of 2". With no limit there are none.
pub(crate) fn limit_in_words(Problem { grid, scenario, field, .. }: &Problem) -> Option<String> {
    let span =
        if grid.steps < scenario.lattice().steps { "by the latest arrival" } else { "within the horizon" };
    let member = if field.members() > 0 { " in some member" } else { "" };
    Some(format!("{span} passes the limit of {}{member}", field.amount(scenario.field.limit?, false)))
}

/// The least limit that opens a route on the grid, in the scenario's unit, if it is above the one that is set.
pub(crate) fn least_limit(problem: &Problem) -> Option<f64> {
    let barriers = problem.barriers.as_ref()?;
    let threat = least_worst_threat(problem, &barriers.walls);
    (threat.is_finite() && threat > barriers.limit)
        .then(|| round_up(problem.field.value_of(f64::from(threat) * (1.0 - ROUNDING / 2.0))))
}

fn why_shut_off(Problem { grid, scenario, field, .. }: &Problem, walls: &Walls) -> String {
    let is_open = |no_go: &NoGo, size: usize| {
        let grid = Grid::new(size, grid.half_width, 1.0, 1.0);
        Walls::new(no_go, walls.land.clone(), &grid).moves_through(&scenario.stops()).is_some()
    };
    let land = walls.land.as_ref().filter(|_| !is_open(&NoGo::default(), grid.size));
    let what = land.map_or("the no-go areas".into(), |land| land.name());
    let [leave, shut] = if ["the land", "the sea"].contains(&what.as_str()) {
        ["leaves", "shuts"]
    } else {
        ["leave", "shut"]
    };
    let finer = SIZES.into_iter().find(|&size| size > grid.size && is_open(&scenario.no_go, size));
    match (finer, land.zip(field.survey())) {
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

/// The least, over all routes, of the most threat that the route meets: the sweep, with max for plus.
fn least_worst_threat(problem: &Problem, walls: &Walls) -> f32 {
    let Problem { grid, field, start, .. } = problem;
    let met = |step| field.worst_slice(step).unwrap_or_else(|| field.slice(step));
    let mut worst = vec![f32::INFINITY; problem.states()];
    worst[grid.index(*start)] = met(0)[grid.index(*start)];
    problem.pass_on(&mut worst);
    let mut best = worst[problem.last_state()];
    for step in 1..=grid.steps {
        let threat = met(step);
        for worst in worst.chunks_exact_mut(grid.area()) {
            let mut reached = worst.to_vec();
            crate::sweep::keep_least_of_neighbours(&mut reached, worst, grid.size);
            for ((worst, reached), (&threat, &is_barred)) in
                worst.iter_mut().zip(reached).zip(threat.iter().zip(&walls.barred))
            {
                *worst = if is_barred { f32::INFINITY } else { -least(-reached, -threat) };
            }
        }
        problem.pass_on(&mut worst);
        best = best.min(worst[problem.last_state()]);
    }
    best
}
