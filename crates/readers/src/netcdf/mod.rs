//! NetCDF 3 and 4, by the CF conventions.

mod attributes;
pub(crate) mod calendar;
mod dataset;
mod frames;
mod mapping;
mod places;
mod times;
mod unpacking;

use std::rc::Rc;
use std::sync::Arc;

use lull_core::Error;
use lull_core::reading::{
    Frame, Reading, Series, Variable, check_selections, choose_level, quoted, tidy_unit,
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
        let mut whole: Option<Series> = None;
        for (dataset, own) in
            self.0.iter().filter_map(|dataset| Some((dataset, dataset.variable(&variable.name)?)))
        {
            let part = series_in(dataset, own, variable, reading)?;
            match &mut whole {
                Some(whole) => {
                    join(whole, part, &own.text("units")).map_err(|cause| dataset.input.refusal(cause))?
                }
                None => whole = Some(part),
            }
        }
        whole.ok_or_else(|| refusal(crate::CRASHED))
    }
}

/// Adds another file's frames. Where two files meet, the one that begins later holds the newer forecast.
fn join(whole: &mut Series, mut part: Series, unit: &str) -> Result<(), String> {
    if !whole.places.is_like(&part.places) {
        return Err("its grid is not that of the first file".into());
    }
    if whole.clock != part.clock || whole.variable.unit != tidy_unit(unit) {
        return Err("its units are not those of the first file".into());
    }
    let first = |series: &Series| series.frames.iter().map(|frame| frame.time).fold(f64::INFINITY, f64::min);
    if first(whole) == first(&part) {
        return Err("it begins at the same time as another file: give one forecast".into());
    }
    if first(whole) > first(&part) {
        std::mem::swap(&mut whole.frames, &mut part.frames);
    }
    let count = whole.frames.len();
    whole.frames.retain(|older| !part.frames.iter().any(|newer| newer.time == older.time));
    let notice = "Some times are in two files, and are taken from the one that begins later.".to_owned();
    if whole.frames.len() < count && !whole.notices.contains(&notice) {
        whole.notices.push(notice);
    }
    whole.frames.append(&mut part.frames);
    Ok(())
}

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
    let mut along = Vec::new();
    for (index, dimension) in own.dimensions.iter().enumerate() {
        along.push(match found.dimensions.iter().position(|&known| known == index) {
            Some(axis) => Along::Axis(axis),
            None if times.dimension == Some(index) => Along::Time,
            None if dimension.size == 0 || dimension.size > MOST_LEVELS => {
                return Err(refuse(&format!("has {} values of {}", dimension.size, quoted(&dimension.name))));
            }
            None => {
                Along::Level(
                    choose_level(&[&dimension.name, "level"], &dataset.labels(dimension)?, reading)? as u64
                )
            }
        });
    }
    check_selections(
        &own.dimensions.iter().map(|dimension| dimension.name.as_str()).chain(["level"]).collect::<Vec<_>>(),
        reading,
    )?;

    let mut notices = Vec::new();
    let (places, (clock, moments)) =
        (found.read(dataset, own, &mut notices)?, times.read(dataset, own, &along, &mut notices)?);
    let store = Rc::new(Frames::new(dataset, own, along));
    let frame = |(index, (time, since))| Frame { time, since, store: Some(store.clone() as _), index };
    let said = ["long_name", "standard_name", "description", "cell_methods", "GRIB_stepType"]
        .map(|name| own.text(name))
        .join(" ")
        .to_lowercase();
    let is_called_total = ["accum", "cumulative", "time: sum", "time:sum", "since", "_amount"]
        .iter()
        .any(|word| said.contains(word));
    let frames = moments
        .into_iter()
        .map(|(time, since)| (time, since.filter(|_| is_called_total)))
        .enumerate()
        .map(frame)
        .collect();
    Ok(Series {
        variable: variable.clone(),
        places,
        time_name: times.name(),
        clock,
        frames,
        is_called_total,
        notices,
    })
}
