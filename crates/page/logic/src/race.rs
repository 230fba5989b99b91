//! The race on the map: what each vehicle has paid so far, how much it is suffering, and which way it points.

use lull_core::study::saving;
use lull_core::{Plan, Wait};

use crate::drawn_routes::{DrawnRoute, Role, Status};
use crate::numbers::percent;
use crate::plans::Plans;

/// The scale of suffering runs from the lowest threat that a racer meets to the highest, and spans at least this share of
/// the field's range. So a race through calm weather shows little or none.
const LEAST_SPAN: f32 = 0.3;
/// A vehicle points along this share of the horizon of its track, so that on a staircase it points along the diagonal.
const HEADING_SPAN: f64 = 0.012;

pub struct Racer<'a> {
    pub role: Role,
    pub label: &'a str,
    pub plan: &'a Plan,
}

/// What a vehicle has paid by some time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Paid {
    pub for_threat: f64,
    pub in_all: f64,
}

pub struct Race<'a> {
    plans: &'a Plans,
    /// The most important comes first.
    pub racers: Vec<Racer<'a>>,
    /// Whether every racer's route is known to its end.
    is_planned: bool,
    /// The threats at which suffering begins, and at which it is worst.
    suffering: [f32; 2],
}

impl<'a> Race<'a> {
    /// The vehicle and its rival race, and beside a person's own route the optimum does too.
    pub fn new(plans: &'a Plans, routes: &[DrawnRoute<'a>], is_own: bool) -> Self {
        let races = |route: &&DrawnRoute| {
            matches!(route.role, Role::Vehicle | Role::Rival) || (is_own && route.role == Role::Best)
        };
        let racer =
            |route: &DrawnRoute<'a>| Some(Racer { role: route.role, label: route.label, plan: route.plan? });
        let racers: Vec<_> = routes.iter().filter(races).filter_map(racer).collect();
        let met = || racers.iter().flat_map(|racer| racer.plan.threat.iter().copied());
        let (least, most) = (met().fold(f32::INFINITY, f32::min), met().fold(0.0, f32::max));
        let worst = most.max(least + LEAST_SPAN * (plans.range[1] - plans.range[0]));
        // A threat that has no price does not hurt.
        let suffering = if plans.subject.scenario.costs.exposure > 0.0 { [least, worst] } else { [0.0; 2] };
        let is_planned = routes.iter().filter(races).all(|route| route.status != Status::Planning);
        Self { plans, racers, is_planned, suffering }
    }

    /// Whether the racers carry meters. They do not if one drives a trunk, since what that pays depends on the member
    /// that comes true.
    pub fn has_meters(&self) -> bool {
        !self.racers.iter().any(|racer| self.plans.is_trunk(racer.plan))
    }

    /// The cost that fills a meter.
    pub fn dearest(&self) -> f64 {
        self.racers.iter().map(|racer| racer.plan.cost).fold(0.0, f64::max)
    }

    /// Each part of the plan's cost is shared out over its steps. That is exact on the grid, and with any heading it is
    /// exact at the goal.
    pub fn paid(&self, plan: &Plan, time: f64) -> Paid {
        let share = |part: f64, whole: f64| if whole > 0.0 { (part / whole).clamp(0.0, 1.0) } else { 1.0 };
        let time = time.min(plan.arrival());
        let steps = if time < plan.arrival() { time / self.plans.grid.step_time } else { f64::INFINITY };
        let (mut met, mut met_in_all) = (0.0, 0.0);
        for (step, &threat) in (0..).map(f64::from).zip(plan.threat.iter().skip(1)) {
            met += f64::from(threat) * (steps - step).clamp(0.0, 1.0);
            met_in_all += f64::from(threat);
        }
        let waited: f64 = plan.waits.iter().map(|wait| (time - wait.time).clamp(0.0, wait.duration)).sum();
        let for_threat = plan.parts.exposure * share(met, met_in_all);
        let for_driving = plan.parts.moving * share(time - waited, plan.arrival() - plan.time_waited());
        Paid {
            for_threat,
            in_all: for_threat + for_driving + plan.parts.waiting * share(waited, plan.time_waited()),
        }
    }

    /// How much a threat hurts, from 0 to 1. The scale is the same for every racer.
    pub fn suffering_in(&self, threat: f32) -> f64 {
        let [least, most] = self.suffering;
        if most > least { f64::from((threat - least) / (most - least)).clamp(0.0, 1.0) } else { 0.0 }
    }

    /// How much a plan's vehicle suffers at a time. One that has arrived is safe.
    pub fn suffering_at(&self, plan: &Plan, time: f64) -> f64 {
        let step = (time / self.plans.grid.step_time).round() as usize;
        plan.threat
            .get(step)
            .filter(|_| time < plan.arrival() + 1e-9 && time > 0.0)
            .map_or(0.0, |&met| self.suffering_in(met))
    }

    /// Two places, such that the vehicle points from the first to the second. One that stands still points the way that
    /// it came, or else the way that it will go. In a flow it points where it steers, and keeps its heading while it
    /// waits.
    pub fn heading(&self, plan: &Plan, time: f64) -> [[f64; 2]; 2] {
        let (span, here) = (HEADING_SPAN * self.plans.subject.scenario.horizon, plan.position_at(time));
        // One that has yet to steer at all points as it will on average.
        for [from, until] in [
            [time - span / 2.0, time + span / 2.0],
            [last_driven(plan, time) - span, time],
            [0.0, f64::INFINITY],
        ] {
            let [right, up] = plan.way_through_the_flow(from, until);
            if [right, up] != [0.0; 2] {
                return [here, [here[0] + right, here[1] + up]];
            }
        }
        let [behind, ahead] = [(time - span).max(0.0), time + span].map(|time| plan.position_at(time));
        let (past, future) = plan.track.split_at(plan.track.partition_point(|row| row[2] <= time));
        let elsewhere = |&[x, y, _]: &[f64; 3]| Some([x, y]).filter(|&place| place != here);
        match past.iter().rev().find_map(elsewhere) {
            _ if behind != ahead => [behind, ahead],
            Some(before) => [before, here],
            None => [here, future.iter().find_map(elsewhere).unwrap_or(self.plans.subject.scenario.goal)],
        }
    }

    /// Once two or more racers have all arrived: for each, what it saved against the dearest, in words. That is empty for
    /// the dearest itself.
    pub fn result(&self, time: f64) -> Option<Vec<String>> {
        let has_arrived = |racer: &Racer| time >= racer.plan.arrival() - 1e-6;
        let saved = |racer: &Racer| match saving(self.dearest(), racer.plan.cost) {
            share if share > 0.0 => format!("{} less", percent(share)),
            _ => String::new(),
        };
        (self.is_planned
            && self.has_meters()
            && self.racers.len() > 1
            && time > 0.0
            && self.racers.iter().all(has_arrived))
        .then(|| self.racers.iter().map(saved).collect())
    }
}

