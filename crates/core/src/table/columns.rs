//! Works out which columns hold the time, the place and the value, and in what units.

use super::TableSource;
use super::numbers::{is_missing, is_number};
use super::sheet::{Sheet, clean, quoted};
use crate::Error;

/// What a column's name says that it holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// The time that a forecast is for, which goes before the time at which it was made.
    ValidTime,
    Time,
    Date,
    /// A count of steps or hours, which is the time only if there is no other.
    Elapsed,
    X,
    Y,
    Longitude,
    Latitude,
    /// A row number, which is never the value.
    Index,
    /// A further coordinate, which is the value only if there is no other.
    Level,
}

/// Words that may follow a name without changing its meaning, as in `x_km`.
const UNITS: &[&str] =
    &["km", "m", "mi", "nmi", "ft", "s", "sec", "seconds", "min", "minutes", "h", "hr", "hours", "d", "days"];
const FILLERS: &[&str] = &[
    "utc",
    "gmt",
    "local",
    "iso",
    "deg",
    "degrees",
    "dd",
    "coord",
    "coordinate",
    "projection",
    "grid",
    "pos",
];

/// A name's words in lower case, and the unit in its brackets or at its end.
fn split_name(name: &str) -> (Vec<String>, String) {
    let (stem, bracketed) = name.split_once(['(', '[']).unwrap_or((name, ""));
    let mut words: Vec<_> = stem
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect();
    let has_suffix = words.len() == 2 && UNITS.contains(&words[1].as_str());
    let suffix = if has_suffix { words.pop() } else { None };
    words.retain(|word| !FILLERS.contains(&word.as_str()));
    let bracketed = bracketed.trim().strip_suffix([')', ']']).filter(|unit| !is_number(unit));
    (words, bracketed.map(str::to_owned).or(suffix).unwrap_or_default())
}

impl Role {
    pub fn of(name: &str) -> Option<Role> {
        let words = split_name(name).0;
        // pandas calls a column without a name "Unnamed: 0", and R calls it "...1".
        if words.first().is_some_and(|word| word == "unnamed") || name.starts_with("...") {
            return Some(Self::Index);
        }
        Some(match words.concat().as_str() {
            "validtime" | "validdate" | "validitytime" => Self::ValidTime,
            "time" | "t" | "times" | "datetime" | "timestamp" | "zeit" | "uhrzeit" | "heure" | "hora" => {
                Self::Time
            }
            "date" | "datum" | "fecha" => Self::Date,
            "step" | "frame" | "hour" | "hours" | "minute" | "minutes" | "seconds" | "day" | "days"
            | "leadtime" => Self::Elapsed,
            "x" | "easting" | "east" => Self::X,
            "y" | "northing" | "north" => Self::Y,
            "lon" | "long" | "lng" | "longitude" | "lons" | "longitud" | "länge" => Self::Longitude,
            "lat" | "latitude" | "lats" | "latitud" | "breite" => Self::Latitude,
            "index" | "idx" | "id" | "row" | "rowid" | "no" | "nr" | "fid" | "objectid" => Self::Index,
            "z" | "zlev" | "level" | "lev" | "depth" | "altitude" | "height" | "number" | "member" => {
                Self::Level
            }
            _ => return None,
        })
    }
}

/// The chosen columns, by index.
pub(super) struct Columns {
    /// One column, or a date and a time of day.
    pub time: Vec<usize>,
    pub x: usize,
    pub y: usize,
    pub value: usize,
    pub geographic: bool,
    /// Each column's unit, or nothing.
    pub units: Vec<String>,
    /// The row under the header, if it holds units.
    pub unit_row: Option<Vec<String>>,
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

struct Chooser<'a> {
    sheet: &'a Sheet<'a>,
    roles: Vec<Option<Role>>,
}

