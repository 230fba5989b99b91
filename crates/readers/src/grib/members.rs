//! Sorts the records of one parameter into the members of an ensemble.
//!
//! Members are told apart by their numbers. Several files that cover exactly the same times also count as
//! different members.

use std::collections::BTreeMap;

use lull_forecast::Error;
use lull_forecast::reading::{Reading, selected_member};

use super::index::{Record, valid_times};

pub(super) struct Members<'a> {
    /// The records of each member, in their original order. A forecast that is no ensemble has one member.
    pub records: Vec<Vec<&'a Record>>,
    /// The members' numbers as text. The list is empty unless there are several numbers.
    pub labels: Vec<String>,
    /// Whether the members must be told apart by their files, because their numbers are not enough.
    pub are_files: bool,
}

/// What identifies a member: its number, and its type of ensemble forecast (code table 4.6).
type Key = (u64, u8);

// The types of code table 4.6 that the two members of a pair have.
const NEGATIVELY_PERTURBED: u8 = 2;
const POSITIVELY_PERTURBED: u8 = 3;

/// Returns the function that gives a record's key. The type is part of the key only if some two records have
/// the same number and time but different types. Otherwise it is 0 in every key.
fn member_key(records: &[&Record]) -> impl Fn(&Record) -> Key + Copy + use<> {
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

fn labels(by_number: &[Vec<&Record>], key: impl Fn(&Record) -> Key) -> Vec<String> {
    let keys: Vec<_> = by_number.iter().map(|own| key(own[0])).collect();
    let label = |&(number, member_type): &Key| match member_type {
        _ if keys.iter().filter(|key| key.0 == number).count() == 1 => number.to_string(),
        NEGATIVELY_PERTURBED => format!("-{number}"),
        POSITIVELY_PERTURBED => format!("+{number}"),
        other => format!("{number} (type {other})"),
    };
    keys.iter().map(label).collect()
}

/// Keeps only the member that the user has selected, if any.
pub(super) fn select(records: &mut Vec<&Record>, reading: &mut Reading) -> Result<(), Error> {
    let key = member_key(records);
    let mut by_number = grouped(records, key);
    if let Some(selected) = selected_member("number", &labels(&by_number, key), reading)? {
        *records = by_number.swap_remove(selected);
    }
    Ok(())
}

pub(super) fn split<'a>(records: &[&'a Record]) -> Members<'a> {
    let key = member_key(records);
    let by_number = grouped(records, key);
    let by_file = grouped(records, |record| (record.input.number, key(record)));
    let are_files = by_file.len() > by_number.len()
        && by_file.iter().all(|own| valid_times(own) == valid_times(&by_file[0]));
    let labels = if by_number.len() > 1 { labels(&by_number, key) } else { Vec::new() };
    Members { records: if are_files { by_file } else { by_number }, labels, are_files }
}
