//! NetCDF 3 and 4, by the CF conventions.

mod attributes;
pub(crate) mod calendar;
mod dataset;
mod frames;
mod joining;
mod mapping;
mod places;
mod times;
mod unpacking;

use std::rc::Rc;
use std::sync::Arc;

use lull_core::Error;
use lull_core::reading::{
    Frame, MEMBER_NAMES, Reading, Series, Variable, check_selections, choose_level, names_members, quoted,
    selected_member, tidy_unit,
};
use netcdf_reader::NcVariable;

use crate::input::Input;
use crate::{Forecast, refusal};
use attributes::{Attributes, short_name};
use dataset::Dataset;
use frames::{Along, Frames};

const MOST_LEVELS: u64 = 10_000;

pub(crate) struct Files(Vec<Dataset>);

impl Files {
    pub fn open(inputs: Vec<Arc<Input>>) -> Result<Self, Error> {
        let files = Self(inputs.into_iter().map(Dataset::open).collect::<Result<_, _>>()?);
        if files.variables().is_empty() {
            return Err(refusal(
                "no variable lies on a grid with coordinates. Stations, tracks, unstructured meshes and HDF5 files \
                 without the CF conventions are not supported: interpolate them onto a grid",
            ));
        }
        Ok(files)
    }
}

impl Forecast for Files {
    fn variables(&self) -> Vec<Variable> {
        let mut variables: Vec<Variable> = Vec::new();
        for (dataset, own) in
            self.0.iter().flat_map(|dataset| dataset.variables.iter().map(move |own| (dataset, own)))
        {
            let Some(found) = places::find(dataset, own).filter(|_| !places::is_coordinate(dataset, own))
            else {
                continue;
            };
            let frames = times::find(dataset, own, found.dimensions).map_or(0, |times| times.count(own));
            match variables.iter_mut().find(|known| known.name == own.name) {
                Some(known) => known.frames += frames,
                None => variables.push(Variable {
                    name: own.name.clone(),
                    aliases: [short_name(own).into()]
                        .into_iter()
                        .chain(["standard_name", "GRIB_shortName"].map(|name| own.text(name)))
                        .collect(),
                    title: Some(own.text("long_name"))
                        .filter(|title| !title.is_empty())
                        .unwrap_or(own.text("standard_name").replace('_', " ")),
                    unit: tidy_unit(&own.text("units")),
                    frames,
                }),
            }
        }
        variables
    }

    fn series(&self, variable: &Variable, reading: &mut Reading) -> Result<Series, Error> {
        let mut parts: Vec<Series> = Vec::new();
        for (dataset, own) in
            self.0.iter().filter_map(|dataset| Some((dataset, dataset.variable(&variable.name)?)))
        {
            let part = series_in(dataset, own, variable, reading)?;
            let fault = match parts.first() {
                Some(first) if !first.places.is_like(&part.places) => {
                    "its grid is not that of the first file"
                }
                Some(first)
                    if first.clock != part.clock || variable.unit != tidy_unit(&own.text("units")) =>
                {
                    "its units are not those of the first file"
                }
                _ => {
                    parts.push(part);
                    continue;
                }
            };
            return Err(dataset.input.refusal(fault));
        }
        joining::join(parts)
    }
}

/// One file's series. If the file says which member it holds, that is named even if it is the only one.
fn series_in(
    dataset: &Dataset,
    own: &NcVariable,
    variable: &Variable,
    reading: &mut Reading,
) -> Result<Series, Error> {
    let refuse = |fault: &str| dataset.input.refusal(format!("{} {fault}", quoted(&own.name)));
    let found = places::find(dataset, own).ok_or_else(|| refuse("is not on a grid"))?;
    let times = times::find(dataset, own, found.dimensions)
        .ok_or_else(|| refuse("has no times: a plan needs at least two"))?;
    let (mut along, mut members, mut names) = (Vec::new(), None, vec!["level"]);
    let further = |index: &usize| !found.dimensions.contains(index) && times.dimension != Some(*index);
    // `level` stands for any further dimension, and so for the members if there is no other.
    let takes_level = reading.has_selected(&["level"])
        && (0..own.dimensions.len()).filter(further).all(|index| names_members(&own.dimensions[index].name));
    for (index, dimension) in own.dimensions.iter().enumerate() {
        names.push(&dimension.name);
        along.push(match found.dimensions.iter().position(|&known| known == index) {
            Some(axis) => Along::Axis(axis),
            None if times.dimension == Some(index) => Along::Time,
            None if dimension.size == 0 || dimension.size > MOST_LEVELS => {
                return Err(refuse(&format!("has {} values of {}", dimension.size, quoted(&dimension.name))));
            }
            None if names_members(&dimension.name) && members.is_none() && !takes_level => {
                names.extend(MEMBER_NAMES);
                let labels = dataset.labels(dimension)?;
                let selected = selected_member(&dimension.name, &labels, reading)?;
                members = selected.is_none().then_some((index, labels));
                Along::Level(selected.unwrap_or(0) as u64)
            }
            None => {
                Along::Level(
                    choose_level(&[&dimension.name, "level"], &dataset.labels(dimension)?, reading)? as u64
                )
            }
        });
    }
    check_selections(&names, reading)?;

    let mut notices = Vec::new();
    let (places, (clock, moments)) =
        (found.read(dataset, own, &mut notices)?, times.read(dataset, own, &along, &mut notices)?);
    let said = ["long_name", "standard_name", "description", "cell_methods", "GRIB_stepType"]
        .map(|name| own.text(name))
        .join(" ")
        .to_lowercase();
    let is_called_total = ["accum", "cumulative", "time: sum", "time:sum", "since", "_amount"]
        .iter()
        .any(|word| said.contains(word));
    let mut frames = Vec::new();
    for member in 0..members.as_ref().map_or(1, |(_, labels)| labels.len()) {
        members.iter().for_each(|&(dimension, _)| along[dimension] = Along::Level(member as u64));
        let store = Rc::new(Frames::new(dataset, own, along.clone()));
        frames.extend(moments.iter().enumerate().map(|(index, &(time, since))| Frame {
            time,
            member,
            since: since.filter(|_| is_called_total),
            store: Some(store.clone() as _),
            index,
        }));
    }
    let own_number = || {
        let scalar =
            dataset.beside(own).find(|other| other.dimensions.is_empty() && names_members(&other.name))?;
        Some(vec![dataset.read_along(scalar, |_| None).ok()?.first()?.to_string()])
    };
    Ok(Series {
        variable: variable.clone(),
        places,
        time_name: times.name(),
        clock,
        members: members.map(|(_, labels)| labels).or_else(own_number).unwrap_or_default(),
        frames,
        is_called_total,
        notices,
    })
}
