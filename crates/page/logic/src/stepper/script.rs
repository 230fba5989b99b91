//! Each search as a few lines of pseudocode, and what it is doing in words.

use lull_core::{Event, Planner, SearchEventKind};

use super::replay::{LostState, Moment, Replay};
use crate::numbers::{count, figure};
use crate::plans::Plans;
use crate::state::pose::Position;
use crate::wording::reason;

/// The lines of each search's pseudocode do the same jobs, in this order.
#[derive(Clone, Copy)]
enum Line {
    Begin,
    Take,
    Arrive,
    Keep,
    Drop,
}

/// A search's name in everyday words, with its usual one.
pub fn title(planner: Planner) -> &'static str {
    match planner {
        Planner::NoWait => "Ignores the clock (no-wait)",
        Planner::Dijkstra => "Cheapest first (Dijkstra)",
        Planner::Astar => "Most promising first (A*)",
        _ => "Slice by slice (the sweep)",
    }
}

pub fn pseudocode(planner: Planner) -> [&'static str; 5] {
    let [begin, arrive] = ["put the start in the queue, with g = 0", "  if it is at the goal: stop"];
    let [keep, drop] = ["  each move or wait: if cheaper, queue it", "    otherwise drop it"];
    match planner {
        Planner::NoWait => [
            begin,
            "repeat: take the point with the least g",
            arrive,
            "  each move: if cheaper at any time, queue it",
            drop,
        ],
        Planner::Dijkstra => [begin, "repeat: take the state with the least g", arrive, keep, drop],
        Planner::Astar => [begin, "repeat: take the state with the least g + h", arrive, keep, drop],
        _ => [
            "slice 0 holds the start, with g = 0",
            "for each slice, each state that could win:",
            "after each slice, note the goal if it is best",
            "  each move or wait: if cheaper, keep it",
            drop,
        ],
    }
}

/// The order in which the lines are shown. A sweep looks at the goal last.
pub fn order(planner: Planner) -> [usize; 5] {
    if planner == Planner::Optimal { [0, 1, 3, 4, 2] } else { [0, 1, 2, 3, 4] }
}

/// The index of the line that has just run.
pub fn lit_line(moment: &Moment, position: Position) -> usize {
    (match moment.round.last().map(|event| event.deed) {
        _ if moment.is_over => [Line::Take, Line::Arrive][usize::from(moment.current.is_some())],
        _ if position.round == 0 => Line::Begin,
        Some(SearchEventKind::Kept) => Line::Keep,
        Some(SearchEventKind::Dropped) => Line::Drop,
        Some(SearchEventKind::Arrived) => Line::Arrive,
        _ => Line::Take,
    }) as usize
}

/// A state, as its place and its step.
pub fn state_name(event: &Event, plans: &Plans) -> String {
    format!("{}, step {}", plans.units.place(plans.grid.position(event.point)), event.step)
}

pub fn tally(moment: &Moment) -> String {
    format!("{} expanded, {} on the frontier", count(moment.expanded), count(moment.frontier as u64))
}

/// A sentence on what the search has just done.
pub fn narration(replay: &Replay, moment: &Moment, position: Position, plans: &Plans) -> String {
    let name = |event: &Event| format!("{} with g = {}", state_name(event, plans), figure(event.cost));
    let counted = |deed| moment.round.iter().filter(|event| event.deed == deed).count();
    let ways = format!(
        "Ways on: {} kept, {} dropped.",
        counted(SearchEventKind::Kept),
        counted(SearchEventKind::Dropped)
    );
    let loss = replay.loss(plans).filter(|loss| loss.position == position);
    match (moment.round.first().zip(moment.round.last()), &replay.outcome) {
        _ if loss.is_some() => loss.iter().map(|loss| told(loss, plans)).collect(),
        (_, Ok(timed)) if moment.is_over => format!(
            "Done: its route costs {}, and arrives at step {}.",
            figure(timed.plan.cost),
            timed.plan.path.len() - 1
        ),
        (_, Err(error)) if moment.is_over => format!("Done, with no route. {}", reason(error)),
        (Some((first, _)), _) if position.round > 0 && position.line == 0 && first.deed == SearchEventKind::Expanded => {
            if replay.planner == Planner::Optimal {
                format!("Swept slice {}: {} states. {ways}", first.step, counted(SearchEventKind::Expanded))
            } else {
                format!("Took {}. {ways}", name(first))
            }
        }
        (Some((_, last)), _) if position.round > 0 => match last.deed {
            SearchEventKind::Kept => format!("Kept {}: the cheapest way there so far.", name(last)),
            SearchEventKind::Dropped if last.cost.is_infinite() => format!("Dropped {}: it is barred.", state_name(last, plans)),
            SearchEventKind::Dropped => format!("Dropped {}: a way as cheap is known.", name(last)),
            SearchEventKind::Expired => format!("Took {}, and no time is left to go on.", name(last)),
            SearchEventKind::Arrived => format!("The goal, {}, is the best so far.", name(last)),
            _ => format!("Took {}.", name(last)),
        },
        _ => "Only the start is known. A state is a place at a step of time, and g is the cost of getting there.".into(),
    }
}

fn told(LostState { needed, kept, .. }: &LostState, plans: &Plans) -> String {
    format!(
        "Here it goes wrong. The best route that never stops is at {} with g = {}. That is thrown away for step {} with g = {}: cheaper so far, and dearer from here on.",
        state_name(needed, plans),
        figure(needed.cost),
        kept.step,
        figure(kept.cost)
    )
}
