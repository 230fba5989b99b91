//! `lull study`: rows as CSV, or the paper's claims beside what the rows show.

use std::io::Write;
use std::time::Instant;

use anyhow::{Result, ensure};
use lull_core::study::{
    AnyHeadingRow, AnyHeadingTally, Claim, MultiresRow, MultiresTally, Ranges, SearchRow, UniformRow,
    UniformTally,
};
use lull_core::{CellModel, Error, Planner};
use rayon::prelude::*;
use serde::Serialize;

use crate::arguments::{Preset, StudyArguments};

/// Rows are held only until this many for each thread are done, so memory does not grow with the runs.
const BATCH_PER_THREAD: usize = 64;

pub fn run(arguments: &StudyArguments, out: &mut impl Write) -> Result<()> {
    let (ranges, first) = (ranges(arguments)?, arguments.seed);
    let runs = arguments.runs.unwrap_or(if arguments.multires {
        100
    } else if arguments.any_heading {
        300
    } else {
        2000
    });
    ensure!(first.checked_add(runs - 1).is_some(), "--seed plus --runs must be at most {}", u64::MAX);
    rayon::ThreadPoolBuilder::new().num_threads(arguments.threads.map_or(0, usize::from)).build_global()?;
    let started = Instant::now();
    let clock = || started.elapsed().as_nanos() as f64 / 1e6;
    let seeds = |count: u64| first..=first + (count - 1);

    let claims = if arguments.multires {
        let model = arguments.model.unwrap_or(CellModel::Refined);
        let mut tally = MultiresTally::default();
        let cases = || MultiresRow::cases(first, runs);
        let run = |case| MultiresRow::run(&ranges, model, case, &clock);
        stream(
            cases(),
            cases().count() as u64,
            run,
            |row| tally.add(row),
            arguments.csv.then_some(&mut *out),
        )?;
        tally.claims()
    } else if arguments.any_heading {
        let mut tally = AnyHeadingTally::default();
        let run = |seed| AnyHeadingRow::run(&ranges, seed);
        stream(seeds(runs), runs, run, |row| tally.add(row), arguments.csv.then_some(&mut *out))?;
        tally.claims()
    } else {
        let mut tally = UniformTally::default();
        stream(
            seeds(runs),
            runs,
            |seed| UniformRow::run(&ranges, seed),
            |row| tally.add(row),
            arguments.csv.then_some(&mut *out),
        )?;
        if !arguments.csv && Planner::Dijkstra.check(&ranges.scenario(first)).is_ok() {
            let sample = SearchRow::sample_size(&ranges, runs);
            stream(
                seeds(sample),
                sample,
                |seed| SearchRow::run(&ranges, seed, &clock),
                |row| tally.add_searches(row),
                None::<&mut Vec<u8>>,
            )?;
        }
        tally.claims()
    };
    if !arguments.csv {
        writeln!(
            out,
            "{runs} runs from seed {first}, in {:.1} s. Ranges in brackets are 95 % intervals.",
            clock() / 1e3
        )?;
        claims.iter().try_for_each(|claim| write_claim(claim, out))?;
    }
    Ok(())
}

fn ranges(arguments: &StudyArguments) -> Result<Ranges> {
    let mut ranges = match arguments.preset {
        Preset::Paper => Ranges::PAPER,
        Preset::Waiting => Ranges::FAVOUR_WAITING,
    };
    ranges.grid = arguments.grid.unwrap_or(ranges.grid);
    ranges.wait = arguments.wait.unwrap_or(ranges.wait);
    ranges.movement = arguments.movement.unwrap_or(ranges.movement);
    ranges.floor = arguments.floor.unwrap_or(ranges.floor);
    ranges.validate()?;
    Ok(ranges)
}

/// Runs the cases on all threads, and hands on their rows in order.
fn stream<Case: Send, Row: Send + Serialize>(
    mut cases: impl Iterator<Item = Case>,
    count: u64,
    run: impl Fn(Case) -> Result<Row, Error> + Sync,
    mut tally: impl FnMut(&Row),
    mut csv_out: Option<&mut impl Write>,
) -> Result<()> {
    let bar = crate::progress::of_count(count);
    for batch_number in 0.. {
        let batch: Vec<_> = cases.by_ref().take(BATCH_PER_THREAD * rayon::current_num_threads()).collect();
        if batch.is_empty() {
            break;
        }
        let rows: Vec<_> =
            batch.into_par_iter().map(&run).inspect(|_| bar.inc(1)).collect::<Result<_, _>>()?;
        rows.iter().for_each(&mut tally);
        if let Some(out) = &mut csv_out {
            let mut csv = csv::WriterBuilder::new().has_headers(batch_number == 0).from_writer(Vec::new());
            rows.iter().try_for_each(|row| csv.serialize(row))?;
            let text = csv.into_inner()?;
            bar.suspend(|| out.write_all(&text).and_then(|()| out.flush()))?;
        }
    }
    Ok(())
}

fn write_claim(claim: &Claim, out: &mut impl Write) -> Result<()> {
    let verdict = claim.verdict();
    let found = claim.found.replace("; ", "\n            ");
    Ok(writeln!(out, "\n{}  [{verdict}]\n  the paper {}\n  this run  {found}", claim.subject, claim.paper)?)
}
