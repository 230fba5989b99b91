//! Which choices go together, and what gives way when they do not.

use lull_core::{Planner, Scenario, TableSummary};

use super::{State, is_multires};

/// A search is stepped through on at most this many points a side, and this many steps.
pub const MOST_STEPPED_SIZE: usize = 16;
pub const MOST_STEPPED_STEPS: usize = 200;

/// Makes the choices fit each other, and says what that took.
pub fn settle(state: &mut State) -> Option<String> {
    let remarks: Vec<_> = [settle_stepping(state), settle_multires(state)].into_iter().flatten().collect();
    (!remarks.is_empty()).then(|| remarks.join(" "))
}

/// With members and an update, the vehicle that may wait is the one that learns, and races the one that does not.
pub fn settle_members(state: &mut State, members: usize) {
    state.truth = state.truth.filter(|&truth| truth < members);
    let learns = members > 0 && state.base.update_at.is_some();
    let (vehicle, rivals) = match state.vehicle {
        Planner::Optimal if learns => (Planner::Informed, [Planner::NoWait, Planner::Optimal]),
        Planner::Informed if !learns => (Planner::Optimal, [Planner::Optimal, Planner::NoWait]),
        other => (other, [state.rival; 2]),
    };
    (state.vehicle, state.rival) = (vehicle, if state.rival == rivals[0] { rivals[1] } else { state.rival });
    if state.rival == Planner::Informed && !learns {
        state.rival = Planner::Optimal;
    }
}

fn settle_stepping(state: &mut State) -> Option<String> {
    let size = state.base.grid;
    (state.is_stepping() && size > MOST_STEPPED_SIZE).then(|| {
        state.base.grid = MOST_STEPPED_SIZE;
        format!("A search is stepped through on a small grid, so N moved from {size} to {MOST_STEPPED_SIZE}.")
    })
}

/// Gives multiresolution what it needs, or gives it up.
fn settle_multires(state: &mut State) -> Option<String> {
    if !(is_multires(state.vehicle) || is_multires(state.rival)) {
        return None;
    }
    if state.base.has_barriers() {
        state.vehicle = if is_multires(state.vehicle) { Planner::Optimal } else { state.vehicle };
        state.rival = if is_multires(state.rival) { Planner::NoWait } else { state.rival };
        return Some("Multiresolution is off: it cannot obey no-go areas or a limit, since a vehicle that sees far things coarsely could be trapped.".into());
    }
    let size = state.base.grid;
    if size.is_power_of_two() || !(2..=256).contains(&size) {
        return None;
    }
    let depth = state.base.lattice().nearest_depth();
    state.base.grid = 1 << depth;
    Some(format!(
        "Multiresolution needs N to be a power of two, so N moved from {size} to {} (D = {depth}).",
        state.base.grid
    ))
}

/// The scenario, if all that is chosen can be computed, and otherwise the cause.
pub fn checked_scenario(state: &State) -> Result<Scenario, String> {
    checked_through(None, state)
}

/// The same, with a cause in the terms of the state's table.
pub fn checked_through(table: Option<&TableSummary>, state: &State) -> Result<Scenario, String> {
    let scenario = state.scenario();
    let checked =
        scenario.validate().and_then(|()| state.planners().try_for_each(|planner| planner.check(&scenario)));
    checked
        .and_then(|()| state.study.ranges.validate())
        .map_err(|error| table.map_or(error.clone(), |table| table.explain(error, &scenario)).to_string())?;
    state.sequence.check()?;
    if state.is_stepping() && !scenario.via.is_empty() {
        return Err(
            "a search that is stepped through has only one goal, and cannot pass points on the way".into()
        );
    }
    if state.is_stepping() && scenario.lattice().steps > MOST_STEPPED_STEPS {
        return Err(format!(
            "a search can be stepped through over {MOST_STEPPED_STEPS} steps of time, and this has {}: lower N, the horizon or the speed",
            scenario.lattice().steps
        ));
    }
    Ok(scenario)
}
