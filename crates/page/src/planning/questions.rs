//! What a scenario's results still lack for what the user is looking at.

use lull_core::{Planner, Point};
use lull_protocol::{DRAFT_SIZE, OverlayKind, Question, Subject, is_large, live_planners};

use crate::cast;
use crate::playback::Playback;
use crate::results::Results;
use crate::state::{Layer, Panel, State, is_multires};

/// A search over fewer states than this is too quick to hold up a slider.
const QUICK_STATES: usize = 400_000;

/// What the user is looking at.
pub struct Focus<'a> {
    pub state: &'a State,
    pub playback: &'a Playback,
    pub probe: Option<Point>,
    /// The path of a person who is driving.
    pub game: Option<&'a [Point]>,
    /// A layer whose figures a lesson quotes.
    pub quoted_layer: Option<Layer>,
}

fn is_quick(results: &Results) -> bool {
    results.grid.size.pow(2) * results.grid.steps <= QUICK_STATES
}

/// The same scene on a coarser grid, if that is worth showing while a large one is planned. A table is slow to lay on
/// another grid, and a layer or a search would be of the wrong grid.
pub(super) fn draft_of(subject: &Subject, Focus { state, game, .. }: &Focus) -> Option<Subject> {
    let is_live = |planner| {
        planner == Planner::Informed || live_planners(&subject.scenario).any(|live| live == planner)
    };
    let is_plain = state.map_layer() == Layer::Threat
        && !state.pose.is_tilted()
        && game.is_none()
        && state.planners().all(is_live);
    let mut draft =
        (is_plain && subject.table.is_none() && is_large(&subject.scenario)).then(|| subject.clone())?;
    draft.scenario.grid = DRAFT_SIZE;
    draft.scenario.validate().ok().map(|()| draft)
}

/// The chosen planners, multiresolution apart, that have yet to run.
fn searches(results: &Results, Focus { state, quoted_layer, .. }: &Focus) -> Vec<Question> {
    let traced = state
        .map_layer()
        .traced()
        .filter(|planner| results.expanded.as_ref().is_none_or(|(done, _)| done != planner));
    let lacking = [state.vehicle, state.rival]
        .into_iter()
        .chain(quoted_layer.and_then(Layer::traced))
        .filter(|planner| !is_multires(*planner) && !results.outcomes.contains_key(planner));
    lacking.chain(traced).map(|planner| Question::Plan { planner, trace: Some(planner) == traced }).collect()
}

/// The layer that the live worker computes, if the map needs one.
fn overlay_kind(results: &Results, state: &State, step: usize) -> Option<OverlayKind> {
    match state.map_layer() {
        Layer::Waiting | Layer::Arrows => Some(OverlayKind::BestActions),
        Layer::CostToGo => Some(OverlayKind::CostToGo),
        Layer::LocalTest => Some(OverlayKind::LocalTest),
        Layer::Threat if is_multires(state.vehicle) => {
            let path = &results.route(state.vehicle)?.path;
            Some(OverlayKind::Knowledge(path[step.min(path.len() - 1)]))
        }
        Layer::Threat | Layer::Expanded(_) | Layer::Corridor | Layer::Tracks => None,
    }
}

