//! Lessons are data, in `www/lessons.json`. Their numbers come from the planners as they run.

use lull_protocol::live_planners;
use serde::Deserialize;

use super::facts::{Condition, Evidence, Fact, Term};
use crate::state::link::{self, Link};
use crate::state::{Layer, sliders};

/// One lesson. Any of its texts but the title may name `{facts}`, which are filled in from the scene as it changes.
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
    /// Settings that carry out the task, for the tests.
    #[serde(default)]
    pub task_with: String,
    pub readout: String,
    pub answer: String,
    pub challenge: Option<Challenge>,
    /// What the answer claims, for the tests.
    #[serde(default)]
    pub checks: Vec<Check>,
    /// The map layer that the lesson's link opens with.
    #[serde(skip)]
    pub(super) layer: Option<Layer>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Challenge {
    /// The challenge's text. In it, `{aim.1}` stands for the number that the first condition compares with.
    pub text: String,
    /// The conditions that must all hold.
    that: Vec<String>,
    /// Settings that solve the challenge, for the tests.
    #[serde(default)]
    pub with: String,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Check {
    /// Settings to add to the lesson's link.
    pub with: String,
    that: Vec<String>,
}

/// Reads the lessons' file. The error names the lesson and what is wrong with it.
pub fn parse(json: &str) -> Result<Vec<Lesson>, String> {
    let mut lessons: Vec<Lesson> =
        serde_json::from_str(json.trim_start_matches('\u{feff}')).map_err(|error| error.to_string())?;
    for lesson in &mut lessons {
        lesson.layer = lesson.link().ok().map(|link| link.state.layer);
        lesson.check().map_err(|cause| format!("in the lesson “{}”, {cause}", lesson.id))?;
    }
    if lessons.is_empty() { Err("there are none".into()) } else { Ok(lessons) }
}

impl Challenge {
    pub fn is_met(&self, evidence: Evidence) -> bool {
        self.that
            .iter()
            .all(|text| Condition::parse(text).is_ok_and(|parsed| parsed.holds_as_shown(evidence)))
    }
}

impl Check {
    /// The first of the check's conditions that does not hold.
    pub fn unmet(&self, evidence: Evidence) -> Option<&String> {
        self.that.iter().find(|text| !Condition::parse(text).is_ok_and(|condition| condition.holds(evidence)))
    }
}

impl Lesson {
    pub fn link(&self) -> Result<Link, String> {
        let mut link = link::decode(self.link.rsplit('#').next().unwrap_or(""))
            .map_err(|cause| format!("the link is damaged: {cause}"))?;
        link.state.lesson = self.id.clone();
        Ok(link)
    }

    /// Every text that a student reads, the title apart.
    pub fn prose(&self) -> impl Iterator<Item = &String> {
        let challenge = self.challenge.iter().map(|challenge| &challenge.text);
        [&self.story, &self.question, &self.task, &self.readout, &self.answer]
            .into_iter()
            .chain(&self.options)
            .chain(challenge)
    }

    /// One of the lesson's texts, with each `{fact}` replaced by its present value.
    pub fn filled(&self, text: &str, evidence: Option<Evidence>) -> String {
        let quote = |name: &str| {
            let (evidence @ Evidence { plans, .. }, (fact, term)) = (evidence?, self.quoted(name).ok()?);
            let value = term.value(evidence);
            Some(value.map_or(fact.lacking(plans).into(), |value| fact.text(value, plans)))
        };
        let part = |(index, part): (usize, &str)| {
            if index % 2 == 0 { part.to_owned() } else { quote(part).unwrap_or("…".into()) }
        };
        text.split(['{', '}']).enumerate().map(part).collect()
    }

    /// What is said of a prediction, before the answer.
    pub fn feedback(&self, prediction: Option<usize>) -> String {
        let option = |number: usize| self.options.get(number.checked_sub(1)?);
        let right = &self.options[self.correct - 1];
        match prediction.and_then(option) {
            Some(_) if prediction == Some(self.correct) => "You were right.".into(),
            Some(chosen) => format!("You chose “{chosen}”. The answer is “{right}”."),
            None => format!("The answer is “{right}”."),
        }
    }

    /// The kind of number that a name in braces stands for, and where its value comes from.
    fn quoted(&self, name: &str) -> Result<(Fact, Term), String> {
        let number =
            name.strip_prefix("aim.").and_then(|number| number.parse::<usize>().ok()?.checked_sub(1));
        match number.and_then(|index| self.challenge.as_ref()?.that.get(index)) {
            Some(condition) => {
                Condition::parse(condition).map(|condition| (condition.fact, condition.against))
            }
            None => Fact::named(name).map(|fact| (fact, Term::Fact(fact))),
        }
    }

    fn check(&self) -> Result<(), String> {
        let state = self.link()?.state;
        if !(1..=self.options.len()).contains(&self.correct) {
            return Err("`correct` must be the number of an option, counted from 1".into());
        }
        if !self.control.is_empty() && sliders::find(&self.control).is_none() {
            return Err(format!("there is no control “{}”", self.control));
        }
        let is_computed = |name: &str, term| match term {
            Term::Fact(Fact::Of(planner, _))
                if !live_planners(&state.scenario()).chain(state.planners()).any(|run| run == planner) =>
            {
                Err(format!("“{name}” needs {planner} as the vehicle or the rival"))
            }
            _ => Ok(()),
        };
        for text in self.challenge.iter().flat_map(|challenge| &challenge.that) {
            let Condition { fact, against, .. } = Condition::parse(text)?;
            is_computed(text, Term::Fact(fact)).and(is_computed(text, against))?;
        }
        let mut names = self.prose().flat_map(|text| text.split(['{', '}']).skip(1).step_by(2));
        names.try_for_each(|name| is_computed(name, self.quoted(name)?.1))
    }
}
