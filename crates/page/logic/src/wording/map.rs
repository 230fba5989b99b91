//! What the map shows, in words.

use lull_core::{CellModel, TravelBy};
use lull_protocol::RoadMap;

use super::phrases::{name_in, story};
use crate::geometry::drawn_ends;
use crate::numbers::{count, figure, percent};
use crate::plans::Plans;
use crate::state::scenes::Scene;
use crate::state::{Layer, State, is_multires};

/// The line under the scene's name. A scene's own story describes its own peaks, so it is replaced once the user has
/// changed those.
pub fn scene_story(state: &State) -> String {
    let (base, peak_count) = state.scene.build(state.seed);
    let is_random = matches!(state.scene, Scene::Paper | Scene::Patient);
    match state.peak_count {
        // A random scene's story describes its prices, so it is replaced once the user has changed those.
        _ if is_random && state.base.costs != base.costs => {
            "The peaks are drawn at random, from the seed.".into()
        }
        _ if is_random
            || state.scene == Scene::Own
            || (state.peak_count, &state.base.field.peaks) == (peak_count, &base.field.peaks) =>
        {
            state.scene.story().into()
        }
        _ if state.base.field.peaks != base.field.peaks => "The scene's peaks have been edited.".into(),
        more if more > peak_count => {
            format!("The scene's own {peak_count} peaks, and {} more drawn at random.", more - peak_count)
        }
        fewer => format!("Only {fewer} of the scene's {peak_count} peaks."),
    }
}

/// The resolution D as text, and its hint. D lies between two whole numbers unless N is a power of two.
pub fn resolution(size: usize) -> [String; 2] {
    let depth = size.ilog2();
    if size.is_power_of_two() {
        [depth.to_string(), format!("The grid has N = 2ᴰ = {size} points a side.")]
    } else {
        [format!("{depth} to {}", depth + 1), format!("N = {size} points a side, between two values of 2ᴰ.")]
    }
}

/// What the places that never have a value stand for.
pub fn blanks_name(state: &State) -> &'static str {
    let table = state.table_source();
    let gaps_are_barred = table.is_some_and(|table| table.missing_or_usual() != lull_core::Missing::Highest);
    match (table.and_then(|table| table.by), gaps_are_barred) {
        (Some(TravelBy::Sea), true) => "land, or no data: closed",
        (Some(TravelBy::Sea), false) => "land: closed; no data: the highest",
        (Some(TravelBy::Land), true) => "sea, or no data: closed",
        (Some(TravelBy::Land), false) => "sea: closed; no data: the highest",
        (_, true) => "no data: closed",
        (_, false) => "no data: counts as the highest",
    }
}

/// The corridor's size in words, from the number of its states and the number of states on any route.
pub fn corridor_size(counts: Option<[u64; 2]>) -> String {
    counts.map_or("…".into(), |[near, all]| {
        format!("{} states: {} of those on any route", count(near), percent(near as f64 / all.max(1) as f64))
    })
}

/// A line on what the map shows. With members it says which field that is.
pub fn layer_note(plans: &Plans, state: &State) -> String {
    if let Some(roads) = &plans.roads {
        return format!("A road's colour is its traffic at this moment. {}", roads.note);
    }
    let (members, is_threat) = (plans.members(), state.map_layer() == Layer::Threat && !state.is_stepping());
    let field = match plans.subject.truth {
        _ if members.is_empty() => return of_layer(state).into(),
        _ if !is_threat || is_multires(state.vehicle) => {
            "It is worked out on the members' mean, with no update.".into()
        }
        Some(truth) => format!("The colours are member {}, which comes true.", members[truth]),
        None => "The colours are the members' mean.".into(),
    };
    match state.table_source().and_then(|table| table.geographic) {
        _ if !is_threat || state.pose.is_tilted() || state.steers() || is_multires(state.vehicle) => {
            format!("{} {field}", of_layer(state))
        }
        Some(true) => format!("{field} Lull is for teaching and research, not for navigation."),
        _ => format!("{field} Drag the update along the timeline."),
    }
}

