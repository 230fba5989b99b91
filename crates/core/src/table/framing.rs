//! Lays the map over a grid: its square, its projection, and the columns and rows that it needs.

use std::ops::Range;

use super::mesh::Mesh;
use super::series::{Axes, Curved, Places};
use super::warp::Warp;
use super::{MapExtent, TableSource};
use crate::barriers::{Place, bounds};
use crate::clock::Clock;
use crate::earth::{self, Azimuthal, KM_PER_DEGREE, wrapped};
use crate::text::quoted;
use crate::{Error, Units, ascending};

/// Past this many km, a flat map is too far out.
const WIDEST_FLAT: f64 = 1000.0;
/// A trip's map is this many times as wide as the trip, which puts its ends on points of the usual grid.
const MARGIN: f64 = 127.0 / 79.0;
/// It is at least this many of the data's spacings to each side.
const LEAST_SPACINGS: f64 = 6.0;
/// The half width in km before a trip is given, and that at which the corners near the far side of the Earth.
const FIRST_HALF_WIDTH: f64 = 1500.0;
pub(super) const MOST_HALF_WIDTH: f64 = 14_000.0;

pub(super) struct Framing {
    /// They lack their clock and horizon.
    pub units: Units,
    pub names: [String; 2],
    pub warp: Warp,
    /// The coordinates that the warp gives, of each column and row that is kept. They ascend.
    pub axes: [Vec<f64>; 2],
    /// Which of the file's columns and rows those are.
    pub lines: [Vec<usize>; 2],
    /// Half the width and half the height of what the map shows of the table.
    pub reach: [f64; 2],
    /// The distance between neighbours, along the axis on which they are nearer.
    pub spacing: f64,
    /// The centre and half width of a map around the trip.
    pub square: Option<[f64; 3]>,
}

/// A grid's coordinates in ascending order, each with the line of the file that it is.
type Lines = Vec<(f64, usize)>;

pub(super) fn frame(places: &Places, source: &TableSource, trip: &[Place]) -> Result<Framing, Error> {
    if places.shape.contains(&0) || places.shape.contains(&1) {
        return Err(Error::bad_table(
            "the points lie on one line: a map needs at least two values of x and two of y",
        ));
    }
    match (&places.axes, &places.curved) {
        (Some(axes), None) => of_axes(axes, source, trip),
        (Some(axes), Some(curved)) if prefers_axes(axes, curved, source, trip) => of_axes(axes, source, trip),
        (_, Some(curved)) => match straightened(curved, places.shape) {
            Some(axes) => of_axes(&axes, source, trip),
            None => of_mesh(curved, places.shape, source, trip),
        },
        (None, None) => Err(Error::bad_table("the file does not say where its points are")),
    }
}

/// Whether a grid that has both is to be placed by x and y, and not by longitude and latitude.
fn prefers_axes(axes: &Axes, curved: &Curved, source: &TableSource, trip: &[Place]) -> bool {
    let chosen = [&source.x, &source.y].into_iter().flatten().next();
    if let Some(name) = chosen {
        return axes.names.iter().any(|own| own.eq_ignore_ascii_case(name));
    }
    let corners =
        [0, usize::MAX].map(|end| axes.values.each_ref().map(|values| values[end.min(values.len() - 1)]));
    let [low, high] = bounds(&corners);
    let fits_axes = |place: &Place| (0..2).all(|axis| (low[axis]..=high[axis]).contains(&place[axis]));
    let fits_degrees = |&[x, y]: &Place| {
        let offsets: Vec<_> = known(curved).map(|[east, north]| [wrapped(east - x), north - y]).collect();
        let [low, high] = bounds(&offsets);
        x.abs() <= 360.0
            && (0..2).all(|axis| low[axis] <= 0.0 && high[axis] >= 0.0)
            && offsets.iter().any(|offset| offset[0].abs() < 90.0)
    };
    source.geographic.map_or_else(
        || !trip.is_empty() && trip.iter().all(fits_axes) && !trip.iter().all(fits_degrees),
        |is_geographic| !is_geographic,
    )
}

