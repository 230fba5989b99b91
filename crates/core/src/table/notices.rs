//! What a person should know of a table before they trust a track across it.

use super::coast::Coast;
use super::raster::Raster;
use super::{Missing, TableSummary};
use crate::field::{Row, distance};
use crate::{Grid, Units};

/// The share by which a length on a map around the trip, and on a flat map, may be out without a word.
const TOLERATED: [f64; 2] = [0.005, 0.03];
const SAMPLES_PER_LEG: [usize; 2] = [8, 2000];

/// How much of a trip's time is spent where there is no value.
pub(super) fn missing_on(track: &[Row], raster: &Raster, summary: &TableSummary) -> Option<String> {
    let blind = |leg: &[Row]| {
        let count = ((4.0 * distance(leg[0], leg[1]) / raster.spacing) as usize)
            .max(((leg[1][2] - leg[0][2]) / summary.horizon * 4.0 * raster.levels.len() as f64) as usize);
        let count = count.clamp(SAMPLES_PER_LEG[0], SAMPLES_PER_LEG[1]);
        let row = |sample: usize| {
            [0, 1, 2]
                .map(|axis| leg[0][axis] + (leg[1][axis] - leg[0][axis]) * (sample + 1) as f64 / count as f64)
        };
        (leg[1][2] - leg[0][2])
            * (0..count).filter(|&sample| raster.known_level(row(sample)).is_none()).count() as f64
            / count as f64
    };
    let time: f64 = track.windows(2).map(blind).sum();
    let taken_as = match summary.source.missing_or_usual() {
        Missing::Value(value) => value.to_string(),
        Missing::Avoid | Missing::Highest => "the highest".into(),
    };
    let share = (100.0 * time / track.last()?[2]).ceil().min(100.0);
    (time > 0.0).then(|| format!("For {share} % of its time ({}) the route runs through missing values, which count as {taken_as}.", summary.units.duration(time)))
}

/// Whether the map is too far out for the track's times to be trusted.
pub(super) fn distortion_of(track: &[Row], units: &Units) -> Option<String> {
    let on_earth = |from: Row, to: Row| {
        let place =
            |piece: usize| [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * piece as f64 / 8.0);
        (0..8).map(|piece| units.distance(place(piece), place(piece + 1))).sum::<f64>()
    };
    let [mapped, real] = [&distance as &dyn Fn(Row, Row) -> f64, &on_earth]
        .map(|length| track.windows(2).map(|leg| length(leg[0], leg[1])).sum::<f64>());
    let (first, last) = (*track.first()?, *track.last()?);
    let direct = units.distance([first[0], first[1]], [last[0], last[1]]);
    let remedy = if units.is_azimuthal { "" } else { " A map around the trip is truer (--map trip)." };
    if distance(first, last) > 1.1 * direct + 1e-9 {
        let [mapped, direct] = [distance(first, last), direct].map(|length| units.length(length));
        return Some(format!(
            "The ends are {mapped} apart on this map, and only {direct} on the Earth.{remedy}"
        ));
    }
    ((mapped - real).abs() > TOLERATED[usize::from(!units.is_azimuthal)] * real).then(|| {
        let [mapped, real] = [mapped, real].map(|length| units.length(length));
        format!("The route is {mapped} long on this map and {real} on the Earth, and its times are out by as much.{remedy}")
    })
}

/// A file of the sea has values over any land that is smaller than its spacing.
pub(super) fn near_land(track: &[Row], coast: &Coast) -> Option<String> {
    let is_near = |&[x, y, _]: &Row| coast.is_beside_land(coast.raster.cell([x, y]));
    (coast.has_land && coast.units.is_geographic() && track.iter().any(is_near)).then(|| {
        format!(
            "The route skirts places with no data, whose edge may be out by {} or more: check it against a chart.",
            coast.units.length(coast.raster.spacing)
        )
    })
}

pub(super) fn closed_channels(grid: &Grid, units: &Units) -> String {
    let remedy = if grid.size < 256 { "A finer grid" } else { "A map around a shorter trip" };
    format!(
        "The grid is coarser than the data, so each square of {} that touches missing data is closed, and narrow channels with it. {remedy} may find a shorter way.",
        units.length(grid.spacing)
    )
}
