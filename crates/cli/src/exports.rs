//! The route as a file for other programs.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use lull_core::{Plan, export};

use crate::arguments::PlanArguments;
use crate::input::Input;

type Writer = fn(&Plan, &Input) -> String;

/// Each export that is asked for: its flag, its file unless it is to be printed, and what writes it.
fn wanted(
    PlanArguments { exports, .. }: &PlanArguments,
) -> impl Iterator<Item = (&'static str, Option<&PathBuf>, Writer)> {
    let all: [(_, _, Writer); 3] = [
        ("--gpx", &exports.gpx, |plan, input| export::gpx(plan, &input.units)),
        ("--geojson", &exports.geojson, |plan, input| {
            export::geojson(plan, input.planner, &input.units) + "\n"
        }),
        ("--csv", &exports.csv, |plan, input| export::timetable(plan, &input.units)),
    ];
    all.into_iter().filter_map(|(flag, given, write)| {
        Some((flag, given.as_ref()?.as_ref().filter(|path| *path != Path::new("-")), write))
    })
}

pub fn are_wanted(arguments: &PlanArguments) -> bool {
    wanted(arguments).next().is_some()
}

/// Fails, before any planning, on an export that cannot be made.
pub fn check(arguments: &PlanArguments, input: &Input) -> Result<()> {
    let printed =
        wanted(arguments).filter(|(_, path, _)| path.is_none()).count() + usize::from(arguments.json);
    ensure!(
        printed <= 1,
        "only one of --json, --gpx, --geojson and --csv can be printed: give the others a file"
    );
    for (flag, path, _) in wanted(arguments) {
        ensure!(
            flag == "--csv" || input.units.is_geographic(),
            "{flag} needs a table with longitude and latitude"
        );
        let Some((path, own)) = path.and_then(|path| Some((path, path.canonicalize().ok()?))) else {
            continue;
        };
        let mut inputs = arguments.table.iter().chain(&arguments.scenario).chain(&arguments.no_go);
        let is_input = inputs.any(|input| input.canonicalize().is_ok_and(|input| input == own))
            || crate::input::holds_a_scenario(path);
        ensure!(!is_input, "{flag} would write over {}: give another file", path.display());
    }
    Ok(())
}

/// Writes the files, and returns what is to be printed, if anything is.
pub fn write(arguments: &PlanArguments, input: &Input, plan: &Plan) -> Result<Option<String>> {
    let mut printed = None;
    for (_, path, write) in wanted(arguments) {
        match path {
            Some(path) => {
                std::fs::write(path, write(plan, input)).with_context(|| path.display().to_string())?
            }
            None => printed = Some(write(plan, input)),
        }
    }
    Ok(printed)
}
