//! Which files a table is in, and the choices by which they are read.

use std::fmt;
use std::str::FromStr;

use lull_geo::DateOrder;
use serde::{Deserialize, Serialize};

/// The current version of the rules for making a map of a table. A scenario stores the version that it was made under.
pub const RULES: usize = 3;

/// The `value` of a source that has a flow and no threat.
pub(crate) const NO_THREAT: &str = "none";

/// Which file a table is in, and how to read it. What is left open is worked out from the file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct TableSource {
    /// The file's name.
    pub file: String,
    /// The name of the column of times, or several with `+` between them, such as `date+time`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub time: Option<String>,
    /// The name of the column of x or longitude.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub x: Option<String>,
    /// The name of the column of y or latitude.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub y: Option<String>,
    /// The name of the column or variable of values, or `u+v` for the magnitude of two. With a flow, `none` is no threat.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub value: Option<String>,
    /// The wind or current that carries the vehicle, as `u+v` for two components or `speed+direction`. What the file
    /// leaves open may follow, each after a colon: a unit, `from` or `to`, and `earth` or `grid`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub flow: Option<String>,
    /// Whether x and y are degrees of longitude and latitude.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub geographic: Option<bool>,
    /// How to read a date such as 01/02/2024.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub date_order: Option<DateOrder>,
    /// How to read a number such as 1,234.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub decimal: Option<DecimalMark>,
    /// The version of the rules that make a map of the table. A stored table that names none is read by the first.
    #[serde(default = "first_rules", skip_serializing_if = "is_first")]
    pub(crate) rules: usize,
    /// The names of the other files, if there are several.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub more_files: Vec<String>,
    /// What times that are plain numbers count: `hours`, `days since 2024-03-09`, `unix`, `spreadsheet` or `plain`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub time_unit: Option<String>,
    /// One level or member of several, each as `NAME=VALUE`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub select: Vec<String>,
    /// What a place with no value stands for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub missing: Option<Missing>,
    /// A number that marks missing values.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub missing_value: Option<f64>,
    /// The values that become the least and the most threat. The rest are clipped.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub scale: Option<[f64; 2]>,
    /// Whether the values are totals since the forecast began.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub accumulated: Option<bool>,
    /// How much of the table the map shows.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub map: Option<MapExtent>,
    /// A map around a trip: its centre in the table's coordinates, and its half width.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub square: Option<[f64; 3]>,
    /// When the trip begins, if not with the first frame.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub start_time: Option<String>,
    /// When the trip must have ended, if not with the last frame.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub end_time: Option<String>,
    /// Which side of the coast the route keeps to. With none it may cross both, and is told if it crosses land between places at sea.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub by: Option<TravelBy>,
    /// How far it keeps from the coast, except near its ends: a length such as `2 nmi`, or a number in the map's unit.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub margin: Option<String>,
    /// The name of a GeoJSON file of the land, which takes the place of the world's coastlines.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub land: Option<String>,
    /// A checksum of the files, by which a newer forecast under the same name is noticed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub checksum: Option<String>,
    /// Whether the values are the threat as they are, and are not rescaled to run from the floor to 1.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub as_is: bool,
    /// The number of rows and of columns, if the file is an array with no coordinates. The reader fills this in.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub array: Option<[usize; 2]>,
}

fn first_rules() -> usize {
    1
}

fn is_first(rules: &usize) -> bool {
    *rules == first_rules()
}

impl Default for TableSource {
    fn default() -> Self {
        Self {
            file: String::new(),
            time: None,
            x: None,
            y: None,
            value: None,
            flow: None,
            geographic: None,
            date_order: None,
            decimal: None,
            rules: RULES,
            more_files: Vec::new(),
            time_unit: None,
            select: Vec::new(),
            missing: None,
            missing_value: None,
            scale: None,
            accumulated: None,
            map: None,
            square: None,
            start_time: None,
            end_time: None,
            by: None,
            margin: None,
            land: None,
            checksum: None,
            as_is: false,
            array: None,
        }
    }
}

impl TableSource {
    /// The version of the rules by which its map is made. See [`RULES`].
    pub fn rules(&self) -> usize {
        self.rules
    }

    /// Whether it is read under version 1 of the rules: the map is flat and shows the whole table, missing values count as
    /// the highest, and no frame or point is repaired.
    pub(crate) fn has_first_rules(&self) -> bool {
        is_first(&self.rules)
    }

    /// Whether it is read under a version older than [`RULES`]. Before version 3, each value was taken as an instant unless
    /// it was a running total.
    pub fn has_earlier_rules(&self) -> bool {
        self.rules < RULES
    }

    /// Whether its values are rescaled, so that the threat runs from the scenario's floor to 1.
    pub fn is_rescaled(&self) -> bool {
        !self.as_is && self.array.is_none()
    }

    /// The names of all its files, in order. That of the land comes last.
    pub fn file_names(&self) -> impl Iterator<Item = &String> {
        [&self.file].into_iter().chain(&self.more_files).chain(&self.land)
    }

    /// What a place with no value stands for: the user's choice, or else the usual one under its rules.
    pub fn missing_or_usual(&self) -> Missing {
        self.missing.unwrap_or(if self.has_first_rules() { Missing::Highest } else { Missing::Avoid })
    }

    /// Adds `NAME=VALUE` to `select`, in place of any earlier choice of that name. With no value it only takes that away.
    pub fn choose_level(&mut self, pair: &str) {
        let name = |pair: &str| pair.split('=').next().unwrap_or_default().trim().to_lowercase();
        self.select.retain(|earlier| name(earlier) != name(pair));
        self.select.extend((!pair.ends_with('=')).then(|| pair.to_owned()));
    }

    /// Each of `select` as a name and a value.
    pub(crate) fn selections(&self) -> impl Iterator<Item = (&str, &str)> {
        let pairs = self.select.iter().map(|pair| pair.split_once('=').unwrap_or((pair, "")));
        pairs.map(|(name, value)| (name.trim(), value.trim()))
    }
}

/// What stands before a number's fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum DecimalMark {
    /// 1.5
    Point,
    /// 1,5
    Comma,
}

/// How much of a table the map shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum MapExtent {
    /// The smallest square around all of it.
    Whole,
    /// A square around the trip. Degrees are projected about its centre.
    Trip,
}

/// Which side of the coast a route keeps to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum TravelBy {
    /// The land is barred.
    Sea,
    /// The sea is barred.
    Land,
    /// Neither is.
    Air,
}

/// What a place with no value stands for. As text it is `avoid`, `highest` or a number.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
#[non_exhaustive]
pub enum Missing {
    /// A place that never has a value is barred. One that lacks it now and then counts as the highest.
    Avoid,
    /// The table's highest value.
    Highest,
    /// This value, in the table's own unit. All outside the table is still barred.
    Value(f64),
}

impl FromStr for Missing {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.trim().to_ascii_lowercase().as_str() {
            "avoid" => Ok(Self::Avoid),
            "highest" => Ok(Self::Highest),
            text => {
                let number = text.parse().ok().filter(|number: &f64| number.is_finite());
                number.map(Self::Value).ok_or("expected avoid, highest or a number")
            }
        }
    }
}

impl fmt::Display for Missing {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Avoid => formatter.pad("avoid"),
            Self::Highest => formatter.pad("highest"),
            Self::Value(value) => value.fmt(formatter),
        }
    }
}

impl TryFrom<String> for Missing {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse()
    }
}

impl From<Missing> for String {
    fn from(missing: Missing) -> Self {
        missing.to_string()
    }
}
