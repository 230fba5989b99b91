//! Reads GRIB files of editions 1 and 2.
//!
//! A file is a sequence of messages. A message holds one or more fields, in numbered sections that give the
//! grid, the product (parameter, level and time) and the packed values. The format is FM 92 of the WMO Manual
//! on Codes (WMO-No. 306, volume I.2), whose numbers for sections, octets, templates and code tables are
//! used throughout this module.
//!
//! # Why the headers are parsed here
//!
//! Libraries unpack the values (`grib-reader`, and `grib` for JPEG 2000 and CCSDS), and supply the map
//! projections, the Gaussian latitudes and several code tables. As of `grib` 0.20, and `grib-reader` 0.7 with
//! its parser `grib-core`, they fall short in the following ways.
//!
//! - **Indexing.** `grib-reader` needs a whole file in memory or mapped into memory, while a browser hands
//!   over a large file in parts. `grib` can seek past the values, but it refuses GRIB 1.
//! - **Grids.** Of the GRIB 1 grids, `grib-core` parses only the plain latitude/longitude one. In GRIB 2,
//!   both libraries refuse reduced Gaussian grids. `grib-core` also refuses angles in any unit but millionths
//!   of a degree, and cannot reorder values that are stored column by column. `grib` does handle the other
//!   GRIB 2 grids and scanning modes that are read here, but GRIB 1 and reduced grids would still need the
//!   code in `grid`, which serves both editions.
//! - **Products.** Both libraries parse the templates 4.0 to 4.2, 4.5, 4.6 and 4.8 to 4.12 in full. Neither
//!   gives the ensemble member or the time interval of the templates for chemicals and aerosols (4.40 to
//!   4.49), for reforecasts (4.60 and 4.61) or from JMA (4.50008 and 4.50009). In GRIB 1, `grib-core` stops
//!   at octet 28 of the product definition, before the number of the ensemble member, and refuses the hour
//!   24, which is accepted here.
//! - **Values.** The JPEG 2000 and CCSDS decoders of `grib-reader` are C libraries, so those of `grib`, which
//!   are Rust and build for the browser, are used. PNG images are decoded in `values`, because both libraries
//!   rely on the depth that the message states, which need not be the image's.

mod grid;
mod index;
mod members;
mod octets;
mod parameters;
mod product;
mod values;

use std::rc::Rc;
use std::sync::Arc;

use grid::Grid;
use index::{Record, valid_times};
use lull_forecast::Error;
use lull_forecast::reading::{
    FileSet, Frame, LegacyReading, MEMBER_NAMES, Orientation, Reading, Series, Statistic, Variable,
    check_selections, choose_level,
};
use lull_geo::Clock;
use lull_geo::text::quoted;
use lull_geometry::Progress;
use product::Product;
use values::PackedField;

use crate::alignment::Alignment;
use crate::input::Input;

/// A way in which fields of one parameter can differ, such as their level. It consists of the names by which
/// a user can select along it, and a function that gives a field's label.
type Dimension = (&'static [&'static str], fn(&Record) -> String);

const LEVEL: Dimension =
    (&["level", "isobaricInhPa", "heightAboveGround", "height", "depth", "plev", "lev"], |record| {
        record.product.level.clone()
    });
const STEP_TYPE: Dimension = (&["kind", "stepType"], |record| record.product.step_type.clone());
const RUN: Dimension = (&["run", "time"], |record| Clock::utc().timestamp(record.product.run));

/// The most grid definitions in one series. They all have the same points, but may list them in different
/// orders.
const MOST_GRIDS: usize = 16;

/// The index of all the fields in some GRIB files.
pub(crate) struct Records(Vec<Record>);

impl Records {
    pub fn index(inputs: Vec<Arc<Input>>, progress: Progress) -> Result<Self, Error> {
        let (mut records, mut skipped) = (Vec::new(), None);
        for (number, input) in inputs.iter().enumerate() {
            let report = &mut |share| progress((number as f64 + share) / inputs.len() as f64);
            skipped = index::scan(input, &mut records, report)?.or(skipped);
        }
        if records.is_empty() {
            return Err(Error::bad_table(skipped.unwrap_or("the file holds no GRIB message".into())));
        }
        Ok(Self(records))
    }

    fn named<'a>(&'a self, names: &[&str]) -> Vec<&'a Record> {
        self.0.iter().filter(|record| names.contains(&record.product.variable.name.as_str())).collect()
    }

    /// The names in these files that together make one series with `name`: see [`parameters::FAMILIES`]. If
    /// two names of a family have a time in common, they are separate series, and only `name` is returned.
    fn family<'a>(&self, name: &'a str) -> Vec<&'a str> {
        let Some(family) = parameters::FAMILIES.iter().find(|family| family.contains(&name)) else {
            return vec![name];
        };
        let present: Vec<_> = family.iter().copied().filter(|name| !self.named(&[name]).is_empty()).collect();
        let own_times: usize = present.iter().map(|name| valid_times(&self.named(&[name])).len()).sum();
        if own_times == valid_times(&self.named(&present)).len() { present } else { vec![name] }
    }
}

/// Removes repeats, and keeps the order of first appearance.
fn distinct<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}

/// The first statistic that is not an instant, if there is one. A series of sums, for example, may begin with
/// an instant at step 0.
fn statistic_of(records: &[&Record]) -> Statistic {
    let mut statistics = records.iter().map(|record| record.product.statistic);
    statistics.find(|statistic| *statistic != Statistic::Instant).unwrap_or_default()
}

