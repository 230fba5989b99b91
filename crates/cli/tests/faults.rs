//! The awkward inputs of `tests/faults`, and writes that could destroy something.

mod common;

use std::collections::BTreeMap;
use std::fs;

use common::{folder, lull, report};
use serde_json::{Value, json};
use tempfile::TempDir;

const ON_EARTH: &str = "plan --table p.csv --geographic true --map whole --grid 8";

fn copies() -> TempDir {
    let copies = folder(&[]);
    for file in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/faults")).unwrap() {
        let file = file.unwrap();
        fs::write(copies.path().join(file.file_name()), fs::read(file.path()).unwrap()).unwrap();
    }
    copies
}

fn contents(folder: &TempDir) -> BTreeMap<String, Option<Vec<u8>>> {
    let files = fs::read_dir(folder).unwrap().map(Result::unwrap);
    files.map(|file| (file.file_name().into_string().unwrap(), fs::read(file.path()).ok())).collect()
}

#[track_caller]
fn assert_refused_untouched(folder: &TempDir, arguments: &str, cause: &str) {
    let before = contents(folder);
    let message = lull(folder, arguments).unwrap_err();
    assert!(message.contains(cause), "{arguments}: {message}");
    assert!(contents(folder) == before, "{arguments} changed a file");
}

#[test]
fn no_export_takes_the_place_of_an_input_under_any_name() {
    let folder = copies();
    let path = |name: &str| folder.path().join(name);
    fs::hard_link(path("p.csv"), path("hard.csv")).unwrap();
    fs::copy(path("p.csv"), path("other.csv")).unwrap();
    fs::write(path("hour-0.nc"), include_bytes!("../../../tests/forecasts/hour-0.nc")).unwrap();
    let mut names = vec!["hour-0.nc", "p.csv", "./p.csv", "hard.csv", "names-table.json", "slow.json"];
    #[cfg(unix)]
    std::os::unix::fs::symlink("p.csv", path("soft.csv")).unwrap();
    names.extend(cfg!(unix).then_some("soft.csv"));
    for name in names {
        for input in ["names-table.json", "names-table.json --table other.csv"] {
            assert_refused_untouched(&folder, &format!("plan {input} --csv {name}"), "would write over");
        }
    }
}

