//! The data of the charts beside the map: the threat along the route in "Why wait?", and the costs of leaving
//! and arriving at other times in "When?".

use lull_core::cheapest_departure;
use lull_core::study::gap;
use lull_protocol::{Subject, ask};

use crate::answers::{AnswerSlot, Needs};
use crate::numbers::{figure, percent};
use crate::plans::Plans;
use crate::state::{Panel, State};

pub struct TripCharts {
    pub space_time: AnswerSlot<ask::SpaceTime>,
    pub departures: AnswerSlot<ask::Departures>,
    pub arrivals: AnswerSlot<ask::Arrivals>,
}

impl Default for TripCharts {
    fn default() -> Self {
        let arrivals = AnswerSlot::shared_if(differ_only_in_latest_arrival);
        Self { space_time: AnswerSlot::default(), departures: AnswerSlot::default(), arrivals }
    }
}

/// The chart of latest arrivals holds all of them, so it stays while the user drags the scenario's own.
fn differ_only_in_latest_arrival(one: &Subject, other: &Subject) -> bool {
    let mut scenario = one.scenario.clone();
    scenario.arrive_by = other.scenario.arrive_by;
    one.looks_like(other) && scenario == other.scenario
}

impl TripCharts {
    /// Asks for what the open panel's charts lack. On a large grid the map does not wait for them.
    pub(crate) fn ask(&self, plans: &Plans, state: &State, needs: &mut Needs) {
        let live = if plans.is_quick() { &mut needs.essential } else { &mut needs.extra };
        if let (Panel::Why, Some(plan)) = (state.panel, plans.plan(state.vehicle)) {
            live.extend(self.space_time.lacking(plans, ask::SpaceTime { track: plan.track.clone() }));
        } else if state.panel == Panel::When {
            // With any heading each latest arrival takes a plan of its own, and in a flow so does each departure.
            let charts = [
                (self.departures.lacking(plans, ask::Departures {}), plans.subject.scenario.is_carried()),
                (self.arrivals.lacking(plans, ask::Arrivals {}), state.steers()),
            ];
            for (question, is_slow) in charts {
                if is_slow { needs.slow.extend(question) } else { live.extend(question) }
            }
        }
    }

    /// What the latest arrival costs, and when it is cheapest to leave.
    pub fn timing(&self, plans: &Plans) -> String {
        let (units, scenario) = (&plans.units, &plans.subject.scenario);
        let unhurried = self.arrivals.answer(plans).and_then(|costs| costs.last()).map(|[_, cost]| *cost);
        let deadline = match (plans.deadline(), plans.best().zip(unhurried)) {
            // Each point takes a plan of its own, so the chart may be blank or out of date for some seconds.
            _ if scenario.any_heading && unhurried.is_none() => {
                "The first chart is still being worked out.".into()
            }
            (None, _) => "Drag the flag on the timeline to set a latest arrival.".into(),
            (Some(time), Some((best, free))) => match gap(best.cost, free) {
                ..=0.0 => {
                    format!("Arriving by {} costs no more than arriving at any time.", units.moment(time))
                }
                extra => format!(
                    "Arriving by {} costs {}: {} more than with no hurry, where the line ends.",
                    units.moment(time),
                    figure(best.cost),
                    percent(extra)
                ),
            },
            (Some(time), None) => format!("The trip must end by {}.", units.moment(time)),
        };
        let costs = self.departures.answer(plans).map_or(&[][..], |costs| costs);
        match cheapest_departure(costs, scenario.any_heading) {
            Some(0) => deadline + " It is cheapest to leave at once.",
            Some(step) => format!(
                "{deadline} Leaving at {} would be cheapest, at {}.",
                units.moment(plans.grid.time(step)),
                figure(costs[step])
            ),
            None => deadline,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chart_that_is_slow_to_come_is_announced() {
        let plans = Plans::computed(&crate::state::link::decode("v=1&d=4&steering=any").unwrap().state);
        let mut charts = TripCharts::default();
        assert!(charts.timing(&plans).contains("still being worked out"));
        charts.arrivals.put((&plans.subject, None), ask::Arrivals {}, vec![[50.0, 1.0]]);
        assert!(charts.timing(&plans).starts_with("Drag the flag"));
    }
}
