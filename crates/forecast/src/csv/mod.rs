//! Reads text with one row for each time and place.
//!
//! The steps are bytes → `header` → `columns` and `values` → `rows` → `axis` and `times` → `lattice` → `assemble`.

mod assemble;
mod axis;
mod columns;
pub(crate) mod files;
mod header;
mod lattice;
mod layouts;
mod member_column;
mod member_files;
mod numbers;
mod profile;
mod roles;
mod rows;
mod sheet;
mod time_columns;
mod time_parts;
mod times;
mod values;

use columns::Columns;
use header::sheet_of;
use lull_geo::text;
pub(super) use sheet::SHRINK;
use sheet::Sheet;
pub use sheet::cells;

use crate::Error;
use crate::file_set::FileSet;
use crate::series::{Menu, Reading, Series};

/// Returns the value's series, or those of its two components.
pub(super) fn read(files: &[(&str, &[u8])], reading: &mut Reading) -> Result<Vec<Series>, Error> {
    let source = reading.source;
    let mut sheet = sheet_of(files[0].1, reading)?;
    for (name, bytes) in &files[1..] {
        let named = |error: Error| Error::bad_table(format!("{}: {error}", text::quoted(name)));
        let other = sheet_of(bytes, reading).map_err(named)?;
        sheet.append(files[0].0, name, &other).map_err(|error| {
            offer_flows(files, reading);
            Error::bad_table(format!("{}{}", named(error), reading.menu.flow_as_remedy()))
        })?;
    }
    sheet.refuse_too_many_rows()?;
    reading.menu.columns = sheet.names.clone();
    let columns = columns::choose(&sheet, source)?;
    // If the table has both pairs of coordinates, x and y are tried first, since they are likelier to form a grid. Longitude
    // and latitude are the fallback.
    read_on(&sheet, &columns, reading).or_else(|error| match columns.by_degrees() {
        Some(columns) => read_on(&sheet, &columns, reading).map_err(|_| error),
        None => Err(error),
    })
}

/// Puts on the menu the flows that any of some files hold, as far as they can be read.
pub(crate) fn offer_flows(files: &[(&str, &[u8])], reading: &mut Reading) {
    for file in files {
        let own = &mut Reading { menu: &mut Menu::default(), progress: &mut |_| (), ..*reading };
        let tables = files::tables(&[*file], false, own).unwrap_or_default();
        reading.menu.add_flows(own.menu.flows.clone());
        tables.iter().for_each(|table| reading.menu.offer_flows(&table.variables()));
    }
}

/// Whether a column's name says that it holds a coordinate or a time, and so no value.
pub(crate) fn names_a_place_or_time(name: &str) -> bool {
    roles::Role::of(name).is_some()
}

fn read_on(sheet: &Sheet, columns: &Columns, reading: &mut Reading) -> Result<Vec<Series>, Error> {
    let picks = values::choose(sheet, columns, reading)?;
    let read = |pick| {
        let rows = rows::read(sheet, columns, &pick, reading.source, reading.progress)?;
        assemble::assemble(sheet, columns, pick, &rows, reading)
    };
    picks.into_iter().map(read).collect()
}
