//! How far multiresolution drives are above the optimum, in per cent. No figure depends on the platform.

use std::error::Error;
use std::path::Path;

use lull_core::study::{MultiresRow, Ranges, gap};
use lull_core::{CellModel, Planner, Problem, Scenario, Table, TableSource};

use crate::scenes;
use crate::timing::Figures;
use crate::trips::{self, SEEDS};

const TRIPS: usize = 20;
const DEPTHS: [u32; 3] = [5, 6, 7];

/// Each model of a large cell, on the paper's random scenarios and on its three peaks.
pub fn of_models() -> Figures {
    let mut figures = Figures::new();
    for (name, model) in [("refined", CellModel::Refined), ("paper", CellModel::Paper)] {
        for depth in 4..=7 {
            let gap_of = |seed| on_peaks(MultiresRow::scenario(&Ranges::PAPER, model, (seed, depth)), depth);
            figures.extend(summary(name, depth, SEEDS.map(Some).map(gap_of).collect()));
            figures.insert(format!("gap_{name}_{depth}_three_peaks"), gap_of(None));
        }
    }
    figures
}

/// The `refined` model on the page's scenes where waiting pays.
pub fn on_scenes() -> Figures {
    let mut figures = Figures::new();
    for depth in DEPTHS {
        figures.insert(format!("gap_storms_{depth}"), on_peaks(scenes::storms(), depth));
        let gaps = SEEDS.map(|seed| on_peaks(scenes::patient(seed), depth));
        figures.extend(summary("patient", depth, gaps.collect()));
    }
    figures
}

/// The `refined` model on random trips through a table. The figures are named for the file's stem.
pub fn on_table(path: &Path) -> Result<Figures, Box<dyn Error>> {
    let table = Table::read(&std::fs::read(path)?, &TableSource::default(), &mut |_| ())?;
    let name = format!("table_{}", path.file_stem().unwrap_or_default().display());
    let (trips, mut figures) = (trips::through(&table, TRIPS)?, Figures::new());
    for depth in DEPTHS {
        let mut scenario = table.scenario();
        scenario.grid = 1 << depth;
        let field = table.sample(&scenario, &mut |_| ())?;
        let mut gaps = Vec::new();
        for &ends in &trips {
            [scenario.start, scenario.goal] = ends;
            match per_cent(&Problem::on_field(&scenario, field.clone())?) {
                // An end may be just off the data, though its grid point is not.
                Err(lull_core::Error::Blocked(why)) => eprintln!("a trip is left out: {why}"),
                gap => gaps.push(gap?),
            }
        }
        if gaps.is_empty() {
            return Err("no trip through it is open".into());
        }
        figures.extend(summary(&name, depth, gaps));
    }
    Ok(figures)
}

fn on_peaks(mut scenario: Scenario, depth: u32) -> f64 {
    scenario.grid = 1 << depth;
    per_cent(&Problem::new(&scenario).unwrap()).unwrap()
}

fn per_cent(problem: &Problem) -> Result<f64, lull_core::Error> {
    Ok(100.0 * gap(Planner::Multires.plan(problem)?.cost, Planner::Optimal.plan(problem)?.cost))
}

pub fn summary(name: &str, depth: u32, mut gaps: Vec<f64>) -> [(String, f64); 3] {
    gaps.sort_by(f64::total_cmp);
    let count = gaps.len();
    [
        ("mean", gaps.iter().sum::<f64>() / count as f64),
        ("median", gaps[(count - 1) / 2].midpoint(gaps[count / 2])),
        ("worst", gaps[count - 1]),
    ]
    .map(|(figure, value)| (format!("gap_{name}_{depth}_{figure}"), value))
}
