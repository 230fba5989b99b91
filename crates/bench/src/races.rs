//! `optimal` against the two strongest rivals that we can write. Each figure is a ratio of total times within this run.

use std::cell::RefCell;

use lull_core::study::Clock;
use lull_core::{Planner, Problem, Scenario};

use crate::rival::astar::Astar;
use crate::rival::recurrence::Recurrence;
use crate::scenes;
use crate::timing::{Case, Figures, LEAST_MS, cases, time_for};

/// The three sides take turns this often, so that all meet any change in the machine's speed.
const ROUNDS: usize = 6;

/// One way to find the optimum's cost.
type Side<'a> = &'a dyn Fn(&Scenario, &Problem) -> f64;

pub fn measure(clock: Clock) -> Figures {
    let on_usual_grid = |mut scenario: Scenario| {
        scenario.grid = 64;
        Case::new(scenario)
    };
    let mut figures = Figures::new();
    race(&mut figures, "paper_40", clock, &cases(40, |_| ()));
    race(&mut figures, "paper_128", clock, &cases(5, |scenario| scenario.grid = 128));
    race(
        &mut figures,
        "cheap_waiting",
        clock,
        &Vec::from_iter((0..10).map(scenes::patient).map(on_usual_grid)),
    );
    race(&mut figures, "opening", clock, &[on_usual_grid(scenes::storms())]);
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
    for part in ["search", "plan"] {
        let mut milliseconds = [0.0; 3];
        for (index, side) in (0..ROUNDS).flat_map(|_| sides.iter().enumerate()) {
            // For a whole plan every side gets our sampler, which works out a slice when it is first read.
            let work = |case: &Case| match part {
                "search" => side(&case.scenario, &case.problem),
                _ => side(&case.scenario, &Problem::new(&case.scenario).unwrap()),
            };
            milliseconds[index] += time_for(LEAST_MS / 4.0, clock, cases, work).0 / ROUNDS as f64;
        }
        let [ours, rivals @ ..] = milliseconds;
        for (rival, theirs) in ["recurrence", "astar"].into_iter().zip(rivals) {
            let key = format!("{workload}_{part}_{rival}");
            figures.extend([
                (format!("{key}_ms"), ours),
                (format!("{key}_rival_ms"), theirs),
                (key, theirs / ours),
            ]);
        }
    }
}
