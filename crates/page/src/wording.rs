//! Results as sentences.

use lull_core::study::gap;
use lull_core::{Action, Plan, Planner, Scenario, Units, Wait};
use lull_protocol::waiting_and_not;

use crate::geometry::drawn_ends;
use crate::numbers::{figure, percent};
use crate::results::Results;
use crate::state::{Layer, State, View, is_best, is_multires};

pub fn action_name(action: Action) -> &'static str {
    ["go east", "go north", "go west", "go south", "wait"][action as usize]
}

pub fn wait_phrase(wait: &Wait, units: &Units) -> String {
    format!(
        "{} from {} at {}",
        units.duration(wait.duration),
        units.moment(wait.time),
        units.place(wait.position)
    )
}

/// What a vehicle does, in a sentence.
pub fn story(plan: &Plan, results: &Results) -> String {
    let units = &results.units;
    // A forecast gets advice, and a made-up scene a description.
    let [wait, arrive] = if results.table.is_some() { ["Wait", "arrive"] } else { ["Waits", "arrives"] };
    let ending = format!("{arrive} at {}", units.moment(plan.arrival()));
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

/// A headline and a sentence on the chosen vehicle, with whatever its plan warns of.
pub fn verdict(results: &Results, state: &State) -> [String; 2] {
    let [headline, mut sentence] = bare_verdict(results, state);
    results
        .plan(state.vehicle)
        .iter()
        .flat_map(|plan| &plan.notices)
        .for_each(|notice| sentence += &format!(" {notice}"));
    [headline, sentence]
}

/// A planner's name in a legend, which must not promise a line that is not there.
pub fn key_name(results: &Results, planner: Planner) -> String {
    match results.outcomes.get(&planner) {
        Some(Err(_)) => format!("{planner}: no route"),
        _ => planner.to_string(),
    }
}

/// One of the core's errors as a sentence.
pub fn reason(error: &str) -> String {
    capitalized(&error.trim_start_matches("no route: ").replace('`', "")) + "."
}

fn bare_verdict(results: &Results, state: &State) -> [String; 2] {
    let vehicle = state.vehicle;
    match (results.outcomes.get(&vehicle), results.best()) {
        (Some(Err(error)), None) => ["No way through".into(), reason(error)],
        (Some(Err(error)), _) => [format!("{vehicle} finds no route"), reason(error)],
        (Some(Ok(timed)), _) if timed.plan.path.len() == 1 => {
            ["Already there".into(), "The start is on the goal. Drag one of them away.".into()]
        }
        (Some(Ok(timed)), _) if is_best(vehicle) => best_verdict(&timed.plan, results, state),
        (Some(Ok(timed)), Some(best)) => {
            let name = best_name(&results.subject.scenario);
            let headline = match gap(timed.plan.cost, best.cost) {
                ..=0.0 => format!("Matches the {name}"),
                gap => format!("{} above the {name}", percent(gap)),
            };
            [
                capitalized(&headline),
                story(&timed.plan, results) + &mistake(results, vehicle).unwrap_or_default(),
            ]
        }
        _ if is_multires(vehicle) => {
            ["Planning as it drives…".into(), "The gap to the optimum will be known when it arrives.".into()]
        }
        _ => [format!("Running {vehicle}…"), "The faint line is the optimum. The sliders stay live.".into()],
    }
}

/// With any heading the best plan is not exact, so it is never called the optimum.
pub fn best_name(scenario: &Scenario) -> &'static str {
    if scenario.any_heading { "best found" } else { "optimum" }
}

fn best_verdict(plan: &Plan, results: &Results, state: &State) -> [String; 2] {
    let (saved, [_, hasty]) = (results.saved_by_waiting(), waiting_and_not(&results.subject.scenario));
    if !plan.waits.is_empty() && results.outcomes.get(&hasty).is_some_and(Result::is_err) {
        return ["Only waiting gets through".into(), story(plan, results)];
    }
    if saved > 0.0 && !plan.waits.is_empty() {
        return [format!("Waiting saves {}", percent(saved)), story(plan, results)];
    }
    let planning = results
        .saving(Planner::NoWait, Planner::KeepMoving)
        .filter(|&saved| saved >= 1e-3 && !state.steers());
    let planning = planning.map(|saved| format!("Planning in time does: it saves {}. ", percent(saved)));
    // A lesson gives its own advice.
    let advice = if state.view == View::Learn {
        story(plan, results)
    } else {
        advice(&results.subject.scenario).into()
    };
    ["Waiting does not help here".into(), planning.unwrap_or_default() + &advice]
}

