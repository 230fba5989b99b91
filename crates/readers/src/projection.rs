//! Computes the longitude and latitude of each point of a projected or rotated grid.
//!
//! The projections are those of the `grib` crate, and their parameters have the names that PROJ gives them:
//! `lon_0` and `lat_0` are the origin, and `lat_ts` is the latitude of true scale. Each constructor returns
//! `None` if its parameters are invalid.

use std::rc::Rc;

use grib::projection::{Ellipsoid, Lcc, LccParams, Merc, MercParams, Project, Stere, StereParams};
use lull_forecast::reading::Curved;

/// How a grid's x and y map onto the Earth. Angles are in degrees, and lengths are in metres.
pub(crate) enum Projection {
    /// Longitude and latitude on a globe whose south pole has been moved to `south_pole`, and which has then
    /// been turned by `angle` about its new axis.
    Rotated {
        south_pole: [f64; 2],
        angle: f64,
    },
    Plane(Box<dyn Project>),
}

/// The Earth's equatorial and polar radius.
pub(crate) type Earth = [f64; 2];

/// Returns `None` for radii that cannot be the Earth's.
fn ellipsoid([a, b]: Earth) -> Option<Ellipsoid> {
    ((6e6..7e6).contains(&a) && (6e6..=a).contains(&b)).then(|| Ellipsoid::from_a_and_b(a, b))
}

impl Projection {
    /// The Lambert conformal conic projection, given its origin and its two standard parallels.
    pub fn lambert(earth: Earth, [lon_0, lat_0]: [f64; 2], [one, other]: [f64; 2]) -> Option<Self> {
        // The `grib` crate ignores the second standard parallel unless it lies south of the first.
        let (lat_1, lat_2) = (one.max(other), one.min(other));
        Some(Self::Plane(Box::new(
            Lcc::new(&LccParams { ellipsoid: ellipsoid(earth)?, lat_0, lon_0, lat_1, lat_2 }).ok()?,
        )))
    }

    /// The stereographic projection. Its scale is set either by `lat_ts`, the latitude at which lengths are
    /// true, or by `k_0`, the scale factor at the origin.
    pub fn stereographic(earth: Earth, [lon_0, lat_0]: [f64; 2], lat_ts: f64, k_0: f64) -> Option<Self> {
        Some(Self::Plane(Box::new(
            Stere::new(&StereParams { ellipsoid: ellipsoid(earth)?, lat_ts, lat_0, lon_0, k_0 }).ok()?,
        )))
    }

    pub fn mercator(earth: Earth, lon_0: f64, lat_ts: f64) -> Option<Self> {
        Some(Self::Plane(Box::new(
            Merc::new(&MercParams { ellipsoid: ellipsoid(earth)?, lat_ts, lon_0 }).ok()?,
        )))
    }

    /// Turns a longitude and latitude into x and y on the plane. Returns `None` for a rotated grid, and for a
    /// place that cannot be projected.
    pub fn project(&self, [x, y]: [f64; 2]) -> Option<[f64; 2]> {
        let Self::Plane(plane) = self else { return None };
        plane.project(&(x.to_radians(), y.to_radians()), false).ok().map(Into::into)
    }

    /// Turns a grid's x and y into a longitude and latitude, which are NaN if there is no such place.
    fn invert(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        match self {
            Self::Plane(plane) => {
                plane.project(&(x, y), true).map_or([f64::NAN; 2], |(x, y)| [x.to_degrees(), y.to_degrees()])
            }
            // The `grib` crate has this rotation too, but its constructor is private.
            Self::Rotated { south_pole: pole, angle } => {
                let [(sin_x, cos_x), (sin_y, cos_y), (sin_tilt, cos_tilt)] =
                    [x - angle, y, 90.0 + pole[1]].map(|degrees| degrees.to_radians().sin_cos());
                let (out, up) = (
                    cos_tilt * cos_y * cos_x - sin_tilt * sin_y,
                    sin_tilt * cos_y * cos_x + cos_tilt * sin_y,
                );
                [pole[0] + (cos_y * sin_x).atan2(out).to_degrees(), up.clamp(-1.0, 1.0).asin().to_degrees()]
            }
        }
    }

    /// The longitude and latitude of every point, row by row, given the x of each column and the y of each
    /// row.
    pub fn places(&self, [xs, ys]: &[Vec<f64>; 2]) -> Curved {
        let degrees = ys.iter().flat_map(|&y| xs.iter().map(move |&x| self.invert([x, y]))).collect();
        Curved { names: ["longitude", "latitude"].map(String::from), degrees: Rc::new(degrees) }
    }
}
