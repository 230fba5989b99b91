//! A path across an array, as SVG.

use lull_core::export::svg::{self as figure, Line, Role};
use numpy::{PyReadonlyArray2, PyReadonlyArray3, PyUntypedArrayMethods};
use pyo3::prelude::*;

use crate::world::Place;

fn track_of(path: &PyReadonlyArray2<i64>) -> PyResult<Vec<[f64; 3]>> {
    let places = path.as_slice()?.as_chunks().0.iter().enumerate();
    Ok(places.map(|(step, &[row, column])| [column as f64, row as f64, step as f64]).collect())
}

/// The four steps that a strip shows of a path.
#[pyfunction]
pub fn four_moments(path: PyReadonlyArray2<i64>) -> PyResult<[usize; 4]> {
    Ok(figure::four_moments(&track_of(&path)?).map(|time| time.round() as usize))
}

/// `slices` are the threat at the `steps`, and `ends` are marked as the start and the goal.
#[pyfunction]
pub fn svg(
    python: Python,
    slices: PyReadonlyArray3<f32>,
    steps: Vec<usize>,
    path: PyReadonlyArray2<i64>,
    ends: [Place; 2],
    label: &str,
) -> PyResult<String> {
    let (shape, line) =
        ([slices.shape()[1], slices.shape()[2]], Line::new(Role::Vehicle, label, track_of(&path)?));
    let slices: Vec<_> =
        steps.into_iter().zip(slices.as_slice()?.chunks_exact(shape[0] * shape[1])).collect();
    Ok(python.detach(|| figure::of_array(&slices, shape, &[line], ends)))
}
