//! The charts of the multiresolution study, after the paper's Figs 10 to 13.

use lull_core::study::{MultiresRow, saving};
use lull_page::study::StudyRun;

use super::{Axis, Chart, Maker, Mark, jitter, largest};
use crate::theme::Ink;

pub const CHARTS: &[Maker] = &[
    ("savings", |study| {
        let uniform = |row: &MultiresRow| saving(row.keep_moving, row.optimal);
        strips(
            study,
            "What waiting saves (Fig 11)",
            "saving from waiting (%)",
            &[("uniform", Ink::Rival, uniform), ("multiresolution", Ink::Wait, MultiresRow::saving)],
        )
    }),
    ("gaps", |study| {
        strips(
            study,
            "Gap to the optimum (Fig 12)",
            "cost above the optimum (%)",
            &[("multiresolution", Ink::Threat, MultiresRow::gap)],
        )
    }),
    ("times", |study| times(study, "Time on random fields (Fig 13)", |row| row.seed.is_some())),
    ("three-peaks", |study| times(study, "Time on three peaks (Fig 10)", |row| row.seed.is_none())),
];

type Series<Value> = (&'static str, Ink, fn(&MultiresRow) -> Value);

fn depth_axis(last: u32) -> Axis {
    Axis::categories("resolution D", (MultiresRow::DEPTHS[0]..=last).map(|depth| depth.to_string()))
}

fn place(depth: u32) -> f64 {
    f64::from(depth - MultiresRow::DEPTHS[0])
}

/// A strip chart: at each resolution there is a column for each series, with a dot for each random scenario.
fn strips(study: &StudyRun, title: &'static str, name: &str, series: &[Series<f64>]) -> Chart {
    let (mut marks, mut heights) = (Vec::new(), Vec::new());
    for (row, seed) in study.multires.iter().filter_map(|row| Some((row, row.seed?))) {
        for (index, &(_, ink, share)) in (0..).map(f64::from).zip(series) {
            let aside = 0.8 * ((index + 0.5 + 0.8 * jitter(seed)) / series.len() as f64 - 0.5);
            heights.push(100.0 * share(row));
            marks.push(Mark::Dot(
                [place(row.depth) + aside, 100.0 * share(row)],
                ink,
                (row.seed, Some(row.depth)),
            ));
        }
    }
    let [below, above] =
        [-1.0, 1.0].map(|side| 1.08 * side * largest(heights.iter().map(|height| side * height)));
    let legend: Vec<_> = series.iter().map(|&(name, ink, _)| (name, ink)).collect();
    Chart::new(title, depth_axis(6), Axis::linear(name, [below, above]), marks, &legend)
}

fn times(study: &StudyRun, title: &'static str, is_counted: fn(&&MultiresRow) -> bool) -> Chart {
    let series: [Series<Option<f64>>; 5] = [
        ("dijkstra", Ink::Text, |row| row.dijkstra_ms),
        ("multires", Ink::Wait, |row| Some(row.multires_ms)),
        ("multires-no-wait", Ink::Threat, |row| Some(row.multires_no_wait_ms)),
        ("no-wait", Ink::Rival, |row| Some(row.no_wait_ms)),
        ("sweep", Ink::Searched, |row| Some(row.optimal_ms)),
    ];
    let rows = || study.multires.iter().filter(is_counted);
    let last = rows().map(|row| row.depth).max().unwrap_or(6);
    let lines = series.map(|(.., time)| -> Vec<_> {
        let mean_at = |depth| {
            let times: Vec<_> = rows().filter(|row| row.depth == depth).filter_map(time).collect();
            (!times.is_empty())
                .then(|| [place(depth), (times.iter().sum::<f64>() / times.len() as f64).max(0.01).log10()])
        };
        (MultiresRow::DEPTHS[0]..=last).filter_map(mean_at).collect()
    });
    let y = Axis::logarithmic("mean time (ms)", lines.iter().flatten().map(|point| point[1]));
    let marks =
        lines.into_iter().zip(series).map(|(points, (_, ink, _))| Mark::Line(points, ink, 2.0)).collect();
    Chart::new(title, depth_axis(last), y, marks, &series.map(|(name, ink, _)| (name, ink)))
}
