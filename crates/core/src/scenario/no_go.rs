//! The polygons that are never entered, and what makes one valid.

use std::ops::Deref;
use std::sync::Arc;

use lull_geo::polygon_file::{self, Kind};
use lull_geometry::polygon::{self, CLEARANCE, Place, edges, is_within, surrounds};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Error, Units};

const MOST_POLYGONS: usize = 1000;
const MOST_CORNERS: usize = 100_000;

/// Places that are never entered: polygons on the map, each a list of corners. Clones share them.
#[derive(Clone, Debug, Default)]
pub struct NoGo(Arc<[Vec<Place>]>);

impl NoGo {
    /// The size of the largest GeoJSON file.
    pub const MOST_BYTES: usize = polygon_file::MOST_BYTES;

    /// Reads the polygons of a GeoJSON file, whose coordinates are those of `units`: longitude and
    /// latitude for a table that has them. Holes stay open.
    ///
    /// Fails on anything that is not an area, and names the feature.
    ///
    /// ```
    /// # use lull_core::{NoGo, Planner, Problem, Scenario, Units};
    /// let mut scenario = Scenario::three_peaks(16);
    /// let file = r#"{"type": "Polygon", "coordinates": [[[-2, -2], [2, -2], [0, 3], [-2, -2]]]}"#;
    /// scenario.no_go = NoGo::from_geojson(file.as_bytes(), &Units::plain(&scenario))?;
    /// let plan = Planner::Optimal.plan(&Problem::new(&scenario)?)?;
    /// assert!(plan.track.iter().all(|&[x, y, _]| scenario.no_go.polygon_at([x, y]).is_none()));
    /// # Ok::<(), lull_core::Error>(())
    /// ```
    pub fn from_geojson(bytes: &[u8], units: &Units) -> Result<Self, Error> {
        Self::read_geojson(bytes, units).map(|(areas, _)| areas)
    }

    /// As [`NoGo::from_geojson`], with a notice if an area goes the long way round the Earth, and was probably meant to
    /// cross the date line.
    pub fn read_geojson(bytes: &[u8], units: &Units) -> Result<(Self, Option<String>), Error> {
        let refusal = if bytes.len() > Self::MOST_BYTES { Error::PastLimit } else { Error::Unreadable };
        let (polygons, notice) = polygon_file::read(bytes, units, Kind::NoGo).map_err(refusal)?;
        let rings = || polygons.iter().flatten();
        check_size(rings().count(), rings().map(Vec::len).sum())?;
        let outlines: Vec<_> =
            polygons.into_iter().flat_map(|rings| polygon_file::on_map(rings, units)).collect();
        Ok((outlines.into(), notice))
    }

    /// The index of the last polygon that holds a place.
    pub fn polygon_at(&self, place: [f64; 2]) -> Option<usize> {
        self.iter().rposition(|polygon| surrounds(polygon, place))
    }

    /// How many corners there are in all.
    pub fn corners(&self) -> usize {
        self.iter().map(Vec::len).sum()
    }

    pub(crate) fn is_none(&self) -> bool {
        self.is_empty()
    }

    /// Fails if there are too many polygons or corners, if a polygon is not valid, or if one of the named `stops` is inside
    /// one.
    pub(crate) fn validate(&self, stops: &[(String, Place)], half_width: f64) -> Result<(), Error> {
        check_size(self.len(), self.corners())?;
        for (index, polygon) in self.iter().enumerate() {
            let refuse = |fault: &str| {
                Error::bad_key(format!("no_go[{index}]"), format!("area {} {fault}", index + 1))
            };
            polygon::check(polygon).map_err(refuse)?;
            let is_on = |end| edges(polygon).any(|edge| is_within(edge, end, CLEARANCE * half_width));
            for &(ref name, end) in stops {
                if surrounds(polygon, end) || is_on(end) {
                    return Err(refuse(&format!("has {name} inside it: move one of them")));
                }
            }
        }
        Ok(())
    }
}

fn check_size(polygons: usize, corners: usize) -> Result<(), Error> {
    let past = |count, what| {
        Err(Error::PastLimit(format!("`no_go` has {count} {what}: simplify it, or cut it to the map")))
    };
    if polygons > MOST_POLYGONS {
        past(polygons, "polygons, and the limit is 1000")
    } else if corners > MOST_CORNERS {
        past(corners, "corners, and the limit is 100,000")
    } else {
        Ok(())
    }
}

impl Deref for NoGo {
    type Target = [Vec<[f64; 2]>];

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl From<Vec<Vec<[f64; 2]>>> for NoGo {
    fn from(polygons: Vec<Vec<Place>>) -> Self {
        Self(polygons.into())
    }
}

impl PartialEq for NoGo {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0 == other.0
    }
}

impl Serialize for NoGo {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0[..].serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for NoGo {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::deserialize(deserializer).map(Self::from)
    }
}
