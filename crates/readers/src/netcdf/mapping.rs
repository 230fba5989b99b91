//! Computes longitudes and latitudes from a variable's `grid_mapping` attribute, for files that give only
//! projected or rotated coordinates.

use lull_forecast::reading::{Axes, Curved};
use lull_geo::text::quoted;
use netcdf_reader::NcVariable;

use super::attributes::Attributes;
use super::dataset::Dataset;
use crate::projection::Projection;

const SCALE_FACTOR: &str = "scale_factor_at_projection_origin";
const WGS_84: [f64; 2] = [6_378_137.0, 6_356_752.314_245];

/// The longitude and latitude of each point. Returns `None` if there is no grid mapping, if the mapping says
/// that the `axes` are degrees already (they are then marked so), or if it is not supported (a notice is then
/// added).
pub(super) fn places(
    dataset: &Dataset,
    variable: &NcVariable,
    axes: &mut Axes,
    notices: &mut Vec<String>,
) -> Option<Curved> {
    let mapping = dataset.resolve(variable, variable.text("grid_mapping").split(':').next()?.trim())?;
    let name = mapping.text("grid_mapping_name");
    if name == "latitude_longitude" {
        axes.are_degrees = true;
        return None;
    }
    let metres = match axes.unit.to_lowercase().as_str() {
        _ if name.starts_with("rotated") => Some(1.0),
        "m" | "metre" | "metres" | "meter" | "meters" => Some(1.0),
        "km" | "kilometre" | "kilometres" | "kilometer" | "kilometers" => Some(1e3),
        _ => None,
    };
    let Some((projection, metres)) = projection(&name, mapping).zip(metres) else {
        notices.push(format!("The projection {} is not supported, so places are the file's own x and y, and lengths are as it gives them.", quoted(&name)));
        return None;
    };
    let origin = ["false_easting", "false_northing"].map(|name| mapping.number(name).unwrap_or(0.0));
    // The stereographic projection is given its scale factor as a parameter. The Mercator and Lambert
    // projections have no such parameter here, so their coordinates are divided by the factor.
    let scale = mapping.number(SCALE_FACTOR).filter(|_| name == "mercator" || name.starts_with("lambert"));
    let metres = metres / scale.unwrap_or(1.0);
    Some(projection.places(
        &[0, 1].map(|axis| axes.values[axis].iter().map(|at| (at - origin[axis]) * metres).collect()),
    ))
}

fn projection(name: &str, mapping: &NcVariable) -> Option<Projection> {
    let number = |name: &str| mapping.number(name);
    let flattened = |a: f64| {
        number("inverse_flattening")
            .filter(|inverse| *inverse > 0.0)
            .map_or(a, |inverse| a * (1.0 - 1.0 / inverse))
    };
    let earth = number("semi_major_axis")
        .map(|a| [a, number("semi_minor_axis").unwrap_or(flattened(a))])
        .or(number("earth_radius").map(|radius| [radius; 2]))
        .unwrap_or(WGS_84);
    let meridian = || {
        [
            "longitude_of_central_meridian",
            "straight_vertical_longitude_from_pole",
            "longitude_of_projection_origin",
        ]
        .into_iter()
        .find_map(number)
    };
    let (parallels, origin) = (mapping.numbers("standard_parallel"), || {
        Some([meridian()?, number("latitude_of_projection_origin")?])
    });
    match name {
        "rotated_latitude_longitude" => {
            let south_pole =
                [number("grid_north_pole_longitude")? - 180.0, -number("grid_north_pole_latitude")?];
            Some(Projection::Rotated {
                south_pole,
                angle: number("north_pole_grid_longitude").unwrap_or(0.0),
            })
        }
        "lambert_conformal_conic" => {
            Projection::lambert(earth, origin()?, [*parallels.first()?, *parallels.last()?])
        }
        "polar_stereographic" | "stereographic" => Projection::stereographic(
            earth,
            origin()?,
            parallels.first().copied().unwrap_or(90.0),
            number(SCALE_FACTOR).unwrap_or(1.0),
        ),
        "mercator" => {
            let true_at = parallels.first().copied().or(number(SCALE_FACTOR).map(|_| 0.0));
            Projection::mercator(earth, meridian()?, true_at?)
        }
        _ => None,
    }
}
