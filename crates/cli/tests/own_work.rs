//! Links, marks, arrays and figures. `tests/python` compares arrays and their marks with NumPy.

mod common;

use std::fs;

use common::{folder, lull, report};
use serde_json::Value;

const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/fixtures");
const RAIN: &str = include_str!("../../../tests/fixtures/command-line-v1/rain.csv");

fn is_near(found: &Value, expected: f64) -> bool {
    (found.as_f64().unwrap() / expected - 1.0).abs() < 1e-5
}

#[test]
fn a_stored_link_gives_the_cost_that_the_page_gave() {
    let (folder, mut count) = (folder(&[]), 0);
    for name in ["links-v1", "links-v1-barriers", "links-v1-members", "links-v1-trips", "release-2/links"] {
        for stored in
            serde_json::from_slice::<Vec<Value>>(&fs::read(format!("{FIXTURES}/{name}.json")).unwrap())
                .unwrap()
        {
            let link = stored["link"].as_str().unwrap();
            if let Some(cost) = stored["cost"].as_f64().filter(|_| !link.contains("view=study")) {
                let best = if link.contains("scene=fork") || link.contains("update-at") {
                    "informed"
                } else {
                    "optimal"
                };
                assert!(
                    is_near(
                        &report(
                            &folder,
                            &format!("--link https://example.org/lull.html#{link} --planner {best}")
                        )["cost"],
                        cost
                    ),
                    "{link}"
                );
                count += 1;
            }
        }
    }
    assert!(count > 10);
}

#[test]
fn a_link_brings_its_vehicle_its_roads_or_its_table() {
    let folder = folder(&[("rain.csv", RAIN)]);
    assert_eq!(report(&folder, "--link #v=1&d=4&resolution=multires")["planner"], "multires");
    let [road, rail] = ["", "&express=90"]
        .map(|more| report(&folder, &format!("--link v=1&scene=truck{more}"))["cost"].clone());
    assert!(rail.as_f64() < road.as_f64());
    for (link, words) in [
        ("sum=1&v=1", "cut off"),
        ("v=1&view=study", "no map"),
        ("v=1&view=learn&lesson=gate", "leaves its scene to a lesson"),
        (
            "v=1&scene=own&table={\"file\":\"hail.csv\"}",
            "the link needs the table “hail.csv”: put it in this folder",
        ),
    ] {
        assert!(lull(&folder, &format!("plan --link {link}")).unwrap_err().contains(words), "{link}");
    }
}

#[test]
fn every_export_of_a_route_is_marked_and_a_bad_file_stops_no_other() {
    let folder = folder(&[("rain.csv", RAIN), ("notes.txt", "I ran out of time")]);
    for scene in ["--link v=1&d=4", "--table rain.csv"] {
        let best = lull(&folder, &format!("plan {scene} --json --csv best.csv")).unwrap();
        fs::write(folder.path().join("best.json"), &best).unwrap();
        for planner in ["no-wait", "any-heading"] {
            fs::write(
                folder.path().join(planner),
                report(&folder, &format!("{scene} --planner {planner}")).to_string(),
            )
            .unwrap();
        }
        let files = ["notes.txt", "best.json", "absent.csv", "best.csv", "no-wait", "any-heading"];
        let marks: Vec<Value> = serde_json::from_str(
            &lull(&folder, &format!("score {scene} {} --json", files.join(" "))).unwrap(),
        )
        .unwrap();
        let column = |key: &str| Vec::from_iter(marks.iter().map(|mark| mark[key].clone()));
        assert_eq!(column("file"), files);
        assert_eq!(column("legal"), [false, true, false, true, true, true], "{marks:?}");
        let cost_of = |file: &str| {
            serde_json::from_slice::<Value>(&fs::read(folder.path().join(file)).unwrap()).unwrap()["cost"]
                .as_f64()
                .unwrap()
        };
        let [best, hasty, steered] = ["best.json", "no-wait", "any-heading"].map(cost_of);
        assert!(
            [(1, best), (3, best), (4, hasty), (5, steered)]
                .iter()
                .all(|&(index, cost)| is_near(&marks[index]["cost"], cost)),
            "{marks:?}"
        );
        assert!(
            (marks[4]["gap"].as_f64().unwrap() - 100.0 * (hasty / best - 1.0)).abs() < 1e-3
                && marks[1]["gap"] == 0.0
        );
        assert_eq!(marks[4]["worst_step"].is_u64(), hasty > best * 1.00001);
    }
    assert!(lull(&folder, "score --link v=1&scene=truck best.csv").unwrap_err().contains("has roads"));
}

#[test]
fn a_stored_scenario_with_an_array_keeps_its_cost() {
    // The cost is that of `tests/python/model.py`.
    let plan = report(&folder(&[]), &format!("{FIXTURES}/array-scenario-v1.json"));
    assert!(is_near(&plan["cost"], 79.9) && plan["shape"] == serde_json::json!([30, 5, 12]));
}

#[test]
fn a_table_says_that_it_is_rescaled_unless_it_is_used_as_it_is() {
    let rows = (0..8).map(|n| format!("{},{},{},{}\n", 10 * (n / 4), n % 2, n / 2 % 2, [200, 700][n % 2]));
    let text = String::from("time,x,y,smoke\n") + &rows.collect::<String>();
    let folder = folder(&[("smoke.csv", &text), ("cold.csv", &text.replace("200", "-5"))]);
    let trip = "--table smoke.csv --grid 2 --start 0,0 --goal 1,0 --speed 1 --move 3";
    assert!(
        lull(&folder, &format!("plan {trip}"))
            .unwrap()
            .contains("rescaled, so that 200 becomes the floor and 700 becomes 1")
    );
    let [rescaled, as_is] = ["", " --as-is"].map(|flag| report(&folder, &format!("{trip}{flag}")));
    assert!(
        is_near(&rescaled["cost"], 3.0 + 1.0)
            && rescaled["rescaled_from"] == serde_json::json!([200.0, 700.0])
    );
    assert!(is_near(&as_is["cost"], 3.0 + 700.0) && as_is["rescaled_from"].is_null());
    assert!(
        lull(&folder, &format!("plan {trip} --as-is --limit 600")).unwrap_err().contains("opens one is 700")
    );
    assert!(lull(&folder, "plan --table cold.csv --as-is").unwrap_err().contains("from -5 to 700"));
}

#[test]
fn a_figure_has_one_moment_or_four_and_keeps_names_as_text() {
    let roads = include_str!("../../../tests/fixtures/roads-v1.json").replace("\"B\"", "\"<script>&\"");
    let folder = folder(&[("roads.json", &roads), ("rain.csv", &RAIN.replacen("rain", "<b>rain", 1))]);
    let svg = |words: &str| lull(&folder, &format!("plan {words}")).unwrap();
    let (strip, moment) = (svg("--link v=1&scene=gate&d=4 --svg"), svg("--link v=1&d=4 --svg --svg-at 12"));
    assert_eq!([&strip, &moment].map(|text| text.matches("<image").count()), [4, 1]);
    assert!([">wait<", ">no-go<", ">over the limit<", ">waits "].iter().all(|key| strip.contains(key)));
    assert!(moment.contains(">t = 12.0<") && !moment.contains("no-go"));
    assert!(
        svg("roads.json --svg").contains(">&lt;script&gt;&amp;<")
            && !svg("--table rain.csv --svg").contains("<b>")
    );
    assert!(lull(&folder, "plan --link v=1&d=4 --svg --svg-at 99").unwrap_err().contains("from 0 to 50"));
}
