//! From files to a forecast: the threat, any flow, and the ground, on a map that is wide enough for the trip.

use std::sync::Arc;

use lull_geo::text::{listed, quoted};
use lull_geometry::Progress;

use crate::file_set::FileSet;
use crate::flow::names::Medium;
use crate::flow::series::FlowSeries;
use crate::flow::{floor, laying, period, sorting};
use crate::format::{Bytes, UNREADABLE};
use crate::ground::{Coasts, Coverage, Geography, Ground, UsualWay, trip};
use crate::raster::Raster;
use crate::series::{PointPositions, Reading, Series};
use crate::{Error, Forecast, TableSource, TableSummary, build, csv, framing};

/// If land leaves no way across a map around a trip, the map's width is doubled, at most this many times.
const MOST_WIDENINGS: usize = 3;

/// What a forecast is made of.
#[derive(Clone, Copy)]
struct Layers<'a> {
    /// One series, or the two components of one. Beside a flow there may be none.
    threat: &'a [Series],
    flow: Option<&'a FlowSeries>,
}

impl Forecast {
    /// The size of the largest CSV file.
    pub const MOST_BYTES: usize = 200_000_000;

    /// Fails if a file of this size is too large, so that it need not be loaded to find out.
    pub fn check_size(bytes: u64) -> Result<(), Error> {
        if bytes <= Self::MOST_BYTES as u64 {
            return Ok(());
        }
        let megabytes = bytes.div_ceil(1_000_000);
        Err(Error::PastLimit(format!(
            "the file has {megabytes} MB, and the limit is 200 MB: {}",
            csv::SHRINK
        )))
    }

    /// Reads named CSV files as one table, but loads them only if their size together is within the limit.
    pub fn load_text(
        files: &[(&String, &dyn Bytes)],
        reading: &mut Reading,
        geography: Geography,
    ) -> Result<Self, Error> {
        Self::read_text(&named(files, &Self::load(files)?), reading, geography)
    }

    fn load(files: &[(&String, &dyn Bytes)]) -> Result<Vec<Vec<u8>>, Error> {
        Self::check_size(files.iter().map(|(_, file)| file.size()).sum())?;
        files
            .iter()
            .map(|(_, file)| file.part(0..file.size()).ok_or_else(|| Error::bad_table(UNREADABLE)))
            .collect()
    }

    /// Reads one or more CSV files, each with its name, as one table.
    pub fn read_text(
        files: &[(&str, &[u8])],
        reading: &mut Reading,
        geography: Geography,
    ) -> Result<Self, Error> {
        Self::check_size(files.iter().map(|(_, text)| text.len() as u64).sum())?;
        if let Some(flow) = &reading.source.flow {
            return Self::with_flow(flow, files, &[], reading, geography);
        }
        let table = csv::read(files, reading).and_then(|parts| {
            Self::of_series(
                &parts,
                &mut Reading { progress: &mut |_| (), menu: reading.menu, ..*reading },
                geography,
            )
        });
        with_columns(table, reading)
    }

    /// Reads the flow that the source names, and any threat, from CSV files and from files of other formats. If it names
    /// none, the files do not belong together: the result is then `None`, and the flows that they hold are on the menu.
    pub fn of_mixed_files(
        texts: &[(&String, &dyn Bytes)],
        others: &[&dyn FileSet],
        reading: &mut Reading,
        geography: Geography,
    ) -> Option<Result<Self, Error>> {
        let loaded = Self::load(texts);
        let Some(flow) = &reading.source.flow else {
            others.iter().for_each(|files| reading.menu.offer_flows(&files.variables()));
            csv::offer_flows(&named(texts, &loaded.ok()?), reading);
            return None;
        };
        Some(
            loaded
                .and_then(|loaded| Self::with_flow(flow, &named(texts, &loaded), others, reading, geography)),
        )
    }

    fn with_flow(
        flow: &str,
        texts: &[(&str, &[u8])],
        others: &[&dyn FileSet],
        reading: &mut Reading,
        geography: Geography,
    ) -> Result<Self, Error> {
        let table = csv::files::tables(texts, others.is_empty(), reading).and_then(|tables| {
            let files: Vec<_> =
                tables.iter().map(|table| table as &dyn FileSet).chain(others.iter().copied()).collect();
            let (flow, threat) = sorting::sort(flow, &files, reading)?;
            // The rows of a text have been read by now, and were most of the work.
            let progress: Progress = if others.is_empty() { &mut |_| () } else { reading.progress };
            let reading =
                &mut Reading { progress, source: reading.source, trip: reading.trip, menu: reading.menu };
            Self::of_layers(Layers { threat: &threat, flow: Some(&flow) }, reading, geography)
        });
        let mut table = with_columns(table, reading)?;
        if reading.source.value.is_none() && !table.summary.has_threat() {
            table.summary.notices.extend(passed_over(&table.summary));
        }
        Ok(table)
    }

    /// Reads as much of a series, or of the two components of one, as the trip needs.
    pub fn of_series(parts: &[Series], reading: &mut Reading, geography: Geography) -> Result<Self, Error> {
        Self::of_layers(Layers { threat: parts, flow: None }, reading, geography)
    }

