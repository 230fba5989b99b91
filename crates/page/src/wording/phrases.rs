//! The names of planners and actions, and what one route does.

use lull_core::{Action, Plan, Planner, Scenario, Units, Wait};

use crate::results::Results;

/// What a planner's vehicle does, such that "which" can go before it.
pub fn plain_name(planner: Planner) -> &'static str {
    match planner {
        Planner::Optimal => "may wait",
        Planner::Dijkstra => "uses Dijkstra",
        Planner::Astar => "uses A*",
        Planner::PrunedAny => "obeys a looser test",
        Planner::Pruned => "obeys the local test",
        Planner::KeepMoving => "never stops",
        Planner::NoWait => "ignores the clock",
        Planner::Multires => "sees coarsely",
        Planner::MultiresNoWait => "sees coarsely, never stops",
        Planner::AnyHeading => "steers, may wait",
        Planner::AnyHeadingKeepMoving => "steers, never stops",
        Planner::Informed => "learns on the way",
        _ => planner.name(),
    }
}

/// The same, with its name in links and flags.
pub fn full_name(planner: Planner) -> String {
    format!("{} ({planner})", plain_name(planner))
}

/// The plain name, but beside a vehicle that learns, the best one that does not is known by that.
pub fn name_in(results: &Results, planner: Planner) -> &'static str {
    if planner == Planner::Optimal && results.learns() { "never learns" } else { plain_name(planner) }
}

/// The same, with its name in links and flags.
pub fn full_name_in(results: &Results, planner: Planner) -> String {
    format!("{} ({planner})", name_in(results, planner))
}

/// The same text, in which no line can end at "t =", or between a place's two numbers.
pub fn unbroken(text: &str) -> String {
    let text = text.replace(" = ", "\u{a0}=\u{a0}");
    let keep_together = |part: &str| {
        let is_place = part.starts_with(|first: char| first.is_ascii_digit() || first == '−');
        match part.split_once(')').filter(|_| is_place) {
            Some((place, rest)) => format!("{}){rest}", place.replace(' ', "\u{a0}")),
            None => part.to_owned(),
        }
    };
    text.split_inclusive('(').map(keep_together).collect()
}

/// The id of the help's entry on a planner.
pub fn help_entry(planner: Planner) -> &'static str {
    match planner {
        Planner::Dijkstra | Planner::Astar => "word-search",
        Planner::Pruned | Planner::PrunedAny => "word-test",
        Planner::KeepMoving => "word-keep-moving",
        Planner::NoWait => "word-no-wait",
        Planner::Multires | Planner::MultiresNoWait => "word-multires",
        Planner::AnyHeading | Planner::AnyHeadingKeepMoving => "word-steering",
        Planner::Informed => "word-update",
        _ => "word-optimal",
    }
}

/// A planner's name in a legend, which must not promise a line that is not there.
pub fn key_name(results: &Results, planner: Planner, name: &str) -> String {
    let has_failed = results.outcomes.get(&planner).is_some_and(Result::is_err);
    format!("{name}{}", if has_failed { ": no route" } else { "" })
}

/// With any heading the best plan is not exact, so it is never called the optimum.
pub fn best_name(scenario: &Scenario) -> &'static str {
    if scenario.any_heading { "best found" } else { "optimum" }
}

pub fn action_name(action: Action) -> &'static str {
    ["go east", "go north", "go west", "go south", "wait"][action as usize]
}

pub fn wait_phrase(wait: &Wait, units: &Units) -> String {
    format!(
        "{}{} from {} at {}",
        units.duration(wait.duration),
        if wait.to_find_out { " to find out," } else { "" },
        units.moment(wait.time),
        units.place(wait.position)
    )
}

/// What a vehicle does, in a sentence.
pub fn story(plan: &Plan, results: &Results) -> String {
    let units = &results.units;
    // A forecast gets advice, and a made-up scene a description.
    let (wait, s) = if results.table.is_some() { ("Wait", "") } else { ("Waits", "s") };
    let at = units.moment(plan.arrival());
    let ending = if results.is_trunk(plan) {
        format!("learn{s} at {at} which way to go")
    } else {
        format!("arrive{s} at {at}")
    };
    match &plan.waits[..] {
        [] => format!("No stops; {ending}."),
        [only] => format!("{wait} {}, then {ending}.", wait_phrase(only, units)),
        [first, second] => {
            format!(
                "{wait} {} and {} at {}, then {ending}.",
                wait_phrase(first, units),
                units.duration(second.duration),
                units.place(second.position)
            )
        }
        many => {
            let longest = many.iter().max_by_key(|wait| wait.steps).unwrap_or(&many[0]);
            format!(
                "{wait} {} times, {} in all; the longest is {}.",
                many.len(),
                units.duration(plan.time_waited()),
                wait_phrase(longest, units)
            )
        }
    }
}

/// Text that opens with a `key` keeps its case.
pub fn capitalized(text: &str) -> String {
    let mut text = text.to_owned();
    text.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
    text
}
