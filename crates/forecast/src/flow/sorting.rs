//! Takes the flow, and the threat if there is one, from some files.

use lull_geo::text::quoted;

use super::choice::Choice;
use super::names;
use super::series::FlowSeries;
use crate::file_set::FileSet;
use crate::levels::is_level;
use crate::series::{Menu, Reading, Series, Variable};
use crate::source::NO_THREAT;
use crate::variables::{candidates, choose_value, offer, plain};
use crate::{Error, TableSource};

/// A selection whose name begins with this is for the flow alone.
const FOR_THE_FLOW: &str = "flow-";

/// Returns the flow that a text names, and the threat: no series, one, or the two components of one.
pub(crate) fn sort(
    text: &str,
    files: &[&dyn FileSet],
    reading: &mut Reading,
) -> Result<(FlowSeries, Vec<Series>), Error> {
    let (holders, variables): (Vec<_>, Vec<_>) = files
        .iter()
        .flat_map(|&set| set.variables().into_iter().map(move |variable| (set, variable)))
        .unzip();
    reading.menu.offer_flows(&variables);
    let mut choice = Choice::read(text, &variables, reading.menu)?;
    let chosen = choose_threat(&variables, &choice, reading)?;
    if chosen.is_empty() && reading.source.value.is_none() {
        choice.notices.extend(passed_over(&variables, &choice));
    }
    let is_own_speed = chosen.len() == 2 && choice.indices.iter().all(|index| chosen.contains(index));
    let chosen = if is_own_speed && choice.has_direction { vec![choice.indices[0]] } else { chosen };
    let is_magnitude = is_own_speed && !choice.has_direction;
    let others = chosen.iter().filter(|_| !is_magnitude);
    let mut threat = others
        .map(|&index| holders[index].series(&variables[index], reading))
        .collect::<Result<Vec<_>, _>>()?;

    let (source, mut menu) = (source_of_flow(reading.source), Menu::default());
    let own = &mut Reading { source: &source, trip: reading.trip, menu: &mut menu, progress: &mut |_| () };
    let [first, second] = choice.indices;
    let read = holders[first]
        .flow_part(&variables[first], own)
        .and_then(|read| Ok([read, holders[second].flow_part(&variables[second], own)?]));
    let read = add_levels(read, menu, reading.menu)?;
    choice.notices.extend(idle_selections(reading));
    let flow = FlowSeries::new(choice, read, reading.menu)?;
    if is_magnitude && flow.is_steady {
        return Err(Error::bad_table(
            "the flow is steady, and a threat needs at least two times: choose no threat (--value-column none)",
        ));
    }
    if is_magnitude {
        threat = flow.parts.to_vec();
    }
    Ok((flow, threat))
}

/// The indices of the variable that is the threat, or of its two components. There are none if there is no threat.
fn choose_threat(variables: &[Variable], flow: &Choice, reading: &mut Reading) -> Result<Vec<usize>, Error> {
    let may_be_it = |parts: &Vec<usize>| {
        let variable = &variables[parts[0]];
        variable.frames > 1
            && !variable.is_direction()
            && !names::is_bearing(variable)
            && !parts.iter().any(|part| flow.indices.contains(part))
    };
    let others: Vec<_> = candidates(variables).into_iter().filter(may_be_it).collect();
    // This also lists every variable on the menu, the flow's own speed among them.
    let named = choose_value(variables, "variable", reading);
    reading.menu.values.insert(0, [NO_THREAT.into(), "nothing".into()]);
    match (&reading.source.value, &others[..]) {
        (Some(name), _) if name.trim().eq_ignore_ascii_case(NO_THREAT) => Ok(Vec::new()),
        (Some(_), _) => named,
        (None, []) => Ok(Vec::new()),
        (None, [only]) => Ok(only.clone()),
        (None, _) => Err(Error::bad_table(format!(
            "more than one variable could hold value: {}. Choose the threat, or “{NO_THREAT}” (--value-column)",
            offer(variables, &others)
        ))),
    }
}

/// A notice, if there is no threat only because a variable that may have been meant as one has too few times. A model's
/// depths and masks have none at all, and are worth no notice beside a flow that has.
fn passed_over(variables: &[Variable], flow: &Choice) -> Option<String> {
    let fewest = variables[flow.indices[0]].frames.min(1);
    let is_meant = |index: &usize| {
        !flow.indices.contains(index)
            && variables[*index].frames >= fewest
            && !names::is_bearing(&variables[*index])
    };
    let variable =
        &variables[(0..variables.len()).filter(is_meant).find(|&index| variables[index].frames < 2)?];
    Some(format!(
        "{} is not taken as the threat, since a threat needs at least two times.",
        quoted(&variable.name)
    ))
}

/// The user's choices as far as they are about the flow.
fn source_of_flow(source: &TableSource) -> TableSource {
    let mut own = TableSource { accumulated: None, missing: None, value: None, ..source.clone() };
    own.select.retain(|pair| !pair.starts_with(FOR_THE_FLOW));
    source
        .select
        .iter()
        .filter_map(|pair| pair.strip_prefix(FOR_THE_FLOW))
        .for_each(|pair| own.choose_level(pair));
    own
}

/// Adds the flow's levels to the menu. One that has the name of a level of the threat, and other choices, gets a name of
/// its own, there and in any question about it.
fn add_levels<T>(mut read: Result<T, Error>, own: Menu, menu: &mut Menu) -> Result<T, Error> {
    for (name, labels) in own.levels {
        match menu.levels.iter().find(|(known, _)| *known == name) {
            None => menu.levels.push((name, labels)),
            Some((_, known)) if *known == labels => {}
            Some(_) => {
                if let Err(Error::BadTable { message, .. }) = &mut read {
                    *message = message
                        .replace(&format!("--select {name}="), &format!("--select {FOR_THE_FLOW}{name}="));
                }
                menu.levels.push((format!("{FOR_THE_FLOW}{name}"), labels));
            }
        }
    }
    read
}

/// The threat and the flow each pass over a selection that is not about them, so one that is about neither is told of here.
fn idle_selections(reading: &Reading) -> Vec<String> {
    let is_idle = |(name, wanted): &(&str, &str)| {
        !reading.menu.levels.iter().any(|(known, labels)| {
            plain(known) == plain(name) || labels.iter().any(|label| is_level(label, wanted))
        })
    };
    let notice = |(name, wanted): (&str, &str)| {
        format!(
            "{} selects nothing, since neither the threat nor the flow has several of that.",
            quoted(&format!("{name}={wanted}"))
        )
    };
    reading.source.selections().filter(is_idle).map(notice).collect()
}
