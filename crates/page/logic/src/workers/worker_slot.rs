//! The place of one worker. The worker is given one request at a time, and may be ended and replaced at any moment.

use std::rc::Rc;

use lull_protocol::{Reply, Request, is_for_the_first_download};

use crate::effect::{Blob, Effect, Module, Order, Stale, WorkerId};
use crate::notice::{Notice, Offer};
use crate::outbox::Outbox;

/// A worker that fails this often with no change of scene is not started again unasked.
const MOST_FAILURES: u32 = 3;
const LONGEST_START_MS: f64 = 30_000.0;
pub(crate) const UNREADABLE: &str = "its answer could not be read";

/// What the shell has received from a worker.
#[derive(Clone, Debug)]
pub enum WorkerEvent {
    /// The worker has started, and names its release.
    Announced(String),
    Replied(Box<Reply>, Option<Blob>),
    /// The worker sent something that is neither an announcement nor a reply.
    Unreadable,
    /// The worker could not be made, or has thrown an error.
    Errored,
}

pub struct Job {
    pub request: Rc<Request>,
    attachments: Vec<Blob>,
    pub since: f64,
    pub progress: Option<f64>,
}

pub(crate) enum Failure {
    NotLoaded,
    OtherRelease,
    Crashed(String),
}

impl Failure {
    pub fn cause(&self) -> String {
        let what = match self {
            Self::NotLoaded => "could not be loaded".into(),
            Self::OtherRelease => "comes from another release of Lull".into(),
            Self::Crashed(cause) => format!("crashed ({cause})"),
        };
        format!("The worker that does the computing {what}")
    }
}

/// How a job ended.
#[allow(clippy::large_enum_variant, reason = "it is handed on at once, and never kept")]
pub(crate) enum JobResult {
    Replied(Request, Reply, Option<Blob>),
    Failed(Option<Request>, Failure),
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Phase {
    #[default]
    Off,
    /// The worker is loading. A request that was sent now would be lost, so the job waits until the worker announces
    /// itself.
    Starting {
        since: f64,
    },
    Ready,
}

#[derive(Default)]
pub struct WorkerSlot {
    id: WorkerId,
    phase: Phase,
    module: Module,
    job: Option<Job>,
    failures: u32,
}

impl WorkerSlot {
    pub(super) fn new(number: usize) -> Self {
        Self { id: WorkerId { slot: number, generation: 0 }, ..Self::default() }
    }

    pub fn job(&self) -> Option<&Job> {
        self.job.as_ref()
    }

    pub fn has_given_up(&self) -> bool {
        self.failures >= MOST_FAILURES
    }

    pub(crate) fn is_free(&self) -> bool {
        self.job.is_none() && !self.has_given_up()
    }

    pub(crate) fn reset_failures(&mut self) {
        self.failures = 0;
    }

    /// Starts a job, in place of any that is under way.
    pub(crate) fn send(
        &mut self,
        request: Request,
        attachments: impl IntoIterator<Item = Blob>,
        out: &mut Outbox,
    ) {
        let module = match &request {
            // A worker of the module for jobs answers every question, so it is kept, with the field that it has sampled.
            Request::Ask(..) if self.module == Module::Jobs && self.phase != Phase::Off => Module::Jobs,
            Request::Ask(subject, question) if is_for_the_first_download(subject, question) => Module::Page,
            Request::Open(opening) if opening.needs_readers => Module::Formats,
            _ => Module::Jobs,
        };
        if self.job.is_some() || module != self.module {
            self.stop(out);
        }
        self.module = module;
        let attachments = attachments.into_iter().collect();
        self.job = Some(Job { request: Rc::new(request), attachments, since: out.now, progress: None });
        if self.phase == Phase::Off {
            (self.id.generation, self.phase) = (self.id.generation + 1, Phase::Starting { since: out.now });
            out.push(Effect::Worker(self.id, Order::Start(module)));
        }
        self.post(out);
    }

    /// Drops the job and ends the worker. A busy worker reads no messages, so ending it is the only way to stop its
    /// work.
    pub(crate) fn stop(&mut self, out: &mut Outbox) {
        self.job = None;
        if std::mem::replace(&mut self.phase, Phase::Off) != Phase::Off {
            out.push(Effect::Worker(self.id, Order::End));
        }
    }

    /// Tells the user that a job has failed, and returns its request so that the caller can try again.
    pub(crate) fn report(&mut self, result: JobResult, out: &mut Outbox) -> Option<Request> {
        let (request, failure) = match result {
            JobResult::Failed(request, failure) => (request, failure),
            // The worker has refused the request or sent the wrong reply. Asking again would end the same way, so the
            // slot gives up at once.
            JobResult::Replied(request, reply, _) => {
                self.failures = MOST_FAILURES;
                let cause =
                    if let Reply::Refused { message, .. } = reply { message } else { UNREADABLE.into() };
                (Some(request), Failure::Crashed(cause))
            }
        };
        let cause = failure.cause();
        out.redraw(Stale::ALL);
        out.notify(match (failure, self.has_given_up()) {
            (Failure::OtherRelease, true) => {
                Notice::problem(&format!("{cause}. Your scene is kept in the address."))
                    .offering(Offer::Reload)
            }
            (_, true) => Notice::problem(&format!("{cause}. Your scene is kept.")).offering(Offer::Retry),
            (_, false) => Notice::remark(&format!("{cause}, and has been restarted. Your scene is kept.")),
        });
        request
    }

    pub(super) fn receive(
        &mut self,
        from: WorkerId,
        event: WorkerEvent,
        release: &str,
        out: &mut Outbox,
    ) -> Option<JobResult> {
        if from != self.id {
            return None;
        }
        let failure = match (self.phase, event) {
            (Phase::Off, _) => return None,
            (Phase::Starting { .. }, WorkerEvent::Announced(name)) if name == release => {
                self.phase = Phase::Ready;
                self.post(out);
                return None;
            }
            (Phase::Starting { .. }, WorkerEvent::Errored) => Failure::NotLoaded,
            (Phase::Starting { .. }, _) => Failure::OtherRelease,
            (Phase::Ready, WorkerEvent::Replied(reply, attachment)) => match *reply {
                Reply::Progress(share) => {
                    self.job.as_mut()?.progress = Some(share);
                    return None;
                }
                Reply::Crashed(cause) => Failure::Crashed(cause),
                reply => return Some(JobResult::Replied(self.take_request()?, reply, attachment)),
            },
            (Phase::Ready, WorkerEvent::Errored) => Failure::Crashed("it may have run out of memory".into()),
            (Phase::Ready, _) => Failure::Crashed(UNREADABLE.into()),
        };
        Some(self.fail(failure, out))
    }

    /// Fails a worker that has not announced itself in time.
    pub(super) fn check_start(&mut self, out: &mut Outbox) -> Option<JobResult> {
        matches!(self.phase, Phase::Starting { since } if out.now - since > LONGEST_START_MS)
            .then(|| self.fail(Failure::NotLoaded, out))
    }

    fn post(&mut self, out: &mut Outbox) {
        if let (Phase::Ready, Some(job)) = (self.phase, &mut self.job) {
            job.since = out.now;
            out.push(Effect::Worker(self.id, Order::Post(job.request.clone(), job.attachments.clone())));
        }
    }

    fn take_request(&mut self) -> Option<Request> {
        self.job.take().map(|job| Rc::unwrap_or_clone(job.request))
    }

    fn fail(&mut self, failure: Failure, out: &mut Outbox) -> JobResult {
        let request = self.take_request();
        self.stop(out);
        self.failures += 1;
        JobResult::Failed(request, failure)
    }
}
