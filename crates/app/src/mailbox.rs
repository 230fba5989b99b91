//! The one door into the page's logic.

use std::cell::OnceCell;

use lull_page::{Message, Page};
use web_sys::{Event, EventTarget, HtmlElement};

use crate::dom;

/// Makes a message, if there is one to make, with a look at the page.
pub type Letter = Box<dyn FnOnce(&Page) -> Option<Message>>;

thread_local!(static RECEIVER: OnceCell<fn(Letter)> = const { OnceCell::new() });

pub fn open(receiver: fn(Letter)) {
    RECEIVER.with(|cell| _ = cell.set(receiver));
}

pub fn post(letter: Letter) {
    if let Some(receive) = RECEIVER.with(|cell| cell.get().copied()) {
        receive(letter);
    }
}

pub fn send(message: Message) {
    post(Box::new(|_| Some(message)));
}

/// Sends the message that each event of a kind stands for.
pub fn listen(target: &EventTarget, kind: &str, read: fn(&Page, &Event) -> Option<Message>) {
    dom::listen(target, kind, Box::new(move |event| post(Box::new(move |page| read(page, &event)))));
}

/// Makes an element that a view has built send a message when it is clicked.
pub fn on_click(element: &HtmlElement, message: impl Fn() -> Message + 'static) {
    dom::listen(element, "click", Box::new(move |_| send(message())));
}
