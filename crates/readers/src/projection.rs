//! The longitude and latitude of each point of a projected or rotated grid.

use std::rc::Rc;

use grib::projection::{Ellipsoid, Lcc, LccParams, Merc, MercParams, Project, Stere, StereParams};
use lull_core::reading::Curved;

/// Angles are in degrees, and lengths in metres.
pub(crate) enum Projection {
    /// Where the grid's south pole is, and how far the grid is turned about it.
    Rotated {
        pole: [f64; 2],
        turn: f64,
    },
    Plane(Box<dyn Project>),
}

/// The Earth's equatorial and polar radius.
pub(crate) type Earth = [f64; 2];

fn ellipsoid([a, b]: Earth) -> Option<Ellipsoid> {
    ((6e6..7e6).contains(&a) && (6e6..=a).contains(&b)).then(|| Ellipsoid::from_a_and_b(a, b))
}

impl Projection {
    pub fn lambert(earth: Earth, [lon_0, lat_0]: [f64; 2], [one, other]: [f64; 2]) -> Option<Self> {
        // The library overlooks the second parallel unless it is the more southerly.
        let (lat_1, lat_2) = (one.max(other), one.min(other));
        Some(Self::Plane(Box::new(
            Lcc::new(&LccParams { ellipsoid: ellipsoid(earth)?, lat_0, lon_0, lat_1, lat_2 }).ok()?,
        )))
    }

    /// Lengths are true at the latitude `lat_ts`, or else are `k_0` times too long at the origin.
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

    /// A place's x and y on a plane.
    pub fn project(&self, [x, y]: [f64; 2]) -> Option<[f64; 2]> {
        let Self::Plane(plane) = self else { return None };
        plane.project(&(x.to_radians(), y.to_radians()), false).ok().map(Into::into)
    }

    fn invert(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        match self {
            Self::Plane(plane) => {
                plane.project(&(x, y), true).map_or([f64::NAN; 2], |(x, y)| [x.to_degrees(), y.to_degrees()])
            }
            Self::Rotated { pole, turn } => {
                let [(sin_x, cos_x), (sin_y, cos_y), (sin_tilt, cos_tilt)] =
                    [x - turn, y, 90.0 + pole[1]].map(|angle| angle.to_radians().sin_cos());
                let (out, up) = (
                    cos_tilt * cos_y * cos_x - sin_tilt * sin_y,
                    sin_tilt * cos_y * cos_x + cos_tilt * sin_y,
                );
                [pole[0] + (cos_y * sin_x).atan2(out).to_degrees(), up.clamp(-1.0, 1.0).asin().to_degrees()]
            }
        }
    }

    pub fn places(&self, [xs, ys]: &[Vec<f64>; 2]) -> Curved {
        let degrees = ys.iter().flat_map(|&y| xs.iter().map(move |&x| self.invert([x, y]))).collect();
        Curved { names: ["longitude", "latitude"].map(String::from), degrees: Rc::new(degrees) }
    }
}
