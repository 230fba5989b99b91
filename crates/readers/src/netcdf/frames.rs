//! Reads part of a variable, whatever the order of its dimensions.

use std::ops::Range;

use lull_core::Error;
use lull_core::reading::Store;
use netcdf_reader::{NcSliceInfoElem, NcVariable};

use super::dataset::Dataset;

/// What one of a variable's dimensions is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Along {
    /// 0 for the columns, and 1 for the rows.
    Axis(usize),
    Time,
    /// Only this index of it is read.
    Level(u64),
}

pub(super) struct Frames {
    dataset: Dataset,
    variable: NcVariable,
    along: Vec<Along>,
}

impl Frames {
    pub fn new(dataset: &Dataset, variable: &NcVariable, along: Vec<Along>) -> Self {
        Self { dataset: dataset.clone(), variable: variable.clone(), along }
    }
}

impl Store for Frames {
    fn read(&self, frames: Range<usize>, window: &[Range<usize>; 2]) -> Result<Vec<f64>, Error> {
        let range = |along: &Along| match *along {
            Along::Axis(axis) => window[axis].clone(),
            Along::Time => frames.clone(),
            Along::Level(index) => index as usize..index as usize + 1,
        };
        let slice = |range: Range<usize>| NcSliceInfoElem::Slice {
            start: range.start as u64,
            end: range.end as u64,
            step: 1,
        };
        let values = self.dataset.read(&self.variable, self.along.iter().map(range).map(slice).collect())?;
        let stride = |wanted: Along| {
            self.along
                .iter()
                .rev()
                .take_while(|&&along| along != wanted)
                .map(|along| range(along).len())
                .product::<usize>()
        };
        let ([across, up, later], [width, height]) =
            ([Along::Axis(0), Along::Axis(1), Along::Time].map(stride), window.each_ref().map(Range::len));
        if (across, up) == (1, width) || values.len() != frames.len() * width * height {
            return Ok(values);
        }
        let rows = (0..frames.len()).flat_map(|frame| (0..height).map(move |j| frame * later + j * up));
        Ok(rows
            .flat_map(|start| (0..width).map(move |i| start + i * across))
            .map(|index| values[index])
            .collect())
    }
}
