//! The route as a file for other programs.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use lull_core::{Plan, Problem, export};

use crate::arguments::PlanArguments;
use crate::input::{Input, is_source_of_a_plan};
use crate::output_file::{self, OutputFile};

/// Gives the file's text, and what a person should know of it.
type Writer = fn(&Plan, &Problem, &Input) -> (String, Vec<String>);

/// Each export that is asked for: its flag, its file unless it is to be printed, and what writes it.
fn wanted(
    PlanArguments { exports, .. }: &PlanArguments,
) -> impl Iterator<Item = (&'static str, Option<&PathBuf>, Writer)> {
    let all: [(_, _, Writer); 3] = [
        ("--gpx", &exports.gpx, |plan, problem, _| export::gpx(plan, problem).unwrap_or_default()),
        ("--geojson", &exports.geojson, |plan, _, input| {
            (export::geojson(plan, input.planner, &input.units) + "\n", Vec::new())
        }),
        ("--csv", &exports.csv, |plan, problem, _| (export::timetable(plan, problem), Vec::new())),
    ];
    all.into_iter().filter_map(|(flag, given, write)| {
        Some((flag, given.as_ref()?.as_ref().filter(|path| *path != Path::new("-")), write))
    })
}

/// An export that has been checked.
pub struct Export {
    flag: &'static str,
    /// The file to write, or `None` to print the export.
    file: Option<OutputFile>,
    write: Writer,
}

/// Fails, before any planning, on an export that cannot be made or would destroy something.
pub fn check(arguments: &PlanArguments, input: &Input) -> Result<Vec<Export>> {
    let printed =
        wanted(arguments).filter(|(_, path, _)| path.is_none()).count() + usize::from(arguments.json);
    ensure!(
        printed <= 1,
        "only one of --json, --gpx, --geojson and --csv can be printed: give the others a file"
    );
    let mut exports = Vec::new();
    for (flag, path, write) in wanted(arguments) {
        ensure!(
            flag == "--csv" || input.units.is_geographic(),
            "{flag} needs a table with longitude and latitude"
        );
        let file = path.map(|path| free_file(flag, path, &input.files, &exports)).transpose()?;
        exports.push(Export { flag, file, write });
    }
    Ok(exports)
}

/// Fails if writing to `path` would destroy one of the `inputs`, or clash with an `earlier` export.
pub fn free_file(flag: &str, path: &Path, inputs: &[PathBuf], earlier: &[Export]) -> Result<OutputFile> {
    let name = path.display();
    let file = OutputFile::new(path).with_context(|| format!("{flag} {name}"))?;
    // In `--csv trip.json` or `--gpx hour-*.nc`, the flag has taken a file that was meant to be read.
    let is_input = inputs.iter().any(|read| file.overwrites(read)) || is_source_of_a_plan(path);
    ensure!(!is_input, "{flag} would write over {name}: give another file");
    for Export { flag: other_flag, file: other, .. } in earlier {
        ensure!(
            !other.as_ref().is_some_and(|other| other.clashes_with(&file)),
            "{other_flag} and {flag} would both write {name}: give each a file of its own"
        );
    }
    Ok(file)
}

/// Writes all of the files or none, and returns what is to be printed, if anything is. Adds to the plan's notices.
pub fn write(
    exports: &[Export],
    input: &Input,
    problem: &Problem,
    plan: &mut Plan,
) -> Result<Option<String>> {
    let (mut printed, mut staged) = (None, Vec::new());
    for Export { flag, file, write } in exports {
        let (text, notices) = write(plan, problem, input);
        plan.notices.extend(notices);
        match file {
            Some(file) => staged.push(file.stage(text).with_context(|| {
                format!("{flag} {} could not be written, so no file was changed", file.name.display())
            })?),
            None => printed = Some(text),
        }
    }
    output_file::commit(staged)?;
    Ok(printed)
}
