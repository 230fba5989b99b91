//! The multiresolution vehicle against the exact optimum.

use std::iter::once;

use lull_core::study::gap;
use lull_core::{CellModel, Costs, Drive, Peak, Planner, Problem, Scenario};
use proptest::prelude::*;

use crate::common::{Model, assert_at_most, assert_close, scenarios, seeded};

fn cost(planner: Planner, problem: &Problem) -> f64 {
    planner.plan(problem).unwrap().cost
}

fn drives(most_depth: u32) -> impl Strategy<Value = Scenario> {
    let sizes = (1..=most_depth).prop_map(|depth| 1usize << depth);
    let model = prop_oneof![Just(CellModel::Paper), Just(CellModel::Refined)];
    (scenarios(sizes), model, 1..=3usize, 0..=2usize).prop_map(|(mut scenario, model, window, order)| {
        (scenario.multires.model, scenario.multires.window, scenario.multires.order) = (model, window, order);
        scenario
    })
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn a_drive_is_legal_arrives_and_never_beats_the_optimum(mut scenario in drives(5), spare in prop::option::of(0..4usize)) {
        let grid = scenario.lattice();
        if let Some(spare) = spare {
            scenario.horizon = grid.time(grid.snap(scenario.start).moves_to(grid.snap(scenario.goal)) + spare).max(1e-3);
        }
        let (problem, model) = (Problem::new(&scenario).unwrap(), Model::new(&scenario));
        let [patient, hasty] = [Planner::Multires, Planner::MultiresNoWait].map(|planner| planner.plan(&problem).unwrap());
        model.check(&patient);
        model.check(&hasty);
        assert!(hasty.waits.is_empty());
        assert_at_most(cost(Planner::Optimal, &problem), patient.cost);
        assert_at_most(cost(Planner::KeepMoving, &problem), hasty.cost);
    }

    #[test]
    fn what_a_vehicle_believes_is_within_the_fields_range(scenario in drives(5), place: [usize; 2], step: usize) {
        let (problem, grid) = (Problem::new(&scenario).unwrap(), scenario.lattice());
        let (vehicle, step) = (place.map(|at| at % grid.size).into(), step % (grid.steps + 1));
        let [least, most] = problem.field().range();
        for (cell, threat) in Drive::new(&problem, true).unwrap().knowledge(vehicle, step) {
            assert!((least - 1e-4..=most + 1e-4).contains(&threat), "{cell:?}: {threat}");
            assert!(cell.side > 1 || (threat - problem.field().at(cell.corner, step)).abs() < 1e-4);
        }
    }

    #[test]
    fn a_window_that_covers_everything_gives_the_optimum(mut scenario in drives(4)) {
        scenario.multires.window = 8;
        let problem = Problem::new(&scenario).unwrap();
        assert_close(cost(Planner::Multires, &problem), cost(Planner::Optimal, &problem));
        assert_close(cost(Planner::MultiresNoWait, &problem), cost(Planner::KeepMoving, &problem));
    }
}

/// The mean gap of the default vehicle at D.
fn mean_gap(depth: u32, scenarios: impl Iterator<Item = Scenario>) -> f64 {
    let gap_of = |mut scenario: Scenario| {
        scenario.grid = 1 << depth;
        let problem = Problem::new(&scenario).unwrap();
        gap(cost(Planner::Multires, &problem), cost(Planner::Optimal, &problem))
    };
    let gaps: Vec<_> = scenarios.map(gap_of).collect();
    gaps.iter().sum::<f64>() / gaps.len() as f64
}

#[test]
fn the_refined_model_stays_near_the_optimum_with_the_papers_weights() {
    for depth in 4..=7 {
        let mean = mean_gap(depth, (0..100).map(Scenario::random));
        assert!(mean <= 0.003, "D = {depth}: {mean}");
        assert!(mean_gap(depth, once(Scenario::three_peaks(2))) <= 0.01);
    }
}

#[test]
fn the_refined_model_stays_near_the_optimum_where_waiting_is_cheap() {
    let patient = |seed| {
        let mut scenario = Scenario::random(seed);
        (scenario.start, scenario.goal) = ([-9.0, -6.0], [9.0, 6.0]);
        scenario.costs = Costs { wait: 0.002, movement: 0.03, exposure: 1.0 };
        (scenario.field.floor, scenario.field.peaks) = (0.002, Peak::random(seed).take(20).collect());
        scenario
    };
    for depth in 5..=7 {
        let mean = mean_gap(depth, (0..20).map(patient));
        assert!(mean <= 0.03, "D = {depth}: {mean}");
    }
}

/// The page's opening scene, where the best route waits twice, the second time far from the start.
#[test]
fn the_refined_model_waits_for_storms_far_ahead() {
    let scenario = Scenario::parse(include_bytes!("../../../../tests/fixtures/opening-scene.json")).unwrap();
    for depth in 5..=7 {
        let gap = mean_gap(depth, once(scenario.clone()));
        assert!(gap <= 0.01, "D = {depth}: {gap}");
    }
}

#[test]
fn a_waiting_vehicle_does_not_search() {
    let mut drive = Drive::new(&Problem::new(&Scenario::three_peaks(32)).unwrap(), true).unwrap();
    let decisions: Vec<_> = drive.by_ref().collect();
    let after_a_wait: Vec<_> = decisions.windows(3).filter(|steps| steps[0].to == steps[1].to).collect();
    assert!(after_a_wait.len() > 10);
    assert!(after_a_wait.iter().all(|steps| steps[2].intent.is_none()));
}

#[test]
fn a_grid_that_does_not_suit_is_refused_with_one_that_does() {
    let mut scenario = Scenario::random(0);
    assert!(Planner::Multires.check(&scenario).unwrap_err().to_string().contains("D = 5"));
    assert!(Planner::Multires.plan(&Problem::new(&scenario).unwrap()).is_err());
    scenario.grid = 256;
    assert_eq!(Planner::Multires.check(&scenario), Ok(()));
    scenario.multires.window = 100;
    assert!(Planner::Multires.check(&scenario).unwrap_err().to_string().contains("narrow the window"));
}
