//! Reads the user's choice of a flow, such as `u+v` or `speed+direction:to:kn`.

use lull_geo::text::{listed, quoted};

use super::names::{self, Medium, Sense};
use super::speed_unit;
use crate::Error;
use crate::file_set::Basis;
use crate::series::{Menu, Variable};
use crate::variables::{named, plain};

/// Two variables, and what the user has said of them.
pub(crate) struct Choice {
    /// Their indices: the eastward component and the northward, or the speed and the direction.
    pub indices: [usize; 2],
    /// Whether the second is a direction.
    pub has_direction: bool,
    pub sense: Option<Sense>,
    pub basis: Option<Basis>,
    pub unit: Option<String>,
    /// The choice with the variables' own names, in their right order.
    pub text: String,
    pub title: String,
    pub medium: Option<Medium>,
    pub notices: Vec<String>,
}

/// Whether a flow's text names a column. It need not repeat the unit that the column's name has in brackets.
pub(crate) fn names_column(flow: &str, column: &str) -> bool {
    let mut parts = flow.split('+').flat_map(|part| [part, part.split(':').next().unwrap_or(part)]);
    parts.any(|part| !plain(part).is_empty() && [column, stem(column)].map(plain).contains(&plain(part)))
}

/// A column's name without its unit.
pub(crate) fn stem(column: &str) -> &str {
    column.split(['(', '[']).next().unwrap_or(column).trim()
}

/// The two variables that a text names, and the rest of it. A name may itself hold a plus or a colon, so each is tried.
fn split<'a>(text: &'a str, variables: &[Variable]) -> Option<([usize; 2], &'a str)> {
    let ends = text.match_indices(':').map(|(at, _)| at).chain([text.len()]);
    ends.map(|end| text.split_at(end)).find_map(|(both, rest)| {
        let find = |name: &str| named(variables, name.trim());
        both.match_indices('+').find_map(|(at, _)| Some(([find(&both[..at])?, find(&both[at + 1..])?], rest)))
    })
}

/// What a text has before its answers, if no name in it holds a plus or a colon.
fn names_in(text: &str) -> Vec<&str> {
    text.split(':').next().unwrap_or(text).split('+').map(str::trim).collect()
}

/// Fails if a name is in files of two formats or two tables, since either could be meant.
fn check_repeats(text: &str, variables: &[Variable]) -> Result<(), Error> {
    let is_repeated = |name: &&str| variables.iter().filter(|variable| variable.name == *name).count() > 1;
    names_in(text).into_iter().find(is_repeated).map_or(Ok(()), |name| {
        let name = quoted(name);
        Err(Error::bad_table(format!(
            "more than one of the files has {name}: rename it in one, or leave one out"
        )))
    })
}

fn not_found(text: &str, variables: &[Variable], menu: &Menu) -> Error {
    let names = names_in(text);
    let cause = match names.iter().find(|name| named(variables, name).is_none()) {
        Some(name) if names.len() == 2 => {
            format!("there is no variable or column {} for the flow", quoted(name))
        }
        _ => format!("the flow {} must be two names with a plus between them", quoted(text)),
    };
    let remedy = match &menu.flows[..] {
        [] => format!("two of {}", listed(variables.iter().map(|variable| quoted(&variable.name)))),
        [_] => menu.flows_listed(),
        _ => format!("among {}", menu.flows_listed()),
    };
    Error::bad_table(format!("{cause}: choose {remedy} (--flow U+V)"))
}

impl Choice {
    pub fn read(text: &str, variables: &[Variable], menu: &Menu) -> Result<Self, Error> {
        check_repeats(text, variables)?;
        let (mut indices, answers) =
            split(text, variables).ok_or_else(|| not_found(text, variables, menu))?;
        let (mut sense, mut basis, mut unit) = (None, None, None);
        for answer in answers.split(':').map(str::trim).filter(|answer| !answer.is_empty()) {
            match answer.to_lowercase().as_str() {
                "from" => sense = Some(Sense::From),
                "to" => sense = Some(Sense::To),
                "earth" => basis = Some(Basis::Earth),
                "grid" => basis = Some(Basis::Grid),
                _ if speed_unit::is_speed(answer) => unit = Some(speed_unit::tidy(answer)),
                _ => {
                    return Err(Error::bad_table(format!(
                        "{} after the flow's names must be from, to, earth, grid, or a unit such as m/s or kn (--flow U+V:kn)",
                        quoted(answer)
                    )));
                }
            }
        }
        let (has_direction, is_reversed) = form(indices.map(|index| &variables[index]), sense.is_some())?;
        if is_reversed {
            indices.reverse();
        }
        let pair = indices.map(|index| &variables[index]);
        let [first, second] = pair.map(|variable| quoted(&variable.name));
        let notice = (is_reversed && !has_direction).then(|| {
            format!("The flow's names say that {first} is its eastward or x component and {second} its northward or y, so they are taken in that order.")
        });
        Ok(Self {
            indices,
            has_direction,
            sense,
            basis,
            unit,
            text: names::joined(pair) + answers,
            title: names::title(pair),
            medium: names::medium(pair[0]).or(names::medium(pair[1])),
            notices: notice.into_iter().collect(),
        })
    }

    /// Puts each answer to a question on the menu, with its label, and returns the flag that gives the first.
    pub fn offer(&self, answers: &[[&str; 2]], menu: &mut Menu) -> String {
        let entry = |[answer, label]: &[&str; 2]| {
            [format!("{}:{answer}", self.text), format!("{}, {label}", self.title)]
        };
        menu.flows.extend(answers.iter().map(entry));
        self.flag_with(answers[0][0])
    }

    /// The flag that names this flow with one more answer.
    pub fn flag_with(&self, answer: &str) -> String {
        format!("--flow {}", names::for_a_shell(&format!("{}:{answer}", self.text)))
    }
}

/// Whether one of two variables is a direction, and whether they were named in the wrong order. `has_sense` is whether the
/// user has said "from" or "to".
fn form(pair @ [first, second]: [&Variable; 2], has_sense: bool) -> Result<(bool, bool), Error> {
    let fault = match (pair.map(names::is_bearing), names::stated_axes(pair)) {
        _ if first.name == second.name => "are the same",
        ([true, true], _) => "are both directions",
        ([false, true], [Some(_), _]) | ([true, false], [_, Some(_)])
            if !has_sense && !pair.into_iter().any(names::is_speed) =>
        {
            "are a component and a direction"
        }
        ([false, true], _) => return Ok((true, false)),
        ([true, false], _) => return Ok((true, true)),
        (_, [Some(0), Some(0)]) => "are both eastward or x components",
        (_, [Some(1), Some(1)]) => "are both northward or y components",
        (_, [Some(_), Some(_)]) if has_sense => "are components, which are neither “from” nor “to”",
        _ if has_sense => return Ok((true, names::is_speed(second))),
        (_, [None, _] | [_, None]) if pair.into_iter().any(names::is_speed) => {
            "are a speed and something that is not known to be a direction"
        }
        (_, axes) => return Ok((false, axes[0] == Some(1) || axes[1] == Some(0))),
    };
    Err(Error::bad_table(format!(
        "{} and {} {fault}: name two components, or a speed and a direction with :from or :to after it (--flow U+V)",
        quoted(&first.name),
        quoted(&second.name)
    )))
}
