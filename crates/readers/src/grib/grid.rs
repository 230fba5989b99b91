//! Reads the section that defines a grid: where the points are, and in which order the values visit them.
//!
//! This is section 2 of a GRIB 1 message and section 3 of a GRIB 2 message. Short names such as La1, LoV and
//! Dx are those of the Manual on Codes. A place is always `[longitude, latitude]` here, although the sections
//! give the latitude first.

use grib_core::binary::decode_ibm_f32_slice;
use lull_forecast::Error;
use lull_forecast::reading::{Axes, Basis, Orientation, PointPositions};

use super::octets::Octets;
use crate::check_points;
use crate::projection::{Earth, Projection};

// The bits of the scanning mode (GRIB 1 code table 8, GRIB 2 flag table 3.4). With no bit set, the values
// run eastward along each row, and the rows follow each other southward.
const WESTWARD: u8 = 0x80;
const NORTHWARD: u8 = 0x40;
const BY_COLUMN: u8 = 0x20;
/// Every second row runs in the opposite direction (GRIB 2 only).
const ALTERNATING_ROWS: u8 = 0x10;
/// Any of these four bits says that the grid is staggered, with points offset by half a step (GRIB 2 only).
const STAGGERED: u8 = 0x0f;

/// The bit of the resolution and component flags (GRIB 1 code table 7, GRIB 2 flag table 3.3) that says a
/// vector's components are along the grid's x and y, and not east and north.
const ALONG_THE_GRID: u8 = 0x08;

/// The bit of the projection centre flag that puts the South Pole, not the North Pole, on the plane.
const SOUTH_POLE_ON_PLANE: u8 = 0x80;

// The two shapes of the Earth that both editions know, as equatorial and polar radii in metres.
const STANDARD_SPHERE: Earth = [6_367_470.0; 2];
const IAU_1965_SPHEROID: Earth = [6_378_160.0, 6_356_775.0];

const MOST_GAUSSIAN_ROWS: u64 = 8000;

pub(super) struct Grid {
    /// The places of the points. Column 0 and row 0 are those of the first value in the message.
    pub places: PointPositions,
    scanning_mode: u8,
    resolution_flags: u8,
    /// The number of points in each row of a reduced grid, whose rows get shorter towards the poles.
    /// The list is empty for every other grid.
    pub row_lengths: Vec<usize>,
}

/// The definition of a grid, in a form that is common to both editions.
struct Definition {
    /// Ni and Nj: the numbers of columns and of rows.
    size: [u64; 2],
    /// Lo1 and La1: the place of the first point.
    first: [f64; 2],
    scanning_mode: u8,
    resolution_flags: u8,
    row_lengths: Vec<usize>,
    kind: Kind,
}

/// How the points are spaced. `last` is the place of the last point, Lo2 and La2.
enum Kind {
    /// The points are evenly spaced in longitude and latitude, perhaps on a globe whose poles are moved.
    LatLon { last: [f64; 2], rotation: Option<Projection> },
    /// The rows lie at Gaussian latitudes, whose sines are the zeros of a Legendre polynomial.
    /// `parallels` is N, the number of these latitudes between a pole and the equator.
    Gaussian { last: [f64; 2], parallels: u64 },
    /// The points are `steps` metres apart on the plane of a map projection. The projection is `None` if
    /// its parameters are invalid.
    Projected { steps: [f64; 2], projection: Option<Projection> },
}

fn unsupported(what: &str) -> Error {
    Error::bad_table(format!(
        "{what} are not supported: interpolate the file onto a regular grid, for example with `cdo remapbil`"
    ))
}

fn damaged() -> Error {
    Error::bad_table("the GRIB file is damaged: its grid makes no sense")
}

/// The projection of a polar stereographic grid. Lengths on it are true at the latitude `lad`.
fn polar_stereographic(earth: Earth, centre_flag: u8, lov: f64, lad: f64) -> Option<Projection> {
    let pole = if centre_flag & SOUTH_POLE_ON_PLANE == 0 { 90.0 } else { -90.0 };
    Projection::stereographic(earth, [lov, pole], lad, 1.0)
}

