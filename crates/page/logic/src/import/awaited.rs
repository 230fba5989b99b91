//! Matches the files that the user gives with those that a link or a scenario file is waiting for.

use lull_core::{Error, TableSource, TableSummary};

use crate::numbers::to_digits;
use crate::state::fitting;
use crate::state::link::Link;

/// How the files that the user gave were matched with the awaited ones.
#[derive(Clone)]
pub(super) struct Match {
    /// Whether each file has an awaited name, or the name of a copy of it. If not, the user sees the preview before the
    /// link opens.
    pub is_by_name: bool,
    /// Which file was taken for which, where their names differ.
    pub remark: Option<String>,
}

/// A file's name in lower case, without what a browser or a desktop adds to that of a copy.
pub(super) fn original_name(name: &str) -> String {
    let name = name.to_lowercase();
    let without_mark = |part: &str| {
        let counted = part.strip_suffix(')').and_then(|rest| rest.rsplit_once('('));
        let part = counted.filter(|(_, count)| count.parse::<u32>().is_ok()).map_or(part, |(stem, _)| stem);
        let part = part.trim_end();
        let uncounted = part.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end();
        let part = if uncounted.ends_with(" copy") { uncounted } else { part };
        part.strip_suffix(" - copy").or(part.strip_suffix(" copy")).unwrap_or(part).to_owned()
    };
    name.split('.').map(without_mark).collect::<Vec<_>>().join(".")
}

fn first_few(mut items: Vec<String>, separator: &str) -> String {
    const MOST: usize = 4;
    if items.len() > MOST {
        items.splice(MOST - 1.., [format!("and {} more", items.len() + 1 - MOST)]);
    }
    items.join(separator)
}

/// Tells the user why the given files start a new trip, and do not open the awaited link.
pub(super) fn why_a_new_trip(awaited: &TableSource, given: &TableSource) -> String {
    let wanted = first_few(awaited.file_names().map(|name| format!("“{name}”")).collect(), ", ");
    if awaited.file_names().count() == given.file_names().count() {
        format!(
            "This is a new trip, with other places or another map than the scene that was waiting for {wanted}."
        )
    } else {
        format!("This is a new trip. The scene that was waiting needs just these, all at once: {wanted}.")
    }
}

/// What a message calls a table's files.
pub(super) fn title(source: &TableSource) -> String {
    match source.file_names().count() - 1 {
        0 => format!("“{}”", source.file),
        1 => format!("“{}” and the file that goes with it", source.file),
        more => format!("“{}” and the {more} files that go with it", source.file),
    }
}

/// If there are as many files as are awaited, puts them in the awaited order, since members are numbered by that order.
pub(super) fn arrange<T>(awaited: &TableSource, files: &mut Vec<(String, T)>) -> Option<Match> {
    let wanted = Some(Vec::from_iter(awaited.file_names())).filter(|wanted| wanted.len() == files.len())?;
    let mut placed: Vec<Option<(String, T)>> = wanted.iter().map(|_| None).collect();
    let tests: [fn(&str, &str) -> bool; 3] =
        [|a, b| a == b, |a, b| original_name(a) == original_name(b), |_, _| true];
    for is_taken_for in tests {
        for (slot, name) in placed.iter_mut().zip(&wanted).filter(|(slot, _)| slot.is_none()) {
            *slot =
                files.iter().position(|(own, _)| is_taken_for(own, name)).map(|index| files.remove(index));
        }
    }
    *files = placed.into_iter().flatten().collect();
    let pairs = || files.iter().map(|(own, _)| own).zip(&wanted);
    let renamed = pairs().filter(|(own, name)| !own.eq_ignore_ascii_case(name));
    let told: Vec<_> =
        renamed.map(|(own, name)| format!("“{own}” is taken for the scene's “{name}”")).collect();
    let remark = (!told.is_empty()).then(|| format!("{}.", first_few(told, "; ")));
    Some(Match { is_by_name: pairs().all(|(own, name)| original_name(own) == original_name(name)), remark })
}

/// The awaited link, changed to use the table that has been read for it. Returns nothing if its trip cannot be made on
/// that table.
pub(super) fn on_table(awaited: &Link, summary: &TableSummary) -> Option<Link> {
    let mut link = awaited.clone();
    let scenario = &mut link.state.base;
    let mut source = summary.source.clone();
    // The link keeps its own checksum, so that a file with other contents is noticed when the link opens.
    source.checksum = scenario.field.table.take()?.checksum;
    scenario.field.table = Some(source);
    if !summary.suits(scenario) {
        scenario.horizon = summary.horizon.min(scenario.horizon);
        let mut remark =
            format!("This forecast ends sooner, so the horizon is now {}.", to_digits(summary.horizon, 4));
        scenario.arrive_by = scenario.arrive_by.filter(|&time| time < summary.horizon);
        if let Err(Error::HorizonTooShort { speed, .. }) = scenario.validate() {
            scenario.speed = speed;
            remark += " The speed has been raised to arrive by then.";
        }
        link.remark = Some(remark);
    }
    (summary.suits(scenario) && fitting::checked_scenario(&link.state).is_ok()).then_some(link)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_copy_is_known_by_its_name_on_any_system() {
        let copies = [
            "waves (1).grb2.gz",
            "Waves(12).grb2.gz",
            "waves.grb2 (1).gz",
            "waves - Copy (2).grb2.gz",
            "waves copy.grb2.gz",
            "waves copy 2.grb2.gz",
        ];
        assert_eq!(copies.map(original_name), ["waves.grb2.gz"; 6]);
        assert_eq!(original_name("waves (east).nc"), "waves (east).nc");
    }
}
