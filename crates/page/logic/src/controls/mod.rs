//! The sliders, fields and buttons that change the scene. Their state is the document's.

pub mod trip;

use lull_core::Planner;

use crate::document::{Change, Document};
use crate::notice::{Notice, Offer};
use crate::numbers::{checksum, to_digits};
use crate::outbox::Outbox;
use crate::plans::Plans;
use crate::state::settings::{LAST_SEED, Setting};
use crate::state::values::{NO_LIMIT, refusal, whole};
use crate::state::{Layer, Panel, State, flow, is_multires, sliders, usual_rival};

/// NP can be typed as high as its slider goes, or as the peaks that a file has brought.
const MOST_RANDOM_PEAKS: usize = 60;
/// How many steps the horizon has on roads, while every edge is shown and afterwards.
const COARSE_STEPS: f64 = 20.0;
const FINE_STEPS: f64 = 300.0;

#[derive(Clone, Debug)]
pub enum Message {
    /// A slider is at this position.
    Slide(&'static Setting, f64, Change),
    /// A value has been typed or chosen.
    Enter(&'static Setting, String),
    /// The formula of A*'s heuristic is being typed, and is now this.
    TypeHeuristic(String),
    ChooseLayer(Layer),
    ChooseVehicle(Planner),
    /// Open or close the charts, and the finer controls with them.
    ToggleDetails,
    /// Go to a step so coarse that every edge of the roads' product graph can be drawn, or back to a fine one.
    ToggleEdges,
    ToggleResolution,
    ToggleSteering,
    /// Go back to four directions, and into multiresolution if so asked.
    UseGrid {
        multires: bool,
    },
    NewField,
    ResetScene,
    AddPoint,
    RemovePoints,
    /// Make the table's map anew around the trip.
    FitMap,
    /// Let chance pick the member that comes true.
    DrawLots,
}

pub(crate) fn for_command(command: &str) -> Option<Message> {
    Some(match command {
        "details" => Message::ToggleDetails,
        "edges" => Message::ToggleEdges,
        "new-field" => Message::NewField,
        "use-grid" => Message::UseGrid { multires: false },
        "add-point" => Message::AddPoint,
        "remove-points" => Message::RemovePoints,
        "fit-map" => Message::FitMap,
        "draw-lots" => Message::DrawLots,
        "reset" => Message::ResetScene,
        _ => return None,
    })
}

pub(crate) fn update(message: Message, document: &mut Document, current: Option<&Plans>, out: &mut Outbox) {
    let (threat, was_multires) = (document.threat_range(), is_multires(document.state().vehicle));
    let planners = planners_of_a_toggle(document.state());
    // In a flow the document makes an offer of its own.
    let is_merely_steering = document.state().steers() && !document.scenario().is_carried();
    match message {
        Message::ToggleResolution if is_merely_steering => return offer_the_grid(out),
        Message::Enter(setting, text)
            if setting.key == "resolution" && text == "multires" && is_merely_steering =>
        {
            return offer_the_grid(out);
        }
        Message::ToggleSteering => document.edit_named(Change::Done, planners, out, |state| {
            state.use_steering(!state.steers());
            Ok(())
        }),
        Message::UseGrid { multires } => document.edit_named(Change::Done, planners, out, |state| {
            flow::turn_off(state);
            state.use_steering(false);
            state.use_multires(multires);
            Ok(())
        }),
        Message::Slide(setting, position, change) => {
            document.edit_named(change, &named_by(setting, planners), out, |state| {
                let value = sliders::find(setting.key)
                    .map_or(position, |knob| knob.scale.value_at(position, state, threat));
                // The user drags the timeline's flag to see what a latest arrival costs, so the panel with that chart
                // is opened.
                if setting.key == "arrive-by" {
                    state.panel = Panel::When;
                }
                apply(setting, state, &if value.is_finite() { value.to_string() } else { NO_LIMIT.into() })
            })
        }
        Message::Enter(setting, text) if trip::KEYS.contains(&setting.key) => {
            return trip::enter(setting.key, &text, document, out);
        }
        Message::TypeHeuristic(text) => {
            document.try_edit(Change::Ongoing, out, |state| state.set("heuristic", &text))
        }
        Message::AddPoint => document.edit(Change::Done, out, |state| {
            let route = current.and_then(|plans| plans.route(state.vehicle));
            trip::add_point(&mut state.base, route)
        }),
        Message::RemovePoints => document.edit(Change::Done, out, |state| state.base.via.clear()),
        Message::DrawLots => {
            // The time of the click is random enough to pick a member.
            let lot = checksum(&out.now.to_le_bytes()) as usize;
            let truth = lot.checked_rem(document.members().len());
            document.edit(Change::Done, out, |state| state.truth = truth)
        }
        Message::FitMap => return trip::fit_map(document.trip(), document),
        Message::Enter(setting, text) if setting.key == "scene" => {
            document.try_edit(Change::Jump, out, |state| setting.apply(state, &text))
        }
        Message::Enter(setting, text) => {
            let text = trip::in_own_terms(setting.key, &text, document);
            document.edit_named(Change::Done, &named_by(setting, planners), out, |state| {
                enter(setting, &text?, state)
            })
        }
        Message::ToggleDetails => document.edit(Change::Done, out, |state| {
            state.panel = if state.panel == Panel::Closed { Panel::Summary } else { Panel::Closed }
        }),
        Message::ToggleEdges => document.edit(Change::Done, out, |state| {
            let (steps, horizon) =
                (if state.shows_edges() { FINE_STEPS } else { COARSE_STEPS }, state.base.horizon);
            state.roads.iter_mut().for_each(|roads| roads.step = to_digits(horizon / steps, 3));
        }),
        Message::ChooseLayer(layer) => document.edit(Change::Done, out, |state| state.layer = layer),
        Message::ChooseVehicle(planner) => document.edit(Change::Done, out, |state| state.vehicle = planner),
        Message::ToggleResolution => document.edit_named(Change::Done, planners, out, |state| {
            state.use_multires(!is_multires(state.vehicle));
            Ok(())
        }),
        Message::NewField if document.state().has_table() => return,
        Message::NewField => new_field((document.state().seed + 1) % LAST_SEED, document, out),
        Message::ResetScene => {
            document.edit(Change::Jump, out, |state| state.load_scene(state.scene, state.scene.first_seed()))
        }
    };
    if was_multires && document.state().steers() {
        out.notify(Notice::remark("Multiresolution needs the grid's four directions, so it is now off."));
    }
}

pub(crate) fn new_field(seed: u64, document: &mut Document, out: &mut Outbox) -> bool {
    document.edit_named(Change::Jump, &[], out, |state| {
        state.new_field(seed);
        Ok(())
    })
}

/// The keys of the settings that a control stands for.
fn named_by(setting: &'static Setting, planners: &[&'static str]) -> Vec<&'static str> {
    match setting.key {
        "d" => vec!["n"],
        "resolution" | "steering" => planners.into(),
        "study-preset" => vec!["study-n", "study-wait", "study-move", "study-floor"],
        key => vec![key],
    }
}

