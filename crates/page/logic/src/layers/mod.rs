//! The map's layers that explain a plan: best actions, cost to go, expanded states and the corridor.

use lull_core::Planner;
use lull_protocol::{OverlayKind, Query, StateSet, ask};

use crate::answers::{AnswerSlot, Needs, PerSubject};
use crate::plans::Plans;
use crate::state::{Layer, State, is_multires};

#[derive(Default)]
pub struct Layers {
    pub overlay: AnswerSlot<ask::Overlay>,
    pub corridor: AnswerSlot<ask::Corridor>,
    /// The states that the latest traced search expanded.
    pub(crate) traced: PerSubject<(Planner, StateSet)>,
}

impl Layers {
    /// The states that were expanded by the search that the map's layer shows.
    pub fn expanded(&self, plans: &Plans, state: &State) -> Option<&StateSet> {
        let (planner, states) = self.traced.get(&plans.subject)?;
        (state.map_layer() == Layer::Expanded(*planner)).then_some(states)
    }

    /// Asks for what the map's layer lacks at a step. `quoted` is a layer whose figures the open lesson
    /// quotes, which are needed even while another layer is on the map.
    pub(crate) fn ask(
        &self,
        plans: &Plans,
        state: &State,
        quoted: Option<Layer>,
        step: usize,
        needs: &mut Needs,
    ) {
        for layer in quoted.into_iter().chain([state.map_layer()]) {
            if let Layer::Expanded(planner) = layer {
                let trace = layer == state.map_layer();
                let lacks_states = trace && self.expanded(plans, state).is_none();
                if lacks_states || !plans.outcomes.contains_key(&planner) {
                    let list = if plans.is_quick() { &mut needs.essential } else { &mut needs.slow };
                    list.push(ask::Plan { planner, trace }.question());
                }
            } else if layer == Layer::Corridor {
                let within = state.within / 100.0;
                needs.essential.extend(self.corridor.lacking(plans, ask::Corridor { within }));
            }
        }
        if let Some(kind) = overlay_kind(plans, state, step) {
            needs.essential.extend(self.overlay.lacking(plans, ask::Overlay { kind, step }));
        }
    }
}

/// The overlay that the live worker must compute anew at each step, if the map's layer has one.
fn overlay_kind(plans: &Plans, state: &State, step: usize) -> Option<OverlayKind> {
    match state.map_layer() {
        Layer::Waiting | Layer::Arrows => Some(OverlayKind::BestActions),
        Layer::CostToGo => Some(OverlayKind::CostToGo),
        Layer::LocalTest => Some(OverlayKind::LocalTest),
        Layer::Threat if is_multires(state.vehicle) => {
            let path = &plans.route(state.vehicle)?.path;
            Some(OverlayKind::Knowledge(path[step.min(path.len() - 1)]))
        }
        Layer::Threat | Layer::Expanded(_) | Layer::Corridor | Layer::Tracks => None,
    }
}
