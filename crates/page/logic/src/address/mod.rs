//! Keeps the state and the browser's address in step. A jump to another scene adds an entry to the history, and any
//! other change replaces the present entry.

use crate::document::{Cause, Change, Document, Transition};
use crate::effect::Effect;
use crate::notice::Notice;
use crate::outbox::Outbox;
use crate::playback::Playback;
use crate::state::link::{self, Link};
use crate::state::{State, View};
use crate::wording::in_link_words;

/// Browsers refuse a page that rewrites its address much more often than this.
const LEAST_GAP_MS: f64 = 120.0;
const DRAG_GAP_MS: f64 = 400.0;

#[derive(Clone, Debug)]
pub enum Message {
    /// The page has loaded, with this text after the address's `#`. This must be the first message.
    Loaded(String),
    /// Back, Forward or the user has changed the address.
    Moved(String),
    /// The browser would not take the address.
    Refused { was_new_entry: bool },
}

#[derive(Default)]
pub struct Address {
    /// Whether the state has changed since the address was written.
    is_behind: bool,
    /// Whether the pose has changed since the address was written. It can go on changing for as long as a drag lasts.
    has_new_pose: bool,
    /// The playhead's `seek_count` when the address was last written.
    seek_count: u32,
    is_new_entry: bool,
    /// Whether the link that is opening came from the address, which then need not be written.
    is_source: bool,
    written_at: f64,
    /// What the address holds, as far as it is known.
    fragment: String,
    /// Whether the address holds a link that is waiting for its table, and not the scene on the map.
    is_held: bool,
}

impl Address {
    pub(crate) fn update(
        &mut self,
        message: Message,
        document: &mut Document,
        playback: &Playback,
        out: &mut Outbox,
    ) {
        let fragment = match &message {
            Message::Loaded(fragment) | Message::Moved(fragment) => fragment,
            Message::Refused { was_new_entry } => {
                self.is_new_entry |= was_new_entry;
                return self.is_behind = true;
            }
        };
        out.clear_notice();
        let link = link::decode(fragment).unwrap_or_else(|cause| {
            out.notify(Notice::problem(&format!(
                "This link cannot be opened: {}. Here is the first scene instead.",
                in_link_words(&cause)
            )));
            Link::default()
        });
        let opened = document.within_visit(link.clone());
        let is_as_written = opened == link;
        let is_source = document.open(opened, out) && is_as_written;
        *self = Self {
            seek_count: playback.seek_count,
            is_source,
            fragment: fragment.clone(),
            ..Self::default()
        };
        if matches!(message, Message::Loaded(_)) {
            document.forget_changes(View::Explore);
        }
    }

    pub(crate) fn follow(&mut self, transition: &Transition, playback: &Playback, out: &mut Outbox) {
        if transition.cause == Cause::Edit(Change::Jump) {
            // The state that is left stays in the history, so that Back returns to it.
            self.write_after(0.0, &transition.before, playback, out);
            (self.is_new_entry, self.written_at) = (true, f64::NEG_INFINITY);
        }
        // If the user goes on without the table that a link was waiting for, a new entry is made, so that Back returns
        // to that link.
        self.is_new_entry |= std::mem::take(&mut self.is_held) && matches!(transition.cause, Cause::Edit(_));
        self.is_behind = !std::mem::take(&mut self.is_source);
    }

    pub fn is_held(&self) -> bool {
        self.is_held
    }

    /// Keeps a link in the address while it waits for its table, so that a reload asks for the table again.
    pub(crate) fn hold(&mut self, awaited: &Link, out: &mut Outbox) {
        if !link::decode(&self.fragment).is_ok_and(|own| own.state == awaited.state) {
            self.fragment = link::encode_link(awaited);
            out.push(Effect::SetAddress {
                fragment: self.fragment.clone(),
                is_new_entry: awaited.state.embed.is_none(),
            });
        }
        self.is_held = true;
    }

    pub(crate) fn follow_pose(&mut self) {
        self.has_new_pose = true;
    }

    /// Writes the address if it is behind: soon after a change, and now and then during a drag.
    pub(crate) fn catch_up(&mut self, document: &Document, playback: &Playback, out: &mut Outbox) {
        let gap = if self.is_behind && !document.is_mid_gesture() { LEAST_GAP_MS } else { DRAG_GAP_MS };
        self.write_after(gap, document.state(), playback, out);
    }

    fn write_after(&mut self, gap: f64, state: &State, playback: &Playback, out: &mut Outbox) {
        let is_behind = self.is_behind || self.has_new_pose || self.seek_count != playback.seek_count;
        if !is_behind || self.is_held || out.now - self.written_at < gap {
            return;
        }
        let fragment = link::encode(state, playback.paused_at());
        out.push(Effect::SetAddress {
            fragment: fragment.clone(),
            // A page in a frame must not add to the history of the page around it.
            is_new_entry: self.is_new_entry && state.embed.is_none(),
        });
        *self = Self { seek_count: playback.seek_count, written_at: out.now, fragment, ..Self::default() };
    }
}