impl Chooser<'_> {
    fn with_role(&self, role: Option<Role>) -> Vec<usize> {
        (0..self.roles.len()).filter(|&column| self.roles[column] == role).collect()
    }

    fn list(&self, columns: impl IntoIterator<Item = usize>) -> String {
        columns
            .into_iter()
            .take(20)
            .map(|column| quoted(&self.sheet.names[column]))
            .collect::<Vec<_>>()
            .join(", ")
    }

    fn named(&self, name: &str) -> Result<usize, Error> {
        let names = &self.sheet.names;
        let exact = names.iter().position(|candidate| candidate == name);
        exact
            .or_else(|| {
                names.iter().position(|candidate| candidate.to_lowercase() == name.trim().to_lowercase())
            })
            .ok_or_else(|| {
                Error::bad_table(format!(
                    "there is no column {}: choose among {}",
                    quoted(name),
                    self.list(0..names.len())
                ))
            })
    }

    /// Drops the columns that hold words, one value throughout, or a count of the rows.
    fn with_data(&self, columns: Vec<usize>) -> Result<Vec<usize>, Error> {
        let mut surveys = vec![Survey::default(); columns.len()];
        self.sheet.each_row(|row, _| {
            // A row of units has no number at all.
            if row.iter().any(|cell| is_number(clean(cell))) {
                surveys
                    .iter_mut()
                    .zip(&columns)
                    .for_each(|(survey, &column)| survey.add(clean(row.get(column).unwrap_or(""))));
            }
            Ok(surveys.iter().any(|survey| !survey.could_be_data() && survey.words < 100))
        })?;
        let keep = |test: fn(&Survey) -> bool| -> Vec<usize> {
            columns
                .iter()
                .zip(&surveys)
                .filter(|(_, survey)| test(survey))
                .map(|(&column, _)| column)
                .collect()
        };
        let varied = keep(Survey::could_be_data);
        Ok(if varied.is_empty() { keep(|survey| survey.numbers > survey.words) } else { varied })
    }

    fn only(&self, what: &str, candidates: Vec<usize>) -> Result<usize, Error> {
        let line = self.sheet.line(self.sheet.text[..self.sheet.body].trim_end().len().saturating_sub(1));
        let cause = match candidates[..] {
            [column] => return Ok(column),
            [] => format!("no column for {what} was found among {}", self.list(0..self.roles.len())),
            _ => format!("more than one column could hold {what}: {}", self.list(candidates)),
        };
        Err(Error::bad_table(format!("line {line}: {cause}. Choose the {what} column (--{what}-column)")))
    }

    fn time(&self, chosen: Option<&str>) -> Result<Vec<usize>, Error> {
        if let Some(name) = chosen {
            return match (self.named(name), name.split_once('+')) {
                (Err(_), Some((date, time))) => Ok(vec![self.named(date)?, self.named(time)?]),
                (column, _) => Ok(vec![column?]),
            };
        }
        let [valid, time, date, elapsed] =
            [Role::ValidTime, Role::Time, Role::Date, Role::Elapsed].map(|role| self.with_role(Some(role)));
        if let ([], [date], [time]) = (&valid[..], &date[..], &time[..]) {
            return Ok(vec![*date, *time]);
        }
        let mut candidates =
            [valid, time, date, elapsed].into_iter().find(|columns| !columns.is_empty()).unwrap_or_default();
        // Beside a column called "time", "t" is a temperature.
        if candidates.len() > 1 {
            candidates.retain(|&column| !self.sheet.names[column].eq_ignore_ascii_case("t"));
        }
        Ok(vec![self.only("time", candidates)?])
    }

    fn coordinate(&self, what: &str, chosen: Option<&str>, role: Role) -> Result<usize, Error> {
        let candidates = self.with_role(Some(role));
        match chosen {
            Some(name) => self.named(name),
            None if candidates.len() > 1 => self.only(what, self.with_data(candidates)?),
            None => self.only(what, candidates),
        }
    }

    fn value(&self, chosen: Option<&str>, taken: &[usize]) -> Result<usize, Error> {
        if let Some(name) = chosen {
            return self.named(name);
        }
        let free = |role| {
            self.with_role(role).into_iter().filter(|column| !taken.contains(column)).collect::<Vec<_>>()
        };
        let others = [free(Some(Role::Level)), free(Some(Role::Time))].concat();
        let mut candidates = free(None);
        if candidates.len() != 1 || !others.is_empty() {
            candidates = self.with_data(candidates)?;
        }
        if candidates.is_empty() {
            candidates = self.with_data(others)?;
        }
        self.only("value", candidates)
    }
}

pub(super) fn choose(sheet: &Sheet, source: &TableSource) -> Result<Columns, Error> {
    let chooser = Chooser { sheet, roles: sheet.names.iter().map(|name| Role::of(name)).collect() };
    let has = |role| chooser.roles.contains(&Some(role));
    // A projected grid often carries longitude and latitude too, but only its x and y are in rows and columns.
    let is_projected = (has(Role::X) && has(Role::Y)) || !(has(Role::Longitude) || has(Role::Latitude));
    let [across, up] = if is_projected { [Role::X, Role::Y] } else { [Role::Longitude, Role::Latitude] };
    let time = chooser.time(source.time.as_deref())?;
    let x = chooser.coordinate("x", source.x.as_deref(), across)?;
    let y = chooser.coordinate("y", source.y.as_deref(), up)?;
    let mut taken = [&time[..], &[x, y]].concat();
    let value = chooser.value(source.value.as_deref(), &taken)?;
    taken.push(value);
    if let Some(&twice) = (1..taken.len()).find(|&n| taken[..n].contains(&taken[n])).map(|n| &taken[n]) {
        return Err(Error::bad_table(format!(
            "the column {} is chosen twice: choose four different columns",
            chooser.list([twice])
        )));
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
        chooser.roles[column] == Some(role) || units[column].to_lowercase().starts_with("degree")
    };
    let geographic =
        source.geographic.unwrap_or(is_degrees(x, Role::Longitude) && is_degrees(y, Role::Latitude));
    Ok(Columns { time, x, y, value, geographic, units, unit_row })
}
