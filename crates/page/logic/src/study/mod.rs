//! The Study view: runs the pool of workers, and gathers their rows.

mod csv;
pub mod prediction;
mod run;

use csv::rows_csv;
use lull_protocol::{Reply, Request};
pub use run::StudyRun;

use crate::document::{Change, Document};
use crate::effect::{Contents, Format, Stale};
use crate::outbox::Outbox;
use crate::state::study_setup::{Case, StudyKind, StudySetup};
use crate::state::{Panel, State, View};
use crate::workers::{JobResult, WorkerSlot};

#[derive(Clone, Debug)]
pub enum Message {
    /// Stop the run, or run again.
    Toggle,
    /// Open one run's scenario in Explore.
    OpenCase(Case),
    SaveRows,
    SaveChart {
        index: usize,
        title: &'static str,
        format: Format,
    },
}

pub(crate) fn for_command(command: &str) -> Option<Message> {
    Some(match command {
        "run-study" => Message::Toggle,
        "save-rows" => Message::SaveRows,
        _ => return None,
    })
}

#[derive(Default)]
pub struct Study {
    pub run: Option<StudyRun>,
}

impl Study {
    pub(crate) fn update(
        &mut self,
        message: Message,
        document: &mut Document,
        pool: &mut [WorkerSlot],
        out: &mut Outbox,
    ) {
        match message {
            Message::Toggle if self.run.as_ref().is_some_and(StudyRun::is_running) => self.stop(pool, out),
            Message::Toggle => self.start(&document.state().study, pool, out),
            Message::OpenCase(case) => {
                document.edit(Change::Jump, out, |state| {
                    // The panel "Why wait?" shows the same figures as the study's table, and draws the routes that they
                    // compare.
                    state.adopt(State { panel: Panel::Why, ..state.study.state_of(case) });
                    state.view = View::Explore;
                });
            }
            Message::SaveRows => {
                let Some(run) = &self.run else { return };
                let csv = match run.setup.kind {
                    StudyKind::Uniform => rows_csv(&run.uniform),
                    StudyKind::AnyHeading => rows_csv(&run.any_heading),
                    StudyKind::Multires => rows_csv(&run.multires),
                };
                out.download("lull-study.csv", Contents::Text(csv));
            }
            Message::SaveChart { index, title, format } => {
                out.download(&chart_file_name(title, format), Contents::Chart(index, format))
            }
        }
    }

    /// A study starts when its view first opens, and again when its settings change.
    pub(crate) fn follow(&mut self, state: &State, pool: &mut [WorkerSlot], out: &mut Outbox) {
        if state.view == View::Study && self.run.as_ref().is_none_or(|run| run.setup != state.study) {
            self.start(&state.study, pool, out);
        }
    }

    pub(crate) fn dispatch(&mut self, pool: &mut [WorkerSlot], out: &mut Outbox) {
        let Some(run) = &mut self.run else { return };
        for worker in pool.iter_mut().filter(|worker| worker.is_free()) {
            run.next_batch().into_iter().for_each(|batch| worker.send(Request::Study(batch), None, out));
        }
    }

    /// Takes the result of a job from the pool's worker with this index.
    pub(crate) fn take(
        &mut self,
        result: JobResult,
        index: usize,
        pool: &mut [WorkerSlot],
        out: &mut Outbox,
    ) {
        let Some(run) = &mut self.run else { return };
        if let JobResult::Replied(_, Reply::Rows(rows), _) = result {
            run.take(rows, out.now);
        } else if let Some(Request::Study(batch)) = pool[index].report(result, out) {
            run.put_back(batch);
        }
        if !run.is_running() || pool[index].has_given_up() {
            self.stop(pool, out);
        }
    }

    fn start(&mut self, setup: &StudySetup, pool: &mut [WorkerSlot], out: &mut Outbox) {
        self.stop(pool, out);
        pool.iter_mut().for_each(WorkerSlot::reset_failures);
        self.run = Some(StudyRun::new(setup.clone(), out.now));
    }

    fn stop(&mut self, pool: &mut [WorkerSlot], out: &mut Outbox) {
        self.run.iter_mut().for_each(|run| run.stop(out.now));
        pool.iter_mut().for_each(|worker| worker.stop(out));
        out.redraw(Stale::ALL);
    }
}

fn chart_file_name(title: &str, format: Format) -> String {
    let words: Vec<_> =
        title.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    format!(
        "lull-{}.{}",
        words.join("-").to_ascii_lowercase(),
        if format == Format::Svg { "svg" } else { "png" }
    )
}
