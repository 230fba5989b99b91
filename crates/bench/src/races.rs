//! `optimal` against the two strongest rivals that we can write. Each figure is a ratio of total times within this run.

use std::cell::RefCell;

use lull_core::study::Clock;
use lull_core::{Planner, Problem, Scenario};

use crate::limit::Reading;
use crate::rival::astar::Astar;
use crate::rival::recurrence::Recurrence;
use crate::scenes;
use crate::timing::{Case, Figures, LEAST_MS, cases, time_for};

/// The sides take turns this often, so that all meet any change in the machine's speed.
const ROUNDS: usize = 6;

/// One way to find the optimum's cost.
type Side<'a> = &'a dyn Fn(&Scenario, &Problem) -> f64;

pub fn measure(clock: Clock) -> Figures {
    let cheap_waiting = |seeds: u64, grid: usize| -> Vec<_> {
        let on_grid = |mut scenario: Scenario| {
            scenario.grid = grid;
            Case::new(scenario)
        };
        (0..seeds).map(scenes::patient).map(on_grid).collect()
    };
    let mut figures = Figures::new();
    race(&mut figures, "cheap_waiting_64", clock, &cheap_waiting(10, 64));
    race(&mut figures, "cheap_waiting_128", clock, &cheap_waiting(5, 128));
    race(&mut figures, "paper_40", clock, &cases(40, |_| ()));
    race(&mut figures, "paper_128", clock, &cases(5, |scenario| scenario.grid = 128));
    figures
}

fn race(figures: &mut Figures, workload: &str, clock: Clock, cases: &[Case]) {
    let (recurrence, astar) = (RefCell::<Recurrence>::default(), RefCell::<Astar>::default());
    let sides: [Side; 3] = [
        &|_, problem| Planner::Optimal.plan(problem).unwrap().cost,
        &|scenario, problem| recurrence.borrow_mut().optimum(scenario, problem.field()),
        &|scenario, problem| astar.borrow_mut().optimum(scenario, problem.field()),
    ];
    for case in cases {
        let [ours, rivals @ ..] = sides.map(|side| side(&case.scenario, &case.problem));
        assert!(
            rivals.iter().all(|theirs| (ours / theirs - 1.0).abs() <= 1e-5),
            "{workload}: {ours}, {rivals:?}"
        );
    }
    let (readings, shares): (Vec<_>, Vec<_>) =
        cases.iter().map(|case| Reading::new(&case.scenario, case.problem.field())).unzip();
    let read = |case: &Case| {
        let index = cases.iter().position(|other| std::ptr::eq(other, case)).unwrap();
        f64::from(readings[index].run(case.problem.field()))
    };
    let [ours, recurrence, astar] = sides.map(|side| move |case: &Case| side(&case.scenario, &case.problem));
    let [search_ms, recurrence_ms, astar_ms, read_ms] =
        in_turns(clock, cases, [&ours, &recurrence, &astar, &read]);
    // For a whole plan each side gets our sampler, which works out a slice when it is first read.
    let [ours, recurrence, _] =
        sides.map(|side| move |case: &Case| side(&case.scenario, &Problem::new(&case.scenario).unwrap()));
    let [plan_ms, their_plan_ms] = in_turns(clock, cases, [&ours, &recurrence]);
    let found = [
        ("search_recurrence", recurrence_ms / search_ms),
        ("search_recurrence_limit", recurrence_ms / read_ms),
        ("search_astar", astar_ms / search_ms),
        ("search_astar_limit", astar_ms / read_ms),
        ("search_ms", search_ms),
        ("left_in", shares.iter().sum::<f64>() / shares.len() as f64),
        ("plan_recurrence", their_plan_ms / plan_ms),
    ];
    figures.extend(found.map(|(key, figure)| (format!("{workload}_{key}"), figure)));
}

/// The mean milliseconds that each side takes for one case.
fn in_turns<const N: usize>(clock: Clock, cases: &[Case], sides: [&dyn Fn(&Case) -> f64; N]) -> [f64; N] {
    let mut milliseconds = [0.0; N];
    for (index, side) in (0..ROUNDS).flat_map(|_| sides.iter().enumerate()) {
        milliseconds[index] += time_for(LEAST_MS / 4.0, clock, cases, side).0 / ROUNDS as f64;
    }
    milliseconds
}
