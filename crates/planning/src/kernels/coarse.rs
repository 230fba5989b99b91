//! A good route that takes little time to find. The sweep uses its cost as an upper bound.
//!
//! Where waiting is cheap, the best direct route may cost twice the optimum, and then rules few states out. The best route
//! on a coarser grid is usually within a twentieth of the optimum. It is followed and priced on the real grid, so the bound
//! holds however much the coarser grid has missed.

use lull_geometry::{Grid, Point};

use crate::grid_world::{GridProblem, GridWorld, towards};
use crate::map::MapWorld;
use crate::{Trip, Waiting};

/// The points along one side of the coarser grid.
const COARSE_SIZE: usize = 32;
/// On a smaller grid, the coarse sweep takes as long as it saves.
const LEAST_SIZE: usize = 6 * COARSE_SIZE;

/// The cost of some route that may wait, or infinity if none was found.
pub(crate) fn upper_bound(problem: GridProblem<MapWorld>) -> f64 {
    route(problem).map_or(f64::INFINITY, |path| problem.path_cost(&path))
}

pub(super) fn route(GridProblem { world, trip, .. }: GridProblem<MapWorld>) -> Option<Vec<Point>> {
    let fine = world.field.grid();
    // A route that is drawn coarsely would most likely touch a barrier.
    if fine.size < LEAST_SIZE || world.has_barriers() {
        return None;
    }
    let coarse =
        Grid::new(COARSE_SIZE, fine.half_width, fine.time(trip.deadline), fine.spacing / fine.step_time);
    let coarse_world = MapWorld::new(world.field.on_another_grid(coarse)?, world.costs);
    let [start, goal] = [trip.start, trip.goal].map(|end| coarse.snap(fine.position(end)));
    // The real ends lie between the coarse points, so two steps are kept in hand for reaching them.
    let coarse_trip = Trip::new(start, goal, coarse.steps.checked_sub(2)?);
    let coarse_problem = GridProblem::new(&coarse_world, &coarse_trip);
    let coarse_path = super::sweep(coarse_problem, Waiting::Always, &|| f64::INFINITY, &mut |_| ())?;

    let mut path = vec![trip.start];
    for (step, &point) in coarse_path.iter().enumerate() {
        let (target, due) = (fine.snap(coarse.position(point)), coarse.time(step) / fine.step_time);
        while path.len() <= due.round() as usize {
            path.push(step_towards(path[path.len() - 1], target));
        }
    }
    while path[path.len() - 1] != trip.goal {
        path.push(step_towards(path[path.len() - 1], trip.goal));
    }
    (path.len() <= trip.deadline + 1).then_some(path)
}

/// The neighbour that is nearer to `target` along the axis with further to go, or `target` itself once it is reached.
fn step_towards(Point { i, j }: Point, target: Point) -> Point {
    if i.abs_diff(target.i) >= j.abs_diff(target.j) {
        Point { i: towards(i, target.i, 1), j }
    } else {
        Point { i, j: towards(j, target.j, 1) }
    }
}
