//! The live numbers that a lesson can quote and check.

use lull_core::Planner;
use lull_core::study::{gap, saving};

use crate::numbers::{count, figure, percent, to_digits};
use crate::results::Results;
use crate::state::State;
use crate::state::settings::{self, Setting};
use crate::state::values::named;
use crate::wording::expected;

#[derive(Clone, Copy)]
pub(super) enum Measure {
    Cost,
    Gap,
    Waits,
    Waited,
    Arrival,
    Distance,
    /// The most threat that it meets.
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
    /// What the trip costs on average with foresight, and in how many members the blind plan is the luckier.
    Foresight,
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
}

const OF_THE_SCENE: [(&str, Fact); 12] = [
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

    pub fn value(self, results: &Results, state: &State) -> Option<f64> {
        let (points, steps) = (results.grid.size.pow(2) as f64, results.grid.steps as f64);
        match self {
            Self::Of(planner, measure) => measure.value(planner, results),
            Self::Set(setting) => (setting.get)(state).parse().ok(),
            Self::SavedByWaiting => Some(results.saved_by_waiting()),
            Self::SavedByPlanning => results.saving(Planner::NoWait, Planner::KeepMoving),
            Self::SavedOnRival => results.saving(state.rival, state.vehicle),
            Self::SavedByLearning => {
                let outlook = results.outlook.as_ref()?;
                Some(saving(expected(&outlook.blind)?, expected(&outlook.informed)?))
            }
            Self::Tubes => Some(state.base.field.limit.unwrap_or(f64::INFINITY)),
            Self::Foresight => expected(&results.outlook.as_ref()?.foresight),
            Self::BlindLuck => {
                let outlook = results.outlook.as_ref()?;
                Some(
                    outlook
                        .blind
                        .iter()
                        .zip(&outlook.informed)
                        .filter(|(blind, informed)| gap(**informed, **blind) > 0.0)
                        .count() as f64,
                )
            }
            Self::Points => Some(points),
            Self::Steps => Some(steps),
            Self::States => Some(points * steps),
            Self::Corridor => {
                let (_, corridor) =
                    results.corridor.as_ref().filter(|known| known.0 == state.within / 100.0)?;
                Some(corridor.counts[0] as f64 / corridor.counts[1].max(1) as f64)
            }
            Self::FromLoss => Some(results.loss()?.position.round.abs_diff(state.pose.search.round) as f64),
        }
    }

    /// A value of this fact, as people read it.
    pub fn text(self, value: f64, results: &Results) -> String {
        match self {
            Self::Of(_, Measure::Cost) | Self::Foresight => figure(value),
            Self::Of(_, Measure::Distance) => format!("{value:.1}"),
            Self::Of(_, Measure::Gap)
            | Self::SavedByWaiting
            | Self::SavedByPlanning
            | Self::SavedOnRival
            | Self::SavedByLearning
            | Self::Corridor => percent(value),
            Self::Of(_, Measure::Waited) => results.units.duration(value),
            Self::Of(_, Measure::Arrival) => results.units.moment(value),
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

    /// A fact that has no value is either still being computed, or does not exist in this scene.
    pub fn lacking(self, results: &Results) -> &'static str {
        match self {
            Self::Of(planner, _) if results.outcomes.contains_key(&planner) => "(no route)",
            Self::Of(Planner::Informed, _) | Self::SavedByLearning if !results.learns() => "(no update)",
            Self::Set(_) => "none",
            _ => "…",
        }
    }
}

impl Measure {
    fn value(self, planner: Planner, results: &Results) -> Option<f64> {
        let traced = || results.replay(planner)?.outcome.as_ref().ok().map(|timed| &timed.plan);
        let plan = results.plan(planner).or_else(traced)?;
        Some(match self {
            Self::Cost => plan.cost,
            Self::Gap => gap(plan.cost, results.best()?.cost),
            Self::Waits => plan.waits.len() as f64,
            Self::Waited => plan.time_waited(),
            Self::Arrival => plan.arrival(),
            Self::Distance => (plan.arrival() - plan.time_waited()) * results.subject.scenario.speed,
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
    pub fn value(self, results: &Results, state: &State) -> Option<f64> {
        match self {
            Self::Number(number) => Some(number),
            Self::Fact(fact) => fact.value(results, state),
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

    pub fn holds(&self, results: &Results, state: &State) -> bool {
        self.sides(results, state).is_some_and(|(left, right)| (self.holds)(left, right))
    }

    /// A student can only go by the figures on the page, so two that read the same count as equal.
    pub fn holds_as_shown(&self, results: &Results, state: &State) -> bool {
        self.sides(results, state).is_some_and(|(left, right)| {
            let reads_the_same = self.fact.text(left, results) == self.fact.text(right, results);
            (self.holds)(if reads_the_same { right } else { left }, right)
        })
    }

    fn sides(&self, results: &Results, state: &State) -> Option<(f64, f64)> {
        self.fact.value(results, state).zip(self.against.value(results, state))
    }
}
