//! Starts and ends Web Workers, posts requests to them, and turns what they send into messages.

use js_sys::Array;
use lull_page::Message;
use lull_page::effect::{Blob, Module, Order, WorkerId};
use lull_page::workers::{self, WorkerEvent};
use wasm_bindgen::prelude::*;
use web_sys::{Event, MessageEvent, Worker, WorkerOptions};

use crate::dom;
use crate::mailbox::{self, Recipient};

pub struct Workers {
    release: String,
    recipient: Recipient,
    running: Vec<(WorkerId, Worker)>,
}

impl Workers {
    pub fn new(release: String, recipient: Recipient) -> Self {
        Self { release, recipient, running: Vec::new() }
    }

    pub fn carry_out(&mut self, id: WorkerId, order: Order) {
        match (order, self.running.iter().position(|(known, _)| *known == id)) {
            (Order::Start(module), _) => self.start(id, module),
            (Order::Post(request, attachments), Some(index)) => {
                let request = serde_wasm_bindgen::to_value(&*request)
                    .expect("seeds are within JavaScript's whole numbers");
                let message = Array::of1(&request);
                attachments
                    .iter()
                    .filter_map(Blob::handle::<web_sys::Blob>)
                    .for_each(|blob| _ = message.push(blob));
                _ = self.running[index].1.post_message(&message);
            }
            (Order::End, Some(index)) => self.running.swap_remove(index).1.terminate(),
            (_, None) => {}
        }
    }

    fn start(&mut self, id: WorkerId, module: Module) {
        let recipient = self.recipient;
        let tell =
            move |event| mailbox::send_to(recipient, Message::Workers(workers::Message::Event(id, event)));
        // The loader's name has no hash, so the query keeps a cache from answering with an older one.
        let loader = dom::carried("worker").unwrap_or(format!("worker-loader.js?for={}", self.release));
        let options = WorkerOptions::new();
        options.set_name(match module {
            Module::Page => "planner",
            Module::Jobs => "jobs",
            Module::Formats => "formats",
        });
        let Ok(worker) = Worker::new_with_options(&loader, &options) else {
            return tell(WorkerEvent::Errored);
        };
        let listener = Closure::<dyn Fn(Event)>::new(move |event| tell(worker_event(&event))).into_js_value();
        worker.set_onmessage(Some(listener.unchecked_ref()));
        worker.set_onerror(Some(listener.unchecked_ref()));
        self.running.push((id, worker));
    }
}

fn worker_event(event: &Event) -> WorkerEvent {
    let Some(data) = event.dyn_ref::<MessageEvent>().map(MessageEvent::data) else {
        event.prevent_default();
        return WorkerEvent::Errored;
    };
    let Some(parts) = data.dyn_ref::<Array>() else {
        return data.as_string().map_or(WorkerEvent::Unreadable, WorkerEvent::Announced);
    };
    let attachment = parts.get(1).dyn_into::<web_sys::Blob>().ok().map(Blob::new);
    serde_wasm_bindgen::from_value(parts.get(0))
        .map_or(WorkerEvent::Unreadable, |reply| WorkerEvent::Replied(Box::new(reply), attachment))
}
