//! `lull plan` on roads.

mod common;

use common::{folder, lull, report};
use serde_json::json;

const ROADS: &str = include_str!("../../../tests/fixtures/roads-v1.json");

#[test]
fn the_json_has_the_cost_its_parts_and_each_place() {
    let folder = folder(&[("roads.json", ROADS)]);
    let plan = report(&folder, "roads.json");
    // Trying every time of leaving B, straight from the definition, gives this cost at minute 178.
    assert!((plan["cost"].as_f64().unwrap() / 153.6125 - 1.0).abs() < 1e-5, "{plan}");
    assert_eq!(
        (&plan["planner"], &plan["route"][0]),
        (&json!("optimal"), &json!({ "place": "A", "arrive": 0.0, "leave": 0.0 }))
    );
    assert!(plan["route"][1]["leave"] == json!(178.0) && plan["parts"]["waiting"].as_f64().unwrap() > 11.0);
    assert_eq!(report(&folder, "roads.json --wait 9")["route"][2]["arrive"], json!(136.0));
}

#[test]
fn the_summary_and_the_csv_give_the_route() {
    let folder = folder(&[("roads.json", ROADS)]);
    let summary = lull(&folder, "plan roads.json --planner no-wait --csv route.csv").unwrap();
    assert!(
        summary.contains("B at 07:07\n")
            && summary.contains("above the optimum")
            && summary.contains("Made up."),
        "{summary}"
    );
    let csv = std::fs::read_to_string(folder.path().join("route.csv")).unwrap();
    assert_eq!(csv, "place,arrive,leave\n\"A\",0,0\n\"B\",52,52\n\"C\",136,136\n");
}

#[test]
fn what_roads_cannot_do_is_refused() {
    let folder = folder(&[("roads.json", ROADS), ("copy.json", ROADS), ("cut.json", &ROADS[..200])]);
    for (arguments, words) in [
        ("roads.json --speed 3", "--speed does not apply to roads"),
        ("roads.json --planner pruned", "On roads, use one of"),
        ("roads.json --csv copy.json", "would write over copy.json"),
        ("roads.json --csv --json", "only one"),
        ("cut.json", "cut off"),
    ] {
        let message = lull(&folder, &format!("plan {arguments}")).unwrap_err();
        assert!(message.contains(words), "{arguments}: {message}");
    }
}
