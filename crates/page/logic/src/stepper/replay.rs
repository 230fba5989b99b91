//! Replays a search's recorded events up to any position, to show what the search knew then. It runs no search of its
//! own.

use std::ops::Range;

use lull_core::{Event, Grid, Planner, Point, SearchEventKind};
use lull_protocol::{Outcome, PackedEvents, Query, Subject, ask};

use crate::answers::{About, Needs, PerSubject};
use crate::plans::Plans;
use crate::state::State;
use crate::state::pose::Position;

/// How many of the frontier's entries are listed.
pub const LISTED: usize = 4;

/// The searches that the workers have traced.
#[derive(Default)]
pub struct Replays {
    traced: PerSubject<Vec<Replay>>,
    /// A* with the heuristic that the user has typed, which takes the place of A* with the paper's.
    pub(crate) typed: Option<(Subject, Replay)>,
}

impl Replays {
    pub fn get(&self, plans: &Plans, planner: Planner) -> Option<&Replay> {
        let typed =
            self.typed.iter().filter(|(subject, _)| *subject == plans.subject).map(|(_, replay)| replay);
        typed
            .chain(self.traced.get(&plans.subject).into_iter().flatten())
            .find(|replay| replay.planner == planner)
    }

    /// Those of the state's searches whose traces have come.
    pub fn shown(&self, plans: &Plans, state: &State) -> Vec<&Replay> {
        state.searches().filter_map(|planner| self.get(plans, planner)).collect()
    }

    /// The round at which the longer search ends.
    pub fn last_round(&self, plans: &Plans, state: &State) -> usize {
        self.shown(plans, state).into_iter().map(Replay::last_round).max().unwrap_or(0)
    }

    /// Where the traced `no-wait` search goes wrong, if it does.
    pub fn loss(&self, plans: &Plans) -> Option<LostState> {
        self.get(plans, Planner::NoWait)?.loss(plans)
    }

    pub(crate) fn ask(&self, plans: &Plans, state: &State, needs: &mut Needs) {
        let lacking = state.searches().filter(|&planner| self.get(plans, planner).is_none());
        needs.essential.extend(lacking.map(|planner| ask::Trace { planner }.question()));
    }

    pub(crate) fn put(&mut self, about: About, asked: ask::Trace, trace: (PackedEvents, Outcome)) {
        let replay = Replay::new(asked.planner, about.0.scenario.lattice(), trace.0.unpack(), trace.1);
        self.traced.update(about, |earlier| earlier.into_iter().flatten().chain([replay]).collect());
    }

    pub(crate) fn put_typed(&mut self, subject: &Subject, trace: Option<(PackedEvents, Outcome)>) {
        let replay = |(events, outcome): (PackedEvents, _)| {
            Replay::new(Planner::Astar, subject.scenario.lattice(), events.unpack(), outcome)
        };
        self.typed = trace.map(|trace| (subject.clone(), replay(trace)));
    }
}

pub struct Replay {
    pub planner: Planner,
    pub outcome: Outcome,
    grid: Grid,
    events: Vec<Event>,
    /// The index of the event that begins each round. A round is one expansion, or one slice of a sweep. Round 0 only
    /// puts the start on the frontier.
    rounds: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NodeStatus {
    Unseen,
    Frontier,
    Settled,
}

/// What a search knows at one position.
pub struct Moment<'a> {
    /// The status of every state, ordered by step and within a step by grid point.
    pub statuses: Vec<NodeStatus>,
    /// The frontier's first entries, in the order in which a queue gives them out.
    pub queue: Vec<Event>,
    pub frontier: usize,
    pub expanded: u64,
    /// The events of this round that have happened.
    pub round: &'a [Event],
    /// The state that is being worked on. At the end, and between slices, it is the best arrival.
    pub current: Option<Event>,
    /// The path from the start to the `current` state.
    pub way: Vec<Point>,
    pub is_over: bool,
}

/// A state on the best route that never stops, which `no-wait` threw away because it keeps only one state for each
/// point.
#[derive(Clone, Copy)]
pub struct LostState {
    pub position: Position,
    pub needed: Event,
    /// The state that the search kept at that point instead.
    pub kept: Event,
}

impl Replay {
    pub fn new(planner: Planner, grid: Grid, events: Vec<Event>, outcome: Outcome) -> Self {
        let (mut rounds, mut slice) = (vec![0], None);
        for (index, event) in events.iter().enumerate().skip(1) {
            let begins = match (event.deed, planner) {
                (SearchEventKind::Expanded, Planner::Optimal) => {
                    slice.replace(event.step) != Some(event.step)
                }
                (_, Planner::Optimal) => false,
                (deed, _) => !matches!(deed, SearchEventKind::Kept | SearchEventKind::Dropped),
            };
            rounds.extend(begins.then_some(index));
        }
        Self { planner, outcome, grid, events, rounds }
    }

    pub fn last_round(&self) -> usize {
        self.rounds.len() - 1
    }

