//! The way from a place on the map to the coordinates in which a table's points are in rows and columns.

use std::sync::Arc;

use lull_geo::earth::{Azimuthal, wrapped};
use lull_geometry::Place;

use crate::mesh::Mesh;

#[derive(Clone)]
pub(crate) enum Warp {
    /// They are the map's own.
    Flat,
    /// They are longitude and latitude.
    Degrees(Azimuthal),
    /// They are the numbers of a curved grid's columns and rows.
    Mesh(Arc<Mesh>),
}

impl Warp {
    /// Returns a place's coordinates in the table, or `None` off a mesh. A longitude is wrapped to within 180° of `middle`.
    pub fn apply(&self, place: Place, middle: f64) -> Option<Place> {
        match self {
            Self::Flat => Some(place),
            Self::Degrees(map) => Some(map.invert(place)).map(|[x, y]| [middle + wrapped(x - middle), y]),
            Self::Mesh(mesh) => mesh.locate(place),
        }
    }

    /// Where the point with an index and these coordinates is on the map. It is NaN if that is not known.
    pub fn invert(&self, index: usize, coordinates: Place) -> Place {
        match self {
            Self::Flat => coordinates,
            Self::Degrees(map) => map.project(coordinates),
            Self::Mesh(mesh) => mesh.nodes[index].map(f64::from),
        }
    }
}
