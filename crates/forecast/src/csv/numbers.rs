//! Numbers as people write them, with either decimal mark and with digits in groups.

use crate::DecimalMark;

const MISSING: &[&str] =
    &["", "nan", "-nan", "na", "n/a", "#n/a", "<na>", "null", "none", "missing", "-", "--", "."];
const GROUP_MARKS: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\'', '’'];

pub(super) fn is_missing(cell: &str) -> bool {
    !cell.ends_with(|c: char| c.is_ascii_digit())
        && MISSING.iter().any(|word| word.eq_ignore_ascii_case(cell))
}

pub(super) fn is_number(cell: &str) -> bool {
    parse(cell, DecimalMark::Point).or_else(|| parse(cell, DecimalMark::Comma)).is_some()
}

/// A finite number, unless the cell is not one under this decimal mark.
pub(super) fn parse(cell: &str, mark: DecimalMark) -> Option<f64> {
    let plain = if mark == DecimalMark::Point { cell.parse().ok() } else { None };
    plain.or_else(|| parse_grouped(cell, mark)).filter(|number: &f64| number.is_finite())
}

fn parse_grouped(cell: &str, mark: DecimalMark) -> Option<f64> {
    let (decimal, grouping) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let cell = cell.trim_start_matches('\'');
    let (sign, digits) = cell.strip_prefix(['-', '−']).map_or(("", cell), |digits| ("-", digits));
    let (whole, fraction) = digits
        .split_once(decimal)
        .map_or((digits, String::new()), |(whole, rest)| (whole, format!(".{rest}")));
    let groups: Vec<_> = whole.split(|c| c == grouping || GROUP_MARKS.contains(&c)).collect();
    let is_group = |group: &&str| group.len() == 3 && group.bytes().all(|digit| digit.is_ascii_digit());
    let leads = (1..=3).contains(&groups[0].len()) && !groups[0].starts_with('0');
    if groups.len() > 1 && !(leads && groups[1..].iter().all(is_group)) {
        return None;
    }
    format!("{sign}{}{fraction}", groups.concat()).parse().ok()
}

/// What one cell says about the file's decimal mark.
pub(super) enum Evidence {
    None,
    Shows(DecimalMark),
    /// It is a number under both, but not the same number, as 1,234 is.
    Ambiguous,
}

pub(super) fn evidence(cell: &str) -> Evidence {
    if !cell.contains(['.', ',']) {
        return Evidence::None;
    }
    match (parse(cell, DecimalMark::Point), parse(cell, DecimalMark::Comma)) {
        (Some(_), Some(_)) => Evidence::Ambiguous,
        (Some(_), None) => Evidence::Shows(DecimalMark::Point),
        (None, Some(_)) => Evidence::Shows(DecimalMark::Comma),
        (None, None) => Evidence::None,
    }
}
