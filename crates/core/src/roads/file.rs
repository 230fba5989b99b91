//! Reads, checks and writes a scenario file for roads.

use std::collections::{BTreeMap, BTreeSet};

use lull_geo::text::{self, number};
use serde::de::IgnoredAny;

use super::{Link, RoadScenario, Roads};
use crate::scenario::{check_between, check_costs, read_json};
use crate::{Error, Scenario};

const MOST_PLACES: usize = 1000;
const MOST_LINKS: usize = 10_000;
/// The limit on links × K.
const MOST_EDGES: f64 = 1e8;
const LARGEST: f64 = 1e12;

impl RoadScenario {
    /// The paper's opening example: a truck drives from Springfield to Boston in the morning rush.
    pub fn truck() -> Self {
        Self::parse(include_bytes!("../../scenes/truck.json")).expect("a test reads it")
    }

    /// Whether a file is meant as a scenario for roads, however damaged it may be.
    pub fn is_meant(bytes: &[u8]) -> bool {
        let json = text::tidy_json(bytes);
        let keys = serde_json::from_str::<BTreeMap<String, IgnoredAny>>(&json);
        keys.map_or_else(|_| json.contains("\"roads\""), |keys| keys.contains_key("roads"))
    }

    /// Reads a file, in any of the forms that [`Scenario::from_bytes`] takes. Its values are checked when it is planned.
    pub fn parse(bytes: &[u8]) -> Result<Self, Error> {
        if bytes.len() > Scenario::MOST_BYTES {
            return Err(Error::PastLimit("a scenario file with `roads` may be at most 16 MB".into()));
        }
        read_json(&text::tidy_json(bytes), allowed)
    }

    /// The text of the scenario file.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("a scenario has only text keys") + "\n"
    }

    /// Checks every value, name and limit. The error names the key, and the place or the link.
    pub(super) fn validate(&self) -> Result<(), Error> {
        let Roads { step, horizon, start, goal, clock, places, links, .. } = &self.roads;
        check_between("version", self.version as f64, [1.0; 2], allowed)?;
        check_costs(self.costs)?;
        check_between("roads.step", *step, [1e-9, LARGEST], allowed)?;
        check_between("roads.horizon", *horizon, [0.0, LARGEST], allowed)?;
        self.roads.check_size()?;
        if let Some(clock) = clock.as_ref().filter(|clock| minutes_past_midnight(clock).is_none()) {
            return Err(Error::bad_key("roads.clock", format!("must be {CLOCK}, not “{clock}”")));
        }
        let mut names = BTreeSet::new();
        for (index, place) in places.iter().enumerate() {
            let refuse = |key, reason: &str| {
                Err(Error::bad_key(
                    format!("roads.places[{index}].{key}"),
                    format!("“{}” {reason}", place.name),
                ))
            };
            if !names.insert(place.name.as_str()) {
                return refuse("name", "is the name of two places: give each its own");
            } else if !(0.0..=LARGEST).contains(&place.threat) {
                return refuse("threat", "must have a threat from 0 to 1e12");
            } else if !place.at.iter().all(|at| at.abs() <= LARGEST) {
                return refuse("at", "must be at an x and a y within ±1e12");
            }
        }
        check_name("roads.start", "the trip starts at", start, &names)?;
        check_name("roads.goal", "the trip ends at", goal, &names)?;
        links.iter().enumerate().try_for_each(|(index, link)| check_link(index, link, &names))
    }
}

impl Roads {
    fn check_size(&self) -> Result<(), Error> {
        let (places, links) = (self.places.len(), self.links.len());
        if places > MOST_PLACES || links > MOST_LINKS {
            return Err(Error::PastLimit(format!(
                "roads may have {MOST_PLACES} places and 10,000 links, and these have {places} and {links}: leave out the minor ones"
            )));
        }
        let (steps, most_steps) = ((self.horizon / self.step + 1e-9).floor(), self.most_steps() as f64);
        if steps > most_steps {
            // The remedy is rounded away from the limit, so that it works as it is printed.
            return Err(Error::PastLimit(format!(
                "links × steps may be at most 100 million, and this has {links} × {steps}: raise `step` to {}, or shorten `horizon`",
                number(1.01 * self.horizon / most_steps, 3)
            )));
        }
        Ok(())
    }

