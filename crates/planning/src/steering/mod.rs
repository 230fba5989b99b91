//! Any heading: the vehicle stands, or drives at its one speed in any direction.
//!
//! 1. `guide` sweeps back over time as `textbook::backward` does, with 16 headings, for a rough cost to go.
//! 2. `beam` follows that from the exact start, with a few vehicles at once.
//! 3. `polish` bends the best track found, and times its waits, on the true field.
//!
//! Where time is too tight for the guide, the shortest way round the barriers is tried.
//!
//! The track is close to the optimum, and not exact. Its cost is its true cost.
//!
//! [`flow`] takes the same three steps for a vehicle that wind or a current carries.

mod beam;
mod choices;
pub mod flow;
mod guide;
pub(crate) mod guide_row;
mod legs;
mod line_search;
mod polish;
mod score;
mod slices;
mod stages;
mod track;

use std::sync::OnceLock;

use legs::Legs;
pub use legs::turns_and_waits;
use lull_geometry::{Progress, shortest_way};
pub use score::score_track;
use track::Corner;
pub use track::Track;

use crate::Waiting;
use crate::map::{MapProblem, Policy};

/// If there is no other way, a track may exceed the limit between the sampled points, by this share of the field's range.
const LEEWAY: f32 = 0.01;

/// The tracks of one problem, once each has been looked for. The search with waits starts from the track without them.
#[derive(Default)]
pub struct Tracks {
    without_waits: OnceLock<Option<Track>>,
    with_waits: OnceLock<Option<Track>>,
}

impl Tracks {
    /// The best track that is found, if any is. Every call must be given the same problem.
    pub fn find(&self, problem: &MapProblem, may_wait: bool, progress: Progress) -> Option<&Track> {
        let share = if may_wait { 0.5 } else { 1.0 };
        let without_waits = self.without_waits.get_or_init(|| {
            search(problem, false, None, &mut |done| progress(share * done))
                .or_else(|| shortest_track(problem))
        });
        // The search with waits starts from the track without them, so its result never costs more.
        let with_waits =
            || search(problem, true, without_waits.clone(), &mut |done| progress(0.5 + 0.5 * done));
        if may_wait { self.with_waits.get_or_init(with_waits) } else { without_waits }.as_ref()
    }
}

/// Returns the arrival time of the shortest way round the walls, ignoring the limit on the threat, and its track if it meets
/// the deadline. It is `None` if the map has no walls, or if they leave no way.
pub fn shortest_without_limit(problem: &MapProblem) -> Option<(f64, Option<Track>)> {
    let (corners, legs) = (shortest_corners(problem)?, Legs { problem, limit: f32::INFINITY });
    Some((legs.arrival(&corners), legs.track(corners)))
}

/// The approximate cost of the trip for each step of departure that is sure to arrive in time. If the trip has via points,
/// these are the costs for a vehicle that moves in the grid's four directions.
pub fn departures(problem: &MapProblem) -> Vec<f64> {
    if problem.trip.via.is_empty() {
        guide::departures(problem)
    } else {
        Policy::new(problem, &mut |_| ()).departures().to_vec()
    }
}

fn shortest_corners(problem: &MapProblem) -> Option<Vec<Corner>> {
    Some(
        shortest_way(problem.world.walls()?, &problem.exact.stops)?
            .into_iter()
            .map(Corner::passing)
            .collect(),
    )
}

fn shortest_track(problem: &MapProblem) -> Option<Track> {
    let track = Legs::new(problem, LEEWAY).track(shortest_corners(problem)?)?;
    // Polishing would pull a track off its points to pass.
    Some(if problem.trip.via.is_empty() { polish::polish(track, &Legs::new(problem, 0.0)) } else { track })
}

/// The cheaper of a `rival` track that is already known, and the best that the three phases find.
fn search(problem: &MapProblem, may_wait: bool, rival: Option<Track>, progress: Progress) -> Option<Track> {
    if !problem.trip.via.is_empty() {
        return cheapest([rival, stages::search(problem, may_wait, progress)]);
    }
    let (strict, lenient) = (Legs::new(problem, 0.0), Legs::new(problem, LEEWAY));
    let [start, goal] = [problem.exact.start(), problem.exact.goal()].map(Corner::passing);
    let straight = strict.track(vec![start, goal]);
    // The route on the grid is a candidate too, since it can pass through a gap of one square, which the guide may miss.
    let on_grid =
        path_on_grid(problem, may_wait).and_then(|path| lenient.track(track::corners_of(&path, problem)));
    let bound = [&straight, &on_grid, &rival]
        .into_iter()
        .flatten()
        .fold(f64::INFINITY, |least, track| track.cost.min(least));

    let mut guide = guide::sweep(problem, may_wait, bound, progress);
    let estimate = guide.at_step(0).at(problem.exact.start());
    // If the guide expects waiting to gain too little for the beam to begin a wait, the beam would only find the rival's
    // track again.
    let waiting_gains_too_little = rival
        .as_ref()
        .and_then(|rival| rival.estimate)
        .is_some_and(|without_waits| estimate > without_waits * (1.0 - beam::MIN_WAIT_GAIN / 4.0));
    let followed = [strict, lenient]
        .iter()
        .filter(|_| !waiting_gains_too_little)
        .find_map(|legs| beam::follow(&mut guide, legs));
    // A dearer track with no wait in it is most likely the rival's own, unpolished, so it is not polished again.
    let is_promising =
        |track: &Track| track.waits() || rival.as_ref().is_none_or(|rival| track.cost < rival.cost);
    let polished = cheapest([straight, followed, on_grid])
        .filter(is_promising)
        .map(|track| polish::polish(track, &strict));
    cheapest([rival, polished.map(|track| Track { estimate: Some(estimate), ..track })])
}

fn path_on_grid(problem: &MapProblem, may_wait: bool) -> Option<Vec<lull_geometry::Point>> {
    problem.sweep(if may_wait { Waiting::Always } else { Waiting::Never }, &mut |_| ())
}

/// The cheapest of some tracks, and of equals the first.
fn cheapest<const N: usize>(tracks: [Option<Track>; N]) -> Option<Track> {
    tracks.into_iter().flatten().min_by(|a, b| a.cost.total_cmp(&b.cost))
}
