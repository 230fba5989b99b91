//! A planner's answer: the path, what it costs, and where it waits.

use lull_planning::steering::{Track, flow, turns_and_waits};
use serde::{Deserialize, Serialize};

use crate::{CostParts, Field, Grid, LegKind, Point, Problem, Waypoint};

/// A route with its costs, summed in f64.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Plan {
    /// The sum of the three parts.
    pub cost: f64,
    /// What the cost is made of.
    pub parts: CostParts,
    /// Each stretch of standing still or drifting, in order.
    pub waits: Vec<Wait>,
    /// One point for each step, the start included. With any heading, the point nearest to the track.
    pub path: Vec<Point>,
    /// The threat met at each point of the path.
    pub threat: Vec<f32>,
    /// Rows of x, y and time, from the start to the goal. From each row to the next, the vehicle either stands still or
    /// drives straight at full speed. A grid planner's track has a row for each step.
    #[serde(default)]
    pub track: Vec<[f64; 3]>,
    /// With a flow, what the vehicle does from each row of the track to the next. Its speed over the ground then varies.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub legs: Vec<LegKind>,
    /// With a flow, its velocity through that on each leg, along the map's x and y. This is the way that it points.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub own_velocities: Vec<[f64; 2]>,
    /// With a table, its own value at each row of the track, unless that is missing.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub values: Vec<Option<f64>>,
    /// With a table, the highest of its values on the way.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub worst_value: Option<f64>,
    /// What a person should know before they trust the route, in sentences.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notices: Vec<String>,
    /// The states that a search expanded. A sweep has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub expanded: Option<u64>,
    /// The most cells that a multiresolution vehicle used in one search.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cells: Option<usize>,
}

/// One stretch of standing still, or of drifting with a flow.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Wait {
    /// Where, on the grid.
    pub point: Point,
    /// Where, as x and y.
    pub position: [f64; 2],
    /// The step at which it begins.
    pub step: usize,
    /// How many steps it lasts.
    pub steps: usize,
    /// The time at which it begins.
    pub time: f64,
    /// How long it lasts.
    pub duration: f64,
    /// Whether it is there only because of a forecast's update: the vehicle waits to find out.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub to_find_out: bool,
    /// If the vehicle drifts, the x and y at which it ends. `position` is where it begins.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub drifts_to: Option<[f64; 2]>,
}

/// The first step that is not before a time.
fn step_at(time: f64, grid: &Grid) -> usize {
    (time / grid.step_time - 1e-6).ceil() as usize
}

impl Wait {
    fn between(from: Waypoint, to: Waypoint, grid: &Grid) -> Self {
        let (position, time, step) = (from.place(), from.t, step_at(from.t, grid));
        let (steps, duration) = (step_at(to.t, grid) - step, to.t - time);
        Self {
            point: grid.snap(position),
            position,
            step,
            steps,
            time,
            duration,
            to_find_out: false,
            drifts_to: None,
        }
    }
}

impl Plan {
    /// Prices a path, which may stop short of the goal. Assumes that it stays on the grid and
    /// within the horizon, and that each point is the one before it or a neighbour.
    pub fn along(problem: &Problem, path: Vec<Point>) -> Self {
        let (field, grid, prices) = (&problem.field, problem.map.grid(), problem.map.world().prices());
        let threat: Vec<_> = path.iter().enumerate().map(|(step, &point)| field.at(point, step)).collect();
        let mut waits = Vec::new();
        let mut step = 0;
        for stay in path.chunk_by(|a, b| a == b) {
            let (point, steps) = (stay[0], stay.len() - 1);
            if steps > 0 {
                let (position, time, duration) = (grid.position(point), grid.time(step), grid.time(steps));
                waits.push(Wait {
                    point,
                    position,
                    step,
                    steps,
                    time,
                    duration,
                    to_find_out: false,
                    drifts_to: None,
                });
            }
            step += stay.len();
        }
        let waited: usize = waits.iter().map(|wait| wait.steps).sum();
        let parts = CostParts {
            exposure: prices.exposure * threat.iter().skip(1).fold(0.0, |sum, &met| sum + f64::from(met)),
            moving: prices.movement * (path.len().saturating_sub(1) - waited) as f64,
            waiting: prices.wait * waited as f64,
        };
        let waypoint = |(step, &point)| Waypoint::new(grid.position(point), grid.time(step)).into();
        let track = path.iter().enumerate().map(waypoint).collect();
        Self { path, threat, ..Self::new(parts, waits, track) }
    }

    /// The plan of a track with any heading. Its path has the grid point nearest to the vehicle at each step.
    pub(crate) fn of_track(problem: &Problem, track: &Track) -> Self {
        Self::of_waypoints(problem, turns_and_waits(&problem.map, track), track.parts)
    }

