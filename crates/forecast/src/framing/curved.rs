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

pub(super) fn of_mesh(
    curved: &Curved,
    [width, height]: [usize; 2],
    source: &TableSource,
    trip: &[Place],
) -> Result<Framing, Error> {
    let place = |index: usize| curved.degrees[index];
    // A sample of some thousands of points is enough to estimate the grid's extent and spacing.
    let some = |length: usize| (0..length - 1).step_by(length.div_ceil(64)).chain([length - 2]);
    let samples: Vec<_> = some(height).flat_map(|j| some(width).map(move |i| j * width + i)).collect();
    let gaps = [1, width].map(|step| {
        let pairs = samples
            .iter()
            .map(|&index| [place(index), place(index + step)])
            .filter(|pair| pair.iter().all(is_on_earth));
        median(pairs.map(|[from, to]| earth::distance(from, to)).collect())
    });
    if !gaps.iter().all(|gap| *gap > 1e-6) {
        return Err(Error::bad_table("the longitudes and latitudes make no grid: the file may be damaged"));
    }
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

    let (map, near) = (Azimuthal::about([x, y]), half_width + 3.0 * gaps[0].max(gaps[1]));
    let node = |index: usize| {
        let is_candidate =
            is_on_earth(&place(index)) && (place(index)[1] - y).abs() * KM_PER_DEGREE <= 1.5 * near;
        is_candidate.then(|| map.project(place(index))).filter(|at| at[0].abs().max(at[1].abs()) <= near)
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
    Ok(Framing {
        units: Units::about([x, y], Projection::Azimuthal),
        names: curved.names.clone(),
        warp: Warp::Mesh(Mesh::new(kept, columns.len(), half_width, gaps[0].max(gaps[1])).into()),
        axes: [columns.len(), rows.len()].map(|count| (0..count).map(|line| line as f64).collect()),
        lines: [columns.collect(), rows.collect()],
        reach: [half_width; 2],
        spacing: gaps[0].min(gaps[1]),
        square,
        extent: bounds(
            &corners().map(|[x, y]| [centre[0] + earth::wrapped(x - centre[0]), y]).collect::<Vec<_>>(),
        ),
    })
}
