//! Decodes times as the CF conventions encode them: a count of some unit since a date, in one of several
//! calendars.

use lull_geo::Clock;
use lull_geo::dates::SECONDS_PER_DAY;
use lull_geo::quantity::seconds_in;
use lull_geo::text::quoted;
use netcdf_reader::NcVariable;

use super::attributes::Attributes;

const MONTH_LENGTHS: [i64; 12] = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/// Year, month and day.
pub(crate) type Date = [i64; 3];

#[derive(Clone, Copy, PartialEq)]
enum Calendar {
    Gregorian,
    Julian,
    /// A climate model's calendar, in which every year has this many days.
    Fixed(i64),
}

/// The number of days from 1 January 1970 to a date of the Gregorian calendar.
pub(crate) fn days_from_1970(date: Date) -> i64 {
    Calendar::Gregorian.days(date) - Calendar::Gregorian.days([1970, 1, 1])
}

impl Calendar {
    /// The number of days from the start of year 1 to a date of this calendar.
    fn days(self, [year, month, day]: Date) -> i64 {
        let years = |year: i64| match self {
            Self::Gregorian => 365 * year + year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400),
            // The Julian year 1 began two days before the Gregorian one. Subtracting those days makes both
            // calendars count from the same day.
            Self::Julian => 365 * year + year.div_euclid(4) - 2,
            Self::Fixed(length) => length * year,
        };
        let length = years(year) - years(year - 1);
        let months = if length == 360 {
            30 * (month - 1)
        } else {
            MONTH_LENGTHS.iter().take(month as usize - 1).sum::<i64>() + i64::from(month > 2 && length == 366)
        };
        years(year - 1) + months + day - 1
    }
}

/// How the numbers of a time variable stand for times, as stated by its `units` and `calendar`.
pub(super) struct TimeEncoding {
    unit: Unit,
    origin: Date,
    /// The origin's time of day, in seconds after midnight UTC.
    time_of_day: f64,
    calendar: Calendar,
}

#[derive(Clone, Copy)]
enum Unit {
    Seconds(f64),
    Months,
    /// The digits of the number are the date itself, as in 20250304. They give the first so many of the year,
    /// month, day, hour, minute and second.
    Digits(usize),
}

/// If the units say that a number's digits are a date, returns how many parts of the date they give. CDO's
/// `day as %Y%m%d.%f`, for example, gives three: the year, the month and the day.
fn date_parts_in_digits(units: &str) -> Option<usize> {
    let pattern =
        units.split_once(" as ").map_or(units, |(_, pattern)| pattern).trim().trim_end_matches(".%f");
    let count_parts = |parts: [&str; 6]| (1..=6).find(|&count| parts[..count].concat() == pattern);
    count_parts(["%y", "%m", "%d", "%h", "%m", "%s"]).or(count_parts(["yyyy", "mm", "dd", "hh", "mm", "ss"]))
}

/// Whether the digits of a variable's numbers are dates, as in 20250304.
pub(super) fn has_dates_as_digits(variable: &NcVariable) -> bool {
    date_parts_in_digits(&variable.text("units").to_lowercase()).is_some()
}

/// Splits units such as `hours since 2020-10-31` into the unit and the origin. Files from CAMS, the
/// Copernicus Atmosphere Monitoring Service, give the origin only in the long name, as in `FORECAST time from
/// 20250304`.
fn unit_and_origin(variable: &NcVariable) -> Option<(String, String)> {
    let [units, title] = ["units", "long_name"].map(|name| variable.text(name).to_lowercase());
    let split = |text: &str| {
        let found =
            [" since ", " from ", " after ", " ref "].into_iter().find_map(|word| text.split_once(word));
        found.map(|(unit, origin)| (unit.to_owned(), origin.to_owned()))
    };
    let is_a_date = |(_, origin): &(String, String)| origin.len() >= 8 && parse_origin(origin).is_some();
    let in_title = || split(&title).filter(is_a_date).filter(|_| seconds_in(&units).is_some());
    let in_units = split(&units).filter(|pair| units.contains(" since ") || is_a_date(pair));
    in_units.or_else(|| in_title().map(|(_, origin)| (units.clone(), origin)))
}

/// Whether a scenario saved with `rules` 1 or 2 may have got wrong times from this variable. Those rules
/// recognized an origin only after the word "since", and read a time of day or a time zone without colons,
/// such as `1900` or `+530`, as a number of hours.
pub(super) fn was_misread(variable: &NcVariable) -> bool {
    unit_and_origin(variable).is_some_and(|(_, origin)| {
        let clock = origin.trim().split_once(['t', ' ', '_']).map_or("", |(_, rest)| rest.trim());
        let mut digits =
            clock.split(['+', '-', ' ']).map(|part| part.chars().take_while(char::is_ascii_digit).count());
        !variable.text("units").to_lowercase().contains(" since ")
            || digits.next() > Some(2)
            || digits.any(|count| count == 3)
    })
}

