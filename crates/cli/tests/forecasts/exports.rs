//! The route as files. A browser test opens the GPX with another program.

use serde_json::Value;

use crate::common::{folder, lull, report};
use crate::places;

const SEA: &str = include_str!("../../../../tests/fixtures/command-line-v1/sea.csv");
const RAIN: &str = include_str!("../../../../tests/fixtures/command-line-v1/rain.csv");
const TRIP: &str = "--table sea.csv --start 4,50.25 --goal 5.5,50.375 --speed 32kn --grid 24";

#[test]
fn every_file_has_the_plans_ends_and_waits() {
    let folder = folder(&[("sea.csv", &SEA.replace("waves (m)", "=<b>&waves (m)"))]);
    let report = report(&folder, &format!("{TRIP} --gpx a.gpx --geojson a.geojson --csv a.csv"));
    let [gpx, geojson, timetable] = ["a.gpx", "a.geojson", "a.csv"]
        .map(|name| std::fs::read_to_string(folder.path().join(name)).unwrap());
    let (places, waits) = (places(&report), report["waits"].as_array().unwrap().len());
    let arrival = report["times"][places.len() - 1].as_str().unwrap();
    assert!(waits > 0);

    assert!(gpx.contains(&format!("<time>{arrival}</time>")) && gpx.contains("not for navigation"), "{gpx}");
    assert_eq!(gpx.matches("<name>Wait").count(), waits);
    assert!(!gpx.contains("<b>"));

    assert!(geojson.contains("not for navigation"));
    let line = &serde_json::from_str::<Value>(&geojson).unwrap()["features"][0]["geometry"]["coordinates"];
    let line: Vec<[f64; 2]> = serde_json::from_value(line.clone()).unwrap();
    assert_eq!(line.len(), places.len());
    assert!(line.as_flattened().iter().zip(places.as_flattened()).all(|(a, b)| (a - b).abs() < 1e-6));

    assert!(timetable.lines().last().unwrap().contains(arrival), "{timetable}");
    assert!(timetable.split([',', '\n']).all(|cell| !cell.trim_start_matches('"').starts_with('=')));
}

#[test]
fn an_export_with_no_file_is_printed() {
    let printed = lull(&folder(&[("rain.csv", RAIN)]), "plan --table rain.csv --csv").unwrap();
    assert!(printed.starts_with("time,x,y,action,") && printed.contains(",arrive,"), "{printed}");
}

#[test]
fn gpx_needs_degrees_and_no_export_overwrites_the_forecast() {
    let folder = folder(&[("rain.csv", RAIN), ("sea.csv", SEA)]);
    assert!(lull(&folder, "plan --table rain.csv --gpx").unwrap_err().contains("longitude"));
    assert!(lull(&folder, &format!("plan {TRIP} --csv sea.csv")).unwrap_err().contains("sea.csv"));
    assert_eq!(std::fs::read_to_string(folder.path().join("sea.csv")).unwrap(), SEA);
}
