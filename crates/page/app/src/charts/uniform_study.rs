//! The charts of the uniform study, after the paper's Figs 5 to 9.

use lull_core::study::{SearchRow, UniformRow, wilson_interval};
use lull_page::numbers::ranked;
use lull_page::study::StudyRun;
use lull_page::study::prediction::waiting_pays;

use super::{Axis, Chart, Maker, Mark, jitter, largest, prediction, shares_over};
use crate::theme::Ink;

const SAVING: &str = "saving against no-wait (%)";
const CAUSES: [(&str, Ink); 2] = [("watching the clock", Ink::Threat), ("waiting", Ink::Wait)];

type Figure = fn(&UniformRow) -> f64;

/// A curve of how often waiting pays has this many points, each from an equal share of the runs.
const GROUPS: usize = 8;
/// A histogram of times has this many bars for each factor of ten.
const BARS_PER_DECADE: f64 = 5.0;
/// The name and the colour of each of [`SearchRow::PLANNERS`].
const SEARCHES: [(&str, Ink); 4] =
    [("waiting", Ink::Wait), ("local test", Ink::Threat), ("no-wait", Ink::Rival), ("sweep", Ink::Searched)];

pub const CHARTS: &[Maker] = &[
    ("how-often", how_often),
    ("by-how-much", by_how_much),
    ("floor", |study| against(study, "By field minimum (Fig 6a)", "field minimum", |row| row.floor)),
    ("mean", |study| against(study, "By field mean (Fig 6b)", "field mean", |row| row.field_mean.into())),
    ("space", |study| {
        against(study, "By gradient in space (Fig 6c)", "mean gradient in space", |row| {
            row.space_gradient.into()
        })
    }),
    ("time", |study| {
        against(study, "By gradient in time (Fig 6d)", "mean gradient in time", |row| {
            row.time_gradient.into()
        })
    }),
    ("wait", |study| against(study, "By wait cost (Fig 8)", "wait cost αw", |row| row.wait_cost)),
    ("move", |study| against(study, "By move cost (Fig 8)", "move cost αm", |row| row.move_cost)),
    ("peaks", |study| against(study, "By number of peaks (Fig 9)", "peaks NP", |row| row.peaks as f64)),
    ("roc", prediction::curve),
    ("weights", prediction::weights),
    ("finds", local_test),
    ("times", |study| histogram(study, "Computing time (Fig 5)", &[0, 2, 3])),
    ("test-times", |study| histogram(study, "Computing time with the local test (Fig 7)", &[0, 1])),
    ("states", states),
];

fn saved(row: &UniformRow) -> f64 {
    100.0 * row.saving(row.optimal)
}

fn how_often(study: &StudyRun) -> Chart {
    let parts: [((&str, Ink), Figure); 3] = [
        (("in all", Ink::Text), saved),
        (CAUSES[0], |row| 100.0 * row.saving(row.keep_moving)),
        (CAUSES[1], |row| 100.0 * row.saving_by_waiting()),
    ];
    let series = parts.map(|((name, ink), part)| (name, ink, study.uniform.iter().map(part).collect()));
    shares_over("How often ignoring the clock (no-wait) loses", SAVING, &[0.01, 0.1, 1.0, 5.0, 10.0], &series)
}

fn by_how_much(study: &StudyRun) -> Chart {
    const SHOWN: u32 = 40;
    let rows = study.largest_savings();
    let mut marks = Vec::new();
    for (rank, row) in (1..=SHOWN).map(f64::from).zip(&rows) {
        let planning = 100.0 * row.saving(row.keep_moving);
        marks.push(Mark::Rectangle([[rank - 0.4, planning], [rank + 0.4, 0.0]], Ink::Threat, 1.0));
        marks.push(Mark::Rectangle([[rank - 0.4, saved(row)], [rank + 0.4, planning]], Ink::Wait, 1.0));
        marks.push(Mark::Dot([rank, saved(row)], Ink::Text, (Some(row.seed), None)));
    }
    let y = Axis::linear(SAVING, [0.0, 1.1 * rows.first().map_or(0.0, |row| saved(row))]);
    Chart::new(
        "By how much, and why",
        Axis::linear("the largest savings, by rank", [0.0, f64::from(SHOWN + 1)]),
        y,
        marks,
        &CAUSES,
    )
}

