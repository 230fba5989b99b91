//! Keeps the plans up to date with the state. It sends the features' questions to the live and the slow worker, and
//! takes the plans out of their answers.

mod pipeline;
mod questions;

use lull_core::Planner;
use lull_protocol::{Answer, Question, Reply, Request, Subject, ask};
use pipeline::Pipeline;
pub(crate) use questions::{Focus, ask_for_comparisons, ask_for_routes};

use crate::document::{Document, Tables};
use crate::effect::Stale;
use crate::outbox::Outbox;
use crate::plans::Plans;
use crate::workers::{Job, JobResult, WorkerSlot};

/// Work on a scenario that is no longer wanted is ended after this long, unless it is nearly done.
const STALE_MS: f64 = 300.0;
const NEARLY_DONE: f64 = 0.7;

pub struct Planning {
    pipeline: Pipeline,
}

impl Default for Planning {
    fn default() -> Self {
        Self { pipeline: Pipeline::new(Document::default().subject().clone()) }
    }
}

impl Planning {
    /// The plans on screen. They may be those of an earlier state.
    pub fn shown(&self) -> Option<&Plans> {
        self.pipeline.shown.as_ref()
    }

    /// The plans on screen, if they are those of the newest state.
    pub fn current(&self) -> Option<&Plans> {
        self.shown().filter(|_| self.pipeline.is_current())
    }

    /// Whether what is on screen is from a coarser grid than the user's.
    pub fn is_provisional(&self) -> bool {
        self.shown().is_some_and(|shown| shown.is_draft) && !self.pipeline.is_current()
    }

    /// Whether the screen shows this planner's final outcome for the newest state.
    pub fn is_settled(&self, planner: Planner) -> bool {
        self.current().is_some_and(|plans| plans.outcomes.contains_key(&planner))
    }

    /// The plans of the newest state, once they have come. They may not be on screen yet.
    pub(crate) fn newest(&self) -> Option<&Plans> {
        self.pipeline.wanted_plans()
    }

    /// When the scenario last changed.
    pub(crate) fn changed_at(&self) -> f64 {
        self.pipeline.changed_at
    }

    pub(crate) fn want(&mut self, subject: &Subject, now: f64) {
        self.pipeline.want(subject.clone(), now);
    }

    /// Puts newer plans on screen if it is time to.
    pub(crate) fn promote(&mut self, focus: &Focus, out: &mut Outbox) {
        if self.pipeline.promote(focus, out.now) {
            out.redraw(Stale::ALL);
        }
    }

    /// Takes the plans out of a worker's answer. Returns the answer for the feature that asked, unless it is out of date.
    pub(crate) fn take(
        &mut self,
        result: JobResult,
        worker: &mut WorkerSlot,
        tables: &Tables,
        out: &mut Outbox,
    ) -> Option<(Subject, Question, Answer)> {
        let JobResult::Replied(Request::Ask(subject, question), Reply::Answer(answer), _) = result else {
            worker.report(result, out);
            return None;
        };
        self.pipeline.take(&subject, tables, &question, &answer).then_some((*subject, question, answer))
    }

    /// Ends the work that is no longer wanted, and gives each free worker its next question.
    pub(crate) fn dispatch(
        &mut self,
        focus: &Focus,
        [live, slow]: [&mut WorkerSlot; 2],
        tables: &Tables,
        out: &mut Outbox,
    ) {
        let now = out.now;
        let is_long =
            |job: &Job| now - job.since > STALE_MS && job.progress.is_some_and(|share| share < NEARLY_DONE);
        let is_draft =
            |job: &Job| matches!(&*job.request, Request::Ask(_, Question::Solve(asked)) if asked.is_draft);
        if live.job().is_some_and(|job| is_long(job) && self.wanted_question(job).is_none() && !is_draft(job))
        {
            live.stop(out);
        }
        let slow_questions = self.pipeline.slow_questions(focus, out.now);
        // Outdated work by the live planners is left to finish unless it is long, since a new worker would take about
        // as long to start.
        let is_needed = |job: &Job| match &*job.request {
            Request::Ask(
                _,
                Question::Solve(_) | Question::Plan(ask::Plan { planner: Planner::KeepMoving, .. }),
            ) => self.wanted_question(job).is_some() || !is_long(job),
            _ => self.wanted_question(job).is_some_and(|question| slow_questions.contains(question)),
        };
        if slow.job().is_some_and(|job| !is_needed(job)) {
            slow.stop(out);
        }
        let for_live = live.is_free().then(|| self.pipeline.live_question(focus)).flatten();
        let for_slow = slow_questions.into_iter().next().filter(|_| slow.is_free());
        for (worker, asked) in
            [(live, for_live), (slow, for_slow.map(|question| (self.pipeline.wanted.clone(), question)))]
        {
            let Some((subject, question)) = asked else { continue };
            let table = tables.get(subject.table).map(|table| table.packed.clone());
            worker.send(Request::Ask(Box::new(subject), question), table, out);
        }
    }

    /// A job's question, if it is about the newest state.
    fn wanted_question<'a>(&self, job: &'a Job) -> Option<&'a Question> {
        match &*job.request {
            Request::Ask(subject, question) if **subject == self.pipeline.wanted => Some(question),
            _ => None,
        }
    }
}