    /// As [`Plan::of_track`], for some waypoints and what they cost.
    pub(crate) fn of_waypoints(problem: &Problem, waypoints: Vec<Waypoint>, parts: CostParts) -> Self {
        let stands = waypoints.windows(2).filter(|leg| leg[0].place() == leg[1].place());
        let waits = stands.map(|leg| Wait::between(leg[0], leg[1], problem.map.grid())).collect();
        Self::with_path(problem, waypoints, parts, waits)
    }

    /// As [`Plan::of_track`], in a flow.
    pub(crate) fn of_carried_track(problem: &Problem, track: &flow::Track) -> Self {
        let (mut waits, mut first) = (Vec::new(), 0);
        for run in track.legs.chunk_by(|one, other| one == other) {
            let [from, to] = [first, first + run.len()].map(|row| track.waypoints[row]);
            let drifts_to = (run[0] == LegKind::Drift).then(|| to.place());
            waits.extend(
                (run[0] != LegKind::Power)
                    .then(|| Wait { drifts_to, ..Wait::between(from, to, problem.map.grid()) }),
            );
            first += run.len();
        }
        let plan = Self::with_path(problem, track.waypoints.clone(), track.parts, waits);
        Self { legs: track.legs.clone(), own_velocities: track.own_velocities.clone(), ..plan }
    }

    fn with_path(problem: &Problem, waypoints: Vec<Waypoint>, parts: CostParts, waits: Vec<Wait>) -> Self {
        let grid = problem.map.grid();
        let mut plan = Self::new(parts, waits, waypoints.into_iter().map(Into::into).collect());
        for step in 0..=step_at(plan.arrival(), grid) {
            let time = grid.time(step).min(plan.arrival());
            let place = plan.position_at(time);
            plan.path.push(grid.snap(place));
            plan.threat.push(problem.field.threat_at(place, time));
        }
        plan
    }

    /// A plan that has yet to be given its path.
    pub(crate) fn new(parts: CostParts, waits: Vec<Wait>, track: Vec<[f64; 3]>) -> Self {
        let (path, threat, values, worst_value, notices) = Default::default();
        Self {
            cost: parts.sum(),
            parts,
            waits,
            path,
            threat,
            track,
            legs: Vec::new(),
            own_velocities: Vec::new(),
            values,
            worst_value,
            notices,
            expanded: None,
            cells: None,
        }
    }

    /// The rows of the track, as waypoints.
    pub fn waypoints(&self) -> Vec<Waypoint> {
        self.track.iter().copied().map(Waypoint::from).collect()
    }

    /// The time at which the track begins. That is 0, except [from the best departure](Problem::plan_from_best_departure).
    pub fn departure(&self) -> f64 {
        self.track.first().map_or(0.0, |row| row[2])
    }

    /// The time at which the track ends.
    pub fn arrival(&self) -> f64 {
        self.track.last().map_or(0.0, |row| row[2])
    }

    /// Where the vehicle is at a time. Assumes that the track is not empty.
    pub fn position_at(&self, time: f64) -> [f64; 2] {
        let next = self.track.partition_point(|row| row[2] <= time);
        let (from, to) = (self.track[next.saturating_sub(1)], self.track[next.min(self.track.len() - 1)]);
        let share = if to[2] > from[2] { (time - from[2]) / (to[2] - from[2]) } else { 0.0 };
        [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * share)
    }

    /// In a flow, how far the vehicle moves through that between two times, along x and y. It points that way on average.
    pub fn way_through_the_flow(&self, from: f64, until: f64) -> [f64; 2] {
        let (first, mut way) = (self.track.partition_point(|row| row[2] <= from).saturating_sub(1), [0.0; 2]);
        let legs = self.track.windows(2).zip(&self.own_velocities).skip(first);
        for (leg, own) in legs.take_while(|(leg, _)| leg[0][2] < until) {
            let duration = leg[1][2].min(until) - leg[0][2].max(from);
            way = [way[0] + own[0] * duration, way[1] + own[1] * duration];
        }
        way
    }

    /// In a flow, the kind of the leg that is under way at a time.
    pub(crate) fn leg_at(&self, time: f64) -> Option<LegKind> {
        self.legs.get(self.track.partition_point(|row| row[2] <= time).checked_sub(1)?).copied()
    }

    /// Fills in a table's own values.
    pub(crate) fn with_values_of(self, field: &Field) -> Self {
        let Some(table) = field.sampled_table() else { return self };
        let track = self.waypoints();
        Self {
            values: track.iter().map(|&at| table.value(at)).collect(),
            worst_value: table.highest_value(&track),
            ..self
        }
    }

    /// The time spent standing still or drifting.
    pub fn time_waited(&self) -> f64 {
        self.waits.iter().fold(0.0, |sum, wait| sum + wait.duration)
    }
}
