//! Improves a track by local descent on the true field.
//!
//! A stretch of it is pulled straight or bent sideways, first long stretches and then short ones,
//! and each wait is made longer or shorter. A change to a stretch also delays all that follows, and
//! that is priced by the slope of the rest of the trip's cost against time.

use std::ops::RangeInclusive;

use super::legs::Legs;
use super::track::{Stop, Track};
use crate::field::{Row, distance};

/// How many stops a stretch reaches to each side of its middle.
const REACHES: [usize; 3] = [9, 3, 1];
const MOST_ROUNDS: usize = 3;
/// A round that gains less than this share of the cost is the last.
const ENOUGH: f64 = 2e-3;
/// A change that promises less than this share of the cost is not tried.
const TRIFLE: f64 = 2e-6;
/// A stretch is tried this many spacings to each side, and then where the parabola through the three costs is least.
const PROBE: f64 = 0.12;
/// A stretch that is within this many spacings of its chord is straight.
const STRAIGHT: f64 = 1e-4;

pub(super) fn polish(mut best: Track, legs: &Legs) -> Track {
    // It may go on passing the limit as far as it has to, and no further.
    let legs = &Legs { limit: legs.limit.max(best.worst), ..*legs };
    best.stops = subdivided(&best.stops, legs.problem.grid.spacing);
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
                .then(|| legs.track(draft.stops))
                .flatten()
                .filter(|track| track.cost < best.cost)
            {
                best = track;
            }
        }
        if best.cost >= before * (1.0 - ENOUGH) {
            break;
        }
    }
    best
}

/// The same track, with legs of about one spacing.
fn subdivided(stops: &[Stop], spacing: f64) -> Vec<Stop> {
    let mut all = vec![stops[0]];
    for pair in stops.windows(2) {
        let pieces = (length(pair[0], pair[1]) / spacing).round() as usize;
        all.extend(
            (1..pieces).map(|piece| Stop::passing(between(pair[0], pair[1], piece as f64 / pieces as f64))),
        );
        all.push(pair[1]);
    }
    all
}

fn length(Stop { at: [x, y], .. }: Stop, Stop { at: [to_x, to_y], .. }: Stop) -> f64 {
    distance([x, y, 0.0], [to_x, to_y, 0.0])
}

fn between(from: Stop, to: Stop, share: f64) -> [f64; 2] {
    [0, 1].map(|axis| from.at[axis] + (to.at[axis] - from.at[axis]) * share)
}

struct Draft<'a> {
    legs: &'a Legs<'a>,
    stops: Vec<Stop>,
    /// When the vehicle leaves each stop. It is right up to the stretch that is being worked on.
    times: Vec<f64>,
    /// For each stop, what leaving it later adds to the rest of the trip, for each unit of time.
    slopes: Vec<f64>,
    /// For each stop, the latest time of leaving that the next wait or the horizon can make up for.
    latest: Vec<f64>,
    trifle: f64,
    is_changed: bool,
}

impl<'a> Draft<'a> {
    fn of(track: &Track, legs: &'a Legs) -> Self {
        let (stops, problem) = (track.stops.clone(), legs.problem);
        let count = stops.len();
        let mut draft = Self {
            legs,
            stops,
            times: vec![0.0; count],
            slopes: vec![0.0; count],
            latest: vec![problem.scenario.deadline(); count],
            trifle: TRIFLE * track.cost,
            is_changed: false,
        };
        draft.retime(0..=count - 1);
        let (costs, moment) = (problem.scenario.costs, 0.1 * problem.grid.step_time);
        for index in (0..count - 1).rev() {
            let (from, next) = (draft.row(index), draft.stops[index + 1]);
            let (arrival, middle) = (legs.drive(from, next.at)[2], between(draft.stops[index], next, 0.5));
            let threat = |place, time| f64::from(problem.field.threat_at(place, time));
            let (now, duration) = (from[2].midpoint(arrival), arrival - from[2]);
            let own =
                costs.exposure * duration * (threat(middle, now + moment) - threat(middle, now - moment))
                    / (2.0 * moment);
            (draft.slopes[index], draft.latest[index]) = if draft.times[index + 1] > arrival {
                (own - costs.wait - costs.exposure * threat(next.at, arrival), next.until - duration)
            } else {
                // A wait that has shrunk to nothing must not come back unasked.
                draft.stops[index + 1] = Stop::passing(next.at);
                (own + draft.slopes[index + 1], draft.latest[index + 1] - duration)
            };
        }
        draft
    }

    /// The row at which the vehicle leaves a stop.
    fn row(&self, index: usize) -> Row {
        let [x, y] = self.stops[index].at;
        [x, y, self.times[index]]
    }

    /// The row at which it arrives there.
    fn arrival(&self, index: usize) -> Row {
        let at @ [x, y] = self.stops[index].at;
        index.checked_sub(1).map_or([x, y, 0.0], |before| self.legs.drive(self.row(before), at))
    }

    fn retime(&mut self, stretch: RangeInclusive<usize>) {
        stretch.for_each(|index| {
            self.times[index] = self.legs.leave(self.arrival(index), &self.stops[index])[2]
        });
    }

