//! When the map is a square around the trip, and which square.

use lull_geo::earth::{self, Azimuthal};
use lull_geometry::polygon::{Place, bounds};

use crate::{Error, MapExtent, TableSource};

/// A flat map of an area wider than this many km distorts too much, so the map is made around the trip instead.
pub(super) const WIDEST_FLAT: f64 = 1000.0;

/// A trip's map is this many times as wide as the trip, which puts its ends on points of the usual grid.
pub(super) const MARGIN: f64 = 127.0 / 79.0;

/// A trip's map reaches at least this many of the data's spacings to each side of its centre.
pub(super) const LEAST_SPACINGS: f64 = 6.0;

/// The greatest half width, in km, of a map made before the trip is known. `MOST_HALF_WIDTH` is the greatest of any map: its
/// corners then almost reach the opposite side of the Earth.
const FIRST_HALF_WIDTH: f64 = 1500.0;
pub const MOST_HALF_WIDTH: f64 = 14_000.0;

pub(super) fn is_on_earth([x, y]: &Place) -> bool {
    x.abs() <= 720.0 && y.abs() <= 90.0 + 1e-4
}

pub(super) fn is_around_trip(source: &TableSource, is_wide: bool) -> bool {
    source.map.map_or(source.square.is_some() || (is_wide && !source.has_first_rules()), |map| {
        map == MapExtent::Trip
    })
}

/// The square around a trip on the Earth. `whole` is the data's centre and half width, for a trip that is not known yet.
pub(super) fn square_on_earth(
    source: &TableSource,
    trip: &[Place],
    whole: (Place, f64),
    spacing: f64,
) -> Result<[f64; 3], Error> {
    if let Some([x, y]) = trip.iter().find(|place| !is_on_earth(place)) {
        return Err(Error::bad_table(format!(
            "{x},{y} is no place on the Earth: give the longitude first, and then the latitude"
        )));
    }
    let about = |centre: Place| {
        bounds(&trip.iter().map(|&place| Azimuthal::about(centre).project(place)).collect::<Vec<_>>())
    };
    let (centre, half_width) = match (source.square, trip) {
        (Some(square), _) => return Ok(square),
        (_, []) => (whole.0, whole.1.min(FIRST_HALF_WIDTH)),
        (_, &[only]) => (only, (2.0 * whole.1).min(FIRST_HALF_WIDTH)),
        (_, &[start, ref via @ .., goal]) => {
            let mut centre = earth::middle([start, goal]);
            if !via.is_empty() {
                let [low, high] = about(centre);
                centre = Azimuthal::about(centre).invert([0, 1].map(|axis| low[axis].midpoint(high[axis])));
            }
            (centre, MARGIN * about(centre).as_flattened().iter().fold(0.0, |reach, at| at.abs().max(reach)))
        }
    };
    Ok([centre[0], centre[1], half_width.max(LEAST_SPACINGS * spacing).min(MOST_HALF_WIDTH)])
}
