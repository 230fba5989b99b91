//! Where a field's points are, and the order in which its values go over them.

use lull_core::Error;
use lull_core::reading::{Axes, Places};

use super::octets::Octets;
use crate::projection::{Earth, Projection};
use crate::{check_points, refusal};

/// The flags of the scanning order.
const WESTWARD: u8 = 0x80;
const NORTHWARD: u8 = 0x40;
const BY_COLUMN: u8 = 0x20;
const TO_AND_FRO: u8 = 0x10;
const STAGGERED: u8 = 0x0f;
const MOST_GAUSSIAN_ROWS: u64 = 8000;

pub(super) struct Grid {
    /// Its first column and row are those of the first value.
    pub places: Places,
    scanning: u8,
    /// The points in each row, if the rows differ.
    pub row_lengths: Vec<usize>,
}

/// What both editions say of a grid. Places are longitude and latitude.
struct Outline {
    size: [u64; 2],
    first: [f64; 2],
    scanning: u8,
    row_lengths: Vec<usize>,
    kind: Kind,
}

enum Kind {
    /// Even steps in degrees, perhaps of a rotated globe.
    Degrees { last: [f64; 2], rotation: Option<Projection> },
    /// The rows are at the zeros of a Legendre polynomial, of which there are twice `parallels`.
    Gaussian { last: [f64; 2], parallels: u64 },
    /// Even steps in metres.
    Plane { steps: [f64; 2], projection: Option<Projection> },
}

fn unsupported(what: &str) -> Error {
    refusal(format!(
        "{what} are not supported: interpolate the file onto a regular grid, for example with `cdo remapbil`"
    ))
}

fn damaged() -> Error {
    refusal("the GRIB file is damaged: its grid makes no sense")
}

fn first_edition(section: Octets) -> Result<Outline, Error> {
    let (angle, template) = (|first| section.signed(first, 3) / 1e3, section.byte(6));
    let earth = if section.byte(17) & 0x40 == 0 { [6_367_470.0; 2] } else { [6_378_160.0, 6_356_775.0] };
    let (last, size) = ([angle(21), angle(18)], [7, 9].map(|first| section.unsigned(first, 2)));
    let plane = |first: usize, projection| Kind::Plane {
        steps: [first, first + 3].map(|first| section.signed(first, 3).abs()),
        projection,
    };
    let kind = match template {
        0 => Kind::Degrees { last, rotation: None },
        10 => {
            let turn = section
                .0
                .get(38..42)
                .and_then(grib_core::binary::decode_ibm_f32_slice)
                .ok_or_else(damaged)?;
            Kind::Degrees {
                last,
                rotation: Some(Projection::Rotated { pole: [angle(36), angle(33)], turn: turn.into() }),
            }
        }
        4 => Kind::Gaussian { last, parallels: section.unsigned(26, 2) },
        1 => plane(29, Projection::mercator(earth, angle(14), angle(24))),
        3 => plane(21, Projection::lambert(earth, [angle(18), angle(29)], [angle(29), angle(32)])),
        5 => plane(
            21,
            Projection::stereographic(
                earth,
                [angle(18), if section.byte(27) & 0x80 == 0 { 90.0 } else { -90.0 }],
                60.0,
                1.0,
            ),
        ),
        50 | 60 | 70 | 80 => return Err(unsupported("spherical harmonics")),
        _ => return Err(unsupported(&format!("GRIB 1 grids of type {template}"))),
    };
    let list = (usize::from(section.byte(5)) + 4 * usize::from(section.byte(4))).max(1);
    let row_lengths = (0..if section.is_missing(7, 2) { size[1] as usize } else { 0 })
        .map(|row| section.unsigned(list + 2 * row, 2) as usize)
        .collect();
    Ok(Outline { size, first: [angle(14), angle(11)], scanning: section.byte(28) & 0xe0, row_lengths, kind })
}

fn earth_of(section: Octets) -> Earth {
    let given = |first| section.scaled(first).unwrap_or(0.0);
    match section.byte(15) {
        0 => [6_367_470.0; 2],
        1 => [given(16); 2],
        2 => [6_378_160.0, 6_356_775.0],
        3 => [1e3 * given(21), 1e3 * given(26)],
        4 | 5 | 10 => [6_378_137.0, 6_356_752.314],
        7 => [given(21), given(26)],
        8 => [6_371_200.0; 2],
        9 => [6_377_563.396, 6_356_256.909],
        _ => [6_371_229.0; 2],
    }
}

