//! A NumPy array and its prices as a world. The array is borrowed, and never copied.

use lull_planning::{ArrayError, ArrayWorld, Prices, Trip};
use numpy::{PyReadonlyArray3, PyUntypedArrayMethods};
use pyo3::prelude::*;

use crate::bad_input;

/// A row and a column.
pub type Place = [usize; 2];

/// An array in C order.
#[derive(FromPyObject)]
pub enum Threat<'py> {
    Single(PyReadonlyArray3<'py, f32>),
    Double(PyReadonlyArray3<'py, f64>),
}

impl Threat<'_> {
    pub fn shape(&self) -> [usize; 3] {
        let shape = match self {
            Self::Single(array) => array.shape(),
            Self::Double(array) => array.shape(),
        };
        [shape[0], shape[1], shape[2]]
    }

    /// A trip that may take all of the array's steps.
    pub fn trip(&self, [start, goal]: [Place; 2]) -> Trip<Place> {
        Trip::new(start, goal, self.shape()[0].saturating_sub(1))
    }

    /// Runs `work` on the world, without the global lock. The prices are those of waiting, moving and exposure.
    pub fn with_world<T: Send>(
        &self,
        python: Python,
        [wait, movement, exposure]: [f64; 3],
        work: impl FnOnce(ArrayWorld) -> Result<T, ArrayError> + Send,
    ) -> PyResult<T> {
        let (shape, prices) = (self.shape(), Prices { wait, movement, exposure });
        let result = match self {
            Self::Single(array) => {
                let values = array.as_slice()?;
                python.detach(|| ArrayWorld::new(values, shape, prices).and_then(work))
            }
            Self::Double(array) => {
                let values = array.as_slice()?;
                python.detach(|| ArrayWorld::of_f64(values, shape, prices).and_then(work))
            }
        };
        result.map_err(bad_input)
    }
}
