//! Improves a track by local descent on the true field.
//!
//! A stretch of it is pulled straight or bent sideways, first long stretches and then short ones,
//! and each wait is made longer or shorter. A change to a stretch also delays all that follows, and
//! that is priced by the slope of the rest of the trip's cost against time.

use std::ops::RangeInclusive;

use lull_geometry::Waypoint;

use super::legs::Legs;
use super::line_search::line_search;
use super::track::{Corner, Track};

/// How many corners a stretch reaches to each side of its middle.
const REACHES: [usize; 3] = [9, 3, 1];
const MOST_ROUNDS: usize = 3;
/// A round that gains less than this share of the cost is the last.
const LEAST_ROUND_GAIN: f64 = 2e-3;
/// A change that promises less than this share of the cost is not tried.
pub(super) const LEAST_PROMISE: f64 = 2e-6;
/// A stretch is tried this many spacings to each side, and then where the parabola through the three costs is least.
pub(super) const PROBE: f64 = 0.12;
/// A stretch that is within this many spacings of its chord is straight.
const STRAIGHT: f64 = 1e-4;

pub(super) fn polish(mut best: Track, legs: &Legs) -> Track {
    // A track that already exceeds the limit a little may go on doing so, but by no more.
    let legs = &Legs { limit: legs.limit.max(best.worst), ..*legs };
    best.corners = subdivided(&best.corners, legs.problem.grid.spacing);
    for _ in 0..MOST_ROUNDS {
        let before = best.cost;
        for reach in REACHES.map(Some).into_iter().chain([None]) {
            let mut draft = Draft::of(&best, legs);
            match reach {
                Some(reach) => draft.bend_all(reach),
                None => draft.time_all_waits(),
            }
            // The price of a delay is an estimate, so only the true cost can say whether it is better.
            if let Some(track) = draft
                .is_changed
                .then(|| legs.track(draft.corners))
                .flatten()
                .filter(|track| track.cost < best.cost)
            {
                best = track;
            }
        }
        if best.cost >= before * (1.0 - LEAST_ROUND_GAIN) {
            break;
        }
    }
    best
}

/// The same track, with legs of about one spacing.
fn subdivided(corners: &[Corner], spacing: f64) -> Vec<Corner> {
    let mut all = vec![corners[0]];
    for pair in corners.windows(2) {
        let pieces = (length(pair[0], pair[1]) / spacing).round() as usize;
        all.extend(
            (1..pieces).map(|piece| Corner::passing(between(pair[0], pair[1], piece as f64 / pieces as f64))),
        );
        all.push(pair[1]);
    }
    all
}

fn length(from: Corner, to: Corner) -> f64 {
    lull_geometry::polygon::distance(from.at, to.at)
}

fn between(from: Corner, to: Corner, share: f64) -> [f64; 2] {
    [0, 1].map(|axis| from.at[axis] + (to.at[axis] - from.at[axis]) * share)
}

struct Draft<'a> {
    legs: &'a Legs<'a>,
    corners: Vec<Corner>,
    /// When the vehicle leaves each corner. It is right up to the stretch that is being worked on.
    times: Vec<f64>,
    /// For each corner, what leaving it later adds to the rest of the trip, for each unit of time.
    slopes: Vec<f64>,
    /// For each corner, the latest time of leaving that neither overruns the end of the next wait nor misses the deadline.
    latest: Vec<f64>,
    least_promise: f64,
    is_changed: bool,
}

impl<'a> Draft<'a> {
    fn of(track: &Track, legs: &'a Legs) -> Self {
        let (corners, problem) = (track.corners.clone(), legs.problem);
        let count = corners.len();
        let mut draft = Self {
            legs,
            corners,
            times: vec![0.0; count],
            slopes: vec![0.0; count],
            latest: vec![problem.exact.deadline; count],
            least_promise: LEAST_PROMISE * track.cost,
            is_changed: false,
        };
        draft.retime(0..=count - 1);
        let (costs, moment) = (problem.world.costs, 0.1 * problem.grid.step_time);
        for index in (0..count - 1).rev() {
            let (from, next) = (draft.departure(index), draft.corners[index + 1]);
            let (arrival, middle) = (legs.drive(from, next.at).t, between(draft.corners[index], next, 0.5));
            let threat = |place, time| f64::from(problem.world.field.threat_at(place, time));
            let (now, duration) = (from.t.midpoint(arrival), arrival - from.t);
            let own =
                costs.exposure * duration * (threat(middle, now + moment) - threat(middle, now - moment))
                    / (2.0 * moment);
            (draft.slopes[index], draft.latest[index]) = if draft.times[index + 1] > arrival {
                (own - costs.wait - costs.exposure * threat(next.at, arrival), next.until - duration)
            } else {
                // Remove a wait that has shrunk to nothing, or it would reappear if a later change made the vehicle arrive
                // earlier.
                draft.corners[index + 1] = Corner::passing(next.at);
                (own + draft.slopes[index + 1], draft.latest[index + 1] - duration)
            };
        }
        draft
    }

    /// The waypoint at which the vehicle leaves a corner.
    fn departure(&self, index: usize) -> Waypoint {
        Waypoint::new(self.corners[index].at, self.times[index])
    }