    /// The most steps that a network of this size may have.
    pub(super) fn most_steps(&self) -> usize {
        (MOST_EDGES / self.links.len().max(1) as f64) as usize
    }
}

fn check_link(index: usize, link: &Link, names: &BTreeSet<&str>) -> Result<(), Error> {
    let (key, road) = (
        |name| format!("roads.links[{index}].{name}"),
        format!("the road from “{}” to “{}”", link.from, link.to),
    );
    check_name(&key("from"), &format!("{road} begins at"), &link.from, names)?;
    check_name(&key("to"), &format!("{road} ends at"), &link.to, names)?;
    if link.minutes.is_empty() {
        return Err(Error::bad_key(key("minutes"), format!("{road} needs a row, such as [[0, 52]]")));
    }
    for (name, rows) in [("minutes", &link.minutes), ("threat", &link.threat)] {
        let is_wrong =
            |&&[time, value]: &&[f64; 2]| !(time.abs() <= LARGEST && (0.0..=LARGEST).contains(&value));
        if let Some([time, value]) = rows.iter().find(is_wrong) {
            let reason = format!(
                "{road} has the row [{time}, {value}], and a time must be within ±1e12 and a value from 0 to 1e12"
            );
            return Err(Error::bad_key(key(name), reason));
        }
        if let Some(&[[first, _], [second, _]]) = rows.windows(2).find(|pair| pair[0][0] >= pair[1][0]) {
            let reason = format!(
                "{road} has the time {second} after {first}: each row must be later than the one before"
            );
            return Err(Error::bad_key(key(name), reason));
        }
    }
    Ok(())
}

/// Fails unless there is a place with this name. `subject` is the part of the message that leads up to the name.
fn check_name(key: &str, subject: &str, name: &str, names: &BTreeSet<&str>) -> Result<(), Error> {
    if names.contains(name) {
        return Ok(());
    }
    let remedy = match names.iter().find(|known| known.trim().to_lowercase() == name.trim().to_lowercase()) {
        Some(alike) => format!("write it as “{alike}”"),
        None => format!("add it there, or use one of them ({})", listed(names.iter().copied())),
    };
    Err(Error::bad_key(key, format!("{subject} “{name}”, which is not among the `places`: {remedy}")))
}

/// The first few of some names, for a message.
pub(super) fn listed<'a>(names: impl ExactSizeIterator<Item = &'a str>) -> String {
    const MOST: usize = 6;
    let more = names.len().saturating_sub(MOST);
    let list = names.take(MOST).map(|name| format!("“{name}”")).collect::<Vec<_>>().join(", ");
    if more > 0 { format!("{list} and {more} more") } else { list }
}

const CLOCK: &str = "a time of day in quotation marks, such as \"06:15\"";

pub(super) fn minutes_past_midnight(clock: &str) -> Option<f64> {
    let (hour, minute) = clock.trim().split_once(':')?;
    let (hour, minute) = (hour.parse::<u8>().ok()?, minute.parse::<u8>().ok()?);
    (hour < 24 && minute < 60).then(|| 60.0 * f64::from(hour) + f64::from(minute))
}

/// What a key allows, in words.
fn allowed(name: &str) -> Option<&'static str> {
    Some(match name {
        "version" => "1",
        "costs" => "an object with `wait`, `move` and `exposure`",
        "wait" | "move" | "exposure" => "a number from 0 to 1e12",
        "roads" => "an object with `step`, `horizon`, `start`, `goal`, `places` and `links`",
        "step" => "a number of minutes from 1e-9 to 1e12",
        "horizon" => "a number of minutes from 0 to 1e12",
        "start" | "goal" | "name" | "from" | "to" => "a place's name in quotation marks",
        "clock" => CLOCK,
        "places" => "a list of objects, each with `name` and `at`",
        "links" => "a list of objects, each with `from`, `to` and `minutes`",
        "at" => "a pair [x, y] of numbers",
        "may_wait" => "true or false",
        "minutes" => "a list of rows [time, minutes], such as [[0, 52]]",
        "threat" => "a number for a place, and for a link a list of rows [time, threat], such as [[0, 0.1]]",
        _ => return None,
    })
}
