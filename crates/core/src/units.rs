//! How places and times on the map read in the user's own units and clock.

use jiff::Timestamp;
use jiff::civil::{self, DateTime};
use jiff::tz::Offset;
use serde::{Deserialize, Serialize};

/// The length of a degree on a sphere of the Earth's mean radius, 6371.0088 km.
const KM_PER_DEGREE: f64 = 111.195_080_2;
pub(crate) const EPOCH: DateTime = civil::date(1970, 1, 1).at(0, 0, 0, 0);

/// Converts between the map, which is centred on (0, 0) and starts at time 0, and a table's own terms.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Units {
    pub(crate) centre: [f64; 2],
    pub(crate) geographic: bool,
    pub(crate) length: String,
    pub(crate) clock: Clock,
    /// The map's side and the horizon, which say how many digits are worth showing.
    pub(crate) spans: [f64; 2],
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Clock {
    /// The map's time is in the table's unit.
    Numbers { first: f64, unit: String },
    /// The map's time is in hours. `first` is in seconds from 1970 on the table's own wall clock.
    Dates { first: f64, zone: String, has_day: bool },
}

impl Units {
    /// The units of a scenario of peaks: its own coordinates, and seconds.
    pub fn plain(scenario: &crate::Scenario) -> Self {
        Self {
            centre: [0.0; 2],
            geographic: false,
            length: String::new(),
            clock: Clock::Numbers { first: 0.0, unit: "s".into() },
            spans: [2.0 * scenario.half_width, scenario.horizon],
        }
    }

    /// Whether places are longitude and latitude.
    pub fn is_geographic(&self) -> bool {
        self.geographic
    }

    /// The unit of length on the map. It is empty if the table names none.
    pub fn length_unit(&self) -> &str {
        &self.length
    }

    /// The unit of time on the map. It is empty if the table names none.
    pub fn time_unit(&self) -> &str {
        match &self.clock {
            Clock::Numbers { unit, .. } => unit,
            Clock::Dates { .. } => "h",
        }
    }

    /// Map lengths for one of the table's, along x and y. Degrees are projected about the centre.
    pub(crate) fn stretch(&self) -> [f64; 2] {
        if self.geographic {
            [KM_PER_DEGREE * self.centre[1].to_radians().cos(), KM_PER_DEGREE]
        } else {
            [1.0; 2]
        }
    }

    fn wrap(&self, x: f64) -> f64 {
        if self.geographic && x.abs() > 180.0 { (x + 180.0).rem_euclid(360.0) - 180.0 } else { x }
    }

    /// Where a place in the table's coordinates is on the map.
    pub fn to_map(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let [across, up] = self.stretch();
        [self.wrap(x - self.centre[0]) * across, (y - self.centre[1]) * up]
    }

    /// A place on the map in the table's coordinates. Longitudes are from −180 to 180.
    pub fn to_table(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let [across, up] = self.stretch();
        [self.wrap(self.centre[0] + x / across), self.centre[1] + y / up]
    }

    /// The two coordinates of a place on the map, for people: "−3.1" and "2.0", or "153.02°E" and "27.47°S".
    pub fn coordinates(&self, position: [f64; 2]) -> [String; 2] {
        let ([x, y], span) = (self.to_table(position), self.spans[0] / self.stretch()[1]);
        if !self.geographic {
            return [x, y].map(|value| rounded(value, span));
        }
        let degrees = |value: f64, signs: [char; 2]| {
            format!("{}°{}", rounded(value.abs(), span), signs[usize::from(value < 0.0)])
        };
        [degrees(x, ['E', 'W']), degrees(y, ['N', 'S'])]
    }

    /// A place on the map, for people: "(−3.1, 2.0)".
    pub fn place(&self, position: [f64; 2]) -> String {
        format!("({})", self.coordinates(position).join(", "))
    }

    /// A length of time, for people: "14.2 s" or "1 h 40 min".
    pub fn duration(&self, time: f64) -> String {
        if let Clock::Numbers { unit, .. } = &self.clock {
            return format!("{} {unit}", rounded(time, self.spans[1])).trim_end().to_owned();
        }
        match (time * 60.0).round() as u64 {
            0..2 if time > 0.0 => format!("{:.0} s", time * 3600.0),
            minutes @ 0..60 => format!("{minutes} min"),
            minutes if minutes % 60 == 0 || minutes >= 48 * 60 => format!("{time:.0} h"),
            minutes => format!("{} h {} min", minutes / 60, minutes % 60),
        }
    }

    /// A moment, as short as an axis needs it: "31.0", "05:10" or "31 Oct 05:10".
    pub fn tick(&self, time: f64) -> String {
        const MONTHS: [&str; 12] =
            ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
        let hours = self.spans[1];
        match &self.clock {
            Clock::Numbers { first, .. } => rounded(first + time, hours),
            Clock::Dates { first, has_day, .. } => {
                let grain = if hours < 0.5 { 1.0 } else { 60.0 };
                let at = wall_clock(((first + time * 3600.0) / grain).round() * grain);
                let clock = format!("{:02}:{:02}", at.hour(), at.minute());
                let day = format!("{} {}", at.day(), MONTHS[at.month() as usize - 1]);
                match hours {
                    ..0.5 => format!("{clock}:{:02}", at.second()),
                    _ if hours < 24.0 || !has_day => clock,
                    ..1440.0 => format!("{day} {clock}"),
                    _ => format!("{day} {}", at.year()),
                }
            }
        }
    }

    /// A moment, for a sentence: "t = 31.0" or "05:10".
    pub fn moment(&self, time: f64) -> String {
        let prefix = if matches!(self.clock, Clock::Numbers { .. }) { "t = " } else { "" };
        format!("{prefix}{}", self.tick(time))
    }

    /// A moment, for programs: a plain number, or ISO 8601 with the table's zone if it has one.
    pub fn timestamp(&self, time: f64) -> String {
        match &self.clock {
            Clock::Numbers { first, .. } => (first + time).to_string(),
            Clock::Dates { first, zone, has_day } => {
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
}

fn wall_clock(seconds: f64) -> DateTime {
    Timestamp::from_second(seconds as i64).map_or(EPOCH, |instant| Offset::UTC.to_datetime(instant))
}

/// Rounds to about a thousandth of `span`, with a true minus sign.
fn rounded(value: f64, span: f64) -> String {
    let decimals = (2.0 - (span * 0.99).log10().floor()).clamp(0.0, 12.0) as usize;
    let digits = format!("{:.decimals$}", value.abs());
    let is_zero = digits.bytes().all(|digit| matches!(digit, b'0' | b'.'));
    if value < 0.0 && !is_zero { format!("−{digits}") } else { digits }
}
