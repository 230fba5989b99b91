//! Puts a scenario that came from a file on the screen.

use lull_core::{Error, Planner, Scenario};

use super::carry::Carried;
use crate::document::{Change, Document};
use crate::numbers::to_digits;
use crate::outbox::Outbox;
use crate::state::link::Link;
use crate::state::pose::Pose;
use crate::state::{Layer, State, View, fitting, is_implied_by_a_scenario};
use crate::wording::{also_changed, full_name};

pub(super) fn open_scenario_file(file: Scenario, document: &mut Document, out: &mut Outbox) {
    let (mut state, names_vehicle) = (document.state().clone(), file.vehicle.is_some());
    state.load_scenario_file(file);
    let remark = (!names_vehicle && !is_implied_by_a_scenario(state.vehicle))
        .then(|| format!("The file names no vehicle, so yours stays: “{}”.", full_name(state.vehicle)));
    let vehicle = state.vehicle;
    if open(state, document, out) && document.state().vehicle == vehicle {
        out.remark(remark);
    }
}

/// Opens the worker's first trip across a table that has just been read.
pub(super) fn open_first_trip(mut scenario: Scenario, document: &mut Document, out: &mut Outbox) {
    let mut state = document.state().clone();
    scenario.any_heading = state.steers() || scenario.is_carried();
    state.load_scenario(scenario);
    open(state, document, out);
}

/// Carries the user's trip onto a table that has just been read. `fresh` is the worker's own trip, whose speed is known
/// to arrive in time, and is used if the user's is too slow.
pub(super) fn open_carried(
    mut carried: Carried,
    fresh: &Scenario,
    document: &mut Document,
    out: &mut Outbox,
) {
    if carried.lateness().is_some() {
        carried.scenario.arrive_by = None;
    }
    let is_too_slow = carried.lateness().is_some();
    let Carried { mut scenario, mut remarks, .. } = carried;
    if is_too_slow {
        (scenario.speed, scenario.horizon) = (fresh.speed, fresh.horizon);
    }
    // A longer horizon or a smaller map may hold too many states at the user's speed.
    while scenario.grid > 16 && matches!(scenario.validate(), Err(Error::PastLimit(_))) {
        scenario.grid /= 2;
    }
    let (before, speed) = (document.state().clone(), scenario.speed);
    let mut state = before.clone();
    state.load_scenario(scenario);
    state.truth = before.truth;
    if !open(state, document, out) {
        return;
    }
    let after = document.state();
    if is_too_slow {
        let knot = after.knot(&document.units());
        let [own, ample] = [before.base.speed, speed].map(|speed| to_digits(speed / knot.unwrap_or(1.0), 4));
        remarks.push(format!(
            "The goal could not be reached before the forecast ends, so the speed has been raised from {own} to {ample}{}.",
            if knot.is_some() { " knots" } else { "" }
        ));
    }
    let is_told = |key: &str| {
        ["limit", "n", "truth"].contains(&key) || (key == "arrive-by" && after.base.arrive_by.is_none())
    };
    remarks.extend(also_changed(&before, after, is_told));
    remarks.into_iter().for_each(|remark| out.remark(Some(remark)));
}

/// Opens a state, or asks for its table. Returns whether the state is now on screen.
fn open(mut state: State, document: &mut Document, out: &mut Outbox) -> bool {
    (state.view, state.search) = (View::Explore, None);
    if state.base.half_width != document.state().base.half_width {
        state.pose = Pose { zoom: 1.0, pan: [0.0; 2], ..state.pose };
    }
    // A file is opened as it is. If the chosen planners cannot run on it, they give way to the usual ones.
    let chosen = state.clone();
    if fitting::checked_scenario(&state).is_err() {
        state.use_with_usual_rival(if state.steers() && !state.base.is_an_array() {
            Planner::AnyHeading
        } else {
            Planner::Optimal
        });
        state.layer = Layer::Threat;
    }
    let remark = also_changed(&chosen, &state, |_| true);
    if !document.find_table(&mut state, out) {
        document.ask_for_table(Link { remark, ..Link::to(state) });
        return false;
    }
    let is_open = document.edit(Change::Jump, out, |present| *present = state);
    out.remark(remark.filter(|_| is_open));
    is_open
}
