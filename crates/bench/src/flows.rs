//! What a flow adds to the time of `any-heading`. Each figure is a ratio of total times within this run.

use lull_core::study::Clock;
use lull_core::{Planner, Problem, Scenario, Vortex};

use crate::scenes;
use crate::timing::{Case, Figures, LEAST_MS, time_for};

/// The two sides take turns this often, so that both meet any change in the machine's speed.
const ROUNDS: usize = 4;

pub fn measure(clock: Clock) -> Figures {
    let mut figures = Figures::new();
    for (workload, scenario) in
        [("flow_paper", Scenario::random as fn(u64) -> Scenario), ("flow_cheap_waiting", scenes::patient)]
    {
        let still: Vec<_> = (0..10).map(|seed| in_vortices(scenario(seed), 0.0)).collect();
        let carried: Vec<_> = (0..10).map(|seed| in_vortices(scenario(seed), 1.0)).collect();
        // A problem keeps its tracks, so each plan is made on a new one. The threat is sampled already, and the flow is not.
        let plan = |case: &Case| {
            let problem = Problem::on_field(&case.scenario, case.problem.field().clone()).unwrap();
            Planner::AnyHeading.plan(&problem).unwrap().cost
        };
        let mut milliseconds = [0.0; 2];
        for (index, cases) in (0..ROUNDS).flat_map(|_| [&carried, &still].into_iter().enumerate()) {
            milliseconds[index] += time_for(LEAST_MS / 2.0, clock, cases, plan).0 / ROUNDS as f64;
        }
        figures.extend([
            (format!("{workload}_ms"), milliseconds[0]),
            (format!("{workload}_rival_ms"), milliseconds[1]),
            (workload.into(), milliseconds[0] / milliseconds[1]),
        ]);
    }
    figures
}

/// The four vortices of the page's scene, enlarged to this map. Each runs at up to half of the vehicle's speed.
fn in_vortices(mut scenario: Scenario, strength: f64) -> Case {
    let vortex = |(x, y, spin)| Vortex { x, y, spin, radius: 1.45 };
    scenario.flow.vortices =
        [(5.0, -5.0, 0.68), (-2.5, -2.5, -0.68), (2.5, 2.5, -0.68), (-2.5, 5.0, -0.68)].map(vortex).into();
    (scenario.grid, scenario.flow.strength, scenario.any_heading) = (64, strength, true);
    Case::new(scenario)
}
