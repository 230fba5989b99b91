//! Keeps the results up with the state: asks the live and the slow worker, and takes their answers.

mod pipeline;
mod questions;

use lull_core::Planner;
use lull_protocol::{Answer, Question, Reply, Request, Subject};

use crate::document::Tables;
use crate::effect::Stale;
use crate::outbox::Outbox;
use crate::results::Results;
use crate::workers::{Ending, Job, Lane};
use pipeline::Pipeline;
pub(crate) use questions::Focus;

/// Work on a scenario that is no longer wanted is ended after this long, unless it is nearly done.
const STALE_MS: f64 = 300.0;
const NEARLY_DONE: f64 = 0.7;

pub struct Planning {
    pipeline: Pipeline,
}

impl Planning {
    pub(crate) fn new(subject: &Subject) -> Self {
        Self { pipeline: Pipeline::new(subject.clone()) }
    }

    /// The results on screen. They may be those of an earlier state.
    pub fn shown(&self) -> Option<&Results> {
        self.pipeline.shown.as_ref()
    }

    /// The results on screen, if they are those of the newest state.
    pub fn current(&self) -> Option<&Results> {
        self.shown().filter(|_| self.pipeline.is_current())
    }

    /// Whether what is on screen is from a coarser grid than the user's.
    pub fn is_provisional(&self) -> bool {
        self.shown().is_some_and(|shown| shown.is_draft) && !self.pipeline.is_current()
    }

    /// Whether what is on screen is this planner's last word on the newest state.
    pub fn is_settled(&self, planner: Planner) -> bool {
        self.current().is_some_and(|results| results.outcomes.contains_key(&planner))
    }

    pub(crate) fn want(&mut self, subject: &Subject, now: f64) {
        self.pipeline.want(subject.clone(), now);
    }

    /// Puts newer results on screen if it is time to.
    pub(crate) fn promote(&mut self, focus: &Focus, out: &mut Outbox) {
        if self.pipeline.promote(focus, out.now) {
            out.redraw(Stale::ALL);
        }
    }

    pub(crate) fn take(&mut self, ending: Ending, lane: &mut Lane, tables: &Tables, out: &mut Outbox) {
        let Ending::Replied(Request::Ask(subject, question), Reply::Answer(answer), _) = ending else {
            lane.report(ending, out);
            return;
        };
        if self.shown().is_some_and(|shown| shown.subject == *subject) {
            let is_for_the_map_alone =
                matches!(answer, Answer::Snapshots(_) | Answer::Overlay(_) | Answer::Choices(_));
            out.redraw(Stale { report: !is_for_the_map_alone, ..Stale::MAP });
        }
        let table = tables.get(subject.table).map(|table| &table.summary);
        self.pipeline.take(*subject, table, question, answer);
    }

    /// Ends the work that is no longer wanted, and gives each free worker its next question.
    pub(crate) fn dispatch(
        &mut self,
        focus: &Focus,
        [live, slow]: [&mut Lane; 2],
        tables: &Tables,
        out: &mut Outbox,
    ) {
        let now = out.now;
        let is_long =
            |job: &Job| now - job.since > STALE_MS && job.progress.is_some_and(|share| share < NEARLY_DONE);
        let is_draft = |job: &Job| matches!(&*job.request, Request::Ask(_, Question::Draft { .. }));
        if live.job().is_some_and(|job| is_long(job) && self.wanted_question(job).is_none() && !is_draft(job))
        {
            live.stop(out);
        }
        let slow_questions = self.pipeline.slow_questions(focus, out.now);
        // A new worker takes about as long to start as the live planners take to finish.
        let is_needed = |job: &Job| match &*job.request {
            Request::Ask(_, Question::Solve { .. } | Question::Plan { planner: Planner::KeepMoving, .. }) => {
                self.wanted_question(job).is_some() || !is_long(job)
            }
            _ => self.wanted_question(job).is_some_and(|question| slow_questions.contains(question)),
        };
        if slow.job().is_some_and(|job| !is_needed(job)) {
            slow.stop(out);
        }
        let for_live = live.is_free().then(|| self.pipeline.live_question(focus)).flatten();
        let for_slow = slow_questions.into_iter().next().filter(|_| slow.is_free());
        for (lane, asked) in
            [(live, for_live), (slow, for_slow.map(|question| (self.pipeline.wanted.clone(), question)))]
        {
            let Some((subject, question)) = asked else { continue };
            let table = tables.get(subject.table).map(|table| table.packed.clone());
            lane.send(Request::Ask(Box::new(subject), question), table, out);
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
