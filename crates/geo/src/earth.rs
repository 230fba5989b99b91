//! The Earth as a sphere. Places on it are longitude and latitude, in degrees.

/// The length of a degree at the Earth's mean radius, 6371.0088 km.
pub const KM_PER_DEGREE: f64 = 111.195_080_2;
const RADIUS: f64 = KM_PER_DEGREE * 180.0 / std::f64::consts::PI;

type Vector = [f64; 3];

fn vector([longitude, latitude]: [f64; 2]) -> Vector {
    let ((sin_x, cos_x), (sin_y, cos_y)) =
        (longitude.to_radians().sin_cos(), latitude.to_radians().sin_cos());
    [cos_y * cos_x, cos_y * sin_x, sin_y]
}

fn degrees([x, y, z]: Vector) -> [f64; 2] {
    [y.atan2(x).to_degrees(), z.atan2((x * x + y * y).sqrt()).to_degrees()]
}

/// A longitude, moved by whole turns into the range from −180 to 180.
#[inline]
pub fn wrapped(longitude: f64) -> f64 {
    if longitude.abs() > 180.0 { (longitude + 180.0).rem_euclid(360.0) - 180.0 } else { longitude }
}

/// The length of the great circle between two places, in km.
pub fn distance(from: [f64; 2], to: [f64; 2]) -> f64 {
    let [x, y] = Azimuthal::about(from).project(to);
    x.hypot(y)
}

/// The place on the sphere in the direction of the places' mean vector. For two places it is half way along their great
/// circle.
pub fn middle(places: impl IntoIterator<Item = [f64; 2]>) -> [f64; 2] {
    let add = |sum: Vector, place: Vector| [0, 1, 2].map(|axis| sum[axis] + place[axis]);
    degrees(places.into_iter().map(vector).fold([0.0; 3], add))
}

/// The azimuthal equidistant projection, in km: every line through its centre is a great circle, at
/// its true length. It has no seam but the point opposite.
#[derive(Clone, Copy)]
pub struct Azimuthal {
    /// East, north and up, at the centre.
    axes: [Vector; 3],
}

impl Azimuthal {
    /// The projection with this centre.
    pub fn about(centre @ [x, y]: [f64; 2]) -> Self {
        Self { axes: [vector([x + 90.0, 0.0]), vector([x, y + 90.0]), vector(centre)] }
    }

    /// The km east and north of the centre at which a place is drawn.
    #[inline]
    pub fn project(&self, place: [f64; 2]) -> [f64; 2] {
        let [x, y, z] = vector(place);
        let [east, north, up] = self.axes.map(|axis| axis[0] * x + axis[1] * y + axis[2] * z);
        let across = (east * east + north * north).sqrt();
        let length = RADIUS * across.atan2(up);
        if across > 0.0 { [east, north].map(|part| part / across * length) } else { [length, 0.0] }
    }

    /// The place that is drawn some km east and north of the centre.
    #[inline]
    pub fn invert(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let length = (x * x + y * y).sqrt().max(1e-12);
        let ((across, up), [east, north, zenith]) = ((length / RADIUS).sin_cos(), self.axes);
        degrees(
            [0, 1, 2].map(|axis| across * (x * east[axis] + y * north[axis]) / length + up * zenith[axis]),
        )
    }
}

#[cfg(test)]
mod tests {
    use geo::{Distance, Haversine, Point};
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded(300))]

        #[test]
        fn lengths_from_the_centre_are_true_and_places_come_back(a in (-180.0..180.0, -90.0..=90.0), b in (-180.0..180.0, -90.0..=90.0)) {
            let (centre, place) = (<[f64; 2]>::from(a), <[f64; 2]>::from(b));
            assert!((distance(centre, place) - Haversine.distance(Point::from(a), Point::from(b)) / 1e3).abs() < 1e-3);
            let map = Azimuthal::about(centre);
            assert!(distance(map.invert(map.project(place)), place) < 1e-6);
        }
    }
}
