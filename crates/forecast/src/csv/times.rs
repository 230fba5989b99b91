//! The time column as a whole: numbers or dates, which order of day and month, which zone.

use lull_geo::dates::{self, Moment, SECONDS_PER_DAY, Zone};
use lull_geo::quantity::seconds_in;
use lull_geo::text::quoted;
use lull_geo::{Clock, DateOrder};

use super::axis::Axis;
use super::columns::Columns;
use super::roles::Role;
use super::rows::{JOINT, Rows};
use super::sheet::Sheet;
use super::{numbers, time_parts};
use crate::{Error, TableSource};

/// The seconds from 1970 back to a spreadsheet's day 0.
const SPREADSHEET_EPOCH: f64 = -25_569.0 * SECONDS_PER_DAY;

/// The time on the map of each spelling of a time, and the clock that they are on.
pub(super) fn read(
    sheet: &Sheet,
    columns: &Columns,
    rows: &Rows,
    source: &TableSource,
    notices: &mut Vec<String>,
) -> Result<(Vec<f64>, Clock), Error> {
    let parts: Vec<_> = columns
        .time
        .iter()
        .map(|&column| (columns.roles[column], column, columns.units[column].as_str()))
        .collect();
    let unit = parts
        .iter()
        .rfind(|(role, ..)| *role != Some(Role::Lead) || parts.len() == 1)
        .map_or("", |part| part.2);
    let texts = match parts.len() {
        0 | 1 => rows.spellings[2].cells.iter().map(|(cell, _)| (cell.clone(), 0.0)).collect(),
        _ => time_parts::compose(sheet, rows, &parts, source)?,
    };
    let cells: &Vec<_> =
        &rows.spellings[2].cells.iter().map(|(cell, offset)| (cell.replace(JOINT, " "), *offset)).collect();
    let [day_first, month_first] = [DateOrder::DayFirst, DateOrder::MonthFirst].map(|assumed| {
        let parse = |(index, (text, offset_seconds)): (usize, &(String, f64))| {
            let moment = dates::parse(text, source.date_order.unwrap_or(assumed))
                .filter(|_| offset_seconds.abs() < 1e11)
                .ok_or(index)?;
            Ok(Moment { seconds: moment.seconds + offset_seconds, ..moment })
        };
        texts.iter().enumerate().map(parse).collect::<Result<Vec<_>, usize>>()
    });
    let moments = match (day_first, month_first) {
        (Ok(one), Ok(other)) if one != other && !texts.iter().all(|(text, _)| dates::is_dotted(text)) => {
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
            return match cells.iter().enumerate().map(parse).collect::<Result<Vec<_>, _>>() {
                Ok(numbers) => {
                    let unit = unit_of(&numbers, unit, columns, source, notices)
                        .map_err(|cause| sheet.error_at(cells[0].1, cause))?;
                    Ok(on_number_clock(numbers, unit))
                }
                // Of the three ways to read the times, the one that got furthest is probably right, so the cell where it
                // failed is reported.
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
    seconds[seconds.len() - 1] < SECONDS_PER_DAY
        && seconds.windows(2).any(|pair| pair[1] - pair[0] > SECONDS_PER_DAY / 2.0)
}

/// Returns the unit of times that are plain numbers. Numbers that look like dates (Unix time, a spreadsheet's days, or
/// YYYYMM) get a notice or an error, since on the Earth speeds are per hour and the unit matters.
fn unit_of<'a>(
    numbers: &[f64],
    own: &'a str,
    columns: &Columns,
    source: &'a TableSource,
    notices: &mut Vec<String>,
) -> Result<&'a str, String> {
    const CHOICE: &str = "Choose what they count (--time-unit spreadsheet|unix|hours|plain)";
    if let Some(unit) = source.time_unit.as_deref().map(str::trim) {
        let is_known =
            unit == "plain" || seconds_in(unit).is_some() || counted_from(unit, numbers[0]).is_some();
        return if is_known {
            Ok(if unit == "plain" { "" } else { unit })
        } else {
            Err(format!("{} is no unit of time. {CHOICE}", quoted(unit)))
        };
    }
    let values = Axis::new(numbers).values;
    let are_within = |low: f64, high: f64| low <= values[0] && values[values.len() - 1] < high;
    let is_unix = [1.0, 1e3, 1e6, 1e9].into_iter().any(|scale| are_within(3e8 * scale, 4.2e9 * scale));
    let is_serial = are_within(25_569.0, 73_051.0)
        && values.windows(2).all(|pair| pair[1] - pair[0] <= 31.0)
        && seconds_in(own).is_none_or(|seconds| seconds == SECONDS_PER_DAY);
    let is_monthly = are_within(190_001.0, 210_001.0)
        && values.iter().all(|month| month.fract() == 0.0 && (1.0..=12.0).contains(&(month % 100.0)));
    let is_on_earth = columns.geographic || columns.degrees.is_some();
    match () {
        () if source.has_first_rules() || own.contains("since") || !(is_unix || is_serial || is_monthly) => {
            Ok(own)
        }
        () if !is_on_earth => {
            notices.push("The times are read as plain numbers, though they look like a calendar's. If they are, say so (--time-unit).".into());
            Ok(own)
        }
        () if is_unix => {
            notices.push("The times are read as Unix time, and are shown in UTC.".into());
            Ok("unix")
        }
        () if is_monthly => Err(format!(
            "times such as {} could be months: write them as 2024-03, or say that they are not (--time-unit plain)",
            values[0]
        )),
        () => Err(format!(
            "times such as {} could be a spreadsheet's dates, or plain numbers. {CHOICE}",
            values[0]
        )),
    }
}

fn on_number_clock(numbers: Vec<f64>, unit: &str) -> (Vec<f64>, Clock) {
    if let Some((seconds, origin)) = counted_from(unit, numbers[0]) {
        // A fraction of a day cannot hold an hour exactly, so counts of days are rounded to whole seconds.
        let elapsed =
            |count: f64| if seconds < SECONDS_PER_DAY { count * seconds } else { (count * seconds).round() };
        let moments: Vec<_> = numbers
            .iter()
            .map(|&count| Moment { seconds: origin.seconds + elapsed(count), ..origin.clone() })
            .collect();
        return on_wall_clock(&moments, "");
    }
    let first = numbers.iter().copied().fold(f64::INFINITY, f64::min);
    (numbers.iter().map(|number| number - first).collect(), Clock::Numbers { first, unit: unit.to_owned() })
}

/// Returns the seconds in one count and the moment at which counting starts, for a unit such as "hours since 2020-10-31".
/// Unix time may be in seconds, ms, µs or ns, which is judged from the size of `sample`.
fn counted_from(unit: &str, sample: f64) -> Option<(f64, Moment)> {
    let (unit, at) = (unit.to_lowercase(), |seconds| Moment { seconds, has_day: true, zone: Zone::None });
    match unit.split_once(" since ") {
        Some((length, origin)) => Some((seconds_in(length)?, dates::parse(origin, DateOrder::DayFirst)?)),
        None if unit == "unix" => {
            Some(([1.0, 1e-3, 1e-6, 1e-9].into_iter().find(|scale| sample * scale < 1e11)?, at(0.0)))
        }
        None => ["spreadsheet", "excel"]
            .contains(&unit.as_str())
            .then(|| (SECONDS_PER_DAY, at(SPREADSHEET_EPOCH))),
    }
}

/// Returns each moment in hours from the earliest, and a clock that starts then, in the earliest one's zone.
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
