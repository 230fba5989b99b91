//! What was understood of a table, for the user to check.

use serde::{Deserialize, Serialize};

use super::{Missing, TableSource};
use crate::text::{number, quoted};
use crate::{Error, Scenario, Units};

/// What was understood of a table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TableSummary {
    /// How it was read, with the columns that were chosen.
    pub source: TableSource,
    /// The names of all its columns.
    pub columns: Vec<String>,
    /// Its units and clock.
    pub units: Units,
    /// What its values are, in words.
    #[serde(default)]
    pub title: String,
    /// The unit of its values. It is empty if the table names none.
    pub value_unit: String,
    /// The values of least and most threat: its lowest and highest, unless it was given a scale.
    pub value_range: [f64; 2],
    /// The mean of the values that it has.
    #[serde(default)]
    pub mean: f64,
    /// Half its width and half its height on the map.
    pub reach: [f64; 2],
    /// The time from its first frame to its last, on the map.
    pub horizon: f64,
    /// The number of points along x and y, and of frames.
    pub shape: [usize; 3],
    /// What each member of an ensemble is called, in order. A single forecast has none.
    #[serde(default)]
    pub members: Vec<String>,
    /// How many values of that grid are missing.
    pub missing: usize,
    /// A number such as −9999 that was taken to mark missing values.
    pub fill_value: Option<f64>,
    /// What had to be assumed, or looks wrong, in sentences.
    #[serde(default)]
    pub notices: Vec<String>,
}

impl TableSummary {
    pub(super) fn half_width(&self) -> f64 {
        self.reach[0].max(self.reach[1])
    }

    /// What a level of 1 adds to the lowest value.
    pub(super) fn value_span(&self) -> f64 {
        let [low, high] = self.value_range;
        if high > low { high - low } else { 1.0 }
    }

    /// A value with its unit, for people: "0.93 m".
    pub fn amount(&self, value: f64) -> String {
        let [low, high] = self.value_range;
        let digits =
            2 + (low.abs().max(high.abs()) / self.value_span()).log10().clamp(0.0, 6.0).round() as usize;
        let digits = digits.max(value.abs().clamp(1.0, 1e5).log10() as usize + 1);
        format!("{} {}", number(value, digits), self.value_unit).trim_end().to_owned()
    }

    /// Whether a scenario's map is this table's, and its horizon within the table's times.
    pub fn suits(&self, scenario: &Scenario) -> bool {
        (scenario.half_width / self.half_width() - 1.0).abs() < 1e-9
            && scenario.horizon <= self.horizon * (1.0 + 1e-9)
    }

    /// Fails if all the members together have too many states on a scenario's grid.
    #[doc(hidden)]
    pub fn check_size(&self, scenario: &Scenario) -> Result<(), Error> {
        scenario.validate_size(self.members.len())
    }

    /// The summary in words, as labelled lines.
    pub fn describe(&self) -> Vec<(&'static str, String)> {
        let Self { source, units, reach: [right, top], shape: [across, up, frames], .. } = self;
        let [time, x, y, value] =
            [&source.time, &source.x, &source.y, &source.value].map(|name| name.as_deref().unwrap_or(""));
        let [low, high] = self.value_range.map(|value| number(value, 6));
        let [width, height] =
            [right, top].map(|half| format!("{:.2e}", 2.0 * half).parse().unwrap_or(0.0f64));
        let size = format!("{width} × {height} {}", units.length_unit());
        let (first, last) = (units.place([-right, -top]), units.place([*right, *top]));
        let outside = match source.missing_or_usual() {
            Missing::Avoid => "what never has a value is barred, and other gaps count as the highest".into(),
            Missing::Highest => "they count as the highest".into(),
            Missing::Value(value) => format!("they count as {value}"),
        };
        let missing = match self.missing {
            0 => "none".into(),
            count => {
                format!("{count} of {} values; {outside}", across * up * frames * self.members.len().max(1))
            }
        };
        let extent = match source.square {
            Some(_) => format!(
                "{} around {}, cut from the file with {across} × {up} points",
                size.trim_end(),
                units.place([0.0; 2])
            ),
            None if units.is_azimuthal => format!(
                "{across} × {up} points on a curved grid, within {size} around {}",
                units.place([0.0; 2])
            ),
            None => format!("{across} × {up} points from {first} to {last}, {}", size.trim_end()),
        };
        let title = if self.title == value { String::new() } else { format!("{}: ", self.title) };
        let members = self.members.first().zip(self.members.last()).map(|(first, last)| {
            (
                "Members",
                format!("{} equally likely, from {} to {}", self.members.len(), quoted(first), quoted(last)),
            )
        });
        [
            ("Columns", format!("time “{time}”, x “{x}”, y “{y}”, value “{value}”")),
            ("Extent", extent),
            (
                "Frames",
                format!(
                    "{frames} from {} to {}, {}",
                    units.timestamp(0.0),
                    units.timestamp(self.horizon),
                    units.duration(self.horizon)
                ),
            ),
            ("Values", format!("{title}{low} to {high} {}", self.value_unit).trim_end().to_owned()),
            ("Missing", missing),
        ]
        .into_iter()
        .chain(members)
        .collect()
    }
}
