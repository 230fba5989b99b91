//! The unit of a flow's speed, and its conversion into the map's.

use lull_geo::quantity::Unit;

use crate::series::Variable;

/// Spellings that files use and people do not type, each without its spaces and signs, and the usual one.
const SPELLINGS: [(&str, &str); 5] = [
    ("ms ms1 msec msec1 mpers metersecond", "m/s"),
    ("cms cms1 cmps cmsec", "cm/s"),
    ("kmh kmh1 kmhr kmph", "km/h"),
    ("fts fts1 fps", "ft/s"),
    ("mms mms1", "mm/s"),
];

pub(crate) fn is_speed(unit: &str) -> bool {
    Unit::new(&tidy(unit), "m/s").is_some()
}

/// A unit of speed in a spelling that [`Unit`] knows, if there is one.
pub(crate) fn tidy(unit: &str) -> String {
    let spelt_out = ["centimeters", "centimetres", "centimeter", "centimetre"];
    let unit = &spelt_out.iter().fold(unit.to_owned(), |unit, word| unit.replace(word, "cm"));
    let bare: String = unit.to_lowercase().replace('¹', "1").matches(char::is_alphanumeric).collect();
    let usual = SPELLINGS.iter().find(|(spellings, _)| spellings.split(' ').any(|known| known == bare));
    usual.map_or(unit.trim(), |(_, usual)| usual).into()
}

/// A variable's own unit, or else one that its name ends with, as `u_cm_s` and `wind speed kn` do. It may be empty.
pub(crate) fn of(variable: &Variable) -> String {
    if !variable.unit.is_empty() {
        return tidy(&variable.unit);
    }
    let name = &variable.name;
    // A dash in a row of units hides the unit that the header has in brackets.
    let bracketed = name.split(['(', '[']).nth(1).map(|unit| unit.trim_end_matches([')', ']']));
    if let Some(unit) = bracketed.filter(|unit| is_speed(unit) || unit.starts_with("rad")) {
        return tidy(unit);
    }
    let mut endings = name.match_indices([' ', '_', '.']).map(|(at, _)| name[at + 1..].replace("_per_", "/"));
    endings.find(|ending| is_speed(ending)).map(|ending| tidy(&ending)).unwrap_or_default()
}

/// How many of the unit `other` one of `unit` is, if the two can be compared.
pub(crate) fn factor(unit: &str, other: &str) -> Option<f64> {
    Unit::new(unit, other).map(|unit| 1.0 / unit.count(1.0))
}
