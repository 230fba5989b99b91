//! The polygons that are never entered, and what makes one valid.

use std::ops::Deref;
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::polygon::{Place, edges, is_within, side, surrounds};
use crate::Error;

pub(super) const MOST_POLYGONS: usize = 1000;
pub(super) const MOST_CORNERS: usize = 100_000;
/// A route keeps this share of the map's half width from an outline, so that no rounding puts it inside.
pub(super) const CLEARANCE: f64 = 1e-7;

/// Places that are never entered: polygons on the map, each a list of corners. Clones share them.
#[derive(Clone, Debug, Default)]
pub struct NoGo(Arc<[Vec<Place>]>);

impl NoGo {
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

    /// Fails past a limit, on a bad polygon, or if one of the named places is in one.
    pub(crate) fn validate(&self, stops: &[(String, Place)], half_width: f64) -> Result<(), Error> {
        check_size(self.len(), self.corners())?;
        for (index, polygon) in self.iter().enumerate() {
            let refuse = |fault: &str| {
                Error::bad_key(format!("no_go[{index}]"), format!("area {} {fault}", index + 1))
            };
            check_polygon(polygon).map_err(refuse)?;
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

pub(super) fn check_size(polygons: usize, corners: usize) -> Result<(), Error> {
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

pub(super) fn check_polygon(polygon: &[Place]) -> Result<(), &'static str> {
    if polygon.len() < 3 {
        return Err("has fewer than three corners");
    }
    if !polygon.as_flattened().iter().all(|at| at.abs() <= 1e12) {
        return Err("has a corner beyond ±1e12");
    }
    let first_edge = edges(polygon).find(|[from, to]| from != to);
    let has_area = first_edge.is_some_and(|edge| polygon.iter().any(|&corner| side(edge, corner) != 0.0));
    if has_area { Ok(()) } else { Err("has all its corners on one line: give it some width") }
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
