//! Why no route exists, and what would open one.

use super::{ROUNDING, Walls};
use crate::scenario::round_up;
use crate::sweep::least;
use crate::{Error, Problem};

/// The finer grids that are tried.
const SIZES: [usize; 5] = [16, 32, 64, 128, 256];

/// Why even `optimal` has no route. Returns `None` if it has one.
pub(crate) fn why_no_route(problem: &Problem) -> Option<Error> {
    let Problem { grid, start, goal, scenario, .. } = problem;
    let Some(barriers) = &problem.barriers else { return scenario.check_horizon_on_grid().err() };
    let why = match barriers.walls.moves_between(*start, *goal) {
        None => match finer_grid(problem) {
            Some(size) => format!("the no-go areas leave no gap as wide as this grid's squares: a finer `grid`, such as {size}, has one"),
            None => "the no-go areas shut the goal off from the start, even on the finest grid: move or remove one".into(),
        },
        Some(moves) if moves > grid.steps => match scenario.too_late_for(moves as f64 * grid.spacing) {
            Error::HorizonTooShort { horizon, speed } => {
                format!("the way there takes more time: `horizon` must be at least {horizon}, or `speed` at least {speed}")
            }
            too_early => too_early.to_string(),
        },
        Some(_) => {
            let threat = least_worst_threat(problem, &barriers.walls);
            let limit = scenario.field.limit.filter(|_| threat > barriers.limit)?;
            let least = round_up(problem.field.value_of(f64::from(threat) * (1.0 - ROUNDING / 2.0)));
            let span = if grid.steps < scenario.lattice().steps { "by the latest arrival" } else { "within the horizon" };
            format!("every way {span} passes the limit of {limit}: the least `limit` that opens one is {least}")
        }
    };
    Some(Error::Blocked(why))
}

fn finer_grid(problem: &Problem) -> Option<usize> {
    let mut scenario = (*problem.scenario).clone();
    SIZES.into_iter().filter(|&size| size > problem.grid.size).find(|&size| {
        scenario.grid = size;
        let walls = Walls::new(&scenario.no_go, &scenario.lattice());
        let ends = walls.foothold(scenario.start).zip(walls.foothold(scenario.goal));
        ends.is_some_and(|(start, goal)| walls.moves_between(start, goal).is_some())
    })
}

/// The least, over all routes, of the most threat that the route meets: the sweep, with max for plus.
fn least_worst_threat(problem: &Problem, walls: &Walls) -> f32 {
    let Problem { grid, field, start, goal, .. } = problem;
    let mut worst = vec![f32::INFINITY; grid.area()];
    worst[grid.index(*start)] = field.at(*start, 0);
    let mut best = worst[grid.index(*goal)];
    for step in 1..=grid.steps {
        let mut reached = worst.clone();
        crate::sweep::keep_least_of_neighbours(&mut reached, &worst, grid.size);
        for ((worst, reached), (&threat, &is_barred)) in
            worst.iter_mut().zip(reached).zip(field.slice(step).iter().zip(&walls.barred))
        {
            *worst = if is_barred { f32::INFINITY } else { -least(-reached, -threat) };
        }
        best = best.min(worst[grid.index(*goal)]);
    }
    best
}
