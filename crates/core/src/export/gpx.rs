//! A route as GPX 1.1, for a chart plotter.

use lull_geo::text::xml_text;

use super::corners::{Corner, stands};
use super::short_route::{MOST_EXCESS_COST, MOST_WAYPOINTS, ShortRoute};
use super::{WARNING, exported_waypoints, rounded, without_flags};
use crate::{LegKind, Plan, Problem, TableSummary, Units, Waypoint};

/// The file, and what a person should know of it. It has each wait as a waypoint, a short route and the whole track.
/// There is none unless the problem's field is a table's.
pub fn gpx(plan: &Plan, problem: &Problem) -> Option<(String, Vec<String>)> {
    let summary @ TableSummary { units, .. } = problem.field.table()?.summary();
    let route = ShortRoute::of(plan, problem);
    let (has_route, excess) = (route.fits(), route.excess);
    let own_notices = [
        (units.has_dates() && units.zone().is_none())
            .then(|| "The forecast's times have no zone. GPX needs one, so they are taken to be UTC.".to_owned()),
        (!has_route).then(|| {
            format!("The GPX has only the track, since a route of {MOST_WAYPOINTS} points that keeps clear of the barriers was not found.")
        }),
        (has_route && problem.scenario.is_carried())
            .then(|| "The GPX's short route keeps near the track, but has not been timed in the flow.".to_owned()),
        (has_route && excess > MOST_EXCESS_COST)
            .then(|| format!("The GPX's short route costs {:.1} % more than its track.", 100.0 * excess)),
    ];
    let notices: Vec<_> = own_notices.into_iter().flatten().collect();
    let told = plan.notices.iter().chain(&notices).map(String::as_str);
    let description =
        xml_text(&without_flags(&[WARNING].into_iter().chain(told).collect::<Vec<_>>().join(" ")));
    let heading = |kind: &str| {
        format!(
            "<name>Lull's {kind} through {}</name><desc>{description}</desc>",
            xml_text(&forecast(summary))
        )
    };

    let mut text = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <gpx version=\"1.1\" creator=\"Lull\" xmlns=\"http://www.topografix.com/GPX/1/1\">\n\
         <metadata><desc>{description}</desc></metadata>\n"
    );
    for wait in &plan.waits {
        let name = wait_name(if wait.drifts_to.is_some() { "Drift" } else { "Wait" }, wait.duration, units);
        text += &point("wpt", Waypoint::new(wait.position, wait.time), &name, units);
    }
    if has_route {
        text += &format!("<rte>{}\n", heading("route"));
        // A plotter lists the points of all its routes together, so each name starts with the point's number.
        for (number, index) in (1..).zip(route.waypoints()) {
            let name = format!("{number:02}{}", purpose(plan, &route.corners, index, units));
            text += &point("rtept", route.corners[index].waypoint, &name, units);
        }
        text += "</rte>\n";
    }
    text += &format!("<trk>{}<trkseg>\n", heading("track"));
    exported_waypoints(&plan.waypoints(), units)
        .into_iter()
        .for_each(|waypoint| text += &point("trkpt", waypoint, "", units));
    Some((text + "</trkseg></trk>\n</gpx>\n", notices))
}

fn forecast(TableSummary { source, title, .. }: &TableSummary) -> String {
    let more = if source.more_files.is_empty() {
        String::new()
    } else {
        format!(" and {} more", source.more_files.len())
    };
    format!("{}{more} ({title})", source.file)
}

fn wait_name(kind: &str, duration: f64, units: &Units) -> String {
    if units.has_dates() { format!("{kind} {}", units.duration(duration)) } else { kind.into() }
}

fn purpose(plan: &Plan, corners: &[Corner], index: usize, units: &Units) -> String {
    let (Corner { waypoint, point }, next) = (corners[index], corners.get(index + 1));
    match (next, point) {
        (None, _) => " Goal".into(),
        (Some(next), _) if stands(waypoint, next.waypoint) => {
            format!(" {}", wait_name("Wait", next.waypoint.t - waypoint.t, units))
        }
        (_, None) if plan.leg_at(waypoint.t) == Some(LegKind::Drift) => " Drift".into(),
        (_, Some(number)) => format!(" Point {number}"),
        _ if index == 0 => " Start".into(),
        _ => String::new(),
    }
}

/// Returns one GPX point element. It has a time only if the table's times are dates.
fn point(tag: &str, waypoint: Waypoint, name: &str, units: &Units) -> String {
    let [x, y] = rounded(units, waypoint.place());
    let time = units.utc_timestamp(waypoint.t).map(|time| format!("<time>{time}</time>")).unwrap_or_default();
    let name = if name.is_empty() { String::new() } else { format!("<name>{name}</name>") };
    // GPX has no longitude of 180.
    format!("  <{tag} lat=\"{y}\" lon=\"{}\">{time}{name}</{tag}>\n", if x < 180.0 { x } else { -x })
}
