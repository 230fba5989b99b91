//! A track as its stops, and as the plan that is reported.

use super::legs::Legs;
use crate::barriers::Place;
use crate::field::{Row, distance};
use crate::{CostParts, Plan, Problem, Wait};

/// A corner of a track. The times follow from the corners, since the speed is fixed.
#[derive(Clone, Copy)]
pub(super) struct Stop {
    pub at: Place,
    /// The vehicle stands here until this time, if it has come earlier.
    pub until: f64,
}

impl Stop {
    pub fn passing(at: Place) -> Self {
        Self { at, until: f64::NEG_INFINITY }
    }
}

/// A legal way from the start to the goal.
#[derive(Clone)]
pub(crate) struct Track {
    pub(super) stops: Vec<Stop>,
    pub(super) parts: CostParts,
    pub(super) cost: f64,
    /// The most threat that it meets.
    pub(super) worst: f32,
    /// What the guide made of the trip, if the track was found with one.
    pub(super) estimate: Option<f64>,
}

/// A grid planner's route, joined to the exact places of the trip.
pub(super) fn stops_of(plan: &Plan, problem: &Problem) -> Vec<Stop> {
    let mut stops = vec![Stop::passing(problem.scenario.start)];
    let passing = problem.passing_steps(&plan.path);
    for (step, &row) in plan.track.iter().enumerate() {
        extend(&mut stops, row);
        for (&place, _) in problem.scenario.via.iter().zip(&passing).filter(|(_, passing)| **passing == step)
        {
            stops.extend([place, [row[0], row[1]]].map(Stop::passing));
        }
    }
    stops.push(Stop::passing(problem.scenario.goal));
    stops
}

/// Adds a row: as a wait if it is at the last stop, and else as a new stop.
pub(super) fn extend(stops: &mut Vec<Stop>, [x, y, time]: Row) {
    match stops.last_mut() {
        Some(last) if last.at == [x, y] => last.until = time,
        _ => stops.push(Stop::passing([x, y])),
    }
}

impl Track {
    pub(super) fn waits(&self) -> bool {
        self.stops.iter().any(|stop| stop.until > 0.0)
    }

    pub(super) fn into_plan(self, problem: &Problem) -> Plan {
        let Problem { grid, field, .. } = problem;
        let track = without_straight_corners(Legs::new(problem, 0.0).rows(&self.stops, 0.0), grid.spacing);
        let step_at = |time: f64| (time / grid.step_time - 1e-6).ceil() as usize;
        let wait = |leg: &[Row]| {
            let [[x, y, time], [.., end]] = [leg[0], leg[1]];
            let (step, steps) = (step_at(time), step_at(end) - step_at(time));
            Wait {
                point: grid.snap([x, y]),
                position: [x, y],
                step,
                steps,
                time,
                duration: end - time,
                to_find_out: false,
            }
        };
        let waits = track.windows(2).filter(|leg| leg[0][..2] == leg[1][..2]).map(wait).collect();
        let mut plan = Plan::new(self.parts, waits, track);
        for step in 0..=step_at(plan.arrival()) {
            let time = grid.time(step).min(plan.arrival());
            let place = plan.position_at(time);
            plan.path.push(grid.snap(place));
            plan.threat.push(field.threat_at(place, time));
        }
        plan
    }
}

/// Leaves out each row that lies on the straight drive between its neighbours.
fn without_straight_corners(rows: Vec<Row>, spacing: f64) -> Vec<Row> {
    let mut kept: Vec<Row> = Vec::new();
    for row in rows {
        if let [.., before, corner] = kept[..] {
            let [first, second] = [distance(before, corner), distance(corner, row)];
            let turn = (corner[0] - before[0]) * (row[1] - corner[1])
                - (corner[1] - before[1]) * (row[0] - corner[0]);
            let goes_on = first.min(second) > 0.0 && distance(before, row) > first.max(second);
            if goes_on && turn.abs() <= 1e-11 * spacing * first.min(second) {
                kept.pop();
            }
        }
        kept.push(row);
    }
    kept
}
