//! Writes values as text, and parses them back. A parser's error says what is allowed.

use std::ops::RangeInclusive;

use lull_core::{Formula, NoGo, Peak, Planner, Shape, TableSource};

pub const NO_LIMIT: &str = "none";
/// A link with more corners than this would be too long to pass on, and says `omitted` in their place.
const MOST_LINKED_CORNERS: usize = 5000;
pub(super) const OMITTED: &str = "omitted";

pub fn refusal(key: &str, allowed: &str, text: &str) -> String {
    format!("`{key}`: must be {allowed}, not {}", shortened(text))
}

pub(super) fn shortened(text: &str) -> String {
    let cut = text.char_indices().nth(30).map_or(text.len(), |(at, _)| at);
    format!("“{}{}”", &text[..cut], if cut < text.len() { "…" } else { "" })
}

pub fn name_of<T: PartialEq>(names: &[(&str, T)], value: &T) -> String {
    names.iter().find(|(_, known)| known == value).map_or("", |(name, _)| name).to_owned()
}

pub fn named<T: Copy>(names: &[(&str, T)], text: &str) -> Result<T, String> {
    let list = || names.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", ");
    names
        .iter()
        .find(|(name, _)| *name == text)
        .map(|(_, value)| *value)
        .ok_or_else(|| format!("one of {}", list()))
}

pub(super) fn planner(text: &str) -> Result<Planner, String> {
    named(&Planner::ALL.iter().map(|&planner| (planner.name(), planner)).collect::<Vec<_>>(), text)
}

/// Parses a finite number. A decimal comma and a true minus sign are accepted too.
pub fn number(text: &str) -> Result<f64, String> {
    let parsed = text.trim().replace(',', ".").replace('−', "-").parse().ok();
    parsed.filter(|number: &f64| number.is_finite()).ok_or_else(|| "a number".into())
}

pub fn whole(text: &str, range: RangeInclusive<u64>) -> Result<u64, String> {
    let parsed = text.trim().parse().ok().filter(|number| range.contains(number));
    parsed.ok_or_else(|| format!("a whole number from {} to {}", range.start(), range.end()))
}

/// Parses two numbers, as in "1,2", or with decimal commas as in "1,5; 2" and "1,5 to 2".
pub fn pair(text: &str) -> Result<[f64; 2], String> {
    let halves = [" to ", ";", ", ", ","]
        .into_iter()
        .find_map(|mark| text.split_once(mark).filter(|(_, rest)| !rest.contains(mark)));
    halves
        .and_then(|(first, second)| Some([number(first).ok()?, number(second).ok()?]))
        .ok_or_else(|| "two numbers, such as 0, 1.5".into())
}

/// Two numbers, or degrees with their letters in either order, as in "54.5° N 13.7° E".
pub fn place(text: &str) -> Result<[f64; 2], String> {
    lull_geo::parse_degrees(text)
        .or(pair(text).ok())
        .ok_or_else(|| "a place, such as 13.7, 54.5 or 54°30'N 13°42'E".into())
}

/// Rounds to some significant digits.
pub fn to_digits(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits.saturating_sub(1)).parse().unwrap_or(value)
}

/// The CRC-32 that zip files use. Stored links hold this checksum, so it must not change.
pub fn checksum(bytes: &[u8]) -> u32 {
    static CRC: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);
    CRC.checksum(bytes)
}

pub fn show_place(place: [f64; 2]) -> String {
    place.map(|at| to_digits(if at.abs() < 1e-12 { 0.0 } else { at }, 7).to_string()).join(", ")
}

pub(super) fn show_places(places: &[[f64; 2]]) -> String {
    show_groups(places.iter().map(|place| place.to_vec()).collect())
}

pub(super) fn places(text: &str) -> Result<Vec<[f64; 2]>, String> {
    groups(text)
        .map(|numbers| numbers?.try_into().ok())
        .collect::<Option<_>>()
        .ok_or_else(|| "x and y for each point".into())
}

pub(super) fn between(text: &str, [least, most]: [f64; 2]) -> Result<f64, String> {
    number(text)
        .ok()
        .filter(|number| (least..=most).contains(number))
        .ok_or_else(|| format!("a number from {least} to {most}"))
}

