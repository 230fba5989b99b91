//! Marks a person's own routes, and tries their own heuristic.

use lull_core::scoring::{self, Route, Verdict};
use lull_core::{Error, Event, Formula, Planner, Problem, SearchEventKind};
use lull_forecast::reading::Bytes;
use lull_protocol::{Marked, PackedEvents, Reply, StateSet, Timed, Trial};

use crate::files::first_bytes;
use crate::host::Host;
use crate::session::{Session, timed};

/// Marks the last of the attached files, one for each name.
pub fn mark(problem: &Problem, names: &[String], host: &mut dyn Host) -> Reply {
    let attached = host.attachments();
    let read = |file: &dyn Bytes| {
        Route::read(&first_bytes(file, Route::MOST_BYTES + 1).map_err(|error| error.to_string())?, problem)
    };
    let routes: Vec<_> = attached[attached.len() - names.len()..].iter().map(|file| read(&**file)).collect();
    let verdicts = scoring::mark(problem, &routes, &mut |share| host.report(share));
    let marked = |(route, verdict): (&Result<Route, String>, &Verdict)| {
        let (plan, mark) =
            (route.as_ref().ok().and_then(|route| route.plan(verdict, problem)), verdict.as_ref().ok());
        Marked {
            route: plan.map(|plan| Timed { plan, milliseconds: 0.0 }),
            fault: verdict.as_ref().err().map(|rejection| rejection.reason.clone()).unwrap_or_default(),
            is_read: route.is_ok(),
            best: mark.map_or(0.0, |mark| mark.best),
            worst: mark.and_then(|mark| mark.worst),
            steers: mark.is_some_and(|mark| mark.steers()),
        }
    };
    let csv = scoring::to_csv(names.iter().map(String::as_str).zip(&verdicts));
    Reply::Marks(routes.iter().zip(&verdicts).map(marked).collect(), csv)
}

/// Runs A* with a formula. With `is_traced`, also records its events for the stepper.
pub fn try_heuristic(
    session: &mut Session,
    text: &str,
    is_traced: bool,
    host: &mut dyn Host,
) -> Result<Trial, Error> {
    let (formula, problem) = (Formula::parse(text)?, &session.problem);
    // The paper's own search runs first, since it can say why there is no route.
    let papers = match session.expanded_by_astar {
        Some(expanded) => expanded,
        None => *session.expanded_by_astar.insert(Planner::Astar.plan(problem)?.expanded.unwrap_or(0)),
    };
    let grid = problem.field().grid();
    let (mut overestimates, mut places) = (StateSet::new(grid), vec![0; grid.area()]);
    let on_overestimate = &mut |point, step| {
        overestimates.insert(grid.index(point), step);
        places[grid.index(point)] = 1;
    };
    let trial = formula.try_on(problem, on_overestimate, &mut |share| host.report(share))?;
    let worst = trial.worst.map(|worst| {
        let state = format!("{}, step {}", problem.units().place(grid.position(worst.point)), worst.step);
        (state, [worst.estimate, worst.cost_to_go])
    });
    let (mut events, mut expanded_states) = (PackedEvents::default(), StateSet::new(grid));
    let observe = &mut |event: Event| {
        if event.deed == SearchEventKind::Expanded {
            expanded_states.insert(grid.index(event.point), event.step);
        }
        if is_traced {
            events.push(event);
        }
    };
    let outcome = timed(host.clock(), || formula.trace(problem, observe));
    Ok(Trial {
        costs: [trial.route.map_or(f64::INFINITY, |route| route.cost), trial.optimum],
        expanded: [trial.expanded, papers],
        counts: [trial.overestimates, trial.states],
        worst: worst.unwrap_or_default(),
        overestimates,
        places: places.into(),
        expanded_states,
        trace: is_traced.then_some((events, outcome)),
    })
}
