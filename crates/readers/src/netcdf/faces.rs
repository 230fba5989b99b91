//! Places the velocities of ROMS, which lie on the faces between its cells, in a file that gives only the cells' centres.

use std::rc::Rc;

use lull_forecast::reading::{Curved, PointPositions};
use lull_geo::earth;
use netcdf_reader::{NcDimension, NcVariable};

use super::dataset::Dataset;
use super::places;

/// For a variable on faces that have no coordinates: the variable as it would be on the centres, and the axis along which
/// it lies between those.
pub(super) fn on_centres(dataset: &Dataset, variable: &NcVariable) -> Option<(NcVariable, usize)> {
    let [.., rows, columns] = &variable.dimensions[..] else { return None };
    let axis = [(columns, "xi_u"), (rows, "eta_v")].iter().position(|(own, name)| own.name == *name)?;
    let mut centred = variable.clone();
    for (index, (own, name)) in centred.dimensions.iter_mut().rev().zip(["xi_rho", "eta_rho"]).enumerate() {
        *own = NcDimension {
            name: name.into(),
            size: own.size.checked_add(u64::from(index == axis))?,
            ..own.clone()
        };
    }
    (places::find(dataset, variable).is_none() && places::find(dataset, &centred).is_some())
        .then_some((centred, axis))
}

/// The places half way between some centres, along one axis.
pub(super) fn between(centres: PointPositions, axis: usize) -> PointPositions {
    let PointPositions { mut shape, mut axes, curved } = centres;
    let (width, step) = (shape[0], [1, shape[0]][axis]);
    shape[axis] -= 1;
    if let Some(axes) = &mut axes {
        axes.values[axis] = axes.values[axis].windows(2).map(|pair| pair[0].midpoint(pair[1])).collect();
    }
    let curved = curved.map(|Curved { names, degrees }| {
        let points = (0..shape[1]).flat_map(|j| (0..shape[0]).map(move |i| j * width + i));
        let middles = points.map(|point| earth::middle([degrees[point], degrees[point + step]]));
        Curved { names, degrees: Rc::new(middles.collect()) }
    });
    PointPositions { shape, axes, curved }
}
