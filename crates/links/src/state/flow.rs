//! A flow's pattern as text, and the choices that go with a flow.

use lull_core::{Tide, Vortex};

use super::State;
use super::values::{NO_LIMIT, groups, show_groups};

pub(super) fn show_vortices(vortices: &[Vortex]) -> String {
    show_groups(vortices.iter().map(|&Vortex { x, y, spin, radius }| vec![x, y, spin, radius]).collect())
}

pub(super) fn vortices(text: &str) -> Result<Vec<Vortex>, String> {
    let vortex = |numbers: Vec<f64>| {
        let [x, y, spin, radius] = numbers.try_into().ok()?;
        Some(Vortex { x, y, spin, radius })
    };
    groups(text)
        .map(|numbers| vortex(numbers?))
        .collect::<Option<_>>()
        .ok_or_else(|| "four numbers for each vortex".into())
}

pub(super) fn show_tide(tide: &Option<Tide>) -> String {
    tide.map_or(NO_LIMIT.into(), |Tide { rate, reach, length, period, turns_at }| {
        show_groups(vec![vec![rate, reach, length, period, turns_at]])
    })
}

pub(super) fn tide(text: &str) -> Result<Option<Tide>, String> {
    let tide = || {
        let [rate, reach, length, period, turns_at] = groups(text).next()??.try_into().ok()?;
        Some(Tide { rate, reach, length, period, turns_at })
    };
    (text != NO_LIMIT).then(|| tide().ok_or_else(|| "five numbers, or none".into())).transpose()
}

/// Whether a flow carries the vehicle, and some planner that is chosen cannot take that.
pub fn clashes(state: &State) -> bool {
    state.base.is_carried() && !state.planners().all(|planner| planner.specs().takes_a_flow)
}

/// Changes to planners that can take the flow, if those that are chosen cannot.
pub fn steer_through(state: &mut State) {
    if clashes(state) {
        state.search = None;
        state.use_steering(true);
    }
}

/// Sets the strength of any flow to 0, so that every planner can be used.
pub fn turn_off(state: &mut State) {
    if state.base.has_flow() {
        state.base.flow.strength = 0.0;
    }
}
