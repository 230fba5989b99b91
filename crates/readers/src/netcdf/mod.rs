//! Reads NetCDF 3 and NetCDF 4 files that follow the Climate and Forecast (CF) metadata conventions.

mod attributes;
mod bare;
pub(crate) mod calendar;
mod dataset;
mod faces;
mod filters;
mod frames;
mod joining;
mod mapping;
mod orientation;
mod places;
mod statistic;
mod times;
mod unpacking;

use std::rc::Rc;
use std::sync::Arc;

use attributes::{Attributes, short_name};
use dataset::Dataset;
use frames::{Frames, Role};
use lull_forecast::reading::{
    FileSet, Frame, LegacyReading, MEMBER_NAMES, NO_TIMES, Orientation, Reading, Series, Statistic, Variable,
    check_selections, choose_level, names_members, selected_member, tidy_unit,
};
use lull_forecast::{Error, Forecast};
use lull_geo::Clock;
use lull_geo::text::quoted;
use netcdf_reader::{NcDimension, NcVariable};

use crate::alignment::Alignment;
use crate::input::Input;

const MOST_LEVELS: u64 = 10_000;

pub(crate) struct Files(Vec<Dataset>);

impl Files {
    pub fn open(inputs: Vec<Arc<Input>>) -> Result<Self, Error> {
        let files = Self(inputs.into_iter().map(Dataset::open).collect::<Result<_, _>>()?);
        if files.variables().is_empty() && !matches!(&files.0[..], [only] if !bare::arrays(only).is_empty()) {
            return Err(Error::bad_table(
                "no variable lies on a grid with coordinates. Stations, tracks, unstructured meshes and HDF5 files \
                 without the CF conventions are not supported: interpolate them onto a grid",
            ));
        }
        Ok(files)
    }

    /// Reads a variable that has no coordinates, if the user has chosen one, or if there is no other kind.
    pub fn read_as_array(&self, reading: &mut Reading) -> Option<Result<Forecast, Error>> {
        let [dataset] = &self.0[..] else { return None };
        let is_chosen = |name: &String| bare::arrays(dataset).iter().any(|own| own.name == *name);
        (self.variables().is_empty() || reading.source.value.as_ref().is_some_and(is_chosen))
            .then(|| bare::read(dataset, reading))
    }
}

impl FileSet for Files {
    fn variables(&self) -> Vec<Variable> {
        let mut variables: Vec<Variable> = Vec::new();
        for (dataset, own) in
            self.0.iter().flat_map(|dataset| dataset.variables.iter().map(move |own| (dataset, own)))
        {
            let frames = match places::find(dataset, own) {
                Some(_) if places::is_coordinate(dataset, own) => continue,
                Some(grid) => {
                    times::find(dataset, own, grid.dimensions, |_| false).map_or(0, |times| times.count(own))
                }
                // With no frames it is offered as a flow, and is not taken for the threat unasked.
                None if faces::on_centres(dataset, own).is_some() => 0,
                None => continue,
            };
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
        self.joined(variable, false, reading)
    }

    fn flow_part(&self, variable: &Variable, reading: &mut Reading) -> Result<(Series, Orientation), Error> {
        let series = self.joined(variable, true, reading)?;
        let (dataset, own) = self.holders(variable)[0];
        Ok((series, orientation::of(dataset, own, &self.0)?))
    }
}

impl Files {
    fn holders(&self, variable: &Variable) -> Vec<(&Dataset, &NcVariable)> {
        self.0.iter().filter_map(|dataset| Some((dataset, dataset.variable(&variable.name)?))).collect()
    }

