//! What planning over members costs, beside one backward sweep.

use lull_core::study::Clock;
use lull_core::{Planner, Policy, Problem};

use crate::timing::{Case, Figures, cases, time};

const TURNS: usize = 3;

/// Both sides start from the scenario, so each samples its own fields. They take turns.
pub fn measure(clock: Clock) -> Figures {
    let single = cases(8, |scenario| scenario.grid = 64);
    let twenty = cases(8, |scenario| {
        (scenario.grid, scenario.field.error.size, scenario.update_at) = (64, 0.3, Some(20.0))
    });
    let problem = |case: &Case| Problem::new(&case.scenario).unwrap();
    let (mut one_ms, mut all_ms) = (0.0, 0.0);
    for _ in 0..TURNS {
        one_ms +=
            time(clock, &single, |case| Policy::new(&problem(case), &mut |_| ()).dearest()).0 / TURNS as f64;
        all_ms += time(clock, &twenty, |case| Planner::Informed.plan(&problem(case)).unwrap().cost).0
            / TURNS as f64;
    }
    [("members_20", all_ms / one_ms), ("members_20_ms", all_ms), ("members_20_rival_ms", one_ms)]
        .map(|(key, figure)| (key.into(), figure))
        .into()
}
