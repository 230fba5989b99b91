//! What to ask the workers next, and when their answers go on screen.
//!
//! Nothing is queued. Whenever a worker is free it is asked for what the newest state lacks, so a
//! fast drag costs one question at a time.

use lull_core::{Planner, Point, TableSummary};
use lull_protocol::{Answer, OverlayKind, Question, Subject};

use super::playback::Playback;
use super::results::Results;
use super::state::{Layer, Panel, State, is_multires};

/// The old picture stays until the new one is whole and still wanted, but no longer than this:
/// on a slow machine the route must still follow a long drag.
const PATIENCE_MS: f64 = 120.0;
/// The slow worker starts only once the scenario has rested for this long.
const REST_MS: f64 = 150.0;
/// A search over fewer states than this is too quick to hold up a slider.
const QUICK_STATES: usize = 400_000;

/// What the user is looking at.
pub struct Focus<'a> {
    pub state: &'a State,
    pub playback: &'a Playback,
    pub probe: Option<Point>,
    /// The path of a person who is driving.
    pub game: Option<&'a [Point]>,
}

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
        self.shown.iter().chain(&self.incoming).find(|results| results.subject == self.wanted)
    }

    /// What is on screen, if its snapshots also serve this subject.
    fn shown_with_field_of(&self, subject: &Subject) -> Option<&Results> {
        self.shown.as_ref().filter(|shown| shown.subject.has_field_of(subject))
    }

    pub fn take(
        &mut self,
        subject: Subject,
        table: Option<&TableSummary>,
        question: Question,
        answer: Answer,
    ) {
        if matches!(answer, Answer::Solved { .. }) {
            let snapshots =
                self.shown_with_field_of(&subject).map(|shown| shown.snapshots.clone()).unwrap_or_default();
            self.incoming = Some(Results { snapshots, ..Results::new(subject.clone(), table.cloned()) });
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
        let is_whole =
            |results: &Results| results.subject == self.wanted && essentials(results, focus).is_empty();
        let Some(results) = self.incoming.take_if(|results| is_overdue || is_whole(results)) else {
            return false;
        };
        self.behind_since = (results.subject != self.wanted).then_some(now);
        self.shown = Some(results);
        true
    }

    /// The next question for the worker that follows the sliders.
    pub fn live_question(&mut self, focus: &Focus) -> Option<Question> {
        let Some(results) = self.wanted_results() else {
            let shown = self.shown_with_field_of(&self.wanted);
            let is_lacking = |frame: &usize| shown.is_none_or(|shown| !shown.snapshots.contains_key(frame));
            return Some(Question::Solve {
                frames: focus.playback.frames(&self.wanted, 3).filter(is_lacking).collect(),
            });
        };
        let mut questions = essentials(results, focus);
        if self.is_current() || questions.is_empty() {
            questions.extend(extras(results, focus));
        }
        // They take turns, since some are asked anew on every frame.
        self.turn += 1;
        (!questions.is_empty()).then(|| questions.swap_remove(self.turn % questions.len()))
    }

    /// The questions for the worker that runs slow planners, the most urgent first.
    pub fn slow_questions(&self, focus: &Focus, now: f64) -> Vec<Question> {
        let Some(results) = self.wanted_results().filter(|_| now - self.changed_at >= REST_MS) else {
            return Vec::new();
        };
        let mut questions = if is_quick(results) { Vec::new() } else { searches(results, focus.state) };
        if focus.state.panel == Panel::Compare {
            let lacking = |planner: &&Planner| {
                !results.outcomes.contains_key(planner) && planner.check(&results.subject.scenario).is_ok()
            };
            questions.extend(
                Planner::ALL
                    .iter()
                    .rev()
                    .filter(lacking)
                    .map(|&planner| Question::Plan { planner, trace: false }),
            );
        }
        questions
    }
}

fn is_quick(results: &Results) -> bool {
    results.grid.size.pow(2) * results.grid.steps <= QUICK_STATES
}

/// The chosen planners on the uniform grid that have yet to run.
fn searches(results: &Results, state: &State) -> Vec<Question> {
    let traced = match state.layer {
        Layer::Expanded(planner) if results.expanded.as_ref().is_none_or(|(done, _)| *done != planner) => {
            Some(planner)
        }
        _ => None,
    };
    let lacking = [state.vehicle, state.rival]
        .into_iter()
        .filter(|planner| !is_multires(*planner) && !results.outcomes.contains_key(planner));
    lacking.chain(traced).map(|planner| Question::Plan { planner, trace: Some(planner) == traced }).collect()
}