/// How often waiting pays, against one figure of the scenario. Each point has a bar for its 95 % interval, and opens the
/// run of its group in which waiting saves most.
fn against(study: &StudyRun, title: &'static str, name: &str, figure: Figure) -> Chart {
    let rows = ranked(study.uniform.iter().collect(), figure);
    let (mut marks, mut curve, mut highest) = (Vec::new(), Vec::new(), 0.0f64);
    for group in rows.chunks(rows.len().div_ceil(GROUPS).max(1)) {
        let (hits, all) = (group.iter().filter(|row| waiting_pays(row)).count(), group.len());
        let point @ [x, _] = [figure(group[all / 2]), 100.0 * hits as f64 / all as f64];
        let interval = wilson_interval(hits as u64, all as u64).map(|share| 100.0 * share);
        let best = ranked(group.into(), UniformRow::saving_by_waiting)[0];
        marks.extend([
            Mark::Line(interval.map(|y| [x, y]).into(), Ink::Rival, 1.5),
            Mark::Dot(point, Ink::Text, (Some(best.seed), None)),
        ]);
        curve.push(point);
        highest = highest.max(interval[1]);
    }
    let x = Axis::linear(name, [0.0, 1.08 * largest(curve.iter().map(|point| point[0]))]);
    marks.insert(0, Mark::Line(curve, Ink::Wait, 2.5));
    let legend = [("share of runs", Ink::Wait), ("95 % interval", Ink::Rival)];
    Chart::new(title, x, Axis::linear("waiting pays (%)", [0.0, 1.05 * highest]), marks, &legend)
}

/// Plots what the paper's local test saves against what the optimum saves. A dot on the diagonal means that the test
/// found the whole saving, and a dot on the x axis that it found none.
fn local_test(study: &StudyRun) -> Chart {
    let rows = study.largest_savings();
    let most = 1.06 * rows.first().map_or(1.0, |row| saved(row));
    let mut marks = vec![Mark::Line(vec![[0.0; 2], [most; 2]], Ink::Rule, 1.0)];
    for row in rows {
        let dot = |cost, ink| Mark::Dot([saved(row), 100.0 * row.saving(cost)], ink, (Some(row.seed), None));
        marks.extend([dot(row.pruned_any, Ink::Searched), dot(row.pruned, Ink::Threat)]);
    }
    let [x, y] =
        ["saving of the optimum (%)", "saving with the test (%)"].map(|name| Axis::linear(name, [0.0, most]));
    Chart::new(
        "The local test's finds (Fig 7)",
        x,
        y,
        marks,
        &[("pruned", Ink::Threat), ("pruned-any", Ink::Searched)],
    )
}

/// A histogram of the times of some of the [`SEARCHES`], on a logarithmic axis.
fn histogram(study: &StudyRun, title: &'static str, searches: &[usize]) -> Chart {
    // A browser's clock is so coarse that the quickest runs take 0 ms, which has no logarithm.
    let bar = |row: &SearchRow, search: usize| {
        (row.milliseconds[search].max(0.05).log10() * BARS_PER_DECADE).floor() as i32
    };
    let bars = || searches.iter().flat_map(|&search| study.searches.iter().map(move |row| bar(row, search)));
    let (mut marks, mut tallest) = (Vec::new(), 0.0f64);
    for place in bars().min().unwrap_or(0)..=bars().max().unwrap_or(0) {
        let mut bottom = 0.0;
        for &search in searches {
            let top = bottom + study.searches.iter().filter(|row| bar(row, search) == place).count() as f64;
            let [left, right] = [0.04, 0.96].map(|edge| (f64::from(place) + edge) / BARS_PER_DECADE);
            marks.extend((top > bottom).then_some(Mark::Rectangle(
                [[left, top], [right, bottom]],
                SEARCHES[search].1,
                1.0,
            )));
            (bottom, tallest) = (top, tallest.max(top));
        }
    }
    let x = Axis::logarithmic("time (ms)", bars().map(|place| (f64::from(place) + 0.5) / BARS_PER_DECADE));
    let legend: Vec<_> = searches.iter().map(|&search| SEARCHES[search]).collect();
    Chart::new(title, x, Axis::linear("runs", [0.0, 1.08 * tallest]), marks, &legend)
}

/// A dot for each search of each run. The sweep expands no states, and is left out.
fn states(study: &StudyRun) -> Chart {
    let searches = &SEARCHES[..3];
    let runs = || {
        study.searches.iter().flat_map(|row| {
            (0..searches.len()).map(|search| (row.seed, search, (row.expanded[search].max(1) as f64).log10()))
        })
    };
    let marks = runs().map(|(seed, search, height)| {
        Mark::Dot([search as f64 + 0.6 * jitter(seed), height], searches[search].1, (Some(seed), None))
    });
    let x = Axis::categories(
        &format!("search, on the first {} runs", study.searches.len()),
        searches.iter().map(|search| search.0.into()),
    );
    Chart::new(
        "States expanded (Figs 5, 7)",
        x,
        Axis::logarithmic("states expanded", runs().map(|run| run.2)),
        marks.collect(),
        &[],
    )
}
