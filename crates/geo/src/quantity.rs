//! Numbers with units, as people type them: `6kn`, `2 nmi`, `35 km/h`, `4 mm/h`.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, PartialEq)]
enum Dimension {
    Length,
    /// This includes rates of rain, such as mm/h.
    Speed,
    Pressure,
    Concentration,
    Temperature,
}

const NAUTICAL_MILE: f64 = 1852.0;
const MILE: f64 = 1609.344;

/// Each unit's names in lower case, and how many of the SI unit it is.
const UNITS: [(&str, Dimension, f64); 23] = [
    ("m metre metres meter meters", Dimension::Length, 1.0),
    ("km kilometre kilometres kilometer kilometers", Dimension::Length, 1e3),
    ("cm", Dimension::Length, 1e-2),
    // A kilogram of water on a square metre is a millimetre deep.
    ("mm kg/m2", Dimension::Length, 1e-3),
    ("in inch inches", Dimension::Length, 0.0254),
    ("ft foot feet", Dimension::Length, 0.3048),
    ("mi mile miles", Dimension::Length, MILE),
    ("nmi nm nauticalmile nauticalmiles", Dimension::Length, NAUTICAL_MILE),
    ("kn kt kts knot knots", Dimension::Speed, NAUTICAL_MILE / 3600.0),
    ("kmh kph", Dimension::Speed, 1.0 / 3.6),
    ("mph", Dimension::Speed, MILE / 3600.0),
    ("ms-1 mps", Dimension::Speed, 1.0),
    ("pa", Dimension::Pressure, 1.0),
    ("hpa mb mbar", Dimension::Pressure, 1e2),
    ("kpa", Dimension::Pressure, 1e3),
    ("kg/m3", Dimension::Concentration, 1.0),
    ("g/m3", Dimension::Concentration, 1e-3),
    ("mg/m3", Dimension::Concentration, 1e-6),
    ("µg/m3 μg/m3 ug/m3", Dimension::Concentration, 1e-9),
    ("ng/m3", Dimension::Concentration, 1e-12),
    ("k kelvin", Dimension::Temperature, 1.0),
    ("c °c degc degrees_c celsius", Dimension::Temperature, 1.0),
    ("f °f degf degrees_f fahrenheit", Dimension::Temperature, 5.0 / 9.0),
];

/// The scales that do not begin at absolute zero, and where they do begin, in kelvin.
const ZEROS: [(&str, f64); 2] = [("celsius", 273.15), ("fahrenheit", 459.67 * 5.0 / 9.0)];

/// A unit that the user has typed, with its conversion into the table's unit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Unit {
    /// As it was typed.
    pub name: String,
    scale: f64,
    offset: f64,
}

/// The units in which messages give a speed and a value, where those are not the table's own.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TypedUnits {
    /// The unit of the vehicle's speed.
    pub speed: Option<Unit>,
    /// The unit of the limit.
    pub value: Option<Unit>,
}

fn plain(name: &str) -> String {
    name.to_lowercase()
        .replace(" per ", "/")
        .replace([' ', '^', '\u{a0}'], "")
        .replace('²', "2")
        .replace('³', "3")
}

/// A unit's dimension, how many of the SI unit it is, and where its zero lies.
fn in_si(name: &str) -> Option<(Dimension, f64, f64)> {
    let listed = |name: &str| UNITS.iter().find(|(names, ..)| names.split(' ').any(|known| known == name));
    let name = plain(name);
    if let Some(&(names, dimension, scale)) = listed(&name) {
        let zero = ZEROS.iter().find(|(own, _)| names.contains(own)).map_or(0.0, |(_, kelvin)| *kelvin);
        return Some((dimension, scale, zero));
    }
    let (length, time) = name.rsplit_once('/')?;
    let &(_, _, metres) = listed(length).filter(|unit| unit.1 == Dimension::Length)?;
    Some((Dimension::Speed, metres / seconds_in(time)?, 0.0))
}

/// The seconds in a unit of time such as `hours`, `min` or `d`.
pub fn seconds_in(unit: &str) -> Option<f64> {
    Some(match unit.trim().to_lowercase().as_str() {
        "ns" | "nanosecond" | "nanoseconds" => 1e-9,
        "us" | "microsecond" | "microseconds" => 1e-6,
        "ms" | "msec" | "msecs" | "millisecond" | "milliseconds" => 1e-3,
        "s" | "sec" | "secs" | "second" | "seconds" => 1.0,
        "min" | "mins" | "minute" | "minutes" => 60.0,
        "h" | "hr" | "hrs" | "hour" | "hours" => 3600.0,
        "d" | "day" | "days" => crate::dates::SECONDS_PER_DAY,
        "week" | "weeks" => 7.0 * crate::dates::SECONDS_PER_DAY,
        _ => return None,
    })
}

