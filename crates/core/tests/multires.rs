//! The multiresolution vehicle against the exact optimum.

mod common;

use common::{Model, assert_at_most, assert_close, scenarios, seeded};
use lull_core::study::gap;
use lull_core::{CellModel, Drive, Planner, Problem, Scenario};
use proptest::prelude::*;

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
    fn a_window_that_covers_everything_gives_the_optimum(mut scenario in drives(4)) {
        scenario.multires.window = 8;
        let problem = Problem::new(&scenario).unwrap();
        assert_close(cost(Planner::Multires, &problem), cost(Planner::Optimal, &problem));
        assert_close(cost(Planner::MultiresNoWait, &problem), cost(Planner::KeepMoving, &problem));
    }
}

#[test]
fn the_refined_model_stays_near_the_optimum() {
    for depth in 4..=7 {
        let gap_of = |mut scenario: Scenario| {
            scenario.grid = 1 << depth;
            let problem = Problem::new(&scenario).unwrap();
            gap(cost(Planner::Multires, &problem), cost(Planner::Optimal, &problem))
        };
        let mut gaps: Vec<_> = (0..100).map(Scenario::random).map(gap_of).collect();
        gaps.sort_by(f64::total_cmp);
        let mean = gaps.iter().sum::<f64>() / 100.0;
        assert!(gaps[50] <= 0.01 && mean <= 0.005, "D = {depth}: median {}, mean {mean}", gaps[50]);
        assert!(gap_of(Scenario::three_peaks(2)) <= 0.01);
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
