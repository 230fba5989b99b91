//! The questions about the plans themselves: which planners have yet to run, and whether to draft first.

use lull_core::Planner;
use lull_protocol::{DRAFT_SIZE, Query, Subject, ask, is_large, live_planners};

use crate::answers::Needs;
use crate::drawn_routes;
use crate::plans::Plans;
use crate::playback::Playback;
use crate::state::{Layer, Panel, State, is_multires};
use crate::threat::Threat;

/// What the user is looking at, which decides what the workers are asked next.
pub struct Focus<'a> {
    pub state: &'a State,
    pub playback: &'a Playback,
    /// The first snapshots are asked for together with the plans, unless they are here already.
    pub threat: &'a Threat,
    pub is_driving: bool,
    /// What the features lack for the newest state's plans. It is empty until those have come.
    pub needs: Needs,
}

/// The same scene on a coarser grid, if that is worth showing while a large one is planned. There is no draft of an array,
/// whose points are its only grid, nor under a layer or a search, which would show the wrong grid.
pub(super) fn draft_of(subject: &Subject, &Focus { state, is_driving, .. }: &Focus) -> Option<Subject> {
    let is_live = |planner| {
        planner == Planner::Informed || live_planners(&subject.scenario).any(|live| live == planner)
    };
    let is_plain = state.map_layer() == Layer::Threat
        && !state.pose.is_tilted()
        && !is_driving
        && state.planners().all(is_live);
    let mut draft = (is_plain && !subject.scenario.is_an_array() && is_large(&subject.scenario))
        .then(|| subject.clone())?;
    draft.scenario.grid = DRAFT_SIZE;
    draft.scenario.validate().ok().map(|()| draft)
}

/// Asks for the routes on the map that have not come yet.
pub(crate) fn ask_for_routes(plans: &Plans, state: &State, needs: &mut Needs) {
    for planner in [state.vehicle, state.rival] {
        if !is_multires(planner) && !plans.outcomes.contains_key(&planner) {
            // If the map's layer shows this search's states, one run gives both them and the plan.
            let trace = state.map_layer() == Layer::Expanded(planner);
            let list = if plans.is_quick() { &mut needs.essential } else { &mut needs.slow };
            list.push(ask::Plan { planner, trace }.question());
        }
    }
    // Only the drive that never waits can tell whether a wait was a mistake.
    let baseline = is_multires(state.vehicle).then(|| state.vehicle.without_waits());
    let drawn = drawn_routes::planners(state).into_iter().map(|(planner, _)| planner);
    for planner in drawn.chain(baseline).filter(|&planner| is_multires(planner)) {
        let path = plans.drives.get(&planner).map_or(&[][..], |log| &log.so_far.path);
        if !plans.arrives(path) && !matches!(plans.outcomes.get(&planner), Some(Err(_))) {
            // On a large grid a drive takes about a second, so each of the two workers drives one vehicle.
            let is_second = planner != state.vehicle && is_multires(state.vehicle);
            let list = if is_second && is_large(&plans.subject.scenario) {
                &mut needs.slow
            } else {
                &mut needs.essential
            };
            list.push(ask::Drive { planner, known: path.len().saturating_sub(1) }.question());
        }
    }
}

/// Asks for the plans that are only compared: those that a large scene's first answer left out, and those of the panel Compare.
pub(crate) fn ask_for_comparisons(plans: &Plans, state: &State, needs: &mut Needs) {
    let scenario = &plans.subject.scenario;
    let is_lacking = |planner: &Planner| !plans.outcomes.contains_key(planner);
    let listed =
        plans.compared(state).into_iter().rev().filter(|_| state.panel == Panel::Compare).filter(is_lacking);
    let runnable = listed.filter(|planner| planner.check(scenario).is_ok());
    for planner in live_planners(scenario).filter(is_lacking).chain(runnable) {
        needs.slow.push(ask::Plan { planner, trace: false }.question());
    }
}
