//! A route as a timetable in CSV.

use lull_geo::earth::Azimuthal;
use lull_geo::quantity::Unit;
use lull_geo::text::number;

use super::corners::{self, Corner, stands};
use super::rounded;
use crate::{LegKind, Plan, Problem, Units, Waypoint};

/// A row for each real turn, wait and point to pass, and for the arrival: what to do from when, where, and until when.
///
/// `distance` and `value` are in the table's own units. The columns after them name their units, which are those that were typed.
///
/// In a flow, `heading` is the one to steer, and a column after it has the `course` that is made good over the ground.
pub fn timetable(plan: &Plan, problem: &Problem) -> String {
    let (table, units) = (problem.field.sampled_table(), &problem.units());
    let summary = table.map(|table| table.summary());
    let typed_distance = summary.and_then(|summary| summary.speed_unit(problem.scenario.knots)?.distance());
    let distance_unit = Unit::new(typed_distance.unwrap_or(units.length_unit()), units.length_unit())
        .filter(|unit| !unit.name.is_empty());
    let value_unit = summary.map(|summary| summary.in_typed_unit(0.0).1).filter(|unit| !unit.is_empty());

    let axes = if units.is_geographic() { "longitude,latitude" } else { "x,y" };
    let has_flow = problem.scenario.has_flow() && !plan.legs.is_empty();
    let headings = if has_flow { "heading,course" } else { "heading" };
    let mut csv = format!("time,{axes},action,until,{headings},distance,value");
    csv.extend(distance_unit.as_ref().map(|unit| column("distance", &unit.name)));
    csv.extend(value_unit.map(|unit| column("value", unit)));
    csv += if problem.map.trip().via.is_empty() { "\n" } else { ",point to pass\n" };
    let turns = corners::turns(plan, problem);
    for (index, &Corner { waypoint, point }) in turns.iter().enumerate() {
        let next = turns.get(index + 1).map(|next| next.waypoint);
        let course = next.filter(|&next| !stands(waypoint, next)).map(|next| course(waypoint, next, units));
        let own_value = plan
            .track
            .iter()
            .position(|&own| waypoint == own.into())
            .and_then(|index| plan.values.get(index).copied());
        let value = own_value.unwrap_or_else(|| table?.value(waypoint));
        let [x, y] = rounded(units, waypoint.place());
        let action = match (next, plan.leg_at(waypoint.t)) {
            (None, _) => "arrive",
            (_, Some(LegKind::Drift)) => "drift",
            (_, Some(LegKind::Hold)) => "hold",
            (_, None) if course.is_none() => "wait",
            _ => "move",
        };
        let mut cells = vec![
            Some(format!("{},{x},{y},{action}", units.timestamp(waypoint.t))),
            next.map(|next| units.timestamp(next.t)),
        ];
        let steered =
            next.filter(|_| action == "move").map(|next| heading(plan, waypoint, next, units).to_string());
        cells.extend(has_flow.then_some(steered));
        cells.extend([
            course.map(|[bearing, _]| bearing.to_string()),
            course.map(|[_, length]| number(length, 4)),
            value.map(|value| value.to_string()),
        ]);
        cells.extend(
            distance_unit.as_ref().map(|unit| course.map(|[_, length]| number(unit.count(length), 4))),
        );
        cells.extend(
            value_unit
                .and(summary)
                .map(|summary| value.map(|value| number(summary.in_typed_unit(value).0, 4))),
        );
        cells.extend(problem.map.trip().via.first().map(|_| point.map(|number| number.to_string())));
        csv += &(cells.into_iter().map(Option::unwrap_or_default).collect::<Vec<_>>().join(",") + "\n");
    }
    csv
}

/// Returns a comma and a column's heading. The unit comes from the user's file, so characters that could end the cell or
/// begin a spreadsheet formula are blanked.
fn column(name: &str, unit: &str) -> String {
    format!(",{name} ({})", unit.replace(|c: char| c.is_control() || ",;\"=@".contains(c), " "))
}

/// The mean heading of a vehicle in a flow between two waypoints, in whole degrees from north.
fn heading(plan: &Plan, from: Waypoint, to: Waypoint, units: &Units) -> f64 {
    let [right, up] = plan.way_through_the_flow(from.t, to.t);
    course(from, Waypoint { x: from.x + right, y: from.y + up, ..to }, units)[0]
}

/// The bearing on which a leg sets out, in whole degrees from north, and its length.
fn course(from: Waypoint, to: Waypoint, units: &Units) -> [f64; 2] {
    let [start, end] = [from, to].map(|end| units.to_table(end.place()));
    let [east, north] = if units.is_geographic() {
        Azimuthal::about(start).project(end)
    } else {
        [to.x - from.x, to.y - from.y]
    };
    [(east.atan2(north).to_degrees().round() + 360.0) % 360.0, east.hypot(north)]
}
