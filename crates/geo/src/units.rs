//! How places and times on the map read in the user's own units and clock.

use serde::{Deserialize, Serialize};

use crate::clock::{Clock, seconds_ahead, wall_clock};
use crate::earth::{self, Azimuthal, KM_PER_DEGREE, wrapped};
use crate::quantity::{self, Unit};
use crate::text::number;

/// The square and the span of time that something takes place in, as a scenario does.
pub trait Domain {
    /// Half the square's side.
    fn half_width(&self) -> f64;
    /// The last time.
    fn horizon(&self) -> f64;
}

impl<T: std::ops::Deref<Target: Domain>> Domain for T {
    fn half_width(&self) -> f64 {
        (**self).half_width()
    }

    fn horizon(&self) -> f64 {
        (**self).horizon()
    }
}

/// How a table's coordinates become places on the map.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Projection {
    /// They are lengths in this unit already.
    Lengths(String),
    /// They are degrees, and are stretched to km as they are at the map's centre.
    Equirectangular,
    /// They are degrees, and are drawn at their true distance and bearing from the map's centre.
    Azimuthal,
}

/// Converts between the map, which is centred on (0, 0) and starts at time 0, and a table's own terms.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Units {
    centre: [f64; 2],
    geographic: bool,
    #[serde(default)]
    is_azimuthal: bool,
    length: String,
    clock: Clock,
    /// The map's side and the horizon, which say how many digits are worth showing.
    spans: [f64; 2],
    /// If times are minutes that read as times of day, how many minutes past midnight time 0 is.
    #[serde(default)]
    time_of_day: Option<f64>,
    /// Whether places and times are whole numbers, as the rows, columns and steps of an array are.
    #[serde(default)]
    is_whole: bool,
}

impl Units {
    /// The units of a scenario of peaks: its own coordinates, and seconds.
    pub fn plain(scenario: &impl Domain) -> Self {
        let seconds = Clock::Numbers { first: 0.0, unit: "s".into() };
        Self::about([0.0; 2], Projection::Lengths(String::new())).spanning(
            scenario.half_width(),
            seconds,
            scenario.horizon(),
        )
    }

    /// The units of a map whose centre is at a place in the table's coordinates. [`Units::spanning`] completes them.
    pub fn about(centre: [f64; 2], projection: Projection) -> Self {
        let is_azimuthal = projection == Projection::Azimuthal;
        let (geographic, length) =
            if let Projection::Lengths(unit) = projection { (false, unit) } else { (true, "km".into()) };
        Self {
            centre,
            geographic,
            is_azimuthal,
            length,
            clock: Clock::utc(),
            spans: [0.0; 2],
            time_of_day: None,
            is_whole: false,
        }
    }

    /// The units of a trip that is timed in minutes. If it starts at a known `time_of_day`, in minutes past midnight,
    /// its moments read as on a clock.
    pub fn in_minutes(horizon: f64, time_of_day: Option<f64>) -> Self {
        let minutes = Clock::Numbers { first: 0.0, unit: "min".into() };
        let plain = Self::about([0.0; 2], Projection::Lengths(String::new()));
        Self { time_of_day, ..plain.spanning(1.0, minutes, horizon) }
    }

    /// Gives the map its size, its clock and its last time.
    pub fn spanning(self, half_width: f64, clock: Clock, horizon: f64) -> Self {
        Self { clock, spans: [2.0 * half_width, horizon], ..self }
    }

    /// These units for places and times that are whole numbers, and so are shown with no decimals.
    pub fn in_whole_numbers(self) -> Self {
        Self { is_whole: true, ..self }
    }

    /// Whether places and times are whole numbers.
    pub fn is_whole(&self) -> bool {
        self.is_whole
    }

    /// The map's centre, in the table's coordinates.
    pub fn centre(&self) -> [f64; 2] {
        self.centre
    }

    /// The clock whose time 0 is the map's.
    pub fn clock(&self) -> &Clock {
        &self.clock
    }

    /// Half the map's side.
    pub fn half_width(&self) -> f64 {
        self.spans[0] / 2.0
    }

    /// Whether places are longitude and latitude.
    pub fn is_geographic(&self) -> bool {
        self.geographic
    }

