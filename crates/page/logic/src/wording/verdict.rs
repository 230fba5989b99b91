//! The verdict on the routes on the map. Each figure in it names the two routes that it compares.

use lull_core::study::{gap, saving};
use lull_core::{Plan, Planner, Scenario};
use lull_protocol::{Subject, distances_along};

use super::errors::{reason, without_flags};
use super::phrases::{best_name, cost_in, name_for, name_in, story};
use crate::comparisons::{Cause, Comparison, rival_is_best};
use crate::numbers::{figure, percent};
use crate::plans::Plans;
use crate::state::{Panel, State, View, is_best, is_multires};

/// A headline and some sentences on the vehicle beside its rival.
pub fn verdict(plans: &Plans, state: &State) -> [String; 2] {
    let vehicle = state.vehicle;
    let plan = match plans.outcomes.get(&vehicle) {
        Some(Ok(timed)) => &timed.plan,
        Some(Err(error)) if plans.best().is_none() || vehicle == Planner::Informed => {
            return ["No way through".into(), reason(error)];
        }
        Some(Err(error)) => {
            return ["This vehicle finds no route".into(), reason(error)];
        }
        None if is_multires(vehicle) => {
            return ["Planning as it drives…".into(), "Its cost will be known when it arrives.".into()];
        }
        None => {
            let best = plans
                .best()
                .map(|_| format!("The green line is the {}. ", best_name(&plans.subject.scenario)));
            return ["Searching…".into(), best.unwrap_or_default() + "The sliders stay live."];
        }
    };
    if plan.path.len() == 1 && !plans.is_trunk(plan) {
        let remedy =
            if plans.roads.is_some() { "Name another in the file." } else { "Drag one of them away." };
        return ["Already there".into(), format!("The start is on the goal. {remedy}")];
    }
    let [headline, against] = race(plan, plans, state);
    // Places and times are one step away, unless they are a real forecast's advice.
    let is_brief = state.panel == Panel::Closed && plans.table.is_none();
    let story = if is_brief { String::new() } else { story(plan, plans) };
    let account = match plans.best() {
        // The gap to the best plan is not given once a member is picked, since in one member the plan that is best on
        // average may be beaten.
        Some(best) if !is_best(vehicle) && plans.subject.truth.is_none() => {
            format!("{} {story}", shortfall(plan, best, plans, state))
        }
        // A lesson gives its own advice.
        _ if is_best(vehicle)
            && plan.waits.is_empty()
            && state.view != View::Learn
            && !plans.has_member_costs =>
        {
            if plans.subject.scenario.is_carried() {
                detour(plan, plans)
            } else {
                advice(&plans.subject).into()
            }
        }
        _ => story,
    };
    let sentences: Vec<_> =
        [Some(against), why_the_grid_wins(plans, state), Some(account), worst_met(plan, plans, state)]
            .into_iter()
            .flatten()
            .collect();
    [headline, sentences.join(" ").trim_end().into()]
}

/// The warnings of the vehicle's plan. Each is shown on a line of its own, under the verdict.
pub fn plan_notices(plans: &Plans, state: &State) -> Vec<String> {
    let notices = plans.plan(state.vehicle).into_iter().flat_map(|plan| &plan.notices);
    notices.map(|notice| without_flags(notice)).collect()
}

/// A sentence on the highest of a table's values along the vehicle's route, compared with that along the rival's.
fn worst_met(plan: &Plan, plans: &Plans, state: &State) -> Option<String> {
    const LONGEST_NAME: usize = 40;
    let (table, own) = (plans.table.as_ref()?, plan.worst_value?);
    let title = table.title.split(['(', '[', '@', ',']).next().unwrap_or_default().trim();
    let is_words = title.len() <= LONGEST_NAME
        && title.len() > 3
        && title.chars().skip(1).all(|c| c.is_lowercase() || c == ' ');
    let (name, amount) = (if is_words { title.to_lowercase() } else { "value".into() }, table.amount(own));
    let name = if plans.has_member_costs && plans.subject.truth.is_none() {
        name + " met in any member"
    } else {
        name + " met"
    };
    Some(
        match plans
            .plan(state.rival)
            .and_then(|rival| rival.worst_value)
            .filter(|&other| table.amount(other) != amount)
        {
            Some(other) => {
                let from = table.amount(other);
                format!(
                    "The worst {name} {} from {} to {amount}.",
                    if other > own { "falls" } else { "rises" },
                    from.split(' ').next().unwrap_or_default()
                )
            }
            None => format!("The worst {name} is {amount}."),
        },
    )
}