/// The settings that a toggle may change without telling the user. They are the vehicle and the rival if those are a
/// usual pair, and none if the user has chosen others.
fn planners_of_a_toggle(state: &State) -> &'static [&'static str] {
    let is_usual = matches!(
        state.vehicle,
        Planner::Optimal | Planner::Informed | Planner::Multires | Planner::AnyHeading
    );
    if is_usual && state.rival == usual_rival(state.vehicle) { &["vehicle", "rival"] } else { &[] }
}

fn offer_the_grid(out: &mut Outbox) {
    out.notify(
        Notice::remark("Multiresolution needs the grid's four directions.").offering(Offer::MultiresOnGrid),
    );
}

/// Applies a typed value. A field accepts whatever a link does, except that NP is kept within its slider's range.
fn enter(setting: &Setting, text: &str, state: &mut State) -> Result<(), String> {
    if setting.key == "np" {
        let most = state.base.field.peaks.len().max(MOST_RANDOM_PEAKS) as u64;
        whole(text, 1..=most).map_err(|allowed| refusal("NP", &allowed, text))?;
    }
    apply(setting, state, text)
}

/// A flow that is turned on brings a vehicle that can take it.
fn apply(setting: &Setting, state: &mut State, text: &str) -> Result<(), String> {
    setting.apply(state, text)?;
    if setting.key == "flow" {
        flow::steer_through(state);
    }
    Ok(())
}