/// Reads section 2 of GRIB 1, the grid description section.
fn grib1_definition(section: Octets) -> Result<Definition, Error> {
    // The data representation types of code table 6.
    const LAT_LON: u8 = 0;
    const MERCATOR: u8 = 1;
    const LAMBERT: u8 = 3;
    const GAUSSIAN: u8 = 4;
    const POLAR_STEREOGRAPHIC: u8 = 5;
    const ROTATED_LAT_LON: u8 = 10;
    /// The bit of the resolution and component flags (code table 7) that says the Earth is no sphere.
    const OBLATE_EARTH: u8 = 0x40;

    // Angles are in thousandths of a degree, and lengths are in metres.
    let (angle, length) = (|octets| section.signed(octets) / 1e3, |octets| section.signed(octets).abs());
    let [grid_type, resolution_flags, scanning_mode] = [6, 17, 28].map(|octet| section.byte(octet));
    let earth = if resolution_flags & OBLATE_EARTH == 0 { STANDARD_SPHERE } else { IAU_1965_SPHEROID };
    let size @ [ni, nj] = [7..=8, 9..=10].map(|octets| section.unsigned(octets));
    let first @ [lo1, _] = [14..=16, 11..=13].map(angle);
    // Where other grids have their last point, Lambert and polar stereographic grids have LoV, the meridian
    // that is parallel to the y axis, and the steps Dx and Dy.
    let last = [21..=23, 18..=20].map(angle);
    let (lov, steps) = (angle(18..=20), [21..=23, 24..=26].map(length));
    let kind = match grid_type {
        LAT_LON => Kind::LatLon { last, rotation: None },
        ROTATED_LAT_LON => {
            let south_pole = [36..=38, 33..=35].map(angle);
            // Octets 39 to 42 hold the angle of rotation in IBM's floating-point format.
            let rotation = section.skip(38).0.get(..4).and_then(decode_ibm_f32_slice).ok_or_else(damaged)?;
            Kind::LatLon { last, rotation: Some(Projection::Rotated { south_pole, angle: rotation.into() }) }
        }
        GAUSSIAN => Kind::Gaussian { last, parallels: section.unsigned(26..=27) },
        MERCATOR => {
            // Latin is the latitude at which the cylinder cuts the Earth.
            let (latin, steps) = (angle(24..=26), [29..=31, 32..=34].map(length));
            Kind::Projected { steps, projection: Projection::mercator(earth, lo1, latin) }
        }
        LAMBERT => {
            // Latin 1 and Latin 2 are the latitudes at which the cone cuts the Earth.
            let latin = [29..=31, 32..=34].map(angle);
            Kind::Projected { steps, projection: Projection::lambert(earth, [lov, latin[0]], latin) }
        }
        POLAR_STEREOGRAPHIC => {
            // GRIB 1 always gives the steps of this grid at a latitude of 60°.
            let (centre_flag, lad) = (section.byte(27), 60.0);
            Kind::Projected { steps, projection: polar_stereographic(earth, centre_flag, lov, lad) }
        }
        50 | 60 | 70 | 80 => return Err(unsupported("spherical harmonics")),
        _ => return Err(unsupported(&format!("GRIB 1 grids of type {grid_type}"))),
    };
    // In a reduced grid Ni is missing. The lengths of the rows, of two octets each, then follow a list of
    // vertical coordinates, of four octets each.
    let [vertical_count, vertical_start] = [4, 5].map(|octet| usize::from(section.byte(octet)));
    let listed_rows = if ni == u64::from(u16::MAX) { nj as usize } else { 0 };
    let row_lengths = section.list((vertical_start + 4 * vertical_count).max(1), 2, listed_rows);
    let scanning_mode = scanning_mode & (WESTWARD | NORTHWARD | BY_COLUMN);
    Ok(Definition { size, first, scanning_mode, resolution_flags, row_lengths, kind })
}

