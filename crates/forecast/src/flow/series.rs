//! The two series of a flow, on one grid, and how their values make a velocity.

use lull_geo::text::quoted;

use super::choice::Choice;
use super::names::{self, Medium, Sense};
use super::{speed_unit, staggered, turning};
use crate::Error;
use crate::file_set::{Basis, Orientation};
use crate::series::{Frame, Menu, Series, Statistic};

/// The units that the menu offers where the file names none.
const USUAL_UNITS: [[&str; 2]; 5] =
    [["m/s", "in m/s"], ["kn", "in knots"], ["cm/s", "in cm/s"], ["km/h", "in km/h"], ["mph", "in mph"]];

/// How two values make a velocity.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Form {
    Components(Basis),
    /// A speed, and a direction clockwise from north.
    Polar(Sense),
}

pub(crate) struct FlowSeries {
    pub choice: Choice,
    /// A steady flow has its one frame twice, since a series needs two.
    pub parts: [Series; 2],
    pub form: Form,
    /// The unit of each part. It is empty if it is not known.
    pub units: [String; 2],
    pub orientation: Orientation,
    pub is_staggered: bool,
    pub is_steady: bool,
}

impl FlowSeries {
    /// Fails if the two make no flow, or if they could make more than one. The answers are then on the menu.
    pub fn new(choice: Choice, read: [(Series, Orientation); 2], menu: &mut Menu) -> Result<Self, Error> {
        let [(first, orientation), (second, _)] = read;
        let mut parts = [first, second];
        let is_staggered = !choice.has_direction
            && !parts[0].places.is_like(&parts[1].places)
            && staggered::centre(&mut parts).is_some();
        let is_steady = parts[0].frames.iter().all(|frame| frame.time == parts[0].frames[0].time);
        for part in &mut parts {
            if is_steady {
                part.frames.iter_mut().for_each(|frame| frame.since = None);
                let again = part.frames.iter().map(|frame| Frame { time: frame.time + 1.0, ..frame.clone() });
                part.frames.extend(again.collect::<Vec<_>>());
            }
            if is_steady || part.statistic == Statistic::PerhapsSum {
                part.statistic = Statistic::Instant;
            }
        }
        check(&parts)?;
        let form = match choice.has_direction {
            true => Form::Polar(sense(&choice, &parts[1], menu)?),
            // What crosses a face is along the grid, whatever the file calls it.
            false if is_staggered => Form::Components(choice.basis.unwrap_or(Basis::Grid)),
            false => Form::Components(basis(&choice, &parts[0], &orientation, menu)?),
        };
        let units = units(&choice, &parts);
        let places = &parts[0].places;
        let has_lengths = places.curved.is_some()
            || places.axes.iter().any(|axes| axes.are_degrees || !axes.unit.is_empty());
        if has_lengths && !speed_unit::is_speed(&units[0]) {
            choice.offer(&USUAL_UNITS, menu);
        }
        Ok(Self { choice, parts, form, units, orientation, is_staggered, is_steady })
    }

    /// The velocity that two values stand for, along the axes of its basis. Each speed is multiplied by its factor.
    pub fn velocity(&self, factors: [f64; 2]) -> impl Fn([f64; 2]) -> [f64; 2] {
        let per_radian =
            if self.units[1].to_lowercase().starts_with("rad") { 1.0 } else { 1f64.to_degrees() };
        move |values @ [first, second]| match self.form {
            // A calm has no direction, and files often leave it out.
            Form::Polar(_) if first == 0.0 => [0.0; 2],
            // A number such as 999 marks a direction that is unknown.
            Form::Polar(_) if first < 0.0 || (second / per_radian).abs() > 6.3 => [f64::NAN; 2],
            Form::Polar(sense) => {
                let speed = first * factors[0] * if sense == Sense::To { 1.0 } else { -1.0 };
                let (east, north) = (second / per_radian).sin_cos();
                [speed * east, speed * north]
            }
            // In a channel that is one cell wide, both faces across it are the shore.
            Form::Components(_) if self.is_staggered && first.is_nan() != second.is_nan() => {
                [0, 1].map(|axis| if values[axis].is_nan() { 0.0 } else { values[axis] * factors[axis] })
            }
            Form::Components(_) => [first * factors[0], second * factors[1]],
        }
    }
}

fn check(parts @ [first, second]: &[Series; 2]) -> Result<(), Error> {
    let frames = [first.frames_by_member()?, second.frames_by_member()?];
    let fault = first.mismatch(second, &frames).or(match first.statistic {
        Statistic::Instant | Statistic::Mean => None,
        _ => Some("are totals or extremes over intervals of time"),
    });
    let [first, second] = parts.each_ref().map(|part| quoted(&part.variable.name));
    fault.map_or(Ok(()), |fault| {
        Err(Error::bad_table(format!(
            "{first} and {second} {fault}, so they make no flow: choose another pair (--flow U+V)"
        )))
    })
}

/// A wind is named by where it comes from, and a current by where it goes, unless the file or the user says otherwise.
fn sense(choice: &Choice, direction: &Series, menu: &mut Menu) -> Result<Sense, Error> {
    let by_custom = choice.medium.map(|medium| if medium == Medium::Air { Sense::From } else { Sense::To });
    choice.sense.or(names::stated_sense(&direction.variable)).or(by_custom).ok_or_else(|| {
        let flag = choice.offer(&[["from", "by where it comes from"], ["to", "by where it goes to"]], menu);
        Error::bad_table(format!(
            "{} could be where the flow comes from, as for a wind, or where it goes to, as for a current. Choose which ({flag}, or :to)",
            quoted(&direction.variable.name)
        ))
    })
}

fn basis(
    choice: &Choice,
    first: &Series,
    orientation: &Orientation,
    menu: &mut Menu,
) -> Result<Basis, Error> {
    let stated = choice.basis.or(orientation.basis).or(names::stated_basis(&first.variable));
    if stated.is_some() || !turning::is_turned(&first.places, orientation) {
        return Ok(stated.unwrap_or(Basis::Grid));
    }
    let flag = choice.offer(&[["earth", "east and north"], ["grid", "along the grid"]], menu);
    Err(Error::bad_table(format!(
        "the grid's rows do not run east, and the file does not say whether the flow's components are east and north, or along the grid. Choose which ({flag}, or :grid)"
    )))
}

fn units(choice: &Choice, parts: &[Series; 2]) -> [String; 2] {
    let [first, second] = parts.each_ref().map(|part| speed_unit::of(&part.variable));
    match (choice.unit.clone(), choice.has_direction) {
        (given, true) => [given.unwrap_or(first), second],
        (Some(given), false) => [given.clone(), given],
        (None, false) if first.is_empty() => [second.clone(), second],
        (None, false) if second.is_empty() => [first.clone(), first],
        (None, false) => [first, second],
    }
}
