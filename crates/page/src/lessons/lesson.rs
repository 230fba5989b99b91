//! Lessons are data, in `www/lessons.json`. Their numbers come from the planners as they run.

use lull_protocol::live_planners;
use serde::Deserialize;

use super::facts::Fact;
use crate::results::Results;
use crate::state::link::{self, Link};
use crate::state::sliders;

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
    pub fn link(&self) -> Result<Link, String> {
        let mut link = link::decode(self.link.rsplit('#').next().unwrap_or(""))
            .map_err(|cause| format!("the link is damaged: {cause}"))?;
        link.state.lesson = self.id.clone();
        Ok(link)
    }

    fn check(&self) -> Result<(), String> {
        let state = self.link()?.state;
        let runs =
            |planner| live_planners(&state.scenario()).chain(state.planners()).any(|run| run == planner);
        if !(1..=self.options.len()).contains(&self.correct) {
            return Err("`correct` must be the number of an option, counted from 1".into());
        }
        if !self.control.is_empty() && sliders::find(&self.control).is_none() {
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
                let mut state = lesson.link().unwrap().state;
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