/// Reads the shape of the Earth (code table 3.2), with which every supported template of GRIB 2 begins.
fn grib2_earth(section: Octets) -> Earth {
    let shape_of_the_earth = section.byte(15);
    let [radius, major_axis, minor_axis] =
        [16..=20, 21..=25, 26..=30].map(|octets| section.scaled(octets).unwrap_or(0.0));
    match shape_of_the_earth {
        0 => STANDARD_SPHERE,
        1 => [radius; 2],
        2 => IAU_1965_SPHEROID,
        3 => [1e3 * major_axis, 1e3 * minor_axis], // The axes are given in kilometres.
        4 | 5 | 10 => [6_378_137.0, 6_356_752.314], // GRS 80 and WGS 84 differ by less than a millimetre.
        7 => [major_axis, minor_axis],
        8 => [6_371_200.0; 2],
        9 => [6_377_563.396, 6_356_256.909], // This is the Airy 1830 spheroid of the Ordnance Survey.
        _ => [6_371_229.0; 2], // This is the sphere of code 6, which also serves for unknown codes.
    }
}

/// Reads section 3 of GRIB 2, the grid definition section.
fn grib2_definition(section: Octets) -> Result<Definition, Error> {
    // The grid definition templates of code table 3.1. The Manual calls number 30 "template 3.30".
    const LAT_LON: u64 = 0;
    const ROTATED_LAT_LON: u64 = 1;
    const MERCATOR: u64 = 10;
    const POLAR_STEREOGRAPHIC: u64 = 20;
    const LAMBERT: u64 = 30;
    const GAUSSIAN: u64 = 40;
    const MISSING: u64 = u32::MAX as u64;

    let (template, earth) = (section.unsigned(13..=14), grib2_earth(section));
    let size @ [ni, nj] = [31..=34, 35..=38].map(|octets| section.unsigned(octets));
    // Angles are in millionths of a degree, unless a grid that is not projected states a unit of its own.
    // Lengths are in millimetres.
    let is_projected = !matches!(template, LAT_LON | ROTATED_LAT_LON | GAUSSIAN);
    let unit @ [basic_angle, subdivisions] = [39..=42, 43..=46].map(|octets| section.unsigned(octets));
    let has_own_unit = !is_projected && !unit.contains(&0) && !unit.contains(&MISSING);
    let units_per_degree = if has_own_unit { subdivisions as f64 / basic_angle as f64 } else { 1e6 };
    let angle = |octets| section.signed(octets) / units_per_degree;
    let length = |octets| section.signed(octets).abs() / 1e3;

    // The templates differ in where they put the first point and the scanning mode.
    let first @ [lo1, _] = if is_projected { [43..=46, 39..=42] } else { [51..=54, 47..=50] }.map(angle);
    let scanning_mode = section.byte(match template {
        MERCATOR => 60,
        POLAR_STEREOGRAPHIC | LAMBERT => 65,
        _ => 72,
    });
    // Only grids that are not projected have their last point here.
    let last = [60..=63, 56..=59].map(angle);
    // Projected grids have LaD, the latitude at which their steps are true. Lambert and polar stereographic
    // grids go on with LoV, the meridian that is parallel to the y axis, and the steps Dx and Dy.
    let (lad, lov, steps) = (angle(48..=51), angle(52..=55), [56..=59, 60..=63].map(length));
    let kind = match template {
        LAT_LON => Kind::LatLon { last, rotation: None },
        ROTATED_LAT_LON => {
            let south_pole = [77..=80, 73..=76].map(angle);
            let rotation = f32::from_bits(section.unsigned(81..=84) as u32);
            Kind::LatLon { last, rotation: Some(Projection::Rotated { south_pole, angle: rotation.into() }) }
        }
        GAUSSIAN => Kind::Gaussian { last, parallels: section.unsigned(68..=71) },
        MERCATOR => {
            let (orientation, steps) = (angle(61..=64), [65..=68, 69..=72].map(length));
            if orientation != 0.0 {
                return Err(unsupported("oblique Mercator grids"));
            }
            Kind::Projected { steps, projection: Projection::mercator(earth, lo1, lad) }
        }
        POLAR_STEREOGRAPHIC => {
            let centre_flag = section.byte(64);
            Kind::Projected { steps, projection: polar_stereographic(earth, centre_flag, lov, lad) }
        }
        LAMBERT => {
            // Latin 1 and Latin 2 are the latitudes at which the cone cuts the Earth.
            let latin = [66..=69, 70..=73].map(angle);
            Kind::Projected { steps, projection: Projection::lambert(earth, [lov, latin[0]], latin) }
        }
        50..=53 => return Err(unsupported("spherical harmonics")),
        90 => return Err(unsupported("satellite views")),
        100 | 101 => return Err(unsupported("icosahedral and unstructured grids")),
        _ => return Err(unsupported(&format!("GRIB 2 grids of template 3.{template}"))),
    };
    // In a reduced grid Ni is missing, and the lengths of the rows are listed after the end of template 3.40.
    let (list_start, octets_per_row) = (73, usize::from(section.byte(11)).clamp(1, 4));
    let listed_rows = if ni == MISSING { nj.min(MOST_GAUSSIAN_ROWS) as usize } else { 0 };
    let row_lengths = section.list(list_start, octets_per_row, listed_rows);
    let resolution_flags = section.byte(if is_projected { 47 } else { 55 });
    Ok(Definition { size, first, scanning_mode, resolution_flags, row_lengths, kind })
}

