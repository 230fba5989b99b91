//! The charts of the uniform study, after the paper's Figs 5 to 9.

use lull_core::study::{SearchRow, UniformRow};
use lull_page::study::StudyRun;

use super::{Axis, Chart, Mark, jitter, largest, shares_over};
use crate::theme::Ink;

const SAVING: &str = "saving against no-wait (%)";
const CAUSES: [(&str, Ink); 2] = [("watching the clock", Ink::Threat), ("waiting", Ink::Wait)];

type Figure = fn(&UniformRow) -> f64;

pub const CHARTS: &[fn(&StudyRun) -> Chart] = &[
    how_often,
    by_how_much,
    |study| against(study, "By field minimum (Fig 6a)", "field minimum", |row| row.floor),
    |study| against(study, "By field mean (Fig 6b)", "field mean", |row| row.field_mean.into()),
    |study| {
        against(study, "By gradient in space (Fig 6c)", "mean gradient in space", |row| {
            row.space_gradient.into()
        })
    },
    |study| {
        against(study, "By gradient in time (Fig 6d)", "mean gradient in time", |row| {
            row.time_gradient.into()
        })
    },
    |study| against(study, "By wait cost (Fig 8)", "wait cost αw", |row| row.wait_cost),
    |study| against(study, "By move cost (Fig 8)", "move cost αm", |row| row.move_cost),
    |study| against(study, "By number of peaks (Fig 9)", "peaks NP", |row| row.peaks as f64),
    local_test,
    // A browser's clock is so coarse that the quickest runs take 0 ms, which has no logarithm.
    |study| {
        work(study, "Computing time (Figs 5, 7)", "time (ms)", 4, |row, planner| {
            row.milliseconds[planner].max(0.05)
        })
    },
    |study| {
        work(study, "States expanded (Figs 5, 7)", "states expanded", 3, |row, planner| {
            (row.expanded[planner] as f64).max(1.0)
        })
    },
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

fn against(study: &StudyRun, title: &'static str, name: &str, figure: Figure) -> Chart {
    let dot = |row: &UniformRow| {
        let ink = match saved(row) {
            ..=0.01 => Ink::Rival,
            saved if 200.0 * row.saving_by_waiting() >= saved => Ink::Wait,
            _ => Ink::Threat,
        };
        Mark::Dot([figure(row), saved(row)], ink, (Some(row.seed), None))
    };
    let [x, y] = [(name, figure), (SAVING, saved)]
        .map(|(name, value)| Axis::linear(name, [0.0, 1.04 * largest(study.uniform.iter().map(value))]));
    let legend = [("mostly the clock", Ink::Threat), ("mostly waiting", Ink::Wait), ("none", Ink::Rival)];
    Chart::new(title, x, y, study.uniform.iter().map(dot).collect(), &legend)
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

fn work(
    study: &StudyRun,
    title: &'static str,
    name: &str,
    planners: usize,
    amount: fn(&SearchRow, usize) -> f64,
) -> Chart {
    let names = ["waiting", "local test", "no-wait", "sweep"];
    let inks = [Ink::Wait, Ink::Threat, Ink::Rival, Ink::Searched];
    let runs = || {
        study.searches.iter().flat_map(|row| {
            (0..planners).map(move |planner| (row.seed, planner, amount(row, planner).log10()))
        })
    };
    let marks = runs().map(|(seed, planner, height)| {
        Mark::Dot([planner as f64 + 0.6 * jitter(seed), height], inks[planner], (Some(seed), None))
    });
    let x = Axis::categories(
        &format!("search, on the first {} runs", study.searches.len()),
        names[..planners].iter().map(|name| name.to_string()),
    );
    Chart::new(title, x, Axis::logarithmic(name, runs().map(|run| run.2)), marks.collect(), &[])
}