    /// The waypoint at which the vehicle arrives at a corner.
    fn arrival(&self, index: usize) -> Waypoint {
        let at = self.corners[index].at;
        index
            .checked_sub(1)
            .map_or(Waypoint::new(at, 0.0), |before| self.legs.drive(self.departure(before), at))
    }

    fn retime(&mut self, stretch: RangeInclusive<usize>) {
        stretch.for_each(|index| {
            self.times[index] = self.legs.leave(self.arrival(index), &self.corners[index]).t
        });
    }

    /// The cost from a waypoint through some corners, and the estimated cost of delaying the rest of the track, which goes on
    /// from the corner numbered `last`.
    fn price(&self, mut waypoint: Waypoint, corners: &[Corner], last: usize) -> f64 {
        let mut cost = 0.0;
        for corner in corners {
            let arrival = self.legs.drive(waypoint, corner.at);
            for next in [arrival, self.legs.leave(arrival, corner)] {
                if next != waypoint {
                    let Some(leg) = self.legs.cost(waypoint, next) else { return f64::INFINITY };
                    (cost, waypoint) = (cost + leg, next);
                }
            }
        }
        let is_in_time = waypoint.t <= self.latest[last] + 1e-12 * self.legs.problem.exact.deadline;
        if is_in_time { cost + self.slopes[last] * waypoint.t } else { f64::INFINITY }
    }

    /// Keeps the best that a line search finds. `change` gives the corners from `first` on, altered by some amount.
    fn improve(
        &mut self,
        waypoint: Waypoint,
        first: usize,
        probe: f64,
        change: &dyn Fn(f64) -> Vec<Corner>,
        other: Option<Vec<Corner>>,
    ) {
        let last = first + change(0.0).len() - 1;
        let price = |corners: &[Corner]| self.price(waypoint, corners, last);
        if let Some(corners) =
            line_search(&price, &|amount| change(amount * probe), other, self.least_promise)
        {
            self.corners[first..=last].copy_from_slice(&corners);
            self.is_changed = true;
        }
        self.retime(first..=last);
    }

    fn bend_all(&mut self, reach: usize) {
        let last = self.corners.len() - 1;
        for middle in (reach..last).step_by(reach) {
            let (first, end) = (middle - reach, (middle + reach).min(last));
            self.retime(first + 1..=end);
            let (from, to) = (self.corners[first], self.corners[end]);
            let chord = length(from, to);
            let ahead = if chord > 0.0 {
                [0, 1].map(|axis| (to.at[axis] - from.at[axis]) / chord)
            } else {
                [1.0, 0.0]
            };
            self.bend(first, middle, end, [-ahead[1], ahead[0]], true);
            // Moving a corner along the track changes the track only if the corner is a wait or a sharp turn.
            let around = length(from, self.corners[middle]) + length(self.corners[middle], to);
            if self.corners[middle].until > 0.0 || around > 1.2 * chord {
                self.bend(first, middle, end, ahead, false);
            }
        }
    }

    /// Searches for the best shift of corner `middle` along `direction`. The corners between it and `first` or `end` shift
    /// in proportion, and those two stay put.
    fn bend(&mut self, first: usize, middle: usize, end: usize, direction: [f64; 2], may_straighten: bool) {
        let grid = self.legs.problem.grid;
        let (from, stretch) = (self.corners[first], self.corners[first + 1..=end].to_vec());
        let bent = |amount: f64| {
            let shift = |(corner, index): (&Corner, usize)| {
                let share = if index <= middle {
                    (index - first) as f64 / (middle - first) as f64
                } else {
                    (end - index) as f64 / (end - middle) as f64
                };
                let moved = |axis: usize| {
                    (corner.at[axis] + amount * share * direction[axis])
                        .clamp(-grid.half_width, grid.half_width)
                };
                if index == end { *corner } else { Corner { at: [0, 1].map(moved), ..*corner } }
            };
            stretch.iter().zip(first + 1..).map(shift).collect()
        };
        let (to, inner) = (self.corners[end], &stretch[..stretch.len() - 1]);
        let on_chord = |(corner, count): (&Corner, usize)| Corner {
            at: between(from, to, count as f64 / stretch.len() as f64),
            ..*corner
        };
        let straight: Vec<_> = inner.iter().zip(1..).map(on_chord).chain([to]).collect();
        let is_bent = straight.iter().zip(&stretch).any(|(&a, &b)| length(a, b) > STRAIGHT * grid.spacing);
        let straight = (may_straighten && is_bent).then_some(straight);
        self.improve(self.departure(first), first + 1, PROBE * grid.spacing, &bent, straight);
    }

    fn time_all_waits(&mut self) {
        let (last, step_time) = (self.corners.len() - 1, self.legs.problem.grid.step_time);
        let waits: Vec<_> = (0..last).filter(|&index| self.corners[index].until > 0.0).collect();
        for (number, &index) in waits.iter().enumerate() {
            let stretch = self.corners[index..=waits.get(number + 1).map_or(last, |next| *next)].to_vec();
            let prolonged = |amount: f64| {
                [&[Corner { until: stretch[0].until + amount, ..stretch[0] }], &stretch[1..]].concat()
            };
            // Often it is best to leave at the last moment.
            let latest = prolonged(self.latest[index] - stretch[0].until - 1e-9 * step_time);
            self.improve(self.arrival(index), index, 0.5 * step_time, &prolonged, Some(latest));
        }
    }
}
