//! What to ask the workers next, and when their answers go on screen.
//!
//! Nothing is queued. Whenever a worker is free it is asked for what the newest state lacks, so a
//! fast drag costs one question at a time. A large scene is solved by the slow worker, while the live one drafts it.

use lull_core::TableSummary;
use lull_protocol::{Answer, Question, Subject, is_large};

use super::questions::{Focus, draft_of, essentials, extras, slow};
use crate::results::Results;

/// The old picture stays until the new one is whole and still wanted, but no longer than this:
/// on a slow machine the route must still follow a long drag.
const PATIENCE_MS: f64 = 120.0;
/// The slow worker starts only once the scenario has rested for this long.
const REST_MS: f64 = 150.0;

pub struct Pipeline {
    pub wanted: Subject,
    pub shown: Option<Results>,
    incoming: Option<Results>,
    changed_at: f64,
    /// Since when the picture has been waiting for a newer one.
    behind_since: Option<f64>,
    turn: usize,
}

impl Pipeline {
    pub fn new(wanted: Subject) -> Self {
        Self {
            wanted,
            shown: None,
            incoming: None,
            changed_at: f64::NEG_INFINITY,
            behind_since: None,
            turn: 0,
        }
    }

    pub fn want(&mut self, subject: Subject, now: f64) {
        if subject != self.wanted {
            (self.wanted, self.changed_at) = (subject, now);
            self.behind_since = self.behind_since.or(Some(now));
        }
    }

    /// Whether the picture is that of the newest state.
    pub fn is_current(&self) -> bool {
        self.shown.as_ref().is_some_and(|shown| shown.subject == self.wanted)
    }

    fn wanted_results(&self) -> Option<&Results> {
        self.results_of(&self.wanted)
    }

    fn results_of(&self, subject: &Subject) -> Option<&Results> {
        self.shown.iter().chain(&self.incoming).find(|results| results.subject == *subject)
    }

    pub fn take(
        &mut self,
        subject: Subject,
        table: Option<&TableSummary>,
        question: Question,
        answer: Answer,
    ) {
        if matches!(answer, Answer::Solved { .. }) {
            let is_draft = matches!(question, Question::Draft { .. });
            // Two workers answer, so what comes later may be of an earlier state.
            let has_draft = self.shown.iter().chain(&self.incoming).any(|results| results.is_draft);
            if self.wanted_results().is_some()
                || (has_draft && is_large(&subject.scenario) && subject != self.wanted)
            {
                return;
            }
            let mut results = Results { is_draft, ..Results::new(subject.clone(), table.cloned()) };
            self.shown.iter().for_each(|shown| results.inherit(shown));
            self.incoming = Some(results);
        }
        if let Some(results) =
            self.incoming.iter_mut().chain(&mut self.shown).find(|results| results.subject == subject)
        {
            results.take(question, answer);
        }
    }

    /// Puts the incoming results on screen if it is time to, and says whether it did.
    pub fn promote(&mut self, focus: &Focus, now: f64) -> bool {
        if self.is_current() {
            (self.incoming, self.behind_since) = (None, None);
        }
        let is_overdue = self.behind_since.is_none_or(|since| now - since > PATIENCE_MS);
        let is_due = |results: &mut Results| match results.is_draft && results.subject != self.wanted {
            // A gap may be too narrow only for the coarser grid.
            true if results.plan(focus.state.vehicle).is_none() => false,
            true => is_overdue || draft_of(&self.wanted, focus).is_some_and(|draft| draft == results.subject),
            false => is_overdue || (results.subject == self.wanted && essentials(results, focus).is_empty()),
        };
        let Some(results) = self.incoming.take_if(is_due) else { return false };
        self.behind_since = (results.subject != self.wanted).then_some(now);
        self.shown = Some(results);
        true
    }

    /// The snapshots to ask for with a subject's plans.
    fn first_frames(&self, subject: &Subject, focus: &Focus) -> Vec<usize> {
        let shown = self.shown.as_ref().filter(|shown| shown.subject.looks_like(subject));
        let is_lacking = |frame: &usize| shown.is_none_or(|shown| !shown.snapshots.contains_key(frame));
        focus.playback.frames(subject, 3).filter(is_lacking).collect()
    }

    /// The next question for the worker that follows the sliders, and what it is about.
    pub fn live_question(&mut self, focus: &Focus) -> Option<(Subject, Question)> {
        let Some(results) = self.wanted_results() else {
            let Some(draft) = draft_of(&self.wanted, focus) else {
                return Some((
                    self.wanted.clone(),
                    Question::Solve { frames: self.first_frames(&self.wanted, focus) },
                ));
            };
            let frames = self.first_frames(&draft, focus);
            return self.results_of(&draft).is_none().then_some((draft, Question::Draft { frames }));
        };
        let mut questions = essentials(results, focus);
        if self.is_current() || questions.is_empty() {
            questions.extend(extras(results, focus));
        }
        // They take turns, since some are asked anew on every frame.
        self.turn += 1;
        (!questions.is_empty())
            .then(|| (self.wanted.clone(), questions.swap_remove(self.turn % questions.len())))
    }

    /// The questions for the worker that runs slow planners, the most urgent first.
    pub fn slow_questions(&self, focus: &Focus, now: f64) -> Vec<Question> {
        if let Some(draft) = draft_of(&self.wanted, focus).filter(|_| self.wanted_results().is_none()) {
            // It waits for the draft, which then has a core to itself, and whose snapshots will not do.
            let solve = |_| Question::Solve { frames: focus.playback.frames(&self.wanted, 3).collect() };
            return self.results_of(&draft).map(solve).into_iter().collect();
        }
        let rested = self.wanted_results().filter(|_| now - self.changed_at >= REST_MS);
        rested.map(|results| slow(results, focus)).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::playback::Playback;
    use crate::state::State;

    fn subject(wait: f64) -> Subject {
        let mut scenario = State::default().scenario();
        scenario.costs.wait = wait;
        Subject::of_peaks(scenario)
    }

    /// Delivers the answer for a wait cost at a time, and returns the wait cost that is then on screen.
    fn deliver(pipeline: &mut Pipeline, wait: f64, now: f64) -> f64 {
        let answer = Answer::Solved {
            range: [0.0, 1.0],
            limit: None,
            ends: [[0; 2].into(); 2],
            outcomes: Results::computed(&State::default()).outcomes.into_iter().collect(),
            outlook: None,
            snapshots: vec![],
        };
        pipeline.take(subject(wait), None, Question::Solve { frames: vec![] }, answer);
        pipeline.promote(
            &Focus {
                state: &State::default(),
                playback: &Playback::default(),
                probe: None,
                game: None,
                quoted_layer: None,
            },
            now,
        );
        pipeline.shown.as_ref().unwrap().subject.scenario.costs.wait
    }

    #[test]
    fn an_overtaken_answer_is_not_shown_unless_the_picture_has_stood_too_long() {
        let mut pipeline = Pipeline::new(subject(1.0));
        assert_eq!(deliver(&mut pipeline, 1.0, 0.0), 1.0);
        pipeline.want(subject(2.0), 1000.0);
        pipeline.want(subject(3.0), 1005.0);
        assert_eq!(deliver(&mut pipeline, 2.0, 1010.0), 1.0);
        pipeline.want(subject(4.0), 1100.0);
        assert_eq!(deliver(&mut pipeline, 3.0, 1200.0), 3.0);
        assert!(!pipeline.is_current());
        assert_eq!(deliver(&mut pipeline, 4.0, 1210.0), 4.0);
        assert!(pipeline.is_current());
    }
}
