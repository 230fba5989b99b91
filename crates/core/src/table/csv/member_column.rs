//! Finds the column that names the members of an ensemble.

use std::collections::HashMap;

use super::columns::Columns;
use super::sheet::{Sheet, clean};
use crate::table::members::{names_members, selected_member};
use crate::table::series::Reading;
use crate::{Error, ascending};

pub(super) const PLACES_WATCHED: usize = 2000;

/// A column that names each row's member, and its names in the members' order.
pub(super) type Named = (usize, Vec<String>);

/// Whether a column tells apart two rows of one time and place, among those that pass the filters.
pub(super) fn is_key(
    sheet: &Sheet,
    columns: &Columns,
    column: usize,
    filters: &[(usize, String)],
) -> Result<bool, Error> {
    let (mut watched, mut is_key) = (HashMap::new(), false);
    sheet.each_data_row(|row, _| {
        let cell = |column: usize| clean(row.get(column).unwrap_or(""));
        if filters.iter().all(|(column, label)| cell(*column) == label) {
            let state: String =
                [columns.x, columns.y].iter().chain(&columns.time).flat_map(|&at| [cell(at), ","]).collect();
            match watched.get(&state) {
                Some(first) => is_key = first != cell(column),
                None if watched.len() < PLACES_WATCHED => _ = watched.insert(state, cell(column).to_owned()),
                None => {}
            }
        }
        Ok(!is_key)
    })?;
    Ok(is_key)
}

/// The column of members, if one that is not `taken` has several for one time and place. Numbers are put in order.
pub(super) fn column(
    sheet: &Sheet,
    columns: &Columns,
    (taken, filters): (&[usize], &[(usize, String)]),
    reading: &mut Reading,
) -> Result<Option<Named>, Error> {
    for column in (0..sheet.names.len())
        .filter(|column| names_members(&sheet.names[*column]) && !taken.contains(column))
    {
        if is_key(sheet, columns, column, filters)? {
            let mut labels = sheet.labels(column)?;
            if let Ok(numbers) = labels.iter().map(|label| label.parse()).collect::<Result<Vec<f64>, _>>() {
                labels = ascending(&numbers).into_iter().map(|index| labels[index].clone()).collect();
            }
            return Ok(selected_member(&sheet.names[column], &labels, reading)?
                .is_none()
                .then_some((column, labels)));
        }
    }
    Ok(None)
}
