//! Tables with members. A storm sits in the north lane or in the south one, from 02:00 on.

use serde_json::Value;

use crate::common::{folder, lull, report};
use crate::{assert_notice, assert_refused, plan};

const TRIP: &str = "--start 0,2 --goal 4,2 --speed 1 --grid 5 --wait 0.01 --move 0.1 --floor 0";

/// The island in the middle is as bad as a storm.
fn rain(member: usize, [hour, x, y]: [usize; 3]) -> usize {
    let is_stormy = hour >= 2 && [y > 2, y < 2][member];
    if x == 2 && (y == 2 || is_stormy) { 10 } else { 0 }
}

fn rows(row: impl Fn(usize, [usize; 3], usize) -> Option<String>) -> String {
    let states = (0..2 * 13 * 25).map(|index| (index % 2, [index / 50, index / 2 % 5, index / 10 % 5]));
    states.filter_map(|(member, state)| row(member, state, rain(member, state))).collect()
}

fn table(column: &str, names: [&str; 2]) -> String {
    let row = |member: usize, [hour, x, y]: [usize; 3], rain| {
        Some(format!("{},2024-03-09 {hour:02}:00,{x},{y},{rain}\n", names[member]))
    };
    format!("{column},time,x,y,rain\n{}", rows(row))
}

fn file_of(wanted: usize) -> String {
    let row = |member, [hour, x, y]: [usize; 3], rain| {
        (member == wanted).then(|| format!("2024-03-09 {hour:02}:00,{x},{y},{rain}\n"))
    };
    format!("time,x,y,rain\n{}", rows(row))
}

#[track_caller]
fn assert_costs(report: &Value, expected: &[(&str, f64)]) {
    for (key, cost) in expected {
        let found = report.pointer(key).and_then(Value::as_f64).unwrap_or(f64::NAN);
        assert!((found - cost).abs() < 1e-6, "{key}: {found} in {report}");
    }
}

/// Round the island is six moves. The informed vehicle makes one, waits two hours for the update, and makes five.
const BY_HAND: [(&str, f64); 6] = [
    ("/cost", 0.62),
    ("/ensemble/informed", 0.62),
    ("/ensemble/members/0", 0.62),
    ("/ensemble/members/1", 0.62),
    ("/ensemble/foresight", 0.6),
    ("/ensemble/blind", 1.1),
];

#[test]
fn it_waits_to_find_out_however_the_members_are_given() {
    let flags = format!("{TRIP} --update-at 03:00");
    let forms = [
        ("member", ["0", "1"]),
        ("Number", ["10", "9"]),
        ("realization", ["1.0", "2.0"]),
        ("ENSEMBLE", ["north", "south"]),
    ];
    let files = folder(&[("a.csv", &file_of(0)), ("b.csv", &file_of(1))]);
    let of_files = report(&files, &format!("--table a.csv b.csv {flags}"));
    assert_notice(&of_files, "taken as 2 equally likely members");
    for report in
        forms.map(|(column, names)| plan(&table(column, names), &flags)).into_iter().chain([of_files])
    {
        assert_costs(&report, &BY_HAND);
        let trunk = report["path"].as_array().unwrap();
        assert_eq!((trunk.len(), &report["waits"][0]["to_find_out"]), (4, &Value::Bool(true)));
        assert!(
            report["ensemble"]["branches"]
                .as_array()
                .unwrap()
                .iter()
                .all(|branch| branch.as_array().unwrap().starts_with(trunk))
        );
    }
}

