//! Opening a link, which may name a table that is not here.

use super::{Cause, Document};
use crate::outbox::Outbox;
use crate::state::link::Link;
use crate::state::{State, View};

impl Document {
    /// Opens a link, or asks for its table. Returns whether the state was set. A link to another scene of a sequence
    /// sets the state even when its table is missing.
    pub(crate) fn open(&mut self, link: Link, out: &mut Outbox) -> bool {
        let mut state = link.state.clone();
        let subject = self.find_table(&mut state, out).then(|| self.subject_of(&mut state).ok()).flatten();
        let Some(subject) = subject else {
            // A talk must be able to go on past a scene whose file is not to hand.
            let sequence = link.state.sequence.clone();
            let moves_on = sequence.current().is_some() && sequence != self.state.sequence;
            if moves_on {
                self.open(Link::to(State { sequence, view: View::Explore, ..self.state.clone() }), out);
            }
            self.ask_for_table(link);
            return moves_on;
        };
        let Link { paused_at, names_scene, remark, .. } = link;
        self.end_gesture();
        if state != self.state {
            self.undo.record(&self.state, &state);
            self.end_gesture();
        }
        self.transition(state, subject, Cause::Link { paused_at, names_scene }, out);
        out.remark(remark);
        true
    }

    /// Carries over into a link what belongs to this visit and not to a scene: whether the user is presenting, and the
    /// sequence that is being made.
    pub(crate) fn within_visit(&self, mut link: Link) -> Link {
        link.state.presenting |= self.state.presenting;
        if self.drafts.supersedes(&self.state.sequence, &link.state.sequence) {
            link.state.sequence = self.state.sequence.clone();
        }
        link
    }

    /// Whether a state's table has been read, or it needs none. A file of the right name with other contents is
    /// accepted in its place, and the user is told.
    pub(crate) fn find_table(&self, state: &mut State, out: &mut Outbox) -> bool {
        if self.tables.number_for(state).is_ok() {
            return true;
        }
        let Some(namesake) = self.tables.namesake_for(state) else { return false };
        let named = state.base.field.table.replace(namesake.clone());
        out.remark(named.and_then(|named| named.checksum).filter(|own| Some(own) != namesake.checksum.as_ref()).map(|_| {
            "This is not the forecast that the scene was made with. If it covers other places or times, the trip has moved with it: \
             check the start, the goal and Leave at.".into()
        }));
        true
    }
}
