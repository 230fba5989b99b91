//! "Find one where waiting pays".

mod search;

use lull_protocol::{Reply, Request};

use crate::controls;
use crate::document::Document;
use crate::effect::Stale;
use crate::notice::Notice;
use crate::numbers::count;
use crate::outbox::Outbox;
use crate::state::State;
use crate::workers::{Ending, Lane};
use search::{MOST_SEEDS, Search};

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
    /// The fields that have been tried, while a search is going on.
    pub fn tried(&self) -> Option<u64> {
        self.search.as_ref().map(Search::tried)
    }

    pub(crate) fn update(
        &mut self,
        Message::Toggle: Message,
        state: &State,
        lane: &mut Lane,
        out: &mut Outbox,
    ) {
        if self.search.is_some() {
            self.cancel(lane, out);
        } else if !state.has_table() {
            lane.give_another_chance();
            self.search = Some(Search::new(state.clone()));
        }
    }

    pub(crate) fn cancel(&mut self, lane: &mut Lane, out: &mut Outbox) {
        if self.search.take().is_some() {
            lane.stop(out);
        }
    }

    pub(crate) fn dispatch(&self, lane: &mut Lane, out: &mut Outbox) {
        if let Some(search) = self.search.as_ref().filter(|_| lane.is_free()) {
            let (subjects, to_beat) = search.batch();
            lane.send(Request::Screen { subjects, to_beat }, None, out);
        }
    }

    pub(crate) fn take(
        &mut self,
        ending: Ending,
        lane: &mut Lane,
        document: &mut Document,
        out: &mut Outbox,
    ) {
        let Ending::Replied(_, Reply::Screened(found), _) = ending else {
            lane.report(ending, out);
            if lane.has_given_up() {
                self.cancel(lane, out);
            }
            return;
        };
        out.redraw(Stale::CONTROLS);
        let Some(best) = self.search.as_mut().and_then(|search| search.take(found)) else { return };
        self.cancel(lane, out);
        match best {
            Some(seed) => _ = controls::new_field(seed, document, out),
            None => out.notify(Notice::remark(&format!(
                "Waiting paid on none of {} fields with these settings. Lower the wait cost αw or the floor, or add peaks.",
                count(MOST_SEEDS)
            ))),
        }
    }
}
