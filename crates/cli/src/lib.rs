//! The `lull` command: a thin shell over `lull-core`. It is a library too, so that the Python package can carry the
//! command, and can open files and links in just the same way.
#![warn(missing_docs)]

mod arguments;
mod ensemble;
mod exports;
mod forecast;
mod input;
mod output_file;
mod plan;
mod progress;
mod roads;
mod scenario_file;
mod score;
mod study;

use std::ffi::OsString;
use std::io::{self, BufWriter, Write};

use arguments::{Command, PlanArguments};
use clap::Parser;
use input::Input;
use lull_core::Problem;
use scenario_file::ScenarioFile;

/// Runs the command with some words, of which the first is its own name. Returns the exit status.
pub fn run(words: impl IntoIterator<Item = OsString>) -> u8 {
    let mut out = BufWriter::new(io::stdout());
    let result = match Command::try_parse_from(words) {
        Ok(Command::Plan(arguments)) => plan::run(&arguments, &mut out),
        Ok(Command::Score(arguments)) => score::run(&arguments, &mut out),
        Ok(Command::Study(arguments)) => study::run(&arguments, &mut out),
        Err(usage) => {
            _ = usage.print();
            return usage.exit_code() as u8;
        }
    };
    match result.and_then(|()| Ok(out.flush()?)) {
        Ok(()) => 0,
        // A reader such as `head` has seen all that it wants.
        Err(error)
            if error.downcast_ref::<io::Error>().is_some_and(|io| io.kind() == io::ErrorKind::BrokenPipe) =>
        {
            0
        }
        Err(error) => {
            eprintln!("error: {error:#}");
            1
        }
    }
}

/// The problem that `lull plan` would solve if these words followed it, such as a file's name, or `--link` and an
/// address. With it come any notices on how they were read. Fails for roads, which have no grid.
pub fn problem(words: impl IntoIterator<Item = OsString>) -> Result<(Problem, Vec<String>), String> {
    let PlanArguments { scenario, world, vehicle, .. } =
        PlanArguments::try_parse_from([OsString::from("lull plan")].into_iter().chain(words))
            .map_err(|usage| usage.to_string())?;
    let load = || {
        let file = ScenarioFile::find(scenario.as_deref(), &world)?;
        anyhow::ensure!(!file.has_roads(), "the scene has roads, and no grid: plan it with `lull plan`");
        let input = Input::load(file, &world, &vehicle)?;
        Ok((input.problem()?, input.notices))
    };
    load().map_err(|error| format!("{error:#}"))
}

/// A cost to six significant digits.
fn figure(cost: f64) -> String {
    match cost {
        0.0 => "0".into(),
        1e-5..1e9 => format!("{cost:.*}", (5.0 - cost.log10().floor()).max(0.0) as usize),
        _ => format!("{cost:.5e}"),
    }
}
