//! The commands, their output and their refusals.

mod common;

use common::{folder, lull, report};
use serde_json::{Value, json};

const SCENARIO: &str = include_str!("../../../tests/fixtures/scenario-v1.json");

/// A band of rain across the way that is gone after an hour.
fn rain() -> String {
    let row = |n: usize| {
        format!(
            "2024-05-17T0{}:00,{},{},{}\n",
            5 + n / 15,
            10 + n % 5,
            n / 5 % 3,
            u8::from(n % 5 == 2 && n < 30)
        )
    };
    String::from("time,lon,lat,rain\n") + &(0..75).map(row).collect::<String>()
}

#[test]
fn plan_gives_the_reference_costs_as_json() {
    let cases: Vec<Value> =
        serde_json::from_str(include_str!("../../../tests/reference/uniform.json")).unwrap();
    let case = &cases[10];
    let folder = folder(&[("s.json", &case["scenario"].to_string())]);
    for (planner, cost) in case["costs"].as_object().unwrap() {
        let report = report(&folder, &format!("s.json --planner {planner}"));
        assert!((report["cost"].as_f64().unwrap() / cost.as_f64().unwrap() - 1.0).abs() < 1e-5);
        assert_eq!((&report["planner"], &report["path"][0]), (&json!(planner), &json!([0, 0])));
    }
    let pruned = report(&folder, "s.json --planner pruned");
    assert!(pruned["expanded"].as_u64().unwrap() < pruned["expanded_without_test"].as_u64().unwrap());
    let [paper, refined] = ["paper", "refined"]
        .map(|model| report(&folder, &format!("s.json --planner multires --model {model}")));
    assert_ne!(paper["expanded"], refined["expanded"]);
}

#[test]
fn the_output_keys_stay() {
    let folder = folder(&[("rain.csv", &rain())]);
    let report = report(&folder, "--table rain.csv --planner multires");
    let keys = |value: &Value| value.as_object().unwrap().keys().cloned().collect::<Vec<_>>().join(" ");
    assert_eq!(
        keys(&report),
        "cells cost expanded grid notices parts path places planner rescaled_from step_time steps threat times track values waits worst_value"
    );
    assert_eq!(keys(&report["parts"]), "exposure moving waiting");
    assert_eq!(keys(&report["waits"][0]), "duration point position step steps time");
    let header = |arguments| lull(&folder, arguments).unwrap().lines().next().unwrap().to_owned();
    assert_eq!(
        header("study --runs 1 --csv"),
        "seed,peaks,wait_cost,move_cost,floor,field_mean,space_gradient,time_gradient,optimal,pruned_any,pruned,keep_moving,no_wait,time_waited"
    );
    assert_eq!(
        header("study --multires --runs 1 --csv"),
        "seed,depth,peaks,optimal,keep_moving,no_wait,multires,multires_no_wait,optimal_ms,dijkstra_ms,no_wait_ms,multires_ms,multires_no_wait_ms"
    );
}

#[test]
fn a_table_is_planned_in_its_own_terms() {
    let folder = folder(&[("rain.csv", &rain())]);
    let trip =
        "--table rain.csv --start=10,1 --goal 14,1 --speed 300 --grid 9 --wait 0 --move 0.001 --floor 0.001";
    let report = report(&folder, trip);
    assert_eq!(
        (&report["places"][0], &report["times"][0]),
        (&json!([10.0, 1.0]), &json!("2024-05-17T05:00:00"))
    );
    let summary = lull(&folder, &format!("plan {trip}")).unwrap();
    assert!(
        summary.contains(" from 05:") && summary.contains("°\u{a0}E") && summary.contains("by waiting"),
        "{summary}"
    );
}