fn evenly_spaced(first: f64, last: f64, count: usize) -> Vec<f64> {
    (0..count).map(|index| first + (last - first) * index as f64 / (count - 1) as f64).collect()
}

/// The Gaussian latitudes from `first` to `last`, or `None` unless there are exactly `count` of them.
fn gaussian_latitudes(parallels: u64, [first, last]: [f64; 2], count: usize) -> Option<Vec<f64>> {
    let all = grib::utils::compute_gaussian_latitudes(
        usize::try_from(2 * parallels).ok().filter(|&rows| rows as u64 <= MOST_GAUSSIAN_ROWS)?,
    );
    let mut rows: Vec<_> = all.map(|row| row.map(f64::to_degrees)).collect::<Option<_>>()?;
    // The message gives the two ends rounded. The rows are about 90° / N apart, so this margin admits the end
    // rows and not their neighbours.
    let rounding = 20.0 / parallels as f64;
    rows.retain(|row| (first.min(last) - rounding..=first.max(last) + rounding).contains(row));
    if first < last {
        rows.reverse();
    }
    (rows.len() == count).then_some(rows)
}

impl Grid {
    pub fn parse(edition: u8, section: &[u8]) -> Result<Self, Error> {
        let Definition { size, first, scanning_mode, resolution_flags, row_lengths, kind } =
            if edition == 1 { grib1_definition } else { grib2_definition }(Octets(section))?;
        let longest = row_lengths.iter().max().copied();
        let shape @ [width, height] =
            check_points([longest.map_or(size[0], |longest| longest as u64), size[1]])?;
        if scanning_mode & STAGGERED != 0 {
            return Err(unsupported("staggered grids"));
        }
        let [east, north] = [scanning_mode & WESTWARD == 0, scanning_mode & NORTHWARD != 0]
            .map(|is_forward| if is_forward { 1.0 } else { -1.0 });
        // The degrees of longitude that a row covers. A row that ends where it began goes once round the
        // globe.
        let span = |last: f64| {
            Some((east * (last - first[0])).rem_euclid(360.0)).filter(|span| *span > 1e-9).unwrap_or(360.0)
        };
        let columns = |last: f64| evenly_spaced(first[0], first[0] + east * span(last), width);
        let (values, projection) = match kind {
            // A reduced grid is accepted only if it goes round the globe (to within one and a half steps),
            // runs eastward row by row, and has no empty row.
            Kind::Gaussian { last, parallels }
                if longest.is_none()
                    || (span(last[0]) + 540.0 / width as f64 >= 360.0
                        && scanning_mode & !NORTHWARD == 0
                        && !row_lengths.contains(&0)) =>
            {
                let columns = if longest.is_some() {
                    columns(first[0] - 360.0 / width as f64)
                } else {
                    columns(last[0])
                };
                (
                    [
                        columns,
                        gaussian_latitudes(parallels, [first[1], last[1]], height).ok_or_else(damaged)?,
                    ],
                    None,
                )
            }
            _ if longest.is_some() => {
                return Err(unsupported("reduced grids other than global Gaussian ones"));
            }
            Kind::LatLon { last, rotation } => {
                ([columns(last[0]), evenly_spaced(first[1], last[1], height)], rotation)
            }
            Kind::Projected { steps, projection: Some(projection) } => {
                let origin = projection.project(first).ok_or_else(damaged)?;
                let lines = |axis: usize, sign: f64| {
                    evenly_spaced(
                        origin[axis],
                        origin[axis] + sign * steps[axis] * (shape[axis] - 1) as f64,
                        shape[axis],
                    )
                };
                ([lines(0, east), lines(1, north)], Some(projection))
            }
            Kind::Projected { .. } | Kind::Gaussian { .. } => return Err(damaged()),
        };
        let places = match projection {
            Some(projection) => {
                PointPositions { shape, axes: None, curved: Some(projection.places(&values)) }
            }
            None => PointPositions {
                shape,
                axes: Some(Axes {
                    names: ["longitude", "latitude"].map(String::from),
                    values,
                    unit: String::new(),
                    are_degrees: true,
                }),
                curved: None,
            },
        };
        Ok(Self { places, scanning_mode, resolution_flags, row_lengths })
    }