impl TimeEncoding {
    /// Unix time, which counts seconds since the start of 1970.
    pub const UNIX: Self = Self {
        unit: Unit::Seconds(1.0),
        origin: [1970, 1, 1],
        time_of_day: 0.0,
        calendar: Calendar::Gregorian,
    };

    /// Reads a variable's encoding. Returns `None` if its numbers are not dates at all, and an error if they
    /// are dates in an unsupported unit or calendar.
    pub fn of(variable: &NcVariable) -> Option<Result<Self, String>> {
        let (units, calendar) =
            (variable.text("units").to_lowercase(), variable.text("calendar").to_lowercase());
        let date_parts = date_parts_in_digits(&units);
        let (unit, origin) =
            unit_and_origin(variable).or(date_parts.map(|_| (String::new(), "1970-1-1".into())))?;
        let unsupported = |what: &str, text: &str| format!("the {what} {} is not supported", quoted(text));
        let read = || {
            let (origin, time_of_day) =
                parse_origin(&origin).ok_or_else(|| unsupported("date in", &units))?;
            let calendar = match calendar.as_str() {
                // CF's standard calendar is Julian before the Gregorian reform of 15 October 1582.
                "" | "standard" | "gregorian" if origin < [1582, 10, 15] => Calendar::Julian,
                "" | "standard" | "gregorian" | "proleptic_gregorian" | "utc" => Calendar::Gregorian,
                "julian" => Calendar::Julian,
                "noleap" | "no_leap" | "365_day" => Calendar::Fixed(365),
                "all_leap" | "366_day" => Calendar::Fixed(366),
                "360_day" => Calendar::Fixed(360),
                other => return Err(unsupported("calendar", other)),
            };
            let unit = match date_parts {
                Some(parts) => Unit::Digits(parts),
                None if unit.trim().starts_with("month") => Unit::Months,
                None => Unit::Seconds(seconds_in(&unit).ok_or_else(|| unsupported("unit of time", &unit))?),
            };
            Ok(Self { unit, origin, time_of_day, calendar })
        };
        Some(read())
    }

    /// The seconds from the start of year 1 to the date in the digits of `count`, or NaN if they are not a
    /// date. A fraction after the digits is a fraction of the date's last part.
    fn seconds_from_digits(&self, count: f64, parts: usize) -> f64 {
        let (mut fields, mut rest) = ([0, 1, 1, 0, 0, 0], count.clamp(0.0, 1e15) as i64);
        for field in fields[1..parts].iter_mut().rev() {
            (*field, rest) = (rest % 100, rest / 100);
        }
        let [_, month, day, hour, minute, second] = fields;
        if !((1..10_000).contains(&rest)
            && (1..=12).contains(&month)
            && (1..=31).contains(&day)
            && hour <= 24)
        {
            return f64::NAN;
        }
        let start = self.calendar.days([rest, month, day]);
        let days_to = |date| (self.calendar.days(date) - start) as f64 * SECONDS_PER_DAY;
        let lengths = [
            days_to([rest + 1, 1, 1]),
            days_to([rest + month / 12, month % 12 + 1, 1]),
            SECONDS_PER_DAY,
            3600.0,
            60.0,
            1.0,
        ];
        start as f64 * SECONDS_PER_DAY
            + (3600 * hour + 60 * minute + second) as f64
            + count.fract() * lengths[parts - 1]
    }

    /// The seconds from the start of year 1 to the time that `count` stands for, in the file's own calendar.
    fn seconds_from_year_1(&self, count: f64) -> f64 {
        let start = |date| self.calendar.days(date) as f64 * SECONDS_PER_DAY + self.time_of_day;
        let after_months = |months: f64| {
            let [year, month, day] = self.origin;
            let month = month - 1 + months.clamp(-1e6, 1e6) as i64;
            start([year + month.div_euclid(12), month.rem_euclid(12) + 1, day])
        };
        match self.unit {
            Unit::Seconds(unit) => start(self.origin) + count * unit,
            Unit::Digits(parts) => self.seconds_from_digits(count, parts),
            Unit::Months => {
                after_months(count.floor())
                    + (count - count.floor())
                        * (after_months(count.floor() + 1.0) - after_months(count.floor()))
            }
        }
    }

    /// The seconds from the start of 1970 to the time that `count` stands for.
    ///
    /// A model's calendar has no exact counterpart in real dates. The month that contains `first`, the count
    /// of the earliest frame, is taken to begin with the real month of that name, and time passes evenly from
    /// there.
    pub fn seconds(&self, count: f64, first: f64) -> f64 {
        let shift = match self.calendar {
            Calendar::Fixed(length) => {
                let days =
                    (self.seconds_from_year_1(first) / SECONDS_PER_DAY).floor().clamp(-1e9, 1e9) as i64;
                let year = days.div_euclid(length) + 1;
                let month =
                    (1..=12).rfind(|&month| self.calendar.days([year, month, 1]) <= days).unwrap_or(1);
                days_from_1970([year, month, 1]) - self.calendar.days([year, month, 1])
            }
            Calendar::Gregorian | Calendar::Julian => days_from_1970([1, 1, 1]),
        };
        self.seconds_from_year_1(count) + shift as f64 * SECONDS_PER_DAY
    }