pub(super) fn show_limit(limit: &Option<f64>) -> String {
    limit.map_or(NO_LIMIT.into(), |limit| limit.to_string())
}

pub fn limit(text: &str) -> Result<Option<f64>, String> {
    let is_none = text.is_empty() || text.eq_ignore_ascii_case(NO_LIMIT);
    (!is_none).then(|| number(text).map_err(|_| "a number, or none".into())).transpose()
}

/// Takes any text that is short enough. Only a worker has the parser, and it says what is wrong with a formula.
pub(super) fn formula(text: &str) -> Result<String, String> {
    let is_short = text.chars().count() <= Formula::MOST_CHARACTERS;
    is_short
        .then(|| text.into())
        .ok_or_else(|| format!("a formula of at most {} characters", Formula::MOST_CHARACTERS))
}

pub fn fits_in_a_link(no_go: &NoGo) -> bool {
    no_go.corners() <= MOST_LINKED_CORNERS
}

pub(super) fn show_areas(no_go: &NoGo) -> String {
    if fits_in_a_link(no_go) {
        show_groups(no_go.iter().map(|area| area.as_flattened().to_vec()).collect())
    } else {
        OMITTED.into()
    }
}

pub(super) fn areas(text: &str) -> Result<NoGo, String> {
    let area = |numbers: Vec<f64>| {
        matches!(numbers.as_chunks::<2>(), (_, [])).then(|| numbers.as_chunks().0.to_vec())
    };
    let areas: Option<Vec<_>> =
        groups(if text == OMITTED { "" } else { text }).map(|numbers| area(numbers?)).collect();
    areas.map(NoGo::from).ok_or_else(|| "x and y for each corner".into())
}

/// Writes groups of numbers with `_` between numbers and `*` between groups, since neither needs escaping in a link.
pub(super) fn show_groups(groups: Vec<Vec<f64>>) -> String {
    let show = |numbers: &Vec<f64>| numbers.iter().map(f64::to_string).collect::<Vec<_>>().join("_");
    groups.iter().map(show).collect::<Vec<_>>().join("*")
}

pub(super) fn groups(text: &str) -> impl Iterator<Item = Option<Vec<f64>>> {
    text.split_terminator('*').map(|group| group.split('_').map(|text| number(text).ok()).collect())
}

pub(super) fn show_peaks(peaks: &[Peak]) -> String {
    let numbers = |Shape { weight, x, y, sigma_x, sigma_y }| [weight, x, y, sigma_x, sigma_y];
    show_groups(peaks.iter().map(|peak| [numbers(peak.from), numbers(peak.to)].concat()).collect())
}

pub(super) fn peaks(text: &str) -> Result<Vec<Peak>, String> {
    let peak = |numbers: Vec<f64>| {
        let (&[from, to], []) = numbers.as_chunks() else { return None };
        let shape = |[weight, x, y, sigma_x, sigma_y]: [f64; 5]| Shape { weight, x, y, sigma_x, sigma_y };
        Some(Peak { from: shape(from), to: shape(to) })
    };
    groups(text)
        .map(|numbers| peak(numbers?))
        .collect::<Option<_>>()
        .ok_or_else(|| "ten numbers for each peak".into())
}

pub(super) fn show_table(table: &Option<TableSource>) -> String {
    table.as_ref().and_then(|table| serde_json::to_string(table).ok()).unwrap_or("null".into())
}

pub(super) fn table(text: &str) -> Result<Option<TableSource>, String> {
    serde_json::from_str(text).map_err(|_| "a table's description".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn typed_values_are_read_as_people_write_them() {
        assert_eq!([" 0,5", "−2", "1e-3"].map(|text| number(text).unwrap()), [0.5, -2.0, 0.001]);
        assert!(["1.5,2", "1,5; 2", "1,5 to 2", "1,5, 2"].iter().all(|text| pair(text) == Ok([1.5, 2.0])));
        assert!(["1,5,2", "1", "a, b", "inf, 0"].iter().all(|text| pair(text).is_err()));
    }
}
