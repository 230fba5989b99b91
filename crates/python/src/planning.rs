//! Plans, costs to go, scores and trials of a heuristic.

use lull_core::scoring::{fault_in_words, gap_of};
use lull_core::{Formula, Method, Planner, PlannerSpecs, Point, SearchEventKind, SizeLimit};
use lull_planning::heuristic::Situation;
use lull_planning::score::{Fault, Score};
use lull_planning::textbook::{self, SearchEvent};
use lull_planning::{ArrayError, ArrayWorld, Route};
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;

use crate::bad_input;
use crate::world::{Place, Threat};

/// A search keeps twelve bytes for each state, as it does in the page.
const MOST_SEARCH_STATES: usize = 16_000_000;

/// A path, as each place's row and column in turn.
type FlatPath<'py> = Bound<'py, PyArray1<i64>>;
/// A legal path's cost, its gap in per cent and its worst step; or else a fault.
type Marked = (Option<(f64, f64, Option<usize>)>, Option<String>);

fn flat(python: Python, path: Vec<Place>) -> FlatPath {
    Vec::from_iter(path.into_iter().flatten().map(|index| index as i64)).into_pyarray(python)
}

fn check_search(threat: &Threat) -> PyResult<()> {
    let [times, rows, columns] = threat.shape();
    match times.saturating_sub(1) * rows * columns {
        ..=MOST_SEARCH_STATES => Ok(()),
        _ => Err(bad_input(
            "a search is limited to 16 million states: use a smaller array, or the planner \"optimal\"",
        )),
    }
}

/// Returns the cost, the path and the states that a search expanded, unless there is no route.
#[pyfunction]
pub fn plan<'py>(
    python: Python<'py>,
    threat: Threat,
    ends: [Place; 2],
    prices: [f64; 3],
    planner: &str,
) -> PyResult<Option<(f64, FlatPath<'py>, Option<u64>)>> {
    let usable = || {
        Planner::ALL
            .iter()
            .map(|planner| planner.specs())
            .filter(|specs| specs.works_on_arrays && specs.method != Method::Members)
    };
    let PlannerSpecs { method, waiting, size_limit, .. } =
        usable().find(|specs| specs.name == planner).ok_or_else(|| {
            bad_input(format!(
                "planner must be one of {}, not {planner:?}",
                Vec::from_iter(usable().map(|specs| specs.name)).join(", ")
            ))
        })?;
    if size_limit == SizeLimit::States {
        check_search(&threat)?;
    }
    let (trip, mut expanded) = (threat.trip(ends), None);
    let straight_line = |place: Place, _| {
        let squared: usize = (0..2).map(|axis| place[axis].abs_diff(trip.goal[axis]).pow(2)).sum();
        prices[1] * (squared as f64).sqrt()
    };
    let route: Option<Route<Place>> = threat.with_world(python, prices, |world: ArrayWorld| {
        let count = |event: SearchEvent<Place>| {
            *expanded.get_or_insert(0) += u64::from(event.kind == SearchEventKind::Expanded)
        };
        match method {
            Method::Dijkstra if !waiting.uses_local_test() => Ok(textbook::dijkstra(&world, &trip, count)),
            Method::Astar => Ok(textbook::astar(&world, &trip, straight_line, count)),
            Method::NoWait => Ok(textbook::no_wait(&world, &trip, count)),
            _ => match world.plan_with(&trip, waiting) {
                Err(ArrayError::NoRoute) => Ok(None),
                found => found.map(Some),
            },
        }
    })?;
    Ok(route.map(|route| (route.cost, flat(python, route.path()), expanded)))
}

#[pyfunction]
pub fn cost_to_go<'py>(
    python: Python<'py>,
    threat: Threat,
    goal: Place,
    prices: [f64; 3],
) -> PyResult<Bound<'py, PyArray1<f64>>> {
    Ok(threat.with_world(python, prices, |world| world.cost_to_go(goal))?.into_pyarray(python))
}

#[pyfunction]
pub fn score(
    python: Python,
    threat: Threat,
    paths: Vec<PyReadonlyArray2<i64>>,
    ends: [Place; 2],
    prices: [f64; 3],
) -> PyResult<Vec<Marked>> {
    let given = paths
        .iter()
        .map(|path| Ok(path.as_slice()?.as_chunks().0))
        .collect::<PyResult<Vec<&[[i64; 2]]>>>()?;
    let trip = threat.trip(ends);
    let scores = threat.with_world(python, prices, |world| {
        // A negative index becomes one that is beyond any array.
        let point = |place: &[i64; 2]| {
            Point::from([place[1], place[0]].map(|index| usize::try_from(index).unwrap_or(usize::MAX)))
        };
        let paths: Vec<Vec<_>> = given.iter().map(|path| path.iter().map(point).collect()).collect();
        world.score(&trip, &Vec::from_iter(paths.iter().map(Vec::as_slice)))
    })?;
    let marked = |(score, path): (&Result<Score, Fault>, &&[[i64; 2]])| match score {
        Ok(Score { cost, worst, .. }) => {
            (Some((*cost, 100.0 * gap_of(*cost, scores.optimum), worst.map(|worst| worst.step))), None)
        }
        Err(Fault { row, kind, .. }) => {
            let words =
                path.get(*row).map(|[j, i]| format!("path[{row}], ({j}, {i}), {}", fault_in_words(*kind)));
            (None, Some(words.unwrap_or("the path is empty".into())))
        }
    };
    Ok(scores.routes.iter().zip(&given).map(marked).collect())
}

/// A formula, or an estimate for each state in the threat's own order.
#[derive(FromPyObject)]
pub enum Heuristic<'py> {
    Formula(String),
    Table(PyReadonlyArray1<'py, f64>),
}

/// The cost of A*'s route, the optimum, the states expanded, how many it overestimates in, and the step, row and column of the worst.
type Tried = (f64, f64, u64, u64, Option<(usize, usize, usize)>);

/// Returns `None` if there is no route.
#[pyfunction]
pub fn check_heuristic(
    python: Python,
    threat: Threat,
    heuristic: Heuristic,
    ends: [Place; 2],
    prices: [f64; 3],
) -> PyResult<Option<Tried>> {
    check_search(&threat)?;
    let (trip, [_, rows, columns]) = (threat.trip(ends), threat.shape());
    let estimate: Box<dyn Fn(&Situation) -> f64 + Sync> = match &heuristic {
        Heuristic::Formula(text) => {
            let formula = Formula::parse(text).map_err(bad_input)?;
            Box::new(move |at| formula.estimate(at))
        }
        Heuristic::Table(table) => {
            let values = table.as_slice()?;
            Box::new(move |at| values[(at.step * rows + at.point.j) * columns + at.point.i])
        }
    };
    let estimate = &*estimate;
    let trial = threat.with_world(python, prices, |world| world.try_heuristic(&trip, estimate))?;
    if let Some((Point { i, j }, step)) = trial.undefined {
        return Err(bad_input(format!("the heuristic is not a number at [{step}, {j}, {i}]")));
    }
    let worst = trial.worst.map(|worst| (worst.step, worst.point.j, worst.point.i));
    Ok(trial.route.map(|route| (route.cost, trial.optimum, trial.expanded, trial.overestimates, worst)))
}
