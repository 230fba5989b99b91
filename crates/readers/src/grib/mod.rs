//! GRIB 1 and 2. A file is a row of messages, each with one or more fields and all that describes them.

mod grid;
mod index;
mod octets;
mod parameters;
mod product;
mod values;

use std::rc::Rc;
use std::sync::Arc;

use lull_core::reading::{Clock, Frame, Reading, Series, Variable, check_selections, choose_level, quoted};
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
const MEMBER: Dimension = (&["number", "member", "realization", "ensemble"], |record| {
    record.product.member.unwrap_or(0).to_string()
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
        check_selections(&[LEVEL.0, MEMBER.0, KIND.0, RUN.0].concat(), reading)?;
        let mut records: Vec<_> =
            self.0.iter().filter(|record| record.product.variable.name == variable.name).collect();
        // Of two totals for one time, the longer is the one since the forecast began.
        records.sort_by(|a, b| {
            (a.product.time, a.product.since)
                .partial_cmp(&(b.product.time, b.product.since))
                .unwrap_or(std::cmp::Ordering::Equal)
        });
        for dimension @ (names, label) in [LEVEL, MEMBER, KIND, RUN] {
            // Runs and kinds that follow each other in time make one series.
            let clash = records
                .windows(2)
                .any(|pair| pair[0].product.time == pair[1].product.time && label(pair[0]) != label(pair[1]));
            if clash || [LEVEL.0, MEMBER.0].contains(&names) || reading.has_selected(names) {
                narrow(&mut records, dimension, reading)?;
            }
        }
        let first = records[0];
        if let Some(other) = records.iter().find(|record| record.grid != first.grid) {
            return Err(other.input.refusal(format!(
                "{} is on more than one grid: keep the messages of one",
                quoted(&variable.name)
            )));
        }
        let twice = records.windows(2).find(|pair| {
            (pair[0].product.time, pair[0].product.since) == (pair[1].product.time, pair[1].product.since)
                && !pair[0].repeats(pair[1])
        });
        if let Some(pair) = twice {
            let time = Clock::utc().timestamp(pair[0].product.time);
            return Err(pair[1].input.refusal(format!(
                "{} has two different fields for {time}: give one forecast",
                quoted(&variable.name)
            )));
        }
        records.dedup_by_key(|record| record.product.time);
        let grid = Rc::new(
            Grid::parse(first.edition, &first.grid)
                .map_err(|cause| first.input.refusal(cause.to_string()))?,
        );
        let frame = |record: &&Record| {
            let store = Rc::new(Packed { record: (*record).clone(), grid: grid.clone() });
            Frame { time: record.product.time, since: record.product.since, store: Some(store), index: 0 }
        };
        let frames = records.iter().map(frame).collect();
        let notices = grid
            .row_lengths
            .iter()
            .take(1)
            .map(|_| {
                "The grid's rows have different lengths, and each is interpolated to the longest.".into()
            })
            .collect();
        Ok(Series {
            variable: variable.clone(),
            places: grid.places.clone(),
            time_name: "valid time".into(),
            clock: Clock::utc(),
            frames,
            is_called_total: false,
            notices,
        })
    }
}
