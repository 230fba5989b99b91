//! What a feature has to tell the user and the browser while it handles one message.

use crate::effect::{Contents, Effect, Stale};
use crate::notice::Notice;

pub(crate) struct Outbox {
    /// When the message came, in milliseconds.
    pub now: f64,
    effects: Vec<Effect>,
    stale: Stale,
    clears_notice: bool,
    notice: Option<Notice>,
}

impl Outbox {
    pub fn at(now: f64) -> Self {
        Self { now, effects: Vec::new(), stale: Stale::default(), clears_notice: false, notice: None }
    }

    pub fn push(&mut self, effect: Effect) {
        self.effects.push(effect);
    }

    pub fn download(&mut self, name: &str, contents: Contents) {
        self.push(Effect::Download { name: name.into(), contents });
    }

    pub fn redraw(&mut self, parts: Stale) {
        self.stale.add(parts);
    }

    /// Shows a notice in the message bar. If one message causes two notices, both are shown.
    pub fn notify(&mut self, notice: Notice) {
        self.notice = Some(match self.notice.take() {
            Some(earlier) => earlier.and(notice),
            None => notice,
        });
    }

    pub fn remark(&mut self, text: Option<String>) {
        if let Some(text) = text {
            self.notify(Notice::remark(&text));
        }
    }

    /// Takes down what the bar said before this message.
    pub fn clear_notice(&mut self) {
        self.clears_notice = true;
    }

    /// Updates the message bar, and returns the effects that have been gathered.
    pub fn close(mut self, bar: &mut Option<Notice>) -> Vec<Effect> {
        if self.clears_notice || self.notice.is_some() {
            *bar = self.notice;
            self.stale.controls = true;
        }
        if self.stale != Stale::default() {
            self.effects.push(Effect::Redraw(self.stale));
        }
        self.effects
    }
}
