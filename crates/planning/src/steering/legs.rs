//! What a leg costs on the true field, and whether it is allowed.

use lull_geometry::polygon::distance;
use lull_geometry::{Place, Waypoint};

use super::track::{Corner, Track};
use crate::map::{CostParts, MapProblem};

/// A wait that is shorter than this share of a step is dropped.
const SHORTEST_WAIT: f64 = 1e-6;

/// How many steps a straight drive from a place to the goal takes.
pub(super) fn steps_to_goal(MapProblem { exact, grid, .. }: &MapProblem, place: Place) -> f64 {
    distance(place, exact.goal()) / grid.spacing
}

#[derive(Clone, Copy)]
pub(super) struct Legs<'a> {
    pub problem: &'a MapProblem,
    /// The most threat that a leg may meet.
    pub limit: f32,
}

impl<'a> Legs<'a> {
    /// A leg may exceed the limit on the threat by `leeway` times the field's range.
    pub fn new(problem: &'a MapProblem, leeway: f32) -> Self {
        let [least, most] = problem.world.field.range();
        Self {
            problem,
            limit: problem.world.limit().map_or(f32::INFINITY, |limit| limit + leeway * (most - least)),
        }
    }

    /// The waypoint at which a straight drive arrives.
    pub fn drive(&self, from: Waypoint, to: Place) -> Waypoint {
        Waypoint::new(to, from.t + distance(from.place(), to) / self.problem.exact.speed)
    }

    /// The waypoint at which a vehicle that has arrived at a corner leaves it.
    pub fn leave(&self, arrival: Waypoint, corner: &Corner) -> Waypoint {
        if corner.until > arrival.t + SHORTEST_WAIT * self.problem.grid.step_time {
            Waypoint { t: corner.until, ..arrival }
        } else {
            arrival
        }
    }

    /// The waypoints of a vehicle that is at the first of some corners at time 0.
    pub fn waypoints(&self, corners: &[Corner]) -> Vec<Waypoint> {
        let mut waypoints = vec![Waypoint::new(corners[0].at, 0.0)];
        for corner in corners {
            let arrival = self.drive(waypoints[waypoints.len() - 1], corner.at);
            waypoints.extend([arrival, self.leave(arrival, corner)]);
        }
        waypoints.dedup();
        waypoints
    }

    /// When a vehicle that sets out at time 0 leaves the last of some corners.
    pub fn arrival(&self, corners: &[Corner]) -> f64 {
        self.waypoints(corners).last().map_or(0.0, |waypoint| waypoint.t)
    }

    /// Prices a whole track, if it is legal.
    pub fn track(&self, corners: Vec<Corner>) -> Option<Track> {
        let mut parts = CostParts::default();
        let mut worst = self.problem.world.field.threat_at(corners[0].at, 0.0);
        for leg in self.waypoints(&corners).windows(2) {
            let (mean, most) = self.meet(leg[0], leg[1])?;
            let CostParts { exposure, moving, waiting } = self.parts(leg[0], leg[1], mean);
            parts = CostParts {
                exposure: parts.exposure + exposure,
                moving: parts.moving + moving,
                waiting: parts.waiting + waiting,
            };
            worst = worst.max(most);
        }
        (worst <= self.limit).then(|| Track { corners, parts, cost: parts.sum(), worst, estimate: None })
    }

    /// The true cost of a leg, if it is legal.
    pub fn cost(&self, from: Waypoint, to: Waypoint) -> Option<f64> {
        self.meet(from, to).map(|(mean, _)| self.parts(from, to, mean).sum())
    }

    fn is_open(&self, from: Waypoint, to: Waypoint) -> bool {
        to.t <= self.problem.exact.deadline * (1.0 + 1e-12)
            && self.problem.world.is_clear(from.place(), to.place())
    }

    /// The mean threat on a leg and the most, if the leg is legal.
    fn meet(&self, from: Waypoint, to: Waypoint) -> Option<(f64, f32)> {
        self.is_open(from, to)
            .then(|| self.problem.world.along(from, to))
            .filter(|&(_, most)| most <= self.limit)
    }

    fn parts(&self, from: Waypoint, to: Waypoint, mean_threat: f64) -> CostParts {
        let (costs, length, duration) = (self.problem.world.costs, from.distance_to(to), to.t - from.t);
        let waiting = if length == 0.0 { costs.wait * duration } else { 0.0 };
        CostParts {
            exposure: costs.exposure * duration * mean_threat,
            moving: costs.movement * length,
            waiting,
        }
    }
}

/// A track's waypoints, without those that lie on the straight drive between their neighbours.
pub fn turns_and_waits(problem: &MapProblem, track: &Track) -> Vec<Waypoint> {
    let mut kept: Vec<Waypoint> = Vec::new();
    for after in Legs::new(problem, 0.0).waypoints(&track.corners) {
        if let [.., before, corner] = kept[..] {
            let [first, second] = [before.distance_to(corner), corner.distance_to(after)];
            let turn =
                (corner.x - before.x) * (after.y - corner.y) - (corner.y - before.y) * (after.x - corner.x);
            let goes_on = first.min(second) > 0.0 && before.distance_to(after) > first.max(second);
            if goes_on && turn.abs() <= 1e-11 * problem.grid.spacing * first.min(second) {
                kept.pop();
            }
        }
        kept.push(after);
    }
    kept
}
