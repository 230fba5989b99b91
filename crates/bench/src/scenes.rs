//! Two of the page's scenes, as workloads.

use lull_core::{Costs, Peak, Scenario, Shape};

/// The page's opening scene. Links depend on a scene, so it never changes.
pub fn storms() -> Scenario {
    let storm = |[sigma_x, sigma_y]: [f64; 2], from, to| {
        let at = |[x, y]: [f64; 2]| Shape { weight: 1.0, x, y, sigma_x, sigma_y };
        Peak { from: at(from), to: at(to) }
    };
    let mut scenario = Scenario::three_peaks(64);
    (scenario.start, scenario.goal, scenario.speed) = ([-9.0, 0.0], [9.0, 0.0], 1.0);
    scenario.costs = Costs { wait: 0.002, movement: 0.06, exposure: 1.0 };
    scenario.field.floor = 0.002;
    scenario.field.peaks = vec![
        storm([1.1, 1.9], [-2.9, -6.6], [-2.9, 38.4]),
        storm([0.9, 5.0], [6.1, 18.0], [6.1, -19.8]),
        storm([1.2, 2.6], [-8.2, -7.3], [-6.1, 3.6]),
    ];
    scenario
}

/// The page's cheap-waiting scene.
pub fn patient(seed: u64) -> Scenario {
    let mut scenario = Scenario::random(seed);
    (scenario.start, scenario.goal) = ([-9.0, -6.0], [9.0, 6.0]);
    scenario.costs = Costs { wait: 0.002, movement: 0.03, exposure: 1.0 };
    (scenario.field.floor, scenario.field.peaks) = (0.002, Peak::random(seed).take(20).collect());
    scenario
}
