//! The names of planners and actions, and what one route does.

use lull_core::{Action, Plan, Planner, Scenario, Wait};

use crate::numbers::{brief_figure, figure};
use crate::plans::Plans;
use crate::state::{Panel, State};

/// What a planner's vehicle does, worded to follow "which", as in "the rival, which never stops".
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

/// The [`plain_name`], followed by the planner's name in links and flags.
pub fn full_name(planner: Planner) -> String {
    format!("{} ({planner})", plain_name(planner))
}

/// The [`plain_name`], except that beside a vehicle that learns, the optimal planner is called "never learns".
pub fn name_in(plans: &Plans, planner: Planner) -> &'static str {
    if planner == Planner::Optimal && plans.learns() { "never learns" } else { plain_name(planner) }
}

/// The name from [`name_in`], except that until the details are open, no-wait is named by what anyone can see of it.
pub fn name_for(plans: &Plans, state: &State, planner: Planner) -> &'static str {
    if planner == Planner::NoWait && state.panel == Panel::Closed {
        "never waits"
    } else {
        name_in(plans, planner)
    }
}

/// A cost, with its fourth digit only if the details are open.
pub fn cost_in(state: &State, cost: f64) -> String {
    if state.panel == Panel::Closed { brief_figure(cost) } else { figure(cost) }
}

/// The name from [`name_in`], followed by the planner's name in links and flags.
pub fn full_name_in(plans: &Plans, planner: Planner) -> String {
    format!("{} ({planner})", name_in(plans, planner))
}

/// Puts no-break spaces into a text, so that no line can end at "t =", between a number and its unit, or between a
/// place's two numbers.
pub fn unbroken(text: &str) -> String {
    let text = units_joined(&text.replace(" = ", "\u{a0}=\u{a0}"));
    let keep_together = |part: &str| {
        let is_place = part.starts_with(|first: char| first.is_ascii_digit() || first == '−');
        match part.split_once(')').filter(|_| is_place) {
            Some((place, rest)) => format!("{}){rest}", place.replace(' ', "\u{a0}")),
            None => part.to_owned(),
        }
    };
    text.split_inclusive('(').map(keep_together).collect()
}

fn units_joined(text: &str) -> String {
    const UNITS: [&str; 7] = ["s", "min", "h", "mm", "m", "km", "nmi"];
    let mut words = text.split(' ');
    let first = words.next().unwrap_or_default().to_owned();
    words.fold(first, |joined, word| {
        // A rate such as "m/s" is known by its first part.
        let is_unit = word.split(['/', '.', ',', ';']).next().is_some_and(|unit| UNITS.contains(&unit));
        let follows_a_number = joined.ends_with(|last: char| last.is_ascii_digit());
        joined + if is_unit && follows_a_number { "\u{a0}" } else { " " } + word
    })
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

/// What to call the best plan. With any heading that plan is not exact, so it is never called the optimum.
pub fn best_name(scenario: &Scenario) -> &'static str {
    if scenario.any_heading { "best found" } else { "optimum" }
}

pub fn action_name(action: Action) -> &'static str {
    ["go east", "go north", "go west", "go south", "wait"][action as usize]
}

fn adrift(wait: &Wait) -> &'static str {
    if wait.drifts_to.is_some() { " adrift" } else { "" }
}

pub fn wait_phrase(wait: &Wait, plans @ Plans { units, .. }: &Plans) -> String {
    format!(
        "{}{}{} from {} at {}",
        units.duration(wait.duration),
        if wait.to_find_out { " to find out," } else { "" },
        adrift(wait),
        units.moment(wait.time),
        plans.place(wait.position)
    )
}

/// What a vehicle does, in a sentence.
pub fn story(plan: &Plan, plans: &Plans) -> String {
    let units = &plans.units;
    // With a real forecast the sentence is advice ("Wait"), and in a made-up scene it is a description ("Waits").
    let (wait, s) = if plans.table.is_some() { ("Wait", "") } else { ("Waits", "s") };
    let at = units.moment(plan.arrival());
    let ending = if plans.is_trunk(plan) {
        format!("learn{s} at {at} which way to go")
    } else {
        format!("arrive{s} at {at}")
    };
    match &plan.waits[..] {
        [] => format!("No stops; {ending}."),
        [only] => format!("{wait} {}, then {ending}.", wait_phrase(only, plans)),
        [first, second] => {
            format!(
                "{wait} {} and {}{} at {}, then {ending}.",
                wait_phrase(first, plans),
                units.duration(second.duration),
                adrift(second),
                plans.place(second.position)
            )
        }
        many => {
            let longest = many.iter().max_by_key(|wait| wait.steps).unwrap_or(&many[0]);
            format!(
                "{wait} {} times, {} in all; the longest is {}.",
                many.len(),
                units.duration(plan.time_waited()),
                wait_phrase(longest, plans)
            )
        }
    }
}

/// Makes a text's first letter a capital. Text that opens with a `key` in backticks keeps its case.
pub fn capitalized(text: &str) -> String {
    let mut text = text.to_owned();
    text.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
    text
}
