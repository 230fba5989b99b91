//! Undo and redo. A whole drag counts as one change.

use super::state::State;

const DEPTH: usize = 200;

#[derive(Default)]
pub struct Undo {
    past: Vec<State>,
    future: Vec<State>,
    /// Whether the latest entry belongs to a drag that is still going on.
    is_open: bool,
}

impl Undo {
    /// Notes the state before a change, unless the change continues a drag.
    pub fn record(&mut self, before: &State) {
        if !std::mem::replace(&mut self.is_open, true) {
            self.past.drain(..self.past.len().saturating_sub(DEPTH));
            self.past.push(before.clone());
        }
        self.future.clear();
    }

    pub fn end_gesture(&mut self) {
        self.is_open = false;
    }

    pub fn back(&mut self, present: &State) -> Option<State> {
        self.is_open = false;
        self.past.pop().inspect(|_| self.future.push(present.clone()))
    }

    pub fn forward(&mut self, present: &State) -> Option<State> {
        self.future.pop().inspect(|_| self.past.push(present.clone()))
    }

    /// Whether there is anything to undo, and anything to redo.
    pub fn available(&self) -> [bool; 2] {
        [!self.past.is_empty(), !self.future.is_empty()]
    }
}
