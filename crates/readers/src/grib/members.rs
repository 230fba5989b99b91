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

/// What tells one member from another: its number, and its type where two have one number.
type Key = (u64, u8);

fn key_among(records: &[&Record]) -> impl Fn(&Record) -> Key + Copy + use<> {
    let full =
        |record: &Record| record.product.member.map_or((0, 0), |number| (number, record.product.member_type));
    let mut types = BTreeMap::new();
    let are_paired = records.iter().filter(|record| record.product.member.is_some()).any(|record| {
        let (number, own) = full(record);
        *types.entry((number, record.product.time.to_bits())).or_insert(own) != own
    });
    move |record| if are_paired { full(record) } else { (full(record).0, 0) }
}

fn grouped<'a, K: Ord>(records: &[&'a Record], key: impl Fn(&Record) -> K) -> Vec<Vec<&'a Record>> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    records.iter().for_each(|&record| groups.entry(key(record)).or_default().push(record));
    groups.into_values().collect()
}

fn labels(numbered: &[Vec<&Record>], key: impl Fn(&Record) -> Key) -> Vec<String> {
    let keys: Vec<_> = numbered.iter().map(|own| key(own[0])).collect();
    let label = |&(number, member_type): &Key| match member_type {
        _ if keys.iter().filter(|key| key.0 == number).count() == 1 => number.to_string(),
        2 => format!("-{number}"),
        3 => format!("+{number}"),
        other => format!("{number} (type {other})"),
    };
    keys.iter().map(label).collect()
}

/// Keeps only the member that the user has selected, if any.
pub(super) fn select(records: &mut Vec<&Record>, reading: &mut Reading) -> Result<(), Error> {
    let key = key_among(records);
    let mut numbered = grouped(records, key);
    if let Some(selected) = selected_member("number", &labels(&numbered, key), reading)? {
        *records = numbered.swap_remove(selected);
    }
    Ok(())
}

pub(super) fn split<'a>(records: &[&'a Record]) -> Members<'a> {
    let key = key_among(records);
    let numbered = grouped(records, key);
    let filed = grouped(records, |record| (record.input.number, key(record)));
    let times =
        |own: &Vec<&Record>| own.iter().map(|record| record.product.time.to_bits()).collect::<BTreeSet<_>>();
    let are_files = filed.len() > numbered.len() && filed.iter().all(|own| times(own) == times(&filed[0]));
    let labels = if numbered.len() > 1 { labels(&numbered, key) } else { Vec::new() };
    Members { records: if are_files { filed } else { numbered }, labels, are_files }
}
