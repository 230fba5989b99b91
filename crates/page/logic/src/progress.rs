//! How far the work has got that the user is waiting for.

use lull_protocol::{Question, Request};

use crate::Page;
use crate::workers::Job;

/// Work that ends sooner than this shows no progress bar, which would only flicker.
const NOTICEABLE_MS: f64 = 200.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Progress {
    /// Nothing is awaited, or it has only just begun.
    Idle,
    /// The work has not yet said how far it has got.
    Unknown,
    /// The share that is done.
    Share(f64),
}

impl Page {
    /// What the bar over the map shows. Reading a file, a study and the search for a seed each show their own progress.
    pub fn progress(&self, now: f64) -> Progress {
        let workers = &self.workers;
        let slow = workers.slow.job().filter(|job| self.is_awaited(job));
        let others = [&workers.live, &workers.marking, &workers.heuristic, &workers.export, &workers.diagram];
        let mut jobs = slow.into_iter().chain(others.into_iter().filter_map(|worker| worker.job()));
        let long_job = jobs.find(|job| now - job.since > NOTICEABLE_MS);
        let drive = self.share_driven().filter(|_| now - self.planning.changed_at() > NOTICEABLE_MS);
        match (long_job.and_then(|job| job.progress).or(drive), long_job) {
            (Some(share), _) => Progress::Share(share),
            (None, Some(_)) => Progress::Unknown,
            (None, None) => Progress::Idle,
        }
    }

    /// Whether a job of the slow worker is for the map. The others fill the table of Compare, which shows their progress.
    fn is_awaited(&self, job: &Job) -> bool {
        match &*job.request {
            Request::Ask(_, Question::Plan(asked)) => {
                self.document.state().planners().any(|own| own == asked.planner)
            }
            _ => true,
        }
    }

    /// A drive is sent in short pieces, so no one job tells of it. This is the share of the way that the vehicle has covered.
    fn share_driven(&self) -> Option<f64> {
        let (plans, vehicle) = (self.planning.current()?, self.document.state().vehicle);
        let path =
            &plans.drives.get(&vehicle).filter(|_| !plans.outcomes.contains_key(&vehicle))?.so_far.path;
        let [start, goal] = plans.ends;
        Some((1.0 - path.last()?.moves_to(goal) as f64 / start.moves_to(goal).max(1) as f64).max(0.0))
    }
}