fn of_layer(state: &State) -> &'static str {
    match state.map_layer() {
        _ if state.is_stepping() && state.pose.is_tilted() => {
            "Each dot is a state: a place, at a time that rises upwards."
        }
        _ if state.is_stepping() => "Each column is a place. Time runs up it, so each piece is one state.",
        Layer::Threat if state.pose.is_tilted() && state.base.is_carried() => {
            "Time rises, so a hold is a vertical stroke, and a drift a slanted one. The flow is that of now. Drag to turn."
        }
        Layer::Threat if state.pose.is_tilted() && state.base.field.limit.is_some() => {
            "Time rises, so a wait is a vertical stroke. The tubes are what is over the limit. Drag to turn."
        }
        Layer::Threat if state.pose.is_tilted() => {
            "Time rises, so a moving storm is a slanted tube, and a wait is a vertical stroke. Drag to turn."
        }
        Layer::Expanded(_) if state.pose.is_tilted() => {
            "Each state leads to the next step by four moves and a wait. A coarse grid shows them all as dots."
        }
        Layer::Corridor if state.pose.is_tilted() => {
            "The green solid holds every route that costs nearly the least."
        }
        Layer::Corridor => "Where a route that costs nearly the least can be: right now, and at any time.",
        Layer::Tracks if state.has_table() => {
            "A table's storms are values, and have no tracks. The 3-D view shows how they move."
        }
        Layer::Tracks => "Each dashed line is a storm's track, and its arrow shows which way it goes.",
        Layer::Threat if is_multires(state.vehicle) && !state.true_field => match state.base.multires.model {
            CellModel::Paper if state.base.field.limit.is_some() => {
                "What the vehicle knows: fine cells nearby, and one forecast value for each large cell. It sees the hatching only nearby."
            }
            CellModel::Paper => {
                "What the vehicle knows: fine cells nearby, and one forecast value for each large cell."
            }
            _ => {
                "What the vehicle knows: fine cells nearby, and the exact threat on each large cell's sides and cheapest diagonal, worked out from the true future. Grey is unknown or barred."
            }
        },
        Layer::Threat if state.table_source().is_some_and(|table| table.geographic == Some(true)) => {
            "Drag the start or the goal. Lull is for teaching and research, not for navigation."
        }
        Layer::Threat if state.base.is_carried() => {
            "Each boat points where it steers, which is not where the flow takes it. The track is close to the best, and not exact."
        }
        Layer::Threat if state.steers() => {
            "The threat at this moment. The track is close to the best there is, and not exact."
        }
        Layer::Threat if state.is_plain() => {
            "Each meter shows what that vehicle has paid so far. Drag the start or the goal."
        }
        Layer::Threat => {
            "The threat at this moment. Drag the start or the goal; point anywhere to see the choices there."
        }
        Layer::Waiting => "Wherever it is tinted, a vehicle's best choice right now is to stand still.",
        Layer::CostToGo => {
            "What the rest of the trip costs from each point, leaving now. Grey is too late to arrive."
        }
        Layer::Arrows => {
            "The best action from each point right now. Follow them, step by step, for the optimal route."
        }
        Layer::LocalTest => {
            "Where the paper's two-step test allows a wait now. Compare it with where waiting is best."
        }
        Layer::Expanded(_) => {
            "The states at this step that the search had to expand before it reached the goal."
        }
    }
}

/// The map in words, for a screen reader.
pub fn map_description(plans: &Plans, state: &State) -> String {
    let (scenario, units) = (&plans.subject.scenario, &plans.units);
    let threat = match &scenario.field.table {
        Some(table) => format!("the values of {}", table.file),
        None => format!("{} peaks of threat", scenario.field.peaks.len()),
    };
    let threat = match plans.members().len() {
        0 => threat,
        count => format!("{threat}, in {count} equally likely members"),
    };
    let [columns, rows] = plans.grid.shape();
    let [start, goal] = drawn_ends(scenario).map(|place| units.place(place));
    let areas = (!scenario.no_go.is_empty()).then(|| format!(" No-go areas: {}.", scenario.no_go.len()));
    let limit = scenario.field.limit.map(|limit| format!(" The threat limit is {limit}."));
    let via = scenario.via.iter().map(|&place| format!(" It passes {}.", units.place(place)));
    let flow = scenario.is_carried().then(|| " Wind or a current carries the vehicles.".into());
    let barriers: String = via.chain(areas).chain(limit).chain(flow).collect();
    let tell = |role, planner| {
        plans.plan(planner).map(|plan| {
            format!(
                " The {role} {}, and pays {}. {}",
                name_in(plans, planner),
                figure(plan.cost),
                story(plan, plans)
            )
        })
    };
    let vehicles: String =
        [tell("vehicle", state.vehicle), tell("rival", state.rival)].into_iter().flatten().collect();
    let tilted = state.pose.is_tilted().then(|| {
        format!(
            " It is tilted by {}° and turned by {}°, with time rising from it up to {}. Each storm is a tube that slants the way it moves. Routes climb as they drive, and go straight up where they wait.",
            state.pose.tilt,
            state.pose.turn,
            units.moment(scenario.horizon)
        )
    });
    let shown = if state.is_stepping() {
        " It shows each search's states, which the panel beside it counts and lists.".into()
    } else {
        vehicles
    };
    if let Some(RoadMap { places, .. }) = plans.roads.as_deref() {
        let [start, goal] = [places.first(), places.last()].map(|place| place.map_or("", |(name, ..)| name));
        return format!(
            "A map of roads between {} places. The trip is from {start} to {goal}.{shown}",
            places.len()
        );
    }
    format!(
        "A map of {columns} by {rows} points with {threat}. The trip is from {start} to {goal}.{barriers}{shown}{}",
        tilted.unwrap_or_default()
    )
}
