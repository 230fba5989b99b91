//! The time column as a whole: numbers or dates, which order of day and month, which zone.

use super::axis::Axis;
use super::dates::{self, DAY, Moment, Zone};
use super::rows::Rows;
use super::sheet::{Sheet, quoted};
use super::{DateOrder, numbers};
use crate::Error;
use crate::units::Clock;

/// The time on the map of each spelling in the time column, and the clock that they are on.
pub(super) fn read(
    sheet: &Sheet,
    rows: &Rows,
    unit: &str,
    order: Option<DateOrder>,
) -> Result<(Vec<f64>, Clock), Error> {
    let cells = &rows.spellings[2].cells;
    let [day_first, month_first] = [DateOrder::DayFirst, DateOrder::MonthFirst].map(|assumed| {
        let parse = |(index, (cell, _)): (usize, &(String, usize))| {
            dates::parse(cell, order.unwrap_or(assumed)).ok_or(index)
        };
        cells.iter().enumerate().map(parse).collect::<Result<Vec<_>, usize>>()
    });
    let moments = match (day_first, month_first) {
        (Ok(one), Ok(other)) if one != other => {
            let (cell, offset) =
                &cells[(0..cells.len()).find(|&index| one[index] != other[index]).unwrap_or(0)];
            let choice = "Choose the date order (--date-order day-first|month-first)";
            return Err(sheet.error_at(
                *offset,
                format!("in {} the day and month could be swapped. {choice}", quoted(cell)),
            ));
        }
        (Ok(moments), _) | (_, Ok(moments)) => moments,
        (Err(one), Err(other)) => {
            let parse = |(index, (cell, _)): (usize, &(String, usize))| {
                numbers::parse(cell, rows.decimal).ok_or(index)
            };
            return match cells.iter().enumerate().map(parse).collect() {
                Ok(numbers) => Ok(on_number_clock(numbers, unit)),
                // The reading that got furthest met the real mistake.
                Err(index) => {
                    let (cell, offset) = &cells[one.max(other).max(index)];
                    let remedy = "write each time as a number, or each as a date such as 2020-10-31 05:10";
                    Err(sheet.error_at(
                        *offset,
                        format!("{} is not a time like those before it: {remedy}", quoted(cell)),
                    ))
                }
            };
        }
    };
    let kind = |moment: &Moment| {
        (
            moment.has_day,
            if let Zone::Offset(_) = moment.zone { Zone::Offset(0) } else { moment.zone.clone() },
        )
    };
    if let Some(odd) = moments.iter().position(|moment| kind(moment) != kind(&moments[0])) {
        let ((cell, offset), first) = (&cells[odd], quoted(&cells[0].0));
        let remedy = "give every time a date and an offset such as +10:00, or none";
        return Err(sheet.error_at(
            *offset,
            format!("{} cannot be put on one clock with {first}: {remedy}", quoted(cell)),
        ));
    }
    if !moments[0].has_day && may_cross_midnight(&moments) {
        return Err(
            sheet.error_at(cells[0].1, "the times have no date and seem to cross midnight: add the date")
        );
    }
    Ok(on_wall_clock(&moments, unit))
}

fn may_cross_midnight(moments: &[Moment]) -> bool {
    let seconds = Axis::new(&moments.iter().map(|moment| moment.seconds).collect::<Vec<_>>()).values;
    seconds[seconds.len() - 1] < DAY && seconds.windows(2).any(|pair| pair[1] - pair[0] > DAY / 2.0)
}

fn on_number_clock(numbers: Vec<f64>, unit: &str) -> (Vec<f64>, Clock) {
    if let Some((seconds, origin)) = counted_from(unit) {
        let moments: Vec<_> = numbers
            .iter()
            .map(|count| Moment { seconds: origin.seconds + count * seconds, ..origin.clone() })
            .collect();
        return on_wall_clock(&moments, "");
    }
    let first = numbers.iter().copied().fold(f64::INFINITY, f64::min);
    (numbers.iter().map(|number| number - first).collect(), Clock::Numbers { first, unit: unit.to_owned() })
}

/// The length of a count and where the counting starts, for a unit such as "hours since 2020-10-31".
fn counted_from(unit: &str) -> Option<(f64, Moment)> {
    let unit = unit.to_lowercase();
    let (length, origin) = unit.split_once(" since ")?;
    let lengths = [("second", 1.0), ("minute", 60.0), ("hour", 3600.0), ("day", DAY)];
    let (_, seconds) = lengths.into_iter().find(|(name, _)| length.starts_with(name))?;
    Some((seconds, dates::parse(origin, DateOrder::DayFirst)?))
}

/// Times are shown in the zone of the earliest.
fn on_wall_clock(moments: &[Moment], unit: &str) -> (Vec<f64>, Clock) {
    let instant = |moment: &Moment| {
        moment.seconds - if let Zone::Offset(ahead) = moment.zone { f64::from(ahead) } else { 0.0 }
    };
    let first = moments
        .iter()
        .fold(&moments[0], |first, moment| if instant(moment) < instant(first) { moment } else { first });
    let zone = match first.zone {
        Zone::Offset(0) => "Z".into(),
        Zone::None if unit.eq_ignore_ascii_case("utc") => "Z".into(),
        Zone::Offset(ahead) => format!(
            "{}{:02}:{:02}",
            if ahead < 0 { '-' } else { '+' },
            ahead.abs() / 3600,
            ahead.abs() / 60 % 60
        ),
        _ => String::new(),
    };
    let hours = moments.iter().map(|moment| (instant(moment) - instant(first)) / 3600.0).collect();
    (hours, Clock::Dates { first: first.seconds, zone, has_day: first.has_day })
}
