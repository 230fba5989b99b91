//! Brings together the components of a staggered grid.
//!
//! Ocean and weather models such as ROMS, NEMO and WRF use Arakawa's C grid. It has u on the left and right faces of each
//! cell, and v on the lower and upper ones. So the cells' centres lie in the rows of u and in the columns of v, and each
//! component there is the mean of its two faces.

use std::ops::Range;
use std::rc::Rc;

use lull_geo::earth::{self, Azimuthal};
use lull_geometry::Place;

use crate::Error;
use crate::series::{Axes, Curved, PointPositions, Series, Store};

/// The share of a cell by which one grid may be off the middle of the other's cells.
const TOLERANCE: f64 = 0.15;

/// Moves both components to the cells' centres. Returns `None`, and changes nothing, unless they are on a C grid.
pub(crate) fn centre([u, v]: &mut [Series; 2]) -> Option<()> {
    let [right, up] = offset(&u.places, &v.places)?;
    // Where the first centre lies along the columns of u, and along the rows of v.
    let (starts, shape) = ([right, -up], [v.places.shape[0], u.places.shape[1]]);
    let faces = [u.places.shape[0], v.places.shape[1]];
    let [across, along] = [0, 1].map(|axis| Faces::around(starts[axis], shape[axis], faces[axis]));
    let (across, along) = (across?, along?);
    let axes = u.places.axes.as_ref().zip(v.places.axes.as_ref()).map(|(of_u, of_v)| Axes {
        names: [of_v.names[0].clone(), of_u.names[1].clone()],
        values: [of_v.values[0].clone(), of_u.values[1].clone()],
        ..of_u.clone()
    });
    let curved = u.places.curved.as_ref().map(|curved| {
        let rows = curved.degrees.chunks_exact(faces[0]);
        let degrees = rows.flat_map(|row| (0..shape[0]).map(move |i| across.place(row, i))).collect();
        Curved { names: curved.names.clone(), degrees: Rc::new(degrees) }
    });
    for (axis, (series, faces)) in [(u, across), (v, along)].into_iter().enumerate() {
        series.places = PointPositions { shape, axes: axes.clone(), curved: curved.clone() };
        // Frames that share a store must still do so, to be read in batches.
        for run in series.frames.chunk_by_mut(|a, b| {
            a.store.as_ref().zip(b.store.as_ref()).is_some_and(|(a, b)| Rc::ptr_eq(a, b))
        }) {
            let centred =
                run[0].store.clone().map(|store| Rc::new(Centred { store, axis, faces }) as Rc<dyn Store>);
            run.iter_mut().for_each(|frame| frame.store = centred.clone());
        }
    }
    Some(())
}

/// How many columns and rows of `u` each point of `v` lies from the point of `u` with the same indices, if both numbers
/// are half way between whole ones.
fn offset(u: &PointPositions, v: &PointPositions) -> Option<[f64; 2]> {
    let [width, height] = [0, 1].map(|axis| u.shape[axis].min(v.shape[axis]) - 1);
    let seen_from = |[i, j]: [usize; 2]| -> Option<[Place; 3]> {
        let wanted = [(u, i + 1, j), (u, i, j + 1), (v, i, j)];
        if let Some((own, _)) = u.curved.as_ref().zip(v.curved.as_ref()) {
            let map = Azimuthal::about(own.degrees[j * u.shape[0] + i]);
            let [a, b, c] = wanted
                .map(|(grid, i, j)| Some(map.project(grid.curved.as_ref()?.degrees[j * grid.shape[0] + i])));
            return Some([a?, b?, c?]);
        }
        let [xs, ys] = &u.axes.as_ref().filter(|_| u.curved.is_none() && v.curved.is_none())?.values;
        let [a, b, c] = wanted.map(|(grid, column, row)| {
            grid.axes.as_ref().map(|axes| [axes.values[0][column] - xs[i], axes.values[1][row] - ys[j]])
        });
        Some([a?, b?, c?])
    };
    // The middle of the grid is tried first. Its places may be unknown, as some models leave them over land.
    let cells = (0..width * height).cycle().skip(height / 2 * width + width / 2).take(width * height);
    let mut known = cells.map_while(|cell| seen_from([cell % width, cell / width]));
    let [column, row, other] = known.find(|places| places.as_flattened().iter().all(|at| at.is_finite()))?;
    let cross = |a: Place, b: Place| a[0] * b[1] - a[1] * b[0];
    let found = [cross(other, row), cross(column, other)].map(|area| area / cross(column, row));
    let halves = found.map(|cells| cells.floor() + 0.5);
    (0..2).all(|axis| (found[axis] - halves[axis]).abs() <= TOLERANCE).then_some(halves)
}

/// The faces on both sides of each centre, along one axis.
#[derive(Clone, Copy)]
struct Faces {
    /// The index of the face before the first centre. It is negative if the file has no such face.
    first: isize,
    count: usize,
}

impl Faces {
    /// `start` is where the first of the centres lies among the faces. It is `None` if some lie far beyond those.
    fn around(start: f64, centres: usize, count: usize) -> Option<Self> {
        let beyond = start + centres as f64 - count as f64;
        (start >= -1.5 && beyond <= 1.5).then_some(Self { first: start.floor() as isize, count })
    }

    /// The two faces of a centre. One at the edge has a single face, which stands for both.
    fn of(self, centre: usize) -> [usize; 2] {
        [0, 1].map(|side| centre.saturating_add_signed(self.first + side).min(self.count - 1))
    }

    /// The longitude and latitude of a centre, from those of a row of faces.
    fn place(self, row: &[Place], centre: usize) -> Place {
        let [before, after] = self.of(centre);
        if before != after {
            return earth::middle([row[before], row[after]]);
        }
        let (map, inner) = (Azimuthal::about(row[before]), if before == 0 { 1 } else { before - 1 });
        let cells_out = (centre as f64 + self.first as f64 + 0.5 - before as f64).abs();
        map.invert(map.project(row[inner]).map(|km| -km * cells_out))
    }
}

/// A component at the cells' centres.
struct Centred {
    store: Rc<dyn Store>,
    axis: usize,
    faces: Faces,
}

impl Store for Centred {
    fn read(&self, frames: Range<usize>, window: &[Range<usize>; 2]) -> Result<Vec<f64>, Error> {
        let (axis, mut stored) = (self.axis, window.clone());
        stored[axis] = self.faces.of(window[axis].start)[0]..self.faces.of(window[axis].end - 1)[1] + 1;
        let values = self.store.read(frames, &stored)?;
        let mut centred = Vec::new();
        for frame in values.chunks_exact(stored[0].len() * stored[1].len()) {
            for point in window[1].clone().flat_map(|j| window[0].clone().map(move |i| [i, j])) {
                let on_faces = self.faces.of(point[axis]).map(|face| {
                    let [i, j] = if axis == 0 { [face, point[1]] } else { [point[0], face] };
                    frame[(j - stored[1].start) * stored[0].len() + i - stored[0].start]
                });
                centred.push(match on_faces {
                    // A face with no value is the shore, through which nothing flows.
                    [one, other] | [other, one] if other.is_nan() => one / 2.0,
                    [one, other] => one.midpoint(other),
                });
            }
        }
        Ok(centred)
    }
}
