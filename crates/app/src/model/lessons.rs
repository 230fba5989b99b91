//! Lessons are data, in `www/lessons.json`. Their numbers come from the planners as they run.

use lull_core::Planner;
use lull_core::study::gap;
use lull_protocol::QUICK_PLANNERS;
use serde::Deserialize;

use super::link;
use super::results::Results;
use super::state::{Layer, State};
use super::wording::{count, figure, percent};

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lesson {
    pub id: String,
    pub title: String,
    /// The scene, as the part of a link after `#`.
    link: String,
    pub story: String,
    pub question: String,
    pub options: Vec<String>,
    /// The right option, counted from 1.
    pub correct: usize,
    /// The key of the one control that shows, or nothing if the thing to drag is on the map.
    #[serde(default)]
    pub control: String,
    pub task: String,
    /// A sentence with `{facts}` in it, which follows the scene as it changes.
    pub readout: String,
    pub answer: String,
    /// What the answer claims, for the tests.
    #[serde(default)]
    #[cfg_attr(not(test), expect(dead_code))]
    checks: Vec<Check>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
#[cfg_attr(not(test), expect(dead_code))]
struct Check {
    /// Settings to add to the lesson's link.
    with: String,
    /// Comparisons of facts and numbers, such as `optimal.waits > 0`.
    that: Vec<String>,
}

/// Reads the lessons' file. The error names the lesson and what is wrong with it.
pub fn parse(json: &str) -> Result<Vec<Lesson>, String> {
    let lessons: Vec<Lesson> =
        serde_json::from_str(json.trim_start_matches('\u{feff}')).map_err(|error| error.to_string())?;
    for lesson in &lessons {
        lesson.check().map_err(|cause| format!("in the lesson “{}”, {cause}", lesson.id))?;
    }
    if lessons.is_empty() { Err("there are none".into()) } else { Ok(lessons) }
}

impl Lesson {
    pub fn state(&self) -> Result<State, String> {
        let link = link::decode(self.link.rsplit('#').next().unwrap_or(""))
            .map_err(|cause| format!("the link is damaged: {cause}"))?;
        Ok(State { lesson: self.id.clone(), ..link.state })
    }

    fn check(&self) -> Result<(), String> {
        let state = self.state()?;
        let traced = if let Layer::Expanded(planner) = state.layer { planner } else { state.vehicle };
        let runs = |planner| {
            QUICK_PLANNERS.contains(&planner) || [state.vehicle, state.rival, traced].contains(&planner)
        };
        if !(1..=self.options.len()).contains(&self.correct) {
            return Err("`correct` must be the number of an option, counted from 1".into());
        }
        if !self.control.is_empty() && super::sliders::find(&self.control).is_none() {
            return Err(format!("there is no control “{}”", self.control));
        }
        self.readout.split(['{', '}']).skip(1).step_by(2).try_for_each(|name| match Fact::named(name) {
            None => Err(format!("there is no fact “{name}”")),
            Some(Fact::Of(planner, _)) if !runs(planner) => {
                Err(format!("“{name}” needs {planner} as the vehicle or the rival"))
            }
            Some(_) => Ok(()),
        })
    }

    /// The readout with today's numbers. One that is still being computed is an ellipsis.
    pub fn readout(&self, results: &Results) -> String {
        let part = |(index, text): (usize, &str)| match index % 2 {
            0 => text.to_owned(),
            _ => Fact::named(text).and_then(|fact| fact.text(results)).unwrap_or("…".into()),
        };
        self.readout.split(['{', '}']).enumerate().map(part).collect()
    }
}

#[derive(Clone, Copy)]
enum Measure {
    Cost,
    Gap,
    Waits,
    Waited,
    Arrival,
    Distance,
    Expanded,
    Cells,
}

#[derive(Clone, Copy)]
enum Fact {
    Of(Planner, Measure),
    SavedByWaiting,
    SavedByPlanning,
    Points,
    Steps,
}

impl Fact {
    fn named(name: &str) -> Option<Self> {
        use Measure::*;
        Some(match name.split_once('.')? {
            ("saved", "waiting") => Self::SavedByWaiting,
            ("saved", "planning") => Self::SavedByPlanning,
            ("grid", "points") => Self::Points,
            ("grid", "steps") => Self::Steps,
            (planner, measure) => {
                let measures = [
                    ("cost", Cost),
                    ("gap", Gap),
                    ("waits", Waits),
                    ("waited", Waited),
                    ("arrival", Arrival),
                    ("distance", Distance),
                    ("expanded", Expanded),
                    ("cells", Cells),
                ];
                Self::Of(planner.parse().ok()?, super::settings::named(&measures, measure).ok()?)
            }
        })
    }

    fn value(self, results: &Results) -> Option<f64> {
        let (planner, measure) = match self {
            Self::SavedByWaiting => return Some(results.saved_by_waiting()),
            Self::SavedByPlanning => return results.saving(Planner::NoWait, Planner::KeepMoving),
            Self::Points => return Some(results.grid.size.pow(2) as f64),
            Self::Steps => return Some(results.grid.steps as f64),
            Self::Of(planner, measure) => (planner, measure),
        };
        let plan = results.plan(planner)?;
        Some(match measure {
            Measure::Cost => plan.cost,
            Measure::Gap => gap(plan.cost, results.plan(Planner::Optimal)?.cost),
            Measure::Waits => plan.waits.len() as f64,
            Measure::Waited => plan.time_waited(),
            Measure::Arrival => results.arrival(plan),
            Measure::Distance => {
                (results.arrival(plan) - plan.time_waited()) * results.subject.scenario.speed
            }
            Measure::Expanded => plan.expanded? as f64,
            Measure::Cells => plan.cells? as f64,
        })
    }

    fn text(self, results: &Results) -> Option<String> {
        let value = self.value(results)?;
        Some(match self {
            Self::Of(_, Measure::Cost) => figure(value),
            Self::Of(_, Measure::Distance) => format!("{value:.1}"),
            Self::Of(_, Measure::Gap) | Self::SavedByWaiting | Self::SavedByPlanning => percent(value),
            Self::Of(_, Measure::Waited) => results.units.duration(value),
            Self::Of(_, Measure::Arrival) => results.units.moment(value),
            _ => count(value as u64),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LESSONS: &str = include_str!("../../../../www/lessons.json");

    fn holds(claim: &str, results: &Results) -> bool {
        let [left, relation, right] = claim.split(' ').collect::<Vec<_>>()[..] else {
            panic!("cannot read {claim}")
        };
        let [left, right] = [left, right]
            .map(|term| term.parse().unwrap_or_else(|_| Fact::named(term).unwrap().value(results).unwrap()));
        println!("{claim}: {left} and {right}");
        match relation {
            "<" => left < right,
            ">" => left > right,
            "=" => (left - right).abs() <= 1e-5 * right.abs(),
            _ => panic!("cannot read {claim}"),
        }
    }

    #[test]
    fn every_lessons_claims_hold() {
        for lesson in parse(LESSONS).unwrap() {
            assert!(!lesson.checks.is_empty(), "{} claims nothing", lesson.id);
            for check in &lesson.checks {
                let mut state = lesson.state().unwrap();
                form_urlencoded::parse(check.with.as_bytes())
                    .for_each(|(key, value)| state.set(&key, &value).unwrap());
                let results = Results::computed(&state);
                assert!(
                    check.that.iter().all(|claim| holds(claim, &results)),
                    "{} with {}",
                    lesson.id,
                    check.with
                );
                assert!(!lesson.readout(&results).contains(['…', '{']));
            }
        }
    }

    #[test]
    fn an_instructors_slip_is_named() {
        let slips = [
            ("{saved.waiting}", "{saved.wating}", "saved.wating"),
            ("\"question\"", "\"qestion\"", "qestion"),
            ("scene=storms", "scene=storm", "scene"),
        ];
        for (right, wrong, named) in slips {
            assert!(parse(&LESSONS.replace(right, wrong)).unwrap_err().contains(named));
        }
    }
}
