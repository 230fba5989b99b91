//! What to ask the workers next, and when their answers go on screen.
//!
//! Nothing is queued. Whenever a worker is free it is asked for what the newest state lacks, so a fast drag costs one
//! question at a time. A large scene is solved by the slow worker, while the live one solves a coarse draft of it.

use lull_protocol::{Answer, Query, Question, Subject, ask, is_large};

use super::questions::{Focus, draft_of};
use crate::document::Tables;
use crate::plans::Plans;

/// The old picture stays until the newest state's picture is complete, but no longer than this. After that any newer
/// picture is shown, so that on a slow machine the route still follows a long drag.
const MOST_LAG_MS: f64 = 120.0;
/// The slow worker starts only once the scenario has rested for this long.
const REST_MS: f64 = 150.0;

pub struct Pipeline {
    pub wanted: Subject,
    pub shown: Option<Plans>,
    incoming: Option<Plans>,
    pub changed_at: f64,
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

    pub fn wanted_plans(&self) -> Option<&Plans> {
        self.plans_of(&self.wanted)
    }

    fn plans_of(&self, subject: &Subject) -> Option<&Plans> {
        self.shown.iter().chain(&self.incoming).find(|plans| plans.subject == *subject)
    }

    /// Takes the plans out of an answer. Returns false if the answer is about a subject that is of no use any more.
    pub fn take(&mut self, subject: &Subject, tables: &Tables, question: &Question, answer: &Answer) -> bool {
        if let &Question::Solve(ask::Solve { is_draft, .. }) = question {
            // Two workers answer, so a late answer may be about an earlier state. It must not replace newer plans or a
            // newer draft.
            let has_draft = self.shown.iter().chain(&self.incoming).any(|plans| plans.is_draft);
            if self.wanted_plans().is_some()
                || (has_draft && is_large(&subject.scenario) && *subject != self.wanted)
            {
                return false;
            }
            let table = tables.get(subject.table).map(|table| table.summary.clone());
            self.incoming = Some(Plans { is_draft, ..Plans::new(subject.clone(), table) });
        }
        let plans = self.incoming.iter_mut().chain(&mut self.shown).find(|plans| plans.subject == *subject);
        plans.map(|plans| plans.take(question, answer)).is_some()
    }

    /// Puts the incoming plans on screen if it is time to, and returns whether it did.
    pub fn promote(&mut self, focus: &Focus, now: f64) -> bool {
        if self.is_current() {
            (self.incoming, self.behind_since) = (None, None);
        }
        let is_overdue = self.behind_since.is_none_or(|since| now - since > MOST_LAG_MS);
        let is_due = |plans: &mut Plans| match plans.is_draft && plans.subject != self.wanted {
            // A draft with no route is never shown, since a gap may be too narrow only for its coarser grid.
            true if plans.plan(focus.state.vehicle).is_none() => false,
            true => is_overdue || draft_of(&self.wanted, focus).is_some_and(|draft| draft == plans.subject),
            false => is_overdue || (plans.subject == self.wanted && focus.needs.essential.is_empty()),
        };
        let Some(plans) = self.incoming.take_if(is_due) else { return false };
        self.behind_since = (plans.subject != self.wanted).then_some(now);
        self.shown = Some(plans);
        true
    }

    /// The next question for the worker that follows the sliders, and what it is about.
    pub fn live_question(&mut self, focus: &Focus) -> Option<(Subject, Question)> {
        if self.wanted_plans().is_none() {
            let draft = draft_of(&self.wanted, focus);
            let (is_draft, subject) = (draft.is_some(), draft.unwrap_or_else(|| self.wanted.clone()));
            let frames = focus.threat.lacking_frames(&subject, focus.playback, 3);
            let solve = ask::Solve { frames, is_draft }.question();
            return self.plans_of(&subject).is_none().then_some((subject, solve));
        }
        let mut questions: Vec<_> = focus.needs.essential.iter().collect();
        if self.is_current() || questions.is_empty() {
            questions.extend(&focus.needs.extra);
        }
        // The questions take turns, since some are asked anew on every frame and would starve the others.
        self.turn += 1;
        Some((self.wanted.clone(), questions[self.turn.checked_rem(questions.len())?].clone()))
    }

    /// The questions for the worker that runs slow planners, the most urgent first.
    pub fn slow_questions(&self, focus: &Focus, now: f64) -> Vec<Question> {
        if let Some(draft) = draft_of(&self.wanted, focus).filter(|_| self.wanted_plans().is_none()) {
            // The slow worker starts only once the draft has come, so that the draft has a core to itself. The draft's
            // snapshots are of another grid, so new ones are asked for.
            let frames = focus.playback.frames(&self.wanted, 3).collect();
            let solve = ask::Solve { frames, is_draft: false }.question();
            return self.plans_of(&draft).map(|_| solve).into_iter().collect();
        }
        if now - self.changed_at >= REST_MS { focus.needs.slow.clone() } else { Vec::new() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::state::State;

    fn subject(wait: f64) -> Subject {
        let mut scenario = State::default().scenario();
        scenario.costs.wait = wait;
        Subject::of_peaks(scenario)
    }

    /// Delivers the answer for a wait cost at a time, and returns the wait cost that is then on screen.
    fn deliver(pipeline: &mut Pipeline, wait: f64, now: f64) -> f64 {
        let answer = Answer::Solve(lull_protocol::Solved {
            range: [0.0, 1.0],
            limit: None,
            ends: [[0; 2].into(); 2],
            outcomes: Plans::computed(&State::default()).outcomes.into_iter().collect(),
            by_member: None,
            snapshots: vec![],
            roads: None,
        });
        let solve = ask::Solve { frames: vec![], is_draft: false }.question();
        pipeline.take(&subject(wait), &Tables::default(), &solve, &answer);
        let (state, playback, threat, needs) = Default::default();
        pipeline.promote(
            &Focus { state: &state, playback: &playback, threat: &threat, is_driving: false, needs },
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