#[test]
fn with_no_update_the_plan_is_blind_and_a_member_can_be_planned_on_alone() {
    let table = table("member", ["7", "3"]);
    let blind = plan(&table, TRIP);
    assert_costs(&blind, &[("/cost", 1.1), ("/ensemble/blind", 1.1)]);
    assert!(blind["ensemble"].as_object().unwrap().keys().eq([
        "blind",
        "foresight",
        "members",
        "worst_value"
    ]));
    let alone = plan(&table, &format!("{TRIP} --member 7"));
    assert_costs(&alone, &[("/cost", 0.6)]);
    assert!(
        alone["ensemble"].is_null()
            && alone["path"].as_array().unwrap().iter().all(|point| point[1].as_u64() <= Some(2))
    );
    assert_notice(
        &plan(&table, &format!("{TRIP} --planner no-wait --update-at 3")),
        "mean of the 2 members, with no use for the update",
    );
}

#[test]
fn a_limit_holds_in_every_member_until_the_update() {
    let (table, flags) = (table("member", ["0", "1"]), format!("{TRIP} --limit 6"));
    assert_refused(&table, &flags, &["passes the limit of 6 in some member"]);
    assert_refused(&table, &format!("{flags} --update-at 11"), &["the update comes too late"]);
    assert_refused(
        &table,
        &format!("{flags} --update-at 0 --via 2,4"),
        &["in 1 of the 2 members the limit leaves no way"],
    );
    let informed = plan(&table, &format!("{flags} --update-at 3"));
    assert_costs(&informed, &BY_HAND[..5]);
    assert!(informed["ensemble"]["blind"].is_null());
}

#[test]
fn a_gap_in_one_member_counts_as_the_highest_there_and_is_told() {
    let gap = "1,2024-03-09 06:00,2,3,";
    let whole = table("member", ["0", "1"]);
    let [gappy, highest] = ["", "10"].map(|value| {
        plan(&whole.replace(&format!("{gap}0"), &format!("{gap}{value}")), &format!("{TRIP} --update-at 4"))
    });
    assert_eq!(gappy["ensemble"], highest["ensemble"]);
    assert_notice(&gappy, "missing in only some members");
}

#[test]
fn what_cannot_be_done_with_members_is_refused_with_its_cause() {
    let two = table("member", ["0", "1"]);
    assert_refused(&two, "--member 2", &["no member 2", "from 0 to 1"]);
    assert_refused(&two, "--update-at 2024-03-08T23:00", &["no earlier than the start"]);
    assert_refused(&two, "--update-at soon", &["a date such as"]);
    assert_refused(&file_of(0), "--update-at 3", &["several members"]);
    let cut: String =
        two.lines().filter(|row| !row.starts_with("1,2024-03-09 12")).flat_map(|row| [row, "\n"]).collect();
    assert_refused(&cut, "", &["member “1” has no values for 2024-03-09T12:00"]);
    let many: String = (0..101 * 8)
        .map(|row| format!("{},{},{},{},{}\n", row / 8, row / 4 % 2, row / 2 % 2, row % 2, row % 7))
        .collect();
    assert_refused(&format!("member,t,x,y,rain\n{many}"), "", &["more than 100 members"]);
}

#[test]
fn tiles_of_one_map_are_no_members() {
    let whole = file_of(0);
    let tile = |columns: [&str; 3]| {
        let is_kept =
            |row: &&str| row.starts_with("time") || columns.contains(&row.split(',').nth(1).unwrap());
        whole.lines().filter(is_kept).flat_map(|row| [row, "\n"]).collect::<String>()
    };
    let files = folder(&[("a.csv", &tile(["0", "1", "2"])), ("b.csv", &tile(["2", "3", "4"]))]);
    assert_eq!(report(&files, &format!("--table a.csv b.csv {TRIP}")), plan(&whole, TRIP));
}

#[test]
fn the_summary_says_what_knowing_is_worth() {
    let files = folder(&[("t.csv", &table("member", ["0", "1"]))]);
    let summary = lull(&files, &format!("plan --table t.csv {TRIP} --update-at 3")).unwrap();
    for part in ["to find out", "0.620000, which is 43.6 % less", "0.600000, which is 45.5 % less"] {
        assert!(summary.contains(part), "{summary}");
    }
}
