//! A scenario's flow as the planner takes it, and why it may leave no way.

use std::sync::Arc;

use lull_geo::text::{number, round_up};
use lull_geometry::{Flow, Grid, Place, Velocity};
use lull_planning::steering::flow::{Pattern, Tracks};

use crate::diagnosis::{limit_for_a_track, limit_in_words, why_shut_off};
use crate::{Error, FlowSettings, Hold, LegKind, Plan, Problem, Progress, Scenario};

/// A flow may be this many times as fast as the vehicle. A vehicle that is whirled round and round would take too long to follow.
const MOST_TIMES_AS_FAST: f64 = 100.0;

/// A flow, multiplied by a strength.
struct Strengthened(Arc<dyn Flow>, f64);

impl Flow for Strengthened {
    fn at(&self, place: Place, time: f64) -> Velocity {
        self.0.at(place, time).map(|part| part * self.1)
    }

    fn frame_times(&self) -> Vec<f64> {
        self.0.frame_times()
    }

    fn detail(&self) -> f64 {
        self.0.detail()
    }

    fn fill(&self, grid: &Grid, time: f64, [along_x, along_y]: [&mut [f32]; 2]) {
        self.0.fill(grid, time, [along_x, along_y]);
        along_x.iter_mut().chain(along_y).for_each(|part| *part *= self.1 as f32);
    }
}

impl Problem {
    /// The wind or current at the scenario's strength, if it has one.
    pub fn flow(&self) -> Option<Arc<dyn Flow>> {
        let (flow, strength) = (self.flow_at_full_strength()?, self.scenario.flow.strength);
        Some(if strength == 1.0 { flow } else { Arc::new(Strengthened(flow, strength)) })
    }

    /// The same at a strength of 1.
    #[doc(hidden)]
    pub fn flow_at_full_strength(&self) -> Option<Arc<dyn Flow>> {
        let FlowSettings { stream, ref vortices, tide, .. } = self.scenario.flow;
        let tide = tide.map(|tide| (tide, self.scenario.horizon));
        match self.field.sampled_table() {
            _ if !self.scenario.has_flow() => None,
            Some(table) => table.flow(),
            None => Some(Arc::new(Pattern { stream, vortices: vortices.clone(), tide })),
        }
    }
}

/// Fails if the flow may be so fast that it is past the limit.
pub(crate) fn check_speed(problem @ Problem { scenario, field, .. }: &Problem) -> Result<(), Error> {
    let FlowSettings { strength, stream: [u, v], ref vortices, tide, .. } = scenario.flow;
    let of_vortices =
        vortices.iter().map(|vortex| vortex.spin.abs() * vortex.radius / 2.0).fold(0.0, f64::max);
    let of_table = field.summary().and_then(|table| table.flow.as_ref()).map_or(0.0, |flow| flow.strongest);
    let fastest = strength
        * [u.hypot(v), of_vortices, tide.map_or(0.0, |tide| tide.rate.abs()), of_table]
            .into_iter()
            .fold(0.0, f64::max);
    if !scenario.is_carried() || fastest <= MOST_TIMES_AS_FAST * scenario.speed {
        return Ok(());
    }
    Err(Error::PastLimit(format!(
        "the flow runs at up to {}, and the limit is 100 times the vehicle's speed: check its unit, lower its strength, or make `speed` at least {}",
        speed_in_words(problem, fastest, false),
        speed_in_words(problem, fastest / MOST_TIMES_AS_FAST, true)
    )))
}

/// The problem's tracks through its flow. There are none if nothing is carried anywhere, so that the result is then exactly
/// that of still air.
pub(crate) fn tracks(problem: &Problem) -> Option<&Tracks> {
    let through = |flow| Tracks::new(problem.map.clone(), flow, problem.scenario.flow.hold);
    let made = || {
        problem
            .flow()
            .filter(|_| problem.scenario.is_carried())
            .map(through)
            .filter(|tracks| !tracks.is_still())
    };
    problem.carried.get_or_init(made).as_ref()
}

