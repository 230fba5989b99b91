//! A state with roads in place of a field.
//!
//! Only a worker reads the network. The page keeps a stand-in scenario with no field, which holds the prices and the
//! horizon, and whose steps are those by which the trip is played. So plans, playback and lessons work on roads as they are.

use lull_core::{Planner, Scenario};
use lull_protocol::Roads;

use super::pose::Pose;
use super::scenes::{Scene, road_stand_in};
use super::values::{OMITTED, between, limit};
use super::{Layer, Panel, State};

/// A longer file would make a link too long to pass on, and the link says `omitted` in its place.
pub(super) const MOST_LINKED_BYTES: usize = 30_000;
/// A trip is played in no more steps than this, however fine the network's own are.
const MOST_PLAYED_STEPS: f64 = 2000.0;
/// The parts of the page that need a grid.
pub(super) const OF_A_GRID: [&str; 9] =
    ["np", "d", "resolution", "steering", "limit", "fields", "layer", "tilt", "tools"];

/// The truck's roads, as they first open.
pub(super) fn of_the_truck() -> Roads {
    Roads { file: "".into(), step: 1.0, express: None }
}

/// The stand-in, with the speed at which one step of its grid lasts as long as one of the roads'.
pub(super) fn played(stand_in: &Scenario, roads: &Roads) -> Scenario {
    let step = roads.step.clamp(stand_in.horizon.abs() / MOST_PLAYED_STEPS, stand_in.horizon.abs());
    let mut scenario = stand_in.clone();
    scenario.speed = 2.0 * scenario.half_width / step;
    scenario
}

/// Puts away the choices that need a grid, and returns a remark if a vehicle was among them.
pub(super) fn settle(state: &mut State) -> Option<String> {
    state.roads.as_ref()?;
    (state.layer, state.search, state.pose) = (Layer::Threat, None, Pose::default());
    if matches!(state.panel, Panel::Why | Panel::When) {
        state.panel = Panel::Summary;
    }
    let unfit = [state.vehicle, state.rival].into_iter().find(|planner| !planner.specs().works_on_roads)?;
    state.use_with_usual_rival(Planner::Optimal);
    Some(format!("The planner {unfit} needs a grid, so on roads the usual vehicle and rival drive."))
}

/// Fails if anything is set that roads do not have.
pub(super) fn check(state: &State) -> Result<(), String> {
    let is_bare =
        || state.peak_count == 0 && state.base == road_stand_in(state.base.costs, state.base.horizon);
    if state.is_on_roads() && !is_bare() {
        return Err(
            "roads have no grid, peaks or barriers: only their prices, step and horizon can be set".into()
        );
    }
    Ok(())
}

pub(super) fn show_file(state: &State) -> String {
    if state.has_unlinked_roads() {
        OMITTED.into()
    } else {
        state.roads.as_ref().map_or(String::new(), |roads| roads.file.to_string())
    }
}

pub(super) fn set_file(state: &mut State, text: &str) -> Result<(), String> {
    if !text.starts_with('{') {
        return Err(
            "a scenario file for roads. One that is too large for a link must be dropped on the page again"
                .into(),
        );
    }
    let (truck, _) = Scene::Truck.build(0);
    state.load_roads(Roads { file: text.into(), ..of_the_truck() }, truck.costs, truck.horizon);
    Ok(())
}

pub(super) fn set_step(state: &mut State, text: &str) -> Result<(), String> {
    let roads = state.roads.as_mut().ok_or("used with roads")?;
    between(text, [1e-9, 1e12])
        .map(|step| roads.step = step)
        .map_err(|_| "a number of minutes above 0".into())
}

pub(super) fn set_express(state: &mut State, text: &str) -> Result<(), String> {
    let roads =
        state.roads.as_mut().filter(|roads| roads.file.is_empty()).ok_or("used in the scene truck")?;
    let time = limit(text).ok().filter(|time| time.is_none_or(|time| (0.0..=1e6).contains(&time)));
    time.map(|time| roads.express = time).ok_or("a number of minutes from the start, or none".into())
}