    /// The cost from a row through some stops, of which the last stands for the stop `last`, with the delay to the rest.
    fn price(&self, mut row: Row, stops: &[Stop], last: usize) -> f64 {
        let mut cost = 0.0;
        for stop in stops {
            let arrival = self.legs.drive(row, stop.at);
            for next in [arrival, self.legs.leave(arrival, stop)] {
                if next != row {
                    let Some(leg) = self.legs.cost(row, next) else { return f64::INFINITY };
                    (cost, row) = (cost + leg, next);
                }
            }
        }
        let is_in_time = row[2] <= self.latest[last] + 1e-12 * self.legs.problem.scenario.deadline();
        if is_in_time { cost + self.slopes[last] * row[2] } else { f64::INFINITY }
    }

    /// Takes the best of `change(0)` and some other amounts, for the stops from `first` on.
    fn improve(
        &mut self,
        row: Row,
        first: usize,
        probe: f64,
        change: &dyn Fn(f64) -> Vec<Stop>,
        other: Option<Vec<Stop>>,
    ) {
        let last = first + change(0.0).len() - 1;
        let priced = |stops: Vec<Stop>| (self.price(row, &stops, last), stops);
        let mut tried: Vec<_> =
            [0.0, -probe, probe].map(change).into_iter().chain(other).map(priced).collect();
        let [middle, below, above] = [0, 1, 2].map(|index| tried[index].0);
        let curvature = below + above - 2.0 * middle;
        let amount = match curvature {
            // Up against a barrier or the horizon, a shorter way towards it may still be open.
            f64::INFINITY => {
                if below.min(above) < middle {
                    0.0
                } else if above.is_finite() {
                    -0.3
                } else {
                    0.3
                }
            }
            _ => ((below - above) / (2.0 * curvature.max(f64::MIN_POSITIVE))).clamp(-4.0, 4.0),
        };
        let promise = (amount * (below - above)).abs() / 4.0;
        if amount.abs() > 0.02 && (curvature.is_infinite() || promise > self.trifle) {
            tried.push(priced(change(amount * probe)));
        }
        if let Some((_, stops)) =
            tried.into_iter().filter(|(cost, _)| *cost < middle).min_by(|a, b| a.0.total_cmp(&b.0))
        {
            self.stops[first..=last].copy_from_slice(&stops);
            self.is_changed = true;
        }
        self.retime(first..=last);
    }

    fn bend_all(&mut self, reach: usize) {
        let last = self.stops.len() - 1;
        for middle in (reach..last).step_by(reach) {
            let (first, end) = (middle - reach, (middle + reach).min(last));
            self.retime(first + 1..=end);
            let (from, to) = (self.stops[first], self.stops[end]);
            let chord = length(from, to);
            let ahead = if chord > 0.0 {
                [0, 1].map(|axis| (to.at[axis] - from.at[axis]) / chord)
            } else {
                [1.0, 0.0]
            };
            self.bend(first, middle, end, [-ahead[1], ahead[0]], true);
            // Sliding along the track moves nothing but a wait or a sharp turn.
            let around = length(from, self.stops[middle]) + length(self.stops[middle], to);
            if self.stops[middle].until > 0.0 || around > 1.2 * chord {
                self.bend(first, middle, end, ahead, false);
            }
        }
    }

    /// Moves a stop in a direction, and those between it and the stops `first` and `end` by less.
    fn bend(&mut self, first: usize, middle: usize, end: usize, direction: [f64; 2], may_straighten: bool) {
        let grid = self.legs.problem.grid;
        let (from, stretch) = (self.stops[first], self.stops[first + 1..=end].to_vec());
        let bent = |amount: f64| {
            let shift = |(stop, index): (&Stop, usize)| {
                let share = if index <= middle {
                    (index - first) as f64 / (middle - first) as f64
                } else {
                    (end - index) as f64 / (end - middle) as f64
                };
                let moved = |axis: usize| {
                    (stop.at[axis] + amount * share * direction[axis])
                        .clamp(-grid.half_width, grid.half_width)
                };
                if index == end { *stop } else { Stop { at: [0, 1].map(moved), ..*stop } }
            };
            stretch.iter().zip(first + 1..).map(shift).collect()
        };
        let (to, inner) = (self.stops[end], &stretch[..stretch.len() - 1]);
        let on_chord = |(stop, count): (&Stop, usize)| Stop {
            at: between(from, to, count as f64 / stretch.len() as f64),
            ..*stop
        };
        let straight: Vec<_> = inner.iter().zip(1..).map(on_chord).chain([to]).collect();
        let is_bent = straight.iter().zip(&stretch).any(|(&a, &b)| length(a, b) > STRAIGHT * grid.spacing);
        let straight = (may_straighten && is_bent).then_some(straight);
        self.improve(self.row(first), first + 1, PROBE * grid.spacing, &bent, straight);
    }

    fn time_all_waits(&mut self) {
        let (last, step_time) = (self.stops.len() - 1, self.legs.problem.grid.step_time);
        let waits: Vec<_> = (0..last).filter(|&index| self.stops[index].until > 0.0).collect();
        for (number, &index) in waits.iter().enumerate() {
            let stretch = self.stops[index..=waits.get(number + 1).map_or(last, |next| *next)].to_vec();
            let later = |amount: f64| {
                [&[Stop { until: stretch[0].until + amount, ..stretch[0] }], &stretch[1..]].concat()
            };
            // Often it is best to leave at the last moment.
            let latest = later(self.latest[index] - stretch[0].until - 1e-9 * step_time);
            self.improve(self.arrival(index), index, 0.5 * step_time, &later, Some(latest));
        }
    }
}
