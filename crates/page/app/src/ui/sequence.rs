//! A sequence's caption, and the panel in which one is made.

use lull_page::document::Change;
use lull_page::sequence::{self, opening_link};
use lull_page::state::sequence::MOST_LETTERS;
use lull_page::{Message, Page};
use web_sys::{Event, HtmlElement};

use crate::{dom, mailbox};

pub fn install() {
    mailbox::listen(&dom::get("sequence-entries"), "input", |_, event| writing(event, Change::Ongoing));
    mailbox::listen(&dom::get("sequence-entries"), "change", |_, event| writing(event, Change::Done));
}

fn writing(event: &Event, change: Change) -> Option<Message> {
    let field = dom::closest(event, "[data-entry]")?;
    let index = field.get_attribute("data-entry")?.parse().ok()?;
    Some(Message::Sequence(sequence::Message::Write(index, dom::value(&field), change)))
}

pub fn show(page: &Page) {
    let state = page.document.state();
    let (entries, shown) = (&state.sequence.entries, state.sequence.shown);
    if let Some(entry) = state.sequence.current() {
        dom::set_text("caption", &entry.text);
        dom::set_text("caption-count", &format!("{} of {}", shown + 1, entries.len()));
        // A button with the `disabled` attribute would lose the focus, so these are only marked as disabled.
        for (id, is_last) in [("previous-scene", shown == 0), ("next-scene", shown + 1 == entries.len())] {
            dom::set(&dom::get(id), "aria-disabled", &is_last.to_string());
        }
    }
    if page.sequencer.is_editing {
        show_editor(page);
    }
}

fn show_editor(page: &Page) {
    let state = page.document.state();
    let (entries, shown) = (&state.sequence.entries, state.sequence.shown);
    dom::refill("sequence-entries", &entries.len().to_string(), |list| {
        (0..entries.len()).for_each(|index| add_entry(list, index, entries.len()))
    });
    for (index, (field, entry)) in dom::all("#sequence-entries input").zip(entries).enumerate() {
        dom::set_value(&field, &entry.text);
        field
            .parent_element()
            .iter()
            .for_each(|item| dom::set(item, "aria-current", &(index == shown).to_string()));
    }
    dom::set_value(
        &dom::get("sequence-link"),
        &format!("{}#{}", dom::page_address(), opening_link(state).unwrap_or_default()),
    );
    dom::set_text("sequence-status", page.sharing.status);
}

fn add_entry(list: &HtmlElement, index: usize, count: usize) {
    use sequence::Message::{Delete, Replace, Show, Swap};
    let (item, number) = (dom::add(list, "li", "", &[]), index + 1);
    let (entry, name, most) =
        (index.to_string(), format!("Text of scene {number}"), MOST_LETTERS.to_string());
    let attributes = [
        ("data-entry", &entry[..]),
        ("aria-label", &name),
        ("placeholder", "A line of text"),
        ("maxlength", &most),
    ];
    dom::add(&item, "input", "", &attributes);
    let buttons = [
        ("Show", format!("Show scene {number}"), Some(Show(index))),
        ("Replace", format!("Replace scene {number} with the map"), Some(Replace(index))),
        ("Earlier", format!("Earlier: scene {number}"), index.checked_sub(1).map(Swap)),
        ("Later", format!("Later: scene {number}"), (number < count).then_some(Swap(index))),
        ("Delete", format!("Delete scene {number}"), Some(Delete(index))),
    ];
    for (text, name, message) in buttons {
        let button = dom::add(&item, "button", text, &[("class", "plain"), ("aria-label", &name)]);
        dom::set_flag(&button, "disabled", message.is_none());
        message
            .into_iter()
            .for_each(|message| mailbox::on_click(&button, move || Message::Sequence(message.clone())));
    }
}