    /// Whether the map is in the [azimuthal](Projection::Azimuthal) projection.
    pub fn is_azimuthal(&self) -> bool {
        self.is_azimuthal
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

    /// How long one unit of the table's x, and one of its y, is on a map that is not azimuthal.
    pub fn stretch(&self) -> [f64; 2] {
        if self.geographic {
            [KM_PER_DEGREE * self.centre[1].to_radians().cos(), KM_PER_DEGREE]
        } else {
            [1.0; 2]
        }
    }

    fn wrap(&self, x: f64) -> f64 {
        if self.geographic { wrapped(x) } else { x }
    }

    /// Where a place in the table's coordinates is on the map.
    pub fn to_map(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        if self.is_azimuthal {
            return Azimuthal::about(self.centre).project([x, y]);
        }
        let [across, up] = self.stretch();
        [self.wrap(x - self.centre[0]) * across, (y - self.centre[1]) * up]
    }

    /// A place on the map in the table's coordinates. Longitudes are from −180 to 180.
    pub fn to_table(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        if self.is_azimuthal {
            return Azimuthal::about(self.centre).invert([x, y]);
        }
        let [across, up] = self.stretch();
        [self.wrap(self.centre[0] + x / across), self.centre[1] + y / up]
    }

    /// The two coordinates of a place on the map, for people: "−3.1" and "2.0", or "153.02° E" and "27.47° S".
    pub fn coordinates(&self, position: [f64; 2]) -> [String; 2] {
        let ([x, y], span) = (self.to_table(position), self.spans[0] / self.stretch()[1]);
        if !self.geographic {
            return [x, y].map(|value| self.rounded(value, span));
        }
        let degrees = |value: f64, signs: [char; 2]| {
            format!("{}°\u{a0}{}", self.rounded(value.abs(), span), signs[usize::from(value < 0.0)])
        };
        [degrees(x, ['E', 'W']), degrees(y, ['N', 'S'])]
    }

    /// A place on the map, for people: "(−3.1, 2.0)" or "27.47° S 153.02° E".
    pub fn place(&self, position: [f64; 2]) -> String {
        let [x, y] = self.coordinates(position);
        if self.geographic { format!("{y} {x}") } else { format!("({x}, {y})") }
    }

    /// A place on the map as it would be typed: "153.021,-27.47".
    pub fn typed(&self, position: [f64; 2]) -> String {
        let show = |at: f64| {
            if self.geographic { ((at * 1e5).round() / 1e5 + 0.0).to_string() } else { number(at, 9) }
        };
        self.to_table(position).map(show).join(",")
    }

    /// How far apart two places on the map really are.
    pub fn distance(&self, from: [f64; 2], to: [f64; 2]) -> f64 {
        if self.geographic {
            earth::distance(self.to_table(from), self.to_table(to))
        } else {
            (to[0] - from[0]).hypot(to[1] - from[1])
        }
    }

    /// A length, for people: "3.4 km".
    pub fn length(&self, length: f64) -> String {
        let digits = (length.clamp(10.0, 1e5).log10() as usize) + 1;
        format!("{} {}", number(length, digits), self.length).trim_end().to_owned()
    }

    /// One knot in the map's unit of speed, if the map has real units of length and time.
    pub fn knot(&self) -> Option<f64> {
        Unit::new("kn", &self.speed_unit()).map(|knot| knot.to_own(1.0))
    }

    /// The unit of speed on the map. It is empty unless the table names both of its parts.
    pub fn speed_unit(&self) -> String {
        let parts = [&self.length, self.time_unit()];
        if parts.contains(&"") { String::new() } else { parts.join("/") }
    }

    /// Reads a typed speed, such as `12kn`. Returns it in the map's unit, with the unit that was typed. The error says what is allowed.
    pub fn speed(&self, text: &str) -> Result<(f64, Option<Unit>), String> {
        quantity::parse(text, &self.speed_unit())
    }

    /// Reads a typed length, such as `2 nmi`, into the map's unit. The error says what is allowed.
    pub fn length_of(&self, text: &str) -> Result<f64, String> {
        quantity::parse(text, &self.length).map(|(length, _)| length)
    }

    /// Returns this map's time 0 as a time on the `other` map. It is `None` unless their clocks have the same unit or zone.
    pub fn start_on(&self, other: &Units) -> Option<f64> {
        match (&self.clock, &other.clock) {
            (Clock::Numbers { first, unit }, Clock::Numbers { first: origin, unit: same }) => {
                (unit == same).then_some(first - origin)
            }
            (
                Clock::Dates { first, zone, has_day },
                Clock::Dates { first: origin, zone: same, has_day: also },
            ) => ((zone, has_day) == (same, also)).then_some((first - origin) / 3600.0),
            _ => None,
        }
    }

    /// Whether times are dates, and so can be put on a calendar.
    pub fn has_dates(&self) -> bool {
        matches!(self.clock, Clock::Dates { has_day: true, .. })
    }

    /// A length of time, for people: "14.2 s" or "1 h 40 min".
    pub fn duration(&self, time: f64) -> String {
        if let Clock::Numbers { unit, .. } = &self.clock {
            let count = self.rounded(time, self.spans[1]);
            let unit = if self.is_whole && count == "1" { unit.trim_end_matches('s') } else { unit };
            return format!("{count} {unit}").trim_end().to_owned();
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
        if let Some(minutes) = self.time_of_day.map(|first| (first + time).round() as u64) {
            let (days, clock) = (minutes / 1440, format!("{:02}:{:02}", minutes / 60 % 24, minutes % 60));
            return if days > 0 { format!("{clock} +{days} d") } else { clock };
        }
        let hours = self.spans[1];
        match &self.clock {
            Clock::Numbers { first, .. } => self.rounded(first + time, hours),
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
        let is_a_number = matches!(self.clock, Clock::Numbers { .. }) && self.time_of_day.is_none();
        let prefix = if self.is_whole {
            "step "
        } else if is_a_number {
            "t = "
        } else {
            ""
        };
        format!("{prefix}{}", self.tick(time))
    }

    /// A moment in full, for people: "31 Oct 2020 05:10", or else as [`Units::moment`].
    #[inline]
    pub fn date(&self, time: f64) -> String {
        let spanning = |hours| Self { spans: [0.0, hours], ..self.clone() }.tick(time);
        if self.has_dates() {
            format!("{} {}", spanning(1e4), spanning(self.spans[1].min(1.0)))
        } else {
            self.moment(time)
        }
    }

    /// The zone that times are shown in, such as "UTC", if it is known.
    #[inline]
    pub fn zone(&self) -> Option<String> {
        let Clock::Dates { zone, .. } = &self.clock else { return None };
        (!zone.is_empty()).then(|| format!("UTC{}", zone.trim_matches('Z')))
    }

    /// Returns the map's time for a date, a time of day or a number that a person typed. A number is a time on the table's
    /// own clock, or, if the table has dates, the hours from time 0. The error says what is allowed.
    pub fn time(&self, text: &str, order: Option<crate::DateOrder>) -> Result<f64, String> {
        match self.clock.parse(text, order)? {
            ..0.0 => Err(format!("no earlier than the start, {}", self.timestamp(0.0))),
            time => Ok(time),
        }
    }

    /// As [`Units::time`], but it may be before time 0, and a date must be clear without being told its order.
    pub fn signed_time(&self, text: &str) -> Result<f64, &'static str> {
        self.clock.parse(text, None)
    }

    /// As [`Units::time`], but any plain number counts from time 0, as a latest arrival does.
    pub fn time_from_the_start(&self, text: &str, order: Option<crate::DateOrder>) -> Result<f64, String> {
        // A date may be all digits, as 2025030412 is.
        let number = text.trim().parse().ok().filter(|number: &f64| !self.has_dates() || *number < 1.9e7);
        number.map_or_else(|| self.time(text, order), Ok)
    }

    /// A moment in UTC, if times are dates. A clock with no zone is taken to be on UTC.
    pub fn utc_timestamp(&self, time: f64) -> Option<String> {
        let Clock::Dates { first, zone, has_day: true } = &self.clock else { return None };
        Some(
            Clock::Dates { first: first - seconds_ahead(zone), zone: "Z".into(), has_day: true }
                .timestamp(time),
        )
    }

    /// A moment, for programs: a plain number, or ISO 8601 with the table's zone if it has one.
    pub fn timestamp(&self, time: f64) -> String {
        self.clock.timestamp(time)
    }

    /// How far a [timestamp](Units::timestamp) that is read back may be from the time that was written.
    pub fn timestamp_rounding(&self) -> f64 {
        if matches!(self.clock, Clock::Dates { .. }) { 1.0 / 3600.0 } else { 0.0 }
    }

    /// Rounds to about a thousandth of `span`, with a true minus sign.
    fn rounded(&self, value: f64, span: f64) -> String {
        let decimals =
            if self.is_whole { 0 } else { (2.0 - (span * 0.99).log10().floor()).clamp(0.0, 12.0) as usize };
        let digits = format!("{:.decimals$}", value.abs());
        let is_zero = digits.bytes().all(|digit| matches!(digit, b'0' | b'.'));
        if value < 0.0 && !is_zero { format!("−{digits}") } else { digits }
    }
}
