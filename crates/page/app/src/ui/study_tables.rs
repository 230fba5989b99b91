//! The Study view's tables: the paper's claims, its Table 2, and the runs worth opening.

use std::rc::Rc;

use lull_core::study::{AnyHeadingRow, Claim, MultiresRow, UniformRow, saving};
use lull_page::Message;
use lull_page::numbers::{count, figure, percent, ranked};
use lull_page::state::study_setup::{Case, StudyKind};
use lull_page::study::{self, StudyRun};

use crate::dom::{self, Row};
use crate::mailbox;

const LISTED: usize = 10;

pub fn show(run: &StudyRun) {
    let has_rows = run.row_count() > 0;
    let row = if run.setup.kind == StudyKind::AnyHeading { finding_row } else { claim_row };
    dom::set_rows(
        "claim-rows",
        "td",
        &run.claims().into_iter().filter(|_| has_rows).map(row).collect::<Vec<_>>(),
    );
    let (title, head, rows): (_, &[&str], Vec<_>) = match run.setup.kind {
        StudyKind::Uniform => (
            "The largest savings",
            &["Seed", "Best cost", "Saved against: ignores the clock", "never stops"],
            run.largest_savings().into_iter().take(LISTED).map(saving_row).collect(),
        ),
        StudyKind::AnyHeading => (
            "Where waiting saves most",
            &["Seed", "Cost", "Saved against never stopping: any heading", "four directions"],
            ranked(run.any_heading.iter().collect(), |row| row.savings()[1])
                .into_iter()
                .take(LISTED)
                .map(steering_row)
                .collect(),
        ),
        StudyKind::Multires => {
            let random = run.multires.iter().filter(|row| row.seed.is_some());
            let random = ranked(random.collect(), |row| row.saving().abs());
            let rows = random.into_iter().take(LISTED);
            show_three_peaks("three-peaks", run, true);
            (
                "Where waiting matters most",
                &["Field", "D", "Optimum", "Gap", "Waiting saves: uniform", "multires"],
                rows.map(multires_row).collect(),
            )
        }
    };
    dom::set_text("cases-title", title);
    dom::set_rows(
        "case-head",
        "th",
        &[Row { cells: head.iter().map(|name| name.to_string()).collect(), ..Row::default() }],
    );
    dom::set_rows("case-rows", "td", &rows);
}

/// Fills the paper's Table 2, which has a row for each resolution of the three peaks. A row opens its run if it `is_live`.
pub fn show_three_peaks(id: &str, run: &StudyRun, is_live: bool) {
    let row = |row: &MultiresRow| {
        let time = |milliseconds: f64| format!("{} ms", count(milliseconds.ceil() as u64));
        let gap = percent(row.gap()).replace("under", "<");
        let cells = vec![
            format!("D = {}", row.depth),
            figure(row.optimal),
            gap,
            time(row.dijkstra_ms.unwrap_or_default()),
            time(row.multires_ms),
        ];
        if is_live { case_row(cells, (None, Some(row.depth))) } else { Row { cells, ..Row::default() } }
    };
    dom::set_rows(
        id,
        "td",
        &run.multires.iter().filter(|row| row.seed.is_none()).map(row).collect::<Vec<_>>(),
    );
}

fn claim_row(claim: Claim) -> Row {
    let (class, mark) =
        claim.agrees.map_or(("undecided", ""), |agrees| if agrees { ("agrees", "✓ ") } else { ("", "✗ ") });
    Row {
        cells: vec![
            claim.subject.into(),
            in_lines(claim.paper),
            in_lines(&claim.found),
            format!("{mark}{}", claim.verdict()),
        ],
        class,
        ..Row::default()
    }
}

/// A row for a question that the paper never asked, which therefore has no figure from the paper and no verdict.
fn finding_row(claim: Claim) -> Row {
    Row { cells: vec![claim.subject.into(), in_lines(&claim.found)], ..Row::default() }
}

fn in_lines(figures: &str) -> String {
    figures.replace("; ", "\n").replace(" %", "\u{a0}%")
}

fn saving_row(row: &UniformRow) -> Row {
    let cells = vec![
        format!("seed {}", row.seed),
        figure(row.optimal),
        percent(row.saving(row.optimal)),
        percent(saving(row.keep_moving, row.optimal)),
    ];
    case_row(cells, (Some(row.seed), None))
}

fn steering_row(row: &AnyHeadingRow) -> Row {
    let [on_grid, steered] = row.savings().map(percent);
    case_row(
        vec![format!("seed {}", row.seed), figure(row.any_heading), steered, on_grid],
        (Some(row.seed), None),
    )
}

fn multires_row(row: &MultiresRow) -> Row {
    let name = format!("seed {}", row.seed.unwrap_or_default());
    let shares = [row.gap(), saving(row.keep_moving, row.optimal), row.saving()]
        .map(|share| percent(share).replace("under", "<"));
    let cells = [name, row.depth.to_string(), figure(row.optimal)].into_iter().chain(shares).collect();
    case_row(cells, (row.seed, Some(row.depth)))
}

fn case_row(cells: Vec<String>, case: Case) -> Row {
    let open = move || mailbox::send(Message::Study(study::Message::OpenCase(case)));
    Row { cells, on_click: Some(Rc::new(open)), ..Row::default() }
}
