//! What the names of variables say of a flow: which two make one, which is which, and what it is of.

use lull_geo::text::{listed, quoted};

use super::speed_unit;
use crate::file_set::Basis;
use crate::series::{Menu, Variable};
use crate::variables::{candidates, letters_unlike};

/// What flows.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Medium {
    Air,
    Water,
}

/// Whether a direction is the one that a flow comes from, or the one that it goes to.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sense {
    From,
    To,
}

/// The words of a variable's name, title and aliases, in lower case, with a space on both sides of each.
struct Words(String);

impl Words {
    fn of(variable: &Variable) -> Self {
        let text = format!("{} {} {}", variable.name, variable.title, variable.aliases.join(" "));
        let (mut words, mut last) = (String::from(" "), ' ');
        for letter in text.chars() {
            // `windFrom` and `u10` are two words each.
            let begins_word = letter.is_uppercase() && last.is_lowercase()
                || letter.is_ascii_digit() != last.is_ascii_digit();
            if (begins_word || !letter.is_alphanumeric()) && !words.ends_with(' ') {
                words.push(' ');
            }
            words.extend(letter.to_lowercase().filter(|_| letter.is_alphanumeric()));
            last = letter;
        }
        Self(words + " ")
    }

    /// Whether it has any of these words or phrases, whole.
    fn has(&self, phrases: &[&str]) -> bool {
        phrases.iter().any(|phrase| self.0.contains(&format!(" {phrase} ")))
    }

    /// Whether it has any of these, if only as part of a word such as `windspeed`.
    fn mentions(&self, stems: &[&str]) -> bool {
        stems.iter().any(|stem| self.0.contains(stem))
    }
}

/// The one of two answers that has evidence for it, unless both have or neither has.
fn only<T>(answers: [(bool, T); 2]) -> Option<T> {
    match answers {
        [(true, answer), (false, _)] | [(false, _), (true, answer)] => Some(answer),
        _ => None,
    }
}

pub(crate) fn medium(variable: &Variable) -> Option<Medium> {
    let words = Words::of(variable);
    let is_air = words.mentions(&["wind", "gust"])
        || words.has(&[
            "u 10", "v 10", "10 u", "10 v", "si 10", "ugrd", "vgrd", "ws", "wd", "wspd", "wdir", "tws", "twd",
        ]);
    let is_water = words.mentions(&["current", "water", "ocean", "stokes", "tidal", "momentum", "strömung"])
        || words.has(&[
            "uo", "vo", "uogrd", "vogrd", "utotal", "vtotal", "ubar", "vbar", "cur", "curr", "tide", "ice",
        ]);
    // Each of these names the other medium too, as in "wind-driven current" and "wind over the ocean".
    only([(is_air, Medium::Air), (is_water, Medium::Water)]).or_else(|| {
        only([
            (
                words.has(&["wind speed", "wind direction", "ward wind", "eastward wind", "northward wind"]),
                Medium::Air,
            ),
            (words.has(&["sea water", "driven"]), Medium::Water),
        ])
    })
}

/// Whether a direction is "from" or "to", if its names say so.
pub(crate) fn stated_sense(direction: &Variable) -> Option<Sense> {
    // Nothing is learnt from "clockwise from north", or from "0 to 360".
    const ASIDES: [&str; 8] =
        ["wise from", "from north", "from true", "from n", "relative to", "respect to", "from 0", "to 360"];
    let words = Words::of(direction);
    let by_convention =
        [(words.has(&["from direction"]), Sense::From), (words.has(&["to direction"]), Sense::To)];
    only(by_convention).or_else(|| {
        let words =
            Words(ASIDES.iter().fold(words.0, |words, aside| words.replace(&format!("{aside} "), " ")));
        only([
            (words.has(&["from", "meteorological"]), Sense::From),
            (words.has(&["to", "toward", "towards", "set", "oceanographic"]), Sense::To),
        ])
    })
}

/// The axes that a component's names say it is along.
pub(crate) fn stated_basis(component: &Variable) -> Option<Basis> {
    let words = Words::of(component);
    if words.has(&[
        "grid eastward",
        "grid northward",
        "grid relative",
        "x wind",
        "y wind",
        "x velocity",
        "y velocity",
    ]) {
        return Some(Basis::Grid);
    }
    only([
        (
            words.has(&["eastward", "northward", "east", "north", "zonal", "meridional", "earth"]),
            Basis::Earth,
        ),
        (words.has(&["x", "y", "xi", "eta"]), Basis::Grid),
    ])
}

