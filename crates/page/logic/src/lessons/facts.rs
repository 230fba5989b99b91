//! The live numbers that a lesson can quote and check.

use lull_core::Planner;
use lull_core::study::{gap, saving};

use crate::heuristic::Heuristic;
use crate::layers::Layers;
use crate::members::{Members, expected};
use crate::numbers::{count, figure, percent, to_digits};
use crate::plans::Plans;
use crate::state::State;
use crate::state::settings::{self, Setting};
use crate::state::values::named;
use crate::stepper::replay::Replays;

/// Everything that a fact can be read from.
#[derive(Clone, Copy)]
pub struct Evidence<'a> {
    pub plans: &'a Plans,
    pub state: &'a State,
    pub heuristic: &'a Heuristic,
    pub layers: &'a Layers,
    pub members: &'a Members,
    pub replays: &'a Replays,
}

#[derive(Clone, Copy)]
pub(super) enum Measure {
    Cost,
    Gap,
    Waits,
    Waited,
    Arrival,
    Distance,
    /// The highest threat that the vehicle meets.
    Worst,
    Expanded,
    Cells,
}

#[derive(Clone, Copy)]
pub(super) enum Fact {
    Of(Planner, Measure),
    /// A setting that is a number.
    Set(&'static Setting),
    SavedByWaiting,
    SavedByPlanning,
    SavedOnRival,
    /// What the update saves on average, whichever member comes true.
    SavedByLearning,
    /// What the trip costs on average with foresight.
    Foresight,
    /// In how many members the blind plan happens to cost less than the plan that learns.
    BlindLuck,
    /// A sentence on what the tubes are. Its value is the limit, which is infinite if there is none.
    Tubes,
    Points,
    Steps,
    States,
    /// The share of the states on any route that are in the corridor.
    Corridor,
    /// How many expansions the stepper is from the one in which `no-wait` goes wrong.
    FromLoss,
    /// With the typed heuristic: how many times fewer states A* expands than with the paper's.
    TimesFewer,
    /// In how many states that heuristic overestimates.
    Overestimates,
    /// How far the route that A* finds with it is above the optimum.
    HeuristicGap,
}

const OF_THE_SCENE: [(&str, Fact); 15] = [
    ("saved.waiting", Fact::SavedByWaiting),
    ("saved.planning", Fact::SavedByPlanning),
    ("saved.rival", Fact::SavedOnRival),
    ("saved.learning", Fact::SavedByLearning),
    ("limit.tubes", Fact::Tubes),
    ("members.foresight", Fact::Foresight),
    ("members.lucky", Fact::BlindLuck),
    ("grid.points", Fact::Points),
    ("grid.steps", Fact::Steps),
    ("grid.states", Fact::States),
    ("corridor.share", Fact::Corridor),
    ("search.from-loss", Fact::FromLoss),
    ("heuristic.times-fewer", Fact::TimesFewer),
    ("heuristic.overestimates", Fact::Overestimates),
    ("heuristic.gap", Fact::HeuristicGap),
];

const MEASURES: [(&str, Measure); 9] = [
    ("cost", Measure::Cost),
    ("gap", Measure::Gap),
    ("waits", Measure::Waits),
    ("waited", Measure::Waited),
    ("arrival", Measure::Arrival),
    ("distance", Measure::Distance),
    ("worst", Measure::Worst),
    ("expanded", Measure::Expanded),
    ("cells", Measure::Cells),
];

impl Fact {
    pub fn named(name: &str) -> Result<Self, String> {
        let fact = named(&OF_THE_SCENE, name).ok().or_else(|| match name.split_once('.')? {
            ("set", key) => settings::find(key).map(Self::Set),
            (planner, measure) => Some(Self::Of(planner.parse().ok()?, named(&MEASURES, measure).ok()?)),
        });
        fact.ok_or_else(|| format!("there is no fact “{name}”"))
    }

    pub fn value(self, evidence: Evidence) -> Option<f64> {
        let Evidence { plans, state, heuristic, layers, members, replays } = evidence;
        let (points, steps) = (plans.grid.area() as f64, plans.grid.steps as f64);
        match self {
            Self::Of(planner, measure) => measure.value(planner, evidence),
            Self::Set(setting) => (setting.get)(state).parse().ok(),
            Self::SavedByWaiting => Some(plans.saved_by_waiting()),
            Self::SavedByPlanning => plans.saving(Planner::NoWait, Planner::KeepMoving),
            Self::SavedOnRival => plans.saving(state.rival, state.vehicle),
            Self::SavedByLearning => {
                let by_member = members.get(&plans.subject)?;
                Some(saving(expected(&by_member.blind)?, expected(&by_member.informed)?))
            }
            Self::Tubes => Some(state.base.field.limit.unwrap_or(f64::INFINITY)),
            Self::Foresight => expected(&members.get(&plans.subject)?.foresight),
            Self::BlindLuck => {
                let by_member = members.get(&plans.subject)?;
                let costs = by_member.blind.iter().zip(&by_member.informed);
                Some(costs.filter(|(blind, informed)| gap(**informed, **blind) > 0.0).count() as f64)
            }
            Self::Points => Some(points),
            Self::Steps => Some(steps),
            Self::States => Some(points * steps),
            Self::Corridor => {
                let (asked, corridor) = layers.corridor.get(&plans.subject)?;
                let [near, all] = corridor.counts;
                (asked.within == state.within / 100.0).then_some(near as f64 / all.max(1) as f64)
            }
            Self::TimesFewer => {
                heuristic.trial(plans).map(|trial| trial.expanded[1] as f64 / trial.expanded[0].max(1) as f64)
            }
            Self::Overestimates => heuristic.trial(plans).map(|trial| trial.counts[0] as f64),
            Self::HeuristicGap => heuristic.trial(plans).map(|trial| gap(trial.costs[0], trial.costs[1])),
            Self::FromLoss => {
                Some(replays.loss(plans)?.position.round.abs_diff(state.pose.search.round) as f64)
            }
        }
    }

