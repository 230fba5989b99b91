//! Any heading: the vehicle stands, or drives at its one speed in any direction.
//!
//! 1. `guide` sweeps back over time as `optimal` does, with 16 headings, for a rough cost to go.
//! 2. `beam` follows that from the exact start, with a few vehicles at once.
//! 3. `polish` bends the best track found, and times its waits, on the true field.
//!
//! The track is close to the optimum, and not exact. Its cost is its true cost.

mod beam;
mod choices;
mod guide;
mod legs;
mod plain;
mod polish;
mod simd;
mod slices;
mod stages;
mod track;

use crate::barriers::why_no_route;
use crate::planners::local_test::Waiting;
use crate::{Error, Plan, Policy, Problem, Progress, sweep};
use guide::Guide;
use legs::Legs;
use track::Stop;
pub(crate) use track::Track;

/// Between the points that were sampled, a track may pass the limit by this share of the field's
/// range, if there is no other way.
const LEEWAY: f32 = 0.01;

/// Returns the best track that is found, or why there is none.
pub(crate) fn steer(problem: &Problem, may_wait: bool, progress: Progress) -> Result<Plan, Error> {
    // A track that never waits is open to both, so the one that may wait is never the dearer.
    let share = if may_wait { 0.5 } else { 1.0 };
    let hasty =
        problem.hasty_track.get_or_init(|| search(problem, false, None, &mut |done| progress(share * done)));
    let found = if may_wait {
        search(problem, true, hasty.clone(), &mut |done| progress(0.5 + 0.5 * done))
    } else {
        hasty.clone()
    };
    found.map(|track| track.into_plan(problem)).ok_or_else(|| {
        why_no_route(problem).unwrap_or_else(|| {
            let remedy = if may_wait { "a finer `grid` or more time" } else { "`any-heading`, which may wait" };
            Error::Blocked(format!("no track was found that keeps within the barriers all the way: try a higher `limit`, {remedy}"))
        })
    })
}

fn search(problem: &Problem, may_wait: bool, rival: Option<Track>, progress: Progress) -> Option<Track> {
    if !problem.via.is_empty() {
        return cheapest([rival, stages::search(problem, may_wait, progress)]);
    }
    let (strict, lenient) = (Legs::new(problem, 0.0), Legs::new(problem, LEEWAY));
    let [start, goal] = [problem.scenario.start, problem.scenario.goal].map(Stop::passing);
    let straight = strict.track(vec![start, goal]);
    // A gap of one square can be too narrow for the guide, and the grid's own route goes through it.
    let on_grid = sweep::sweep(problem, if may_wait { Waiting::Always } else { Waiting::Never }, &mut |_| ())
        .and_then(|plan| lenient.track(track::stops_of(&plan, problem)));
    let bound = [&straight, &on_grid, &rival]
        .into_iter()
        .flatten()
        .fold(f64::INFINITY, |least, track| track.cost.min(least));

    let mut guide = Guide::new(problem, may_wait, bound, progress);
    let estimate = guide.at_step(0).at(problem.scenario.start);
    // If the guide sees too little in waiting to begin a wait, the beam would only find the rival's track again.
    let is_in_vain = rival
        .as_ref()
        .and_then(|rival| rival.estimate)
        .is_some_and(|hasty| estimate > hasty * (1.0 - beam::FUSS / 4.0));
    let followed =
        [strict, lenient].iter().filter(|_| !is_in_vain).find_map(|legs| beam::follow(&mut guide, legs));
    // With no wait in it, a dearer track is only the rival's before that was polished.
    let is_promising =
        |track: &Track| track.waits() || rival.as_ref().is_none_or(|rival| track.cost < rival.cost);
    let polished = cheapest([straight, followed, on_grid])
        .filter(is_promising)
        .map(|track| polish::polish(track, &strict));
    cheapest([rival, polished.map(|track| Track { estimate: Some(estimate), ..track })])
}

/// Of equals, the first.
fn cheapest<const N: usize>(tracks: [Option<Track>; N]) -> Option<Track> {
    tracks.into_iter().flatten().min_by(|a, b| a.cost.total_cmp(&b.cost))
}

impl Problem {
    /// About what the trip costs with any heading, for each step of departure that is sure to arrive
    /// in time. It is infinite where the start is barred. Time before departure is free. With points
    /// to pass on the way, the costs are those in four directions.
    pub fn any_heading_departures(&self) -> Vec<f64> {
        if self.via.is_empty() {
            guide::departures(self)
        } else {
            Policy::sweep(self, &mut |_| ()).departures().to_vec()
        }
    }
}
