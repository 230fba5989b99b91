//! Chooses one level of a variable that has several, such as a depth.

use lull_geo::text::{listed, quoted};

use crate::Error;
use crate::series::Reading;
use crate::variables::plain;

/// Whether a level's label, such as `850 hPa`, is what a person has written, such as `850`.
pub(crate) fn is_level(label: &str, wanted: &str) -> bool {
    let number = label.split(' ').next().and_then(|word| word.parse::<f64>().ok());
    let is_near = |(number, wanted): (f64, f64)| (number - wanted).abs() <= 1e-4 * wanted.abs();
    label.eq_ignore_ascii_case(wanted) || number.zip(wanted.parse().ok()).is_some_and(is_near)
}

/// Returns the index of the label that the user has selected for a dimension. `names` has the dimension's name, and then its
/// aliases.
pub fn choose_level(names: &[&str], labels: &[String], reading: &mut Reading) -> Result<usize, Error> {
    let (name, all) = (names[0], listed(labels.iter().map(|label| quoted(label))));
    if labels.len() > 1 && !reading.menu.levels.iter().any(|(known, _)| known == name) {
        reading.menu.levels.push((name.into(), labels.to_vec()));
    }
    let is_about = |(given, _): &(&str, &str)| names.iter().any(|name| plain(name) == plain(given));
    let cause = match reading.source.selections().filter(is_about).last() {
        None if labels.len() == 1 => return Ok(0),
        // The selection may be meant for the other of the threat and the flow.
        Some(_) if labels.len() == 1 && reading.source.flow.is_some() => return Ok(0),
        None => format!("there is more than one {name}: {all}"),
        Some((_, wanted)) => {
            let exact = labels.iter().position(|label| label == wanted);
            let mut near = (0..labels.len()).filter(|&index| is_level(&labels[index], wanted));
            match exact.or(near.next().filter(|_| near.next().is_none())) {
                Some(index) => return Ok(index),
                None => format!("{} is not exactly one {name} of {all}", quoted(wanted)),
            }
        }
    };
    Err(Error::bad_table(format!("{cause}. Choose one (--select {name}=VALUE)")))
}

/// Fails if the user has selected by a name that is none of these. With a flow it never does, since the name may be
/// one of the other series.
pub fn check_selections(names: &[&str], reading: &Reading) -> Result<(), Error> {
    if reading.source.flow.is_some() {
        return Ok(());
    }
    let is_unknown = |(given, _): &(&str, &str)| !names.iter().any(|name| plain(name) == plain(given));
    reading.source.selections().find(is_unknown).map_or(Ok(()), |(given, _)| {
        let known = listed(reading.menu.levels.iter().map(|(name, _)| quoted(name)));
        let remedy = if known.is_empty() { "leave it out".into() } else { format!("select by {known}") };
        Err(Error::bad_table(format!("the value has no {} to select by: {remedy}", quoted(given))))
    })
}

impl Reading<'_> {
    /// Whether the user has selected by any of these names.
    pub fn has_selected(&self, names: &[&str]) -> bool {
        self.source.selections().any(|(given, _)| names.iter().any(|name| plain(name) == plain(given)))
    }
}
