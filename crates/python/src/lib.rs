//! The compiled part of the Python package. `lull/_lull.pyi` gives its functions' types, and the Python files beside
//! that check and convert what a user passes. Each function lets go of Python's global lock while it works.
#![cfg(not(target_arch = "wasm32"))]

mod figures;
mod planning;
mod scenes;
mod world;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

fn bad_input(error: impl ToString) -> PyErr {
    PyValueError::new_err(error.to_string())
}

#[pymodule]
mod _lull {
    #[pymodule_export]
    use crate::figures::{four_moments, svg};
    #[pymodule_export]
    use crate::planning::{check_heuristic, cost_to_go, plan, score};
    #[pymodule_export]
    use crate::scenes::{command, scene, scene_names};
}