impl Unit {
    /// The unit `name`, as a multiple of the unit `own`. There is none unless the two measure the same thing.
    pub fn new(name: &str, own: &str) -> Option<Self> {
        if plain(name) == plain(own) {
            return Some(Self { name: name.into(), scale: 1.0, offset: 0.0 });
        }
        let ((dimension, scale, zero), (same, own_scale, own_zero)) = (in_si(name)?, in_si(own)?);
        (dimension == same).then(|| Self {
            name: name.into(),
            scale: scale / own_scale,
            offset: (zero - own_zero) / own_scale,
        })
    }

    /// Converts a count of this unit into the table's own.
    pub fn to_own(&self, count: f64) -> f64 {
        // Round to 12 digits, to hide the floating-point error of the conversion.
        crate::text::number(count * self.scale + self.offset, 12).parse().unwrap_or(count)
    }

    /// Converts a value in the table's own unit into a count of this one.
    pub fn count(&self, own: f64) -> f64 {
        (own - self.offset) / self.scale
    }

    /// The unit of distance that goes with a speed in this one.
    pub fn distance(&self) -> Option<&'static str> {
        let metres = 3600.0 * in_si(&self.name)?.1;
        [("nmi", NAUTICAL_MILE), ("mi", MILE)]
            .into_iter()
            .find(|(_, own)| (own - metres).abs() < 1e-6)
            .map(|(name, _)| name)
    }
}

/// Reads a number that may have a unit after it. Returns it in the unit `own`, with the unit that was typed.
/// The error says what is allowed.
pub fn parse(text: &str, own: &str) -> Result<(f64, Option<Unit>), String> {
    let text = text.trim().replace('−', "-");
    let number = |digits: &str| {
        // In 1,500 the comma could be a decimal mark or a thousands separator, so such a number is refused.
        let is_decimal =
            digits.split_once(',').is_some_and(|(whole, fraction)| fraction.len() != 3 || whole == "0");
        if is_decimal { digits.replacen(',', ".", 1).parse() } else { digits.parse() }
            .ok()
            .filter(|number: &f64| number.is_finite())
    };
    let split = (1..=text.len()).rev().find_map(|end| Some((number(text.get(..end)?)?, text[end..].trim())));
    let read = split.and_then(|(count, name)| match name {
        "" => Some((count, None)),
        _ => Unit::new(name, own).map(|unit| (unit.to_own(count), Some(unit))),
    });
    read.ok_or_else(|| match in_si(own).map(|(dimension, ..)| dimension) {
        None if own.is_empty() => "a plain number, since there is no real unit to convert to".into(),
        None => format!("a number in {own}"),
        Some(dimension) => {
            let others = match dimension {
                Dimension::Length => "m, km, ft or nmi",
                Dimension::Speed if plain(own).starts_with("mm") || plain(own).starts_with("kg") => {
                    "mm/h or in/h"
                }
                Dimension::Speed => "kn, km/h, m/s or mph",
                Dimension::Pressure => "Pa or hPa",
                Dimension::Concentration => "µg/m³ or mg/m³",
                Dimension::Temperature => "K, °C or °F",
            };
            format!("a number in {own}, or one with a unit such as {others}")
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The factors are those of NIST's Special Publication 811.
    #[test]
    fn a_typed_unit_is_turned_into_the_tables_own() {
        let cases = [
            ("20", "m/s", 20.0),
            ("30kn", "m/s", 15.433_333),
            ("72 KM/H", "m/s", 20.0),
            ("6 knots", "km/h", 11.112),
            ("10mph", "km/h", 16.093_44),
            ("6,5 ft", "m", 1.9812),
            ("2nm", "km", 3.704),
            ("3.6 mm/h", "kg/m²/s", 1e-3),
            ("4 mm per hour", "m/h", 4e-3),
            ("1e2 µg/m3", "kg/m³", 1e-7),
            ("86°F", "K", 303.15),
            ("−5 °C", "degrees_C", -5.0),
            ("40 dBZ", "dBZ", 40.0),
        ];
        for (text, own, expected) in cases {
            assert!((parse(text, own).unwrap().0 / expected - 1.0).abs() < 1e-7, "{text}");
        }
        for (text, own) in
            [("30kn", "m"), ("5 furlongs", "km"), ("kn", "m/s"), ("1,500 m", "km"), ("2 m", ""), ("inf", "m")]
        {
            assert!(parse(text, own).is_err(), "{text}");
        }
    }
}
