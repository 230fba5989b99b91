//! Works out which column holds the value, and which rows are of the chosen level.

use std::collections::HashMap;

use super::columns::{Columns, chosen_twice};
use super::member_column::{self, Named, PLACES_WATCHED};
use super::numbers::{is_missing, is_number};
use super::roles::{Role, time_in};
use super::sheet::{Sheet, clean};
use crate::Error;
use crate::table::series::{Reading, Variable};
use crate::table::variables::{choose_level, choose_value, tidy_unit};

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

/// What the cells of one column have been so far.
#[derive(Clone, Default)]
struct Survey {
    first: Option<String>,
    varies: bool,
    numbers: usize,
    words: usize,
    /// Whether some row did not continue the count 0, 1, 2, … or 1, 2, 3, …
    breaks_count: bool,
}

impl Survey {
    fn add(&mut self, cell: &str) {
        let seen = self.numbers + self.words;
        if is_missing(cell) {
            return;
        }
        let first = self.first.get_or_insert_with(|| cell.to_owned());
        self.varies |= first != cell;
        self.breaks_count = self.breaks_count
            || ![("0", seen), ("1", seen + 1)].contains(&(first, cell.parse().unwrap_or(usize::MAX)));
        *(if is_number(cell) { &mut self.numbers } else { &mut self.words }) += 1;
    }

    fn could_be_data(&self) -> bool {
        self.varies && self.breaks_count && self.numbers > self.words
    }
}

/// Surveys some columns, until each has shown that it holds data or words.
fn survey(sheet: &Sheet, columns: &[usize]) -> Result<Vec<Survey>, Error> {
    let mut surveys = vec![Survey::default(); columns.len()];
    sheet.each_data_row(|row, _| {
        surveys
            .iter_mut()
            .zip(columns)
            .for_each(|(survey, &column)| survey.add(clean(row.get(column).unwrap_or(""))));
        Ok(surveys.iter().any(|survey| !survey.could_be_data() && survey.words < 100))
    })?;
    Ok(surveys)
}

fn passing(columns: &[usize], surveys: &[Survey], test: fn(&Survey) -> bool) -> Vec<usize> {
    columns.iter().zip(surveys).filter(|(_, survey)| test(survey)).map(|(&column, _)| column).collect()
}

/// Drops the columns that hold words, one value throughout, or a count of the rows, unless all do.
pub(super) fn with_data(sheet: &Sheet, columns: Vec<usize>) -> Result<Vec<usize>, Error> {
    let surveys = survey(sheet, &columns)?;
    let varied = passing(&columns, &surveys, Survey::could_be_data);
    Ok(if varied.is_empty() {
        passing(&columns, &surveys, |survey| survey.numbers > survey.words)
    } else {
        varied
    })
}

/// Whether a column with a name such as `depth` is a measurement: it changes over time, and never tells two rows of one time and place apart.
fn is_measured(sheet: &Sheet, columns: &Columns, column: usize) -> Result<bool, Error> {
    let (mut watched, mut changes, mut is_key) = (HashMap::new(), false, false);
    sheet.each_data_row(|row, _| {
        let join = |columns: &[usize]| {
            columns.iter().flat_map(|&column| [row.get(column).unwrap_or(""), ","]).collect::<String>()
        };
        let (place, time, cell) = (join(&[columns.x, columns.y]), join(&columns.time), join(&[column]));
        match watched.get(&place) {
            Some((first_time, first)) if *first != cell => {
                *(if *first_time == time { &mut is_key } else { &mut changes }) = true
            }
            None if watched.len() < PLACES_WATCHED => _ = watched.insert(place, (time, cell)),
            _ => {}
        }
        Ok(!is_key)
    })?;
    Ok(changes && !is_key)
}

/// The columns that could be the value. A constant one is only if it is alone.
fn candidates(sheet: &Sheet, columns: &Columns, taken: &[usize]) -> Result<Vec<usize>, Error> {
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
    if unnamed.len() == 1 && doubtful.is_empty() {
        return Ok(unnamed);
    }
    let varied =
        |columns: &[usize]| Ok::<_, Error>(passing(columns, &survey(sheet, columns)?, Survey::could_be_data));
    let (mut found, varied_doubtful) = (varied(&unnamed)?, varied(&doubtful)?);
    for &column in &varied_doubtful {
        if columns.roles[column] == Some(Role::Time) || is_measured(sheet, columns, column)? {
            found.push(column);
        }
    }
    found.sort_unstable();
    let lists = [found, varied_doubtful, with_data(sheet, unnamed)?, with_data(sheet, doubtful)?];
    Ok(lists.into_iter().find(|list| !list.is_empty()).unwrap_or_default())
}

pub(super) fn choose(sheet: &Sheet, columns: &Columns, reading: &mut Reading) -> Result<Vec<Pick>, Error> {
    let mut taken = [&columns.time[..], &[columns.x, columns.y]].concat();
    let mut filters = Vec::new();
    for (name, _) in reading.source.selections() {
        let column = sheet.named(name)?;
        let labels = sheet.labels(column)?;
        filters.push((column, labels[choose_level(&[&sheet.names[column]], &labels, reading)?].clone()));
    }
    let named =
        reading.source.value.iter().flat_map(|name| [name.as_str()].into_iter().chain(name.split('+')));
    let mut named: Vec<_> = named.filter_map(|name| sheet.named(name).ok()).collect();
    if let Some(&twice) = named.iter().find(|column| taken.contains(column)) {
        return Err(chosen_twice(sheet, twice));
    }
    let spoken_for: Vec<_> =
        taken.iter().chain(&named).copied().chain(filters.iter().map(|filter| filter.0)).collect();
    let members = member_column::column(sheet, columns, (&spoken_for, &filters), reading)?;
    taken.extend(members.iter().map(|members| members.0));
    let variable = |name: &str, unit: &str| Variable {
        name: name.into(),
        unit: tidy_unit(unit),
        frames: 2,
        ..Variable::default()
    };
    let mut picks: Vec<Pick> = Vec::new();
    if columns.time.is_empty() {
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
        let mut found = candidates(sheet, columns, &taken)?;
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
    let variables: Vec<_> = picks.iter().map(|pick| pick.variable.clone()).collect();
    let chosen = choose_value(&variables, "column", reading)
        .map_err(|error| sheet.error_at(sheet.header(), error.to_string()))?;
    Ok(chosen.into_iter().map(|index| picks[index].clone()).collect())
}
