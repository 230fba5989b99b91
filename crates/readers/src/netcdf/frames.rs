//! Reads part of a variable, whatever the order of its dimensions.

use std::ops::Range;
use std::panic::resume_unwind;
use std::thread;

use lull_forecast::Error;
use lull_forecast::reading::Store;
use netcdf_reader::{NcSliceInfoElem, NcVariable};

use super::dataset::Dataset;

/// Each thread holds a whole chunk, so more than this would take much memory.
const MOST_THREADS: usize = 4;

/// The role of one of a variable's dimensions.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// An axis of the map: 0 counts the columns, and 1 counts the rows.
    Axis(usize),
    Time,
    /// Any other dimension, such as height or ensemble member. Only the given index roles it is read.
    Level(u64),
}

/// The frames of one variable, at one level and of one member.
pub(super) struct Frames {
    dataset: Dataset,
    variable: NcVariable,
    roles: Vec<Role>,
}

impl Frames {
    pub fn new(dataset: &Dataset, variable: &NcVariable, roles: Vec<Role>) -> Self {
        Self { dataset: dataset.clone(), variable: variable.clone(), roles }
    }
}

impl Store for Frames {
    /// Inflating the frames is most of the work, so they are shared among the cores.
    fn read(&self, frames: Range<usize>, window: &[Range<usize>; 2]) -> Result<Vec<f64>, Error> {
        // In a browser the number of cores is an error, and no thread is started.
        let threads =
            thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS).min(frames.len());
        if threads < 2 {
            return self.read_on_this_thread(frames, window);
        }
        let first_of = |share: usize| frames.start + share * frames.len() / threads;
        thread::scope(|scope| {
            let read = |share| {
                scope.spawn(move || self.read_on_this_thread(first_of(share)..first_of(share + 1), window))
            };
            let readers: Vec<_> = (0..threads).map(read).collect();
            let parts =
                readers.into_iter().map(|reader| reader.join().unwrap_or_else(|panic| resume_unwind(panic)));
            Ok(parts.collect::<Result<Vec<_>, _>>()?.concat())
        })
    }
}

impl Frames {
    fn read_on_this_thread(
        &self,
        frames: Range<usize>,
        window: &[Range<usize>; 2],
    ) -> Result<Vec<f64>, Error> {
        let range = |role: &Role| match *role {
            Role::Axis(axis) => window[axis].clone(),
            Role::Time => frames.clone(),
            Role::Level(index) => index as usize..index as usize + 1,
        };
        let slice = |range: Range<usize>| NcSliceInfoElem::Slice {
            start: range.start as u64,
            end: range.end as u64,
            step: 1,
        };
        let values = self.dataset.read(&self.variable, self.roles.iter().map(range).map(slice).collect())?;
        // The values come in the file's order of dimensions. A stride is the distance between two values that
        // are neighbours along one dimension.
        let stride = |wanted: Role| {
            self.roles
                .iter()
                .rev()
                .take_while(|&&role| role != wanted)
                .map(|role| range(role).len())
                .product::<usize>()
        };
        let ([column_stride, row_stride, frame_stride], [width, height]) =
            ([Role::Axis(0), Role::Axis(1), Role::Time].map(stride), window.each_ref().map(Range::len));
        if (column_stride, row_stride) == (1, width) || values.len() != frames.len() * width * height {
            return Ok(values);
        }
        let rows = (0..frames.len())
            .flat_map(|frame| (0..height).map(move |j| frame * frame_stride + j * row_stride));
        Ok(rows
            .flat_map(|start| (0..width).map(move |i| start + i * column_stride))
            .map(|index| values[index])
            .collect())
    }
}