/// Describes the variable `name` from its records. The title keeps only what is true of all of them. The
/// title and the unit come from the last record of that name, because the first may be an instant at step 0
/// of a series of sums.
fn describe(records: &[&Record], name: &str) -> Variable {
    let own = records.iter().rfind(|record| record.product.variable.name == name).unwrap_or(&records[0]);
    let Product { variable, qualifier, .. } = &*own.product;
    let mut title = variable.title.clone();
    if records.iter().any(|record| record.product.variable.name != name) {
        title.truncate(title.find(" (").unwrap_or(title.len()));
    }
    if !qualifier.is_empty() && records.iter().all(|record| record.product.qualifier == *qualifier) {
        title = format!("{title}, {qualifier}");
    }
    Variable { title, frames: valid_times(records).len(), ..variable.clone() }
}

/// Keeps the records that have the label that the user has selected along a dimension. Fails if there are
/// several labels and none of them is selected.
fn narrow(records: &mut Vec<&Record>, (names, label): Dimension, reading: &mut Reading) -> Result<(), Error> {
    let labels = distinct(records.iter().map(|record| label(record)));
    let chosen = &labels[choose_level(names, &labels, reading)?];
    records.retain(|record| label(record) == *chosen);
    Ok(())
}

/// Whether two records have the same valid time but different labels along a dimension, so that the user must
/// choose. Runs or step types that merely follow each other in time make one series.
/// The records must be sorted by time.
fn overlap_in_time(records: &[&Record], (_, label): Dimension) -> bool {
    records
        .windows(2)
        .any(|pair| pair[0].product.time == pair[1].product.time && label(pair[0]) != label(pair[1]))
}

/// Keeps the first record for each valid time. Fails if two records for the same time and interval have
/// different values. The records must be sorted by time, and then by the start of their interval.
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

/// Returns the grid of the first record, and every member's records as frames on that grid.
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
        let store = alignment.apply(Rc::new(PackedField { record: (*record).clone(), grid: grid.clone() }));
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

/// Says how a scenario saved with `rules` 1 or 2 read these records. Those rules read only the records called
/// `name`, without the rest of their family, and unpacked some fields wrongly.
fn legacy(records: &[&Record], name: &str) -> LegacyReading {
    let own = records
        .iter()
        .filter(|record| record.product.variable.name == name)
        .map(|record| record.product.time);
    LegacyReading {
        period: own.clone().reduce(f64::min).zip(own.reduce(f64::max)).map(Into::into),
        was_misread: records.iter().any(|record| values::was_misread(record)),
    }
}

impl FileSet for Records {
    fn variables(&self) -> Vec<Variable> {
        let names = distinct(self.0.iter().map(|record| record.product.variable.name.as_str()));
        let variable = |name| match &self.family(name)[..] {
            family if family[0] == name => describe(&self.named(family), name),
            // Only the first name of a family is offered in the menu. The others are hidden by having no
            // frames, but can still be chosen by name.
            _ => Variable { frames: 0, ..describe(&self.named(&[name]), name) },
        };
        names.into_iter().map(variable).collect()
    }

    fn series(&self, variable: &Variable, reading: &mut Reading) -> Result<Series, Error> {
        self.flow_part(variable, reading).map(|(series, _)| series)
    }

    fn flow_part(&self, variable: &Variable, reading: &mut Reading) -> Result<(Series, Orientation), Error> {
        check_selections(&[LEVEL.0, &MEMBER_NAMES, STEP_TYPE.0, RUN.0].concat(), reading)?;
        let name = variable.name.as_str();
        let mut records =
            self.named(&Some(self.family(name)).filter(|family| family[0] == name).unwrap_or(vec![name]));
        // Of two totals that end at the same time, the one that starts earlier comes first and will be kept,
        // since it is the total from the start of the forecast.
        records.sort_by(|a, b| {
            (a.product.time, a.product.since)
                .partial_cmp(&(b.product.time, b.product.since))
                .unwrap_or(std::cmp::Ordering::Equal)
        });
        narrow(&mut records, LEVEL, reading)?;
        members::select(&mut records, reading)?;
        let statistic = statistic_of(&records);
        let is_mixed =
            records.iter().any(|record| ![Statistic::Instant, statistic].contains(&record.product.statistic));
        if is_mixed || reading.has_selected(STEP_TYPE.0) || overlap_in_time(&records, STEP_TYPE) {
            narrow(&mut records, STEP_TYPE, reading)?;
        }
        if reading.has_selected(RUN.0) {
            narrow(&mut records, RUN, reading)?;
        }
        let mut members = members::split(&records);
        // Different members may come from different runs. If runs overlap within one member, then no run
        // has been selected, and `narrow` fails with a request to choose one.
        for records in members.records.iter_mut().filter(|records| overlap_in_time(records, RUN)) {
            narrow(records, RUN, reading)?;
        }
        members.records.iter_mut().try_for_each(keep_one_for_each_time)?;
        let (grid, frames) = frames_of(&members.records)?;
        let records = members.records.concat();
        let notice = "The grid's rows have different lengths, and each is interpolated to the longest.";
        let notices = if grid.row_lengths.is_empty() { Vec::new() } else { vec![notice.into()] };
        let mut series = Series {
            variable: describe(&records, name),
            places: grid.places.clone(),
            time_name: "valid time".into(),
            clock: Clock::utc(),
            members: members.labels,
            frames,
            statistic: statistic_of(&records),
            legacy: legacy(&records, name),
            notices,
        };
        if members.are_files {
            series.number_members_by_file(members.records.len())?;
        }
        Ok((series, grid.orientation()))
    }
}
