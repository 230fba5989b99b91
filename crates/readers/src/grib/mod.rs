//! GRIB 1 and 2. A file is a row of messages, each with one or more fields and all that describes them.

mod grid;
mod index;
mod members;
mod octets;
mod parameters;
mod product;
mod values;

use std::rc::Rc;
use std::sync::Arc;

use lull_core::reading::{
    Clock, Frame, MEMBER_NAMES, Reading, Series, Variable, check_selections, choose_level, quoted,
};
use lull_core::{Error, Progress};

use crate::input::Input;
use crate::{Forecast, refusal};
use grid::Grid;
use index::Record;
use values::Packed;

/// What can set two fields of one parameter apart: its names, and its label for a field.
type Dimension = (&'static [&'static str], fn(&Record) -> String);

const LEVEL: Dimension =
    (&["level", "isobaricInhPa", "heightAboveGround", "height", "depth", "plev", "lev"], |record| {
        record.product.level.clone()
    });
const KIND: Dimension = (&["kind", "stepType"], |record| record.product.kind.clone());
const RUN: Dimension = (&["run", "time"], |record| Clock::utc().timestamp(record.product.run));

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

impl Forecast for Records {
    fn variables(&self) -> Vec<Variable> {
        let mut found: Vec<(Variable, Vec<u64>)> = Vec::new();
        for product in self.0.iter().map(|record| &record.product) {
            match found.iter_mut().find(|(variable, _)| variable.name == product.variable.name) {
                Some((_, times)) => times.push(product.time.to_bits()),
                None => found.push((product.variable.clone(), vec![product.time.to_bits()])),
            }
        }
        let counted = |(variable, mut times): (Variable, Vec<u64>)| {
            times.sort_unstable();
            times.dedup();
            Variable { frames: times.len(), ..variable }
        };
        found.into_iter().map(counted).collect()
    }

    fn series(&self, variable: &Variable, reading: &mut Reading) -> Result<Series, Error> {
        check_selections(&[LEVEL.0, &MEMBER_NAMES, KIND.0, RUN.0].concat(), reading)?;
        let mut records: Vec<_> =
            self.0.iter().filter(|record| record.product.variable.name == variable.name).collect();
        // Of two totals for one time, the longer is the one since the forecast began.
        records.sort_by(|a, b| {
            (a.product.time, a.product.since)
                .partial_cmp(&(b.product.time, b.product.since))
                .unwrap_or(std::cmp::Ordering::Equal)
        });
        narrow(&mut records, LEVEL, reading)?;
        members::select(&mut records, reading)?;
        narrow_if_needed(&mut records, KIND, reading)?;
        if reading.has_selected(RUN.0) {
            narrow(&mut records, RUN, reading)?;
        }
        let mut members = members::split(&records);
        for records in &mut members.records {
            narrow_if_needed(records, RUN, reading)?;
        }
        let first = members.records[0][0];
        if let Some(other) = members.records.iter().flatten().find(|record| record.grid != first.grid) {
            return Err(other.input.refusal(format!(
                "{} is on more than one grid: keep the messages of one",
                quoted(&variable.name)
            )));
        }
        members.records.iter_mut().try_for_each(keep_one_for_each_time)?;
        let grid = Rc::new(
            Grid::parse(first.edition, &first.grid)
                .map_err(|cause| first.input.refusal(cause.to_string()))?,
        );
        let frame = |member, record: &Record| {
            let store = Rc::new(Packed { record: record.clone(), grid: grid.clone() });
            Frame {
                time: record.product.time,
                member,
                since: record.product.since,
                store: Some(store),
                index: 0,
            }
        };
        let numbered = members.records.iter().enumerate();
        let frames = numbered
            .flat_map(|(member, records)| records.iter().map(move |record| frame(member, record)))
            .collect();
        let notices = grid
            .row_lengths
            .iter()
            .take(1)
            .map(|_| {
                "The grid's rows have different lengths, and each is interpolated to the longest.".into()
            })
            .collect();
        let mut series = Series {
            variable: variable.clone(),
            places: grid.places.clone(),
            time_name: "valid time".into(),
            clock: Clock::utc(),
            members: members.labels,
            frames,
            is_called_total: false,
            notices,
        };
        if members.are_files {
            series.number_members_by_file(members.records.len())?;
        }
        Ok(series)
    }
}