    /// The way in which the components of a vector on this grid point.
    pub fn orientation(&self) -> Orientation {
        let mut orientation = Orientation::default();
        orientation.basis =
            Some(if self.resolution_flags & ALONG_THE_GRID == 0 { Basis::Earth } else { Basis::Grid });
        orientation.is_x_reversed = Some(self.scanning_mode & WESTWARD != 0);
        orientation
    }

    /// The number of points in the message, including those that have no value.
    pub fn points(&self) -> usize {
        if self.row_lengths.is_empty() {
            self.places.shape.iter().product()
        } else {
            self.row_lengths.iter().sum()
        }
    }

    /// Whether the values are stored row by row, with all rows of one length and in one direction.
    pub fn is_by_row(&self) -> bool {
        self.scanning_mode & (BY_COLUMN | ALTERNATING_ROWS) == 0 && self.row_lengths.is_empty()
    }

    /// Returns a function from a column to its value in row `j`, given all the values of a field in the order
    /// of the message.
    ///
    /// A short row of a reduced grid is interpolated linearly to the full width. Next to a missing value, the
    /// nearer of the two neighbours is taken.
    pub fn row<'a>(&'a self, values: &'a [f32], j: usize) -> impl Fn(usize) -> f32 + 'a {
        let [width, height] = self.places.shape;
        let reduced =
            self.row_lengths.get(j).map(|&length| &values[self.row_lengths[..j].iter().sum()..][..length]);
        move |i| match reduced {
            Some(row) => {
                let (left, share) = (i * row.len() / width, (i * row.len() % width) as f32 / width as f32);
                let [one, other] = [row[left], row[(left + 1) % row.len()]];
                Some(one + (other - one) * share).filter(|value| !value.is_nan()).unwrap_or(if share < 0.5 {
                    one
                } else {
                    other
                })
            }
            None => {
                let (line, place, length) =
                    if self.scanning_mode & BY_COLUMN == 0 { (j, i, width) } else { (i, j, height) };
                values[line * length
                    + if self.scanning_mode & ALTERNATING_ROWS != 0 && line % 2 == 1 {
                        length - 1 - place
                    } else {
                        place
                    }]
            }
        }
    }
}