    /// The indices of a round's events. There are none past the last round.
    pub fn span(&self, round: usize) -> Range<usize> {
        let start = |round: usize| self.rounds.get(round).copied().unwrap_or(self.events.len());
        start(round)..start(round + 1)
    }

    pub fn at(&self, Position { round, line }: Position) -> Moment<'_> {
        let (grid, span) = (&self.grid, self.span(round));
        let end = if line == 0 { span.end } else { span.end.min(span.start + line) };
        let area = grid.area();
        let state = |event: &Event| event.step * area + grid.index(event.point);
        let mut statuses = vec![NodeStatus::Unseen; area * (grid.steps + 1)];
        // `kept` holds, for each state, the event that last kept it. `at_point` holds, for each grid point, the state
        // that was last kept there.
        let (mut kept, mut at_point) = (vec![0; statuses.len()], vec![None; area]);
        let mut parents = vec![Point { i: 0, j: 0 }; statuses.len()];
        let (mut current, mut arrival, mut expanded) = (None::<Event>, None, 0);
        for (index, event) in self.events[..end].iter().enumerate() {
            match event.deed {
                SearchEventKind::Dropped => {}
                SearchEventKind::Kept => {
                    let earlier = at_point[grid.index(event.point)].replace(state(event));
                    if let (Some(earlier), Planner::NoWait) = (earlier, self.planner) {
                        statuses[earlier] = NodeStatus::Unseen;
                    }
                    (statuses[state(event)], kept[state(event)]) = (NodeStatus::Frontier, index);
                    parents[state(event)] = current.unwrap_or(*event).point;
                }
                deed => {
                    statuses[state(event)] = NodeStatus::Settled;
                    expanded += u64::from(deed == SearchEventKind::Expanded);
                    arrival = (deed == SearchEventKind::Arrived).then_some(*event).or(arrival);
                    current = Some(*event);
                }
            }
        }
        let is_over = end == self.events.len();
        if self.planner == Planner::Optimal && round > 0 {
            // A sweep skips the states that are too dear to win, so they have no event. Once their slice is past, they
            // count as settled too.
            let slices = if is_over {
                grid.steps + 1
            } else {
                self.events[span.start].step + usize::from(end == span.end)
            };
            let passed = statuses.iter_mut().take(slices * area);
            passed
                .filter(|status| **status == NodeStatus::Frontier)
                .for_each(|status| *status = NodeStatus::Settled);
        }
        let waiting = (0..statuses.len()).filter(|&state| statuses[state] == NodeStatus::Frontier);
        let waiting: Vec<_> = waiting.map(|state| self.events[kept[state]]).collect();
        let priorities: Vec<_> = waiting.iter().map(|event| event.cost + event.estimate).collect();
        let is_between_slices = self.planner == Planner::Optimal && end == span.end;
        let current = if is_over || is_between_slices { arrival } else { current };
        let back = |&(point, step): &(Point, usize)| {
            Some((parents[step * area + grid.index(point)], step.checked_sub(1)?))
        };
        let mut way: Vec<_> = std::iter::successors(current.map(|event| (event.point, event.step)), back)
            .map(|(point, _)| point)
            .collect();
        way.reverse();
        Moment {
            queue: lull_geometry::ascending(&priorities)
                .into_iter()
                .take(LISTED)
                .map(|index| waiting[index])
                .collect(),
            frontier: waiting.len(),
            round: &self.events[span.start..end],
            statuses,
            expanded,
            current,
            way,
            is_over,
        }
    }

    /// Finds where `no-wait` first throws away a state of the best route that never stops. There is no such
    /// place for any other planner, or if `no-wait` ends up with a route that is just as cheap.
    pub fn loss(&self, plans: &Plans) -> Option<LostState> {
        let better = plans.plan(Planner::KeepMoving)?;
        let is_as_good =
            self.outcome.as_ref().is_ok_and(|timed| timed.plan.cost <= better.cost * (1.0 + 1e-5));
        if self.planner != Planner::NoWait || is_as_good {
            return None;
        }
        let expansion = |step: usize| {
            let is_it = |event: &Event| {
                (event.deed, event.point, event.step) == (SearchEventKind::Expanded, better.path[step], step)
            };
            self.events.iter().position(is_it)
        };
        let step = (0..better.path.len()).find(|&step| expansion(step).is_none())?;
        let from = expansion(step.checked_sub(1)?)?;
        let (mut needed, mut kept) = (None, None);
        for (index, &event) in
            self.events.iter().enumerate().filter(|(_, event)| event.point == better.path[step])
        {
            needed = needed.or((index > from).then_some(event));
            kept = (event.deed == SearchEventKind::Kept).then_some(event).or(kept);
            if let Some((needed, kept)) = needed.zip(kept).filter(|(_, kept)| kept.step != step) {
                let round = self.rounds.partition_point(|&start| start <= index) - 1;
                let line = if index + 1 == self.span(round).end { 0 } else { index + 1 - self.rounds[round] };
                return Some(LostState { position: Position { round, line }, needed, kept });
            }
        }
        None
    }
}
