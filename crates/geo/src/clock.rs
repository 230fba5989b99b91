//! The clock that a table's times are on. The map's own time starts at 0.

use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::Offset;
use serde::{Deserialize, Serialize};

use crate::DateOrder;
use crate::dates::{self, EPOCH, SECONDS_PER_DAY, Zone};
use crate::quantity::seconds_in;

/// How the map's times are read as the table's: the moment that time 0 stands for, and the unit of time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Clock {
    /// Times are in the table's unit.
    Numbers {
        /// The table's number for time 0.
        first: f64,
        /// It is empty if the table names none.
        unit: String,
    },
    /// Times are in hours.
    Dates {
        /// Time 0, in seconds from 1970 on the table's own wall clock.
        first: f64,
        /// `Z`, an offset such as `+10:00`, or nothing.
        zone: String,
        /// False if there are only times of day.
        has_day: bool,
    },
}

impl Clock {
    /// Hours from 1970, in UTC.
    pub fn utc() -> Self {
        Self::Dates { first: 0.0, zone: "Z".into(), has_day: true }
    }

    /// Returns this clock, shifted so that its time 0 is what was `time`.
    pub fn starting_at(mut self, time: f64) -> Self {
        match &mut self {
            Self::Numbers { first, .. } => *first += time,
            Self::Dates { first, .. } => *first = ((*first + time * 3600.0) * 1e3).round() / 1e3,
        }
        self
    }

    /// What a time on this clock is on another, if the two can be compared. Dates with no zone are taken to be in UTC, and
    /// numbers with no unit to have the other's.
    pub fn time_on(&self, other: &Self, time: f64) -> Option<f64> {
        match (self, other) {
            (Self::Numbers { first, unit }, Self::Numbers { first: origin, unit: wanted }) => {
                let is_same = unit == wanted || unit.is_empty() || wanted.is_empty();
                let rate = if is_same { 1.0 } else { seconds_in(unit)? / seconds_in(wanted)? };
                Some((first + time) * rate - origin)
            }
            (
                Self::Dates { first, zone, has_day },
                Self::Dates { first: origin, zone: wanted, has_day: also },
            ) => {
                let seconds = (first - seconds_ahead(zone)) - (origin - seconds_ahead(wanted));
                (has_day == also).then_some(time + seconds / 3600.0)
            }
            _ => None,
        }
    }

    /// Writes a time as a plain number, or in ISO 8601 with the table's zone if it has one.
    pub fn timestamp(&self, time: f64) -> String {
        match self {
            Self::Numbers { first, .. } => (first + time).to_string(),
            Self::Dates { first, zone, has_day } => {
                let at = wall_clock((first + time * 3600.0).round());
                let clock = format!("{:02}:{:02}:{:02}{zone}", at.hour(), at.minute(), at.second());
                if *has_day {
                    format!("{:04}-{:02}-{:02}T{clock}", at.year(), at.month(), at.day())
                } else {
                    clock
                }
            }
        }
    }

    /// Returns the map's time for a date, a time of day or a number that a person typed. On a clock with dates, a number
    /// counts hours from time 0. The error is a phrase that says what the text should be.
    pub fn parse(&self, text: &str, order: Option<DateOrder>) -> Result<f64, &'static str> {
        const A_DATE: &str = "a date such as 2024-03-09 22:00, or a number of hours";
        let number = text.trim().parse().ok().filter(|number: &f64| number.is_finite());
        let (first, zone, has_day) = match self {
            Self::Numbers { first, .. } => return number.map(|number| number - first).ok_or("a number"),
            Self::Dates { first, zone, has_day } => (first, zone, has_day),
        };
        let readings = [DateOrder::DayFirst, DateOrder::MonthFirst]
            .map(|assumed| dates::parse(text.trim(), order.unwrap_or(assumed)));
        let moment = match readings {
            [Some(one), Some(other)] if one != other && !dates::is_dotted(text.trim()) => {
                return Err("a date with its year first");
            }
            [Some(moment), _] | [_, Some(moment)] if *has_day || !moment.has_day => moment,
            _ => return number.ok_or(A_DATE),
        };
        let ahead = match (moment.zone, dates::parse_zone(&zone.to_lowercase())) {
            (Zone::None, _) | (Zone::Offset(0), Some(Zone::None)) => 0,
            (Zone::Offset(given), Some(Zone::Offset(own))) => own - given,
            _ => return Err("on the file's own clock, with no zone"),
        };
        let seconds = moment.seconds + f64::from(ahead) - first;
        Ok(if moment.has_day || !has_day { seconds } else { seconds.rem_euclid(SECONDS_PER_DAY) } / 3600.0)
    }
}

/// How far a zone is ahead of UTC. One that is not known is taken to be UTC.
pub(crate) fn seconds_ahead(zone: &str) -> f64 {
    if let Some(Zone::Offset(ahead)) = dates::parse_zone(&zone.to_lowercase()) { ahead.into() } else { 0.0 }
}

pub(crate) fn wall_clock(seconds: f64) -> DateTime {
    Timestamp::from_second(seconds as i64).map_or(EPOCH, |instant| Offset::UTC.to_datetime(instant))
}
