//! The workers. Each is started when it is first needed, and serves one feature.

mod latest;
mod worker_slot;

pub(crate) use latest::Latest;
pub(crate) use worker_slot::{Failure, JobResult, UNREADABLE};
pub use worker_slot::{Job, WorkerEvent, WorkerSlot};

use crate::effect::WorkerId;
use crate::outbox::Outbox;

/// More workers than this would take more memory than they save time.
const LARGEST_POOL: usize = 12;

#[derive(Clone, Debug)]
pub enum Message {
    Event(WorkerId, WorkerEvent),
    /// Start the workers that have given up.
    Retry,
}

#[derive(Clone, Copy)]
pub(crate) enum Role {
    /// Follows the sliders and the playhead.
    Live,
    /// Runs the planners that are slow enough to hold up the sliders.
    Slow,
    Seeds,
    Files,
    /// Makes a file of a route.
    Export,
    /// Lays out a diagram.
    Diagram,
    /// Marks the routes that have been dropped on the page.
    Marking,
    /// Tries a typed heuristic.
    Heuristic,
    /// Runs a part of a study. The pool has one worker for each core.
    Pool(usize),
}

const SINGLE_ROLES: [Role; 8] = [
    Role::Live,
    Role::Slow,
    Role::Seeds,
    Role::Files,
    Role::Export,
    Role::Diagram,
    Role::Marking,
    Role::Heuristic,
];

impl Role {
    fn of(slot: usize) -> Self {
        SINGLE_ROLES.get(slot).copied().unwrap_or_else(|| Self::Pool(slot - SINGLE_ROLES.len()))
    }
}

#[derive(Default)]
pub struct Workers {
    /// The page's own release. A worker of another release is refused.
    release: String,
    pub live: WorkerSlot,
    pub slow: WorkerSlot,
    pub seeds: WorkerSlot,
    pub files: WorkerSlot,
    pub export: WorkerSlot,
    pub diagram: WorkerSlot,
    pub marking: WorkerSlot,
    pub heuristic: WorkerSlot,
    pub pool: Vec<WorkerSlot>,
}

impl Workers {
    pub(crate) fn new(release: String, cores: usize) -> Self {
        let [live, slow, seeds, files, export, diagram, marking, heuristic] =
            std::array::from_fn(WorkerSlot::new);
        let pool = (SINGLE_ROLES.len()..).take(cores.clamp(1, LARGEST_POOL)).map(WorkerSlot::new).collect();
        Self { release, live, slow, seeds, files, export, diagram, marking, heuristic, pool }
    }

    /// Handles a message. If it ends a job, returns the job's result and the role of its worker.
    pub(crate) fn update(&mut self, message: Message, out: &mut Outbox) -> Option<(Role, JobResult)> {
        let Message::Event(from, event) = message else {
            out.clear_notice();
            self.reset_failures();
            return None;
        };
        let release = self.release.clone();
        let result = self.slots().nth(from.slot)?.receive(from, event, &release, out)?;
        Some((Role::of(from.slot), result))
    }

    /// Fails one job whose worker has not started in time, if there is one, and returns its result.
    pub(crate) fn next_overdue(&mut self, out: &mut Outbox) -> Option<(Role, JobResult)> {
        self.slots()
            .enumerate()
            .find_map(|(number, worker)| Some((Role::of(number), worker.check_start(out)?)))
    }

    /// Ends every worker that has no job.
    pub(crate) fn end_idle(&mut self, out: &mut Outbox) {
        self.slots().filter(|worker| worker.job().is_none()).for_each(|worker| worker.stop(out));
    }

    pub(crate) fn reset_failures(&mut self) {
        self.slots().for_each(WorkerSlot::reset_failures);
    }

    /// Every slot, in the order of the numbers in their [`WorkerId`]s.
    fn slots(&mut self) -> impl Iterator<Item = &mut WorkerSlot> {
        [
            &mut self.live,
            &mut self.slow,
            &mut self.seeds,
            &mut self.files,
            &mut self.export,
            &mut self.diagram,
            &mut self.marking,
            &mut self.heuristic,
        ]
        .into_iter()
        .chain(&mut self.pool)
    }
}
