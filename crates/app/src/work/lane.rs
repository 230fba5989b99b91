//! One worker, which is given one request at a time and may be replaced at any moment.

use std::sync::OnceLock;

use js_sys::Array;
use lull_protocol::{Reply, Request};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, Event, MessageEvent, Worker};

use super::Role;
use crate::{app, dom};

/// The release that the page is of.
pub static RELEASE: OnceLock<String> = OnceLock::new();

/// A worker that fails this often with no change of scene is not started again unasked.
const MOST_FAILURES: u32 = 3;
const LONGEST_START_MS: f64 = 30_000.0;

pub struct Job {
    pub request: Request,
    attachment: Option<Blob>,
    pub since: f64,
    pub progress: Option<f64>,
}

pub enum Failure {
    NotLoaded,
    OtherRelease,
    Crashed(String),
}

/// How a job ended.
pub enum Ending {
    Replied(Job, Reply, Option<Blob>),
    Failed(Option<Job>, Failure),
}

struct Running {
    worker: Worker,
    /// When it was started, until it has announced itself. What is sent before then would be lost.
    starting_since: Option<f64>,
    _listener: Closure<dyn Fn(Event)>,
}

impl Drop for Running {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}

pub struct Lane {
    role: Role,
    running: Option<Running>,
    pub job: Option<Job>,
    pub failures: u32,
}

impl Lane {
    pub fn new(role: Role) -> Self {
        Self { role, running: None, job: None, failures: 0 }
    }

    pub fn has_given_up(&self) -> bool {
        self.failures >= MOST_FAILURES
    }

    pub fn is_free(&self) -> bool {
        self.job.is_none() && !self.has_given_up()
    }

    pub fn is_ready(&self) -> bool {
        self.running.as_ref().is_some_and(|running| running.starting_since.is_none())
    }

    /// Starts a job, in place of any that is under way.
    pub fn send(&mut self, request: Request, attachment: Option<Blob>) {
        if self.job.is_some() {
            self.stop();
        }
        self.job = Some(Job { request, attachment, since: dom::now(), progress: None });
        if self.running.is_none() {
            self.running = start(self.role);
        }
        self.post();
    }

    /// A busy worker hears no message, so the only way to stop its work is to end it.
    pub fn stop(&mut self) {
        (self.running, self.job) = (None, None);
    }

    fn post(&self) {
        if let (Some(Running { worker, starting_since: None, .. }), Some(job)) = (&self.running, &self.job) {
            let request = serde_wasm_bindgen::to_value(&job.request)
                .expect("seeds are within JavaScript's whole numbers");
            _ = worker.post_message(&Array::of2(&request, &job.attachment.clone().into()));
        }
    }

    fn fail(&mut self, failure: Failure) -> Ending {
        (self.running, self.failures) = (None, self.failures + 1);
        Ending::Failed(self.job.take(), failure)
    }

    /// Fails a job whose worker could not be made, or never announced itself.
    pub fn check_start(&mut self) -> Option<Ending> {
        let is_late = |running: &Running| {
            running.starting_since.is_some_and(|since| dom::now() - since > LONGEST_START_MS)
        };
        (self.job.is_some() && self.running.as_ref().is_none_or(is_late))
            .then(|| self.fail(Failure::NotLoaded))
    }

    /// Takes a message or an error from the worker.
    pub fn hear(&mut self, event: &Event) -> Option<Ending> {
        let Some(data) = event.dyn_ref::<MessageEvent>().map(MessageEvent::data) else {
            event.prevent_default();
            return Some(self.fail(if self.is_ready() {
                Failure::Crashed("it may have run out of memory".into())
            } else {
                Failure::NotLoaded
            }));
        };
        if !self.is_ready() {
            if data.as_string().as_ref() != RELEASE.get() {
                return Some(self.fail(Failure::OtherRelease));
            }
            self.running.as_mut()?.starting_since = None;
            self.job.as_mut()?.since = dom::now();
            self.post();
            return None;
        }
        let message = Array::from(&data);
        match serde_wasm_bindgen::from_value(message.get(0)) {
            Ok(Reply::Progress(share)) => self.job.as_mut()?.progress = Some(share),
            Ok(Reply::Crashed(cause)) => return Some(self.fail(Failure::Crashed(cause))),
            Ok(reply) => {
                return Some(Ending::Replied(self.job.take()?, reply, message.get(1).dyn_into().ok()));
            }
            Err(_) => return Some(self.fail(Failure::Crashed("its answer could not be read".into()))),
        }
        None
    }
}

fn start(role: Role) -> Option<Running> {
    // The loader's name has no hash, so the query keeps a cache from answering with an older one.
    let worker = Worker::new(&format!("worker-loader.js?for={}", RELEASE.get()?)).ok()?;
    let listener =
        Closure::<dyn Fn(Event)>::new(move |event| app::with(move |app| super::hear(app, role, &event)));
    worker.set_onmessage(Some(listener.as_ref().unchecked_ref()));
    worker.set_onerror(Some(listener.as_ref().unchecked_ref()));
    Some(Running { worker, starting_since: Some(dom::now()), _listener: listener })
}
