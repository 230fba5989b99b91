//! The any-heading planners: every track is priced again, from the model's own formulas.

use lull_core::{Error, Plan, Planner, Problem, Scenario, Table, TableSource};
use proptest::prelude::*;
use serde_json::Value;

use crate::common::{Model, barred_scenarios, price_track, scenarios, seeded};

const BOTH: [Planner; 2] = [Planner::AnyHeading, Planner::AnyHeadingKeepMoving];

/// Checks that a plan is legal and tells the truth, where the threat spans so much.
#[track_caller]
fn check(scenario: &Scenario, plan: &Plan, threat: impl Fn([f64; 3]) -> f64, span: f64) {
    let (cost, worst) = price_track(scenario, &plan.track, threat);
    // With free steps and no floor, what is left is the far tails of peaks, which are cut off.
    assert!((plan.cost - cost).abs() <= 1e-3 * cost + 1e-7, "reported {}, and truly {cost}", plan.cost);
    assert!(scenario.field.limit.is_none_or(|limit| worst <= limit + 0.02 * span + 1e-6), "meets {worst}");
    assert_eq!([0.0, plan.arrival()].map(|time| plan.position_at(time)), [scenario.start, scenario.goal]);

    let grid = scenario.lattice();
    assert!(
        plan.path
            .iter()
            .enumerate()
            .all(|(step, &point)| point == grid.snap(plan.position_at(grid.time(step))))
    );
    assert_eq!(plan.path.last(), Some(&grid.snap(scenario.goal)));
    let stood = plan
        .track
        .windows(2)
        .filter(|leg| leg[0][..2] == leg[1][..2])
        .map(|leg| (leg[0][2], leg[1][2] - leg[0][2]));
    assert!(stood.eq(plan.waits.iter().map(|wait| (wait.time, wait.duration))));
}

/// Plans with both, checks each track that there is, and says whether the one that may wait has one.
fn check_both(scenario: &Scenario) -> bool {
    let (problem, model) = (Problem::new(scenario).unwrap(), Model::new(scenario));
    let [patient, hasty] = BOTH.map(|planner| match planner.plan(&problem) {
        Err(Error::Blocked(_) | Error::HorizonTooShort { .. }) => None,
        found => Some(found.unwrap()),
    });
    patient
        .iter()
        .chain(&hasty)
        .for_each(|plan| check(scenario, plan, |row| model.threat_at(row), model.threat_span()));
    if let Some(hasty) = hasty {
        assert!(hasty.waits.is_empty() && patient.as_ref().unwrap().cost <= hasty.cost);
    }
    patient.is_some()
}

fn straight_time(scenario: &Scenario) -> f64 {
    (scenario.goal[0] - scenario.start[0]).hypot(scenario.goal[1] - scenario.start[1]) / scenario.speed
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn every_track_is_legal_and_costs_what_it_says(scenario in scenarios(2..=32usize)) {
        assert_eq!(check_both(&scenario), straight_time(&scenario) <= scenario.horizon);
    }

    #[test]
    fn a_horizon_with_next_to_nothing_to_spare_is_met(mut scenario in scenarios(2..=32usize), spare in prop_oneof![Just(1.0), 1.0..1.3]) {
        (scenario.horizon, scenario.any_heading) = (straight_time(&scenario) * spare, true);
        assert!(check_both(&scenario));
    }

    #[test]
    fn no_track_enters_a_polygon_or_passes_the_limit(scenario in barred_scenarios(6..=32usize)) {
        let on_grid = Planner::Optimal.plan(&Problem::new(&scenario).unwrap());
        // The grid's route may owe itself to a gap in its samples, or to its snapped ends. Else there is a track.
        let is_sure = scenario.field.limit.is_none() && on_grid.is_ok_and(|plan| plan.arrival() < 0.7 * scenario.horizon);
        assert!(check_both(&scenario) || !is_sure);
    }

    #[test]
    fn a_still_flat_field_gives_the_straight_line(mut scenario in scenarios(2..=64usize)) {
        scenario.field.peaks.clear();
        prop_assume!(straight_time(&scenario) <= scenario.horizon);
        let rate = scenario.costs.movement * scenario.speed + scenario.costs.exposure * scenario.field.floor;
        for planner in BOTH {
            let plan = planner.plan(&Problem::new(&scenario).unwrap()).unwrap();
            assert!((plan.cost - rate * straight_time(&scenario)).abs() <= 1e-6 * plan.cost);
            assert!(plan.arrival() <= straight_time(&scenario) * (1.0 + 1e-6));
        }
    }
}

