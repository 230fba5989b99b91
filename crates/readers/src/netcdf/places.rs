//! Finds which of a variable's dimensions are its columns and rows, and where its points are.

use std::rc::Rc;

use lull_forecast::Error;
use lull_forecast::reading::{Axes, Curved, PointPositions, tidy_unit};
use netcdf_reader::{NcDimension, NcVariable};

use super::attributes::{Attributes, dimension_of, is_named, is_numeric, short_name};
use super::dataset::Dataset;
use super::mapping;

/// The names that files give to longitude and to latitude.
const GEOGRAPHIC_NAMES: [&[&str]; 2] = [
    &["lon", "longitude", "lons", "long", "xlong", "nav_lon"],
    &["lat", "latitude", "lats", "xlat", "nav_lat"],
];
/// The directions that may end the units of longitude and of latitude, as in `degrees_east` and `degreeN`.
const UNIT_DIRECTIONS: [[&str; 2]; 2] = [["east", "e"], ["north", "n"]];
/// The names that files give to x and to y on a projected or rotated grid.
const PROJECTED_NAMES: [&[&str]; 2] = [
    &["x", "xc", "rlon", "easting", "projection_x_coordinate", "grid_longitude"],
    &["y", "yc", "rlat", "northing", "projection_y_coordinate", "grid_latitude"],
];

/// The coordinates that give the places of a variable's points.
pub(super) struct GridCoordinates<'a> {
    /// The indices of the variable's dimensions for columns and for rows.
    pub dimensions: [usize; 2],
    /// One-dimensional coordinates: the x of each column and the y of each row.
    axes: Option<[&'a NcVariable; 2]>,
    /// Two-dimensional coordinates: the longitude and the latitude of each point.
    curved: Option<[&'a NcVariable; 2]>,
}

/// Whether a variable cannot be offered as data, because it is a coordinate, the bounds of a coordinate, or
/// not numeric.
pub(super) fn is_coordinate(dataset: &Dataset, variable: &NcVariable) -> bool {
    let refers_to_variable = |other: &NcVariable| {
        ["coordinates", "bounds"]
            .iter()
            .any(|key| other.text(key).split_whitespace().any(|name| name == short_name(variable)))
    };
    !is_numeric(variable)
        || (0..2).any(|axis| is_degrees(variable, axis))
        || dataset.variables.iter().any(refers_to_variable)
}

/// Whether a variable is a true longitude (`axis` 0) or latitude (`axis` 1), and not one on a rotated globe.
fn is_degrees(variable: &NcVariable, axis: usize) -> bool {
    let unit = variable.text("units").to_lowercase().replace(['_', ' '], "");
    let direction = unit.strip_prefix("degrees").or(unit.strip_prefix("degree"));
    let is_rotated =
        short_name(variable).starts_with("rl") || variable.text("standard_name").starts_with("grid_");
    !is_rotated
        && (direction.is_some_and(|way| UNIT_DIRECTIONS[axis].contains(&way))
            || is_named(variable, GEOGRAPHIC_NAMES[axis]))
}

/// Finds the coordinates of a variable's grid, or returns `None` if the variable is not on a grid.
pub(super) fn find<'a>(dataset: &'a Dataset, variable: &'a NcVariable) -> Option<GridCoordinates<'a>> {
    let listed = variable.text("coordinates");
    // If several coordinates fit, one that is listed in the variable's `coordinates` attribute is preferred.
    let best = |fits: &dyn Fn(&NcVariable) -> bool| {
        dataset
            .coordinate_candidates(variable)
            .filter(|other| fits(other))
            .min_by_key(|other| !listed.split_whitespace().any(|name| name == short_name(other)))
    };
    let pair = |fits: &dyn Fn(&NcVariable, usize) -> bool| {
        Some([best(&|other| fits(other, 0))?, best(&|other| fits(other, 1))?])
    };
    let is_projected = |other: &NcVariable, axis: usize| {
        is_named(other, PROJECTED_NAMES[axis])
            || other.text("axis").eq_ignore_ascii_case(PROJECTED_NAMES[axis][0])
    };
    let place = |coordinate: &NcVariable, back: usize| {
        dimension_of(variable, &coordinate.dimensions[coordinate.dimensions.len() - 1 - back])
    };
    let dimensions_of =
        |axes: [&NcVariable; 2]| Some([place(axes[0], 0)?, place(axes[1], 0)?]).filter(|[x, y]| x != y);

    let in_degrees = pair(&|other, axis| other.dimensions.len() == 1 && is_degrees(other, axis));
    let axes = in_degrees
        .or_else(|| pair(&|other, axis| other.dimensions.len() == 1 && is_projected(other, axis)))
        .filter(|&axes| dimensions_of(axes).is_some());
    let curved = pair(&|other, axis| other.dimensions.len() > 1 && is_degrees(other, axis));
    let dimensions = axes
        .and_then(dimensions_of)
        .or_else(|| curved.and_then(|[x, _]| Some([place(x, 0)?, place(x, 1)?]).filter(|[x, y]| x != y)))?;
    let spans = |coordinate: &&NcVariable| {
        dimensions.iter().all(|&index| dimension_of(coordinate, &variable.dimensions[index]).is_some())
    };
    let curved = curved.filter(|pair| pair.iter().all(spans));
    axes.or(curved).map(|_| GridCoordinates { dimensions, axes, curved })
}

impl GridCoordinates<'_> {
    pub fn read(
        &self,
        dataset: &Dataset,
        variable: &NcVariable,
        notices: &mut Vec<String>,
    ) -> Result<PointPositions, Error> {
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
        let mut places = PointPositions { shape, ..PointPositions::default() };
        if let Some(pair @ [x, y]) = self.axes {
            let (names, values) = read(pair)?;
            let are_degrees = is_degrees(x, 0) && is_degrees(y, 1)
                || pair.iter().all(|axis| axis.text("units").starts_with("degree"))
                    && variable.text("grid_mapping").is_empty()
                    && !short_name(x).starts_with("rl");
            // Single precision stores 13.1 as 13.100000381. Going through the shortest decimal text gives
            // 13.1 back.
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
            check_grid_is_fixed(dataset, pair, own)?;
            let is_transposed =
                pair.map(|coordinate| dimension_of(coordinate, own[0]) < dimension_of(coordinate, own[1]));
            let at = |axis: usize, index: usize| {
                values[axis]
                    .get(if is_transposed[axis] { index % width * height + index / width } else { index })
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

/// Refuses a grid that moves with time. The WRF model repeats the coordinates for each time, because a nested
/// grid may follow a storm. Only the first time's coordinates are used, so the grid's first corner must stay
/// where it is.
fn check_grid_is_fixed(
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
