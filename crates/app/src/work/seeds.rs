//! Runs the search for a field where waiting pays.

use lull_protocol::Request;

use crate::app::{App, Change};
use crate::model::seed_search::{MOST_SEEDS, SeedSearch};
use crate::model::wording::count;
use crate::ui::notice;

impl App {
    pub fn toggle_seed_search(&mut self) {
        let was_searching = self.workers.seed_search.is_some();
        self.cancel_seed_search();
        self.workers.seeds.failures = 0;
        self.workers.seed_search = (!was_searching).then(|| SeedSearch::new(self.state.clone()));
    }

    pub fn cancel_seed_search(&mut self) {
        if self.workers.seed_search.take().is_some() {
            self.workers.seeds.stop();
        }
        self.stale.controls = true;
    }

    pub(super) fn dispatch_seed_search(&mut self) {
        if let Some(search) = self.workers.seed_search.as_ref().filter(|_| self.workers.seeds.is_free()) {
            let (scenarios, to_beat) = search.batch();
            self.workers.seeds.send(Request::Screen { scenarios, to_beat }, None);
        }
    }

    pub(super) fn take_screened(&mut self, found: Option<(usize, f64)>) {
        self.stale.controls = true;
        let Some(best) = self.workers.seed_search.as_mut().and_then(|search| search.take(found)) else {
            return;
        };
        self.cancel_seed_search();
        match best {
            Some(seed) => _ = self.edit(Change::Jump, |state| state.new_field(seed)),
            None => notice::inform(&format!(
                "Waiting paid on none of {} fields with these settings. Lower the wait cost αw or the floor, or add peaks.",
                count(MOST_SEEDS)
            )),
        }
    }
}
