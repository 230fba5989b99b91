//! The table that sets every planner beside the others.

use std::rc::Rc;

use lull_core::Planner;
use lull_core::study::gap;
use lull_page::numbers::{count, figure, percent};
use lull_page::plans::Plans;
use lull_page::workers::WorkerSlot;
use lull_page::{Message, Page, controls, wording};
use lull_protocol::{Question, Request, ask};

use crate::dom::{self, Row};
use crate::mailbox;

/// The planner that a worker is running, and the share that is done.
fn running(worker: &WorkerSlot) -> Option<(Planner, f64)> {
    let job = worker.job()?;
    let Request::Ask(_, Question::Plan(ask::Plan { planner, .. })) = *job.request else { return None };
    Some((planner, job.progress.unwrap_or(0.0)))
}

pub fn show(page: &Page, plans: &Plans) {
    let (optimum, mut notes) = (plans.plan(Planner::Optimal), Vec::new());
    let mut row = |planner: Planner| {
        let status = |text: &str| [text, "", "", "", ""].map(String::from);
        let refusal = || planner.check(&plans.subject.scenario).err();
        let figures = match plans.outcomes.get(&planner) {
            Some(Ok(timed)) => {
                let plan = &timed.plan;
                let work = plan
                    .cells
                    .map(|cells| format!("{cells} cells"))
                    .or(plan.expanded.map(count))
                    .unwrap_or("–".into());
                let time = match timed.milliseconds {
                    ..0.1 => "< 0.1 ms".into(),
                    ms @ ..10.0 => format!("{ms:.1} ms"),
                    ms => format!("{} ms", count(ms as u64)),
                };
                [
                    figure(plan.cost),
                    optimum.map_or("–".into(), |optimum| {
                        percent(gap(plan.cost, optimum.cost)).replace("under", "<")
                    }),
                    plans.units.duration(plan.time_waited()),
                    work,
                    time,
                ]
            }
            Some(Err(reason)) => {
                notes.push(reason.clone());
                status("no route")
            }
            None => match (refusal(), running(&page.workers.slow).filter(|run| run.0 == planner)) {
                (Some(reason), _) => {
                    notes.push(reason.to_string());
                    status("cannot run")
                }
                (None, Some((_, share))) => status(&format!("{:.0} % done", 100.0 * share)),
                (None, None) => status("…"),
            },
        };
        let class = if planner == page.document.state().vehicle { "chosen" } else { "" };
        Row {
            cells: [wording::full_name_in(plans, planner)].into_iter().chain(figures).collect(),
            class,
            on_click: Some(Rc::new(move || {
                mailbox::send(Message::Controls(controls::Message::ChooseVehicle(planner)))
            })),
        }
    };
    dom::set_rows(
        "compare-rows",
        "td",
        &plans.compared(page.document.state()).into_iter().map(&mut row).collect::<Vec<_>>(),
    );
    notes.dedup();
    dom::set_text("compare-notes", &notes.iter().map(|note| wording::reason(note) + " ").collect::<String>());
}
