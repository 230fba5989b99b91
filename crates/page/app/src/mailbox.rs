//! Carries messages from listeners, views and effects to the page's logic. They have no other way to change the page.

use std::cell::OnceCell;

use lull_page::{Message, Page};
use web_sys::{Event, EventTarget, HtmlElement};

use crate::dom;

/// Reads the page, and makes a message if one is called for.
pub type MakeMessage = Box<dyn FnOnce(&Page) -> Option<Message>>;

/// The page that a message is for.
#[derive(Clone, Copy)]
pub enum Recipient {
    Page,
    /// The page with this index among those of the paper's figures.
    Figure(usize),
}

thread_local!(static RECEIVER: OnceCell<fn(Recipient, MakeMessage)> = const { OnceCell::new() });

pub fn open(receiver: fn(Recipient, MakeMessage)) {
    RECEIVER.with(|cell| _ = cell.set(receiver));
}

fn post_to(recipient: Recipient, make_message: MakeMessage) {
    if let Some(receive) = RECEIVER.with(|cell| cell.get().copied()) {
        receive(recipient, make_message);
    }
}

pub fn post(make_message: MakeMessage) {
    post_to(Recipient::Page, make_message);
}

pub fn send(message: Message) {
    send_to(Recipient::Page, message);
}

pub fn send_to(recipient: Recipient, message: Message) {
    post_to(recipient, Box::new(|_| Some(message)));
}

/// Listens for one kind of event, and sends whatever message `read` makes of each.
pub fn listen(target: &EventTarget, kind: &str, read: fn(&Page, &Event) -> Option<Message>) {
    dom::listen(target, kind, Box::new(move |event| post(Box::new(move |page| read(page, &event)))));
}

/// Like [`listen`], but an event inside one of the paper's figures is for that figure's page.
pub fn listen_in_figures_too(target: &EventTarget, kind: &str, read: fn(&Page, &Event) -> Option<Message>) {
    let handle = move |event| {
        let index = dom::closest(&event, "[data-page]")
            .and_then(|figure| figure.get_attribute("data-page")?.parse().ok());
        post_to(index.map_or(Recipient::Page, Recipient::Figure), Box::new(move |page| read(page, &event)))
    };
    dom::listen(target, kind, Box::new(handle));
}

/// Makes an element that a view has built send a message when it is clicked.
pub fn on_click(element: &HtmlElement, message: impl Fn() -> Message + 'static) {
    dom::listen(element, "click", Box::new(move |_| send(message())));
}
