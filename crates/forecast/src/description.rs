//! What was understood of a table, in words.

use lull_geo::text::{number, quoted};

use crate::{Missing, TableSummary, TravelBy};

impl TableSummary {
    /// How its values become the threat, in words.
    pub fn scaling(&self) -> String {
        let [low, high] = self
            .value_range
            .map(|value| format!("{} {}", number(value, 6), self.value_unit).trim_end().to_owned());
        match (self.source.is_rescaled(), self.source.scale) {
            _ if !self.has_threat() => "none, so it is the floor everywhere".into(),
            (true, _) => {
                format!("the values are rescaled, so that {low} becomes the floor and {high} becomes 1")
            }
            (false, Some(_)) => format!("the values are used as they are, but clipped at {low} and {high}"),
            (false, None) => "the values are used as they are".into(),
        }
    }

    /// The summary in words, as labelled lines.
    pub fn describe(&self) -> Vec<(&'static str, String)> {
        if self.source.array.is_some() {
            return describe_array(self);
        }
        let Self { source, units, reach: [right, top], shape: [across, up, frames], .. } = self;
        let [time, x, y, value] =
            [&source.time, &source.x, &source.y, &source.value].map(|name| name.as_deref().unwrap_or(""));
        let [low, high] = self.value_range.map(|value| number(value, 6));
        let [width, height] =
            [right, top].map(|half| format!("{:.2e}", 2.0 * half).parse().unwrap_or(0.0f64));
        let size = format!("{width} × {height} {}", units.length_unit());
        let (first, last) = (units.place([-right, -top]), units.place([*right, *top]));
        let outside = match source.missing_or_usual() {
            Missing::Avoid if !self.has_threat() => "what never has a value is barred".into(),
            _ if !self.has_threat() => "nothing flows there".into(),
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
            None if units.is_azimuthal() => format!(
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
        let coast = source
            .land
            .as_ref()
            .map(|name| format!(", by the coast of {}", quoted(name)))
            .unwrap_or_default();
        let margin = source.margin.as_ref().map(|text| {
            let unit = if text.trim_end().ends_with(|c: char| c.is_ascii_digit()) {
                units.length_unit()
            } else {
                ""
            };
            format!(", with a margin of {}", format!("{text} {unit}").trim())
        });
        let by = match source.by {
            Some(TravelBy::Sea) => {
                Some(format!("sea: the land is barred{coast}{}", margin.unwrap_or_default()))
            }
            Some(TravelBy::Land) => {
                Some(format!("land: the sea is barred{coast}{}", margin.unwrap_or_default()))
            }
            _ => units.is_geographic().then(|| "air: the drawn coast bars nothing".into()),
        };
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
            ("Threat", self.scaling()),
            ("Missing", missing),
        ]
        .into_iter()
        .filter(|(label, _)| *label != "Values" || self.has_threat())
        .chain(self.flow.as_ref().map(|flow| ("Flow", flow.description.clone())))
        .chain(members)
        .chain(by.map(|by| ("By", by)))
        .collect()
    }
}

/// What was understood of an array, as labelled lines.
fn describe_array(summary: &TableSummary) -> Vec<(&'static str, String)> {
    let (TableSummary { source, missing, .. }, [columns, rows, times]) = (summary, summary.shape);
    let name = source.value.as_ref().map(|name| format!("{}, ", quoted(name))).unwrap_or_default();
    let [low, high] = summary.value_range.map(|value| number(value, 6));
    let range = format!("{low} to {high} {}", summary.value_unit);
    vec![
        (
            "Array",
            format!("{name}{times} slices of {rows} rows and {columns} columns, at steps 0 to {}", times - 1),
        ),
        ("Places", "x is the column and y is the row, both counted from 0".into()),
        ("Values", format!("{}, used as they are. Prices are for one step", range.trim_end())),
        (
            "Barred",
            if *missing == 0 {
                "nothing".into()
            } else {
                format!("{missing} of {} values", times * rows * columns)
            },
        ),
    ]
}
