//! GRIB 1 and 2. A file is a row of messages, each with one or more fields and all that describes them.

mod grid;
mod index;
mod members;
mod octets;
mod parameters;
mod product;
mod values;

use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

use lull_core::reading::{
    Clock, Formerly, Frame, MEMBER_NAMES, Reading, Series, Statistic, Variable, check_selections,
    choose_level, quoted,
};
use lull_core::{Error, Progress};

use crate::alignment::Alignment;
use crate::input::Input;
use crate::{Forecast, refusal};
use grid::Grid;
use index::Record;
use product::Product;
use values::Packed;

/// What can set two fields of one parameter apart: its names, and its label for a field.
type Dimension = (&'static [&'static str], fn(&Record) -> String);

const LEVEL: Dimension =
    (&["level", "isobaricInhPa", "heightAboveGround", "height", "depth", "plev", "lev"], |record| {
        record.product.level.clone()
    });
const KIND: Dimension = (&["kind", "stepType"], |record| record.product.kind.clone());
const RUN: Dimension = (&["run", "time"], |record| Clock::utc().timestamp(record.product.run));

/// The ways in which one grid may be written in one series.
const MOST_GRIDS: usize = 16;

pub(crate) struct Records(Vec<Record>);

impl Records {
    pub fn index(inputs: Vec<Arc<Input>>, progress: Progress) -> Result<Self, Error> {
        let (mut records, mut skipped) = (Vec::new(), None);
        for (number, input) in inputs.iter().enumerate() {
            let report = &mut |share| progress((number as f64 + share) / inputs.len() as f64);
            skipped = index::scan(input, &mut records, report)?.or(skipped);
        }
        if records.is_empty() {
            return Err(refusal(skipped.unwrap_or("the file holds no GRIB message".into())));
        }
        Ok(Self(records))
    }

    fn named<'a>(&'a self, names: &[&str]) -> Vec<&'a Record> {
        self.0.iter().filter(|record| names.contains(&record.product.variable.name.as_str())).collect()
    }

    /// The names under which one quantity goes on from step to step. Where two of them share a time, each stands alone.
    fn family<'a>(&self, name: &'a str) -> Vec<&'a str> {
        let Some(family) = parameters::RENAMED.iter().find(|family| family.contains(&name)) else {
            return vec![name];
        };
        let present: Vec<_> = family.iter().copied().filter(|name| !self.named(&[name]).is_empty()).collect();
        let own_times: usize = present.iter().map(|name| count_times(&self.named(&[name]))).sum();
        if own_times == count_times(&self.named(&present)) { present } else { vec![name] }
    }
}

fn count_times(records: &[&Record]) -> usize {
    records.iter().map(|record| record.product.time.to_bits()).collect::<BTreeSet<_>>().len()
}

/// The variable that some records are of, with what they all say of it. Step 0 may be an instant in a series of sums.
fn described(records: &[&Record], name: &str) -> Variable {
    let own = records.iter().rfind(|record| record.product.variable.name == name).unwrap_or(&records[0]);
    let Product { variable, qualifier, .. } = &*own.product;
    let mut title = variable.title.clone();
    if records.iter().any(|record| record.product.variable.name != name) {
        title.truncate(title.find(" (").unwrap_or(title.len()));
    }
    if !qualifier.is_empty() && records.iter().all(|record| record.product.qualifier == *qualifier) {
        title = format!("{title}, {qualifier}");
    }
    Variable { title, frames: count_times(records), ..variable.clone() }
}

/// Keeps the records of the label that is chosen.
fn narrow(records: &mut Vec<&Record>, (names, label): Dimension, reading: &mut Reading) -> Result<(), Error> {
    let mut labels = Vec::new();
    for own in records.iter().map(|record| label(record)) {
        if !labels.contains(&own) {
            labels.push(own);
        }
    }
    let chosen = &labels[choose_level(names, &labels, reading)?];
    records.retain(|record| label(record) == *chosen);
    Ok(())
}

/// Runs and kinds that follow each other in time make one series. Assumes that the records are in order of time.
fn narrow_if_needed(
    records: &mut Vec<&Record>,
    dimension @ (names, label): Dimension,
    reading: &mut Reading,
) -> Result<(), Error> {
    let clash = records
        .windows(2)
        .any(|pair| pair[0].product.time == pair[1].product.time && label(pair[0]) != label(pair[1]));
    if clash || reading.has_selected(names) { narrow(records, dimension, reading) } else { Ok(()) }
}

fn keep_one_for_each_time(records: &mut Vec<&Record>) -> Result<(), Error> {
    let twice = records.windows(2).find(|pair| {
        (pair[0].product.time, pair[0].product.since) == (pair[1].product.time, pair[1].product.since)
            && !pair[0].repeats(pair[1])
    });
    if let Some(&[_, second]) = twice {
        let (name, time) =
            (quoted(&second.product.variable.name), Clock::utc().timestamp(second.product.time));
        return Err(second
            .input
            .refusal(format!("{name} has two different fields for {time}: give one forecast")));
    }
    records.dedup_by_key(|record| record.product.time);
    Ok(())
}

