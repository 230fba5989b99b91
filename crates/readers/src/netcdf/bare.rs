//! Reads a variable that has no coordinates for its places, as an array.

use lull_forecast::reading::{ArrayValues, Reading, Variable, tidy_unit};
use lull_forecast::{Error, Forecast};
use lull_geo::text::quoted;
use netcdf_reader::{NcSliceInfoElem, NcVariable};

use super::attributes::Attributes;
use super::dataset::Dataset;
use super::places;
use crate::npy::choose_array;

/// What a dimension of steps may be called.
const TIME_NAMES: [&str; 7] = ["time", "times", "t", "step", "steps", "frame", "frames"];
/// About this many values are read at once.
const PART: u64 = 1 << 22;

/// The variables of a file that can be read as arrays.
pub(super) fn arrays(dataset: &Dataset) -> Vec<&NcVariable> {
    let is_bare = |own: &&NcVariable| {
        own.dimensions.len() == 3
            && !places::is_coordinate(dataset, own)
            && places::find(dataset, own).is_none()
    };
    dataset.variables.iter().filter(is_bare).collect()
}

pub(super) fn read(dataset: &Dataset, reading: &mut Reading) -> Result<Forecast, Error> {
    let variable_of = |own: &&NcVariable| Variable {
        name: own.name.clone(),
        title: own.text("long_name"),
        unit: tidy_unit(&own.text("units")),
        ..Variable::default()
    };
    let candidates = arrays(dataset);
    let variables: Vec<_> = candidates.iter().map(variable_of).collect();
    let index = choose_array(&variables, reading)?;
    let (own, lengths) = (candidates[index], [0, 1, 2].map(|axis| candidates[index].dimensions[axis].size));
    let mut array = ArrayValues::new(&lengths)?;
    let slices = (PART / (lengths[1] * lengths[2])).max(1);
    for first in (0..lengths[0]).step_by(slices as usize) {
        let ranges = [first..lengths[0].min(first + slices), 0..lengths[1], 0..lengths[2]];
        let part = ranges.map(|range| NcSliceInfoElem::Slice { start: range.start, end: range.end, step: 1 });
        array.extend(dataset.read(own, part.into())?);
        (reading.progress)(first as f64 / lengths[0] as f64);
    }
    let name = |axis: usize| &own.dimensions[axis].name;
    let axes = match (0..3).find(|&axis| TIME_NAMES.contains(&name(axis).to_lowercase().as_str())) {
        Some(1) => [1, 0, 2],
        Some(2) => [2, 0, 1],
        _ => [0, 1, 2],
    };
    let [steps, rows, columns] = axes.map(|axis| quoted(name(axis)));
    let notice = format!(
        "No coordinates were found for its places, so it is read as an array: steps along {steps}, rows along {rows} and columns along {columns}."
    );
    Forecast::of_array(array.transposed(axes), &variables[index], vec![notice], reading)
}
