//! Forecasts as people bring them, and trips on the Earth.

#[path = "../common/mod.rs"]
mod common;
mod earth;
mod ensembles;
mod exports;
mod forms;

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

fn places(report: &Value) -> Vec<[f64; 2]> {
    serde_json::from_value(report["places"].clone()).unwrap()
}
