//! Lays a second grid, such as a flow's, over a map that has been made.

use lull_geo::Units;
use lull_geo::earth::{KM_PER_DEGREE, wrapped};
use lull_geo::quantity::Unit;
use lull_geo::text::quoted;
use lull_geometry::Place;

use super::curved::{gaps_of, mesh_on_map};
use super::lines::{Lines, reaching, usual_gap};
use super::straight::{lines_of, on_the_globe};
use super::straightened;
use crate::series::{Axes, PointPositions};
use crate::warp::Warp;
use crate::{Error, TableSource};

/// The part of a grid that a map needs. Its fields are as those of a [`Framing`](super::Framing).
pub(crate) struct Overlay {
    pub warp: Warp,
    pub axes: [Vec<f64>; 2],
    pub lines: [Vec<usize>; 2],
    pub spacing: f64,
    /// No point that is further than this from the map's centre, along x or y, is the corner of a cell on the map.
    pub reach: f64,
}

impl Overlay {
    fn coordinates(&self, index: usize) -> Place {
        [self.axes[0][index % self.axes[0].len()], self.axes[1][index / self.axes[0].len()]]
    }

    /// Where the point with an index is on the map. It is NaN if that is not known.
    pub fn position(&self, index: usize) -> Place {
        self.warp.invert(index, self.coordinates(index))
    }

    /// Its longitude and latitude. Each point at a pole keeps its own longitude, which says where its east is.
    pub fn degrees(&self, index: usize, units: &Units) -> Place {
        if let Warp::Degrees(_) = self.warp {
            self.coordinates(index)
        } else {
            units.to_table(self.position(index))
        }
    }
}

pub(crate) fn overlay(
    places: &PointPositions,
    units: &Units,
    source: &TableSource,
) -> Result<Overlay, Error> {
    let straight = places.curved.as_ref().and_then(|curved| straightened(curved, places.shape));
    // What the user says of x and y is about the threat's, unless the flow's could be what is meant.
    let could_be_degrees =
        |axes: &Axes| axes.values[1].iter().all(|y| y.abs() <= 90.0) && Unit::new(&axes.unit, "m").is_none();
    match (&places.axes, &places.curved, units.is_geographic()) {
        (_, Some(curved), true) => match straight {
            Some(axes) => of_degrees(&axes, units),
            None => {
                let gaps = gaps_of(curved, places.shape)?;
                let (warp, lines) = mesh_on_map(curved, places.shape, gaps, units, units.half_width());
                let axes = lines.each_ref().map(|lines| (0..lines.len()).map(|line| line as f64).collect());
                Ok(Overlay { warp, axes, lines, spacing: gaps[0].min(gaps[1]), reach: f64::INFINITY })
            }
        },
        (Some(axes), None, true)
            if axes.are_degrees || source.geographic == Some(true) && could_be_degrees(axes) =>
        {
            of_degrees(axes, units)
        }
        (Some(axes), _, false) if !axes.are_degrees || source.geographic == Some(false) => {
            of_lengths(axes, units)
        }
        _ => Err(Error::bad_table(
            "of the threat and the flow, one is placed by longitude and latitude and the other by plain x and y: \
             give both in the same, or say that x and y are degrees (--geographic true)",
        )),
    }
}

fn of_degrees(axes: &Axes, units: &Units) -> Result<Overlay, Error> {
    let (lines, [x, y], half_width) = (lines_of(axes, true)?, units.centre(), units.half_width());
    let globe = on_the_globe(lines, axes.names.clone(), [x, y, half_width]);
    if units.is_azimuthal() {
        let widest = globe
            .axes
            .iter()
            .flat_map(|lines| lines.windows(2))
            .fold(0.0, |widest, pair| f64::max(widest, pair[1] - pair[0]));
        let reach = half_width + 3.0 * KM_PER_DEGREE * widest;
        return Ok(Overlay {
            warp: globe.warp,
            axes: globe.axes,
            lines: globe.lines,
            spacing: globe.spacing,
            reach,
        });
    }
    // The grid may count its longitudes from 0 to 360, and the map from −180 to 180.
    let middle = globe.axes[0][0].midpoint(globe.axes[0][globe.axes[0].len() - 1]);
    let (centre, stretch) = ([middle + wrapped(x - middle), y], units.stretch());
    let on_map = |axis: usize| {
        let positions = globe.axes[axis].iter().map(|at| (at - centre[axis]) * stretch[axis]);
        positions.zip(globe.lines[axis].iter().copied()).collect()
    };
    Ok(flat([0, 1].map(on_map), half_width))
}

fn of_lengths(axes: &Axes, units: &Units) -> Result<Overlay, Error> {
    let (own, on_map) = (axes.unit.as_str(), units.length_unit());
    let per_unit = match Unit::new(own, on_map) {
        Some(unit) => 1.0 / unit.count(1.0),
        None if own.is_empty() || on_map.is_empty() => 1.0,
        None => {
            return Err(Error::bad_table(format!(
                "the threat's x and y are in {} and the flow's in {}: convert them to one unit",
                quoted(on_map),
                quoted(own)
            )));
        }
    };
    let mut lines = lines_of(axes, false)?;
    for (lines, centre) in lines.iter_mut().zip(units.centre()) {
        lines.iter_mut().for_each(|line| line.0 = line.0 * per_unit - centre);
    }
    Ok(flat(lines, units.half_width()))
}

/// `lines` are in the map's own coordinates.
fn flat(lines: [Lines; 2], half_width: f64) -> Overlay {
    let lines = lines.map(|lines| reaching(&lines, -half_width, half_width));
    Overlay {
        warp: Warp::Flat,
        axes: lines.each_ref().map(|lines| lines.iter().map(|line| line.0).collect()),
        spacing: usual_gap(&lines[0]).min(usual_gap(&lines[1])),
        lines: lines.map(|lines| lines.into_iter().map(|line| line.1).collect()),
        reach: f64::INFINITY,
    }
}
