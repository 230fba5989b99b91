//! Tells files that are the members of an ensemble from those that are parts of one forecast.

use std::collections::HashSet;

use super::columns::Columns;
use super::lattice::Lattice;
use super::roles::Role;
use crate::Error;

/// Each row's member, if the rows come from several files with the same times and mostly the same places. Files
/// that are tiles of one map, or levels of one forecast, are no members.
pub(super) fn by_file(
    lattice: &Lattice,
    columns: &Columns,
    taken: &[usize],
    filters: &[(usize, String)],
) -> Result<Option<Vec<u16>>, Error> {
    let (sheet, rows) = (lattice.sheet, &lattice.rows.rows);
    if sheet.files.is_empty() {
        return Ok(None);
    }
    let file_of = |offset: u32| sheet.files.partition_point(|(start, _)| *start <= offset as usize);
    let files = || rows.chunk_by(|a, b| file_of(a.offset) == file_of(b.offset));
    let covers = files().map(|rows| {
        let indices = || rows.iter().map(|row| lattice.indices(row));
        (
            indices().map(|[.., time]| time).collect::<HashSet<_>>(),
            indices().map(|[i, j, _]| [i, j]).collect::<HashSet<_>>(),
        )
    });
    let mut covers = covers.peekable();
    let Some((times, places)) = covers.next().filter(|_| covers.peek().is_some()) else { return Ok(None) };
    if !covers.all(|(own_times, own)| {
        own_times == times && 2 * own.intersection(&places).count() > own.len().min(places.len())
    }) {
        return Ok(None);
    }
    for column in (0..sheet.names.len())
        .filter(|column| columns.roles[*column] == Some(Role::Level) && !taken.contains(column))
    {
        if columns.is_key(sheet, column, filters)? {
            return Ok(None);
        }
    }
    Ok(Some(files().zip(0..).flat_map(|(rows, member)| rows.iter().map(move |_| member)).collect()))
}