    pub fn label(&self, count: f64) -> String {
        Clock::utc().timestamp(self.seconds(count, count) / 3600.0)
    }

    /// A notice for the user if any date that will be shown differs from the date in the model's own
    /// calendar.
    pub fn notice(&self, first: f64, counts: &[f64]) -> Option<String> {
        let differs = counts.iter().any(|&count| self.seconds(count, first) != self.seconds(count, count));
        differs.then(|| "The file's calendar is a model's. Dates are counted on from its first frame, and come to differ from its own.".into())
    }
}

/// The seconds from the start of 1970 to a date that is given as text, such as the WRF model's
/// `2025-03-04_00:00:00`.
pub(super) fn parse_date(text: &str) -> Option<f64> {
    let (date, clock) =
        parse_origin(&text.trim_end_matches('\0').to_lowercase()).filter(|_| text.len() >= 8)?;
    Some(days_from_1970(date) as f64 * SECONDS_PER_DAY + clock)
}

/// Parses a date with an optional time and zone, such as `1-1-1 0:0:0`, `2020-10-31T0300Z` or `20201031 03
/// +530`, once it is in lower case. Returns the date, and the seconds after that date's midnight in UTC.
fn parse_origin(text: &str) -> Option<(Date, f64)> {
    let text = text.replace("utc", "").replace("gmt", "");
    let text = text.trim().trim_end_matches('z');
    let (date, rest) = match text.split_once(['t', ' ', '_']) {
        None if text.len() > 8 && text.bytes().all(|byte| byte.is_ascii_digit()) => text.split_at(8),
        parts => parts.unwrap_or((text, "")),
    };
    let date @ [year, month, day] =
        match date.split(['-', '/']).map(|part| part.parse().ok()).collect::<Option<Vec<i64>>>()?[..] {
            [packed] if date.len() == 8 => [packed / 10_000, packed / 100 % 100, packed % 100],
            ref parts @ ([_] | [_, _] | [_, _, _]) => {
                [0, 1, 2].map(|index| parts.get(index).copied().unwrap_or(1))
            }
            _ => return None,
        };
    let (clock, zone) = rest.trim().split_at(rest.trim().find(['+', '-', ' ']).unwrap_or(rest.trim().len()));
    let offset = clock_seconds(zone.trim().trim_start_matches(['+', '-']))
        .filter(|offset| *offset <= 18.0 * 3600.0)?;
    let is_valid = (0..10_000).contains(&year) && (1..=12).contains(&month) && (1..=31).contains(&day);
    is_valid.then_some((date, clock_seconds(clock)? + if zone.contains('-') { offset } else { -offset }))
}

/// Converts a time of day or a zone's offset to seconds. Its hours, minutes and seconds may be separated by
/// colons, or run together as in `530` and `190000`.
fn clock_seconds(text: &str) -> Option<f64> {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    let parts: Vec<_> = match digits {
        3..=6 if !text.contains(':') => {
            let (hours, rest) = text.split_at(2 - digits % 2);
            let (minutes, seconds) = if digits > 4 { rest.split_at(2) } else { (rest, "") };
            vec![hours, minutes, seconds]
        }
        _ => text.split(':').collect(),
    };
    let seconds = |(part, (unit, most)): (&str, (f64, f64))| {
        let count = if part.is_empty() { 0.0 } else { part.parse().ok()? };
        (0.0..=most).contains(&count).then_some(count * unit)
    };
    parts.into_iter().zip([(3600.0, 24.0), (60.0, 60.0), (1.0, 61.0)]).map(seconds).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_origin_is_read_in_any_spelling() {
        let spellings = [
            "2025-03-03 19:00:00",
            "2025-03-03T1900Z",
            "2025-3-3T190000.0",
            "20250303T19",
            "2025030319",
            "2025-03-03_19:00:00",
            "2025-03-04 0:30 +530",
            "2025-03-04T00:30:00+0530",
            "2025-03-03 13:00 -6",
            "2025-03-03 20:00 UTC+1",
            "2025-03-03 19:00:00 0:00",
        ];
        // From Python's `datetime(2025, 3, 3, 19, tzinfo=UTC).timestamp()`.
        assert_eq!(spellings.map(parse_date), [Some(1_741_028_400.0); 11]);
        assert_eq!(
            ["2025-03-03 1975", "2025-03-03 19:00 EST", "2025-03-03 7:00 +99"].map(parse_date),
            [None; 3]
        );
    }
}
