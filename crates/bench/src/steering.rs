//! How far `any-heading` at N = 64 is above the best track known, in per cent.

use lull_core::study::gap;
use lull_core::{Field, Planner, Problem, Scenario};
use serde_json::Value;

use crate::gaps::summary;
use crate::scenes;
use crate::timing::Figures;
use crate::trips::SEEDS;

const GRID: usize = 64;
/// With no outside figure for a field, the best track known is our own best on these grids.
const FINER_GRIDS: [usize; 2] = [128, 200];

/// Against a separate solver's figures, and against finer grids on random fields.
pub fn gaps() -> Figures {
    let cases: Vec<Value> =
        serde_json::from_str(include_str!("../../../tests/reference/any-heading.json")).unwrap();
    let mut figures = Figures::new();
    for (weights, scenario) in
        [("paper", Scenario::random as fn(u64) -> Scenario), ("cheap", scenes::patient)]
    {
        let gaps = cases.iter().filter(|case| case["weights"] == weights).map(to_reference);
        figures.extend(summary(&format!("reference_{weights}"), GRID.ilog2(), gaps.collect()));
        let gaps = SEEDS.map(scenario).map(to_finer_grids);
        figures.extend(summary(&format!("steering_{weights}"), GRID.ilog2(), gaps.collect()));
    }
    figures
}

fn cost(scenario: &Scenario) -> f64 {
    Planner::AnyHeading.plan(&Problem::new(scenario).unwrap()).unwrap().cost
}

fn to_reference(case: &Value) -> f64 {
    let scenario = Scenario::from_bytes(case["scenario"].to_string().as_bytes()).unwrap();
    100.0 * (cost(&scenario) / case["best_known"].as_f64().unwrap() - 1.0)
}

fn to_finer_grids(mut scenario: Scenario) -> f64 {
    // Normalizing depends on the grid, so the weights are scaled instead, once for all grids.
    (scenario.grid, scenario.field.normalize) = (GRID, false);
    let [floor, most] = Field::sample(&scenario, &mut |_| ()).unwrap().range().map(f64::from);
    for shape in scenario.field.peaks.iter_mut().flat_map(|peak| [&mut peak.from, &mut peak.to]) {
        shape.weight *= (1.0 - floor) / (most - floor);
    }
    let ours = cost(&scenario);
    let finer = FINER_GRIDS.map(|grid| {
        scenario.grid = grid;
        cost(&scenario)
    });
    100.0 * gap(ours, finer.into_iter().fold(ours, f64::min))
}
