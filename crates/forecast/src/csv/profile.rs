//! Tells columns of data from those of words, of one value throughout, or of row numbers.

use super::numbers::{is_missing, is_number};
use super::sheet::{Sheet, clean};
use crate::Error;

/// What the cells of one column have been so far.
#[derive(Clone, Default)]
struct Profile {
    first: Option<String>,
    varies: bool,
    numbers: usize,
    words: usize,
    /// Whether some row did not continue the count 0, 1, 2, … or 1, 2, 3, …
    breaks_count: bool,
}

impl Profile {
    fn add(&mut self, cell: &str) {
        let seen = self.numbers + self.words;
        if is_missing(cell) {
            return;
        }
        let first = self.first.get_or_insert_with(|| cell.to_owned());
        self.varies |= first != cell;
        self.breaks_count = self.breaks_count
            || ![("0", seen), ("1", seen + 1)].contains(&(first, cell.parse().unwrap_or(usize::MAX)));
        *(if is_number(cell) { &mut self.numbers } else { &mut self.words }) += 1;
    }

    fn could_be_data(&self) -> bool {
        self.varies && self.breaks_count && self.numbers > self.words
    }
}

/// Profiles some columns, until each has shown that it holds data or words.
fn profile(sheet: &Sheet, columns: &[usize]) -> Result<Vec<Profile>, Error> {
    let mut profiles = vec![Profile::default(); columns.len()];
    sheet.each_data_row(|row, _| {
        profiles
            .iter_mut()
            .zip(columns)
            .for_each(|(profile, &column)| profile.add(clean(row.get(column).unwrap_or(""))));
        Ok(profiles.iter().any(|profile| !profile.could_be_data() && profile.words < 100))
    })?;
    Ok(profiles)
}

fn passing(columns: &[usize], profiles: &[Profile], test: fn(&Profile) -> bool) -> Vec<usize> {
    columns.iter().zip(profiles).filter(|(_, profile)| test(profile)).map(|(&column, _)| column).collect()
}

/// Drops the columns that hold words, one value throughout, or a count of the rows, unless all do.
pub(super) fn with_data(sheet: &Sheet, columns: Vec<usize>) -> Result<Vec<usize>, Error> {
    let profiles = profile(sheet, &columns)?;
    let varied = passing(&columns, &profiles, Profile::could_be_data);
    Ok(if varied.is_empty() {
        passing(&columns, &profiles, |profile| profile.numbers > profile.words)
    } else {
        varied
    })
}

/// Those of some columns whose numbers vary as data does.
pub(super) fn varied(sheet: &Sheet, columns: &[usize]) -> Result<Vec<usize>, Error> {
    Ok(passing(columns, &profile(sheet, columns)?, Profile::could_be_data))
}
