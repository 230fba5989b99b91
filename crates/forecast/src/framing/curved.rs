//! The map over a grid whose every point has a longitude and a latitude of its own.

use std::ops::Range;

use lull_geo::earth::{self, Azimuthal, KM_PER_DEGREE};
use lull_geo::{Projection, Units};
use lull_geometry::polygon::{Place, bounds};

use super::Framing;
use super::lines::median;
use super::square::{MOST_HALF_WIDTH, WIDEST_FLAT, is_around_trip, is_on_earth, square_on_earth};
use crate::mesh::Mesh;
use crate::series::Curved;
use crate::warp::Warp;
use crate::{Error, TableSource};

/// The first corners of some thousands of cells, which are enough to estimate a grid's extent and spacing.
fn samples([width, height]: [usize; 2]) -> Vec<usize> {
    let some = |length: usize| (0..length - 1).step_by(length.div_ceil(64)).chain([length - 2]);
    some(height).flat_map(|j| some(width).map(move |i| j * width + i)).collect()
}

/// The usual distance in km between columns, and between rows.
pub(super) fn gaps_of(curved: &Curved, shape: [usize; 2]) -> Result<[f64; 2], Error> {
    let gaps = [1, shape[0]].map(|step| {
        let pairs = samples(shape)
            .into_iter()
            .map(|index| [curved.degrees[index], curved.degrees[index + step]])
            .filter(|pair| pair.iter().all(is_on_earth));
        median(pairs.map(|[from, to]| earth::distance(from, to)).collect())
    });
    if !gaps.iter().all(|gap| *gap > 1e-6) {
        return Err(Error::bad_table("the longitudes and latitudes make no grid: the file may be damaged"));
    }
    Ok(gaps)
}

pub(super) fn of_mesh(
    curved: &Curved,
    shape @ [width, _]: [usize; 2],
    source: &TableSource,
    trip: &[Place],
) -> Result<Framing, Error> {
    let place = |index: usize| curved.degrees[index];
    let (samples, gaps) = (samples(shape), gaps_of(curved, shape)?);
    let corners = || {
        samples
            .iter()
            .flat_map(|index| [0, 1, width, width + 1].map(|step| place(index + step)))
            .filter(is_on_earth)
    };
    let extent =
        |centre| bounds(&corners().map(|place| Azimuthal::about(centre).project(place)).collect::<Vec<_>>());
    let mean = earth::middle(corners());
    let [low, high] = extent(mean);
    let centre = Azimuthal::about(mean)
        .invert([0, 1].map(|axis| low[axis].midpoint(high[axis])))
        .map(|at| (at * 1e4).round() / 1e4);
    let reach =
        extent(centre).as_flattened().iter().fold(0.0, |reach, at| at.abs().max(reach)).min(MOST_HALF_WIDTH);
    let square = is_around_trip(source, 2.0 * reach > WIDEST_FLAT)
        .then(|| square_on_earth(source, trip, (centre, reach), gaps[0].max(gaps[1])))
        .transpose()?;
    let [x, y, half_width] = square.unwrap_or([centre[0], centre[1], (reach * 1e3).ceil() / 1e3]);

    let units = Units::about([x, y], Projection::Azimuthal);
    let (warp, lines) = mesh_on_map(curved, shape, gaps, &units, half_width);
    Ok(Framing {
        units,
        names: curved.names.clone(),
        warp,
        axes: lines.each_ref().map(|lines| (0..lines.len()).map(|line| line as f64).collect()),
        lines,
        reach: [half_width; 2],
        spacing: gaps[0].min(gaps[1]),
        square,
        extent: bounds(
            &corners().map(|[x, y]| [centre[0] + earth::wrapped(x - centre[0]), y]).collect::<Vec<_>>(),
        ),
    })
}

/// The part of a grid that is on a map or near it, and which of the file's columns and rows that is.
pub(super) fn mesh_on_map(
    curved: &Curved,
    [width, height]: [usize; 2],
    gaps: [f64; 2],
    units: &Units,
    half_width: f64,
) -> (Warp, [Vec<usize>; 2]) {
    let (place, centre @ [_, y]) = (|index: usize| curved.degrees[index], units.centre());
    let (map, near) = (Azimuthal::about(centre), half_width + 3.0 * gaps[0].max(gaps[1]));
    let on_map = |place: Place| if units.is_azimuthal() { map.project(place) } else { units.to_map(place) };
    let node = |index: usize| {
        let is_candidate =
            is_on_earth(&place(index)) && (place(index)[1] - y).abs() * KM_PER_DEGREE <= 1.5 * near;
        is_candidate.then(|| on_map(place(index))).filter(|at| at[0].abs().max(at[1].abs()) <= near)
    };
    let nodes: Vec<_> = (0..width * height)
        .map(|index| node(index).map_or([f32::NAN; 2], |at| at.map(|at| at as f32)))
        .collect();
    let mut window = [Range { start: width - 2, end: 2 }, Range { start: height - 2, end: 2 }];
    for index in (0..nodes.len()).filter(|&index| !nodes[index][0].is_nan()) {
        for (lines, line) in window.iter_mut().zip([index % width, index / width]) {
            *lines = lines.start.min(line)..lines.end.max(line + 1);
        }
    }
    let [columns, rows] = window.map(|lines| lines.start..lines.end.max(lines.start + 2));
    let kept = rows.clone().flat_map(|j| &nodes[j * width..][columns.clone()]).copied().collect();
    let mesh = Mesh::new(kept, columns.len(), half_width, gaps[0].max(gaps[1]));
    (Warp::Mesh(mesh.into()), [columns.collect(), rows.collect()])
}