/// The headline, and the costs that it comes from.
fn race(plan: &Plan, plans: &Plans, state: &State) -> [String; 2] {
    let on_grid = if state.steers() && !state.rival.steers() { " but cannot steer" } else { "" };
    let habits = name_for(plans, state, state.rival).replace(", ", " and ");
    let (cost, rival) = (cost_in(state, plan.cost), format!("the grey rival, which {habits}{on_grid},"));
    let (waits, learns) = (!plan.waits.is_empty(), state.vehicle == Planner::Informed);
    let it = match (plans.subject.truth, &plans.members()[..]) {
        (_, []) if state.panel == Panel::Closed && waits && plans.table.is_none() => {
            let drifts = plan.waits.iter().filter(|wait| wait.drifts_to.is_some()).count();
            let verb = match drifts {
                0 => "stands still",
                _ if drifts == plan.waits.len() => "drifts",
                _ => "stands still or drifts",
            };
            format!("It {verb} for {} in all, and", plans.units.duration(plan.time_waited()))
        }
        (_, []) => "It".into(),
        (None, _) => "On average it".into(),
        (Some(truth), members) => format!("With member {} true, it", members[truth]),
    };
    let other = match plans.outcomes.get(&state.rival) {
        Some(Ok(timed)) => &timed.plan,
        Some(Err(_)) => {
            let headline = match (waits, state.rival == state.vehicle.without_waits()) {
                _ if learns && state.rival == Planner::Optimal => "Only the update gets it through",
                (true, true) => "Only waiting gets through",
                (true, false) => "It waits, and gets through",
                (false, _) => "It gets through, and the rival does not",
            };
            return [headline.into(), format!("{it} pays {cost}; {rival} finds no route.")];
        }
        None => return [format!("It pays {cost}"), "The rival is still planning.".into()],
    };
    let (saved, lost) = (saving(other.cost, plan.cost), gap(plan.cost, other.cost));
    let opening = if waits && other.waits.is_empty() { "It waits, and pays" } else { "It pays" };
    let is_waiting_alone = state.rival == state.vehicle.without_waits() && !learns;
    let is_on_average = plans.subject.truth.is_none();
    let headline = if learns && state.rival == Planner::Optimal && is_on_average {
        if saved > 0.0 {
            format!("Finding out saves {}", percent(saved))
        } else {
            "Finding out does not help".into()
        }
    } else if saved > 0.0 && waits && is_waiting_alone {
        format!("Waiting saves {}", percent(saved))
    } else if is_best(state.vehicle)
        && is_on_average
        && !waits
        && (saved <= 0.0 || is_waiting_alone)
        && lost <= 0.0
    {
        "Waiting does not help here".into()
    } else if saved > 0.0 {
        format!("{opening} {} less", percent(saved))
    } else if lost > 0.0 {
        format!("{opening} {} more", percent(lost))
    } else {
        "Both pay the same".into()
    };
    [headline, format!("{it} pays {cost}; {rival} pays {}.", cost_in(state, other.cost))]
}

/// A sentence for a race in which a route on the grid costs less than a track that could have followed it.
fn why_the_grid_wins(plans: &Plans, state: &State) -> Option<String> {
    let [steering, on_grid] =
        if state.steers() { [state.vehicle, state.rival] } else { [state.rival, state.vehicle] };
    // With an update, or in one member of an ensemble, the grid's route may really be the better one.
    if !steering.steers() || on_grid.steers() || on_grid == Planner::Informed || plans.subject.truth.is_some()
    {
        return None;
    }
    let (track, route) = (plans.plan(steering)?, plans.plan(on_grid)?);
    let could_follow = is_best(steering) || route.waits.is_empty();
    (could_follow && saving(track.cost, route.cost) > 0.0).then(|| {
        "A route on the grid can seem cheaper than one that steers, since it starts, ends and meets the threat only at the grid's points.".into()
    })
}

