//! Marks routes that were made elsewhere, such as a class's homework. `docs/routes.md` describes their files.
//!
//! ```
//! use lull_core::scoring::{Route, mark};
//! use lull_core::{Problem, Scenario};
//!
//! let problem = Problem::new(&Scenario::three_peaks(2))?;
//! let files = ["i,j\n0,0\n1,0\n1,1\n", "i,j\n0,0\n1,1\n"];
//! let marks = mark(&problem, &files.map(|file| Route::read(file.as_bytes(), &problem)), &mut |_| ());
//! assert!(marks[0].is_ok() && marks[1].is_err());
//! # Ok::<(), lull_core::Error>(())
//! ```

mod columns;
mod route;

use lull_geo::text::{csv_cell, number};
pub use lull_planning::score::Mistake;
use lull_planning::score::{Fault, FaultKind, Score};
use lull_planning::steering::score_track;
pub use route::Route;
use route::Rows;

use crate::study::gap;
use crate::{CostParts, Plan, Planner, Point, Problem, Progress};

/// Why no route is marked in a scenario with a flow.
pub const IN_A_FLOW: &str = "a route cannot be marked in a flow, since its rows do not say where it drifts: set the flow's strength to 0";

/// What a legal route has earned.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mark {
    /// What the route costs.
    pub cost: f64,
    /// The cost that it is measured against: the optimum on the grid, or with any heading that of the best track known.
    pub best: f64,
    /// On the grid, the step that lost most. An optimal route has none.
    pub worst: Option<Mistake>,
    /// With any heading, what the cost is made of. A route on the grid has none.
    track_parts: Option<CostParts>,
}

impl Mark {
    /// The share by which the cost is above the best. With any heading it may be below 0, since that best is not exact.
    pub fn gap(&self) -> f64 {
        gap_of(self.cost, self.best)
    }

    /// Whether the route was marked as a track with any heading, and not as steps on the grid.
    pub fn steers(&self) -> bool {
        self.track_parts.is_some()
    }
}

/// The share by which a cost is above the best. It is infinite if the best is free and this is not.
pub fn gap_of(cost: f64, best: f64) -> f64 {
    if best == 0.0 && cost > 0.0 { f64::INFINITY } else { gap(cost, best) }
}

/// Why a route has no mark.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rejection {
    /// The first row that is wrong, and why; or why the file cannot be read.
    pub reason: String,
    /// The index of that row, if the file could be read.
    pub row: Option<usize>,
}

/// A route's mark, or why it has none.
pub type Verdict = Result<Mark, Rejection>;

/// Gives each route its verdict, in order. A file that could not be read keeps its error as the reason.
///
/// All the routes on the grid share one backward sweep, and all the tracks one plan.
pub fn mark(problem: &Problem, routes: &[Result<Route, String>], progress: Progress) -> Vec<Verdict> {
    if problem.scenario.is_carried() {
        return vec![Err(Rejection { reason: IN_A_FLOW.into(), row: None }); routes.len()];
    }
    let paths: Vec<_> = routes.iter().flatten().filter_map(Route::path).collect();
    let scores = (!paths.is_empty()).then(|| problem.map.score(&paths, progress));
    let optimum = scores.as_ref().map_or(f64::INFINITY, |scores| scores.optimum);
    let mut scores = scores.into_iter().flat_map(|scores| scores.routes);
    let mut best_track = None;
    let mut verdict = |route: &Route| {
        let marked = match &route.rows {
            Rows::Path(_) => scores
                .next()
                .expect("each path has a score")
                .map(|Score { cost, worst, .. }| Mark { cost, best: optimum, worst, track_parts: None }),
            Rows::Track(track) => {
                score_track(&problem.map, track, problem.units().timestamp_rounding()).map(|parts| {
                    let best = best_track
                        .get_or_insert_with(|| Planner::AnyHeading.plan(problem).ok().map(|plan| plan.cost));
                    Mark {
                        cost: parts.sum(),
                        best: best.unwrap_or(parts.sum()),
                        worst: None,
                        track_parts: Some(parts),
                    }
                })
            }
        };
        route.conclude(marked, problem)
    };
    let unread = |reason: &String| Rejection { reason: reason.clone(), row: None };
    routes.iter().map(|route| route.as_ref().map_err(unread).and_then(&mut verdict)).collect()
}

/// What is wrong with a row of a route on the grid, as the rest of a sentence about it.
pub fn fault_in_words(kind: FaultKind) -> &'static str {
    match kind {
        FaultKind::WrongStart => "is not at the start",
        FaultKind::Outside => "is off the map",
        FaultKind::Jump => "is neither the place before it nor one of its four neighbours",
        FaultKind::Backwards => "is earlier than the row before it",
        FaultKind::Barred => "is at a place that is barred then",
        FaultKind::Late => "is after the last step that the trip may take",
        FaultKind::AfterTheGoal => "comes after the goal, where the trip had ended",
        FaultKind::StopsShort => "is the last, and is not at the goal",
        FaultKind::MissesAPoint => "is the last, and the route has missed a point that it must pass",
        _ => "is not allowed",
    }
}

