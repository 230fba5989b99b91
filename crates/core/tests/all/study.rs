//! The studies' rows against the planners, and their totals against the paper.

use lull_core::study::{MultiresRow, Ranges, UniformRow, UniformTally};
use lull_core::{CellModel, Planner, Problem, Scenario};

use crate::common::assert_close;

#[test]
fn the_papers_ranges_give_the_papers_scenario() {
    assert!((0..50).all(|seed| Ranges::PAPER.scenario(seed) == Scenario::random(seed)));
}

#[test]
fn a_row_holds_what_the_planners_give() {
    let mut ranges = Ranges::FAVOUR_WAITING;
    ranges.grid = 14;
    let mut rows_with_a_gain_by_the_test = 0;
    for seed in 0..80 {
        let (row, problem) =
            (UniformRow::run(&ranges, seed).unwrap(), Problem::new(&ranges.scenario(seed)).unwrap());
        let costs = [row.optimal, row.pruned_any, row.pruned, row.keep_moving, row.no_wait.unwrap()];
        let planners =
            [Planner::Dijkstra, Planner::PrunedAny, Planner::Pruned, Planner::KeepMoving, Planner::NoWait];
        for (cost, planner) in costs.into_iter().zip(planners) {
            assert_close(cost, planner.plan(&problem).unwrap().cost);
        }
        assert!(
            (row.saving(row.keep_moving) + row.saving_by_waiting() - row.saving(row.optimal)).abs() < 1e-5
        );
        rows_with_a_gain_by_the_test += usize::from(row.pruned_any < row.keep_moving);
    }
    assert!(rows_with_a_gain_by_the_test > 0);
}

#[test]
fn no_wait_is_beaten_as_often_as_in_the_paper() {
    let mut tally = UniformTally::default();
    let mut beaten = 0;
    for seed in 0..2000 {
        let row = UniformRow::run(&Ranges::PAPER, seed).unwrap();
        assert!([row.optimal, row.pruned_any, row.pruned, row.keep_moving, row.no_wait.unwrap()].is_sorted());
        beaten += usize::from(row.optimal < row.no_wait.unwrap() * (1.0 - 1e-4));
        tally.add(&row);
        assert_eq!(tally.claims().iter().all(|claim| claim.verdict() == "too few runs"), seed < 999);
    }
    assert!((120..=220).contains(&beaten), "{beaten}");
    assert!(tally.claims()[0].found.starts_with(&format!("{beaten} of 2000")));
    assert_eq!(tally.claims()[0].verdict(), "agrees");
}

#[test]
fn the_multiresolution_study_has_the_papers_cases() {
    let cases: Vec<_> = MultiresRow::cases(7, 1).collect();
    assert_eq!(cases, [(Some(7), 4), (Some(7), 5), (Some(7), 6), (None, 4), (None, 5), (None, 6), (None, 7)]);
    let row = MultiresRow::run(&Ranges::PAPER, CellModel::Paper, (None, 4), &|| 0.0).unwrap();
    assert_close(row.optimal, crate::common::Model::new(&Scenario::three_peaks(16)).optimum(true));
}

#[test]
fn a_bad_range_is_named() {
    let mut ranges = Ranges::PAPER;
    ranges.movement = [0.5, 0.1];
    assert!(ranges.validate().unwrap_err().to_string().starts_with("`move`"));
}
