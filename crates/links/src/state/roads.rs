//! A state with roads in place of a field.
//!
//! Only a worker reads the network. The page keeps a stand-in scenario with no field, which holds the prices and the
//! horizon, and whose steps are those of the trip's playback. So plans, playback and lessons work on roads as they are.

use std::rc::Rc;

use lull_core::roads::RoadScenario;
use lull_core::{Costs, Error, Planner, Scenario};
use serde::{Deserialize, Serialize};

use super::pose::Pose;
use super::scenes::{Scene, road_stand_in};
use super::values::{OMITTED, between, limit};
use super::{Layer, Panel, State};

/// A longer file would make a link too long to pass on, and the link says `omitted` in its place.
pub(super) const MOST_LINKED_BYTES: usize = 30_000;
/// A trip's playback has no more steps than this, however fine the network's own are.
const MOST_PLAYED_STEPS: f64 = 2000.0;
/// The parts of the page that need a grid.
pub(super) const OF_A_GRID: [&str; 9] =
    ["np", "d", "resolution", "steering", "limit", "fields", "layer", "tilt", "tools"];

/// The railway's two ends, and how many minutes its slow trains and its one express take.
const RAILWAY: [&str; 2] = ["Charlton", "Boston"];
const TRAINS: [f64; 2] = [150.0, 40.0];

/// The diagram of distance against time shows every edge if the horizon has no more steps than this.
const MOST_DRAWN_STEPS: f64 = 40.0;

/// Whether the diagram of distance against time shows every edge.
pub fn shows_edges(step: f64, horizon: f64) -> bool {
    horizon <= MOST_DRAWN_STEPS * step
}

/// The roads of a state. Their prices and their horizon are those of its stand-in scenario.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Roads {
    /// The text of the user's own scenario file. It is empty for the truck's network.
    pub file: Rc<str>,
    /// Δ, in minutes.
    pub step: f64,
    /// When an express train leaves for the truck's goal, if there is a railway.
    pub express: Option<f64>,
}

impl Roads {
    /// Their scenario, with the user's prices, step and horizon.
    pub fn scenario(&self, costs: Costs, horizon: f64) -> Result<RoadScenario, Error> {
        let &Roads { ref file, step, express } = self;
        let mut scenario =
            if file.is_empty() { RoadScenario::truck() } else { RoadScenario::parse(file.as_bytes())? };
        (scenario.costs, scenario.roads.step, scenario.roads.horizon) = (costs, step, horizon);
        if let Some(time) = express.filter(|_| file.is_empty()) {
            // The express leaves at a whole step, so that a vehicle can be there just then.
            let (mut railway, time, [slow, fast]) =
                (scenario.roads.links[0].clone(), (time / step).round() * step, TRAINS);
            [railway.from, railway.to] = RAILWAY.map(String::from);
            railway.minutes = vec![[time - step, slow], [time, fast], [time + step, slow]];
            scenario.roads.links.push(railway);
            scenario.roads.note += " So is the railway from Charlton to Boston, which carries trucks.";
        }
        Ok(scenario)
    }
}

/// The truck's roads, as they first open.
pub(super) fn of_the_truck() -> Roads {
    Roads { file: "".into(), step: 1.0, express: None }
}

/// The stand-in, with the speed at which one step of its grid lasts as long as one of the roads'.
pub(super) fn in_step_with(stand_in: &Scenario, roads: &Roads) -> Scenario {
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
