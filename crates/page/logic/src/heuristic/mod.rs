//! A heuristic that the user types for A*. The state holds its text, and a worker of its own parses and tries it.

use lull_core::Planner;
use lull_core::study::gap;
use lull_protocol::{Reply, Request, Subject, Trial};

use crate::document::Document;
use crate::effect::Stale;
use crate::numbers::{count, figure, percent};
use crate::outbox::Outbox;
use crate::plans::Plans;
use crate::state::{Panel, State, View};
use crate::stepper::replay::Replays;
use crate::wording::reason;
use crate::workers::{JobResult, Latest, WorkerSlot};

#[derive(Default)]
pub struct Heuristic {
    /// The formula, and whether its search is being stepped through.
    asked: Latest<(String, bool)>,
    /// The latest trial, or why there is none, with the subject and the formula that it is of.
    tried: Option<(Subject, String, Result<Trial, String>)>,
}

fn is_stepped_through(state: &State) -> bool {
    state.searches().any(|planner| planner == Planner::Astar)
}

/// Whether there is a formula, and its field is on the screen: in the stepper, in Compare, or in a lesson.
pub fn is_in_use(state: &State) -> bool {
    let is_compared = !state.is_stepping() && (state.panel == Panel::Compare || state.view == View::Learn);
    !state.heuristic.is_empty()
        && state.has_map()
        && !state.is_on_roads()
        && (is_compared || is_stepped_through(state))
}

impl Heuristic {
    pub(crate) fn dispatch(
        &mut self,
        document: &Document,
        replays: &mut Replays,
        worker: &mut WorkerSlot,
        out: &mut Outbox,
    ) {
        let state = document.state();
        if is_in_use(state) {
            let (formula, is_traced) = (&state.heuristic, is_stepped_through(state));
            let request = |subject| Request::TryHeuristic(subject, formula.clone(), is_traced);
            self.asked.ask(
                (document, (formula.clone(), is_traced)),
                request,
                std::iter::empty(),
                worker,
                out,
            );
        } else if self.asked.key().is_some() {
            (self.tried, replays.typed) = (None, None);
            self.asked.stop(worker, out);
        }
    }

    pub(crate) fn take(
        &mut self,
        result: JobResult,
        replays: &mut Replays,
        worker: &mut WorkerSlot,
        out: &mut Outbox,
    ) {
        let Some((Request::TryHeuristic(subject, formula, _), reply)) = self.asked.take(result, worker, out)
        else {
            return;
        };
        let mut trial = match reply {
            Reply::Trial(trial) => Ok(*trial),
            Reply::Refused { message, .. } => Err(message),
            _ => return,
        };
        replays.put_typed(&subject, trial.as_mut().ok().and_then(|trial| trial.trace.take()));
        self.tried = Some((*subject, formula, trial));
        out.redraw(Stale::ALL);
    }

    /// Whether what is shown is of the newest scene and formula.
    pub(crate) fn is_settled(&self, document: &Document) -> bool {
        let state = document.state();
        !is_in_use(state)
            || self
                .tried
                .as_ref()
                .is_some_and(|tried| (&tried.0, &tried.1) == (document.subject(), &state.heuristic))
    }

    /// The latest trial on the plans' subject. It may lag the typing by a moment.
    pub fn trial(&self, plans: &Plans) -> Option<&Trial> {
        self.tried.as_ref().filter(|tried| tried.0 == plans.subject)?.2.as_ref().ok()
    }

    /// Whether the formula cannot be used.
    pub fn is_refused(&self) -> bool {
        self.tried.as_ref().is_some_and(|tried| tried.2.is_err())
    }

    /// What stands under the field.
    pub fn report(&self, state: &State) -> String {
        match &self.tried {
            _ if state.heuristic.is_empty() => {
                "Type a guess at the cost to go. The paper's is move * straight.".into()
            }
            None => "Searching…".into(),
            Some((.., Err(why))) => {
                let meanwhile =
                    if state.is_stepping() { " Meanwhile A* uses the paper's heuristic." } else { "" };
                reason(why.trim_start_matches("`heuristic`: ")) + meanwhile
            }
            Some((.., Ok(trial))) => describe(trial),
        }
    }
}

fn describe(
    Trial { costs: [cost, optimum], expanded, counts, worst: (state, values), .. }: &Trial,
) -> String {
    let ([own, papers], [too_high, all], [guess, truth]) =
        (expanded.map(count), counts.map(count), values.map(figure));
    let route = match gap(*cost, *optimum) {
        0.0 => "the optimum".into(),
        excess => format!("{} above the optimum", percent(excess)),
    };
    let overestimates = match counts[0] {
        0 => "It never overestimates.".into(),
        _ => format!(
            "It overestimates in {too_high} of {all} states, which are pink. At {state} it says {guess}, and the cost to go is {truth}."
        ),
    };
    format!(
        "A* expands {own} states, against {papers} with the paper's. Its route costs {}, {route}. {overestimates}",
        figure(*cost)
    )
}
