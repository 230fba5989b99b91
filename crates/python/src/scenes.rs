//! The `lull` command, and the scenes that it can open.

use std::ffi::OsString;

use lull_core::export::without_flags;
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;

use crate::bad_input;
use crate::world::Place;

/// The threat, its shape, the start and the goal, the three prices of a step, and notices for the user.
type Scene<'py> = (Bound<'py, PyArray1<f32>>, [usize; 3], [Place; 2], [f64; 3], Vec<String>);

/// Runs the `lull` command, and returns its exit status.
#[pyfunction]
pub fn command(python: Python, words: Vec<OsString>) -> u8 {
    python.detach(|| lull::run(words))
}

#[pyfunction]
pub fn scene_names() -> Vec<&'static str> {
    lull_links::scene_names().collect()
}

/// The scene that `lull plan` would open if these words followed it, as an array.
#[pyfunction]
pub fn scene(python: Python, words: Vec<OsString>) -> PyResult<Scene> {
    let open = || {
        let (problem, mut notices) = lull::problem(words)?;
        let (map, scenario) = (problem.on_map(), problem.scenario());
        if !scenario.via.is_empty() {
            return Err("the scene has points to pass, and a trip across an array has only a start and a goal: remove them".to_owned());
        }
        if scenario.is_carried() {
            return Err("the scene has a flow, and an array has only four directions: plan it with `lull plan`, or set the flow's strength to 0".to_owned());
        }
        notices.extend(
            scenario
                .any_heading
                .then(|| "The scene is meant for any heading, and an array has four directions.".into()),
        );
        notices.extend(
            (problem.field().members() > 0)
                .then(|| "The threat is the mean of the forecast's members.".into()),
        );
        let ([columns, rows], times, prices) =
            (map.grid().shape(), map.trip().deadline + 1, map.world().prices());
        let mut threat = Vec::with_capacity(times * rows * columns);
        (0..times).for_each(|step| threat.extend_from_slice(&map.world().barred_slice(step)));
        let ends = problem.ends().map(|end| [end.j, end.i]);
        Ok((threat, [times, rows, columns], ends, [prices.wait, prices.movement, prices.exposure], notices))
    };
    let (threat, shape, ends, prices, notices) = python.detach(open).map_err(bad_input)?;
    Ok((
        threat.into_pyarray(python),
        shape,
        ends,
        prices,
        notices.iter().map(|notice| without_flags(notice)).collect(),
    ))
}
