//! What a person should know of a table before they trust a track across it.

use lull_geo::Units;
use lull_geometry::{Grid, Waypoint};

use crate::flow::field::FlowField;
use crate::ground::Coverage;
use crate::raster::Raster;
use crate::{Missing, TableSummary};

/// The share by which a route's length on the map may differ from that on the Earth, before the user is told.
const MOST_AZIMUTHAL_DISTORTION: f64 = 0.005;
const MOST_FLAT_DISTORTION: f64 = 0.03;
const FEWEST_SAMPLES_PER_LEG: usize = 8;
const MOST_SAMPLES_PER_LEG: usize = 2000;

/// How much of a trip's time is spent where there is no value.
pub(crate) fn missing_on(track: &[Waypoint], raster: &Raster, summary: &TableSummary) -> Option<String> {
    let is_missing = |at| raster.known_level(at).is_none();
    let how_long = time_where(track, &is_missing, (raster.spacing, raster.levels.len()), summary)?;
    let taken_as = match summary.source.missing_or_usual() {
        Missing::Value(value) => value.to_string(),
        Missing::Avoid | Missing::Highest => "the highest".into(),
    };
    Some(format!("For {how_long} the route runs through missing values, which count as {taken_as}."))
}

/// How much of a trip's time is spent where the flow is not known.
pub(crate) fn flow_missing_on(
    track: &[Waypoint],
    flow: &FlowField,
    summary: &TableSummary,
) -> Option<String> {
    let how_long = time_where(track, &|at| !flow.has_data(at), (flow.spacing, flow.frames.len()), summary)?;
    let medium = if summary.flow.as_ref()?.is_wind { "air" } else { "water" };
    Some(format!(
        "For {how_long} the route runs where the flow has no data. It is taken from the points beside it that have, \
         and with none the {medium} is taken to be still, so the route and its times may be wrong there."
    ))
}

/// The share of a trip's time that is spent where data is missing, in words, unless there is none. The data has this spacing,
/// and this many frames.
fn time_where(
    track: &[Waypoint],
    is_missing: &dyn Fn(Waypoint) -> bool,
    (spacing, frames): (f64, usize),
    summary: &TableSummary,
) -> Option<String> {
    let time_without_data = |leg: &[Waypoint]| {
        let (from, to) = (leg[0], leg[1]);
        let count = ((4.0 * from.distance_to(to) / spacing) as usize)
            .max(((to.t - from.t) / summary.horizon * 4.0 * frames as f64) as usize)
            .clamp(FEWEST_SAMPLES_PER_LEG, MOST_SAMPLES_PER_LEG);
        let is_missing = |&sample: &usize| is_missing(from.towards(to, sample as f64 / count as f64));
        (to.t - from.t) * (1..=count).filter(is_missing).count() as f64 / count as f64
    };
    let time: f64 = track.windows(2).map(time_without_data).sum();
    let share = (100.0 * time / track.last()?.t).ceil().min(100.0);
    (time > 0.0).then(|| format!("{share} % of its time ({})", summary.units.duration(time)))
}

/// A notice, if the map distorts lengths so much that the track's times cannot be trusted.
pub(crate) fn distortion_of(track: &[Waypoint], units: &Units) -> Option<String> {
    let on_earth = |from: Waypoint, to: Waypoint| {
        let place = |piece: usize| from.towards(to, piece as f64 / 8.0).place();
        (0..8).map(|piece| units.distance(place(piece), place(piece + 1))).sum::<f64>()
    };
    let [mapped, real] = [&Waypoint::distance_to as &dyn Fn(Waypoint, Waypoint) -> f64, &on_earth]
        .map(|length| track.windows(2).map(|leg| length(leg[0], leg[1])).sum::<f64>());
    let (first, last) = (*track.first()?, *track.last()?);
    let direct = units.distance(first.place(), last.place());
    let remedy = if units.is_azimuthal() { "" } else { " A map around the trip is truer (--map trip)." };
    if first.distance_to(last) > 1.1 * direct + 1e-9 {
        let [mapped, direct] = [first.distance_to(last), direct].map(|length| units.length(length));
        return Some(format!(
            "The ends are {mapped} apart on this map, and only {direct} on the Earth.{remedy}"
        ));
    }
    let tolerated = if units.is_azimuthal() { MOST_AZIMUTHAL_DISTORTION } else { MOST_FLAT_DISTORTION };
    ((mapped - real).abs() > tolerated * real).then(|| {
        let [mapped, real] = [mapped, real].map(|length| units.length(length));
        format!("The route is {mapped} long on this map and {real} on the Earth, and its times are out by as much.{remedy}")
    })
}

/// A notice, if the track passes close to places with no data. A forecast of the sea misses land that is smaller than its spacing.
pub(crate) fn near_land(track: &[Waypoint], coverage: &Coverage) -> Option<String> {
    let is_near = |at: &Waypoint| coverage.is_beside_land(coverage.raster.cell(at.place()));
    (coverage.has_land && coverage.units.is_geographic() && track.iter().any(is_near)).then(|| {
        format!(
            "The route skirts places with no data, whose edge may be out by {} or more: check it against a chart.",
            coverage.units.length(coverage.raster.spacing)
        )
    })
}

pub(crate) fn closed_channels(grid: &Grid, units: &Units) -> String {
    let remedy = if grid.size < 256 { "A finer grid" } else { "A map around a shorter trip" };
    format!(
        "The grid is coarser than the data, so each square of {} that touches missing data is closed, and narrow channels with it. {remedy} may find a shorter way.",
        units.length(grid.spacing)
    )
}