/// A sentence on how far above the best route a vehicle is, for a vehicle that may miss that route.
fn shortfall(plan: &Plan, best: &Plan, plans: &Plans, state: &State) -> String {
    let name = best_name(&plans.subject.scenario);
    let words = match gap(plan.cost, best.cost) {
        _ if rival_is_best(state) => format!("The rival's route is the {name}."),
        ..=0.0 => format!("The vehicle matches the {name}."),
        gap => format!("The vehicle is {} above the {name}, the green line.", percent(gap)),
    };
    let is_mistaken = (state.vehicle, state.rival) == (Planner::Multires, Planner::MultiresNoWait)
        && plans.plan(state.rival).is_some_and(|non_stop| gap(plan.cost, non_stop.cost) > 1e-4);
    match (is_mistaken, plan.waits.is_empty()) {
        (false, _) => words,
        (true, true) => words + " It counted on a wait that never came.",
        (true, false) => words + " It waited by mistake, seeing far things coarsely.",
    }
}

/// A tile's title, its figure, the two costs that it comes from, and what it means.
pub fn comparison(Comparison { cause, without, with }: Comparison, plans: &Plans) -> [String; 4] {
    let [title, meaning] = match cause {
        Cause::Waiting => ["Saved by waiting", "Both know the threat to come. Only one may stop."],
        Cause::WatchingTheClock => [
            "Saved by watching the clock",
            "Neither may stop, but one times its way by detours. That is also called planning in time.",
        ],
        Cause::Steering => ["Saved by steering", "One takes any heading, and the other only four."],
        Cause::SeeingEverything => ["Saved by seeing everything", "One knows all the field in full detail."],
        Cause::Learning => ["Saved by the update", "Both may stop. Only one learns which member is true."],
    };
    let cost = |planner| match plans.outcomes.get(&planner) {
        Some(Ok(timed)) => format!("{}: {}", name_in(plans, planner), figure(timed.plan.cost)),
        Some(Err(_)) => format!("{}: no route", name_in(plans, planner)),
        None => format!("{}: …", name_in(plans, planner)),
    };
    // With any heading the searches are not exact, so a plan with no wait may be the cheaper by luck. That is no saving
    // by waiting.
    let is_luck = cause == Cause::Waiting
        && is_best(with)
        && plans.plan(with).is_some_and(|plan| plan.waits.is_empty());
    let saved = plans.saving(without, with).map(|saved| if is_luck { 0.0 } else { saved });
    [
        title.into(),
        saved.map_or("–".into(), percent),
        format!("{} → {}", cost(without), cost(with)),
        meaning.into(),
    ]
}

/// In a flow, a sentence on how far the track strays from a straight line, since that is what there is to see.
fn detour(plan: &Plan, plans: &Plans) -> String {
    let [start, goal] = [0.0, plan.arrival()].map(|time| plan.position_at(time));
    let extra = gap(
        distances_along(&plan.track)[plan.track.len() - 1],
        (goal[0] - start[0]).hypot(goal[1] - start[1]),
    );
    format!(
        "Its way is {} longer than the straight line, and it arrives at {}.",
        percent(extra),
        plans.units.moment(plan.arrival())
    )
}

