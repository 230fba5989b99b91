//! Keeps the state and the browser's address in step. A jump adds to the history; all else replaces.

use wasm_bindgen::JsValue;

use super::notice;
use crate::app::App;
use crate::dom;
use crate::model::link::{self, Link};
use crate::model::playback::Playback;
use crate::model::state::State;

/// Browsers refuse a page that rewrites its address much more often than this.
const LEAST_GAP_MS: f64 = 120.0;
const DRAG_GAP_MS: f64 = 400.0;

#[derive(Default)]
pub struct Address {
    is_behind: bool,
    /// Whether the next address is a new entry in the history.
    is_new_entry: bool,
    written_at: f64,
}

pub fn install() {
    dom::listen(&dom::window(), "popstate", |app, _| app.open_address());
}

/// The whole address for a state.
pub fn link_to(state: &State, playback: &Playback) -> String {
    let page = dom::window().location().href().unwrap_or_default();
    let paused_at = (!playback.is_playing).then_some(playback.time);
    format!("{}#{}", page.split('#').next().unwrap_or(""), link::encode(state, paused_at))
}

impl Address {
    pub fn mark_behind(&mut self) {
        self.is_behind = true;
    }

    /// Leaves the present state in the history, so that Back returns to it.
    pub fn leave(&mut self, state: &State, playback: &Playback) {
        self.write_after(0.0, state, playback);
        (self.is_new_entry, self.written_at) = (true, f64::NEG_INFINITY);
    }

    pub fn catch_up(&mut self, state: &State, playback: &Playback) {
        self.write_after(LEAST_GAP_MS, state, playback);
    }

    pub fn catch_up_now_and_then(&mut self, state: &State, playback: &Playback) {
        self.write_after(DRAG_GAP_MS, state, playback);
    }

    fn write_after(&mut self, gap: f64, state: &State, playback: &Playback) {
        if !self.is_behind || dom::now() - self.written_at < gap {
            return;
        }
        let (Ok(history), address) = (dom::window().history(), link_to(state, playback)) else { return };
        // A page in a frame must not add to the history of the page around it.
        let written = if std::mem::take(&mut self.is_new_entry) && state.embed.is_none() {
            history.push_state_with_url(&JsValue::NULL, "", Some(&address))
        } else {
            history.replace_state_with_url(&JsValue::NULL, "", Some(&address))
        };
        (self.is_behind, self.written_at) = (written.is_err(), dom::now());
    }
}

impl App {
    pub fn open_address(&mut self) {
        notice::clear();
        let link =
            link::decode(&dom::window().location().hash().unwrap_or_default()).unwrap_or_else(|cause| {
                notice::problem(&format!(
                    "This link cannot be opened: {cause}. Here is the first scene instead."
                ));
                Link::default()
            });
        self.address = Address::default();
        if self.import.check(&link.state).is_ok() {
            self.open_link(link);
        } else {
            self.show(self.state.clone());
            self.ask_for_table(link);
        }
    }

    pub fn open_link(&mut self, Link { state, paused_at, names_scene }: Link) {
        if self.pipeline.shown.is_some() && state != self.state {
            self.undo.record(&self.state, &state);
            self.undo.end_gesture();
        }
        self.awaits_premiere = paused_at.is_none();
        paused_at.into_iter().for_each(|time| self.playback.pause_at(time));
        self.course.needs_scene = !names_scene;
        self.show(state);
    }
}
