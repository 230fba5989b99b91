//! Chooses the variable that is the threat.

use lull_geo::quantity::Unit;
use lull_geo::text::{listed, quoted};

use crate::Error;
use crate::series::{Reading, Variable};

/// What turns the name of an eastward component into that of the northward.
const COMPONENTS: [[&str; 2]; 5] =
    [["u", "v"], ["x", "y"], ["east", "north"], ["zonal", "meridional"], ["efg", "nfg"]];
const DIRECTIONS: [&str; 12] =
    ["dir", "mwd", "vmdr", "vped", "wd", "mdts", "mdww", "dwi", "dp", "heading", "bearing", "richtung"];

pub(crate) fn plain(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

impl Variable {
    /// Its long name and unit, or else its name.
    pub(crate) fn label(&self) -> String {
        let title = if self.title.is_empty() { &self.name } else { &self.title };
        if self.unit.is_empty()
            || self.title.is_empty() && self.name.contains(&self.unit)
            || title.ends_with(&format!("({})", self.unit))
        {
            title.clone()
        } else {
            format!("{title} ({})", self.unit)
        }
    }

    /// Whether it is a direction, such as the wind's. That makes a poor threat, since a greater angle is no more dangerous.
    pub(crate) fn is_direction(&self) -> bool {
        let words = format!("{} {}", self.name, self.title).to_lowercase();
        let is_word = |word: &str| {
            let word = word.trim_end_matches(|c: char| c.is_ascii_digit() || c == 'm');
            DIRECTIONS.contains(&word)
                || word.ends_with("dir")
                || word.starts_with("dirpw")
                || word.ends_with("richtung")
        };
        let unit = plain(&self.unit);
        words.replace("directional", "").contains("direction")
            || words.split(|c: char| !c.is_alphanumeric()).any(is_word)
            || ["deg", "degree", "degrees", "degreetrue", "degreestrue", "degt"].contains(&unit.as_str())
            || self.unit == "°"
    }

    /// Whether it is of waves, currents or sea ice, which only a boat is routed through.
    pub(crate) fn is_of_the_sea(&self) -> bool {
        const WORDS: [&str; 19] = [
            "wave",
            "waves",
            "waveheight",
            "swell",
            "current",
            "currents",
            "seaice",
            "swh",
            "hs",
            "hsig",
            "hm0",
            "vhm0",
            "htsgw",
            "hmax",
            "uo",
            "vo",
            "siconc",
            "icec",
            "wellenhöhe",
        ];
        const PHRASES: [&str; 6] = [
            "sea ice",
            "ice cover",
            "sea water velocity",
            "sea water speed",
            "sea water x velocity",
            "ocean velocity",
        ];
        const OTHERS: [&str; 8] =
            ["radiation", "short", "long", "heat", "gravity", "mountain", "vorticity", "temperature"];
        let text = format!("{} {} {}", self.name, self.title, self.aliases.join(" ")).to_lowercase();
        let words: Vec<_> =
            text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        (words.iter().any(|word| WORDS.contains(word))
            || PHRASES.iter().any(|phrase| words.join(" ").contains(phrase)))
            && !words.iter().any(|word| OTHERS.contains(word))
    }

    /// A speed, a temperature or a wave's height is never a total, however steadily it rises.
    pub(crate) fn may_be_a_total(&self) -> bool {
        !self.is_of_the_sea() && ["m/s", "K"].iter().all(|other| Unit::new(other, &self.unit).is_none())
    }

    pub(crate) fn is_precipitation(&self) -> bool {
        let words = format!("{} {}", self.title, self.aliases.join(" ")).to_lowercase();
        ["precip", "rain"].iter().any(|word| words.contains(word))
            || ["pr", "tp", "apcp", "rain", "precip"].contains(&self.name.to_lowercase().as_str())
    }

    /// The magnitude of this and a second component.
    pub(crate) fn with(&self, other: &Self) -> Self {
        let words = |title: &str| title.split([' ', '_']).map(String::from).collect::<Vec<_>>();
        let mut shared = words(&self.title);
        shared.retain(|word| {
            words(&other.title).contains(word) && !["component", "of"].contains(&word.as_str())
        });
        let of = Some(shared.join(" ")).filter(|shared| !shared.is_empty());
        let title = format!("Speed of {}", of.unwrap_or(format!("{} and {}", self.name, other.name)));
        Self { name: format!("{}+{}", self.name, other.name), title, aliases: Vec::new(), ..self.clone() }
    }

    pub(crate) fn is_east_of(&self, other: &Self) -> bool {
        let differ_by = |components: &[[&str; 2]], own: &str, others: &str| {
            let (own, others) = (own.to_lowercase(), others.to_lowercase());
            components.iter().any(|[east, north]| {
                own.match_indices(east)
                    .any(|(at, _)| [&own[..at], north, &own[at + east.len()..]].concat() == others)
            })
        };
        // In a long name only whole words are compared, since two unrelated names may differ by a single letter.
        let words = [["eastward", "northward"], ["u-component", "v-component"], ["zonal", "meridional"]];
        differ_by(&COMPONENTS, &self.name, &other.name) || differ_by(&words, &self.title, &other.title)
    }
}

/// In how many places the names of two variables differ.
pub(crate) fn letters_unlike(one: &Variable, other: &Variable) -> usize {
    let letters = || one.name.chars();
    letters().zip(other.name.chars()).filter(|(a, b)| a != b).count()
        + other.name.len().abs_diff(letters().count())
}

/// The choices for the value, as lists of indices: each pair of eastward and northward components, and each other variable
/// alone.
pub(crate) fn candidates(variables: &[Variable]) -> Vec<Vec<usize>> {
    let all = 0..variables.len();
    // Variables at several levels may share a long name, so the partner is the one with the most similar short name.
    let north_of = |east: usize| {
        let unlike = |&north: &usize| letters_unlike(&variables[east], &variables[north]);
        all.clone().filter(|&north| variables[east].is_east_of(&variables[north])).min_by_key(unlike)
    };
    let pairs: Vec<_> = all.clone().filter_map(|east| Some(vec![east, north_of(east)?])).collect();
    let singles =
        all.filter(|index| !pairs.iter().flatten().any(|paired| paired == index)).map(|index| vec![index]);
    pairs.iter().cloned().chain(singles).collect()
}

fn whole(variables: &[Variable], parts: &[usize]) -> Variable {
    parts.get(1).map_or(variables[parts[0]].clone(), |&second| variables[parts[0]].with(&variables[second]))
}

pub(crate) fn offer(variables: &[Variable], choices: &[Vec<usize>]) -> String {
    listed(choices.iter().map(|parts| whole(variables, parts)).map(|variable| {
        let label: String = variable.label().chars().take(200).collect();
        if label == variable.name {
            format!("“{label}”")
        } else {
            format!("“{}”: {label}", variable.name)
        }
    }))
}

pub(crate) fn named(variables: &[Variable], name: &str) -> Option<usize> {
    let only = |is_it: &dyn Fn(&Variable) -> bool| {
        let mut found = (0..variables.len()).filter(|&index| is_it(&variables[index]));
        found.next().filter(|_| found.next().is_none())
    };
    let loosely = |text: &String| !text.is_empty() && plain(text) == plain(name);
    only(&|variable| variable.name == name)
        .or_else(|| only(&|variable| loosely(&variable.name)))
        .or_else(|| only(&|variable| variable.aliases.iter().chain([&variable.title]).any(loosely)))
}

/// Returns the index of the variable that is the threat, or those of the two components whose magnitude is. `what` is the
/// file format's word for a variable, such as "column". A variable with fewer than two frames is chosen only by name, or if
/// no variable has more.
pub fn choose_value(variables: &[Variable], what: &str, reading: &mut Reading) -> Result<Vec<usize>, Error> {
    let mut choices = candidates(variables);
    choices.retain(|parts| variables[parts[0]].frames > 1);
    if choices.is_empty() {
        choices = candidates(variables);
    }
    let entry = |parts: &Vec<usize>| {
        Some(whole(variables, parts)).map(|variable| [variable.name.clone(), variable.label()])
    };
    reading.menu.values = choices.iter().filter_map(entry).collect();
    let all = offer(variables, &choices);
    if let Some(name) = &reading.source.value {
        let pair =
            || name.split_once('+').and_then(|(u, v)| Some(vec![named(variables, u)?, named(variables, v)?]));
        let found = named(variables, name).map(|index| vec![index]).or_else(pair);
        return found.ok_or_else(|| {
            Error::bad_table(format!("there is no {what} {}: choose among {all}", quoted(name)))
        });
    }
    let has_choices = !choices.is_empty();
    choices.retain(|parts| !variables[parts[0]].is_direction());
    let cause = match &choices[..] {
        [only] => return Ok(only.clone()),
        [] if has_choices => format!("{all} is a direction, and no threat"),
        [] => format!("no {what} for value was found"),
        _ => format!("more than one {what} could hold value: {}", offer(variables, &choices)),
    };
    Err(Error::bad_table(format!("{cause}. Choose the value {what} (--value-column)")))
}

/// A unit as people write it: `m/s` for `m s**-1`, and nothing for a pure number's.
pub fn tidy_unit(unit: &str) -> String {
    let bare = unit.replace("**", "").replace('^', "");
    let factors: Vec<_> = bare.split_whitespace().collect();
    let tidy = |(index, factor): (usize, &&str)| {
        let powers = [("-1", "/", ""), ("-2", "/", "²"), ("-3", "/", "³"), ("2", " ", "²")]
            .into_iter()
            .filter(|_| index > 0 || !factor.contains('-'));
        let found = powers
            .filter_map(|(power, sign, raised)| {
                Some(format!("{sign}{}{raised}", factor.strip_suffix(power).filter(|base| !base.is_empty())?))
            })
            .next();
        found.unwrap_or(format!(" {factor}"))
    };
    if ["1", "~", "-", "unknown"].contains(&unit) {
        String::new()
    } else {
        factors.iter().enumerate().map(tidy).collect::<String>().trim().into()
    }
}