fn second_edition(section: Octets) -> Result<Outline, Error> {
    let (template, earth, size) =
        (section.unsigned(13, 2), earth_of(section), [31, 35].map(|first| section.unsigned(first, 4)));
    let has_own_unit = matches!(template, 0 | 1 | 40)
        && [39, 43].iter().all(|&first| section.unsigned(first, 4) != 0 && !section.is_missing(first, 4));
    let divisions =
        if has_own_unit { section.unsigned(43, 4) as f64 / section.unsigned(39, 4) as f64 } else { 1e6 };
    let angle = |first| section.signed(first, 4) / divisions;
    let (in_degrees, last) = (([angle(51), angle(47)], section.byte(72)), [angle(60), angle(56)]);
    let plane = |scanning: usize, first: usize, projection| {
        let steps = [first, first + 4].map(|first| section.signed(first, 4).abs() / 1e3);
        (([angle(43), angle(39)], section.byte(scanning)), Kind::Plane { steps, projection })
    };
    let ((first, scanning), kind) = match template {
        0 => (in_degrees, Kind::Degrees { last, rotation: None }),
        1 => {
            let turn = f32::from_bits(section.unsigned(81, 4) as u32).into();
            (
                in_degrees,
                Kind::Degrees {
                    last,
                    rotation: Some(Projection::Rotated { pole: [angle(77), angle(73)], turn }),
                },
            )
        }
        40 => (in_degrees, Kind::Gaussian { last, parallels: section.unsigned(68, 4) }),
        10 if angle(61) != 0.0 => return Err(unsupported("oblique Mercator grids")),
        10 => plane(60, 65, Projection::mercator(earth, angle(43), angle(48))),
        20 => plane(
            65,
            56,
            Projection::stereographic(
                earth,
                [angle(52), if section.byte(64) & 0x80 == 0 { 90.0 } else { -90.0 }],
                angle(48),
                1.0,
            ),
        ),
        30 => plane(65, 56, Projection::lambert(earth, [angle(52), angle(66)], [angle(66), angle(70)])),
        50..=53 => return Err(unsupported("spherical harmonics")),
        90 => return Err(unsupported("satellite views")),
        100 | 101 => return Err(unsupported("icosahedral and unstructured grids")),
        _ => return Err(unsupported(&format!("GRIB 2 grids of template 3.{template}"))),
    };
    let width = usize::from(section.byte(11)).clamp(1, 4);
    let rows = if section.is_missing(31, 4) { size[1].min(MOST_GAUSSIAN_ROWS) as usize } else { 0 };
    let row_lengths = (0..rows).map(|row| section.unsigned(73 + width * row, width) as usize).collect();
    Ok(Outline { size, first, scanning, row_lengths, kind })
}

fn evenly(first: f64, last: f64, count: usize) -> Vec<f64> {
    (0..count).map(|index| first + (last - first) * index as f64 / (count - 1) as f64).collect()
}

fn gaussian_rows(parallels: u64, [first, last]: [f64; 2], count: usize) -> Option<Vec<f64>> {
    let all = grib::utils::compute_gaussian_latitudes(
        usize::try_from(2 * parallels).ok().filter(|&rows| rows as u64 <= MOST_GAUSSIAN_ROWS)?,
    );
    let mut rows: Vec<_> = all.map(|row| row.map(f64::to_degrees)).collect::<Option<_>>()?;
    let rounding = 20.0 / parallels as f64;
    rows.retain(|row| (first.min(last) - rounding..=first.max(last) + rounding).contains(row));
    if first < last {
        rows.reverse();
    }
    (rows.len() == count).then_some(rows)
}

impl Grid {
    pub fn parse(edition: u8, section: &[u8]) -> Result<Self, Error> {
        let Outline { size, first, scanning, row_lengths, kind } =
            if edition == 1 { first_edition } else { second_edition }(Octets(section))?;
        let longest = row_lengths.iter().max().copied();
        let shape @ [width, height] =
            check_points([longest.map_or(size[0], |longest| longest as u64), size[1]])?;
        if scanning & STAGGERED != 0 {
            return Err(unsupported("staggered grids"));
        }
        let [east, north] = [scanning & WESTWARD == 0, scanning & NORTHWARD != 0]
            .map(|is_forward| if is_forward { 1.0 } else { -1.0 });
        // A row that ends where it began goes once round the globe.
        let span = |last: f64| {
            Some((east * (last - first[0])).rem_euclid(360.0)).filter(|span| *span > 1e-9).unwrap_or(360.0)
        };
        let columns = |last: f64| evenly(first[0], first[0] + east * span(last), width);
        let (values, projection) = match kind {
            Kind::Gaussian { last, parallels }
                if longest.is_none()
                    || (span(last[0]) + 540.0 / width as f64 >= 360.0
                        && scanning & !NORTHWARD == 0
                        && !row_lengths.contains(&0)) =>
            {
                let columns = if longest.is_some() {
                    columns(first[0] - 360.0 / width as f64)
                } else {
                    columns(last[0])
                };
                ([columns, gaussian_rows(parallels, [first[1], last[1]], height).ok_or_else(damaged)?], None)
            }
            _ if longest.is_some() => {
                return Err(unsupported("reduced grids other than global Gaussian ones"));
            }
            Kind::Degrees { last, rotation } => {
                ([columns(last[0]), evenly(first[1], last[1], height)], rotation)
            }
            Kind::Plane { steps, projection: Some(projection) } => {
                let origin = projection.project(first).ok_or_else(damaged)?;
                let lines = |axis: usize, sign: f64| {
                    evenly(
                        origin[axis],
                        origin[axis] + sign * steps[axis] * (shape[axis] - 1) as f64,
                        shape[axis],
                    )
                };
                ([lines(0, east), lines(1, north)], Some(projection))
            }
            Kind::Plane { .. } | Kind::Gaussian { .. } => return Err(damaged()),
        };
        let places = match projection {
            Some(projection) => Places { shape, axes: None, curved: Some(projection.places(&values)) },
            None => Places {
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
        Ok(Self { places, scanning, row_lengths })
    }

    pub fn points(&self) -> usize {
        if self.row_lengths.is_empty() {
            self.places.shape.iter().product()
        } else {
            self.row_lengths.iter().sum()
        }
    }

    /// Whether a row's values follow each other, and each row is like the one before.
    pub fn is_by_row(&self) -> bool {
        self.scanning & (BY_COLUMN | TO_AND_FRO) == 0 && self.row_lengths.is_empty()
    }

    /// Reads along one row of all the field's values.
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
                    if self.scanning & BY_COLUMN == 0 { (j, i, width) } else { (i, j, height) };
                values[line * length
                    + if self.scanning & TO_AND_FRO != 0 && line % 2 == 1 {
                        length - 1 - place
                    } else {
                        place
                    }]
            }
        }
    }
}
