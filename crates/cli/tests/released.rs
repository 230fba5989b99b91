//! Runs each command that a release was recorded running. No key or column may go or change its
//! type, and no exact figure may move.

use std::process::Command;

use serde_json::Value;

const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/fixtures");
/// For each release, the folder in which it was run, and what it printed.
const TRANSCRIPTS: [(&str, &str); 2] = [
    ("command-line-v1", include_str!("../../../tests/fixtures/command-line-v1/transcript.txt")),
    ("release-2", include_str!("../../../tests/fixtures/release-2/transcript.txt")),
];

fn lull(folder: &str, arguments: &str) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lull"));
    command.args(arguments.split(' '));
    // This table has land, which is now barred unless the user says otherwise.
    command.args(arguments.contains("sea.csv").then_some("--missing=highest"));
    let output = command.current_dir(format!("{FIXTURES}/{folder}")).output().unwrap();
    assert!(output.status.success(), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Each recorded command of some kind: its arguments, what it printed then, and what it prints now.
fn replay(is_wanted: fn(&str) -> bool) -> Vec<(&'static str, &'static str, String)> {
    let runs = TRANSCRIPTS.into_iter().flat_map(|(folder, transcript)| {
        let recorded = transcript.split("$ lull ").filter_map(|entry| entry.split_once('\n'));
        recorded
            .filter(move |(arguments, _)| is_wanted(arguments))
            .map(move |(arguments, then)| (arguments, then, lull(folder, arguments)))
    });
    runs.collect()
}

/// Whether `now` has every key of `then`, at any depth, with a value of the same type.
fn keeps_keys(then: &Value, now: &Value) -> bool {
    match (then, now) {
        (Value::Object(then), Value::Object(now)) => {
            then.iter().all(|(key, then)| now.get(key).is_some_and(|now| keeps_keys(then, now)))
        }
        (Value::Array(then), Value::Array(now)) => {
            then.iter().zip(now).all(|(then, now)| keeps_keys(then, now))
        }
        _ => std::mem::discriminant(then) == std::mem::discriminant(now),
    }
}

fn agrees(then: &Value, now: &Value) -> bool {
    match (then, now) {
        (Value::Array(then), Value::Array(now)) => then.iter().zip(now).all(|(then, now)| agrees(then, now)),
        _ => match then.as_f64().zip(now.as_f64()) {
            Some((then, now)) => (then - now).abs() <= 1e-5 * then.abs(),
            None => then == now,
        },
    }
}

#[test]
fn plans_keep_their_keys_and_exact_costs() {
    let runs = replay(|arguments| arguments.contains("--json"));
    assert_eq!(runs.len(), 53);
    for (arguments, then, now) in runs {
        let [then, now] = [then, &now].map(|text| serde_json::from_str::<Value>(text).unwrap());
        assert!(keeps_keys(&then, &now), "{arguments}: {now}");
        // Of routes that cost the same any may win, so a route is held only by its ends.
        let mut fixed = vec!["/planner", "/grid", "/steps", "/step_time", "/path/0", "/places/0", "/times/0"];
        let planner = then["planner"].as_str().unwrap();
        if planner.starts_with("any-heading") {
            // It is not exact, so it may come to find a better track.
            assert!(
                now["cost"].as_f64().unwrap() <= then["cost"].as_f64().unwrap() * (1.0 + 1e-5),
                "{arguments}"
            );
        } else if !planner.starts_with("multires") {
            fixed.extend(["/cost", "/ensemble/blind", "/ensemble/foresight", "/ensemble/informed"]);
        }
        for key in fixed {
            let [then, now] = [&then, &now].map(|report| report.pointer(key).unwrap_or(&Value::Null));
            assert!(agrees(then, now), "{arguments}: {key} was {then}, and is {now}");
        }
        let [then_goal, now_goal] = [&then, &now].map(|report| report["path"].as_array().unwrap().last());
        assert_eq!(then_goal, now_goal, "{arguments}");
    }
}

#[test]
fn exports_keep_their_keys_columns_and_elements() {
    let runs = replay(|arguments| arguments.starts_with("plan") && !arguments.contains("--json"));
    let [(_, geojson_then, geojson), (_, csv_then, csv), (_, gpx_then, gpx)] = &runs[..] else {
        panic!("{runs:?}")
    };
    let [then, now] = [*geojson_then, geojson].map(|text| serde_json::from_str::<Value>(text).unwrap());
    assert!(keeps_keys(&then, &now), "{now}");
    assert!(csv.starts_with(csv_then.lines().next().unwrap()), "{csv}");
    for element in gpx_then.split('<').filter_map(|tag| tag.split([' ', '>']).next()) {
        assert!(gpx.contains(&format!("<{element}")), "{element}");
    }
}

#[test]
fn every_flag_is_still_there() {
    let helps = ["plan", "study"].map(|command| lull("release-2", &format!("{command} --help")));
    for (command, flag) in include_str!("../../../tests/fixtures/release-2/flags.txt")
        .lines()
        .filter_map(|line| line.split_once(' '))
    {
        let mut words =
            helps[usize::from(command == "study")].split(|c: char| !c.is_ascii_lowercase() && c != '-');
        assert!(words.any(|word| word == flag), "{command} {flag}");
    }
}

#[test]
fn studies_keep_their_columns_and_exact_figures() {
    let runs = replay(|arguments| arguments.starts_with("study"));
    assert_eq!(runs.len(), 9);
    for (arguments, then, now) in runs {
        let [then, now] = [then, &now]
            .map(|text| text.lines().map(|line| line.split(',').collect()).collect::<Vec<Vec<_>>>());
        assert!(now[0].starts_with(&then[0]) && now.len() == then.len(), "{arguments}: {now:?}");
        for (then_row, now_row) in then.iter().zip(&now).skip(1) {
            for (name, (then, now)) in then[0].iter().zip(then_row.iter().zip(now_row)) {
                let [then, now] =
                    [then, now].map(|cell| cell.parse::<f64>().map_or(Value::Null, Value::from));
                let may_move =
                    name.starts_with("multires") || name.starts_with("any_heading") || name.ends_with("_ms");
                let holds = if may_move { keeps_keys(&then, &now) } else { agrees(&then, &now) };
                assert!(holds, "{arguments}: {name} was {then}, and is {now}");
            }
        }
    }
}
