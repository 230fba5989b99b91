//! Which choices go together, and what gives way when they do not.

use lull_core::{Planner, Scenario, TableSummary, in_terms_of};

use super::{State, is_multires, roads};

/// A search is stepped through on at most this many points a side, and this many steps.
pub const MOST_STEPPED_SIZE: usize = 16;
pub const MOST_STEPPED_STEPS: usize = 200;

/// Changes any choices that do not fit each other, and returns a remark that tells the user what was changed.
pub fn settle(state: &mut State) -> Option<String> {
    let remarks: Vec<_> = [roads::settle(state), settle_stepping(state), settle_multires(state)]
        .into_iter()
        .flatten()
        .collect();
    (!remarks.is_empty()).then(|| remarks.join(" "))
}

/// Fits the choices to the number of members. With members and an update, the vehicle that may wait becomes the one
/// that learns, and its usual rival the one that never learns.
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
    (state.is_stepping() && size > MOST_STEPPED_SIZE && !state.base.is_an_array()).then(|| {
        state.base.grid = MOST_STEPPED_SIZE;
        format!("A search is stepped through on a small grid, so N moved from {size} to {MOST_STEPPED_SIZE}.")
    })
}

/// Moves N to the power of two that multiresolution needs.
fn settle_multires(state: &mut State) -> Option<String> {
    if state.base.is_an_array() || !(is_multires(state.vehicle) || is_multires(state.rival)) {
        return None;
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

/// The state's scenario if everything that is chosen can be computed, and otherwise the reason why not.
pub fn checked_scenario(state: &State) -> Result<Scenario, String> {
    checked_through(None, state)
}

/// Like [`checked_scenario`], but any reason is given in the units of the state's table.
pub fn checked_through(table: Option<&TableSummary>, state: &State) -> Result<Scenario, String> {
    roads::check(state)?;
    let scenario = state.scenario();
    let checked =
        scenario.validate().and_then(|()| state.planners().try_for_each(|planner| planner.check(&scenario)));
    checked.and_then(|()| state.study.ranges.validate()).map_err(|error| {
        table.map_or(error.clone(), |table| in_terms_of(table, error, &scenario)).to_string()
    })?;
    state.sequence.check()?;
    if state.is_stepping() && !scenario.via.is_empty() {
        return Err(
            "a search that is stepped through has only one goal, and cannot pass points on the way".into()
        );
    }
    if state.is_stepping() && scenario.grid > MOST_STEPPED_SIZE {
        return Err(format!(
            "a search is stepped through on at most {MOST_STEPPED_SIZE} rows and columns, and an array is never resampled: crop it, or try a heuristic in Compare"
        ));
    }
    if state.is_stepping() && scenario.lattice().steps > MOST_STEPPED_STEPS {
        return Err(format!(
            "a search can be stepped through over {MOST_STEPPED_STEPS} steps of time, and this has {}: lower N, the horizon or the speed",
            scenario.lattice().steps
        ));
    }
    Ok(scenario)
}
