//! A route as GeoJSON (RFC 7946).

use geojson::{Feature, FeatureCollection, Geometry};
use serde_json::{Value, json};

use super::{WARNING, exported_waypoints, rounded};
use crate::{Plan, Planner, Units};

/// A longitude and a latitude, and the time on the map.
type Fix = ([f64; 2], f64);

/// The route as a line with a time for each position, and each wait as a point.
pub fn geojson(plan: &Plan, planner: Planner, units: &Units) -> String {
    let feature = |geometry: Geometry, properties: Value| Feature {
        properties: properties.as_object().cloned(),
        ..geometry.into()
    };
    let stops = exported_waypoints(&plan.waypoints(), units)
        .into_iter()
        .map(|waypoint| (rounded(units, waypoint.place()), waypoint.t))
        .collect();
    let parts = cut_at_the_date_line(stops).into_iter().map(|part| {
        // A line needs at least two positions.
        let stops = part.iter().cycle().take(part.len().max(2));
        let (places, times): (Vec<_>, Vec<_>) = stops.map(|&(place, time)| (place, units.timestamp(time))).unzip();
        let properties = json!({ "kind": "route", "planner": planner.name(), "cost": plan.cost, "times": times, "warning": WARNING });
        feature(Geometry::new_line_string(places), properties)
    });
    let waits = plan.waits.iter().map(|wait| {
        let [from, until] = [wait.time, wait.time + wait.duration].map(|time| units.timestamp(time));
        let mut properties = json!({ "kind": "wait", "from": from, "until": until, "duration": units.duration(wait.duration) });
        if let Some(end) = wait.drifts_to {
            properties["drifts_to"] = json!(rounded(units, end));
        }
        feature(Geometry::new_point(rounded(units, wait.position)), properties)
    });
    parts.chain(waits).collect::<FeatureCollection>().to_string()
}

/// Splits a route into parts where it crosses the date line. One part ends at ±180, and the next begins at the same place
/// and time.
fn cut_at_the_date_line(stops: Vec<Fix>) -> Vec<Vec<Fix>> {
    let mut parts = vec![vec![stops[0]]];
    for &(mut place, time) in &stops[1..] {
        let part = parts.last_mut().expect("there is a first part");
        let ([x, y], then) = part[part.len() - 1];
        let edge = 180f64.copysign(x);
        // A place on the date line itself belongs to the side that the route is on.
        if place[0].abs() == 180.0 {
            place[0] = edge;
        }
        if (place[0] - x).abs() <= 180.0 {
            part.push((place, time));
            continue;
        }
        let share = (edge - x) / (place[0] + 2.0 * edge - x);
        let (latitude, when) =
            (((y + (place[1] - y) * share) * 1e6).round() / 1e6, then + (time - then) * share);
        part.extend((share > 0.0).then_some(([edge, latitude], when)));
        if part.len() == 1 {
            parts.pop();
        }
        parts.push(vec![([-edge, latitude], when), (place, time)]);
    }
    parts
}