#[test]
fn exports_are_written_all_or_not_at_all() {
    let folder = copies();
    fs::write(folder.path().join("old.gpx"), "yesterday's route").unwrap();
    fs::hard_link(folder.path().join("old.gpx"), folder.path().join("twin.gpx")).unwrap();
    let mut refusals = vec![
        ("--gpx old.gpx --csv nowhere/x.csv", "folder does not exist"),
        ("--gpx old.gpx --csv .", "is a folder"),
        ("--gpx both --csv ./both", "would both write"),
        ("--gpx old.gpx --geojson twin.gpx", "would both write"),
    ];
    refusals.extend(cfg!(target_os = "linux").then_some(("--gpx old.gpx --csv /dev/full", "No space left")));
    for (exports, cause) in refusals {
        assert_refused_untouched(&folder, &format!("{ON_EARTH} {exports}"), cause);
    }
    lull(&folder, &format!("{ON_EARTH} --gpx old.gpx --csv new.csv")).unwrap();
    let written = contents(&folder);
    assert!(written["old.gpx"].as_ref().unwrap().ends_with(b"</gpx>\n") && written.contains_key("new.csv"));
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_half_way_leaves_the_old_file() {
    let folder = copies();
    fs::write(folder.path().join("old.gpx"), "yesterday's route").unwrap();
    let before = contents(&folder);
    // No file may grow past one block, and the signal for trying is ignored.
    let script = format!("trap '' XFSZ; ulimit -f 1; exec \"$0\" {ON_EARTH}0 --gpx old.gpx");
    let mut shell = std::process::Command::new("sh");
    let output =
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_lull")]).current_dir(&folder).output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("no file was changed"), "{output:?}");
    assert!(contents(&folder) == before);
}

#[test]
fn flags_apply_before_a_file_is_checked() {
    let folder = copies();
    // Nothing but the floor is met, so a straight run costs 0.05 for each unit of length and 0.01 for each of time.
    for (file, flags, cost) in [
        ("slow.json", "--speed 5", 18.0 * (0.05 + 0.01 / 5.0)),
        ("early.json", "--arrive-by 30", 18.0 * 0.06),
        ("inside.json", "--start=-9,0", 22.0 * 0.06),
        ("big.json", "--grid 32", 27.0 * 20.0 / 31.0 * 0.06),
    ] {
        assert!(lull(&folder, &format!("plan {file}")).unwrap_err().starts_with(&format!("error: {file}: ")));
        let found = report(&folder, &format!("{file} {flags}"))["cost"].as_f64().unwrap();
        assert!((found / cost - 1.0).abs() < 1e-5, "{file}: {found}");
    }
}

#[test]
fn the_worst_value_is_read_between_the_steps_too() {
    let trip = "--table flash.csv --geographic false --start=-9,0 --goal 9,0 --speed 1 --grid 21";
    for planner in ["optimal", "any-heading-keep-moving"] {
        assert_eq!(
            report(&copies(), &format!("{trip} --planner {planner}"))["worst_value"],
            50.0,
            "{planner}"
        );
    }
}

#[test]
fn any_heading_is_judged_by_its_own_tracks() {
    let folder = copies();
    let track = &report(&folder, "tight.json")["track"];
    let arrival = track.as_array().unwrap().last().unwrap()[2].as_f64().unwrap();
    assert!((2.0 * 8f64.hypot(10.0)..25.64).contains(&arrival), "{arrival}");

    for file in ["tightlim.json", "least-limit.json", "hairline-front.json"] {
        let message = lull(&folder, &format!("plan {file} --planner any-heading")).unwrap_err();
        let (_, limit) = message.trim().split_once("a `limit` that opens one is ").expect(&message);
        assert_eq!(
            report(&folder, &format!("{file} --planner any-heading --limit {limit}"))["notices"],
            Value::Null
        );
    }
    let just_over = report(&folder, "hairline-front.json --planner any-heading --limit 1.003");
    let notice = just_over["notices"][0].as_str().unwrap();
    let (_, met) = notice.split_once("passes the limit a little, and meets about ").expect(notice);
    // The front's crest is its weight plus the floor, and a sample may fall a little short of it.
    assert_eq!(format!("{:.2}", met.trim_end_matches('.').parse::<f64>().unwrap()), "1.01");
}

#[test]
fn the_planner_that_is_asked_for_is_the_one_that_runs() {
    let folder = copies();
    let [usual, blind] =
        ["", " --planner optimal"].map(|flag| report(&folder, &format!("update.json{flag}")));
    assert_eq!([&usual["planner"], &blind["planner"]], ["informed", "optimal"]);
    assert_eq!(blind["cost"], usual["ensemble"]["blind"]);
    assert_eq!(blind["path"].as_array().unwrap().last(), Some(&json!([37, 20])));
}

#[test]
fn a_scenario_file_brings_its_vehicle_and_its_truth() {
    let folder = folder(&[("s.json", include_str!("../../../tests/fixtures/scenario-v1-choices.json"))]);
    let planned = report(&folder, "s.json");
    assert_eq!(planned["planner"], "multires");
    let cost = planned["ensemble"]["members"][2].as_f64().unwrap();
    assert!(
        lull(&folder, "plan s.json")
            .unwrap()
            .contains(&format!("member 2 come true, and there this plan costs {cost:.5}"))
    );
}

#[test]
fn another_forecast_under_the_old_name_gets_a_notice() {
    let folder = copies();
    let [scenario_path, table_path] = ["names-table.json", "p.csv"].map(|name| folder.path().join(name));
    let table = fs::read_to_string(&table_path).unwrap().replace('\r', "");
    let mut scenario: Value = serde_json::from_slice(&fs::read(&scenario_path).unwrap()).unwrap();
    scenario["field"]["table"]["checksum"] =
        lull_forecast::reading::checksum(&[Box::new(table.clone().into_bytes())]).into();
    fs::write(scenario_path, scenario.to_string()).unwrap();
    for (text, is_noticed) in [(table.clone(), false), (table.replacen(",4\n", ",5\n", 1), true)] {
        fs::write(&table_path, text).unwrap();
        assert_eq!(
            report(&folder, "names-table.json")["notices"].to_string().contains("is not the “p.csv”"),
            is_noticed
        );
    }
}

#[test]
fn a_file_of_padding_is_refused_before_it_is_split_into_cells() {
    const BYTES: usize = 33_000_000;
    let commas = ",".repeat(90_000) + "\n";
    for (unit, cause) in
        [(",", "a line of over 4 MB"), ("\n", "blank"), (&commas, "no number"), ("# 1\r\n", "comments")]
    {
        let folder = folder(&[("odd.csv", &format!("time,x,y,value\n{}", unit.repeat(BYTES / unit.len())))]);
        assert!(lull(&folder, "plan --table odd.csv").unwrap_err().contains(cause), "{cause}");
    }
}
