//! Times some work over the paper's random scenarios from seed 0.

use std::collections::BTreeMap;
use std::hint::black_box;

use lull_core::study::Clock;
use lull_core::{Problem, Scenario};

pub type Figures = BTreeMap<String, f64>;

/// Quick work is repeated for this long, which outlasts a browser's coarse clock.
pub const LEAST_MS: f64 = 600.0;

pub struct Case {
    pub scenario: Scenario,
    pub problem: Problem,
}

impl Case {
    /// With every slice sampled.
    pub fn new(scenario: Scenario) -> Self {
        let problem = Problem::new(&scenario).unwrap();
        (0..=scenario.lattice().steps).for_each(|step| drop(problem.field().slice(step)));
        Self { problem, scenario }
    }
}

pub fn cases(seeds: u64, change: impl Fn(&mut Scenario)) -> Vec<Case> {
    let case = |mut scenario: Scenario| {
        change(&mut scenario);
        Case::new(scenario)
    };
    (0..seeds).map(Scenario::random).map(case).collect()
}

/// The mean milliseconds for one case, and each case's result. Rounds go through all the cases in
/// turn, so that none stays in the processor's nearest caches.
pub fn time<T>(clock: Clock, cases: &[Case], work: impl Fn(&Case) -> T) -> (f64, Vec<T>) {
    black_box(work(&cases[0]));
    time_for(LEAST_MS, clock, cases, work)
}

pub fn time_for<T>(least_ms: f64, clock: Clock, cases: &[Case], work: impl Fn(&Case) -> T) -> (f64, Vec<T>) {
    let (started, mut rounds) = (clock(), 0);
    loop {
        let results: Vec<_> = cases.iter().map(|case| black_box(work(case))).collect();
        rounds += 1;
        if clock() - started >= least_ms {
            return ((clock() - started) / (rounds * cases.len()) as f64, results);
        }
    }
}
