//! Puts a scenario that came from a file on the screen.

use lull_core::{Error, Scenario};

use crate::document::{Change, Document};
use crate::notice::Notice;
use crate::outbox::Outbox;
use crate::state::link::Link;
use crate::state::pose::Pose;
use crate::state::{State, View, fitting};

pub(super) fn open_scenario(scenario: Scenario, document: &mut Document, out: &mut Outbox) {
    let mut state = State { view: View::Explore, search: None, ..document.state().clone() };
    if scenario.half_width != state.base.half_width {
        state.pose = Pose { zoom: 1.0, pan: [0.0; 2], ..state.pose };
    }
    state.load_scenario(scenario);
    // A file is opened as it is, even if the planners that were chosen cannot run on it.
    if fitting::checked_scenario(&state).is_err() {
        let State { vehicle, rival, layer, .. } = State::default();
        state = State { vehicle, rival, layer, ..state };
    }
    if document.lacks_table_of(&state) {
        return document.ask_for_table(Link::to(state));
    }
    document.edit(Change::Jump, out, |present| *present = state);
}

/// Opens a trip on a table that has just been read. At `ample_speed` it is known to arrive in time.
pub(super) fn open_trip(mut scenario: Scenario, ample_speed: f64, document: &mut Document, out: &mut Outbox) {
    scenario.any_heading = document.state().steers();
    let is_too_slow = matches!(scenario.validate(), Err(Error::HorizonTooShort { .. }));
    if is_too_slow {
        scenario.speed = ample_speed;
    }
    // A longer horizon or a smaller map may hold too many states at the user's speed.
    while scenario.grid > 16 && matches!(scenario.validate(), Err(Error::PastLimit(_))) {
        scenario.grid /= 2;
    }
    open_scenario(scenario, document, out);
    if is_too_slow {
        out.notify(Notice::problem("At your speed the goal could not be reached before the forecast ends, so the speed has been raised."));
    }
}
