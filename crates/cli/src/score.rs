//! `lull score`: the marks of any number of routes, as a table, as JSON or as CSV.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use lull_core::Problem;
use lull_core::scoring::{self, Route, Verdict};
use serde::Serialize;

use crate::arguments::{ScoreArguments, Vehicle};
use crate::figure;
use crate::input::Input;
use crate::scenario_file::{ScenarioFile, is_meant_as_a_scenario, read_up_to};

#[derive(Default, Serialize)]
struct Report<'a> {
    file: &'a str,
    legal: bool,
    fault: Option<&'a str>,
    cost: Option<f64>,
    gap: Option<f64>,
    worst_step: Option<usize>,
    any_heading: Option<bool>,
}

pub fn run(ScoreArguments { files, world, json, csv }: &ScoreArguments, out: &mut impl Write) -> Result<()> {
    // With a link or a table, there need be no scenario file before the routes.
    let has_scenario = match (&world.link, &world.table[..]) {
        (None, []) => true,
        (link, _) => is_meant_as_a_scenario(&files[0]) && link.is_none(),
    };
    let (scenario, routes) = files.split_at(usize::from(has_scenario));
    ensure!(!routes.is_empty(), "give a scenario file or --link, and then at least one route");
    let file = ScenarioFile::find(scenario.first().map(PathBuf::as_path), world)?;
    ensure!(
        !file.has_roads(),
        "only a route on a grid or with any heading can be marked, and this scene has roads"
    );
    let input = Input::load(file, world, &Vehicle::default())?;
    ensure!(!input.scenario.is_carried(), "{} (--flow-strength 0)", scoring::IN_A_FLOW);
    let problem = input.problem()?;
    input.notices.iter().for_each(|notice| eprintln!("notice: {notice}"));

    let paths: Vec<_> = routes.iter().flat_map(|path| files_in(path)).collect();
    let routes: Vec<_> = paths.iter().map(|path| read(path, &problem)).collect();
    let verdicts = scoring::mark(&problem, &routes, &mut crate::progress::of_share());
    let names: Vec<_> = paths.iter().map(|path| path.display().to_string()).collect();
    let marked = names.iter().map(String::as_str).zip(&verdicts);
    match (json, csv) {
        (true, _) => writeln!(out, "{}", serde_json::to_string(&Vec::from_iter(marked.map(report)))?)?,
        (_, true) => write!(out, "{}", scoring::to_csv(marked))?,
        _ => {
            let width = names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
            for (name, verdict) in marked {
                // A name could hold the codes that move a terminal's cursor, and so hide another row.
                writeln!(out, "{:<width$}  {}", name.replace(char::is_control, "?"), describe(verdict))?;
            }
        }
    }
    Ok(())
}

/// The files of a folder, by name and without the hidden ones; or else the path itself.
fn files_in(path: &Path) -> Vec<PathBuf> {
    let is_shown = |file: &PathBuf| {
        file.is_file() && !file.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
    };
    let listed = fs::read_dir(path).into_iter().flatten().flatten().map(|entry| entry.path());
    let mut files: Vec<_> = listed.filter(is_shown).collect();
    files.sort();
    if files.is_empty() { vec![path.into()] } else { files }
}

fn read(path: &Path, problem: &Problem) -> Result<Route, String> {
    let bytes = || {
        ensure!(!path.is_dir(), "it is a folder with no files");
        read_up_to(File::open(path)?, Route::MOST_BYTES)
    };
    Route::read(&bytes().context("the file cannot be read").map_err(|error| format!("{error:#}"))?, problem)
}

fn report<'a>((file, verdict): (&'a str, &'a Verdict)) -> Report<'a> {
    match verdict {
        Ok(mark) => Report {
            file,
            legal: true,
            fault: None,
            cost: Some(mark.cost),
            gap: Some(100.0 * mark.gap()),
            worst_step: mark.worst.map(|worst| worst.step),
            any_heading: Some(mark.steers()),
        },
        Err(rejection) => Report { file, fault: Some(&rejection.reason), ..Report::default() },
    }
}

fn describe(verdict: &Verdict) -> String {
    let mark = match verdict {
        Ok(mark) => mark,
        Err(rejection) if rejection.row.is_some() => return format!("not legal: {}", rejection.reason),
        Err(rejection) => return format!("not read: {}", rejection.reason),
    };
    let best = if mark.steers() { "the best track known with any heading" } else { "the optimum" };
    let standing = match 100.0 * mark.gap() {
        0.0 => return format!("costs {}, and matches {best}", figure(mark.cost)),
        gap => format!(
            "{} % {} {best}",
            lull_geo::text::number(gap.abs(), 3),
            if gap > 0.0 { "above" } else { "below" }
        ),
    };
    let worst = mark.worst.map(|worst| {
        format!("; it lost most, {}, from step {} to {}", figure(worst.loss), worst.step, worst.step + 1)
    });
    format!("costs {}, {standing}{}", figure(mark.cost), worst.unwrap_or_default())
}