/// What to try where waiting does not help.
fn advice(Subject { scenario, roads, .. }: &Subject) -> &'static str {
    let Scenario { costs, field, speed, arrive_by, .. } = scenario;
    if roads.is_some() {
        "No stop pays at these prices. Try a lower wait cost αw, or a higher exposure cost αe."
    } else if costs.exposure == 0.0 {
        "Threat costs nothing, so there is nothing to wait for. Raise the exposure cost αe."
    } else if field.table.is_none() && field.peaks.iter().all(|peak| peak.from == peak.to) {
        "Nothing moves, so later is never better. Raise NP to add moving peaks, or set one moving with “Edit peaks”."
    } else if arrive_by.is_some() {
        "There may be no time to wait. Drag the timeline's flag to the right."
    } else if costs.wait >= costs.movement * speed {
        "Driving about passes time as cheaply as waiting. Lower αw, or raise αm."
    } else if field.table.as_ref().is_some_and(|table| table.array.is_some()) {
        "For a route that waits, try a lower wait cost αw, or another start and goal."
    } else if field.table.is_some() {
        "For a route that waits, try a lower wait cost αw, a higher speed, or another start and goal."
    } else if field.floor > 0.1 {
        "Even calm ground is dear to stand on. Lower the floor, under More."
    } else if costs.wait > 0.005 {
        "For a route that waits, try a lower wait cost αw, or “Find one where waiting pays”."
    } else {
        "For a route that waits, try another start and goal, or “Find one where waiting pays”."
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::comparisons::comparisons;
    use crate::state::link::decode;

    fn verdict_of(link: &str) -> String {
        let state = decode(link).unwrap().state;
        verdict(&Plans::computed(&state), &state).join(" | ").replace('\u{a0}', " ")
    }

    #[test]
    fn times_and_places_stay_on_one_line() {
        let text = crate::wording::unbroken("From t = 3, at (−6.2, 1.1) and (0.5, 0.2), then (no wait) on.");
        assert_eq!(
            text.replace('\u{a0}', "_"),
            "From t_=_3, at (−6.2,_1.1) and (0.5,_0.2), then (no wait) on."
        );
        let text = crate::wording::unbroken("Wait 2 h 5 min, in 28 m/s. Then 3 more.");
        assert_eq!(text.replace('\u{a0}', "_"), "Wait 2_h 5_min, in 28_m/s. Then 3 more.");
    }

    #[test]
    fn the_verdict_fits_the_case() {
        let cases = [
            (
                "",
                "It waits, and pays 42 % less | It pays 1.623; the grey rival, which ignores the clock, pays 2.803.",
            ),
            ("", "Waits 6.7 s from t = 3.8 at (−6.2, 1.1) and 22.2 s at (0.5, 0.2)"),
            (
                "rival=keep-moving",
                "Waiting saves 39 % | It pays 1.623; the grey rival, which never stops, pays 2.661.",
            ),
            ("d=4&steering=any", "the grey rival, which steers and never stops, pays"),
            ("scene=still", "Waiting does not help here |"),
            ("scene=still", "Nothing moves"),
            ("d=5&move=0", "Lower αw, or raise αm."),
            ("scene=paper&seed=322", "It pays 9.1 % less"),
            ("d=4&wait=0.9&move=1", "For a route that waits, try a lower wait cost"),
            ("goal=-9,0", "Already there"),
            ("vehicle=keep-moving", "above the optimum, the green line. No stops"),
            ("d=5&vehicle=pruned&rival=dijkstra", "% more |"),
            ("d=4&rival=astar", "Both pay the same"),
            ("scene=gate", "It waits, and gets through"),
            ("scene=paper&seed=7&d=5&resolution=multires&model=paper", "waited by mistake"),
        ];
        for (settings, words) in cases {
            let verdict = verdict_of(&format!("v=1&{settings}"));
            assert!(verdict.contains(words), "{settings}: {verdict}");
        }
    }

    #[test]
    fn a_coarse_grid_that_beats_a_track_is_explained() {
        let is_explained = |settings| verdict_of(&format!("v=1&n=8&{settings}")).contains("can seem cheaper");
        assert!(is_explained("move=0.00066&vehicle=any-heading&rival=optimal"));
        assert!(is_explained("move=0.00066&vehicle=optimal&rival=any-heading-keep-moving"));
        // In the first of these the track wins, and in the second the grid wins by waiting.
        assert!(!is_explained("vehicle=any-heading&rival=optimal"));
        assert!(!is_explained("vehicle=optimal&rival=any-heading-keep-moving"));
    }

    #[test]
    fn in_multiresolution_the_tiles_are_of_the_vehicles_that_drive() {
        let state = decode("v=1&d=4&resolution=multires").unwrap().state;
        let plans = Plans::computed(&state);
        let [_, _, costs, _] = comparison(comparisons(&state)[0], &plans);
        let cost = |planner| figure(plans.plan(planner).unwrap().cost);
        assert!(costs.ends_with(&cost(Planner::Multires)) && costs.contains(&cost(Planner::MultiresNoWait)));
    }
}