fn known(curved: &Curved) -> impl Iterator<Item = Place> {
    curved.degrees.iter().copied().filter(is_on_earth)
}

fn is_on_earth([x, y]: &Place) -> bool {
    x.abs() <= 720.0 && y.abs() <= 90.0 + 1e-4
}

/// Its axes, if it is not curved after all.
fn straightened(curved: &Curved, shape @ [width, _]: [usize; 2]) -> Option<Axes> {
    let mut values = shape.map(|count| vec![f64::NAN; count]);
    for (index, place) in curved.degrees.iter().enumerate().filter(|(_, place)| is_on_earth(place)) {
        for (axis, line) in [index % width, index / width].into_iter().enumerate() {
            let earlier = std::mem::replace(&mut values[axis][line], place[axis]);
            if !earlier.is_nan() && earlier != place[axis] {
                return None;
            }
        }
    }
    let is_whole = !values.iter().flatten().any(|at| at.is_nan());
    is_whole.then(|| Axes { names: curved.names.clone(), values, unit: String::new(), are_degrees: true })
}

pub(super) fn median(values: Vec<f64>) -> f64 {
    ascending(&values).get(values.len() / 2).map_or(f64::NAN, |&middle| values[middle])
}

/// Cuts the circle of longitudes at its widest gap, so that an area across the date line or the
/// prime meridian stays in one piece. A whole globe has no gap to speak of, and stays as it was written.
pub(super) fn in_one_piece(longitudes: &[f64]) -> Vec<f64> {
    let sorted = sorted(longitudes);
    let outside = sorted[0].0 + 360.0 - sorted[sorted.len() - 1].0;
    let gaps = sorted.windows(2).map(|pair| (pair[1].0 - pair[0].0, pair[1].0));
    let widest = gaps.fold((0.0, sorted[0].0), |widest, gap| if gap.0 > widest.0 { gap } else { widest });
    let is_split = widest.0 > 1.5 * outside && (widest.0 > 1.5 * usual_gap(&sorted) || widest.0 > 180.0);
    longitudes.iter().map(|&at| if is_split && at < widest.1 { at + 360.0 } else { at }).collect()
}

fn sorted(values: &[f64]) -> Lines {
    let mut lines: Lines = ascending(values).into_iter().map(|line| (values[line], line)).collect();
    lines.dedup_by(|next, kept| next.0 - kept.0 <= 1e-12 * kept.0.abs());
    lines
}

fn usual_gap(lines: &Lines) -> f64 {
    median(lines.windows(2).map(|pair| pair[1].0 - pair[0].0).collect())
}

fn ends(lines: &Lines) -> [f64; 2] {
    [lines[0].0, lines[lines.len() - 1].0]
}

/// The lines between two values, and the next on each side. There are at least two.
fn reaching(lines: &Lines, low: f64, high: f64) -> Lines {
    let start = lines.partition_point(|line| line.0 <= low).saturating_sub(1).min(lines.len() - 2);
    lines[start..(lines.partition_point(|line| line.0 < high) + 1).clamp(start + 2, lines.len())].to_vec()
}

fn units(centre: Place, half_width: f64, length: &str, geographic: bool, is_azimuthal: bool) -> Units {
    let (length, clock) = (if geographic { "km" } else { length }.into(), Clock::utc());
    Units { centre, geographic, is_azimuthal, length, clock, spans: [2.0 * half_width, 0.0] }
}

fn is_around_trip(source: &TableSource, is_wide: bool) -> bool {
    source.map.map_or(source.square.is_some() || (is_wide && !source.has_first_rules()), |map| {
        map == MapExtent::Trip
    })
}