    fn of_layers(layers: Layers, reading: &mut Reading, geography: Geography) -> Result<Self, Error> {
        let Reading { source, trip, .. } = *reading;
        let first = Self::build(layers, source, trip, geography, reading.progress)?;
        let (mut table, mut widenings) = (first.clone(), 0);
        while let Some([x, y, half_width]) =
            table.summary.source.square.filter(|_| source.square.is_none() && table.shuts_off(trip))
        {
            let wider = TableSource {
                square: Some([x, y, 2.0 * half_width]),
                by: first.summary.source.by,
                ..source.clone()
            };
            let may_widen = widenings < MOST_WIDENINGS
                && !(table.summary.units.is_azimuthal() && 2.0 * half_width > framing::MOST_HALF_WIDTH);
            let Some(Ok(built)) =
                may_widen.then(|| Self::build(layers, &wider, trip, geography, reading.progress))
            else {
                return Ok(first);
            };
            (table, widenings) = (built, widenings + 1);
        }
        Ok(table)
    }

    fn build(
        Layers { threat, flow }: Layers,
        source: &TableSource,
        trip: &[[f64; 2]],
        geography: Geography,
        progress: Progress,
    ) -> Result<Self, Error> {
        let (mut summary, rasters) = match flow {
            Some(flow) => beside_flow(threat, flow, source, trip, &mut |share| progress(share / 3.0))?,
            None => build::build(threat, source, trip, None, progress)?,
        };
        let report = &mut |share| progress((1.0 + 2.0 * share) / 3.0);
        let field = flow.map(|flow| laying::lay(flow, source, &mut summary, report)).transpose()?;
        let coasts = geography.coasts(&mut summary)?;
        let rasters: Vec<_> = rasters.into_iter().map(Arc::new).collect();
        let data = Arc::new(Coverage::new(rasters[0].clone(), &summary));
        let is_of_the_sea = threat.first().is_some_and(|series| series.variable.is_of_the_sea())
            || flow.is_some_and(|flow| flow.choice.medium == Some(Medium::Water));
        let stops = match trip {
            // With no trip given, the ends of the default trip stand in, since that is the trip that the preview shows.
            [] if geography.usual == UsualWay::ByVariableOrPlaces
                && source.by.is_none()
                && !is_of_the_sea =>
            {
                trip::first_trip(&summary, &Ground::new(data.clone(), Coasts::default(), &summary))
                    .ends
                    .to_vec()
            }
            _ => trip
                .iter()
                .map(|&place| summary.units.to_map(place))
                .filter(|&stop| data.is_on_map(stop))
                .collect(),
        };
        geography.settle(&mut summary, is_of_the_sea, &data, &coasts, &stops);
        Ok(Self::mapped(Ground::new(data, coasts, &summary), rasters, field, summary))
    }
}

/// The summary and the rasters of the threat that goes with a flow, or of the floor if there is none.
fn beside_flow(
    threat: &[Series],
    flow: &FlowSeries,
    source: &TableSource,
    trip: &[[f64; 2]],
    progress: Progress,
) -> Result<(TableSummary, Vec<Raster>), Error> {
    let (mut summary, rasters) = match threat.first() {
        Some(series) => {
            build::build(threat, source, trip, Some(period::shared(series, flow, source)?), progress)?
        }
        None => floor::build(flow, source, trip, progress)?,
    };
    let grids = threat.first().map(|series| [&series.places, &flow.parts[0].places]);
    let are_two_projections = |[one, other]: [&PointPositions; 2]| {
        (one.curved.is_some() || other.curved.is_some()) && !one.is_like(other)
    };
    if !summary.units.is_geographic() && grids.is_some_and(are_two_projections) {
        summary.notices.push(
            "The threat and the flow are placed by x and y, which are taken to be of one projection.".into(),
        );
    }
    // A column that the user has chosen may be of the flow's file, and must be chosen again when the trip is reopened.
    let read = &mut summary.source;
    for (read, chosen) in [(&mut read.time, &source.time), (&mut read.x, &source.x), (&mut read.y, &source.y)]
    {
        *read = chosen.clone().or(read.take());
    }
    read.flow = Some(flow.choice.text.clone());
    Ok((summary, rasters))
}

/// A notice of the columns that were not used, for a table that turned out to have no threat. One of them may have been meant as
/// the threat, and have cells such as "1.5 m", which are not numbers.
fn passed_over(TableSummary { source, columns, notices, .. }: &TableSummary) -> Option<String> {
    let chosen = [&source.time, &source.x, &source.y, &source.flow].into_iter().flatten();
    let used: Vec<_> = chosen.flat_map(|names| names.split(['+', ':'])).collect();
    let is_told = |name: &str| notices.iter().any(|notice| notice.contains(&quoted(name)));
    let left = columns.iter().filter(|name| {
        !name.is_empty()
            && !used.contains(&name.as_str())
            && !is_told(name)
            && !csv::names_a_place_or_time(name)
    });
    let names = listed(left.map(|name| quoted(name)));
    (!names.is_empty())
        .then(|| format!("There is no threat. If {names} was meant as one, choose it (--value-column)."))
}

fn named<'a>(files: &[(&'a String, &dyn Bytes)], texts: &'a [Vec<u8>]) -> Vec<(&'a str, &'a [u8])> {
    files.iter().zip(texts).map(|((name, _), text)| (&name[..], &text[..])).collect()
}

/// Adds the names of a text's columns to what was made of it.
fn with_columns(table: Result<Forecast, Error>, reading: &Reading) -> Result<Forecast, Error> {
    let columns = reading.menu.columns.clone();
    match table {
        Ok(mut table) => {
            table.summary.columns = columns;
            Ok(table)
        }
        Err(Error::BadTable { message, .. }) => Err(Error::BadTable { message, columns }),
        Err(error) => Err(error),
    }
}
