//! Finds which of a variable's dimensions are its columns and rows, and where its points are.

use std::rc::Rc;

use lull_core::Error;
use lull_core::reading::{Axes, Curved, Places, tidy_unit};
use netcdf_reader::{NcDimension, NcVariable};

use super::attributes::{Attributes, dimension_of, is_numeric, short_name};
use super::dataset::Dataset;
use super::mapping;

/// For x and for y: what files call degrees along it, the way that its unit points, and what they call other coordinates.
const DEGREES: [&[&str]; 2] = [
    &["lon", "longitude", "lons", "long", "xlong", "nav_lon"],
    &["lat", "latitude", "lats", "xlat", "nav_lat"],
];
const POINTING: [[&str; 2]; 2] = [["east", "e"], ["north", "n"]];
const PLAIN: [&[&str]; 2] = [
    &["x", "xc", "rlon", "easting", "projection_x_coordinate", "grid_longitude"],
    &["y", "yc", "rlat", "northing", "projection_y_coordinate", "grid_latitude"],
];

pub(super) struct Found<'a> {
    /// The indices of the variable's dimensions for columns and for rows.
    pub dimensions: [usize; 2],
    axes: Option<[&'a NcVariable; 2]>,
    curved: Option<[&'a NcVariable; 2]>,
}

fn is_named(variable: &NcVariable, names: &[&str]) -> bool {
    [short_name(variable).to_lowercase(), variable.text("standard_name")]
        .iter()
        .any(|name| names.contains(&name.as_str()))
}

/// Whether a variable says where or when others are, or is no measurement at all.
pub(super) fn is_coordinate(dataset: &Dataset, variable: &NcVariable) -> bool {
    let names_it = |other: &NcVariable| {
        ["coordinates", "bounds"]
            .iter()
            .any(|key| other.text(key).split_whitespace().any(|name| name == short_name(variable)))
    };
    !is_numeric(variable)
        || (0..2).any(|axis| is_degrees(variable, axis))
        || dataset.variables.iter().any(names_it)
}

fn is_degrees(variable: &NcVariable, axis: usize) -> bool {
    let unit = variable.text("units").to_lowercase().replace(['_', ' '], "");
    let pointing = unit.strip_prefix("degrees").or(unit.strip_prefix("degree"));
    let is_rotated =
        short_name(variable).starts_with("rl") || variable.text("standard_name").starts_with("grid_");
    !is_rotated
        && (pointing.is_some_and(|way| POINTING[axis].contains(&way)) || is_named(variable, DEGREES[axis]))
}

pub(super) fn find<'a>(dataset: &'a Dataset, variable: &'a NcVariable) -> Option<Found<'a>> {
    let listed = variable.text("coordinates");
    // Of several, the one that the variable names goes first.
    let best = |is_it: &dyn Fn(&NcVariable) -> bool| {
        dataset
            .beside(variable)
            .filter(|other| is_it(other))
            .min_by_key(|other| !listed.split_whitespace().any(|name| name == short_name(other)))
    };
    let pair = |is_it: &dyn Fn(&NcVariable, usize) -> bool| {
        Some([best(&|other| is_it(other, 0))?, best(&|other| is_it(other, 1))?])
    };
    let is_plain = |other: &NcVariable, axis: usize| {
        is_named(other, PLAIN[axis]) || other.text("axis").eq_ignore_ascii_case(PLAIN[axis][0])
    };
    let place = |coordinate: &NcVariable, back: usize| {
        dimension_of(variable, &coordinate.dimensions[coordinate.dimensions.len() - 1 - back])
    };
    let lines_of =
        |axes: [&NcVariable; 2]| Some([place(axes[0], 0)?, place(axes[1], 0)?]).filter(|[x, y]| x != y);

    let in_degrees = pair(&|other, axis| other.dimensions.len() == 1 && is_degrees(other, axis));
    let axes = in_degrees
        .or_else(|| pair(&|other, axis| other.dimensions.len() == 1 && is_plain(other, axis)))
        .filter(|&axes| lines_of(axes).is_some());
    let curved = pair(&|other, axis| other.dimensions.len() > 1 && is_degrees(other, axis));
    let dimensions = axes
        .and_then(lines_of)
        .or_else(|| curved.and_then(|[x, _]| Some([place(x, 0)?, place(x, 1)?]).filter(|[x, y]| x != y)))?;
    let spans = |coordinate: &&NcVariable| {
        dimensions.iter().all(|&index| dimension_of(coordinate, &variable.dimensions[index]).is_some())
    };
    let curved = curved.filter(|pair| pair.iter().all(spans));
    axes.or(curved).map(|_| Found { dimensions, axes, curved })
}

impl Found<'_> {
    pub fn read(
        &self,
        dataset: &Dataset,
        variable: &NcVariable,
        notices: &mut Vec<String>,
    ) -> Result<Places, Error> {
        let own = self.dimensions.map(|index| &variable.dimensions[index]);
        let shape @ [width, height] = crate::check_points(own.map(|dimension| dimension.size))?;
        let read = |pair: [&NcVariable; 2]| {
            let [x, y] = pair.map(|coordinate| {
                dataset.read_along(coordinate, |dimension| {
                    own.iter().all(|own| own.name != dimension.name).then_some(0)
                })
            });
            Ok::<_, Error>((pair.map(|coordinate| coordinate.name.clone()), [x?, y?]))
        };
        let mut places = Places { shape, ..Places::default() };
        if let Some(pair @ [x, y]) = self.axes {
            let (names, values) = read(pair)?;
            let are_degrees = is_degrees(x, 0) && is_degrees(y, 1)
                || pair.iter().all(|axis| axis.text("units").starts_with("degree"))
                    && variable.text("grid_mapping").is_empty()
                    && !short_name(x).starts_with("rl");
            // Single precision turns 13.1 into 13.100000381.
            let tidy = |values: Vec<f64>| {
                values
                    .into_iter()
                    .map(|at| {
                        if f64::from(at as f32) == at {
                            (at as f32).to_string().parse().unwrap_or(at)
                        } else {
                            at
                        }
                    })
                    .collect()
            };
            places.axes = Some(Axes {
                names,
                values: values.map(tidy),
                unit: tidy_unit(&x.text("units")),
                are_degrees,
            });
        }
        if let Some(pair) = self.curved {
            let (names, values) = read(pair)?;
            check_that_it_stays(dataset, pair, own)?;
            let is_turned =
                pair.map(|coordinate| dimension_of(coordinate, own[0]) < dimension_of(coordinate, own[1]));
            let at = |axis: usize, index: usize| {
                values[axis]
                    .get(if is_turned[axis] { index % width * height + index / width } else { index })
                    .copied()
                    .unwrap_or(f64::NAN)
            };
            places.curved = Some(Curved {
                names,
                degrees: Rc::new((0..width * height).map(|index| [at(0, index), at(1, index)]).collect()),
            });
        } else if let Some(axes) = places.axes.as_mut().filter(|axes| !axes.are_degrees) {
            places.curved = mapping::places(dataset, variable, axes, notices);
        }
        Ok(places)
    }
}

/// WRF gives the places again for each time, since a nest may follow a storm. Only the first time's are read.
fn check_that_it_stays(
    dataset: &Dataset,
    pair: [&NcVariable; 2],
    own: [&NcDimension; 2],
) -> Result<(), Error> {
    for coordinate in pair.into_iter().filter(|coordinate| coordinate.dimensions.len() > 2) {
        let corner = dataset.read_along(coordinate, |dimension| {
            own.iter().any(|own| own.name == dimension.name).then_some(0)
        })?;
        if corner.iter().any(|at| (at - corner[0]).abs() > 1e-4) {
            return Err(dataset.input.refusal(
                "the grid moves with time, as a moving nest does: interpolate it onto a fixed grid",
            ));
        }
    }
    Ok(())
}
