//! Any heading through points on the way. Each stage is steered by itself, and the exact route on
//! the grid, which sees them all at once, says by when each must end.

use super::legs::Legs;
use super::track::{Stop, Track, stops_of};
use super::{LEEWAY, cheapest};
use crate::planners::local_test::Waiting;
use crate::{Problem, Progress, sweep};

pub(super) fn search(problem: &Problem, may_wait: bool, progress: Progress) -> Option<Track> {
    let (legs, scenario) = (Legs::new(problem, LEEWAY), &problem.scenario);
    let on_grid = sweep::sweep(problem, if may_wait { Waiting::Always } else { Waiting::Never }, &mut |_| ());
    let passing = on_grid.as_ref().map(|plan| problem.passing_steps(&plan.path)).unwrap_or_default();
    let places: Vec<_> = scenario.stops().into_iter().map(Stop::passing).collect();

    let mut stops = vec![places[0]];
    let is_whole = (0..places.len() - 1).all(|stage| {
        let (now, latest) = (legs.arrival(&stops), scenario.deadline() - legs.arrival(&places[stage + 1..]));
        // The grid's points are near the places, and not on them.
        let planned = passing.get(stage).map_or(latest, |&step| problem.grid.time(step + 2).min(latest));
        let report = &mut |done: f64| progress((stage as f64 + done) / places.len() as f64);
        let found = [planned, latest].into_iter().find_map(|until| {
            super::search(&problem.stage(stage, [now, until], true), may_wait, None, report)
        });
        found
            .map(|track| {
                stops.extend(track.stops.iter().map(|stop| Stop { until: now + stop.until, ..*stop }))
            })
            .is_some()
    });
    cheapest([
        is_whole.then(|| legs.track(stops)).flatten(),
        on_grid.and_then(|plan| legs.track(stops_of(&plan, problem))),
    ])
}
