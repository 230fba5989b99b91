//! The worker's side of the message port.

use std::ops::Range;

use js_sys::{Array, Object, Uint8Array};
use lull_forecast::reading::Bytes;
use lull_protocol::{AnswerOnly, QuestionOnly, Reply, Request};
use serde_wasm_bindgen::{from_value, to_value};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, DedicatedWorkerGlobalScope, FileReaderSync, MessageEvent};

use crate::engine::Engine;
use crate::host::{Host, Response};

/// Work that is quicker than this reports no progress, and slower work reports this often.
const PROGRESS_INTERVAL_MS: f64 = 60.0;

type Handler = fn(&mut Engine, Request, &mut dyn Host) -> Response;
type Reader = fn(JsValue) -> Result<Request, serde_wasm_bindgen::Error>;
type Writer = fn(&Reply) -> Result<JsValue, serde_wasm_bindgen::Error>;

/// Announces the worker to the page, and answers its requests from then on.
// If these two were inlined into a module's own crate, they would be compiled for speed and not for size.
#[inline(never)]
pub fn start(release: &str, handle: Handler) {
    serve(release, handle, from_value, to_value)
}

/// As [`start`], for a worker that only answers questions about a scenario of peaks.
#[inline(never)]
pub fn start_for_questions(release: &str) {
    let read = |value| from_value::<QuestionOnly>(value).map(Request::from);
    serve(release, Engine::handle_question, read, |reply| to_value(&AnswerOnly::from(reply)))
}

fn serve(release: &str, handle: Handler, read: Reader, write: Writer) {
    std::panic::set_hook(Box::new(move |panic| {
        console_error_panic_hook::hook(panic);
        post(write, &Reply::Crashed(panic.payload_as_str().unwrap_or("a fault").to_owned()), None);
    }));
    let mut engine = Engine::default();
    let on_message = Closure::<dyn FnMut(MessageEvent)>::new(move |event: MessageEvent| {
        let message = Array::from(&event.data());
        let request = read(message.get(0)).expect("the page is of this release");
        let mut port = Port {
            attachments: message.iter().skip(1).filter_map(|blob| blob.dyn_into().ok()).collect(),
            last_report: now(),
            write,
        };
        let (reply, attachment) = handle(&mut engine, request, &mut port);
        post(write, &reply, attachment);
    });
    scope().set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
    scope().post_message(&release.into()).unwrap_throw();
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn now() -> f64 {
    thread_local!(static CLOCK: web_sys::Performance = scope().performance().unwrap_throw());
    CLOCK.with(web_sys::Performance::now)
}

struct Port {
    attachments: Vec<Blob>,
    last_report: f64,
    write: Writer,
}

impl Host for Port {
    fn clock(&self) -> fn() -> f64 {
        now
    }

    fn report(&mut self, share: f64) {
        if now() - self.last_report >= PROGRESS_INTERVAL_MS {
            self.last_report = now();
            post(self.write, &Reply::Progress(share), None);
        }
    }

    fn attachments(&self) -> Vec<Box<dyn Bytes>> {
        self.attachments.iter().map(|blob| Box::new(Attached(blob.clone())) as _).collect()
    }
}

struct Attached(Blob);

impl Bytes for Attached {
    fn size(&self) -> u64 {
        self.0.size() as u64
    }

    fn part(&self, range: Range<u64>) -> Option<Vec<u8>> {
        let part = self.0.slice_with_f64_and_f64(range.start as f64, range.end as f64).ok()?;
        Some(Uint8Array::new(&FileReaderSync::new().ok()?.read_as_array_buffer(&part).ok()?.into()).to_vec())
    }
}

fn post(write: Writer, reply: &Reply, attachment: Option<Vec<u8>>) {
    let value = write(reply).expect("seeds are within JavaScript's whole numbers");
    let blob = attachment.map(|bytes| {
        Blob::new_with_u8_array_sequence(&Array::of1(&Uint8Array::from(&bytes[..]))).unwrap_throw()
    });
    let buffers = Array::new();
    gather_buffers(&value, &buffers);
    scope().post_message_with_transfer(&Array::of2(&value, &blob.into()), &buffers).unwrap_throw();
}

/// Finds the pixel buffers in a reply, so that they are transferred and not copied.
fn gather_buffers(value: &JsValue, buffers: &Array) {
    // Lists longer than this are paths or a study's rows, which hold no buffers, so they are not searched.
    const LONGEST_LIST: u32 = 24;
    if let Some(bytes) = value.dyn_ref::<Uint8Array>() {
        buffers.push(&bytes.buffer());
    } else if value.is_object() && value.dyn_ref::<Array>().is_none_or(|list| list.length() <= LONGEST_LIST) {
        Object::values(value.unchecked_ref::<Object>())
            .iter()
            .for_each(|member| gather_buffers(&member, buffers));
    }
}
