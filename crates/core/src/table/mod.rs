//! A field from a table with one row for each time and place.
//!
//! The way is bytes → `header` → `columns` → `rows` → `axis` → `assemble` → `raster`.

mod assemble;
mod axis;
mod columns;
mod dates;
mod header;
mod numbers;
mod raster;
mod rows;
mod sheet;
mod summary;
mod times;
mod trip;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::field::Samples;
use crate::{Error, Field, Progress, Scenario, text};
use raster::{Raster, Scaled};
pub use summary::TableSummary;

/// Which file a table is in, and how to read it. What is left open is worked out from the file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct TableSource {
    /// The file's name.
    pub file: String,
    /// The name of the column of times, or `date+time` for two columns.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub time: Option<String>,
    /// The name of the column of x or longitude.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub x: Option<String>,
    /// The name of the column of y or latitude.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub y: Option<String>,
    /// The name of the column of values.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub value: Option<String>,
    /// Whether x and y are degrees of longitude and latitude.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub geographic: Option<bool>,
    /// How to read a date such as 01/02/2024.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub date_order: Option<DateOrder>,
    /// How to read a number such as 1,234.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub decimal: Option<DecimalMark>,
}

/// Which comes first in a date that ends with the year.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum DateOrder {
    /// 31/10/2020
    DayFirst,
    /// 10/31/2020
    MonthFirst,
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

/// A table that has been read. Clones share its values.
#[derive(Clone)]
pub struct Table {
    summary: TableSummary,
    raster: Arc<Raster>,
}

impl Table {
    /// The size of the largest table file.
    pub const MOST_BYTES: usize = 200_000_000;

    /// Fails if a file of this size is too large, so that it need not be loaded to find out.
    pub fn check_size(bytes: u64) -> Result<(), Error> {
        if bytes <= Self::MOST_BYTES as u64 {
            return Ok(());
        }
        let megabytes = bytes.div_ceil(1_000_000);
        Err(Error::PastLimit(format!(
            "the file has {megabytes} MB, and the limit is 200 MB: {}",
            sheet::SHRINK
        )))
    }

    /// Reads a CSV or TSV file. `docs/tables.md` lists the forms that it may take.
    ///
    /// Nothing is guessed where the file is ambiguous: the error names the cause, the line, and
    /// the choice in `source` that settles it.
    ///
    /// ```
    /// # use lull_core::{Planner, Problem, Table, TableSource};
    /// let file = "time,x,y,smoke\n0,0,0,1\n0,1,0,5\n0,0,1,2\n0,1,1,3\n9,0,0,1\n9,1,0,1\n9,0,1,2\n9,1,1,3\n";
    /// let table = Table::read(file.as_bytes(), &TableSource::default(), &mut |_| ())?;
    /// assert_eq!(table.summary().shape, [2, 2, 2]);
    /// let scenario = table.scenario();
    /// let problem = Problem::on_field(&scenario, table.sample(&scenario, &mut |_| ())?)?;
    /// assert!(Planner::Optimal.plan(&problem)?.cost > 0.0);
    /// # Ok::<(), lull_core::Error>(())
    /// ```
    pub fn read(bytes: &[u8], source: &TableSource, progress: Progress) -> Result<Self, Error> {
        Self::check_size(bytes.len() as u64)?;
        sheet::refuse_binary(bytes)?;
        let text = text::decode(bytes);
        let sheet = header::find(&text, source)?;
        let mut read = || {
            let columns = columns::choose(&sheet, source)?;
            let rows = rows::read(&sheet, &columns, source, progress)?;
            assemble::assemble(&sheet, &columns, &rows, source)
        };
        match read() {
            Ok((summary, raster)) => Ok(Self { summary, raster: Arc::new(raster) }),
            Err(Error::BadTable { message, .. }) => Err(Error::BadTable { message, columns: sheet.names }),
            Err(error) => Err(error),
        }
    }

    /// What was understood of the file.
    pub fn summary(&self) -> &TableSummary {
        &self.summary
    }

    /// A first trip across the table: from side to side, with time to spare, and cheap waiting.
    pub fn scenario(&self) -> Scenario {
        trip::first_trip(&self.summary, &self.raster)
    }

    /// Samples the table on a scenario's grid. Fails if the scenario is not valid, or was made for
    /// a table of another extent.
    pub fn sample(&self, scenario: &Scenario, progress: Progress) -> Result<Field, Error> {
        scenario.validate()?;
        if !self.summary.suits(scenario) {
            let (TableSummary { source, horizon, .. }, half_width) =
                (&self.summary, self.summary.half_width());
            let reason = format!(
                "“{}” needs a `half_width` of {half_width} and a `horizon` of at most {horizon}",
                source.file
            );
            return Err(Error::bad_key("field.table", reason));
        }
        let floor = scenario.field.floor as f32;
        let source = Scaled {
            raster: self.raster.clone(),
            half_width: scenario.half_width,
            floor,
            value_range: self.summary.value_range,
        };
        Ok(Field::new(scenario, Samples::of(Box::new(source), &scenario.lattice(), [floor, 1.0], progress)))
    }

    /// The table as bytes, to hand to another thread. It is not a format to store.
    #[doc(hidden)]
    #[inline]
    pub fn pack(&self) -> Vec<u8> {
        let mut bytes =
            serde_json::to_vec(&(&self.summary, &self.raster.axes)).expect("a summary has only text keys");
        bytes.push(b'\n');
        bytes.extend(self.raster.levels.iter().flat_map(|level| level.to_le_bytes()));
        bytes
    }

    /// The inverse of `pack`.
    #[doc(hidden)]
    #[inline]
    pub fn unpack(bytes: &[u8]) -> Option<Self> {
        let (head, body) = bytes.split_at(bytes.iter().position(|&byte| byte == b'\n')? + 1);
        let (summary, axes) = serde_json::from_slice(head).ok()?;
        let levels = body.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect();
        Some(Self { summary, raster: Arc::new(Raster { axes, levels }) })
    }
}