/// What the map is not whole without.
pub(super) fn essentials(results: &Results, focus: &Focus) -> Vec<Question> {
    let state = focus.state;
    let mut questions = if is_quick(results) { searches(results, focus) } else { Vec::new() };
    questions
        .extend(state.searches().filter(|&planner| results.replay(planner).is_none()).map(Question::Trace));
    if (state.pose.is_tilted() || state.is_stepping()) && results.volume.is_none() {
        questions.push(Question::Volume);
    }
    let within = state.within / 100.0;
    let needs_corridor = state.map_layer() == Layer::Corridor || focus.quoted_layer == Some(Layer::Corridor);
    if needs_corridor && results.corridor.as_ref().is_none_or(|known| known.0 != within) {
        questions.push(Question::Corridor(within));
    }
    // Only the drive that never waits can tell whether a wait was a mistake.
    let foil = (state.vehicle == Planner::Multires).then_some(Planner::MultiresNoWait);
    let drawn = cast::of(state).into_iter().map(|(planner, _)| planner);
    for planner in drawn.chain(foil).filter(|&planner| is_multires(planner)) {
        let path = results.drives.get(&planner).map_or(&[][..], |log| &log.so_far.path);
        if !results.arrives(path) {
            questions.push(Question::Drive { planner, known: path.len().saturating_sub(1) });
        }
    }
    let step = results.step_at(focus.playback.time);
    let is_behind =
        |kind: &OverlayKind| results.overlay.as_ref().is_none_or(|known| (known.0, known.1) != (*kind, step));
    questions.extend(
        overlay_kind(results, state, step).filter(is_behind).map(|kind| Question::Overlay { kind, step }),
    );
    if is_quick(results) {
        questions.extend(explanations(results, state));
    }
    questions
}

/// What the open panel's charts lack.
fn explanations(results: &Results, state: &State) -> Vec<Question> {
    match state.panel {
        Panel::Why => {
            let is_drawn =
                |track: &Vec<_>| results.space_time.as_ref().is_some_and(|(drawn, _)| drawn == track);
            let track = results.plan(state.vehicle).map(|plan| &plan.track).filter(|track| !is_drawn(track));
            track.map(|track| Question::SpaceTime { track: track.clone() }).into_iter().collect()
        }
        Panel::When => {
            let arrivals = (results.arrivals.is_none() && !state.steers()).then_some(Question::Arrivals);
            results.departures.is_none().then_some(Question::Departures).into_iter().chain(arrivals).collect()
        }
        Panel::Summary | Panel::Compare => Vec::new(),
    }
}

/// What can follow the map onto the screen.
pub(super) fn extras(results: &Results, focus: &Focus) -> Vec<Question> {
    let mut questions = Vec::new();
    let lacking = |count| {
        focus.playback.frames(&results.subject, count).filter(|frame| !results.snapshots.contains_key(frame))
    };
    if lacking(8).next().is_some() {
        // Few at a time, since a slider has to wait for them.
        questions.push(Question::Snapshots { frames: lacking(12).take(2).collect() });
    }
    let step = results.step_at(focus.playback.time);
    let is_known = |point: &Point| results.choices.is_some_and(|known| (known.0, known.1) == (*point, step));
    questions.extend(
        focus
            .probe
            .filter(|point| !focus.state.steers() && !is_known(point))
            .map(|point| Question::Choices { point, step }),
    );
    let is_judged =
        |path: &&[Point]| results.judgement.as_ref().is_some_and(|judged| judged.plan.path == *path);
    questions.extend(
        focus.game.filter(|path| !is_judged(path)).map(|path| Question::Judge { path: path.to_vec() }),
    );
    if !is_quick(results) {
        questions.extend(explanations(results, focus.state));
    }
    questions
}

/// What would hold up a slider, the most urgent first.
pub(super) fn slow(results: &Results, focus: &Focus) -> Vec<Question> {
    let state = focus.state;
    let mut questions = if is_quick(results) { Vec::new() } else { searches(results, focus) };
    let left_out =
        live_planners(&results.subject.scenario).filter(|planner| !results.outcomes.contains_key(planner));
    questions.extend(left_out.map(|planner| Question::Plan { planner, trace: false }));
    if state.panel == Panel::When && state.steers() && results.arrivals.is_none() {
        questions.push(Question::Arrivals);
    }
    if state.panel == Panel::Compare {
        let lacking = |planner: &Planner| {
            !results.outcomes.contains_key(planner) && planner.check(&results.subject.scenario).is_ok()
        };
        questions.extend(
            results.compared().rev().filter(lacking).map(|planner| Question::Plan { planner, trace: false }),
        );
    }
    questions
}
