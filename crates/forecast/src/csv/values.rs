//! Works out which column holds the value, and which rows are of the chosen level.

use super::columns::{Columns, chosen_twice, flow_columns};
use super::member_column::{self, Named};
use super::profile::{varied, with_data};
use super::roles::{Role, time_in};
use super::sheet::Sheet;
use crate::Error;
use crate::flow::choice::stem;
use crate::levels::choose_level;
use crate::series::{Reading, Variable};
use crate::variables::{choose_value, tidy_unit};

/// Where one variable's values are.
#[derive(Clone)]
pub(super) struct Pick {
    pub variable: Variable,
    /// Its column, or one for each time.
    pub columns: Vec<usize>,
    /// What a row must have in some other columns.
    pub filters: Vec<(usize, String)>,
    pub members: Option<Named>,
}

/// Whether a column with a name such as `depth` is a measurement: it changes over time, and never tells two rows of one time and place apart.
fn is_measured(sheet: &Sheet, columns: &Columns, column: usize) -> Result<bool, Error> {
    let place = [columns.x, columns.y];
    Ok(sheet.tells_apart(&place, &[column], &[])? && !columns.is_key(sheet, column, &[])?)
}

/// The columns that could hold the value. A constant column counts only if no column varies. Beside a flow there need
/// be no value at all, so then no column of words or of levels is taken for want of a better.
fn candidates(
    sheet: &Sheet,
    columns: &Columns,
    taken: &[usize],
    has_flow: bool,
) -> Result<Vec<usize>, Error> {
    let free = |test: fn(Option<Role>) -> bool| {
        (0..sheet.names.len())
            .filter(|column| !taken.contains(column) && test(columns.roles[*column]))
            .collect::<Vec<_>>()
    };
    let unnamed = free(|role| role.is_none());
    // `t` may be a temperature, and `z` or `depth` what was measured.
    let mut doubtful = free(|role| matches!(role, Some(Role::Level | Role::Time)));
    doubtful.retain(|&column| {
        columns.roles[column] == Some(Role::Level) || sheet.names[column].eq_ignore_ascii_case("t")
    });
    if unnamed.len() == 1 && doubtful.is_empty() && !has_flow {
        return Ok(unnamed);
    }
    let (mut found, varied_doubtful) = (varied(sheet, &unnamed)?, varied(sheet, &doubtful)?);
    for &column in &varied_doubtful {
        if columns.roles[column] == Some(Role::Time) || is_measured(sheet, columns, column)? {
            found.push(column);
        }
    }
    found.sort_unstable();
    if has_flow {
        return if found.is_empty() { with_data(sheet, unnamed) } else { Ok(found) };
    }
    let lists = [found, varied_doubtful, with_data(sheet, unnamed)?, with_data(sheet, doubtful)?];
    Ok(lists.into_iter().find(|list| !list.is_empty()).unwrap_or_default())
}

/// Every variable of the table.
pub(super) fn picks(sheet: &Sheet, columns: &Columns, reading: &mut Reading) -> Result<Vec<Pick>, Error> {
    let (of_flow, has_flow) = (flow_columns(sheet, reading.source), reading.source.flow.is_some());
    let mut taken = [&columns.time[..], &[columns.x, columns.y]].concat();
    let mut filters = Vec::new();
    // With a flow, a selection may be about another file.
    for (name, _) in reading.source.selections().filter(|(name, _)| !has_flow || sheet.named(name).is_ok()) {
        let column = sheet.named(name)?;
        let labels = sheet.labels(column)?;
        filters.push((column, labels[choose_level(&[&sheet.names[column]], &labels, reading)?].clone()));
    }
    let named =
        reading.source.value.iter().flat_map(|name| [name.as_str()].into_iter().chain(name.split('+')));
    let mut named: Vec<_> = named.filter_map(|name| sheet.named(name).ok()).collect();
    named.extend(of_flow.iter().filter(|column| !named.contains(column)).collect::<Vec<_>>());
    if let Some(&twice) = named.iter().find(|column| taken.contains(column)) {
        return Err(chosen_twice(sheet, twice));
    }
    let spoken_for: Vec<_> =
        taken.iter().chain(&named).copied().chain(filters.iter().map(|filter| filter.0)).collect();
    let members = member_column::column(sheet, columns, (&spoken_for, &filters), reading)?;
    taken.extend(members.iter().map(|members| members.0));
    let variable = |name: &str, unit: &str| Variable {
        name: name.into(),
        // A flow may be named without its unit.
        aliases: Vec::from_iter(has_flow.then(|| stem(name).into())),
        unit: tidy_unit(unit),
        frames: 2,
        ..Variable::default()
    };
    let mut picks: Vec<Pick> = Vec::new();
    if columns.time.is_empty() && !columns.is_timeless {
        for (column, (stem, _)) in
            sheet.names.iter().enumerate().filter_map(|(column, name)| Some((column, time_in(name)?)))
        {
            let name = if ["", "X"].contains(&stem) { "value" } else { stem };
            match picks.iter_mut().find(|pick| pick.variable.name == name) {
                Some(pick) => pick.columns.push(column),
                None => picks.push(Pick {
                    variable: variable(name, ""),
                    columns: vec![column],
                    filters: filters.clone(),
                    members: members.clone(),
                }),
            }
        }
    } else {
        taken.extend(filters.iter().map(|filter| filter.0).chain(columns.degrees.into_iter().flatten()));
        taken.extend(&of_flow);
        let mut found = candidates(sheet, columns, &taken, !of_flow.is_empty())?;
        let names_in = columns
            .roles
            .iter()
            .position(|role| *role == Some(Role::Variable))
            .filter(|column| named.is_empty() && found.len() == 1 && !taken.contains(column));
        named.retain(|column| !found.contains(column));
        named.dedup();
        found.extend(named);
        for column in found {
            let pick = |name: &str, filter| Pick {
                variable: variable(name, &columns.units[column]),
                columns: vec![column],
                filters: filters.iter().cloned().chain(filter).collect(),
                members: members.clone(),
            };
            match names_in {
                Some(names) => picks.extend(
                    sheet.labels(names)?.into_iter().map(|name| pick(&name, Some((names, name.clone())))),
                ),
                None => picks.push(pick(&sheet.names[column], None)),
            }
        }
    }
    Ok(picks)
}

/// The variable that is the value, or its two components.
pub(super) fn choose(sheet: &Sheet, columns: &Columns, reading: &mut Reading) -> Result<Vec<Pick>, Error> {
    let picks = picks(sheet, columns, reading)?;
    let variables: Vec<_> = picks.iter().map(|pick| pick.variable.clone()).collect();
    reading.menu.offer_flows(&variables);
    let chosen = choose_value(&variables, "column", reading)
        .map_err(|error| sheet.error_at(sheet.header(), error.to_string()))?;
    Ok(chosen.into_iter().map(|index| picks[index].clone()).collect())
}
