//! Runs each command that version 1 was recorded running. No key or column may go or change its
//! type, and no exact figure may move.

use std::process::Command;

use serde_json::Value;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/fixtures/command-line-v1");
const TRANSCRIPT: &str = include_str!("../../../tests/fixtures/command-line-v1/transcript.txt");

/// Each recorded use of a subcommand: its arguments, what it printed then, and what it prints now.
fn replay(subcommand: &str) -> Vec<(&'static str, &'static str, String)> {
    let recorded = TRANSCRIPT.split("$ lull ").filter_map(|entry| entry.split_once('\n'));
    let run = |(arguments, then): (&'static str, _)| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lull"));
        command.args(arguments.split(' '));
        // This table has land, which is now barred unless the user says otherwise.
        command.args(arguments.contains("sea.csv").then_some("--missing=highest"));
        let output = command.current_dir(FOLDER).output().unwrap();
        assert!(output.status.success(), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
        (arguments, then, String::from_utf8(output.stdout).unwrap())
    };
    recorded.filter(|(arguments, _)| arguments.starts_with(subcommand)).map(run).collect()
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
    let runs = replay("plan");
    assert_eq!(runs.len(), 34);
    for (arguments, then, now) in runs {
        let [then, now] = [then, &now].map(|text| serde_json::from_str::<Value>(text).unwrap());
        assert!(keeps_keys(&then, &now), "{arguments}: {now}");
        // Of routes that cost the same any may win, so a route is held only by its ends.
        let mut fixed = vec!["/planner", "/grid", "/steps", "/step_time", "/path/0", "/places/0", "/times/0"];
        if !arguments.contains("multires") {
            fixed.push("/cost");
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
fn studies_keep_their_columns_and_exact_figures() {
    let runs = replay("study");
    assert_eq!(runs.len(), 6);
    for (arguments, then, now) in runs {
        let [then, now] = [then, &now]
            .map(|text| text.lines().map(|line| line.split(',').collect()).collect::<Vec<Vec<_>>>());
        assert!(now[0].starts_with(&then[0]) && now.len() == then.len(), "{arguments}: {now:?}");
        for (then_row, now_row) in then.iter().zip(&now).skip(1) {
            for (name, (then, now)) in then[0].iter().zip(then_row.iter().zip(now_row)) {
                let [then, now] =
                    [then, now].map(|cell| cell.parse::<f64>().map_or(Value::Null, Value::from));
                let may_move = name.starts_with("multires") || name.ends_with("_ms");
                let holds = if may_move { keeps_keys(&then, &now) } else { agrees(&then, &now) };
                assert!(holds, "{arguments}: {name} was {then}, and is {now}");
            }
        }
    }
}
