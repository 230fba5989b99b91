//! Lays a flow over a map that has been made, and says what was understood of it.

use lull_geo::Units;
use lull_geo::text::{number, quoted};
use lull_geometry::{Grid, Progress, Waypoint};

use super::field::{FlowField, Velocities};
use super::names::{Medium, Sense};
use super::series::{FlowSeries, Form};
use super::turning::{self, Matrix, Turning};
use super::values::Request;
use super::{period, speed_unit};
use crate::file_set::Basis;
use crate::framing::{self, Overlay};
use crate::summary::FlowSummary;
use crate::{Error, TableSource, TableSummary};

/// The map is searched for the flow's data at this many points along a side.
const PROBES: usize = 33;

/// Adds the flow's own summary and its notices to the table's. `source` has the user's own choices, without what
/// was worked out for the threat.
pub(crate) fn lay(
    flow: &FlowSeries,
    source: &TableSource,
    summary: &mut TableSummary,
    progress: Progress,
) -> Result<FlowField, Error> {
    let (series, units) = (&flow.parts[0], &summary.units);
    let overlay = framing::overlay(&series.places, units, source)?;
    let mut notices = assumptions(flow, units);
    let factors = factors(flow, units, &mut notices)?;
    let on_map =
        |time: f64| if flow.is_steady { Ok(0.0) } else { period::time_on(units.clock(), flow, time) };
    let on_own_clock = |time: f64| units.clock().time_on(&series.clock, time).unwrap_or(time);
    let request = Request {
        lines: &overlay.lines,
        period: [0.0, summary.horizon].map(on_own_clock),
        factors,
        threat_values: if summary.has_threat() {
            summary.shape.iter().product::<usize>() * summary.members.len().max(1)
        } else {
            0
        },
        source,
    };
    let timeline = request.read(flow, &mut notices, progress)?;
    let times = timeline.times.iter().map(|&time| on_map(time)).collect::<Result<Vec<_>, _>>()?;
    let matrices = matrices(flow, &overlay, units);
    let (mut true_square, mut map_square) = (0.0f64, 0.0f64);
    let mut turn = |(&velocity, &matrix): (&[f64; 2], &Matrix)| {
        let [x, y] = turning::apply(matrix, velocity).map(|component| component as f32);
        if !(x * x + y * y).is_finite() {
            return [f32::NAN; 2];
        }
        true_square = true_square.max(velocity[0].powi(2) + velocity[1].powi(2));
        map_square = map_square.max(f64::from(x).powi(2) + f64::from(y).powi(2));
        [x, y]
    };
    let frames = timeline.frames.into_iter();
    let frames: Vec<Velocities> =
        frames.map(|frame| frame.as_chunks().0.iter().zip(&matrices).map(&mut turn).collect()).collect();
    let field = on_the_map(&overlay, times, frames, summary.half_width()).ok_or_else(|| {
        Error::bad_table(format!(
            "the flow has no value on the map, which is {} wide around {}: give files for the same region, or choose another pair",
            units.length(2.0 * summary.half_width()),
            units.place([0.0; 2])
        ))
    })?;
    summary.flow = Some(FlowSummary {
        title: flow.choice.title.clone(),
        strongest: map_square.sqrt(),
        is_wind: flow.choice.medium == Some(Medium::Air),
        description: describe(flow, true_square.sqrt(), factors[0], units),
    });
    for notice in notices {
        if !summary.notices.contains(&notice) {
            summary.notices.push(notice);
        }
    }
    Ok(field)
}

/// The field, unless none of it that has a value is on the map.
fn on_the_map(
    overlay: &Overlay,
    times: Vec<f64>,
    frames: Vec<Velocities>,
    half_width: f64,
) -> Option<FlowField> {
    let (first, [xs, ys]) = (*times.first()?, overlay.axes.clone());
    let field = FlowField::new([xs, ys, times], overlay.warp.clone(), frames, overlay.spacing, half_width);
    let is_on_map = |point: usize| overlay.position(point).iter().all(|at| at.abs() <= half_width);
    let has_point =
        |frame: &Velocities| (0..frame.len()).any(|point| !frame[point][0].is_nan() && is_on_map(point));
    // The whole map may lie between the points of a coarse flow.
    let probes = Grid::timeless(PROBES, half_width);
    let mut probes = probes.points().map(|point| probes.position(point));
    (field.frames.iter().any(has_point) || probes.any(|[x, y]| field.has_data(Waypoint { x, y, t: first })))
        .then_some(field)
}

/// What turns the velocity at each point that is kept. It is NaN at a point that is too far off the map to matter, where
/// the map may be stretched without bound.
fn matrices(flow: &FlowSeries, overlay: &Overlay, units: &Units) -> Vec<Matrix> {
    let places = &flow.parts[0].places;
    let basis = if let Form::Components(basis) = flow.form { basis } else { Basis::Earth };
    let turning = Turning { places, orientation: &flow.orientation, basis, units };
    let km_per_unit = places.axes.as_ref().and_then(|axes| speed_unit::factor(&axes.unit, "km"));
    let [columns, rows] = &overlay.lines;
    let matrix = |index: usize| {
        let point = [columns[index % columns.len()], rows[index / columns.len()]];
        match units.is_geographic() {
            _ if !overlay.position(index).iter().all(|at| at.abs() <= overlay.reach) => [[f64::NAN; 2]; 2],
            true => turning.on_earth(point, overlay.degrees(index, units)),
            false => turning.on_plane(point, km_per_unit),
        }
    };
    (0..columns.len() * rows.len()).map(matrix).collect()
}