/// Names the legs of a plan that was made for still air, if the scenario has a flow. A vehicle that may not hold stands still by
/// drifting.
pub(crate) fn in_still_water(mut plan: Plan, Problem { scenario, .. }: &Problem) -> Plan {
    for leg in plan.waypoints().windows(2).filter(|_| scenario.has_flow()) {
        let (from, to) = (leg[0], leg[1]);
        let may_hold =
            scenario.flow.hold == Hold::Anywhere || (scenario.flow.hold == Hold::Ends && from.t == 0.0);
        let waiting = if may_hold { LegKind::Hold } else { LegKind::Drift };
        plan.legs.push(if from.place() == to.place() { waiting } else { LegKind::Power });
        plan.own_velocities.push(
            [to.x - from.x, to.y - from.y].map(|length| length / (to.t - from.t).max(f64::MIN_POSITIVE)),
        );
    }
    plan
}

/// Why no track was found through a flow. Each remedy that it names has been tried.
pub(crate) fn why_no_track(problem: &Problem, own: &Tracks, may_wait: bool, progress: Progress) -> Error {
    let Problem { scenario, field, .. } = problem;
    if !may_wait && own.find(true, progress).is_some() {
        return Error::Blocked(
            "`any-heading-keep-moving` cannot get through the flow in time, and `any-heading`, which may wait, can".into(),
        );
    }
    let Some(speed) = own.speed_for_the_shortest_way() else { return Error::Blocked(why_shut_off(problem)) };
    let changed = |change: &dyn Fn(&mut Scenario)| {
        let mut other = Scenario::clone(scenario);
        change(&mut other);
        Problem::on_field(&other, field.clone()).ok().filter(|_| other != **scenario)
    };
    let mut track_of = |other: &Problem| tracks(other)?.find(may_wait, progress).cloned();
    let unlimited = changed(&|other| other.field.limit = None).and_then(|other| track_of(&other));
    if let Some((passed, track)) = limit_in_words(problem).zip(unlimited) {
        return limit_for_a_track(problem, &passed, track.worst, &mut |other| Some(track_of(other)?.worst));
    }
    let mut remedies = vec![format!("make `speed` at least {}", speed_in_words(problem, speed, true))];
    if scenario.field.limit.is_some() {
        remedies[0] += " with no `limit`";
    }
    if changed(&|other| other.flow.hold = Hold::Anywhere).and_then(|other| track_of(&other)).is_some() {
        remedies.push("let the vehicle hold anywhere (--hold)".into());
    }
    if let Some(track) = changed(&|other| other.arrive_by = None).and_then(|other| track_of(&other)) {
        let arrival = problem.units().moment(track.waypoints[track.legs.len()].t);
        remedies.push(format!("remove the latest arrival, and arrive at {arrival}"));
    }
    let cause = problem.flow().map(|flow| cause(problem, &*flow)).unwrap_or_default();
    Error::Blocked(format!("{cause}: {}", remedies.join(", or ")))
}

/// Says whether the flow is too strong on the direct way, or the time too short.
fn cause(problem: &Problem, flow: &dyn Flow) -> String {
    const SAMPLES: u32 = 32;
    let (scenario, units) = (&problem.scenario, problem.units());
    let (shares, mut fastest) = (|| (0..=SAMPLES).map(|index| f64::from(index) / f64::from(SAMPLES)), 0.0f64);
    for ends in scenario.stops().windows(2) {
        let way = [0, 1].map(|axis| ends[1][axis] - ends[0][axis]);
        for (along, time) in shares().flat_map(|along| shares().map(move |time| (along, time))) {
            let [u, v] =
                flow.at([0, 1].map(|axis| ends[0][axis] + along * way[axis]), time * scenario.deadline());
            // A flow that runs the vehicle's way hinders it only by its part across the way.
            let across = (u * way[1] - v * way[0]).abs() / way[0].hypot(way[1]);
            fastest = fastest.max(if u * way[0] + v * way[1] > 0.0 { across } else { u.hypot(v) });
        }
    }
    let [flow, own] = [fastest, scenario.speed].map(|speed| speed_in_words(problem, speed, false));
    let by = units.moment(scenario.deadline());
    if fastest >= scenario.speed {
        format!(
            "the flow is too strong, and no way to the goal by {by} was found. It runs against or across the way at up to {flow}, and the vehicle's speed is {own}"
        )
    } else {
        format!("the goal cannot be reached through the flow by {by}, at a speed of {own}")
    }
}

fn speed_in_words(Problem { scenario, field, .. }: &Problem, speed: f64, is_advice: bool) -> String {
    match field.summary() {
        Some(table) => table.speed_in_words(speed, scenario.knots, is_advice),
        None if is_advice => round_up(speed).to_string(),
        None => number(speed, 3),
    }
}
