//! The view Paper. Its text is `www/paper.html`, and each of its figures is a [`Page`] of its own, opened at the
//! figure's link. So a figure plans, plays and runs its study just as Explore and Study do.

use crate::state::{State, View, link};
use crate::study::prediction::waiting_pays;
use crate::{Page, wording};

/// The live figure or sentence that a `data-value` of the text names, once it is known.
pub fn quote(page: &Page, name: &str) -> Option<String> {
    let (state, run) = (page.document.state(), page.study.run.as_ref());
    let prediction = || run?.prediction.as_ref();
    Some(match name {
        "headline" | "sentence" => {
            let [headline, sentence] = wording::verdict(page.planning.shown()?, state);
            wording::unbroken(if name == "headline" { &headline } else { &sentence })
        }
        // The study's own status gives its time, which here would count the time spent off the screen.
        "progress" if run?.is_running() => run?.count_so_far(),
        "progress" => String::new(),
        "pays" => {
            let rows = &run?.uniform;
            format!("{} of {} runs", rows.iter().filter(|row| waiting_pays(row)).count(), rows.len())
        }
        "auc" => format!("{:.2}", prediction()?.auc),
        "seen" => prediction()?.runs[0].to_string(),
        "unseen" => prediction()?.runs[1].to_string(),
        // Any other name is that of a diagram's value, or the beginning of the subject of one of a study's claims.
        _ => match run.filter(|run| run.row_count() > 0) {
            Some(run) => {
                let found = run.claims().into_iter().find(|claim| claim.subject.starts_with(name))?.found;
                found.split("; on the first").next()?.replace("; ", "\n").replace(" %", "\u{a0}%")
            }
            None => page.diagram.value(name)?.into(),
        },
    })
}

/// The link that opens a figure's page, as the reader has set it, in Explore or Study.
pub fn link_to_open(figure: &Page) -> String {
    link::encode(figure.document.state(), None)
}

/// A figure's own link, which keeps the rest of the reader's state.
pub fn link_to_figure(state: &State, name: &str) -> String {
    let mut state = State { view: View::Paper, ..state.clone() };
    _ = state.set("figure", name);
    link::encode(&state, None)
}
