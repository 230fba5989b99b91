//! Keeps a worker of a feature's own on the newest subject, with nothing queued.

use lull_protocol::{Reply, Request, Subject};

use super::{JobResult, WorkerSlot};
use crate::document::Document;
use crate::effect::Blob;
use crate::outbox::Outbox;

/// Outdated work is left to finish if it is quicker than this, since a new worker would take about as long to start.
const STALE_MS: f64 = 600.0;

/// What the worker was last asked: a subject, and a key that stands for the rest of the request.
#[derive(Default)]
pub struct Latest<K>(Option<(Subject, K)>);

impl<K: PartialEq> Latest<K> {
    /// The key of the last request.
    pub(crate) fn key(&self) -> Option<&K> {
        self.0.as_ref().map(|(_, key)| key)
    }

    /// Sends the request that `make` builds, unless it has been sent. The subject's table is attached before the `files`.
    pub(crate) fn ask(
        &mut self,
        (document, key): (&Document, K),
        make: impl FnOnce(Box<Subject>) -> Request,
        files: impl Iterator<Item = Blob>,
        worker: &mut WorkerSlot,
        out: &mut Outbox,
    ) {
        let is_stale =
            worker.job().is_some_and(|job| job.progress.is_some() && out.now - job.since > STALE_MS);
        let is_asked =
            self.0.as_ref().is_some_and(|asked| (&asked.0, &asked.1) == (document.subject(), &key));
        if !is_asked && (worker.is_free() || is_stale) {
            let (subject, table) = (document.subject(), document.table().map(|table| table.packed.clone()));
            worker.send(make(Box::new(subject.clone())), table.into_iter().chain(files), out);
            self.0 = Some((subject.clone(), key));
        }
    }

    /// The request and its reply. If the worker has failed, the user is told, and it will be asked again.
    pub(crate) fn take(
        &mut self,
        result: JobResult,
        worker: &mut WorkerSlot,
        out: &mut Outbox,
    ) -> Option<(Request, Reply)> {
        if let JobResult::Replied(request, reply, _) = result {
            return Some((request, reply));
        }
        self.0 = None;
        worker.report(result, out);
        None
    }

    /// Ends the worker, which holds a copy of the field.
    pub(crate) fn stop(&mut self, worker: &mut WorkerSlot, out: &mut Outbox) {
        self.0 = None;
        worker.stop(out);
    }
}
