//! A route as a timetable in CSV.

use super::corners::{self, Corner, stands};
use super::rounded;
use crate::earth::Azimuthal;
use crate::field::Row;
use crate::quantity::Unit;
use crate::text::number;
use crate::{Plan, Problem, Units};

/// A row for each real turn, wait and point to pass, and for the arrival: what to do from when, where, and until when.
///
/// `distance` and `value` are in the table's own units. The columns after them name their units, which are those that were typed.
#[inline]
pub fn timetable(plan: &Plan, problem: &Problem) -> String {
    let (table, plain) = (problem.field.survey(), Units::plain(&problem.scenario));
    let summary = table.map(|table| table.summary());
    let units = summary.map_or(&plain, |summary| &summary.units);
    let typed_distance = summary.and_then(|summary| summary.speed_unit(problem.scenario.knots)?.distance());
    let distance_unit = Unit::new(typed_distance.unwrap_or(units.length_unit()), units.length_unit())
        .filter(|unit| !unit.name.is_empty());
    let value_unit = summary.map(|summary| summary.in_typed_unit(0.0).1).filter(|unit| !unit.is_empty());

    let axes = if units.is_geographic() { "longitude,latitude" } else { "x,y" };
    let mut csv = format!("time,{axes},action,until,heading,distance,value");
    csv.extend(distance_unit.as_ref().map(|unit| column("distance", &unit.name)));
    csv.extend(value_unit.map(|unit| column("value", unit)));
    csv += if problem.via.is_empty() { "\n" } else { ",point to pass\n" };
    let turns = corners::turns(plan, problem);
    for (index, &Corner { row, point }) in turns.iter().enumerate() {
        let next = turns.get(index + 1).map(|next| next.row);
        let course = next.filter(|&next| !stands(row, next)).map(|next| course(row, next, units));
        let own_value =
            plan.track.iter().position(|own| *own == row).and_then(|index| plan.values.get(index).copied());
        let value = own_value.unwrap_or_else(|| table?.value(row));
        let [x, y] = rounded(units, row);
        let action = if course.is_some() {
            "move"
        } else if next.is_some() {
            "wait"
        } else {
            "arrive"
        };
        let mut cells = vec![
            Some(format!("{},{x},{y},{action}", units.timestamp(row[2]))),
            next.map(|next| units.timestamp(next[2])),
            course.map(|[heading, _]| heading.to_string()),
            course.map(|[_, length]| number(length, 4)),
            value.map(|value| value.to_string()),
        ];
        cells.extend(
            distance_unit.as_ref().map(|unit| course.map(|[_, length]| number(unit.count(length), 4))),
        );
        cells.extend(
            value_unit
                .and(summary)
                .map(|summary| value.map(|value| number(summary.in_typed_unit(value).0, 4))),
        );
        cells.extend(problem.via.first().map(|_| point.map(|number| number.to_string())));
        csv += &(cells.into_iter().map(Option::unwrap_or_default).collect::<Vec<_>>().join(",") + "\n");
    }
    csv
}

/// A unit comes from the user's file. It keeps nothing that could end the cell, and so cannot begin a formula.
fn column(name: &str, unit: &str) -> String {
    format!(",{name} ({})", unit.replace(|c: char| c.is_control() || ",;\"=@".contains(c), " "))
}

/// The heading on which a leg sets out, in whole degrees from north, and its length.
fn course(from: Row, to: Row, units: &Units) -> [f64; 2] {
    let [start, end] = [from, to].map(|[x, y, _]| units.to_table([x, y]));
    let [east, north] = if units.is_geographic() {
        Azimuthal::about(start).project(end)
    } else {
        [to[0] - from[0], to[1] - from[1]]
    };
    [(east.atan2(north).to_degrees().round() + 360.0) % 360.0, east.hypot(north)]
}
