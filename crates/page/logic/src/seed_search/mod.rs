//! The button "Find one where waiting pays", which searches the seeds for such a field.

mod search;

use lull_protocol::{Reply, Request};
use search::{MOST_SEEDS, Search};

use crate::controls;
use crate::document::Document;
use crate::effect::Stale;
use crate::notice::Notice;
use crate::numbers::count;
use crate::outbox::Outbox;
use crate::state::State;
use crate::workers::{JobResult, WorkerSlot};

#[derive(Clone, Debug)]
pub enum Message {
    /// Start a search, or stop the one that is going on.
    Toggle,
}

pub(crate) fn for_command(command: &str) -> Option<Message> {
    (command == "find").then_some(Message::Toggle)
}

#[derive(Default)]
pub struct SeedSearch {
    search: Option<Search>,
}

impl SeedSearch {
    /// How many fields have been tried, while a search is going on.
    pub fn tried(&self) -> Option<u64> {
        self.search.as_ref().map(|search| search.tried)
    }

    pub(crate) fn update(
        &mut self,
        Message::Toggle: Message,
        state: &State,
        worker: &mut WorkerSlot,
        out: &mut Outbox,
    ) {
        if self.search.is_some() {
            self.cancel(worker, out);
        } else if !state.has_table() && !state.is_on_roads() {
            worker.reset_failures();
            self.search = Some(Search::new(state.clone()));
        }
    }

    pub(crate) fn cancel(&mut self, worker: &mut WorkerSlot, out: &mut Outbox) {
        if self.search.take().is_some() {
            worker.stop(out);
        }
    }

    pub(crate) fn dispatch(&self, worker: &mut WorkerSlot, out: &mut Outbox) {
        if let Some(search) = self.search.as_ref().filter(|_| worker.is_free()) {
            let (subjects, to_beat) = search.batch();
            worker.send(Request::Screen { subjects, to_beat }, None, out);
        }
    }

    pub(crate) fn take(
        &mut self,
        result: JobResult,
        worker: &mut WorkerSlot,
        document: &mut Document,
        out: &mut Outbox,
    ) {
        let JobResult::Replied(_, Reply::Screened(found), _) = result else {
            worker.report(result, out);
            if worker.has_given_up() {
                self.cancel(worker, out);
            }
            return;
        };
        out.redraw(Stale::CONTROLS);
        let Some(best) = self.search.as_mut().and_then(|search| search.take(found)) else { return };
        self.cancel(worker, out);
        match best {
            Some(seed) => _ = controls::new_field(seed, document, out),
            None => out.notify(Notice::remark(&format!(
                "Waiting paid on none of {} fields with these settings. Lower the wait cost αw or the floor, or add peaks.",
                count(MOST_SEEDS)
            ))),
        }
    }
}
