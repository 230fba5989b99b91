//! What the columns' names say that they hold.

use lull_geo::quantity::seconds_in;
use lull_geo::{DateOrder, dates};

use super::numbers::is_number;

/// What a column's name says that it holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// The time that a forecast is for. It is preferred to the time at which the forecast was made.
    ValidTime,
    ValidDate,
    /// The time at which a forecast was made.
    Run,
    Time,
    Date,
    /// A count of steps or hours, since a run or since the start.
    Lead,
    Year,
    Month,
    Day,
    DayOfYear,
    Hour,
    Minute,
    Second,
    X,
    Y,
    Longitude,
    Latitude,
    /// The number of a curved grid's column, and of its row.
    Across,
    Up,
    /// The name of what each row's value is.
    Variable,
    /// A row number, which is never the value.
    Index,
    /// A further coordinate, unless it varies as data does.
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
pub(super) fn split_name(name: &str) -> (Vec<String>, String) {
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
        let whole = words.concat();
        let is_lead = |stem: &str| {
            [
                "step",
                "lead",
                "leadtime",
                "forecast",
                "forecasttime",
                "forecastperiod",
                "fcst",
                "horizon",
                "offset",
            ]
            .contains(&stem)
        };
        Some(match whole.as_str() {
            "validtime" | "validitytime" | "validdatetime" | "valid" => Self::ValidTime,
            "validdate" | "validitydate" => Self::ValidDate,
            "run"
            | "runtime"
            | "modelrun"
            | "init"
            | "inittime"
            | "initialtime"
            | "reftime"
            | "referencetime"
            | "forecastreferencetime"
            | "basetime"
            | "issued"
            | "issuetime"
            | "analysistime" => Self::Run,
            "time" | "t" | "times" | "datetime" | "timestamp" | "datatime" | "unixtime" | "epoch"
            | "zeit" | "uhrzeit" | "heure" | "hora" => Self::Time,
            "date" | "datadate" | "datum" | "fecha" => Self::Date,
            "step" | "frame" | "lead" | "leadtime" | "forecastperiod" | "forecaststep" | "fhr" | "fhour"
            | "fh" | "tau" => Self::Lead,
            _ if words
                .split_last()
                .is_some_and(|(unit, stem)| seconds_in(unit).is_some() && is_lead(&stem.concat())) =>
            {
                Self::Lead
            }
            "year" | "yr" | "yyyy" | "yy" | "jahr" | "année" | "año" => Self::Year,
            "month" | "monat" | "mois" | "mes" => Self::Month,
            "day" | "days" => Self::Day,
            "doy" | "dayofyear" | "yday" | "jday" | "julianday" | "yearday" => Self::DayOfYear,
            "hour" | "hours" | "hr" | "hh" | "hhmm" | "stunde" => Self::Hour,
            "minute" | "minutes" => Self::Minute,
            "second" | "seconds" => Self::Second,
            "x" | "easting" | "east" => Self::X,
            "y" | "northing" | "north" => Self::Y,
            "lon" | "long" | "lng" | "longitude" | "lons" | "longitud" | "länge" | "xlong" | "navlon" => {
                Self::Longitude
            }
            "lat" | "latitude" | "lats" | "latitud" | "breite" | "xlat" | "navlat" => Self::Latitude,
            "i" | "col" | "column" | "rlon" | "westeast" | "xc" | "nx" => Self::Across,
            "j" | "rlat" | "southnorth" | "yc" | "ny" => Self::Up,
            "variable" | "var" | "param" | "parameter" | "shortname" => Self::Variable,
            "index" | "idx" | "id" | "row" | "rowid" | "no" | "nr" | "fid" | "objectid" | "locationid"
            | "siteid" | "stationid" | "pointid" | "cellid" => Self::Index,
            "z" | "zlev" | "level" | "lev" | "plev" | "depth" | "altitude" | "elevation" | "height"
            | "isobaricinhpa" | "pressurelevel" | "heightaboveground" | "number" | "member"
            | "realization" | "ensemble" | "expver" | "version" => Self::Level,
            _ => return None,
        })
    }

    /// The role of each column. Short names are parts of a date only where they follow a larger part.
    pub fn of_all(names: &[String]) -> Vec<Option<Role>> {
        let mut roles: Vec<Option<Role>> = Vec::new();
        for name in names {
            let stem = name.split('(').next().unwrap_or(name).trim().to_lowercase();
            roles.push(match (roles.last().copied().flatten(), stem.as_str()) {
                (Some(Self::Year), "mo" | "mon" | "mm" | "m") => Some(Self::Month),
                (Some(Self::Month), "dy" | "dd" | "da" | "d" | "tag" | "jour") => Some(Self::Day),
                (Some(Self::Day | Self::DayOfYear), "h") if names.last() != Some(name) => Some(Self::Hour),
                (Some(Self::Hour), "mi" | "mn" | "min" | "mm") if names.last() != Some(name) => {
                    Some(Self::Minute)
                }
                _ => Role::of(name),
            });
        }
        roles
    }
}

/// The seconds in the unit that a lead time's name ends with, or implies.
pub(super) fn time_unit_of(name: &str) -> Option<f64> {
    let (words, unit) = split_name(name);
    let last = words
        .last()
        .map_or("", |word| if ["fhr", "fhour", "fh", "tau"].contains(&word.as_str()) { "h" } else { word });
    seconds_in(&unit).or(seconds_in(last))
}

/// Splits a column's name that ends with a time, such as `X2024.03.09.22.00.00` or `rain 2024-03-09 22:00`, into the text
/// before the time and the time itself.
pub(super) fn time_in(name: &str) -> Option<(&str, String)> {
    let starts = name
        .match_indices(|c: char| c.is_ascii_digit())
        .map(|(at, _)| at)
        .filter(|&at| !name[..at].ends_with(|c: char| c.is_ascii_digit()));
    starts.take(3).find_map(|at| {
        let (stem, text) = name.split_at(at);
        // R replaces each punctuation mark in a column's name with a dot.
        let spelt = match text.trim_end_matches('Z').split(['.', '_', 'T']).collect::<Vec<_>>()[..] {
            [year, month, day, hour, ref rest @ ..]
                if year.len() == 4 && rest.len() <= 2 && !text.contains(':') =>
            {
                format!(
                    "{year}-{month}-{day} {hour}:{}",
                    if rest.is_empty() { "00".into() } else { rest.join(":") }
                )
            }
            _ => text.to_owned(),
        };
        let is_time = [DateOrder::DayFirst, DateOrder::MonthFirst]
            .into_iter()
            .any(|order| dates::parse(&spelt, order).is_some());
        is_time.then(|| (stem.trim_end_matches(['.', '_', ' ', '-', '@']), spelt))
    })
}
