//! The tables that have been read. A state only names its table.

use lull_core::{TableSource, TableSummary};

use crate::effect::Blob;
use crate::state::State;

pub struct LoadedTable {
    pub summary: TableSummary,
    /// The description with which the table was asked for. It differs from the summary's source if a stored description
    /// was brought up to date as it was read.
    pub asked_as: TableSource,
    /// The table's values, packed for attaching to a request.
    pub packed: Blob,
    /// The files that it was read from, and whether they need the readers of NetCDF and GRIB.
    pub files: (Vec<Blob>, bool),
    /// See [`OpenedTable::blanks`](lull_protocol::OpenedTable::blanks).
    pub blanks: Vec<u8>,
}

/// Every table that has been read. None is ever dropped, since undo and Back may return to any.
#[derive(Default)]
pub struct Tables(Vec<LoadedTable>);

impl Tables {
    pub(super) fn add(&mut self, table: LoadedTable) {
        self.0.push(table);
    }

    pub fn get(&self, number: Option<u32>) -> Option<&LoadedTable> {
        self.0.get(number? as usize)
    }

    /// The latest table that suits a state and has the description that the state names, apart from the checksum of its
    /// contents.
    pub(super) fn namesake_for(&self, state: &State) -> Option<&TableSource> {
        let mut named = state.base.field.table.clone()?;
        let is_named = |table: &&LoadedTable| {
            [&table.summary.source, &table.asked_as].into_iter().any(|source| {
                named.checksum.clone_from(&source.checksum);
                named == *source
            })
        };
        self.0
            .iter()
            .rev()
            .filter(|table| table.summary.suits(&state.base))
            .find(is_named)
            .map(|table| &table.summary.source)
    }

    /// The number of the state's table, if it has one. Fails if that table is not here, or ends
    /// before the horizon.
    pub(super) fn number_for(&self, state: &State) -> Result<Option<u32>, String> {
        let Some(source) = &state.base.field.table else { return Ok(None) };
        let is_named = |table: &LoadedTable| table.summary.source == *source;
        let suited = self.0.iter().rposition(|table| is_named(table) && table.summary.suits(&state.base));
        match (suited, self.0.iter().rfind(|table| is_named(table))) {
            (Some(number), _) => Ok(Some(number as u32)),
            (None, Some(table)) => {
                Err(format!("`horizon`: must be at most {}, where the table ends", table.summary.horizon))
            }
            (None, None) => Err(format!("the table “{}” is needed", source.file)),
        }
    }
}
