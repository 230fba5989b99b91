//! Turns a velocity from the axes of its file to those of the map.
//!
//! Neither need be east and north. A projected grid's rows cross the parallels, and on an azimuthal map north is up only
//! at the centre. A map also stretches the Earth, so a parcel that moves 1 km on the water may move more on the map.

use lull_geo::Units;
use lull_geo::earth::Azimuthal;
use lull_geometry::Place;

use crate::file_set::{Basis, GridAngles, Orientation};
use crate::series::PointPositions;

/// What a velocity of 1 along the first axis becomes, and one along the second.
pub(crate) type Matrix = [[f64; 2]; 2];

const UNCHANGED: Matrix = [[1.0, 0.0], [0.0, 1.0]];
/// Where a grid's rows are within this many radians of east, it hardly matters along which of the two a component is.
const SLIGHT_ANGLE: f64 = 0.01;
/// The step, in km, over which the stretch of an azimuthal map is measured.
const STEP: f64 = 1e-4;
/// A flat map stretches the parallels without end towards a pole, and so is taken to stretch them at most this much.
const MOST_STRETCH: f64 = 100.0;

pub(crate) fn apply([first, second]: Matrix, [u, v]: [f64; 2]) -> [f64; 2] {
    [u * first[0] + v * second[0], u * first[1] + v * second[1]]
}

fn rotation(angle: f64, scale: f64) -> Matrix {
    let (sin, cos) = angle.sin_cos();
    [[scale * cos, scale * sin], [-scale * sin, scale * cos]]
}

/// The km east and north from one line of a curved grid to the next, at a point: along its row if `axis` is 0, and along
/// its column if it is 1. It is `None` if the grid is not curved, or if the places there are unknown.
fn step(places: &PointPositions, point: [usize; 2], axis: usize) -> Option<Place> {
    let degrees = &places.curved.as_ref()?.degrees;
    let map = Azimuthal::about(degrees[point[1] * places.shape[0] + point[0]]);
    let neighbour = |lines: isize| {
        let mut other = point;
        other[axis] = point[axis].checked_add_signed(lines).filter(|&line| line < places.shape[axis])?;
        Some(map.project(degrees[other[1] * places.shape[0] + other[0]]))
            .filter(|at| (at[0] + at[1]).is_finite())
    };
    // At an edge, a second neighbour on the one side allows for the bend of the line.
    let one_sided = |side: isize| {
        let near = neighbour(side)?;
        let step = neighbour(2 * side).map_or(near, |far| [0, 1].map(|k| 2.0 * near[k] - far[k] / 2.0));
        Some(step.map(|km| km * side as f64))
    };
    match neighbour(-1).zip(neighbour(1)) {
        Some((before, after)) => Some([0, 1].map(|k| (after[k] - before[k]) / 2.0)),
        None => one_sided(1).or_else(|| one_sided(-1)),
    }
}

/// The angles that a file gives, if they are of this grid.
fn angles_of<'a>(places: &PointPositions, orientation: &'a Orientation) -> Option<&'a GridAngles> {
    orientation.angles.as_ref().filter(|angles| angles.shape == places.shape)
}

fn is_falling(places: &PointPositions, axis: usize) -> bool {
    places.axes.as_ref().is_some_and(|axes| axes.values[axis][1] < axes.values[axis][0])
}

/// The angle from east to a grid's x axis at a point, counterclockwise. It is NaN if it is not known.
fn grid_angle(places: &PointPositions, orientation: &Orientation, point @ [i, j]: [usize; 2]) -> f64 {
    if let Some(angles) = angles_of(places, orientation) {
        return angles.radians[j * places.shape[0] + i];
    }
    if places.curved.is_none() {
        return 0.0;
    }
    let sign = if orientation.is_x_reversed.unwrap_or(is_falling(places, 0)) { -1.0 } else { 1.0 };
    step(places, point, 0).map_or(f64::NAN, |[east, north]| (sign * north).atan2(sign * east))
}

/// Some hundreds of a grid's points, spread evenly.
fn some_points(places: &PointPositions) -> impl Iterator<Item = [usize; 2]> {
    let some = |length: usize| (0..length).step_by(length.div_ceil(16)).chain([length - 1]);
    some(places.shape[1]).flat_map(move |j| some(places.shape[0]).map(move |i| [i, j]))
}

/// Whether a grid's x axis is anywhere far from east.
pub(crate) fn is_turned(places: &PointPositions, orientation: &Orientation) -> bool {
    some_points(places).any(|point| grid_angle(places, orientation, point).abs() > SLIGHT_ANGLE)
}

/// Whether a grid's y lies to the right of its x, and the file gives no angles. Models have it to the left, so the grid may
/// have been flipped since, with or without its components.
pub(crate) fn is_mirrored(places: &PointPositions, orientation: &Orientation) -> bool {
    let is_known = orientation.is_x_reversed.is_some() || angles_of(places, orientation).is_some();
    let area =
        |point| step(places, point, 0).zip(step(places, point, 1)).map(|(x, y)| x[0] * y[1] - x[1] * y[0]);
    let sign = if is_falling(places, 0) == is_falling(places, 1) { 1.0 } else { -1.0 };
    !is_known && sign * some_points(places).filter_map(area).sum::<f64>() < 0.0
}

/// Turns and stretches the velocities of one grid.
pub(crate) struct Turning<'a> {
    pub places: &'a PointPositions,
    pub orientation: &'a Orientation,
    pub basis: Basis,
    pub units: &'a Units,
}

impl Turning<'_> {
    /// For a map in degrees: the matrix at a point of the file's grid, which has this longitude and latitude.
    pub fn on_earth(&self, point: [usize; 2], degrees: Place) -> Matrix {
        let to_map = if self.units.is_azimuthal() {
            let (map, here) = (Azimuthal::about(self.units.centre()), Azimuthal::about(degrees));
            let origin = map.project(degrees);
            UNCHANGED.map(|way| {
                let moved = map.project(here.invert(way.map(|km| km * STEP)));
                [0, 1].map(|axis| (moved[axis] - origin[axis]) / STEP)
            })
        } else {
            let stretch = self.units.centre()[1].to_radians().cos() / degrees[1].to_radians().cos().abs();
            [[stretch.min(MOST_STRETCH), 0.0], [0.0, 1.0]]
        };
        match self.basis {
            Basis::Earth => to_map,
            Basis::Grid => rotation(grid_angle(self.places, self.orientation, point), 1.0)
                .map(|axis| apply(to_map, axis)),
        }
    }

    /// For a map in the file's own x and y: the matrix at a point of its grid. `km_per_unit` is the length of the unit of
    /// those, if it is known.
    pub fn on_plane(&self, point @ [i, _]: [usize; 2], km_per_unit: Option<f64>) -> Matrix {
        let scale = || {
            let ([east, north], xs) = (step(self.places, point, 0)?, &self.places.axes.as_ref()?.values[0]);
            let (before, after) = (i.saturating_sub(1), (i + 1).min(xs.len() - 1));
            Some((xs[after] - xs[before]).abs() / (after - before) as f64 * km_per_unit? / east.hypot(north))
        };
        let angle =
            if self.basis == Basis::Earth { -grid_angle(self.places, self.orientation, point) } else { 0.0 };
        rotation(angle, scale().unwrap_or(1.0))
    }
}
