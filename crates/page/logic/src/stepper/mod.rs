//! Steps through the trace of one search, or of two side by side.

pub mod replay;
pub mod script;

use lull_core::{Planner, Problem};
use replay::Replays;

use crate::document::{Change, Document, Transition};
use crate::effect::{Effect, Stale};
use crate::notice::Notice;
use crate::outbox::Outbox;
use crate::plans::Plans;
use crate::state::State;
use crate::state::fitting::{MOST_STEPPED_SIZE, MOST_STEPPED_STEPS};
use crate::state::pose::{Pose, Position, USUAL_TILT};

/// The size that a larger grid is brought down to, unless barriers leave no way on it.
const USUAL_SIZE: usize = 8;
/// A search plays in about this many seconds, but at no fewer rounds a second than this.
const SEARCH_SECONDS: f64 = 25.0;
const LEAST_PACE: f64 = 2.0;

#[derive(Clone, Debug)]
pub enum Message {
    /// Begin stepping, or go back to the trip.
    Toggle,
    Play,
    /// Go on by one expansion or slice if true, and back by one if false.
    Round(bool),
    /// Go on by one line of the pseudocode if true, and back by one if false.
    Line(bool),
    GoTo(usize),
    GoToLoss,
}

pub(crate) fn for_command(command: &str) -> Option<Message> {
    Some(match command {
        "search" => Message::Toggle,
        "search-play" => Message::Play,
        "search-back" => Message::Round(false),
        "search-forward" => Message::Round(true),
        "line-back" => Message::Line(false),
        "line-forward" => Message::Line(true),
        "search-loss" => Message::GoToLoss,
        _ => return None,
    })
}

#[derive(Default)]
pub struct Stepper {
    pub replays: Replays,
    pub is_playing: bool,
    /// The fraction of a round that has been played and not yet shown.
    pending_rounds: f64,
    /// The grid's size before it was made small for stepping, to return to afterwards.
    size_before: Option<usize>,
    /// Whether the map was tilted for stepping, and not by the user.
    has_tilted: bool,
}

impl Stepper {
    pub(crate) fn update(
        &mut self,
        message: Message,
        document: &mut Document,
        shown: Option<&Plans>,
        out: &mut Outbox,
    ) {
        let state = document.state();
        let (was_playing, pose) = (std::mem::take(&mut self.is_playing), state.pose);
        let plans = match (&message, shown) {
            (Message::Toggle, _) => return self.toggle(document, out),
            (_, Some(plans)) if state.is_stepping() => plans,
            _ => return,
        };
        let last = self.replays.last_round(plans, state);
        let Position { round, line } = if pose.search.round > last { whole(last) } else { pose.search };
        let replays = self.replays.shown(plans, state);
        let lines = |round| replays.iter().map(|replay| replay.span(round).len()).max().unwrap_or(0);
        let after_lines = |round, line| Position { round, line: if line < lines(round) { line } else { 0 } };
        let search = match message {
            Message::Toggle | Message::Play => {
                self.is_playing = !was_playing;
                if self.is_playing && round == last { whole(0) } else { pose.search }
            }
            Message::Round(true) => whole((round + usize::from(line == 0)).min(last)),
            Message::Round(false) => whole(round.saturating_sub(1)),
            Message::Line(true) if line > 0 => after_lines(round, line + 1),
            Message::Line(true) if round < last => after_lines(round + 1, 1),
            Message::Line(true) => whole(last),
            Message::Line(false) => match if line == 0 { lines(round) } else { line } {
                0 | 1 => whole(round.saturating_sub(1)),
                done => after_lines(round, done - 1),
            },
            Message::GoTo(round) => whole(round.min(last)),
            Message::GoToLoss => self.replays.loss(plans).map_or_else(
                || {
                    out.notify(Notice::remark(
                        "Here the search that ignores the clock loses nothing: no route that never stops is cheaper than its own. Try another scene, or a lower move cost.",
                    ));
                    pose.search
                },
                |loss| loss.position,
            ),
        };
        document.pose(Pose { search, ..pose }, out);
    }

    pub(crate) fn follow(&mut self, transition: &Transition, state: &State) {
        self.is_playing &= state.is_stepping();
        if transition.before.is_stepping() && state.base.grid != transition.before.base.grid {
            self.size_before = None;
        }
    }

    /// Plays the search for one frame of so many `seconds`.
    pub(crate) fn pass(&mut self, seconds: f64, plans: &Plans, document: &mut Document, out: &mut Outbox) {
        let state = document.state();
        if !self.is_playing || self.replays.shown(plans, state).len() < state.searches().count() {
            return;
        }
        let last = self.replays.last_round(plans, state);
        self.pending_rounds += seconds * state.playback_rate * (last as f64 / SEARCH_SECONDS).max(LEAST_PACE);
        let round = (state.pose.search.round + self.pending_rounds as usize).min(last);
        self.pending_rounds = self.pending_rounds.fract();
        if round == last {
            self.is_playing = false;
            out.redraw(Stale::ALL);
        }
        document.pose(Pose { search: whole(round), ..state.pose }, out);
    }

    fn toggle(&mut self, document: &mut Document, out: &mut Outbox) {
        let (size, opens) = (document.state().base.grid, !document.state().is_stepping());
        let shrinks = opens && size > MOST_STEPPED_SIZE && !document.scenario().is_an_array();
        let wanted = if shrinks {
            stepped_size(document)
        } else {
            self.size_before.filter(|_| !opens).unwrap_or(size)
        };
        // A search runs over time as well as place, so it opens on the picture that has an axis of time.
        let tilts = opens && !document.state().pose.is_tilted();
        let tilt = if tilts { Some(USUAL_TILT) } else { (!opens && self.has_tilted).then_some(0.0) };
        let is_made = document.edit_named(Change::Done, &[], out, |state| {
            (state.search, state.base.grid) = (opens.then_some(Planner::Dijkstra), wanted);
            (state.pose.search, state.pose.tilt) = (Position::default(), tilt.unwrap_or(state.pose.tilt));
            Ok(())
        });
        if is_made {
            (self.size_before, self.has_tilted) = (shrinks.then_some(size), tilts);
            out.push(Effect::Focus(if opens { "search-forward" } else { "map" }));
        }
    }
}

/// The smallest grid from the usual size up that has a route. The grids are tiny, so they are tried here and not in a worker.
fn stepped_size(document: &Document) -> usize {
    let mut scenario = document.scenario().clone();
    scenario.any_heading = false;
    // Only a worker has a table's values, so there the no-go areas alone are tried.
    if scenario.field.table.take().is_some() {
        scenario.field.limit = None;
    }
    let mut has_route = |size: &usize| {
        scenario.grid = *size;
        scenario.lattice().steps <= MOST_STEPPED_STEPS
            && Problem::new(&scenario)
                .and_then(|problem| Planner::Optimal.plan_on_grid(&problem, &mut |_| (), &mut |_, _| ()))
                .is_ok()
    };
    (USUAL_SIZE..=MOST_STEPPED_SIZE).find(&mut has_route).unwrap_or(USUAL_SIZE)
}

fn whole(round: usize) -> Position {
    Position { round, line: 0 }
}
