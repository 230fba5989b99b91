//! A search's events, played up to any position. It decides nothing: it only keeps the search's books.

use std::ops::Range;

use lull_core::{Deed, Event, Grid, Plan, Planner, Point};
use lull_protocol::Outcome;

use crate::state::pose::Position;

/// How many of the frontier's entries are listed.
pub const LISTED: usize = 4;

pub struct Replay {
    pub planner: Planner,
    pub outcome: Outcome,
    grid: Grid,
    events: Vec<Event>,
    /// The event that begins each round. Round 0 only sets out from the start.
    rounds: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Standing {
    Unseen,
    Frontier,
    Settled,
}

/// What a search knows at one position.
pub struct Moment<'a> {
    /// For each step, and within that for each point.
    pub standings: Vec<Standing>,
    /// The frontier's first entries, in the order in which a queue gives them out.
    pub queue: Vec<Event>,
    pub frontier: usize,
    pub expanded: u64,
    /// The events of this round that have happened.
    pub round: &'a [Event],
    /// The state that is being worked on. At the end, and between slices, it is the best arrival.
    pub current: Option<Event>,
    /// The way there.
    pub way: Vec<Point>,
    pub is_over: bool,
}

/// An arrival that `no-wait` needed and threw away.
#[derive(Clone, Copy)]
pub struct Loss {
    pub position: Position,
    pub needed: Event,
    /// What it kept at that point instead.
    pub kept: Event,
}

impl Replay {
    pub fn new(planner: Planner, grid: Grid, events: Vec<Event>, outcome: Outcome) -> Self {
        let (mut rounds, mut slice) = (vec![0], None);
        for (index, event) in events.iter().enumerate().skip(1) {
            let begins = match (event.deed, planner) {
                (Deed::Expanded, Planner::Optimal) => slice.replace(event.step) != Some(event.step),
                (_, Planner::Optimal) => false,
                (deed, _) => !matches!(deed, Deed::Kept | Deed::Dropped),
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
        let area = grid.size * grid.size;
        let state = |event: &Event| event.step * area + grid.index(event.point);
        let mut standings = vec![Standing::Unseen; area * (grid.steps + 1)];
        // For each state the event that last kept it, and for each point the state that was last kept there.
        let (mut kept, mut at_point) = (vec![0; standings.len()], vec![None; area]);
        let mut parents = vec![Point { i: 0, j: 0 }; standings.len()];
        let (mut current, mut arrival, mut expanded) = (None::<Event>, None, 0);
        for (index, event) in self.events[..end].iter().enumerate() {
            match event.deed {
                Deed::Dropped => {}
                Deed::Kept => {
                    let earlier = at_point[grid.index(event.point)].replace(state(event));
                    if let (Some(earlier), Planner::NoWait) = (earlier, self.planner) {
                        standings[earlier] = Standing::Unseen;
                    }
                    (standings[state(event)], kept[state(event)]) = (Standing::Frontier, index);
                    parents[state(event)] = current.unwrap_or(*event).point;
                }
                deed => {
                    standings[state(event)] = Standing::Settled;
                    expanded += u64::from(deed == Deed::Expanded);
                    arrival = (deed == Deed::Arrived).then_some(*event).or(arrival);
                    current = Some(*event);
                }
            }
        }
        let is_over = end == self.events.len();
        if self.planner == Planner::Optimal && round > 0 {
            // A sweep passes over the states that are too dear, and their costs are then final too.
            let slices = if is_over {
                grid.steps + 1
            } else {
                self.events[span.start].step + usize::from(end == span.end)
            };
            let passed = standings.iter_mut().take(slices * area);
            passed
                .filter(|standing| **standing == Standing::Frontier)
                .for_each(|standing| *standing = Standing::Settled);
        }
        let waiting = (0..standings.len()).filter(|&state| standings[state] == Standing::Frontier);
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
            queue: lull_core::ascending(&priorities)
                .into_iter()
                .take(LISTED)
                .map(|index| waiting[index])
                .collect(),
            frontier: waiting.len(),
            round: &self.events[span.start..end],
            standings,
            expanded,
            current,
            way,
            is_over,
        }
    }

    /// Where `no-wait` first lets go of `better`, the best route that never stops, if it ends up dearer.
    pub fn loss(&self, better: &Plan) -> Option<Loss> {
        let is_as_good =
            self.outcome.as_ref().is_ok_and(|timed| timed.plan.cost <= better.cost * (1.0 + 1e-5));
        if self.planner != Planner::NoWait || is_as_good {
            return None;
        }
        let expansion = |step: usize| {
            let is_it = |event: &Event| {
                (event.deed, event.point, event.step) == (Deed::Expanded, better.path[step], step)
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
            kept = (event.deed == Deed::Kept).then_some(event).or(kept);
            if let Some((needed, kept)) = needed.zip(kept).filter(|(_, kept)| kept.step != step) {
                let round = self.rounds.partition_point(|&start| start <= index) - 1;
                let line = if index + 1 == self.span(round).end { 0 } else { index + 1 - self.rounds[round] };
                return Some(Loss { position: Position { round, line }, needed, kept });
            }
        }
        None
    }
}
