//! Forecasts as people bring them, and trips on the Earth.

mod coast;
#[path = "../common/mod.rs"]
mod common;
mod earth;
mod ensembles;
mod exports;
mod flows;
mod forms;
mod intervals;
mod typed;

use serde_json::Value;

/// The report of a plan through one table.
#[track_caller]
fn plan(table: &str, flags: &str) -> Value {
    attempt(table, flags).unwrap_or_else(|error| panic!("{error}\n{}", &table[..200]))
}

fn attempt(table: &str, flags: &str) -> Result<Value, String> {
    let printed = common::lull(
        &common::folder(&[("t.csv", table)]),
        format!("plan --json --table t.csv {flags}").trim(),
    )?;
    Ok(serde_json::from_str(&printed).unwrap())
}

#[track_caller]
fn assert_refused(table: &str, flags: &str, parts: &[&str]) {
    let message = attempt(table, flags).expect_err("it was planned");
    assert!(parts.iter().all(|part| message.contains(part)), "{message}");
}

#[track_caller]
fn assert_notice(report: &Value, part: &str) {
    assert!(report["notices"].to_string().contains(part), "{}", report["notices"]);
}

/// The folder of forecasts that are easy to misread.
const AWKWARD: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/forecasts/awkward");

/// A folder with one of those in it, and some files of text.
fn folder_with(name: &str, files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = common::folder(files);
    std::fs::copy(format!("{AWKWARD}/{name}"), folder.path().join(name)).unwrap();
    folder
}

/// The number that follows some words in a message.
#[track_caller]
fn number_after(words: &str, message: &str) -> f64 {
    let rest = message.split_once(words).unwrap_or_else(|| panic!("{message}")).1;
    rest.split([' ', ',', '\n']).next().unwrap().parse().unwrap()
}

/// The longitude and latitude of each of a GPX file's points of one kind.
fn gpx_points(gpx: &str, tag: &str) -> Vec<[f64; 2]> {
    let place = |rest: &str| [3, 1].map(|part| rest.split('"').nth(part).unwrap().parse().unwrap());
    gpx.split(&format!("<{tag} ")).skip(1).map(place).collect()
}

fn places(report: &Value) -> Vec<[f64; 2]> {
    serde_json::from_value(report["places"].clone()).unwrap()
}