/// The square around a trip on the Earth. `whole` is the data's centre and half width, for a trip that is not known yet.
fn square_on_earth(
    source: &TableSource,
    trip: &[Place],
    whole: (Place, f64),
    spacing: f64,
) -> Result<[f64; 3], Error> {
    if let Some([x, y]) = trip.iter().find(|place| !is_on_earth(place)) {
        return Err(Error::bad_table(format!(
            "{x},{y} is no place on the Earth: give the longitude first, and then the latitude"
        )));
    }
    let about = |centre: Place| {
        bounds(&trip.iter().map(|&place| Azimuthal::about(centre).project(place)).collect::<Vec<_>>())
    };
    let (centre, half_width) = match (source.square, trip) {
        (Some(square), _) => return Ok(square),
        (_, []) => (whole.0, whole.1.min(FIRST_HALF_WIDTH)),
        (_, &[only]) => (only, (2.0 * whole.1).min(FIRST_HALF_WIDTH)),
        (_, &[start, ref via @ .., goal]) => {
            let mut centre = earth::middle([start, goal]);
            if !via.is_empty() {
                let [low, high] = about(centre);
                centre = Azimuthal::about(centre).invert([0, 1].map(|axis| low[axis].midpoint(high[axis])));
            }
            (centre, MARGIN * about(centre).as_flattened().iter().fold(0.0, |reach, at| at.abs().max(reach)))
        }
    };
    Ok([centre[0], centre[1], half_width.max(LEAST_SPACINGS * spacing).min(MOST_HALF_WIDTH)])
}

fn of_axes(axes: &Axes, source: &TableSource, trip: &[Place]) -> Result<Framing, Error> {
    let geographic = source.geographic.unwrap_or(axes.are_degrees);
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
        return Err(Error::bad_table(
            "the points lie on one line: a map needs at least two values of x and two of y",
        ));
    }
    let [[west, east], [south, north]] = lines.each_ref().map(ends);
    let (centre, gaps) = ([west.midpoint(east), south.midpoint(north)], lines.each_ref().map(usual_gap));
    let widest_parallel = 0f64.clamp(south, north).to_radians().cos();
    let across = KM_PER_DEGREE * ((east - west) * widest_parallel).max(north - south);
    let names = axes.names.clone();
    match (is_around_trip(source, geographic && across > WIDEST_FLAT), geographic) {
        (true, true) => {
            let square = square_on_earth(source, trip, (centre, across / 2.0), KM_PER_DEGREE * gaps[1])?;
            Ok(on_the_globe(lines, names, square))
        }
        (true, false) if source.square.is_some() || !trip.is_empty() => {
            let [low, high] = bounds(trip);
            let half_width = (MARGIN * (high[0] - low[0]).max(high[1] - low[1]) / 2.0)
                .max(LEAST_SPACINGS * gaps[0].max(gaps[1]));
            let square @ [x, y, half_width] =
                source.square.unwrap_or([low[0].midpoint(high[0]), low[1].midpoint(high[1]), half_width]);
            let lines = [0, 1]
                .map(|axis| reaching(&lines[axis], square[axis] - half_width, square[axis] + half_width));
            let flat = flat(lines, names, units([x, y], half_width, &axes.unit, false, false));
            Ok(Framing { reach: [half_width; 2], square: Some(square), ..flat })
        }
        _ => Ok(flat(lines, names, units(centre, 0.0, &axes.unit, geographic, false))),
    }
}

fn flat(lines: [Lines; 2], names: [String; 2], units: Units) -> Framing {
    let stretch = units.stretch();
    let axes = [0, 1].map(|axis| {
        lines[axis].iter().map(|line| (line.0 - units.centre[axis]) * stretch[axis]).collect::<Vec<_>>()
    });
    Framing {
        reach: [-axes[0][0], -axes[1][0]],
        spacing: (usual_gap(&lines[0]) * stretch[0]).min(usual_gap(&lines[1]) * stretch[1]),
        lines: lines.map(|lines| lines.into_iter().map(|line| line.1).collect()),
        warp: Warp::Flat,
        square: None,
        units,
        names,
        axes,
    }
}