    /// A value of this fact, as people read it.
    pub fn text(self, value: f64, plans: &Plans) -> String {
        match self {
            Self::Of(_, Measure::Cost) | Self::Foresight => figure(value),
            Self::Of(_, Measure::Distance) => format!("{value:.1}"),
            Self::TimesFewer => to_digits(value, 2).to_string(),
            Self::Of(_, Measure::Gap)
            | Self::SavedByWaiting
            | Self::SavedByPlanning
            | Self::SavedOnRival
            | Self::SavedByLearning
            | Self::HeuristicGap
            | Self::Corridor => percent(value),
            Self::Of(_, Measure::Waited) => plans.units.duration(value),
            Self::Of(_, Measure::Arrival) => plans.units.moment(value),
            Self::Of(_, Measure::Worst) => to_digits(value, 2).to_string(),
            Self::Tubes if value.is_infinite() => {
                "With no limit nothing is closed, and the tubes only show where the storms are.".into()
            }
            Self::Tubes => {
                format!("Threat over {} is closed: any tube is such a place.", to_digits(value, 3))
            }
            Self::Set(_) => to_digits(value, 3).to_string(),
            _ => count(value as u64),
        }
    }

    /// The text for a fact that has no value, because it is still being computed or does not exist in this scene.
    pub fn lacking(self, plans: &Plans) -> &'static str {
        match self {
            Self::Of(planner, _) if plans.outcomes.contains_key(&planner) => "(no route)",
            Self::Of(Planner::Informed, _) | Self::SavedByLearning if !plans.learns() => "(no update)",
            Self::Set(_) => "none",
            _ => "…",
        }
    }
}

impl Measure {
    fn value(self, planner: Planner, Evidence { plans, replays, .. }: Evidence) -> Option<f64> {
        let traced = || replays.get(plans, planner)?.outcome.as_ref().ok().map(|timed| &timed.plan);
        let plan = plans.plan(planner).or_else(traced)?;
        Some(match self {
            Self::Cost => plan.cost,
            Self::Gap => gap(plan.cost, plans.best()?.cost),
            Self::Waits => plan.waits.len() as f64,
            Self::Waited => plan.time_waited(),
            Self::Arrival => plan.arrival(),
            Self::Distance => (plan.arrival() - plan.time_waited()) * plans.subject.scenario.speed,
            Self::Worst => plan.threat.iter().copied().fold(0.0, f32::max).into(),
            Self::Expanded => plan.expanded? as f64,
            Self::Cells => plan.cells? as f64,
        })
    }
}

/// A comparison of a fact with a number or with another fact, such as `optimal.waits > 0`.
pub(super) struct Condition {
    pub fact: Fact,
    holds: fn(f64, f64) -> bool,
    pub against: Term,
}

#[derive(Clone, Copy)]
pub(super) enum Term {
    Number(f64),
    Fact(Fact),
}

impl Term {
    pub fn value(self, evidence: Evidence) -> Option<f64> {
        match self {
            Self::Number(number) => Some(number),
            Self::Fact(fact) => fact.value(evidence),
        }
    }
}

impl Condition {
    pub fn parse(text: &str) -> Result<Self, String> {
        let garbled = || format!("“{text}” must be a fact, one of <, > and =, and a fact or a number");
        let [left, relation, right] = text.split_whitespace().collect::<Vec<_>>()[..] else {
            return Err(garbled());
        };
        let holds: fn(f64, f64) -> bool = match relation {
            "<" => |left, right| left < right,
            ">" => |left, right| left > right,
            "=" => |left, right| (left - right).abs() <= 1e-5 * right.abs(),
            _ => return Err(garbled()),
        };
        let against = right.parse().map(Term::Number).or_else(|_| Fact::named(right).map(Term::Fact))?;
        Ok(Self { fact: Fact::named(left)?, holds, against })
    }

    pub fn holds(&self, evidence: Evidence) -> bool {
        self.sides(evidence).is_some_and(|(left, right)| (self.holds)(left, right))
    }

    /// Whether the condition holds for the figures as the page shows them. A student can go only by those, so two that
    /// read the same count as equal.
    pub fn holds_as_shown(&self, evidence: Evidence) -> bool {
        self.sides(evidence).is_some_and(|(left, right)| {
            let reads_the_same =
                self.fact.text(left, evidence.plans) == self.fact.text(right, evidence.plans);
            (self.holds)(if reads_the_same { right } else { left }, right)
        })
    }

    fn sides(&self, evidence: Evidence) -> Option<(f64, f64)> {
        self.fact.value(evidence).zip(self.against.value(evidence))
    }
}
