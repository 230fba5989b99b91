//! Sorts one parameter's records into members: by their numbers, and by their files if those cover the same times.

use std::collections::{BTreeMap, BTreeSet};

use lull_core::Error;
use lull_core::reading::{Reading, selected_member};

use super::index::Record;

pub(super) struct Members<'a> {
    /// Each member's, in the order in which they came. A single forecast counts as one.
    pub records: Vec<Vec<&'a Record>>,
    /// Their numbers, if there are several.
    pub labels: Vec<String>,
    /// Whether numbers alone do not tell them apart.
    pub are_files: bool,
}

fn number(record: &Record) -> u64 {
    record.product.member.unwrap_or(0)
}

fn grouped<'a, Key: Ord>(records: &[&'a Record], key: impl Fn(&Record) -> Key) -> Vec<Vec<&'a Record>> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    records.iter().for_each(|&record| groups.entry(key(record)).or_default().push(record));
    groups.into_values().collect()
}

fn labels(numbered: &[Vec<&Record>]) -> Vec<String> {
    numbered.iter().map(|own| number(own[0]).to_string()).collect()
}

/// Keeps only the member that the user has selected, if any.
pub(super) fn select(records: &mut Vec<&Record>, reading: &mut Reading) -> Result<(), Error> {
    let mut numbered = grouped(records, number);
    if let Some(selected) = selected_member("number", &labels(&numbered), reading)? {
        *records = numbered.swap_remove(selected);
    }
    Ok(())
}

pub(super) fn split<'a>(records: &[&'a Record]) -> Members<'a> {
    let numbered = grouped(records, number);
    let filed = grouped(records, |record| (record.input.number, number(record)));
    let times =
        |own: &Vec<&Record>| own.iter().map(|record| record.product.time.to_bits()).collect::<BTreeSet<_>>();
    let are_files = filed.len() > numbered.len() && filed.iter().all(|own| times(own) == times(&filed[0]));
    let labels = if numbered.len() > 1 { labels(&numbered) } else { Vec::new() };
    Members { records: if are_files { filed } else { numbered }, labels, are_files }
}
