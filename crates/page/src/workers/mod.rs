//! The workers. Each is started when it is first needed, and serves one feature.

mod lane;

use crate::effect::WorkerId;
use crate::outbox::Outbox;
pub(crate) use lane::{Ending, Failure};
pub use lane::{Job, Lane, Word};

/// More workers than this would take more memory than they save time.
const LARGEST_POOL: usize = 12;

#[derive(Clone, Debug)]
pub enum Message {
    Heard(WorkerId, Word),
    /// Start the workers that have given up.
    Retry,
}

#[derive(Clone, Copy)]
pub(crate) enum Role {
    /// Follows the sliders and the playhead.
    Live,
    /// Runs the planners that would hold those up.
    Slow,
    Seeds,
    Files,
    /// Makes a file of a route.
    Export,
    /// One for each core.
    Pool(usize),
}

const SINGLE_ROLES: [Role; 5] = [Role::Live, Role::Slow, Role::Seeds, Role::Files, Role::Export];

impl Role {
    fn of(lane: usize) -> Self {
        SINGLE_ROLES.get(lane).copied().unwrap_or_else(|| Self::Pool(lane - SINGLE_ROLES.len()))
    }
}

pub struct Workers {
    /// The release that the page is of. A worker of another is refused.
    release: String,
    pub live: Lane,
    pub slow: Lane,
    pub seeds: Lane,
    pub files: Lane,
    pub export: Lane,
    pub pool: Vec<Lane>,
}

impl Workers {
    pub(crate) fn new(release: String, cores: usize) -> Self {
        let [live, slow, seeds, files, export] = std::array::from_fn(Lane::new);
        let pool = (SINGLE_ROLES.len()..).take(cores.clamp(1, LARGEST_POOL)).map(Lane::new).collect();
        Self { release, live, slow, seeds, files, export, pool }
    }

    /// Gives the ending of a job, if the message ends one.
    pub(crate) fn update(&mut self, message: Message, out: &mut Outbox) -> Option<(Role, Ending)> {
        let Message::Heard(from, word) = message else {
            out.clear_notice();
            self.give_another_chance();
            return None;
        };
        let release = self.release.clone();
        let ending = self.lanes().nth(from.lane)?.hear(from, word, &release, out)?;
        Some((Role::of(from.lane), ending))
    }

    /// The ending of a job whose worker has not started in time, if there is one.
    pub(crate) fn next_overdue(&mut self, out: &mut Outbox) -> Option<(Role, Ending)> {
        self.lanes().enumerate().find_map(|(number, lane)| Some((Role::of(number), lane.check_start(out)?)))
    }

    pub(crate) fn give_another_chance(&mut self) {
        self.lanes().for_each(Lane::give_another_chance);
    }

    /// In the order of their numbers.
    fn lanes(&mut self) -> impl Iterator<Item = &mut Lane> {
        [&mut self.live, &mut self.slow, &mut self.seeds, &mut self.files, &mut self.export]
            .into_iter()
            .chain(&mut self.pool)
    }
}