/// The axis that each of two components is along, as far as their names say: 0 is east or x, and 1 is north or y.
pub(crate) fn stated_axes([first, second]: [&Variable; 2]) -> [Option<usize>; 2] {
    let by_words = |variable: &Variable, [east, north]: [&[&str]; 2]| {
        let words = Words::of(variable);
        only([(words.has(east), 0), (words.has(north), 1)])
    };
    // Whole words are surer than a letter, since `v` may stand for a velocity, as in `v_x`.
    [[first, second], [second, first]].map(|[own, other]| {
        by_words(own, [&["eastward", "east", "zonal"], &["northward", "north", "meridional"]])
            .or_else(|| only([(own.is_east_of(other), 0), (other.is_east_of(own), 1)]))
            .or_else(|| by_words(own, [&["u", "x", "ugrd", "uo"], &["v", "y", "vgrd", "vo"]]))
    })
}

/// Whether it is an angle. A "velocity in the x direction" is none.
pub(crate) fn is_bearing(variable: &Variable) -> bool {
    let words = Words::of(variable);
    (variable.is_direction() || words.has(&["dirc", "dir", "twd", "set"]))
        && !speed_unit::is_speed(&speed_unit::of(variable))
        && !words.has(&["x", "y", "xi", "eta"])
}

/// Whether it is a speed that has no direction of its own.
pub(crate) fn is_speed(variable: &Variable) -> bool {
    let words = Words::of(variable);
    (words.mentions(&["speed", "spd", "magnitude", "geschwindigkeit"]) || words.has(&["ws", "tws", "spc"]))
        && !words.has(&["eastward", "northward", "east", "north", "zonal", "meridional", "u", "v", "x", "y"])
}

/// Each pair of variables that could be a flow: two components, or a speed and then its direction.
fn pairs(variables: &[Variable]) -> Vec<[&Variable; 2]> {
    // The stress of the wind has components too, but no unit of speed.
    let may_move = |variable: &Variable| variable.unit.is_empty() || speed_unit::is_speed(&variable.unit);
    let (mut pairs, mut singles) = (Vec::new(), Vec::new());
    for parts in candidates(variables) {
        match parts[..] {
            [east, north] => pairs.push([&variables[east], &variables[north]]),
            _ => singles.push(&variables[parts[0]]),
        }
    }
    let is_rate = |variable: &Variable| is_speed(variable) || Words::of(variable).has(&["velocity", "drift"]);
    for &speed in singles.iter().filter(|single| is_rate(single) && !is_bearing(single)) {
        let belongs = |direction: &&&Variable| {
            is_bearing(direction)
                && medium(direction).is_none_or(|own| Some(own) == medium(speed))
                && !Words::of(direction).mentions(&["wave", "swell", "mwd", "vmdr"])
        };
        let digits = |variable: &Variable| variable.name.replace(|c: char| !c.is_ascii_digit(), "");
        let unlike = |direction: &&&Variable| {
            (
                medium(direction).is_none(),
                digits(direction) != digits(speed),
                letters_unlike(speed, direction),
            )
        };
        pairs.extend(singles.iter().filter(belongs).min_by_key(unlike).map(|&direction| [speed, direction]));
    }
    pairs.retain(|[first, _]| may_move(first));
    pairs
}

/// How a flow is named in a source.
pub(crate) fn joined([first, second]: [&Variable; 2]) -> String {
    format!("{}+{}", first.name, second.name)
}

/// What a flow is called, for people: "Wind (u10+v10)".
pub(crate) fn title(pair: [&Variable; 2]) -> String {
    match medium(pair[0]).or(medium(pair[1])) {
        Some(Medium::Air) => format!("Wind ({})", joined(pair)),
        Some(Medium::Water) => format!("Current ({})", joined(pair)),
        None => joined(pair),
    }
}

impl Menu {
    /// Adds the flows that some variables make, unless they are there already.
    pub fn offer_flows(&mut self, variables: &[Variable]) {
        self.add_flows(pairs(variables).into_iter().map(|pair| [joined(pair), title(pair)]));
    }

    pub(crate) fn add_flows(&mut self, flows: impl IntoIterator<Item = [String; 2]>) {
        for flow in flows {
            if self.flows.iter().all(|[name, _]| *name != flow[0]) {
                self.flows.push(flow);
            }
        }
    }

    /// What to add to a refusal of files that do not belong together, since one of them may hold a flow.
    pub fn flow_as_remedy(&self) -> String {
        self.flows.first().map_or(String::new(), |[name, _]| {
            format!(", or choose the wind or current that one of them holds (--flow {})", for_a_shell(name))
        })
    }

    pub(crate) fn flows_listed(&self) -> String {
        listed(self.flows.iter().map(|[name, _]| quoted(name)))
    }
}

/// A flow as it can be typed after `--flow`. A column's unit is left out, since a message has its flag in brackets too.
pub(crate) fn for_a_shell(flow: &str) -> String {
    let outside = flow
        .split(['(', '['])
        .map(|part| part.split_once([')', ']']).map_or(part, |(_, rest)| rest).trim_end());
    let flow: String = outside.collect();
    let is_safe = flow.chars().all(|c| c.is_alphanumeric() || "+-_:/.".contains(c));
    if is_safe { flow } else { format!("\"{flow}\"") }
}