fn on_the_globe(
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
        units: units([x, y], half_width, "", true, true),
        names,
        warp: Warp::Degrees(Azimuthal::about([x, y])),
        axes: lines.each_ref().map(|lines| lines.iter().map(|line| line.0).collect()),
        lines: lines.map(|lines| lines.into_iter().map(|line| line.1).collect()),
        reach: [half_width; 2],
        // Near a pole the columns crowd together, and hold nothing finer than the rows do.
        spacing: KM_PER_DEGREE * gaps[1].min(gaps[0] * y.to_radians().cos().max(0.3)),
        square: Some(square),
    }
}

fn of_mesh(
    curved: &Curved,
    [width, height]: [usize; 2],
    source: &TableSource,
    trip: &[Place],
) -> Result<Framing, Error> {
    let place = |index: usize| curved.degrees[index];
    // Some thousands of the points show its extent and spacing.
    let some = |length: usize| (0..length - 1).step_by(length.div_ceil(64)).chain([length - 2]);
    let samples: Vec<_> = some(height).flat_map(|j| some(width).map(move |i| j * width + i)).collect();
    let gaps = [1, width].map(|step| {
        let pairs = samples
            .iter()
            .map(|&index| [place(index), place(index + step)])
            .filter(|pair| pair.iter().all(is_on_earth));
        median(pairs.map(|[from, to]| earth::distance(from, to)).collect())
    });
    if !gaps.iter().all(|gap| *gap > 1e-6) {
        return Err(Error::bad_table("the longitudes and latitudes make no grid: the file may be damaged"));
    }
    let corners = || {
        samples
            .iter()
            .flat_map(|index| [0, 1, width, width + 1].map(|step| place(index + step)))
            .filter(is_on_earth)
    };
    let extent =
        |centre| bounds(&corners().map(|place| Azimuthal::about(centre).project(place)).collect::<Vec<_>>());
    let mean = earth::middle(corners());
    let [low, high] = extent(mean);
    let centre = Azimuthal::about(mean)
        .invert([0, 1].map(|axis| low[axis].midpoint(high[axis])))
        .map(|at| (at * 1e4).round() / 1e4);
    let reach =
        extent(centre).as_flattened().iter().fold(0.0, |reach, at| at.abs().max(reach)).min(MOST_HALF_WIDTH);
    let square = is_around_trip(source, 2.0 * reach > WIDEST_FLAT)
        .then(|| square_on_earth(source, trip, (centre, reach), gaps[0].max(gaps[1])))
        .transpose()?;
    let [x, y, half_width] = square.unwrap_or([centre[0], centre[1], (reach * 1e3).ceil() / 1e3]);

    let (map, near) = (Azimuthal::about([x, y]), half_width + 3.0 * gaps[0].max(gaps[1]));
    let node = |index: usize| {
        let is_candidate =
            is_on_earth(&place(index)) && (place(index)[1] - y).abs() * KM_PER_DEGREE <= 1.5 * near;
        is_candidate.then(|| map.project(place(index))).filter(|at| at[0].abs().max(at[1].abs()) <= near)
    };
    let nodes: Vec<_> = (0..width * height)
        .map(|index| node(index).map_or([f32::NAN; 2], |at| at.map(|at| at as f32)))
        .collect();
    let mut window = [Range { start: width - 2, end: 2 }, Range { start: height - 2, end: 2 }];
    for index in (0..nodes.len()).filter(|&index| !nodes[index][0].is_nan()) {
        for (lines, line) in window.iter_mut().zip([index % width, index / width]) {
            *lines = lines.start.min(line)..lines.end.max(line + 1);
        }
    }
    let [columns, rows] = window.map(|lines| lines.start..lines.end.max(lines.start + 2));
    let kept = rows.clone().flat_map(|j| &nodes[j * width..][columns.clone()]).copied().collect();
    Ok(Framing {
        units: units([x, y], half_width, "", true, true),
        names: curved.names.clone(),
        warp: Warp::Mesh(Mesh::new(kept, columns.len(), half_width, gaps[0].max(gaps[1]))),
        axes: [columns.len(), rows.len()].map(|count| (0..count).map(|line| line as f64).collect()),
        lines: [columns.collect(), rows.collect()],
        reach: [half_width; 2],
        spacing: gaps[0].min(gaps[1]),
        square,
    })
}
