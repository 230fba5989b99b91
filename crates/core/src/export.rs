//! A route as a file for other programs. It is shared by the page and `lull`, and may change in any release.
//!
//! No text from a user's file is written, so nothing needs escaping.

use std::fmt::Write;

use serde_json::{Value, json};

use crate::earth::Azimuthal;
use crate::field::Row;
use crate::{Plan, Planner, Units};

/// What every route through a real forecast comes with.
pub const WARNING: &str = "Lull is for teaching and research, not for navigation.";
/// Other programs join places by lines of their own, which stray from the map's if they are longer than this many km.
const LONGEST_LEG: f64 = 25.0;

fn stands(leg: &[Row]) -> bool {
    leg[0][..2] == leg[1][..2]
}

fn rounded(units: &Units, [x, y, _]: Row) -> [f64; 2] {
    units.to_table([x, y]).map(|at| (at * 1e6).round() / 1e6 + 0.0)
}

/// The track's places and times, with more on each long leg of a curved map.
#[inline]
fn stops(plan: &Plan, units: &Units) -> Vec<([f64; 2], String)> {
    let pieces = |leg: &[Row]| {
        let (from, to) = (leg[0], leg[1]);
        let length = if units.is_azimuthal { (to[0] - from[0]).hypot(to[1] - from[1]) } else { 0.0 };
        let count = (length / LONGEST_LEG).ceil().max(1.0);
        (0..count as usize).map(move |piece| {
            [0, 1, 2].map(|axis| from[axis] + (to[axis] - from[axis]) * piece as f64 / count)
        })
    };
    let rows = plan.track.windows(2).flat_map(pieces).chain(plan.track.last().copied());
    rows.map(|row| (rounded(units, row), units.timestamp(row[2]))).collect()
}

/// The route as a line with a time for each position, and each wait as a point.
#[inline]
pub fn geojson(plan: &Plan, planner: Planner, units: &Units) -> String {
    let feature = |geometry: &str, coordinates: Value, properties: Value| json!({ "type": "Feature", "geometry": { "type": geometry, "coordinates": coordinates }, "properties": properties });
    let stops = stops(plan, units);
    // GeoJSON wants a line cut where it crosses the date line, and at least two positions in each part.
    let parts = stops.chunk_by(|a, b| (a.0[0] - b.0[0]).abs() < 180.0).map(|part| {
        let (places, times): (Vec<_>, Vec<_>) = part.iter().cycle().take(part.len().max(2)).cloned().unzip();
        let properties = json!({ "kind": "route", "planner": planner.name(), "cost": plan.cost, "times": times, "warning": WARNING });
        feature("LineString", json!(places), properties)
    });
    let waits = plan.waits.iter().map(|wait| {
        let [from, until] = [wait.time, wait.time + wait.duration].map(|time| units.timestamp(time));
        let place = rounded(units, [wait.position[0], wait.position[1], wait.time]);
        feature("Point", json!(place), json!({ "kind": "wait", "from": from, "until": until, "duration": units.duration(wait.duration) }))
    });
    json!({ "type": "FeatureCollection", "features": parts.chain(waits).collect::<Vec<_>>() }).to_string()
}

/// GPX 1.1: the route as a track, and each wait as a waypoint. It has times only if they are dates.
#[inline]
pub fn gpx(plan: &Plan, units: &Units) -> String {
    let point = |tag: &str, [x, y]: [f64; 2], time: &str, more: &str| {
        let time = if units.has_dates() { format!("<time>{time}</time>") } else { String::new() };
        // GPX has no longitude of 180.
        format!("  <{tag} lat=\"{y}\" lon=\"{}\">{time}{more}</{tag}>\n", if x < 180.0 { x } else { -x })
    };
    let mut text = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <gpx version=\"1.1\" creator=\"Lull\" xmlns=\"http://www.topografix.com/GPX/1/1\">\n\
         <metadata><desc>{WARNING}</desc></metadata>\n"
    );
    for wait in &plan.waits {
        let length =
            if units.has_dates() { format!(" {}", units.duration(wait.duration)) } else { String::new() };
        let place = rounded(units, [wait.position[0], wait.position[1], wait.time]);
        text += &point("wpt", place, &units.timestamp(wait.time), &format!("<name>Wait{length}</name>"));
    }
    _ = writeln!(text, "<trk><name>Lull's route</name><desc>{WARNING}</desc><trkseg>");
    stops(plan, units).into_iter().for_each(|(place, time)| text += &point("trkpt", place, &time, ""));
    text + "</trkseg></trk>\n</gpx>\n"
}

/// CSV with a row for each turn, each wait and the arrival: what to do from when, where, and until when.
#[inline]
pub fn timetable(plan: &Plan, units: &Units) -> String {
    let axes = if units.is_geographic() { "longitude,latitude" } else { "x,y" };
    let mut csv = format!("time,{axes},action,until,heading,distance,value\n");
    let track = &plan.track;
    let step = |row: usize| [0, 1].map(|axis| track[row + 1][axis] - track[row][axis]);
    let goes_on = |&row: &usize| {
        let ([a, b], [c, d]) = (step(row - 1), step(row));
        stands(&track[row - 1..]) == stands(&track[row..]) && (a * d - b * c).abs() <= 1e-9 * (a * c + b * d)
    };
    let last = track.len() - 1;
    let mut turns: Vec<_> =
        [0].into_iter().chain((1..last).filter(|row| !goes_on(row))).chain([last]).collect();
    turns.dedup();
    for (index, &row) in turns.iter().enumerate() {
        let ([x, y], time) = (rounded(units, track[row]), units.timestamp(track[row][2]));
        let value =
            plan.values.get(row).copied().flatten().map(|value| value.to_string()).unwrap_or_default();
        let action = match turns.get(index + 1).map(|&next| [track[row], track[next]]) {
            None => "arrive,,,".into(),
            Some(leg) if stands(&leg) => format!("wait,{},,", units.timestamp(leg[1][2])),
            Some([from, to]) => {
                let ends = [from, to].map(|[x, y, _]| units.to_table([x, y]));
                let [east, north] = if units.is_geographic() {
                    Azimuthal::about(ends[0]).project(ends[1])
                } else {
                    [to[0] - from[0], to[1] - from[1]]
                };
                let heading = (east.atan2(north).to_degrees().round() + 360.0) % 360.0;
                format!(
                    "move,{},{heading},{}",
                    units.timestamp(to[2]),
                    crate::text::number(east.hypot(north), 4)
                )
            }
        };
        _ = writeln!(csv, "{time},{x},{y},{action},{value}");
    }
    csv
}
