//! The map over a grid whose columns and rows each have one coordinate.

use lull_geo::earth::{Azimuthal, KM_PER_DEGREE, wrapped};
use lull_geo::text::quoted;
use lull_geo::{Projection, Units};
use lull_geometry::polygon::{Place, bounds};

use super::Framing;
use super::lines::{Lines, ends, in_one_piece, reaching, sorted, usual_gap};
use super::square::{LEAST_SPACINGS, MARGIN, WIDEST_FLAT, is_around_trip, square_on_earth};
use crate::series::{Axes, ON_ONE_LINE};
use crate::warp::Warp;
use crate::{Error, TableSource};

/// The columns and the rows in order. Fails unless they make a grid.
pub(super) fn lines_of(axes: &Axes, geographic: bool) -> Result<[Lines; 2], Error> {
    let limits = if geographic { [720.0, 90.0 + 1e-4] } else { [1e12; 2] };
    for ((values, name), limit) in axes.values.iter().zip(&axes.names).zip(limits) {
        if let Some(value) = values.iter().find(|value| value.is_nan() || value.abs() > limit) {
            let remedy = "the file may be damaged, or these are no degrees (--geographic false)";
            return Err(Error::bad_table(format!(
                "{value} in {} is not within ±{limit:.0}: {remedy}",
                quoted(name)
            )));
        }
    }
    let [xs, ys] = &axes.values;
    let lines = [if geographic { sorted(&in_one_piece(xs)) } else { sorted(xs) }, sorted(ys)];
    if lines.iter().any(|lines| lines.len() < 2) {
        return Err(Error::bad_table(ON_ONE_LINE));
    }
    Ok(lines)
}

pub(super) fn of_axes(axes: &Axes, source: &TableSource, trip: &[Place]) -> Result<Framing, Error> {
    let geographic = source.geographic.unwrap_or(axes.are_degrees);
    let lines = lines_of(axes, geographic)?;
    let [[west, east], [south, north]] = lines.each_ref().map(ends);
    let (centre, gaps) = ([west.midpoint(east), south.midpoint(north)], lines.each_ref().map(usual_gap));
    let widest_parallel = 0f64.clamp(south, north).to_radians().cos();
    let across = KM_PER_DEGREE * ((east - west) * widest_parallel).max(north - south);
    let names = axes.names.clone();
    let projection =
        if geographic { Projection::Equirectangular } else { Projection::Lengths(axes.unit.clone()) };
    let framing = match (is_around_trip(source, geographic && across > WIDEST_FLAT), geographic) {
        (true, true) => {
            let square = square_on_earth(source, trip, (centre, across / 2.0), KM_PER_DEGREE * gaps[1])?;
            on_the_globe(lines, names, square)
        }
        (true, false) if source.square.is_some() || !trip.is_empty() => {
            let [low, high] = bounds(trip);
            let half_width = (MARGIN * (high[0] - low[0]).max(high[1] - low[1]) / 2.0)
                .max(LEAST_SPACINGS * gaps[0].max(gaps[1]));
            let square @ [x, y, half_width] =
                source.square.unwrap_or([low[0].midpoint(high[0]), low[1].midpoint(high[1]), half_width]);
            let lines = [0, 1]
                .map(|axis| reaching(&lines[axis], square[axis] - half_width, square[axis] + half_width));
            let flat = flat(lines, names, Units::about([x, y], projection));
            Framing { reach: [half_width; 2], square: Some(square), ..flat }
        }
        _ => flat(lines, names, Units::about(centre, projection)),
    };
    Ok(Framing { extent: [[west, south], [east, north]], ..framing })
}

fn flat(lines: [Lines; 2], names: [String; 2], units: Units) -> Framing {
    let stretch = units.stretch();
    let axes = [0, 1].map(|axis| {
        lines[axis].iter().map(|line| (line.0 - units.centre()[axis]) * stretch[axis]).collect::<Vec<_>>()
    });
    Framing {
        reach: [-axes[0][0], -axes[1][0]],
        spacing: (usual_gap(&lines[0]) * stretch[0]).min(usual_gap(&lines[1]) * stretch[1]),
        lines: lines.map(|lines| lines.into_iter().map(|line| line.1).collect()),
        warp: Warp::Flat,
        square: None,
        extent: Default::default(),
        units,
        names,
        axes,
    }
}

pub(super) fn on_the_globe(
    [mut columns, mut rows]: [Lines; 2],
    names: [String; 2],
    square @ [x, y, half_width]: [f64; 3],
) -> Framing {
    let ([west, east], gaps) = (ends(&columns), [usual_gap(&columns), usual_gap(&rows)]);
    // The square's corners lie furthest from its centre.
    let radius = (std::f64::consts::SQRT_2 * half_width / KM_PER_DEGREE).min(180.0);
    let holds_pole = y.abs() + radius >= 90.0;
    let sideways = if holds_pole {
        180.0
    } else {
        (radius.to_radians().sin() / y.to_radians().cos()).asin().to_degrees()
    };
    let middle = west.midpoint(east) + wrapped(x - west.midpoint(east));
    if east - west + 1.5 * gaps[0] >= 360.0 {
        columns.retain(|line| line.0 < west + 360.0 - 0.01 * gaps[0]);
        let turns = [-360.0, 0.0, 360.0]
            .into_iter()
            .flat_map(|turn| columns.iter().map(move |line| (line.0 + turn, line.1)));
        columns = reaching(&turns.collect(), middle - sideways, middle + sideways);
        // A global grid often stops half a row short of the poles.
        let [south, north] = [rows[0], rows[rows.len() - 1]];
        let caps = [(-90.0, south), (90.0, north)]
            .into_iter()
            .filter(|(pole, last)| (1e-9..=gaps[1]).contains(&(90.0 - last.0 * f64::signum(*pole))));
        caps.for_each(|(pole, last)| rows.insert(if pole < 0.0 { 0 } else { rows.len() }, (pole, last.1)));
    } else if middle - sideways + 360.0 > east && middle + sideways - 360.0 < west {
        columns = reaching(&columns, middle - sideways, middle + sideways);
    }
    let lines = [columns, reaching(&rows, y - radius, y + radius)];
    Framing {
        units: Units::about([x, y], Projection::Azimuthal),
        names,
        warp: Warp::Degrees(Azimuthal::about([x, y])),
        axes: lines.each_ref().map(|lines| lines.iter().map(|line| line.0).collect()),
        lines: lines.map(|lines| lines.into_iter().map(|line| line.1).collect()),
        reach: [half_width; 2],
        // Near a pole the columns crowd together, and hold nothing finer than the rows do.
        spacing: KM_PER_DEGREE * gaps[1].min(gaps[0] * y.to_radians().cos().max(0.3)),
        square: Some(square),
        extent: Default::default(),
    }
}
