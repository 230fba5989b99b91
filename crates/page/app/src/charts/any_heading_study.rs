//! The charts of the any-heading study.

use lull_core::study::AnyHeadingRow;
use lull_page::study::StudyRun;

use super::{Axis, Chart, Maker, Mark, largest, shares_over};
use crate::theme::Ink;

const SAVING: &str = "saved by waiting, any heading (%)";

pub const CHARTS: &[Maker] = &[
    ("how-often", how_often),
    ("savings", |study| {
        scatter(
            study,
            "What waiting saves, run by run",
            ("saved in four directions (%)", |row| 100.0 * row.savings()[0]),
            (SAVING, saved),
        )
    }),
    ("move", |study| scatter(study, "By move cost", ("move cost αm", |row| row.move_cost), (SAVING, saved))),
    ("staircase", |study| {
        let gap = ("four directions above any heading (%)", (|row| 100.0 * row.staircase_gap()) as Figure);
        scatter(study, "What a staircase costs", ("move cost αm", |row| row.move_cost), gap)
    }),
];

type Figure = fn(&AnyHeadingRow) -> f64;

fn saved(row: &AnyHeadingRow) -> f64 {
    100.0 * row.savings()[1]
}

fn how_often(study: &StudyRun) -> Chart {
    let savings = |side: usize| study.any_heading.iter().map(|row| 100.0 * row.savings()[side]).collect();
    let series = [("four directions", Ink::Rival, savings(0)), ("any heading", Ink::Wait, savings(1))];
    shares_over("How often waiting pays", "saved by waiting (%)", &[0.1, 1.0, 5.0, 10.0], &series)
}

fn scatter(study: &StudyRun, title: &'static str, across: (&str, Figure), up: (&str, Figure)) -> Chart {
    let rows = &study.any_heading;
    let dot = |row: &AnyHeadingRow| {
        let ink = if row.time_waited > 0.0 { Ink::Wait } else { Ink::Rival };
        Mark::Dot([across.1(row), up.1(row)], ink, (Some(row.seed), None))
    };
    let [x, y] = [across, up].map(|(name, figure)| {
        Axis::linear(
            name,
            [-1.0, 1.0].map(|side| 1.04 * side * largest(rows.iter().map(|row| side * figure(row)))),
        )
    });
    Chart::new(
        title,
        x,
        y,
        rows.iter().map(dot).collect(),
        &[("the track waits", Ink::Wait), ("it does not", Ink::Rival)],
    )
}
