//! Scores a track that was made elsewhere, for a vehicle that can take any heading.

use lull_geometry::polygon::{distance, is_within};
use lull_geometry::{Place, Waypoint};

use super::LEEWAY;
use super::legs::Legs;
use crate::map::{CostParts, MapProblem};
use crate::score::{Fault, FaultKind};

/// A place in a file may have been rounded by this share of the map's half width.
const PLACE_ROUNDING: f64 = 1e-3;

/// Returns what a track costs, or its first fault. Each leg is straight. One that is slower than the vehicle is priced
/// as driving its length, and waiting for the rest of its time.
///
/// A file's numbers are rounded, so the whole track may get ahead of the vehicle by `time_rounding`, and by the time
/// that it takes to drive a thousandth of the map's half width. That allowance is given once, and not for each leg.
pub fn score_track(problem: &MapProblem, track: &[Waypoint], time_rounding: f64) -> Result<CostParts, Fault> {
    let MapProblem { world, exact, grid, .. } = problem;
    let (nearby, limit) = (PLACE_ROUNDING * grid.half_width, Legs::new(problem, LEEWAY).limit);
    let allowance = time_rounding + nearby / exact.speed;
    let is_at = |waypoint: Waypoint, place: Place| distance(waypoint.place(), place) <= nearby;
    if !track.first().is_some_and(|&first| is_at(first, exact.start()) && first.t.abs() <= allowance) {
        return Err(Fault::new(0, FaultKind::WrongStart));
    }
    let mut to_pass = exact.stops[1..exact.stops.len() - 1].iter().peekable();
    // The earliest that the vehicle could be at the waypoint, if it left none before its time.
    let (mut parts, mut earliest) = (CostParts::default(), 0.0f64);
    for (row, &to) in track.iter().enumerate() {
        let from = track[row.saturating_sub(1)];
        let (length, duration) = (from.distance_to(to), to.t - from.t);
        earliest = earliest.max(from.t) + length / exact.speed;
        let check = |is_right: bool, kind| if is_right { Ok(()) } else { Err(Fault::new(row, kind)) };
        check(to.place().iter().all(|at| at.abs() <= grid.half_width + nearby), FaultKind::Outside)?;
        check(duration >= 0.0, FaultKind::Backwards)?;
        check(to.t >= earliest - allowance, FaultKind::Jump)?;
        check(to.t <= exact.deadline + allowance, FaultKind::Late)?;
        let [from, to] = [from, to].map(|end| {
            let place = end.place().map(|at| at.clamp(-grid.half_width, grid.half_width));
            Waypoint::new(place, end.t.clamp(0.0, exact.deadline))
        });
        let (mean, most) = world.along(from, to);
        check(most <= limit && world.is_clear(from.place(), to.place()), FaultKind::Barred)?;
        parts.exposure += world.costs.exposure * duration * mean;
        parts.moving += world.costs.movement * length;
        parts.waiting += world.costs.wait * (duration - length / exact.speed).max(0.0);
        while to_pass.next_if(|&&place| is_within([from.place(), to.place()], place, nearby)).is_some() {}
    }
    let last = track.len() - 1;
    match (is_at(track[last], exact.goal()), to_pass.next()) {
        (true, None) => Ok(parts),
        (true, Some(_)) => Err(Fault::new(last, FaultKind::MissesAPoint)),
        (false, _) => Err(Fault::new(last, FaultKind::StopsShort)),
    }
}
