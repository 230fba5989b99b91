//! The route as a file for other programs.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use lull_core::export::svg::{Line, Role};
use lull_core::{Plan, Planner, Units};

use crate::arguments::PlanArguments;
use crate::output_file::{self, OutputFile};
use crate::scenario_file::is_source_of_a_plan;

#[derive(Clone, Copy)]
pub enum Format {
    Gpx,
    GeoJson,
    Csv,
    /// A figure of one moment, or else of four.
    Svg(Option<f64>),
}

/// An export that has been checked.
pub struct Export {
    flag: &'static str,
    format: Format,
    /// The file to write, or `None` to print the export.
    file: Option<OutputFile>,
}

/// Fails, before any planning, on an export that cannot be made or would destroy one of the `inputs`.
pub fn check(
    arguments: &PlanArguments,
    inputs: &[PathBuf],
    units: &Units,
    horizon: f64,
) -> Result<Vec<Export>> {
    let asked = &arguments.exports;
    let all = [
        ("--gpx", &asked.gpx, Format::Gpx),
        ("--geojson", &asked.geojson, Format::GeoJson),
        ("--csv", &asked.csv, Format::Csv),
        ("--svg", &asked.svg, Format::Svg(moment(arguments, units, horizon)?)),
    ];
    let wanted = all.into_iter().filter_map(|(flag, given, format)| {
        Some((flag, given.as_ref()?.as_ref().filter(|path| *path != Path::new("-")), format))
    });
    let printed = wanted.clone().filter(|(_, path, _)| path.is_none()).count() + usize::from(arguments.json);
    ensure!(
        printed <= 1,
        "only one of --json, --gpx, --geojson, --csv and --svg can be printed: give the others a file"
    );
    let mut exports = Vec::new();
    for (flag, path, format) in wanted {
        ensure!(
            !matches!(format, Format::Gpx | Format::GeoJson) || units.is_geographic(),
            "{flag} needs a table with longitude and latitude"
        );
        let file = path.map(|path| free_file(flag, path, inputs, &exports)).transpose()?;
        exports.push(Export { flag, format, file });
    }
    Ok(exports)
}

/// The one moment that a figure is to show, if one was asked for.
fn moment(arguments: &PlanArguments, units: &Units, horizon: f64) -> Result<Option<f64>> {
    let Some(text) = &arguments.exports.svg_at else { return Ok(None) };
    let time = units.time_from_the_start(text, arguments.world.reading.date_order);
    let time = time.map_err(|allowed| anyhow!("--svg-at must be {allowed}, not {text}"))?;
    ensure!(
        (0.0..=horizon).contains(&time),
        "--svg-at must be from 0 to {horizon}, counted from the start, not {text}"
    );
    Ok(Some(time))
}

/// A planner's route in a figure.
pub fn line(planner: Planner, plan: &Plan) -> Line {
    let cost = crate::figure(plan.cost);
    let label = match planner {
        Planner::Informed => format!("informed, drawn up to the update: {cost} on average"),
        _ => format!("{planner}, which costs {cost}"),
    };
    Line::of_plan(Role::Vehicle, &label, plan)
}

/// Fails if writing to `path` would destroy one of the `inputs`, or clash with an `earlier` export.
fn free_file(flag: &str, path: &Path, inputs: &[PathBuf], earlier: &[Export]) -> Result<OutputFile> {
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

/// Writes all of the files or none, and returns what is to be printed, if anything is. `text_in` makes each export.
pub fn write(exports: &[Export], mut text_in: impl FnMut(Format) -> String) -> Result<Option<String>> {
    let (mut printed, mut staged) = (None, Vec::new());
    for Export { flag, format, file } in exports {
        match file {
            Some(file) => staged.push(file.stage(text_in(*format)).with_context(|| {
                format!("{flag} {} could not be written, so no file was changed", file.name.display())
            })?),
            None => printed = Some(text_in(*format)),
        }
    }
    output_file::commit(staged)?;
    Ok(printed)
}