    /// A variable's series from all the files that hold it. A flow `may_be_timeless`, and a threat may not.
    fn joined(
        &self,
        variable: &Variable,
        may_be_timeless: bool,
        reading: &mut Reading,
    ) -> Result<Series, Error> {
        let holders = self.holders(variable);
        let (mut parts, are_steps) = (Vec::<Series>::new(), are_steps_of_a_run(&holders));
        for (dataset, own) in holders {
            let mut part = series_in(dataset, own, variable, are_steps, reading)?;
            if part.time_name == NO_TIMES && !may_be_timeless {
                return Err(dataset
                    .input
                    .refusal(format!("{} has no times: a plan needs at least two", quoted(&own.name))));
            }
            if let Some(first) = parts.first() {
                let alignment = Alignment::of(&part.places, &first.places)
                    .ok_or_else(|| dataset.input.refusal("its grid is not that of the first file"))?;
                if first.clock != part.clock || variable.unit != tidy_unit(&own.text("units")) {
                    return Err(dataset.input.refusal("its units are not those of the first file"));
                }
                part.frames
                    .iter_mut()
                    .for_each(|frame| frame.store = frame.store.take().map(|store| alignment.apply(store)));
            }
            parts.push(part);
        }
        joining::join(parts)
    }
}

/// Whether two of the files give the same time but different lead times. That time must then be the start of
/// the model's run, and not the valid time.
fn are_steps_of_a_run(holders: &[(&Dataset, &NcVariable)]) -> bool {
    let of = |&(dataset, own): &(&Dataset, &NcVariable)| {
        times::find(dataset, own, places::find(dataset, own)?.dimensions, |_| false)?
            .time_and_unused_lead(dataset)
    };
    let known: Vec<_> = holders.iter().filter_map(of).collect();
    known.iter().any(|(unit, [time, lead])| {
        known.iter().any(|other| (&other.0, other.1[0]) == (unit, *time) && other.1[1] != *lead)
    })
}

/// Whether a coordinate variable holds the numbers of ensemble members.
fn is_member_coordinate(variable: &NcVariable) -> bool {
    names_members(short_name(variable))
        || variable.text("standard_name") == "realization"
        || variable.text("_CoordinateAxisType") == "Ensemble"
}

/// Whether a dimension runs over ensemble members, judging by its name or by a coordinate along it.
fn is_member_dimension(dataset: &Dataset, variable: &NcVariable, dimension: &NcDimension) -> bool {
    let is_along =
        |other: &NcVariable| matches!(&other.dimensions[..], [only] if only.name == dimension.name);
    names_members(&dimension.name)
        || dataset
            .variables
            .iter()
            .any(|other| other.name != variable.name && is_along(other) && is_member_coordinate(other))
}

/// Reads the description of a variable's series from one file. If the file holds a single member and gives
/// its number, that number is kept as a label, so that the files of an ensemble can be joined.
fn series_in(
    dataset: &Dataset,
    own: &NcVariable,
    variable: &Variable,
    is_step_of_a_run: bool,
    reading: &mut Reading,
) -> Result<Series, Error> {
    let refuse = |fault: &str| dataset.input.refusal(format!("{} {fault}", quoted(&own.name)));
    let centred = faces::on_centres(dataset, own);
    let placed = centred.as_ref().map_or(own, |(centred, _)| centred);
    let grid = places::find(dataset, placed).ok_or_else(|| refuse("is not on a grid"))?;
    let mut times = times::find(dataset, own, grid.dimensions, |name| reading.has_selected(&[name]));
    if times.is_none() && reading.source.flow.is_none() {
        return Err(refuse("has no times: a plan needs at least two"));
    }
    if let Some(times) = times.as_mut().filter(|_| is_step_of_a_run) {
        times.add_unused_lead();
    }
    let time_dimension = times.as_ref().and_then(|times| times.dimension);
    let (mut roles, mut members, mut names) = (Vec::new(), None, vec!["level"]);
    let is_extra = |index: &usize| !grid.dimensions.contains(index) && time_dimension != Some(*index);
    // A user may write `level` for any dimension besides space and time. If the only such dimensions are of
    // members, a selection of `level` chooses a member.
    let takes_level = reading.has_selected(&["level"])
        && (0..own.dimensions.len())
            .filter(is_extra)
            .all(|index| is_member_dimension(dataset, own, &own.dimensions[index]));
    for (index, dimension) in own.dimensions.iter().enumerate() {
        names.push(&dimension.name);
        roles.push(match grid.dimensions.iter().position(|&known| known == index) {
            Some(axis) => Role::Axis(axis),
            None if time_dimension == Some(index) => Role::Time,
            None if dimension.size == 0 || dimension.size > MOST_LEVELS => {
                return Err(refuse(&format!("has {} values of {}", dimension.size, quoted(&dimension.name))));
            }
            None if is_member_dimension(dataset, own, dimension) && members.is_none() && !takes_level => {
                names.extend(MEMBER_NAMES);
                let labels = dataset.labels(own, dimension)?;
                let selected = selected_member(&dimension.name, &labels, reading)?;
                members = selected.is_none().then_some((index, labels));
                Role::Level(selected.unwrap_or(0) as u64)
            }
            None => Role::Level(choose_level(
                &[&dimension.name, "level"],
                &dataset.labels(own, dimension)?,
                reading,
            )? as u64),
        });
    }
    check_selections(&names, reading)?;

    let mut notices = Vec::new();
    let mut places = grid.read(dataset, placed, &mut notices)?;
    if let Some((_, axis)) = centred {
        places = faces::between(places, axis);
        crate::check_points(places.shape.map(|count| count as u64))?;
    }
    let (clock, moments) = match &times {
        Some(times) => times.read(dataset, own, &roles, reading, &mut notices)?,
        None => (
            Clock::Numbers { first: 0.0, unit: String::new() },
            vec![times::FrameTime { time: 0.0, bounds: None }],
        ),
    };
    let time_names = times.as_ref().map_or(Vec::new(), |times| times.names());
    let statistic = statistic::of(own, &time_names, moments.iter().any(|moment| moment.bounds.is_some()));
    let has_intervals =
        !matches!(reading.source.statistic_of(statistic), Statistic::Instant | Statistic::PerhapsSum);
    let interval = |moment: &times::FrameTime| moment.bounds.filter(|_| has_intervals);
    let nominal = moments.iter().map(|moment| moment.time);
    // Scenarios saved with `rules` 1 or 2 may have used the wrong coordinates if several groups have
    // coordinates of the same name.
    let has_ambiguous_coordinates = dataset.coordinate_candidates(own).any(|coordinate| {
        dataset.variable(short_name(coordinate)).is_some_and(|first| first.name != coordinate.name)
    });
    let legacy = LegacyReading {
        period: nominal.clone().reduce(f64::min).zip(nominal.reduce(f64::max)).map(Into::into),
        was_misread: times.as_ref().is_some_and(|times| times.was_misread())
            || unpacking::was_misread(own)
            || has_ambiguous_coordinates,
    };
    let mut frames = Vec::new();
    for member in 0..members.as_ref().map_or(1, |(_, labels)| labels.len()) {
        members.iter().for_each(|&(dimension, _)| roles[dimension] = Role::Level(member as u64));
        let store = Rc::new(Frames::new(dataset, own, roles.clone()));
        frames.extend(moments.iter().enumerate().map(|(index, moment)| Frame {
            time: interval(moment).map_or(moment.time, |[_, end]| end),
            member,
            since: interval(moment).map(|[start, _]| start),
            store: Some(store.clone() as _),
            index,
        }));
    }
    let own_number = || {
        let scalar = dataset
            .coordinate_candidates(own)
            .find(|other| other.dimensions.is_empty() && is_member_coordinate(other))?;
        Some(vec![dataset.read_along(scalar, |_| None).ok()?.first()?.to_string()])
    };
    Ok(Series {
        variable: variable.clone(),
        places,
        time_name: times.as_ref().map_or(NO_TIMES.into(), |times| times.name()),
        clock,
        members: members.map(|(_, labels)| labels).or_else(own_number).unwrap_or_default(),
        frames,
        statistic,
        legacy,
        notices,
    })
}