/// What to try where waiting does not help.
fn advice(Scenario { costs, field, speed, .. }: &Scenario) -> &'static str {
    if costs.exposure == 0.0 {
        "Threat costs nothing, so there is nothing to wait for. Raise the exposure cost αe."
    } else if field.table.is_none() && field.peaks.iter().all(|peak| peak.from == peak.to) {
        "Nothing moves, so later is never better. Raise NP to add moving peaks, or set one moving with “Edit peaks”."
    } else if costs.wait >= costs.movement * speed {
        "Driving about passes time as cheaply as waiting. Lower αw, or raise αm."
    } else if field.table.is_some() {
        "Try a lower wait cost αw, a higher speed, or another start and goal."
    } else if field.floor > 0.1 {
        "Even calm ground is dear to stand on. Lower the floor, under More."
    } else if costs.wait > 0.005 {
        "Try a lower wait cost αw, or “Find one where waiting pays”."
    } else {
        "Try another start and goal, or “Find one where waiting pays”."
    }
}

/// Says so if a multiresolution vehicle would have done better never to wait.
fn mistake(results: &Results, vehicle: Planner) -> Option<String> {
    let (patient, hasty) = (results.plan(Planner::Multires)?, results.plan(Planner::MultiresNoWait)?);
    let loss = gap(patient.cost, hasty.cost);
    let cause = if patient.waits.is_empty() {
        "It counted on a wait that never came"
    } else {
        "It waited by mistake"
    };
    (vehicle == Planner::Multires && loss > 1e-4).then(|| {
        format!(
            " {cause}: seeing far things coarsely, it pays {} more than the same vehicle that never waits.",
            percent(loss)
        )
    })
}

/// Text that opens with a `key` keeps its case.
pub fn capitalized(text: &str) -> String {
    let mut text = text.to_owned();
    text.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
    text
}

/// One line on what the map shows.
pub fn layer_note(state: &State) -> &'static str {
    match state.map_layer() {
        Layer::Threat if state.steers() => {
            "The threat at this moment. The track is close to the best there is, and not exact."
        }
        Layer::Threat if is_multires(state.vehicle) && !state.true_field => {
            "What the vehicle knows: fine cells nearby, and one value for each large cell."
        }
        Layer::Threat => {
            "The threat at this moment. Drag the start or the goal; point anywhere to see the choices there."
        }
        Layer::Waiting => "Wherever it is tinted, a vehicle's best choice right now is to stand still.",
        Layer::CostToGo => {
            "What the rest of the trip costs from each point, leaving now. Grey is too late to arrive."
        }
        Layer::Arrows => {
            "The best action from each point right now. Follow them, step by step, for the optimal route."
        }
        Layer::LocalTest => {
            "Where the paper's two-step test allows a wait now. Compare it with where waiting is best."
        }
        Layer::Expanded(_) => {
            "The states at this step that the search had to expand before it reached the goal."
        }
    }
}

/// The map in words, for a screen reader.
pub fn map_description(results: &Results, state: &State) -> String {
    let (scenario, units) = (&results.subject.scenario, &results.units);
    let threat = match &scenario.field.table {
        Some(table) => format!("the values of {}", table.file),
        None => format!("{} peaks of threat", scenario.field.peaks.len()),
    };
    let [start, goal] = drawn_ends(scenario).map(|place| units.place(place));
    let areas = (!scenario.no_go.is_empty()).then(|| format!(" No-go areas: {}.", scenario.no_go.len()));
    let limit = scenario.field.limit.map(|limit| format!(" The threat limit is {limit}."));
    let barriers: String = areas.into_iter().chain(limit).collect();
    let tell = |role, planner| {
        results.plan(planner).map(|plan| {
            format!(" The {role}, {planner}, costs {}. {}", figure(plan.cost), story(plan, results))
        })
    };
    let vehicles: String =
        [tell("vehicle", state.vehicle), tell("rival", state.rival)].into_iter().flatten().collect();
    format!(
        "A map of {0} by {0} points with {threat}. The trip is from {start} to {goal}.{barriers}{vehicles}",
        scenario.grid
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::state::link::decode;

    fn verdict_of(link: &str) -> String {
        let state = decode(link).unwrap().state;
        verdict(&Results::computed(&state), &state).join(" | ")
    }

    #[test]
    fn the_verdict_fits_the_case() {
        assert!(
            verdict_of("v=1").contains("Waits 6.7 s from t = 3.8 at (−6.2, 1.1) and 22.2 s at (0.5, 0.2)")
        );
        assert!(verdict_of("v=1&scene=still").starts_with("Waiting does not help here | Nothing moves"));
        assert!(verdict_of("v=1&d=5&move=0").ends_with("Lower αw, or raise αm."));
        assert!(verdict_of("v=1&scene=paper&seed=322").contains("Planning in time does: it saves 9.1"));
        assert!(verdict_of("v=1&goal=-9,0").starts_with("Already there"));
        assert!(verdict_of("v=1&vehicle=keep-moving").contains("above the optimum | No stops"));
        assert!(
            verdict_of("v=1&scene=paper&seed=7&d=5&resolution=multires&model=paper")
                .contains("waited by mistake")
        );
    }
}
