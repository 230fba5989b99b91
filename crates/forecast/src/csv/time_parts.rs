//! Puts together a time that is spread over several columns: a date in parts, a date and an hour, a run and its lead time.

use lull_geo::DateOrder;
use lull_geo::dates::{self, SECONDS_PER_DAY};
use lull_geo::quantity::seconds_in;
use lull_geo::text::quoted;

use super::numbers;
use super::roles::{Role, time_unit_of};
use super::rows::{JOINT, Rows};
use super::sheet::Sheet;
use crate::{Error, TableSource};

/// For each spelling of a time, one text that reads as a date, and the seconds to add to that.
pub(super) fn compose(
    sheet: &Sheet,
    rows: &Rows,
    parts: &[(Option<Role>, usize, &str)],
    source: &TableSource,
) -> Result<Vec<(String, f64)>, Error> {
    let spellings = &rows.spellings[2].cells;
    let number = |cell: &str| numbers::parse(cell, rows.decimal);
    let numbers_in =
        |part: usize| spellings.iter().filter_map(move |(cells, _)| number(cells.split(JOINT).nth(part)?));
    // An hour may be written as HHMM: both 2200 and 22 mean ten at night.
    let is_packed = |part: usize| match parts[part].0 {
        Some(Role::Hour) => numbers_in(part).all(|at| at % 100.0 == 0.0 && at <= 2400.0),
        _ => numbers_in(part).any(|at| at > 24.0),
    };
    let packed: Vec<_> = (0..parts.len()).map(is_packed).collect();
    let compose = |(cells, offset): &(String, usize)| {
        let (mut date, mut text, mut seconds) = (["", "1", "1"], String::new(), 0.0);
        for ((cell, &(role, column, unit)), &is_packed) in cells.split(JOINT).zip(parts).zip(&packed) {
            let has_base = !(text.is_empty() && date[0].is_empty());
            match (role, number(cell)) {
                (Some(Role::Year), _) => date[0] = cell,
                (Some(Role::Month), _) => date[1] = cell,
                (Some(Role::Day), _) if !date[0].is_empty() => date[2] = cell,
                (Some(Role::DayOfYear), Some(day)) if (1.0..367.0).contains(&day) => {
                    seconds += (day - 1.0) * SECONDS_PER_DAY
                }
                (Some(Role::Minute), Some(minutes)) => seconds += 60.0 * minutes,
                (Some(Role::Second), Some(more)) => seconds += more,
                (Some(Role::Lead | Role::Day) | None, count)
                    if has_base && (role.is_some() || count.is_some() || cell.contains("day")) =>
                {
                    let name = &sheet.names[column];
                    let unit = source
                        .time_unit
                        .as_deref()
                        .and_then(seconds_in)
                        .or(seconds_in(unit))
                        .or(time_unit_of(name));
                    seconds += span(cell, count, unit).ok_or_else(|| {
                        let cause = format!(
                            "{} in the column {} is a lead time in no known unit",
                            quoted(cell),
                            quoted(name)
                        );
                        sheet.error_at(
                            *offset,
                            format!(
                                "{cause}. Choose what it counts (--time-unit hours|minutes|seconds|days)"
                            ),
                        )
                    })?;
                }
                (_, Some(at)) if has_base && is_packed => {
                    seconds += 3600.0 * (at / 100.0).floor() + 60.0 * (at % 100.0)
                }
                (_, Some(hours)) if has_base => seconds += 3600.0 * hours,
                // The time column may hold the whole date as well.
                _ if cell.starts_with(&text) => text = cell.into(),
                _ => text = format!("{text} {cell}"),
            }
        }
        let [year, month, day] =
            date.map(|part| number(part).map_or(part.into(), |number| number.to_string()));
        let year = year.parse().map_or(year, |year: u16| {
            (year
                + match year {
                    ..70 => 2000,
                    70..100 => 1900,
                    _ => 0,
                })
            .to_string()
        });
        Ok((
            if year.is_empty() { text } else { format!("{year}-{month}-{day} {text}").trim_end().into() },
            seconds,
        ))
    };
    spellings.iter().map(compose).collect()
}

/// The seconds in a span such as `0 days 06:00:00`, `6h`, `PT6H`, or a bare count of some unit.
fn span(cell: &str, count: Option<f64>, unit: Option<f64>) -> Option<f64> {
    if let Some(count) = count {
        return Some(count * unit?);
    }
    let text = cell.to_lowercase().replace("pt", "");
    let (count, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(0));
    let suffixed = || Some(count.trim().parse::<f64>().ok()? * seconds_in(unit)?);
    dates::parse(cell, DateOrder::DayFirst)
        .filter(|moment| !moment.has_day)
        .map(|moment| moment.seconds)
        .or_else(suffixed)
}