/// The layer that the live worker computes, if the map needs one.
pub fn overlay_kind(results: &Results, state: &State, step: usize) -> Option<OverlayKind> {
    match state.layer {
        Layer::Waiting | Layer::Arrows => Some(OverlayKind::BestActions),
        Layer::CostToGo => Some(OverlayKind::CostToGo),
        Layer::LocalTest => Some(OverlayKind::LocalTest),
        Layer::Threat if is_multires(state.vehicle) => {
            let path = &results.route(state.vehicle)?.path;
            Some(OverlayKind::Knowledge(path[step.min(path.len() - 1)]))
        }
        Layer::Threat | Layer::Expanded(_) => None,
    }
}

/// What the map is not whole without.
fn essentials(results: &Results, focus: &Focus) -> Vec<Question> {
    let state = focus.state;
    let mut questions = if is_quick(results) { searches(results, state) } else { Vec::new() };
    // Only the drive that never waits can tell whether a wait was a mistake.
    let foil = (state.vehicle == Planner::Multires).then_some(Planner::MultiresNoWait);
    for planner in
        [state.vehicle, state.rival].into_iter().chain(foil).filter(|&planner| is_multires(planner))
    {
        let path = results.drives.get(&planner).map_or(&[][..], |log| &log.so_far.path);
        if !results.arrives(path) {
            questions.push(Question::Drive { planner, known: path.len().saturating_sub(1) });
        }
    }
    let step = results.step_at(focus.playback.time);
    let is_behind =
        |kind: &OverlayKind| results.overlay.as_ref().is_none_or(|known| (known.0, known.1) != (*kind, step));
    questions.extend(
        overlay_kind(results, state, step).filter(is_behind).map(|kind| Question::Overlay { kind, step }),
    );
    if state.panel == Panel::Why && is_quick(results) {
        questions.extend(explanations(results, state));
    }
    questions
}

fn explanations(results: &Results, state: &State) -> impl Iterator<Item = Question> {
    let is_drawn = |path: &Vec<Point>| results.space_time.as_ref().is_some_and(|(drawn, _)| drawn == path);
    let path = results.plan(state.vehicle).map(|plan| &plan.path).filter(|path| !is_drawn(path));
    path.map(|path| Question::SpaceTime { path: path.clone() })
        .into_iter()
        .chain(results.departures.is_none().then_some(Question::Departures))
}

/// What can follow the map onto the screen.
fn extras(results: &Results, focus: &Focus) -> Vec<Question> {
    let mut questions = Vec::new();
    let lacking = |count| {
        focus.playback.frames(&results.subject, count).filter(|frame| !results.snapshots.contains_key(frame))
    };
    if lacking(8).next().is_some() {
        // Few at a time, since a slider has to wait for them.
        questions.push(Question::Snapshots { frames: lacking(12).take(2).collect() });
    }
    let step = results.step_at(focus.playback.time);
    let is_known = |point: &Point| results.choices.is_some_and(|known| (known.0, known.1) == (*point, step));
    questions
        .extend(focus.probe.filter(|point| !is_known(point)).map(|point| Question::Choices { point, step }));
    let is_judged =
        |path: &&[Point]| results.judgement.as_ref().is_some_and(|judged| judged.plan.path == *path);
    questions.extend(
        focus.game.filter(|path| !is_judged(path)).map(|path| Question::Judge { path: path.to_vec() }),
    );
    if focus.state.panel == Panel::Why && !is_quick(results) {
        questions.extend(explanations(results, focus.state));
    }
    questions
}

#[cfg(test)]
mod tests {
    use super::*;

    fn subject(wait: f64) -> Subject {
        let mut scenario = State::default().scenario();
        scenario.costs.wait = wait;
        Subject { scenario, table: None }
    }

    /// Delivers the answer for a wait cost at a time, and returns the wait cost that is then on screen.
    fn deliver(pipeline: &mut Pipeline, wait: f64, now: f64) -> f64 {
        let answer = Answer::Solved {
            range: [0.0, 1.0],
            outcomes: Results::computed(&State::default()).outcomes.into_iter().collect(),
            snapshots: vec![],
        };
        pipeline.take(subject(wait), None, Question::Solve { frames: vec![] }, answer);
        pipeline.promote(
            &Focus { state: &State::default(), playback: &Playback::default(), probe: None, game: None },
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
