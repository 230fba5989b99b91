//! What a leg costs on the true field, and whether it is allowed.

use super::track::{Stop, Track};
use crate::barriers::Place;
use crate::field::{Row, distance};
use crate::{CostParts, Problem};

/// A wait that is shorter than this share of a step is none.
const SHORTEST_WAIT: f64 = 1e-6;

/// In a straight line.
pub(super) fn steps_to_goal(Problem { scenario, grid, .. }: &Problem, [x, y]: Place) -> f64 {
    distance([x, y, 0.0], [scenario.goal[0], scenario.goal[1], 0.0]) / grid.spacing
}

#[derive(Clone, Copy)]
pub(super) struct Legs<'a> {
    pub problem: &'a Problem,
    /// The most threat that a leg may meet.
    pub limit: f32,
}

impl<'a> Legs<'a> {
    /// `leeway` is the share of the field's range by which the limit may be passed.
    pub fn new(problem: &'a Problem, leeway: f32) -> Self {
        let [least, most] = problem.field.range();
        Self {
            problem,
            limit: problem.limit().map_or(f32::INFINITY, |limit| limit + leeway * (most - least)),
        }
    }

    /// The row at which a straight drive arrives.
    pub fn drive(&self, from: Row, [x, y]: Place) -> Row {
        [x, y, from[2] + distance(from, [x, y, 0.0]) / self.problem.scenario.speed]
    }

    /// The row at which a vehicle that has arrived at a stop leaves it.
    pub fn leave(&self, arrival @ [x, y, time]: Row, stop: &Stop) -> Row {
        if stop.until > time + SHORTEST_WAIT * self.problem.grid.step_time {
            [x, y, stop.until]
        } else {
            arrival
        }
    }

    /// The rows of a vehicle that is at the first of some stops at a time.
    pub fn rows(&self, stops: &[Stop], time: f64) -> Vec<Row> {
        let mut rows = vec![[stops[0].at[0], stops[0].at[1], time]];
        for stop in stops {
            let arrival = self.drive(rows[rows.len() - 1], stop.at);
            rows.extend([arrival, self.leave(arrival, stop)]);
        }
        rows.dedup();
        rows
    }

    /// When a vehicle that sets out at time 0 leaves the last of some stops.
    pub fn arrival(&self, stops: &[Stop]) -> f64 {
        self.rows(stops, 0.0).last().map_or(0.0, |row| row[2])
    }

    /// Prices a whole track, if it is legal.
    pub fn track(&self, stops: Vec<Stop>) -> Option<Track> {
        let mut parts = CostParts::default();
        let mut worst = self.problem.field.threat_at(stops[0].at, 0.0);
        for leg in self.rows(&stops, 0.0).windows(2) {
            let (mean, most) = self.meet(leg[0], leg[1])?;
            let CostParts { exposure, moving, waiting } = self.parts(leg[0], leg[1], mean);
            parts = CostParts {
                exposure: parts.exposure + exposure,
                moving: parts.moving + moving,
                waiting: parts.waiting + waiting,
            };
            worst = worst.max(most);
        }
        (worst <= self.limit).then(|| Track { stops, parts, cost: parts.sum(), worst, estimate: None })
    }

    /// The true cost of a leg, if it is legal.
    pub fn cost(&self, from: Row, to: Row) -> Option<f64> {
        self.meet(from, to).map(|(mean, _)| self.parts(from, to, mean).sum())
    }

    pub fn is_in_time(&self, time: f64) -> bool {
        time <= self.problem.scenario.deadline() * (1.0 + 1e-12)
    }

    fn is_open(&self, [x, y, _]: Row, [to_x, to_y, time]: Row) -> bool {
        let barriers = self.problem.barriers.as_ref();
        self.is_in_time(time) && barriers.is_none_or(|barriers| barriers.walls.is_clear([x, y], [to_x, to_y]))
    }

    /// The mean threat on a leg and the most, if the leg is legal.
    fn meet(&self, from: Row, to: Row) -> Option<(f64, f32)> {
        self.is_open(from, to).then(|| self.problem.along(from, to)).filter(|&(_, most)| most <= self.limit)
    }

    fn parts(&self, from: Row, to: Row, mean_threat: f64) -> CostParts {
        let (costs, length, duration) = (self.problem.scenario.costs, distance(from, to), to[2] - from[2]);
        let waiting = if length == 0.0 { costs.wait * duration } else { 0.0 };
        CostParts {
            exposure: costs.exposure * duration * mean_threat,
            moving: costs.movement * length,
            waiting,
        }
    }
}
