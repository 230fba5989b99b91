//! The costs that the paper's authors' code gives.

use lull_core::{Planner, Problem, Scenario};
use serde_json::Value;

use crate::common::assert_close;

#[test]
fn every_planner_gives_the_reference_cost() {
    let cases: Vec<Value> =
        serde_json::from_str(include_str!("../../../../tests/reference/uniform.json")).unwrap();
    assert_eq!(cases.len(), 13);
    for case in cases {
        let problem =
            Problem::new(&Scenario::from_bytes(case["scenario"].to_string().as_bytes()).unwrap()).unwrap();
        let costs = case["costs"].as_object().unwrap();
        let named = costs.iter().map(|(name, cost)| (name.parse().unwrap(), cost));
        for (planner, cost) in
            named.chain([Planner::Dijkstra, Planner::Astar].map(|search| (search, &costs["optimal"])))
        {
            println!("{} by {planner}", case["name"]);
            assert_close(planner.plan(&problem).unwrap().cost, cost.as_f64().unwrap());
        }
    }
}

#[test]
fn the_three_peaks_cost_what_the_paper_found() {
    let problem = Problem::new(&Scenario::three_peaks(128)).unwrap();
    assert_close(Planner::Optimal.plan(&problem).unwrap().cost, 5.247279);
    assert_close(Planner::KeepMoving.plan(&problem).unwrap().cost, 5.490383);
}