/// The first record's grid, and each member's records as frames on it.
fn frames_of(members: &[Vec<&Record>]) -> Result<(Rc<Grid>, Vec<Frame>), Error> {
    let (mut grids, mut frames) = (Vec::<(&[u8], Rc<Grid>, Alignment)>::new(), Vec::new());
    for (member, record) in
        members.iter().enumerate().flat_map(|(member, own)| own.iter().map(move |own| (member, own)))
    {
        if grids.iter().all(|known| *known.0 != *record.grid) {
            let own = Grid::parse(record.edition, &record.grid)
                .map_err(|cause| record.input.refusal(cause.to_string()))?;
            let first = grids.first().map_or(&own, |first| &first.1);
            let alignment = Alignment::of(&own.places, &first.places)
                .filter(|_| grids.len() < MOST_GRIDS)
                .ok_or_else(|| {
                    let name = quoted(&record.product.variable.name);
                    record.input.refusal(format!("{name} is on more than one grid: keep the messages of one"))
                })?;
            grids.push((&record.grid, Rc::new(own), alignment));
        }
        let (_, grid, alignment) =
            grids.iter().find(|known| *known.0 == *record.grid).expect("it has been added");
        let store = alignment.apply(Rc::new(Packed { record: (*record).clone(), grid: grid.clone() }));
        frames.push(Frame {
            time: record.product.time,
            member,
            since: record.product.since,
            store: Some(store),
            index: 0,
        });
    }
    Ok((grids.swap_remove(0).1, frames))
}

/// Earlier rules read each name of a family by itself, and got two packings wrong.
fn formerly(records: &[&Record], name: &str) -> Formerly {
    let own = records
        .iter()
        .filter(|record| record.product.variable.name == name)
        .map(|record| record.product.time);
    Formerly {
        period: own.clone().reduce(f64::min).zip(own.reduce(f64::max)).map(Into::into),
        was_misread: records.iter().any(|record| values::was_misread(record)),
    }
}

impl Forecast for Records {
    fn variables(&self) -> Vec<Variable> {
        let mut names: Vec<&str> = Vec::new();
        for name in self.0.iter().map(|record| &record.product.variable.name) {
            if !names.contains(&name.as_str()) {
                names.push(name);
            }
        }
        let variable = |name| match &self.family(name)[..] {
            family if family[0] == name => described(&self.named(family), name),
            // A later part of a family can be chosen by its name, but is not offered.
            _ => Variable { frames: 0, ..described(&self.named(&[name]), name) },
        };
        names.into_iter().map(variable).collect()
    }

    fn series(&self, variable: &Variable, reading: &mut Reading) -> Result<Series, Error> {
        check_selections(&[LEVEL.0, &MEMBER_NAMES, KIND.0, RUN.0].concat(), reading)?;
        let name = variable.name.as_str();
        let mut records =
            self.named(&Some(self.family(name)).filter(|family| family[0] == name).unwrap_or(vec![name]));
        // Of two totals for one time, the longer is the one since the forecast began.
        records.sort_by(|a, b| {
            (a.product.time, a.product.since)
                .partial_cmp(&(b.product.time, b.product.since))
                .unwrap_or(std::cmp::Ordering::Equal)
        });
        narrow(&mut records, LEVEL, reading)?;
        members::select(&mut records, reading)?;
        narrow_if_needed(&mut records, KIND, reading)?;
        let mut statistics = records.iter().map(|record| record.product.statistic);
        let statistic = statistics.find(|own| *own != Statistic::Instant).unwrap_or_default();
        if statistics.any(|other| other != Statistic::Instant && other != statistic) {
            narrow(&mut records, KIND, reading)?;
        }
        if reading.has_selected(RUN.0) {
            narrow(&mut records, RUN, reading)?;
        }
        let mut members = members::split(&records);
        for records in &mut members.records {
            narrow_if_needed(records, RUN, reading)?;
        }
        members.records.iter_mut().try_for_each(keep_one_for_each_time)?;
        let (grid, frames) = frames_of(&members.records)?;
        let records = members.records.concat();
        let notices = grid
            .row_lengths
            .iter()
            .take(1)
            .map(|_| {
                "The grid's rows have different lengths, and each is interpolated to the longest.".into()
            })
            .collect();
        let mut series = Series {
            variable: described(&records, name),
            places: grid.places.clone(),
            time_name: "valid time".into(),
            clock: Clock::utc(),
            members: members.labels,
            frames,
            statistic: records
                .iter()
                .map(|record| record.product.statistic)
                .find(|own| *own != Statistic::Instant)
                .unwrap_or_default(),
            formerly: formerly(&records, name),
            notices,
        };
        if members.are_files {
            series.number_members_by_file(members.records.len())?;
        }
        Ok(series)
    }
}