#[test]
fn any_heading_and_barriers_work_in_a_tables_own_terms() {
    let island = json!({ "type": "Polygon", "coordinates": [[[12.6, 0.4], [13.4, 0.4], [13.4, 1.6], [12.6, 1.6], [12.6, 0.4]]] });
    let folder = folder(&[("rain.csv", &rain()), ("island.geojson", &island.to_string())]);
    let trip =
        "--table rain.csv --start=10,1 --goal 14,1 --speed 300 --grid 33 --no-go island.geojson --limit 0.25";
    for planner in ["optimal", "any-heading"] {
        let report = report(&folder, &format!("{trip} --planner {planner}"));
        let places: Vec<[f64; 2]> = serde_json::from_value(report["places"].clone()).unwrap();
        assert_eq!(
            [&report["track"], &report["times"]].map(|rows| rows.as_array().unwrap().len()),
            [places.len(); 2]
        );
        assert!(places.iter().all(|[east, north]| (east - 13.0).abs() > 0.4 || (north - 1.0).abs() > 0.6));
        // The band of rain is down to the limit only after an hour and three quarters.
        let crossing = places.iter().position(|[east, _]| *east >= 12.0).unwrap();
        assert!(report["track"][crossing][2].as_f64().unwrap() >= 1.75);
    }
    let summary = lull(&folder, &format!("plan {trip} --planner any-heading")).unwrap();
    assert!(summary.contains("a limit of 0.25") && summary.contains("by steering"), "{summary}");
}

#[test]
fn a_horizon_that_is_too_short_for_a_staircase_does_for_any_heading() {
    let folder = folder(&[("s.json", &SCENARIO.replace(r#""horizon": 100"#, r#""horizon": 30"#))]);
    assert!(lull(&folder, "plan s.json").unwrap_err().contains("at least 40"));
    let track = &report(&folder, "s.json --planner any-heading")["track"];
    assert!(track.as_array().unwrap().last().unwrap()[2].as_f64().unwrap() <= 30.0);
}

#[test]
fn the_any_heading_study_has_rows_and_findings() {
    let folder = folder(&[]);
    let rows = lull(&folder, "study --any-heading --runs 3 --grid 16 --csv").unwrap();
    assert!(rows.starts_with("seed,peaks,wait_cost,move_cost,floor,optimal,keep_moving,any_heading,any_heading_keep_moving,time_waited\n0,"));
    assert!(lull(&folder, "study --any-heading --runs 3 --grid 16").unwrap().contains("any heading: "));
}

#[test]
fn mistakes_go_to_standard_error() {
    let folder = folder(&[
        ("s.json", SCENARIO),
        ("bad.json", &SCENARIO.replace("horizon", "horizn")),
        ("needy.json", include_str!("../../../tests/fixtures/table-scenario-v1.json")),
        ("wet.csv", &rain()),
    ]);
    let mistakes = [
        ("plan bad.json", "horizn"),
        ("plan absent.json", "absent.json"),
        ("plan s.json --planner best", "keep-moving"),
        ("plan s.json --planner multires", "D = 5"),
        ("plan s.json --planner astar --grid 256", "D = 7"),
        ("plan s.json --wait -1", "costs.wait"),
        ("plan s.json --table wet.csv", "peaks of its own"),
        ("plan s.json --value-column rain", "--table"),
        ("plan needy.json", "“rain.csv”"),
        ("plan wet.csv", "--table wet.csv"),
        ("plan --table wet.csv --start=0,0", "latitude 0 to 2: the nearest usable place is 10,0"),
        ("plan --table wet.csv --speed 1", "`speed` at least"),
        ("plan --table wet.csv --value-column snow", "“rain”"),
        ("plan s.json --limit 0.001 --grid 32 --planner multires", "the least `limit`"),
        ("plan s.json --limit 0.001", "the least `limit`"),
        ("plan s.json --no-go wet.csv", "not a GeoJSON file"),
        ("study --runs 0", "--runs"),
        ("study --wait 0.2,0.1", "lower end first"),
        ("study --grid 1000", "2 to 256"),
        ("study --seed 18446744073709551615", "--seed"),
    ];
    for (arguments, expected) in mistakes {
        let message = lull(&folder, arguments).unwrap_err();
        assert!(message.contains(expected), "{arguments}: {message}");
    }
}

#[test]
fn a_study_gives_the_same_rows_however_it_is_split() {
    let folder = folder(&[]);
    let rows = |arguments: &str| -> Vec<String> {
        lull(&folder, &format!("study --csv --grid 12 {arguments}"))
            .unwrap()
            .lines()
            .skip(1)
            .map(String::from)
            .collect()
    };
    let whole = rows("--runs 150 --seed 5 --threads 1");
    assert!(whole.len() == 150 && whole[149].starts_with("154,"));
    assert_eq!(whole, [rows("--runs 100 --seed 5 --threads 3"), rows("--runs 50 --seed 105")].concat());
    assert!(lull(&folder, "study --runs 10 --grid 12").unwrap().contains("of 10"));
}
