//! A whole plan against the paper's method, and how its time grows. Each figure is a ratio of times within this run, on the
//! paper's random scenarios from seed 0.

use lull_core::study::Clock;
use lull_core::{Planner, Problem};

use crate::rival::paper;
use crate::timing::{Case, Figures, LEAST_MS, cases, time, time_for};

fn plan(case: &Case) -> f64 {
    Planner::Optimal.plan(&Problem::new(&case.scenario).unwrap()).unwrap().cost
}

pub fn measure(clock: Clock) -> Figures {
    let [ours, theirs] = against_the_paper(clock, &cases(40, |_| ()));
    let mut figures = Figures::from([("plan_40".into(), theirs / ours), ("plan_40_ms".into(), ours)]);
    let per_state = |(grid, horizon)| {
        let sized = cases(1, |scenario| (scenario.grid, scenario.horizon) = (grid, horizon));
        time(clock, &sized, plan).0 / (grid * grid * sized[0].scenario.lattice().steps) as f64
    };
    // Each has ten times the states of the first: by a finer grid, by a longer horizon, and up to the limit.
    let [usual, finer, longer, fine, finest] =
        [(64, 100.0), (138, 100.0), (64, 1000.0), (126, 100.0), (256, 119.0)].map(per_state);
    figures.extend([
        ("growth_finer".into(), finer / usual),
        ("growth_longer".into(), longer / usual),
        ("growth_to_limit".into(), finest / fine),
    ]);
    figures
}

/// Our milliseconds and those of the paper's A*, from the scenario to the plan. They take turns, so that both meet any change in the
/// machine's speed.
fn against_the_paper(clock: Clock, cases: &[Case]) -> [f64; 2] {
    let (mut our_ms, mut their_ms) = (0.0, 0.0);
    for (case, ours) in cases.iter().zip(time(clock, cases, plan).1) {
        let started = clock();
        let theirs = paper::astar(&case.scenario, Case::new(case.scenario.clone()).problem.field());
        their_ms += clock() - started;
        assert!((ours / theirs - 1.0).abs() <= 1e-5, "we found {ours} and the paper's A* {theirs}");
        our_ms += time_for(3.0 * LEAST_MS / cases.len() as f64, clock, cases, plan).0;
    }
    [our_ms, their_ms].map(|sum| sum / cases.len() as f64)
}