impl Route {
    /// Puts a fault into words. The rows from a misfit onwards were never scored, so the misfit is the first fault unless
    /// one of the rows before it is wrong in itself.
    fn conclude(&self, marked: Result<Mark, Fault>, problem: &Problem) -> Verdict {
        let is_of_the_end =
            |fault: &Fault| matches!(fault.kind, FaultKind::StopsShort | FaultKind::MissesAPoint);
        match (marked, &self.misfit) {
            (Err(fault), None) => Err(self.rejection(fault.row, &self.explain(fault, problem))),
            (Err(fault), Some((row, _))) if fault.row < *row && !is_of_the_end(&fault) => {
                Err(self.rejection(fault.row, &self.explain(fault, problem)))
            }
            (_, Some((row, why))) => Err(self.rejection(*row, why)),
            (Ok(mark), None) => Ok(mark),
        }
    }

    fn explain(&self, Fault { kind, .. }: Fault, problem: &Problem) -> String {
        let (units, scenario, words) = (problem.units(), &problem.scenario, fault_in_words(kind));
        let end = match kind {
            FaultKind::WrongStart => Some(0),
            FaultKind::StopsShort => Some(1),
            _ => None,
        };
        match (self.path(), kind, end) {
            (Some(path), _, Some(end)) => {
                let point @ Point { i, j } = problem.ends()[end];
                let is_swapped = [path.first(), path.last()][end] == Some(&Point { i: j, j: i });
                let hint = if is_swapped {
                    ". The two columns look swapped: i is the column, and j is the row"
                } else {
                    ""
                };
                let [x, y] = units.coordinates(problem.map.grid().position(point));
                let place =
                    if scenario.is_an_array() { String::new() } else { format!(", or x = {x}, y = {y}") };
                format!("{words}: that is i = {i}, j = {j}{place}{hint}")
            }
            (Some(_), FaultKind::Late, _) => format!("{words}, which is {}", problem.map.trip().deadline),
            (None, _, Some(0)) => {
                format!("{words}: that is {} at {}", units.place(scenario.start), units.timestamp(0.0))
            }
            (None, _, Some(_)) => format!("{words}: that is {}", units.place(scenario.goal)),
            (None, FaultKind::Jump, _) => {
                format!("cannot be reached by its time at the speed of {}", scenario.speed)
            }
            (None, FaultKind::Barred, _) => "ends a leg that touches a barrier, or passes the limit".into(),
            (None, FaultKind::Late, _) => {
                format!("is after the latest arrival, {}", units.moment(scenario.deadline()))
            }
            _ => words.into(),
        }
    }

    fn rejection(&self, row: usize, why: &str) -> Rejection {
        let name = match (self.path(), self.lines.get(row)) {
            (Some(_), Some(line)) => format!("the row for step {row}, on line {line},"),
            (Some(_), None) => format!("the row for step {row}"),
            (None, Some(line)) => format!("the row on line {line}"),
            (None, None) => format!("row {} of the track", row + 1),
        };
        Rejection { reason: format!("{name} {why}"), row: Some(row) }
    }

    /// The route as a plan to draw. One that is not legal is drawn only as far as it is, and its costs mean nothing.
    pub fn plan(&self, verdict: &Verdict, problem: &Problem) -> Option<Plan> {
        let count = verdict.as_ref().err().map_or(Some(usize::MAX), |rejection| rejection.row)?;
        match &self.rows {
            Rows::Path(path) => Some(&path[..count.min(path.len())])
                .filter(|path| !path.is_empty())
                .map(|path| Plan::along(problem, path.to_vec())),
            Rows::Track(track) => {
                let parts = verdict.as_ref().ok().and_then(|mark| mark.track_parts).unwrap_or_default();
                let track = &track[..count.min(track.len())];
                (!track.is_empty()).then(|| Plan::of_waypoints(problem, track.to_vec(), parts))
            }
        }
    }
}

/// The verdicts as CSV, with a row for each file. A gap is in per cent.
pub fn to_csv<'a>(verdicts: impl IntoIterator<Item = (&'a str, &'a Verdict)>) -> String {
    let row = |(file, verdict): (&str, &Verdict)| match verdict {
        Ok(mark) => format!(
            "{},true,,{},{},{},{}\n",
            csv_cell(file),
            number(mark.cost, 12),
            number(100.0 * mark.gap(), 12),
            mark.worst.map(|worst| worst.step.to_string()).unwrap_or_default(),
            mark.steers()
        ),
        Err(rejection) => format!("{},false,{},,,,\n", csv_cell(file), csv_cell(&rejection.reason)),
    };
    String::from("file,legal,fault,cost,gap,worst_step,any_heading\n")
        + &verdicts.into_iter().map(row).collect::<String>()
}
