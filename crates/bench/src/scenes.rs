//! Two of the page's scenes, as workloads.

use lull_core::{Costs, Peak, Scenario};

/// The page's opening scene. Links depend on a scene, so it never changes.
#[cfg(not(target_arch = "wasm32"))]
pub fn storms() -> Scenario {
    Scenario::parse(include_bytes!("../../../tests/fixtures/opening-scene.json")).unwrap()
}

/// The page's cheap-waiting scene.
pub fn patient(seed: u64) -> Scenario {
    let mut scenario = Scenario::random(seed);
    (scenario.start, scenario.goal) = ([-9.0, -6.0], [9.0, 6.0]);
    scenario.costs = Costs { wait: 0.002, movement: 0.03, exposure: 1.0 };
    (scenario.field.floor, scenario.field.peaks) = (0.002, Peak::random(seed).take(20).collect());
    scenario
}
