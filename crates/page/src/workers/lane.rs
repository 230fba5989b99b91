//! One worker, which is given one request at a time and may be replaced at any moment.

use std::rc::Rc;

use lull_protocol::{Reply, Request};

use crate::effect::{Blob, Effect, Module, Order, Stale, WorkerId};
use crate::notice::{Notice, Offer};
use crate::outbox::Outbox;

/// A worker that fails this often with no change of scene is not started again unasked.
const MOST_FAILURES: u32 = 3;
const LONGEST_START_MS: f64 = 30_000.0;
const GARBLED: &str = "its answer could not be read";

/// What the shell hears from a worker.
#[derive(Clone, Debug)]
pub enum Word {
    /// It has started, and names its release.
    Announced(String),
    Replied(Box<Reply>, Option<Blob>),
    /// It sent something that is neither.
    Garbled,
    /// It could not be made, or has thrown an error.
    Broke,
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
pub(crate) enum Ending {
    Replied(Request, Reply, Option<Blob>),
    Failed(Option<Request>, Failure),
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Off,
    /// What is sent to a worker before it has announced itself would be lost.
    Starting {
        since: f64,
    },
    Ready,
}

pub struct Lane {
    id: WorkerId,
    phase: Phase,
    module: Module,
    job: Option<Job>,
    failures: u32,
}

impl Lane {
    pub(super) fn new(number: usize) -> Self {
        Self {
            id: WorkerId { lane: number, life: 0 },
            phase: Phase::Off,
            module: Module::Page,
            job: None,
            failures: 0,
        }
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

    pub(crate) fn give_another_chance(&mut self) {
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
            Request::Ask(subject, _) if subject.table.is_none() => Module::Page,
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
            (self.id.life, self.phase) = (self.id.life + 1, Phase::Starting { since: out.now });
            out.push(Effect::Worker(self.id, Order::Start(module)));
        }
        self.post(out);
    }

    /// A busy worker hears no message, so the only way to stop its work is to end it.
    pub(crate) fn stop(&mut self, out: &mut Outbox) {
        self.job = None;
        if std::mem::replace(&mut self.phase, Phase::Off) != Phase::Off {
            out.push(Effect::Worker(self.id, Order::End));
        }
    }

    /// Tells the user of an ending that brought no result, and gives back the request that is undone.
    pub(crate) fn report(&mut self, ending: Ending, out: &mut Outbox) -> Option<Request> {
        let (request, failure) = match ending {
            Ending::Failed(request, failure) => (request, failure),
            // The page checks before it asks, so asking again would only be refused again.
            Ending::Replied(request, reply, _) => {
                self.failures = MOST_FAILURES;
                let cause = if let Reply::Refused { message, .. } = reply { message } else { GARBLED.into() };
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

    pub(super) fn hear(
        &mut self,
        from: WorkerId,
        word: Word,
        release: &str,
        out: &mut Outbox,
    ) -> Option<Ending> {
        if from != self.id {
            return None;
        }
        let failure = match (self.phase, word) {
            (Phase::Off, _) => return None,
            (Phase::Starting { .. }, Word::Announced(name)) if name == release => {
                self.phase = Phase::Ready;
                self.post(out);
                return None;
            }
            (Phase::Starting { .. }, Word::Broke) => Failure::NotLoaded,
            (Phase::Starting { .. }, _) => Failure::OtherRelease,
            (Phase::Ready, Word::Replied(reply, attachment)) => match *reply {
                Reply::Progress(share) => {
                    self.job.as_mut()?.progress = Some(share);
                    return None;
                }
                Reply::Crashed(cause) => Failure::Crashed(cause),
                reply => return Some(Ending::Replied(self.take_request()?, reply, attachment)),
            },
            (Phase::Ready, Word::Broke) => Failure::Crashed("it may have run out of memory".into()),
            (Phase::Ready, _) => Failure::Crashed(GARBLED.into()),
        };
        Some(self.fail(failure, out))
    }

    /// Fails a worker that has not announced itself in time.
    pub(super) fn check_start(&mut self, out: &mut Outbox) -> Option<Ending> {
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

    fn fail(&mut self, failure: Failure, out: &mut Outbox) -> Ending {
        let request = self.take_request();
        self.stop(out);
        self.failures += 1;
        Ending::Failed(request, failure)
    }
}
