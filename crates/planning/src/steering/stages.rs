//! Any heading for a trip with via points. Each stage is planned by itself. Its deadline comes from the optimal route on the
//! grid, which is planned over all the stages at once.

use lull_geometry::Progress;

use super::legs::Legs;
use super::track::{Corner, Track, corners_of};
use super::{LEEWAY, cheapest, path_on_grid};
use crate::map::MapProblem;

pub(super) fn search(problem: &MapProblem, may_wait: bool, progress: Progress) -> Option<Track> {
    let (legs, exact) = (Legs::new(problem, LEEWAY), &problem.exact);
    let on_grid = path_on_grid(problem, may_wait);
    let passing = on_grid.as_ref().map(|path| problem.trip.passing_steps(path)).unwrap_or_default();
    let places: Vec<_> = exact.stops.iter().copied().map(Corner::passing).collect();

    let mut corners = vec![places[0]];
    let is_whole = (0..places.len() - 1).all(|stage| {
        let (now, latest) = (legs.arrival(&corners), exact.deadline - legs.arrival(&places[stage + 1..]));
        // Two more steps are allowed, since the grid's route passes near each stop and not exactly through it.
        let planned = passing.get(stage).map_or(latest, |&step| problem.grid.time(step + 2).min(latest));
        let report = &mut |done: f64| progress((stage as f64 + done) / places.len() as f64);
        let found = [planned, latest]
            .into_iter()
            .find_map(|until| super::search(&problem.stage(stage, [now, until]), may_wait, None, report));
        found
            .map(|track| {
                corners.extend(
                    track.corners.iter().map(|corner| Corner { until: now + corner.until, ..*corner }),
                )
            })
            .is_some()
    });
    cheapest([
        is_whole.then(|| legs.track(corners)).flatten(),
        on_grid.and_then(|path| legs.track(corners_of(&path, problem))),
    ])
}
