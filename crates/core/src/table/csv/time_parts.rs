//! A time that is spread over several columns: a date in parts, a date and an hour, a run and its lead time.

use super::numbers;
use super::roles::{Role, time_unit_of};
use super::rows::Rows;
use super::sheet::{Sheet, clean};
use crate::dates::{self, DAY};
use crate::quantity::seconds_in;
use crate::text::quoted;
use crate::{DateOrder, Error, TableSource};

/// It stands between the cells in a time's spelling.
pub(super) const JOINT: char = '\u{1f}';

/// The columns that make up the time. Fails with the candidates, if that is not clear.
pub(super) fn find(sheet: &Sheet, roles: &[Option<Role>]) -> Result<Vec<usize>, Vec<usize>> {
    let with = |role| (0..roles.len()).filter(|&column| roles[column] == Some(role)).collect::<Vec<_>>();
    let all = |roles: &[Role]| roles.iter().flat_map(|&role| with(role)).collect::<Vec<_>>();
    let mut time = with(Role::Time);
    // Beside another column for the time, "t" is a temperature.
    if all(&[Role::Time, Role::Date, Role::Year, Role::Run]).len() > 1 {
        time.retain(|&column| !sheet.names[column].eq_ignore_ascii_case("t") || has_clock(sheet, column));
    }
    let clock = all(&[Role::Hour, Role::Minute, Role::Second]);
    let in_parts = all(&[Role::Year, Role::Month, Role::Day, Role::DayOfYear]);
    let has_date = |&column: &usize| {
        first_cell(sheet, column).is_some_and(|cell| {
            dates::parse(&cell, DateOrder::DayFirst)
                .or(dates::parse(&cell, DateOrder::MonthFirst))
                .is_some_and(|moment| moment.has_day)
        })
    };
    let (valid, date, run) = (all(&[Role::ValidDate, Role::ValidTime]), with(Role::Date), with(Role::Run));
    let base = match (&date[..], &time[..]) {
        _ if valid.len() == 2 && with(Role::ValidDate).len() == 1 => return Ok(valid),
        _ if !valid.is_empty() => valid.clone(),
        ([date], [time]) => {
            return Ok([vec![*date, *time], leads(sheet, &[*date, *time], with(Role::Lead), false)].concat());
        }
        ([], _) if !with(Role::Year).is_empty() && in_parts.len() > 1 && !time.iter().any(has_date) => {
            let day = if with(Role::Month).is_empty() || with(Role::Day).is_empty() {
                in_parts
            } else {
                all(&[Role::Year, Role::Month, Role::Day])
            };
            return Ok([day, if clock.is_empty() { time } else { clock }].concat());
        }
        _ => [
            time.clone(),
            date.clone(),
            run.clone(),
            all(&[Role::Lead, Role::Hour, Role::Minute, Role::Second, Role::Day]),
            in_parts,
        ]
        .into_iter()
        .find(|columns| !columns.is_empty())
        .unwrap_or_default(),
    };
    match base[..] {
        [column] if has_date(&column) => {
            let own = [vec![column], if tells_apart(sheet, &[column], &clock) { clock } else { Vec::new() }]
                .concat();
            let lead = if valid.is_empty() {
                leads(sheet, &own, with(Role::Lead), run.contains(&column))
            } else {
                Vec::new()
            };
            Ok([own, lead].concat())
        }
        [column] => Ok(vec![column]),
        _ => Err(base),
    }
}

/// The column of lead times, if it must be added to `base`.
fn leads(sheet: &Sheet, base: &[usize], mut lead: Vec<usize>, is_run: bool) -> Vec<usize> {
    lead.truncate(1);
    let is_fixed_span =
        lead.iter().any(|&column| has_clock(sheet, column)) && !tells_apart(sheet, &[], &lead);
    if is_run || is_fixed_span || tells_apart(sheet, base, &lead) { lead } else { Vec::new() }
}

fn has_clock(sheet: &Sheet, column: usize) -> bool {
    first_cell(sheet, column).is_some_and(|cell| cell.contains(':'))
}

fn first_cell(sheet: &Sheet, column: usize) -> Option<String> {
    let mut first = None;
    _ = sheet.each_data_row(|row, _| {
        first = row.get(column).map(|cell| clean(cell).to_owned());
        Ok(false)
    });
    first
}

/// Whether some two rows agree in the first columns and not in the others.
fn tells_apart(sheet: &Sheet, same: &[usize], others: &[usize]) -> bool {
    let (mut seen, mut does) = (std::collections::HashMap::new(), false);
    _ = sheet.each_data_row(|row, _| {
        let [key, rest] = [same, others].map(|columns| {
            columns.iter().flat_map(|&column| [row.get(column).unwrap_or(""), ","]).collect::<String>()
        });
        does = *seen.entry(key).or_insert_with(|| rest.clone()) != rest;
        Ok(!does && !others.is_empty())
    });
    does
}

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
    // 2200 is ten at night, and so is 22.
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
                    seconds += (day - 1.0) * DAY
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