#[test]
fn the_costs_are_close_to_the_best_known() {
    let cases: Vec<Value> =
        serde_json::from_str(include_str!("../../../../tests/reference/any-heading.json")).unwrap();
    for (weights, most_mean) in [("paper", 0.005), ("cheap", 0.01)] {
        let gap = |case: &Value| {
            let scenario = Scenario::from_bytes(case["scenario"].to_string().as_bytes()).unwrap();
            let (plan, model) =
                (Planner::AnyHeading.plan(&Problem::new(&scenario).unwrap()).unwrap(), Model::new(&scenario));
            check(&scenario, &plan, |row| model.threat_at(row), 1.0);
            plan.cost / case["best_known"].as_f64().unwrap() - 1.0
        };
        let gaps: Vec<_> = cases.iter().filter(|case| case["weights"] == weights).map(gap).collect();
        assert!(
            gaps.len() == 5
                && gaps.iter().sum::<f64>() / 5.0 <= most_mean
                && gaps.iter().all(|&gap| gap <= 0.05),
            "{gaps:?}"
        );
    }
}

#[test]
fn a_grid_too_fine_to_keep_every_slice_gives_as_good_a_track() {
    let [coarse, fine] = [48, 140]
        .map(|size| Planner::AnyHeading.plan(&Problem::new(&Scenario::three_peaks(size)).unwrap()).unwrap());
    assert!(
        !fine.waits.is_empty() && (fine.cost / coarse.cost - 1.0).abs() < 0.01,
        "{} and {}",
        fine.cost,
        coarse.cost
    );
}

#[test]
fn the_cost_of_leaving_at_once_is_about_the_plans() {
    let problem = Problem::new(&Scenario::three_peaks(64)).unwrap();
    let estimate = problem.any_heading_departures()[0] / Planner::AnyHeading.plan(&problem).unwrap().cost;
    assert!((0.99..1.05).contains(&estimate), "{estimate}");
}

#[test]
fn a_track_through_a_rough_table_costs_what_it_says() {
    const SIDE: usize = 21;
    let value = |n: usize| ((n * n * 7919 + n * 31) % 101).pow(3) as f64 / 1e6;
    let row = |n: usize| format!("{},{},{},{}\n", n / SIDE / SIDE * 10, n % SIDE, n / SIDE % SIDE, value(n));
    let text = String::from("time,x,y,smoke\n") + &(0..SIDE * SIDE * 6).map(row).collect::<String>();
    let table = Table::read(text.as_bytes(), &TableSource::default(), &mut |_| ()).unwrap();
    let [low, high] = table.summary().value_range;
    assert_eq!([low, high].map(f64::round), [0.0, 1.0]);
    for (size, limit) in [(9, None), (32, None), (64, Some(0.45))] {
        let mut scenario = table.scenario();
        (scenario.grid, scenario.field.limit) = (size, limit);
        let threat = |[x, y, time]: [f64; 3]| {
            let place = [x + 10.0, y + 10.0, time / 10.0];
            let cell = [0, 1, 2].map(|axis| (place[axis] as usize).min([SIDE - 2, SIDE - 2, 4][axis]));
            let term = |corner: usize| {
                let index = [0, 1, 2].map(|axis| cell[axis] + (corner >> axis & 1));
                let weight: f64 = (0..3).map(|axis| 1.0 - (place[axis] - index[axis] as f64).abs()).product();
                weight * value((index[2] * SIDE + index[1]) * SIDE + index[0])
            };
            scenario.field.floor
                + (1.0 - scenario.field.floor) * ((0..8).map(term).sum::<f64>() - low) / (high - low)
        };
        let problem = Problem::on_field(&scenario, table.sample(&scenario, &mut |_| ()).unwrap()).unwrap();
        check(&scenario, &Planner::AnyHeading.plan(&problem).unwrap(), threat, 1.0);
    }
}
