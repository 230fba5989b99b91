//! Why no route exists, and what would open one.

use super::{ROUNDING, Walls};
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
    let Problem { grid, scenario, .. } = problem;
    let Some(barriers) = &problem.barriers else { return scenario.check_horizon_on_grid().err() };
    let why = match barriers.walls.moves_through(&scenario.stops()) {
        None => why_shut_off(problem, &barriers.walls),
        Some(moves) if moves > grid.steps => match scenario.too_late_for(moves as f64 * grid.spacing) {
            Error::HorizonTooShort { horizon, speed } => {
                format!(
                    "the way there takes more time: `horizon` must be at least {horizon}, or `speed` at least {speed}"
                )
            }
            too_early => too_early.to_string(),
        },
        Some(_) => {
            let threat = least_worst_threat(problem, &barriers.walls);
            let limit = scenario.field.limit.filter(|_| threat > barriers.limit)?;
            let least = round_up(problem.field.value_of(f64::from(threat) * (1.0 - ROUNDING / 2.0)));
            let span = if grid.steps < scenario.lattice().steps {
                "by the latest arrival"
            } else {
                "within the horizon"
            };
            let member = if problem.field.members() > 0 { " in some member" } else { "" };
            format!(
                "every way {span} passes the limit of {limit}{member}: the least `limit` that opens one is {least}"
            )
        }
    };
    Some(Error::Blocked(why))
}

fn why_shut_off(Problem { grid, scenario, .. }: &Problem, walls: &Walls) -> String {
    let is_open = |no_go: &NoGo, size: usize| {
        let grid = Grid::new(size, grid.half_width, 1.0, 1.0);
        Walls::new(no_go, walls.land.clone(), &grid).moves_through(&scenario.stops()).is_some()
    };
    let is_land = !is_open(&NoGo::default(), grid.size);
    let what = if is_land { "the places with no data" } else { "the no-go areas" };
    match SIZES.into_iter().find(|&size| size > grid.size && is_open(&scenario.no_go, size)) {
        Some(size) => format!(
            "{what} leave no gap as wide as this grid's squares: a finer `grid`, such as {size}, has one"
        ),
        None if is_land => format!(
            "{what} shut the goal off from the start, even on the finest `grid`. For a channel that is narrower still, \
             make the map around a shorter trip (--map trip); to cross them, say what they stand for (--missing)"
        ),
        None => {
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
