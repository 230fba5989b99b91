//! Finds the way in which the components of a vector point, where a model or a converter has its own way to say so.
//! The CF conventions say it in the standard name, which `lull-forecast` reads.

use std::rc::Rc;

use lull_forecast::Error;
use lull_forecast::reading::{Basis, GridAngles, Orientation, Store};
use netcdf_reader::NcVariable;

use super::attributes::Attributes;
use super::dataset::Dataset;
use super::frames::{Frames, Role};
use super::places;

/// The angles of a grid may be in another of `all` the files, as they are in the grid file of ROMS.
pub(super) fn of(dataset: &Dataset, component: &NcVariable, all: &[Dataset]) -> Result<Orientation, Error> {
    let description = ["standard_name", "long_name", "description"].map(|key| component.text(key)).join(" ");
    let description = format!("{} {description}", component.name).to_lowercase();
    let is_turned_already =
        ["east", "north", "earth", "umet", "vmet"].iter().any(|word| description.contains(word));
    // WRF marks each variable with the order of its dimensions.
    let is_of_wrf = !component.text("MemoryOrder").is_empty() || dataset.variable("COSALPHA").is_some();
    let mut orientation = Orientation::default();
    orientation.basis = match component.number("GRIB_uvRelativeToGrid") {
        Some(flag) => Some(if flag == 0.0 { Basis::Earth } else { Basis::Grid }),
        None => ((is_of_wrf || is_of_roms(component)) && !is_turned_already).then_some(Basis::Grid),
    };
    orientation.is_projected = !component.text("grid_mapping").is_empty();
    let grid_file = all.iter().find(|other| is_of_roms(component) && other.variable("angle").is_some());
    orientation.angles = match angles_in(dataset)? {
        None => grid_file.map_or(Ok(None), angles_in)?,
        own => own,
    };
    Ok(orientation)
}

/// ROMS names the dimensions of its variables after its grid's axes, ξ and η.
fn is_of_roms(variable: &NcVariable) -> bool {
    variable.dimensions.iter().any(|dimension| dimension.name.starts_with("xi_"))
}

/// ROMS gives the angle from east to its grid's x axis, and WRF the sine and cosine of it.
fn angles_in(dataset: &Dataset) -> Result<Option<GridAngles>, Error> {
    let is_of_the_grid =
        |angle: &&NcVariable| is_of_roms(angle) || angle.text("long_name").to_lowercase().contains("east");
    if let Some(angle) = dataset.variable("angle").filter(is_of_the_grid) {
        let per_radian = if angle.text("units").starts_with("deg") { 1f64.to_degrees() } else { 1.0 };
        return Ok(first_frame(dataset, angle)?.map(|(shape, angles)| GridAngles {
            shape,
            radians: Rc::new(angles.into_iter().map(|angle| angle / per_radian).collect()),
        }));
    }
    let Some((sine, cosine)) = dataset.variable("SINALPHA").zip(dataset.variable("COSALPHA")) else {
        return Ok(None);
    };
    let both = first_frame(dataset, sine)?
        .zip(first_frame(dataset, cosine)?)
        .filter(|(sines, cosines)| sines.0 == cosines.0);
    Ok(both.map(|((shape, sines), (_, cosines))| GridAngles {
        shape,
        radians: Rc::new(sines.into_iter().zip(cosines).map(|(sine, cosine)| sine.atan2(cosine)).collect()),
    }))
}

/// The number of columns and of rows of a grid, and its values row by row.
type Frame = ([usize; 2], Vec<f64>);

/// A variable's values at the first index of any dimension but its grid's. It is `None` if it is not on a grid.
fn first_frame(dataset: &Dataset, variable: &NcVariable) -> Result<Option<Frame>, Error> {
    let Some(grid) = places::find(dataset, variable) else { return Ok(None) };
    let shape = crate::check_points(grid.dimensions.map(|index| variable.dimensions[index].size))?;
    let role = |index: usize| {
        grid.dimensions.iter().position(|&own| own == index).map_or(Role::Level(0), Role::Axis)
    };
    let frames = Frames::new(dataset, variable, (0..variable.dimensions.len()).map(role).collect());
    let values = frames.read(0..1, &shape.map(|length| 0..length))?;
    Ok((values.len() == shape[0] * shape[1]).then_some((shape, values)))
}
