//! One date or time of day, in any common spelling.

use jiff::civil::{self, Date, DateTime};
use serde::{Deserialize, Serialize};

pub(crate) const EPOCH: DateTime = civil::date(1970, 1, 1).at(0, 0, 0, 0);
const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
/// The seconds in a day.
pub const SECONDS_PER_DAY: f64 = 86_400.0;

/// Which comes first in a date that ends with the year.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum DateOrder {
    /// 31/10/2020
    DayFirst,
    /// 10/31/2020
    MonthFirst,
}

/// What a written time says of its zone.
#[derive(Clone, Debug, PartialEq)]
pub enum Zone {
    /// It names no zone.
    None,
    /// Seconds ahead of UTC.
    Offset(i32),
    /// An abbreviation such as AEST, whose offset is not known.
    Named(String),
}

/// A date or a time of day, as it was written.
#[derive(Clone, Debug, PartialEq)]
pub struct Moment {
    /// The seconds from 1970 on its own wall clock, or from midnight if it has no day.
    pub seconds: f64,
    /// False for a bare time of day.
    pub has_day: bool,
    /// The zone that it names.
    pub zone: Zone,
}

/// Reads a date, a time of day or both. `order` settles a date such as 01/02/2024.
pub fn parse(cell: &str, order: DateOrder) -> Option<Moment> {
    let text =
        spell_out_digits(&cell.trim_start_matches('\'').to_lowercase().replace(['\u{a0}', '\u{202f}'], " "));
    let Some(colon) = text.find(':') else {
        if let Some(clock) = with_minutes(&text) {
            return parse(&clock, order);
        }
        let (date, zone) =
            text.strip_suffix("utc").map_or((&text[..], Zone::None), |date| (date, Zone::Offset(0)));
        return Some(Moment { seconds: parse_day(date, order)?, has_day: true, zone });
    };
    let (date, rest) = text.split_at(text[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let (clock, mut suffix) =
        rest.split_at(rest.find(|c: char| !c.is_ascii_digit() && !":.,".contains(c)).unwrap_or(rest.len()));
    let parts: Vec<f64> =
        clock.split(':').map(|part| part.replace(',', ".").parse().ok()).collect::<Option<_>>()?;
    let (mut hour, minute, second) = match parts[..] {
        [hour, minute] => (hour, minute, 0.0),
        [hour, minute, second] => (hour, minute, second),
        _ => return None,
    };
    for (word, shift) in [("am", 0.0), ("a.m.", 0.0), ("pm", 12.0), ("p.m.", 12.0)] {
        if let Some(rest) =
            suffix.trim_start().strip_prefix(word).filter(|rest| !rest.starts_with(char::is_alphabetic))
        {
            hour = (hour <= 12.0).then_some(hour % 12.0 + shift)?;
            suffix = rest;
        }
    }
    // The C library puts the year last, after any zone.
    let (suffix, year) = suffix
        .rsplit_once(' ')
        .filter(|(_, last)| last.len() == 4 && is_digits(last))
        .unwrap_or((suffix, ""));
    // pandas writes a span of time as "1 days 06:00:00".
    let whole_days = date.trim_end().strip_suffix(" days").or(date.trim_end().strip_suffix(" day"));
    let has_day = whole_days.is_none() && !date.trim().is_empty();
    let day = match whole_days {
        Some(days) => f64::from(days.parse::<u16>().ok()?) * SECONDS_PER_DAY,
        None if has_day => parse_day(&format!("{date} {year}"), order)?,
        None => 0.0,
    };
    let is_valid = hour <= if has_day { 24.0 } else { 9999.0 } && minute < 60.0 && second < 61.0;
    is_valid.then_some(Moment {
        seconds: day + hour * 3600.0 + minute * 60.0 + second,
        has_day,
        zone: parse_zone(suffix.trim())?,
    })
}

/// Whether a text begins with a date such as 01.02.2024. Wherever dates are written so, the day comes first.
pub fn is_dotted(text: &str) -> bool {
    let parts: Vec<_> = text.trim_start_matches('\'').splitn(3, '.').map(str::trim).collect();
    parts.len() == 3 && parts[..2].iter().all(|part| (1..=2).contains(&part.len()) && is_digits(part))
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Gives minutes to a date with a bare hour, such as 2020-10-31T03Z.
fn with_minutes(text: &str) -> Option<String> {
    let (body, zone) = text.split_at(text.trim_end_matches("utc").trim_end_matches('z').trim_end().len());
    let (date, hour) = body.trim_end_matches('h').rsplit_once(['t', ' ', '_'])?;
    let is_whole =
        date.len() == 10 && date.split(['-', '/', '.']).filter(|part| is_digits(part)).count() == 3;
    (is_whole && (1..=2).contains(&hour.len()) && is_digits(hour)).then(|| format!("{date} {hour}:00{zone}"))
}

/// Writes 202010310300 or 20201031T0300Z as 2020-10-31 03:00:00, and leaves other text as it is.
fn spell_out_digits(text: &str) -> String {
    let (body, zone) = text.split_at(text.find(['z', '+']).unwrap_or(text.len()));
    let digits = body.replacen(['t', '_', ' '], "", 1).replace(':', "");
    let is_packed =
        body.get(..8).is_some_and(is_digits) && is_digits(&digits) && [8, 10, 12, 14].contains(&digits.len());
    if !(is_packed && (digits.starts_with("19") || digits.starts_with("20"))) {
        return text.to_owned();
    }
    let pair = |at: usize| digits.get(at..at + 2).unwrap_or("00");
    format!("{}-{}-{} {}:{}:{}{zone}", &digits[..4], pair(4), pair(6), pair(8), pair(10), pair(12))
}

/// The seconds from 1970 to the start of a day.
fn parse_day(text: &str, order: DateOrder) -> Option<f64> {
    let numbers: Vec<_> = text.split(|c: char| !c.is_ascii_digit()).filter(|part| !part.is_empty()).collect();
    let mut named_month = None;
    for word in text
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| !["", "t", "at", "of", "st", "nd", "rd", "th"].contains(word))
    {
        let among = |names: &[&str]| names.iter().position(|name| word.len() >= 3 && name.starts_with(word));
        if among(&WEEKDAYS).is_none() {
            named_month = Some((among(&MONTHS)? + 1).to_string());
        }
    }
    let (year, month, day) = match (&numbers[..], named_month.as_deref()) {
        // A year and a month with no day mean the month's first day. Text such as 2024.03 is a plain number, and not a date.
        (&[year], Some(month)) if year.len() == 4 => (year, month, "1"),
        (&[year, month] | &[month, year], None)
            if year.len() == 4
                && month.len() <= 2
                && !text.contains(['.', ','])
                && !text.starts_with('-') =>
        {
            (year, month, "1")
        }
        (&[year, day], Some(month)) if year.len() == 4 => (year, month, day),
        (&[day, year], Some(month)) => (year, month, day),
        (&[year, month, day], None) if year.len() == 4 => (year, month, day),
        (&[day, month, year], None) if order == DateOrder::DayFirst => (year, month, day),
        (&[month, day, year], None) => (year, month, day),
        _ => return None,
    };
    let year = match (year.len(), year.parse::<i16>().ok()?) {
        (4, year) => year,
        (2, year @ ..70) => 2000 + year,
        (2, year) => 1900 + year,
        _ => return None,
    };
    let date = Date::new(year, month.parse().ok()?, day.parse().ok()?).ok()?;
    Some(date.duration_since(EPOCH.date()).as_secs_f64())
}

pub(crate) fn parse_zone(text: &str) -> Option<Zone> {
    let offset = text.trim_start_matches("utc").trim_start_matches("gmt").trim_end_matches("utc").trim();
    match offset {
        _ if text.is_empty() => Some(Zone::None),
        "" | "z" => Some(Zone::Offset(0)),
        _ if offset.len() <= 5 && offset.chars().all(|c| c.is_ascii_alphabetic()) => {
            Some(Zone::Named(offset.to_ascii_uppercase()))
        }
        _ => {
            let digits = offset.strip_prefix(['+', '-'])?.replace(':', "");
            let number: i32 = digits.parse().ok().filter(|_| digits.len() <= 4 && is_digits(&digits))?;
            let minutes = if digits.len() <= 2 { number * 60 } else { number / 100 * 60 + number % 100 };
            (minutes <= 18 * 60).then_some(Zone::Offset(if offset.starts_with('-') {
                -60 * minutes
            } else {
                60 * minutes
            }))
        }
    }
}
