//! Any heading: the vehicle stands, or drives at its one speed in any direction.
//!
//! 1. `guide` sweeps back over time as `optimal` does, with 16 headings, for a rough cost to go.
//! 2. `beam` follows that from the exact start, with a few vehicles at once.
//! 3. `polish` bends the best track found, and times its waits, on the true field.
//!
//! Where time is too tight for the guide, the shortest way round the barriers is tried.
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

use crate::barriers::{least_limit, limit_in_words, shortest_way, too_long, why_no_route};
use crate::planners::local_test::Waiting;
use crate::scenario::round_up;
use crate::{Error, Plan, Policy, Problem, Progress, sweep};
use guide::Guide;
use legs::Legs;
use track::Stop;
pub(crate) use track::Track;

/// Between the points that were sampled, a track may pass the limit by this share of the field's
/// range, if there is no other way.
const LEEWAY: f32 = 0.01;

/// The limit that an error recommends is found by bisection, with one plan for each round.
const MOST_BISECTIONS: usize = 6;
/// Those plans have at most this many states in all, so a large problem gets fewer rounds.
const BISECTED_STATES: f64 = 2e7;

/// Returns the best track that is found, or why there is none.
pub(crate) fn steer(problem: &Problem, may_wait: bool, progress: Progress) -> Result<Plan, Error> {
    match find(problem, may_wait, progress) {
        Some(track) => Ok(track.clone().into_plan(problem)),
        None => Err(why_no_track(problem, may_wait, progress)),
    }
}

fn find<'a>(problem: &'a Problem, may_wait: bool, progress: Progress) -> Option<&'a Track> {
    // A track that never waits is open to both, so the one that may wait is never the dearer.
    let ([hasty, patient], share) = (&*problem.tracks, if may_wait { 0.5 } else { 1.0 });
    let hasty = hasty.get_or_init(|| {
        search(problem, false, None, &mut |done| progress(share * done)).or_else(|| shortest_track(problem))
    });
    if !may_wait {
        return hasty.as_ref();
    }
    patient
        .get_or_init(|| search(problem, true, hasty.clone(), &mut |done| progress(0.5 + 0.5 * done)))
        .as_ref()
}

fn shortest_stops(Problem { barriers, grid, scenario, .. }: &Problem) -> Option<Vec<Stop>> {
    let way = shortest_way(&barriers.as_ref()?.walls, grid, &scenario.stops())?;
    Some(way.into_iter().map(Stop::passing).collect())
}

fn shortest_track(problem: &Problem) -> Option<Track> {
    let track = Legs::new(problem, LEEWAY).track(shortest_stops(problem)?)?;
    // Polishing would pull a track off its points to pass.
    Some(if problem.via.is_empty() { polish::polish(track, &Legs::new(problem, 0.0)) } else { track })
}

/// Why no track was found. A route in four directions needs more time than a track, and meets other threat,
/// so the grid's own diagnosis would name the wrong remedy.
fn why_no_track(problem: &Problem, may_wait: bool, progress: Progress) -> Error {
    let unexplained = || Error::Blocked("no track was found past the barriers: try a finer `grid`".into());
    let Some(way) = shortest_stops(problem) else { return why_no_route(problem).unwrap_or_else(unexplained) };
    let unlimited = Legs { problem, limit: f32::INFINITY };
    let arrival = unlimited.arrival(&way);
    if !unlimited.is_in_time(arrival) {
        return too_long(problem, arrival * problem.scenario.speed, true);
    }
    if !may_wait && find(problem, true, progress).is_some() {
        return Error::Blocked(
            "`any-heading-keep-moving` cannot get past the barriers in time, and `any-heading`, which may wait, can".into(),
        );
    }
    let (Some(passed), Some(track)) = (limit_in_words(problem), unlimited.track(way)) else {
        return unexplained();
    };
    let limit =
        opening_limit(problem, may_wait, round_up(problem.field.value_of(track.worst.into())), progress);
    let limit = problem.field.amount(limit, true);
    Error::Blocked(format!("every track that was found {passed}: a `limit` that opens one is {limit}"))
}

/// A low limit with which this planner finds a track. `enough` is one that the shortest way keeps within.
///
/// The planner is not exact, so any lower one is named only once it has been seen to work.
fn opening_limit(problem: &Problem, may_wait: bool, mut enough: f64, progress: Progress) -> f64 {
    let mut opens = |limit: f64| {
        let mut scenario = (*problem.scenario).clone();
        scenario.field.limit = Some(limit);
        // A track that needs the leeway would not keep within the limit that is named.
        let keeps_within = |own: Problem| {
            find(&own, may_wait, progress).is_some_and(|track| own.limit() >= Some(track.worst))
        };
        Problem::on_field(&scenario, problem.field.clone()).is_ok_and(keeps_within)
    };
    let mut too_low = problem.scenario.field.limit.unwrap_or(enough);
    // The grid's own least limit is quick to find, and usually does.
    if let Some(on_grid) = least_limit(problem).filter(|&limit| limit < enough) {
        if opens(on_grid) {
            return on_grid;
        }
        too_low = on_grid;
    }
    for _ in 0..MOST_BISECTIONS.min((BISECTED_STATES / problem.grid.states()) as usize) {
        let middle = round_up(too_low.midpoint(enough));
        if opens(middle) { enough = middle } else { too_low = middle }
    }
    enough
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
