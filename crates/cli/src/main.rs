//! The `lull` command: a thin shell over `lull-core`.

mod arguments;
mod ensemble;
mod exports;
mod forecast;
mod input;
mod output_file;
mod plan;
mod roads;
mod study;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use arguments::Command;
use clap::Parser;

fn main() -> ExitCode {
    let mut out = BufWriter::new(io::stdout());
    let result = match Command::parse() {
        Command::Plan(arguments) => plan::run(&arguments, &mut out),
        Command::Study(arguments) => study::run(&arguments, &mut out),
    };
    match result.and_then(|()| Ok(out.flush()?)) {
        Ok(()) => ExitCode::SUCCESS,
        // A reader such as `head` has seen all that it wants.
        Err(error)
            if error.downcast_ref::<io::Error>().is_some_and(|io| io.kind() == io::ErrorKind::BrokenPipe) =>
        {
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

/// A bar on standard error. It draws only on a terminal, and leaves nothing behind.
fn progress_bar(length: u64) -> indicatif::ProgressBar {
    let style = indicatif::ProgressStyle::with_template("{wide_bar} {percent} %, {eta} left")
        .expect("the template is valid");
    indicatif::ProgressBar::new(length).with_style(style).with_finish(indicatif::ProgressFinish::AndClear)
}

/// A cost to six significant digits.
fn figure(cost: f64) -> String {
    match cost {
        0.0 => "0".into(),
        1e-5..1e9 => format!("{cost:.*}", (5.0 - cost.log10().floor()).max(0.0) as usize),
        _ => format!("{cost:.5e}"),
    }
}
