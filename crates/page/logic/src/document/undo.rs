//! Undo and redo. A whole drag counts as one change, and each view has its own changes.

use crate::state::{State, View};

const DEPTH: usize = 200;

#[derive(Default)]
pub struct Undo {
    past: Vec<State>,
    future: Vec<State>,
    /// Whether the latest entry belongs to a drag that is still going on.
    is_open: bool,
}

/// Takes the latest state of the present view out of `states` and returns it, and pushes the present state onto
/// `other`. The pose, the drive, the study and whether the user is presenting stay as they are.
fn swap(states: &mut Vec<State>, other: &mut Vec<State>, present: &State) -> Option<State> {
    let state = states.remove(states.iter().rposition(|state| state.view == present.view)?);
    other.push(present.clone());
    let (drive, study) = (present.drive.clone(), present.study.clone());
    Some(State { presenting: present.presenting, pose: present.pose, drive, study, ..state })
}

impl Undo {
    /// Notes the state before a change, unless the change continues a drag or is not one to undo.
    pub fn record(&mut self, before: &State, after: &State) {
        if before.view != after.view || !before.has_map() || before.presenting != after.presenting {
            return;
        }
        if !std::mem::replace(&mut self.is_open, true) {
            self.past.drain(..self.past.len().saturating_sub(DEPTH));
            self.past.push(before.clone());
        }
        self.future.retain(|state| state.view != before.view);
    }

    pub fn is_mid_gesture(&self) -> bool {
        self.is_open
    }

    pub fn end_gesture(&mut self) {
        self.is_open = false;
    }

    pub fn forget(&mut self, view: View) {
        [&mut self.past, &mut self.future]
            .into_iter()
            .for_each(|states| states.retain(|state| state.view != view));
    }

    pub fn back(&mut self, present: &State) -> Option<State> {
        self.is_open = false;
        swap(&mut self.past, &mut self.future, present)
    }

    pub fn forward(&mut self, present: &State) -> Option<State> {
        swap(&mut self.future, &mut self.past, present)
    }

    /// Whether there is anything to undo, and anything to redo.
    pub fn available(&self, view: View) -> [bool; 2] {
        [&self.past, &self.future].map(|states| states.iter().any(|state| state.view == view))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn undo_stays_in_its_view() {
        let visits =
            [(View::Explore, 1), (View::Explore, 2), (View::Learn, 3), (View::Learn, 4), (View::Explore, 2)];
        let (states, mut undo) =
            (visits.map(|(view, seed)| State { view, seed, ..State::default() }), Undo::default());
        for pair in states.windows(2) {
            undo.record(&pair[0], &pair[1]);
            undo.end_gesture();
        }
        assert_eq!(undo.back(&states[4]).as_ref(), Some(&states[0]));
        assert_eq!(
            [View::Explore, View::Learn].map(|view| undo.available(view)),
            [[false, true], [true, false]]
        );
    }
}