/// What turns each part's unit into the map's.
fn factors(flow: &FlowSeries, units: &Units, notices: &mut Vec<String>) -> Result<[f64; 2], Error> {
    let (on_map, remedy) = (units.speed_unit(), flow.choice.flag_with("kn"));
    let speeds = if let Form::Polar(_) = flow.form { [&flow.units[0]; 2] } else { flow.units.each_ref() };
    let in_unit = |unit: &str, wanted: &str| {
        speed_unit::factor(unit, wanted).ok_or_else(|| {
            Error::bad_table(format!(
                "the flow is in {}, which is not known as a speed: choose another pair, or say what its unit is ({remedy})",
                quoted(unit)
            ))
        })
    };
    if !speed_unit::is_speed(&on_map) {
        if speed_unit::is_speed(speeds[0]) {
            let remedy = if units.time_unit().is_empty() && !units.length_unit().is_empty() {
                "Say what the times count (--time-unit hours)."
            } else {
                "To have it converted, give x, y and the times their units, as in “x (km)”."
            };
            notices.push(format!("The flow is in {}, but the map has no real unit of speed, so its numbers are used as they are. {remedy}", speeds[0]));
        }
        return Ok([1.0, in_unit(speeds[1], speeds[0])?]);
    }
    let usual = if units.is_geographic() { "m/s" } else { &on_map };
    if speeds[0].is_empty() {
        notices.push(format!("The file names no unit for the flow, so it is taken to be in {usual}. If it is not, say what it is ({remedy})."));
    }
    let [first, second] = speeds.map(|unit| in_unit(if unit.is_empty() { usual } else { unit }, &on_map));
    Ok([first?, second?])
}

/// What had to be assumed of the flow's files, its members, its clock and its axes.
fn assumptions(flow: &FlowSeries, units: &Units) -> Vec<String> {
    let (series, orientation) = (&flow.parts[0], &flow.orientation);
    let members = (series.members.len() > 1).then(|| {
        format!("The flow has {} members, and their mean carries the vehicle. One can be chosen instead (--select flow-member={}).", series.members.len(), series.members[0])
    });
    let axes = match flow.form {
        Form::Components(Basis::Grid) if units.is_geographic() && turning::is_mirrored(&series.places, orientation) => Some(
            "The flow's grid has been flipped or transposed, so its x is taken to run along the rows, and its y to the left of that. Check its direction.",
        ),
        Form::Components(Basis::Grid) => None,
        _ => (orientation.is_projected && series.places.curved.is_none() && !units.is_geographic()).then_some(
            "The flow is given by east and north, but the file does not say where those are on its grid, so y is taken to point north.",
        ),
    };
    let own = [members, period::assumption(flow, units.clock()), axes.map(String::from)];
    flow.choice.notices.iter().chain(&series.notices).cloned().chain(own.into_iter().flatten()).collect()
}

/// What the flow is, how strong it gets, and how its directions were taken. `strongest` is in the map's unit of speed.
fn describe(flow: &FlowSeries, strongest: f64, factor: f64, units: &Units) -> String {
    let (series, own_unit) = (&flow.parts[0], &flow.units[0]);
    let own = format!("{} {own_unit}", number(strongest / factor, 3));
    let strength = match units.knot() {
        Some(knot) if units.is_geographic() => {
            let in_knots = format!("{} knots", number(strongest / knot, 3));
            if own_unit.is_empty() || speed_unit::factor(own_unit, "kn") == Some(1.0) {
                in_knots
            } else {
                format!("{own}, or {in_knots}")
            }
        }
        Some(_) if own_unit.is_empty() => own + &units.speed_unit(),
        _ => own.trim_end().into(),
    };
    let [first, second] = flow.parts.each_ref().map(|part| quoted(&part.variable.name));
    let is_turned = turning::is_turned(&series.places, &flow.orientation);
    let directions = match (flow.form, units.is_geographic()) {
        (Form::Polar(Sense::From), _) => format!("{second} is where it comes from, clockwise from north"),
        (Form::Polar(Sense::To), _) => format!("{second} is where it goes to, clockwise from north"),
        (Form::Components(Basis::Grid), true) if is_turned => {
            format!("{first} and {second} are along the grid, and are turned to east and north")
        }
        (Form::Components(Basis::Earth), false) if is_turned => {
            format!("{first} and {second} are east and north, and are turned to x and y")
        }
        (Form::Components(_), true) => format!("{first} is towards the east and {second} towards the north"),
        (Form::Components(_), false) => format!("{first} is along x and {second} along y"),
    };
    let staggered =
        if flow.is_staggered { "; they are staggered, and are brought to the cells' centres" } else { "" };
    let steady = if flow.is_steady { ", steady" } else { "" };
    format!("{}{steady}, up to {strength}; {directions}{staggered}", flow.choice.title)
}