/// When the waits that lead up to a time began.
fn last_driven(plan: &Plan, time: f64) -> f64 {
    let ongoing = |time: f64, wait: &Wait| {
        if (wait.time..=wait.time + wait.duration + 1e-9).contains(&time) { wait.time } else { time }
    };
    plan.waits.iter().rev().fold(time, ongoing)
}

#[cfg(test)]
mod tests {
    use lull_core::Problem;

    use super::*;
    use crate::drawn_routes::planned;
    use crate::state::State;

    #[test]
    fn a_meter_shows_what_the_path_so_far_costs() {
        let state = State::default();
        let (plans, problem) = (Plans::computed(&state), Problem::new(&state.scenario()).unwrap());
        let race = Race::new(&plans, &planned(&plans, &state), false);
        for Racer { plan, .. } in &race.racers {
            for step in 0..plan.path.len() {
                let (so_far, paid) = (
                    Plan::along(&problem, plan.path[..=step].into()),
                    race.paid(plan, plans.grid.time(step)),
                );
                assert!(
                    (paid.in_all - so_far.cost).abs() < 1e-9
                        && (paid.for_threat - so_far.parts.exposure).abs() < 1e-9
                );
            }
        }
    }

    #[test]
    fn a_threat_with_no_price_does_not_hurt() {
        let mut state = State::default();
        state.base.costs.exposure = 0.0;
        let plans = Plans::computed(&state);
        assert_eq!(Race::new(&plans, &planned(&plans, &state), false).suffering_in(plans.range[1]), 0.0);
    }

    #[test]
    fn in_the_first_scene_only_the_rival_suffers_and_the_result_waits_for_both() {
        let state = State::default();
        let plans = Plans::computed(&state);
        let race = Race::new(&plans, &planned(&plans, &state), false);
        let worst = |racer: &Racer| {
            (0..500).map(|tenth| race.suffering_at(racer.plan, f64::from(tenth) / 10.0)).fold(0.0, f64::max)
        };
        assert!(worst(&race.racers[0]) < 0.3 && worst(&race.racers[1]) > 0.7);
        assert_eq!(race.result(race.racers[1].plan.arrival()), None);
        assert_eq!(race.result(50.0).unwrap(), ["42\u{a0}% less", ""]);
    }
}
