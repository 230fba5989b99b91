//! What was understood of a table, for the user to check.

use serde::{Deserialize, Serialize};

use super::TableSource;
use crate::{Scenario, Units};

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
    /// The unit of its values. It is empty if the table names none.
    pub value_unit: String,
    /// Its lowest and highest value.
    pub value_range: [f64; 2],
    /// Half its width and half its height on the map.
    pub reach: [f64; 2],
    /// The time from its first frame to its last, on the map.
    pub horizon: f64,
    /// The number of points along x and y, and of frames.
    pub shape: [usize; 3],
    /// How many values of that grid are missing, and so count as the highest.
    pub missing: usize,
    /// A number such as −9999 that was taken to mark missing values.
    pub fill_value: Option<f64>,
}

impl TableSummary {
    pub(super) fn half_width(&self) -> f64 {
        self.reach[0].max(self.reach[1])
    }

    /// Whether a scenario's map is this table's, and its horizon within the table's times.
    pub fn suits(&self, scenario: &Scenario) -> bool {
        (scenario.half_width / self.half_width() - 1.0).abs() < 1e-9
            && scenario.horizon <= self.horizon * (1.0 + 1e-9)
    }

    /// The summary in words, as labelled lines.
    pub fn describe(&self) -> Vec<(&'static str, String)> {
        let Self { source, units, reach: [right, top], shape: [across, up, frames], .. } = self;
        let [time, x, y, value] =
            [&source.time, &source.x, &source.y, &source.value].map(|name| name.as_deref().unwrap_or(""));
        let [low, high] = self.value_range.map(|value| match value.abs() {
            0.0 | 1e-4..1e9 => (value as f32).to_string(),
            _ => format!("{value:.2e}"),
        });
        let [width, height] =
            [right, top].map(|half| format!("{:.2e}", 2.0 * half).parse().unwrap_or(0.0f64));
        let size = format!("{width} × {height} {}", units.length_unit());
        let (first, last) = (units.place([-right, -top]), units.place([*right, *top]));
        let filled = self
            .fill_value
            .map_or(String::new(), |fill| format!(", among them the fill value {:?}", fill as f32));
        let missing = match self.missing {
            0 => "none".into(),
            count => format!("{count} of {} values{filled}; they count as the highest", across * up * frames),
        };
        vec![
            ("Columns", format!("time “{time}”, x “{x}”, y “{y}”, value “{value}”")),
            ("Extent", format!("{across} × {up} points from {first} to {last}, {}", size.trim_end())),
            (
                "Frames",
                format!(
                    "{frames} from {} to {}, {}",
                    units.timestamp(0.0),
                    units.timestamp(self.horizon),
                    units.duration(self.horizon)
                ),
            ),
            ("Values", format!("{low} to {high} {}", self.value_unit).trim_end().to_owned()),
            ("Missing", missing),
        ]
    }
}
