//! Works out which columns hold the time and the place, and the columns' units.

use lull_geo::text::quoted;

use super::numbers::is_number;
use super::roles::{Role, split_name, time_in};
use super::sheet::{Sheet, clean};
use super::{profile, time_columns};
use crate::file_set::NO_TIMES;
use crate::flow::choice::names_column;
use crate::{Error, TableSource};

/// The chosen columns, by index.
#[derive(Clone)]
pub(super) struct Columns {
    /// The parts of the time. There are none if each time has a column of its own.
    pub time: Vec<usize>,
    /// Whether the table has no times at all, as only a steady flow's may.
    pub is_timeless: bool,
    pub x: usize,
    pub y: usize,
    pub geographic: bool,
    /// Longitude and latitude, if they stand beside x and y.
    pub degrees: Option<[usize; 2]>,
    pub roles: Vec<Option<Role>>,
    /// Each column's unit, or nothing.
    pub units: Vec<String>,
    /// The row under the header, if it holds units.
    pub unit_row: Option<Vec<String>>,
}

/// The name that stands for the time column when there is none, because each time has a column of its own.
pub(super) const IN_THE_HEADER: &str = "(the columns' names)";

impl Columns {
    /// Whether a column tells apart two rows of one time and place, among the rows that pass the filters.
    pub fn is_key(&self, sheet: &Sheet, column: usize, filters: &[(usize, String)]) -> Result<bool, Error> {
        sheet.tells_apart(&[&[self.x, self.y], &self.time[..]].concat(), &[column], filters)
    }

    /// These columns with longitude and latitude in the place of x and y, if the table has both pairs.
    pub fn by_degrees(&self) -> Option<Self> {
        self.degrees.map(|[x, y]| Self { x, y, geographic: true, degrees: None, ..self.clone() })
    }
}

fn only(sheet: &Sheet, what: &str, candidates: Vec<usize>) -> Result<usize, Error> {
    let cause = match candidates[..] {
        [column] => return Ok(column),
        [] => format!("no column for {what} was found among {}", sheet.list(0..sheet.names.len())),
        _ => format!("more than one column could hold {what}: {}", sheet.list(candidates)),
    };
    Err(sheet.error_at(sheet.header(), format!("{cause}. Choose the {what} column (--{what}-column)")))
}

fn has_times_for_names(sheet: &Sheet) -> bool {
    sheet.names.iter().filter(|name| time_in(name).is_some()).count() > 1
}

fn time(sheet: &Sheet, roles: &[Option<Role>], source: &TableSource) -> Result<Vec<usize>, Error> {
    match source.time.as_deref().filter(|&name| name != IN_THE_HEADER && name != NO_TIMES) {
        Some(name) if name.contains('+') && sheet.named(name).is_err() => {
            name.split('+').map(|part| sheet.named(part)).collect()
        }
        Some(name) => Ok(vec![sheet.named(name)?]),
        None => time_columns::find(sheet, roles).or_else(|candidates| {
            if candidates.is_empty() && (has_times_for_names(sheet) || source.flow.is_some()) {
                Ok(Vec::new())
            } else {
                Ok(vec![only(sheet, "time", candidates)?])
            }
        }),
    }
}

/// The columns that the source's flow names.
pub(super) fn flow_columns(sheet: &Sheet, source: &TableSource) -> Vec<usize> {
    let Some(flow) = &source.flow else { return Vec::new() };
    (0..sheet.names.len()).filter(|&column| names_column(flow, &sheet.names[column])).collect()
}

pub(super) fn choose(sheet: &Sheet, source: &TableSource) -> Result<Columns, Error> {
    let mut roles = Role::of_all(&sheet.names);
    // The components of a flow may be called `east` and `north`, as coordinates may.
    flow_columns(sheet, source).into_iter().for_each(|column| roles[column] = None);
    let has = |role| roles.contains(&Some(role));
    let coordinate = |what: &str, role: Role| {
        let candidates: Vec<_> = (0..roles.len()).filter(|&column| roles[column] == Some(role)).collect();
        only(
            sheet,
            what,
            if candidates.len() > 1 { profile::with_data(sheet, candidates)? } else { candidates },
        )
    };
    let pair = |[across, up]: [Role; 2]| Some([coordinate("x", across).ok()?, coordinate("y", up).ok()?]);
    let is_projected = (has(Role::X) && has(Role::Y)) || !(has(Role::Longitude) || has(Role::Latitude));
    let [across, up] = if is_projected { [Role::X, Role::Y] } else { [Role::Longitude, Role::Latitude] };
    let time = time(sheet, &roles, source)?;
    let mut x = source.x.as_ref().map_or_else(|| coordinate("x", across), |name| sheet.named(name))?;
    let mut y = source.y.as_ref().map_or_else(|| coordinate("y", up), |name| sheet.named(name))?;

    // A curved grid's longitudes and latitudes do not line up in rows and columns, so its x and y, or its indices, are used
    // for that.
    let lines = pair([Role::X, Role::Y])
        .or(pair([Role::Across, Role::Up]))
        .or_else(|| Some([coordinate("x", Role::Across).ok()?, sheet.named("row").ok()?]));
    let are_chosen =
        |[across, up]: [usize; 2]| (source.x.is_none() || x == across) && (source.y.is_none() || y == up);
    let degrees = pair([Role::Longitude, Role::Latitude]).filter(|&degrees| {
        lines.is_some()
            && are_chosen(degrees)
            && !source.has_first_rules()
            && source.geographic != Some(false)
    });
    if let Some((lines, _)) = lines.zip(degrees) {
        [x, y] = lines;
    }
    let taken = [&time[..], &[x, y]].concat();
    if let Some(twice) = (1..taken.len()).find(|&n| taken[..n].contains(&taken[n])) {
        return Err(chosen_twice(sheet, taken[twice]));
    }

    let mut unit_row = None;
    sheet.each_row(|row, _| {
        let cells: Vec<_> = row.iter().map(|cell| clean(cell).to_owned()).collect();
        let has_number = [x, y].iter().any(|&column| cells.get(column).is_some_and(|cell| is_number(cell)));
        unit_row = (!has_number).then_some(cells);
        Ok(false)
    })?;
    let unit = |(column, name): (usize, &String)| {
        let below = unit_row.as_ref().and_then(|row| row.get(column)).filter(|cell| !cell.is_empty());
        let unit = below
            .map_or_else(|| split_name(name).1, |cell| cell.trim_matches(['(', ')', '[', ']']).to_owned());
        unit.replace(char::is_control, " ")
    };
    let units: Vec<_> = sheet.names.iter().enumerate().map(unit).collect();
    let is_degrees = |column: usize, role| {
        roles[column] == Some(role)
            || units[column].to_lowercase().starts_with("deg")
            || units[column].starts_with('°')
    };
    let geographic = degrees.is_none()
        && source.geographic.unwrap_or(is_degrees(x, Role::Longitude) && is_degrees(y, Role::Latitude));
    let is_timeless = time.is_empty() && !has_times_for_names(sheet);
    Ok(Columns { time, is_timeless, x, y, geographic, degrees, roles, units, unit_row })
}

pub(super) fn chosen_twice(sheet: &Sheet, column: usize) -> Error {
    Error::bad_table(format!(
        "the column {} is chosen twice: choose four different columns",
        quoted(&sheet.names[column])
    ))
}
