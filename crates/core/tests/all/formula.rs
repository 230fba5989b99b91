//! Heuristics that are typed as formulas.

use lull_core::{Formula, Planner, Policy, Problem, Scenario};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// A formula's value at the start of a trip of 3 moves east and 4 north, with 20 steps to make it in.
fn value(text: &str) -> f64 {
    let mut scenario = Scenario::three_peaks(5);
    (scenario.start, scenario.goal, scenario.speed, scenario.horizon) =
        ([-5.0, -10.0], [10.0, 10.0], 5.0, 20.0);
    (scenario.costs.wait, scenario.costs.movement, scenario.costs.exposure) = (7.0, 2.0, 11.0);
    let mut first = None;
    let formula = Formula::parse(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    formula
        .trace(&Problem::new(&scenario).unwrap(), &mut |event| _ = first.get_or_insert(event.estimate))
        .unwrap();
    first.unwrap()
}

#[test]
fn a_formula_means_what_it_does_in_mathematics() {
    for (text, expected) in [
        ("dx", 3.0),
        ("10 * dy + manhattan", 47.0),
        ("Move × Straight", 50.0),
        ("wait + exposure + steps_left + step", 38.0),
        ("100 - dy - dx + 1", 94.0),
        ("24 / dy / dx * 5", 10.0),
        ("20 + (-dx^2)", 11.0),
        ("-dx ** 2 + 10", 1.0),
        ("2 * max(dx, dy) + min(dx - 1, dy * 2)", 10.0),
        ("max(1, min(dx + 5, max(dy, 2))) * 2", 8.0),
        ("min(max(dx, dy) + 1, 9) + max(-1, 2)", 7.0),
        ("sqrt(dx^2 + dy^2) - abs(dx - dy)", 4.0),
        (".5 * dy", 2.0),
        ("2e+2 * 5e-3 + max(1, dy, dx)", 5.0),
        ("2^3^2 * 2^-8 * -1 * -1", 2.0),
        (&format!("{}dx{}", "(".repeat(99), ")".repeat(99)), 3.0),
        ("dx - 10", 0.0),
    ] {
        assert_eq!(value(text), expected, "{text}");
    }
}

#[test]
fn a_formula_that_cannot_be_used_says_why() {
    let problem = Problem::new(&Scenario::three_peaks(4)).unwrap();
    for (text, words) in [
        ("distance * move", "there is no “distance”: use dx, dy"),
        ("alert('x')", "there is no “alert”"),
        ("(dx + dy", "a closing bracket, or one of + - * / ^, is needed at the end"),
        ("dx + dy)", "needed before “)”"),
        ("2dx", "one of + - * / ^ is needed before “dx”"),
        ("dx +", "a number, a name or a bracket is needed at the end"),
        ("* dx dy", "needed before “* dx dy”"),
        ("0,5 * dx", "needed before “,5 * dx”"),
        ("sqrt dx", "an opening bracket"),
        ("dx / dx", "not a number"),
        (&"(".repeat(201), "at most 200"),
    ] {
        let error = Formula::parse(text)
            .and_then(|formula| formula.try_on(&problem, &mut |_, _| (), &mut |_| ()))
            .unwrap_err();
        assert!(error.to_string().contains(words), "{text}: {error}");
    }
}

#[test]
fn the_papers_formula_is_the_planner_astar() {
    let problem = Problem::new(&Scenario::random(2)).unwrap();
    let trial =
        Formula::parse(Formula::OF_THE_PAPER).unwrap().try_on(&problem, &mut |_, _| (), &mut |_| ()).unwrap();
    assert_eq!(
        (Some(trial.expanded), trial.overestimates),
        (Planner::Astar.plan(&problem).unwrap().expanded, 0)
    );
}

#[test]
fn the_states_that_are_overestimated_are_those_with_a_lower_cost_to_go() {
    let (problem, mut found) = (Problem::new(&Scenario::three_peaks(8)).unwrap(), Vec::new());
    let trial = Formula::parse("2")
        .unwrap()
        .try_on(&problem, &mut |point, step| found.push((step, point)), &mut |_| ())
        .unwrap();
    let (grid, mut policy) = (problem.field().grid(), Policy::new(&problem, &mut |_| ()));
    let mut expected = Vec::new();
    for step in (0..=grid.steps).rev() {
        expected.extend(
            grid.points()
                .zip(policy.cost_to_go(step))
                .filter(|(_, cost)| **cost < 2.0)
                .map(|(point, _)| (step, point)),
        );
    }
    assert!(
        found == expected && trial.overestimates == found.len() as u64 && trial.overestimates < trial.states
    );
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2018), failure_persistence: None, ..ProptestConfig::with_cases(3000) })]

    #[test]
    fn any_text_is_tried_or_refused(text in "(dx|threat|min|max|sqrt|[-+*/^(),. 019]){0,9}|\\PC{0,8}") {
        let problem = Problem::new(&Scenario::three_peaks(3)).unwrap();
        if let Ok(trial) = Formula::parse(&text).and_then(|formula| formula.try_on(&problem, &mut |_, _| (), &mut |_| ())) {
            let cost = trial.route.unwrap().cost;
            prop_assert!(cost >= trial.optimum * (1.0 - 1e-9) && (trial.overestimates > 0 || cost <= trial.optimum * (1.0 + 1e-5)));
        }
    }
}
