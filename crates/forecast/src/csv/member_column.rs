//! Finds the column that names the members of an ensemble.

use lull_geometry::ascending;

use super::columns::Columns;
use super::sheet::Sheet;
use crate::Error;
use crate::members::{names_members, selected_member};
use crate::series::Reading;

/// The index of the column that names each row's member, and the members' names in order.
pub(super) type Named = (usize, Vec<String>);

/// Returns the column of members: one that has a name such as `member`, is not `taken`, and tells apart rows of one time and
/// place. It is `None` if there is none, or if the user has selected one member. Numeric labels are sorted.
pub(super) fn column(
    sheet: &Sheet,
    columns: &Columns,
    (taken, filters): (&[usize], &[(usize, String)]),
    reading: &mut Reading,
) -> Result<Option<Named>, Error> {
    for column in (0..sheet.names.len())
        .filter(|column| names_members(&sheet.names[*column]) && !taken.contains(column))
    {
        if columns.is_key(sheet, column, filters)? {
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
