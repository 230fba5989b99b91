//! Carries messages from listeners, views and effects to the page's logic. They have no other way to change the page.

use std::cell::OnceCell;

use lull_page::{Message, Page};
use web_sys::{Event, EventTarget, HtmlElement};

use crate::dom;

/// Reads the page, and makes a message if one is called for.
pub type MakeMessage = Box<dyn FnOnce(&Page) -> Option<Message>>;

thread_local!(static RECEIVER: OnceCell<fn(MakeMessage)> = const { OnceCell::new() });

pub fn open(receiver: fn(MakeMessage)) {
    RECEIVER.with(|cell| _ = cell.set(receiver));
}

pub fn post(make_message: MakeMessage) {
    if let Some(receive) = RECEIVER.with(|cell| cell.get().copied()) {
        receive(make_message);
    }
}

pub fn send(message: Message) {
    post(Box::new(|_| Some(message)));
}

/// Listens for one kind of event, and sends whatever message `read` makes of each.
pub fn listen(target: &EventTarget, kind: &str, read: fn(&Page, &Event) -> Option<Message>) {
    dom::listen(target, kind, Box::new(move |event| post(Box::new(move |page| read(page, &event)))));
}

/// Makes an element that a view has built send a message when it is clicked.
pub fn on_click(element: &HtmlElement, message: impl Fn() -> Message + 'static) {
    dom::listen(element, "click", Box::new(move |_| send(message())));
}
