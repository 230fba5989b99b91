//! An instructor's sequence of scenes: making one, going through it, and passing it on.

mod file;

use crate::document::{Change, Document};
use crate::effect::{Contents, Effect};
use crate::notice::Notice;
use crate::outbox::Outbox;
use crate::state::link::{self, Link};
use crate::state::sequence::{Entry, Sequence, one_line};
use crate::state::{State, View};

#[derive(Clone, Debug)]
pub enum Message {
    ToggleEditing,
    /// Add the scene that is on screen, at the end.
    Add,
    Write(usize, String, Change),
    /// Put the scene that is on screen in this entry.
    Replace(usize),
    /// Swap this entry with the one after it.
    Swap(usize),
    Delete(usize),
    Show(usize),
    /// Show the next scene if true, and the one before if false.
    Advance(bool),
    Save,
    Close,
}

pub(crate) fn for_command(command: &str) -> Option<Message> {
    Some(match command {
        "edit-sequence" => Message::ToggleEditing,
        "add-scene" => Message::Add,
        "next-scene" => Message::Advance(true),
        "previous-scene" => Message::Advance(false),
        "save-sequence" => Message::Save,
        "close-sequence" => Message::Close,
        _ => return None,
    })
}

#[derive(Default)]
pub struct Sequencer {
    pub is_editing: bool,
}

impl Sequencer {
    pub(crate) fn update(
        &mut self,
        message: Message,
        document: &mut Document,
        paused_at: Option<f64>,
        out: &mut Outbox,
    ) {
        let Sequence { mut entries, mut shown } = document.state().sequence.clone();
        let (count, mut change) = (entries.len(), Change::Done);
        match message {
            Message::ToggleEditing => {
                self.is_editing ^= true;
                out.push(Effect::CloseDialog("share"));
                return out.push(Effect::Focus(if self.is_editing { "add-scene" } else { "map" }));
            }
            Message::Show(index) => return show(document.state().sequence.clone(), index, document, out),
            Message::Advance(is_forward) => {
                let index = if is_forward { shown + 1 } else { shown.wrapping_sub(1) };
                return show(Sequence { entries, shown }, index, document, out);
            }
            Message::Save if count > 0 => {
                return out.download("lull-sequence.json", Contents::Text(file::write(&entries)));
            }
            Message::Add => {
                entries.push(Entry { text: String::new(), link: link_to(document.state(), paused_at) });
                shown = count;
            }
            Message::Write(index, text, how) if index < count => {
                (entries[index].text, change) = (one_line(&text), how)
            }
            Message::Replace(index) if index < count => {
                (entries[index].link, shown) = (link_to(document.state(), paused_at), index)
            }
            Message::Swap(index) if index + 1 < count => {
                entries.swap(index, index + 1);
                shown = if (index..index + 2).contains(&shown) { 2 * index + 1 - shown } else { shown };
            }
            Message::Delete(index) if index < count => {
                entries.remove(index);
                shown = shown.saturating_sub(usize::from(index <= shown));
            }
            Message::Close => (entries, shown, self.is_editing) = (Vec::new(), 0, false),
            Message::Save
            | Message::Write(..)
            | Message::Replace(_)
            | Message::Swap(_)
            | Message::Delete(_) => return,
        }
        let has_grown = entries.len() > count;
        if document.edit(change, out, |state| state.sequence = Sequence { entries, shown })
            && has_grown
            && self.is_editing
        {
            out.push(Effect::FocusLast("sequence-entries"));
        }
    }
}

/// Opens the first scene of a sequence's file.
pub(crate) fn open_file(json: &str, document: &mut Document, out: &mut Outbox) -> Result<(), String> {
    let sequence = Sequence { entries: file::read(json)?, shown: 0 };
    sequence.check()?;
    show(sequence, 0, document, out);
    Ok(())
}

/// The link that opens a state's sequence at its beginning, if it has one.
pub fn opening_link(state: &State) -> Option<String> {
    let mut first = link::decode(&state.sequence.entries.first()?.link).ok()?;
    first.state.sequence = Sequence { shown: 0, ..state.sequence.clone() };
    Some(link::encode_link(&first))
}

/// The link to a state's scene alone, without its sequence, lesson or study.
fn link_to(state: &State, paused_at: Option<f64>) -> String {
    let mut scene = State::default();
    scene.adopt(State { lesson: String::new(), ..state.clone() });
    link::encode(&scene, paused_at)
}

fn show(sequence: Sequence, index: usize, document: &mut Document, out: &mut Outbox) {
    let Some(entry) = sequence.entries.get(index) else { return };
    match link::decode(&entry.link) {
        Ok(link) => {
            let mut state = State { view: link.state.view, ..document.state().clone() };
            if !state.has_map() {
                (state.study, state.figure) = (link.state.study, link.state.figure);
            } else {
                state.adopt(link.state);
            }
            state.sequence = Sequence { shown: index, ..sequence };
            out.clear_notice();
            document.open(Link { state, ..link }, out);
        }
        // The sequence still moves to the damaged scene, so that the talk can go on past it.
        Err(cause) => {
            document
                .edit(Change::Done, out, |state| (state.view, state.sequence.shown) = (View::Explore, index));
            out.notify(Notice::problem(&format!(
                "Scene {} cannot be opened: {cause}. The map is as it was.",
                index + 1
            )));
        }
    }
}
