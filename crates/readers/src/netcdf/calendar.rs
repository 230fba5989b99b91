//! CF's times: a count of some unit since a date, in one of several calendars.

use lull_core::reading::{Clock, quoted, seconds_in};
use netcdf_reader::NcVariable;

use super::attributes::Attributes;

const DAY: f64 = 86_400.0;
const MONTHS: [i64; 12] = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/// Year, month and day.
pub(crate) type Date = [i64; 3];

#[derive(Clone, Copy, PartialEq)]
enum Calendar {
    Gregorian,
    Julian,
    /// A model's, in which every year has this many days.
    Fixed(i64),
}

/// The days from 1970 to a date of the Gregorian calendar.
pub(crate) fn days_from_1970(date: Date) -> i64 {
    Calendar::Gregorian.days(date) - Calendar::Gregorian.days([1970, 1, 1])
}

impl Calendar {
    /// The days from the start of year 1.
    fn days(self, [year, month, day]: Date) -> i64 {
        let years = |year: i64| match self {
            Self::Gregorian => 365 * year + year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400),
            // It was two days ahead in year 1.
            Self::Julian => 365 * year + year.div_euclid(4) - 2,
            Self::Fixed(length) => length * year,
        };
        let length = years(year) - years(year - 1);
        let months = if length == 360 {
            30 * (month - 1)
        } else {
            MONTHS.iter().take(month as usize - 1).sum::<i64>() + i64::from(month > 2 && length == 366)
        };
        years(year - 1) + months + day - 1
    }
}

pub(super) struct Counting {
    /// In seconds. There are none in a month.
    unit: Option<f64>,
    origin: Date,
    /// The seconds from midnight, in UTC.
    clock: f64,
    calendar: Calendar,
}

impl Counting {
    /// There is none unless the variable's unit is one such as `hours since 2020-10-31`.
    pub fn of(variable: &NcVariable) -> Option<Result<Self, String>> {
        let (units, calendar) =
            (variable.text("units").to_lowercase(), variable.text("calendar").to_lowercase());
        let (unit, origin) = units.split_once(" since ")?;
        let unsupported = |what: &str, text: &str| format!("the {what} {} is not supported", quoted(text));
        let read = || {
            let (origin, clock) = parse_origin(origin).ok_or_else(|| unsupported("date in", &units))?;
            let calendar = match calendar.as_str() {
                "" | "standard" | "gregorian" if origin < [1582, 10, 15] => Calendar::Julian,
                "" | "standard" | "gregorian" | "proleptic_gregorian" | "utc" => Calendar::Gregorian,
                "julian" => Calendar::Julian,
                "noleap" | "no_leap" | "365_day" => Calendar::Fixed(365),
                "all_leap" | "366_day" => Calendar::Fixed(366),
                "360_day" => Calendar::Fixed(360),
                other => return Err(unsupported("calendar", other)),
            };
            let unit = if unit.trim().starts_with("month") {
                None
            } else {
                Some(seconds_in(unit).ok_or_else(|| unsupported("unit of time", unit))?)
            };
            Ok(Self { unit, origin, clock, calendar })
        };
        Some(read())
    }

    /// The seconds from the start of year 1, in its own calendar.
    fn own_seconds(&self, count: f64) -> f64 {
        let start = |date| self.calendar.days(date) as f64 * DAY + self.clock;
        let after_months = |months: f64| {
            let [year, month, day] = self.origin;
            let month = month - 1 + months.clamp(-1e6, 1e6) as i64;
            start([year + month.div_euclid(12), month.rem_euclid(12) + 1, day])
        };
        match self.unit {
            Some(unit) => start(self.origin) + count * unit,
            None => {
                after_months(count.floor())
                    + (count - count.floor())
                        * (after_months(count.floor() + 1.0) - after_months(count.floor()))
            }
        }
    }

    /// The seconds from 1970. A model's calendar is joined to the real one at the count `first`, and time passes evenly from there.
    pub fn seconds(&self, count: f64, first: f64) -> f64 {
        let shift = match self.calendar {
            Calendar::Fixed(length) => {
                let days = (self.own_seconds(first) / DAY).floor().clamp(-1e9, 1e9) as i64;
                let year = days.div_euclid(length) + 1;
                let month =
                    (1..=12).rfind(|&month| self.calendar.days([year, month, 1]) <= days).unwrap_or(1);
                days_from_1970([year, month, 1]) - self.calendar.days([year, month, 1])
            }
            Calendar::Gregorian | Calendar::Julian => days_from_1970([1, 1, 1]),
        };
        self.own_seconds(count) + shift as f64 * DAY
    }

    pub fn label(&self, count: f64) -> String {
        Clock::utc().timestamp(self.seconds(count, count) / 3600.0)
    }

    /// Whether the dates that are shown part from the model's own.
    pub fn notice(&self, first: f64, counts: &[f64]) -> Option<String> {
        let parts = counts.iter().any(|&count| self.seconds(count, first) != self.seconds(count, count));
        parts.then(|| "The file's calendar is a model's. Dates are counted on from its first frame, and come to differ from its own.".into())
    }
}

/// The date, and the seconds from its midnight in UTC, of `1-1-1 0:0:0`, `2020-10-31T03:00:00Z`, `2020-10-31 03 +10:00` and the like.
fn parse_origin(text: &str) -> Option<(Date, f64)> {
    let text = text.trim().trim_end_matches("utc").trim_end_matches("gmt").trim_end().trim_end_matches('z');
    let (date, rest) = text.split_once(['t', ' ', '_']).unwrap_or((text, ""));
    let numbers: Vec<i64> = date.split(['-', '/']).map(|part| part.parse().ok()).collect::<Option<_>>()?;
    let date @ [year, month, day] = [0, 1, 2].map(|index| numbers.get(index).copied().unwrap_or(1));
    let (clock, zone) = rest.trim().split_at(rest.trim().find(['+', '-', ' ']).unwrap_or(rest.trim().len()));
    let seconds = |text: &str| {
        text.split(':')
            .zip([3600.0, 60.0, 1.0])
            .filter(|(part, _)| !part.is_empty())
            .map(|(part, unit)| Some(part.parse::<f64>().ok()? * unit))
            .sum::<Option<f64>>()
    };
    let digits = zone.trim().trim_start_matches(['+', '-']);
    let offset = if digits.len() == 4 && !digits.contains(':') {
        seconds(&format!("{}:{}", digits.get(..2)?, digits.get(2..)?))
    } else {
        seconds(digits)
    }?;
    let is_valid = (0..10_000).contains(&year) && (1..=12).contains(&month) && (1..=31).contains(&day);
    is_valid.then_some((date, seconds(clock)? + if zone.contains('-') { offset } else { -offset }))
}
