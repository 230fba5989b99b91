//! Finds the columns that hold the time, which may be spread over several.

use lull_geo::{DateOrder, dates};

use super::roles::Role;
use super::sheet::{Sheet, clean};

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

/// As [`Sheet::tells_apart`], but false on an error. A row that cannot be read is reported later, when all the rows are
/// read.
fn tells_apart(sheet: &Sheet, same: &[usize], others: &[usize]) -> bool {
    sheet.tells_apart(same, others, &[]).unwrap_or(false)
}
