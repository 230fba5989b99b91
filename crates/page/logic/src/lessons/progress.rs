//! What a student has done in the lessons. The browser keeps it, and no link holds it, since a link
//! that is passed on must not give the answer away.
//!
//! The text is a stored format: add keys to it, and never change one.

use crate::effect::StorageScope;
use crate::state::{State, link};

const VERSION: &str = "1";

#[derive(Debug, Default, PartialEq)]
pub(super) struct Progress {
    /// Each lesson's id with the chosen option, counted from 1.
    predictions: Vec<(String, usize)>,
    revealed: Vec<String>,
    solved: Vec<String>,
    /// The state that Explore had when the user left it for the lessons, to return to.
    pub set_aside: Option<State>,
}

impl Progress {
    pub fn prediction(&self, lesson: &str) -> Option<usize> {
        self.predictions.iter().find(|(id, _)| id == lesson).map(|(_, option)| *option)
    }

    pub fn predict(&mut self, lesson: &str, option: usize) {
        self.predictions.retain(|(id, _)| id != lesson);
        self.predictions.push((lesson.into(), option));
    }

    pub fn is_revealed(&self, lesson: &str) -> bool {
        self.revealed.iter().any(|id| id == lesson)
    }

    pub fn reveal(&mut self, lesson: &str) {
        if !self.is_revealed(lesson) {
            self.revealed.push(lesson.into());
        }
    }

    pub fn is_solved(&self, lesson: &str) -> bool {
        self.solved.iter().any(|id| id == lesson)
    }

    pub fn solve(&mut self, lesson: &str) {
        if !self.is_solved(lesson) {
            self.solved.push(lesson.into());
        }
    }

    pub fn is_begun(&self) -> bool {
        !self.predictions.is_empty()
    }

    pub fn forget_answers(&mut self) {
        *self = Self { set_aside: self.set_aside.take(), ..Self::default() };
    }

    /// The text to store in one scope. The answers are kept for the whole browser, and the scene to return to is kept
    /// only for its own tab.
    pub fn encode(&self, scope: StorageScope) -> String {
        let mut text = form_urlencoded::Serializer::new(String::new());
        text.append_pair("v", VERSION);
        if scope == StorageScope::Tab {
            self.set_aside
                .iter()
                .for_each(|state| _ = text.append_pair("explore", &link::encode(state, None)));
            return text.finish();
        }
        for (id, option) in &self.predictions {
            text.append_pair("predicted", &format!("{option}:{id}"));
        }
        self.revealed.iter().for_each(|id| _ = text.append_pair("revealed", id));
        self.solved.iter().for_each(|id| _ = text.append_pair("solved", id));
        text.finish()
    }

    /// Adds whatever can be read from a stored text of either scope. Damaged parts are skipped, since lost progress is
    /// not worth stopping the page for.
    pub fn restore(&mut self, text: &str) {
        for (key, value) in form_urlencoded::parse(text.as_bytes()) {
            match (&*key, value.split_once(':').and_then(|(option, id)| Some((option.parse().ok()?, id)))) {
                ("predicted", Some((option, id))) => self.predict(id, option),
                ("revealed", _) => self.reveal(&value),
                ("solved", _) => self.solve(&value),
                // If the scene could only be opened with changes, it is not restored at all.
                ("explore", _) => {
                    self.set_aside =
                        link::decode(&value).ok().filter(|link| link.remark.is_none()).map(|link| link.state)
                }
                _ => {}
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn restored(text: &str) -> Progress {
        let mut progress = Progress::default();
        progress.restore(text);
        progress
    }

    #[test]
    fn solved_challenges_open_whole() {
        let text = include_str!("../../../../../tests/fixtures/progress-v1-challenges.txt").trim();
        assert_eq!(["why-wait", "prices"].map(|id| restored(text).is_solved(id)), [true, false]);
        assert_eq!(restored(text).encode(StorageScope::Browser), text);
    }

    #[test]
    fn version_1_opens_whole() {
        let progress = restored(include_str!("../../../../../tests/fixtures/progress-v1.txt").trim());
        assert_eq!(
            ["why-wait", "a:b&ü", "coarse"].map(|id| progress.prediction(id)),
            [Some(2), Some(3), None]
        );
        assert_eq!(["why-wait", "a:b&ü"].map(|id| progress.is_revealed(id)), [true, false]);
        assert_eq!(progress.set_aside, Some(link::decode("v=1&scene=three-peaks&np=5&n=32").unwrap().state));
        assert_eq!(
            restored(
                &[StorageScope::Tab, StorageScope::Browser].map(|scope| progress.encode(scope)).join("&")
            ),
            progress
        );
    }

    #[test]
    fn damage_loses_only_what_it_touches() {
        let progress = restored("v=1&predicted=x:prices&predicted=1:coarse&explore=sum%3D0&=&%");
        assert_eq!(progress, Progress { predictions: vec![("coarse".into(), 1)], ..Progress::default() });
    }
}
