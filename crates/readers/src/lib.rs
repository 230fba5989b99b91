//! Opens forecasts as people download them: bytes in, a table out.
//!
//! `netcdf` and `grib` each list a file's variables, and give one as a series of frames that are not
//! read yet. `lull-forecast` then reads the part of it that the trip needs. `npy` reads an array, which is used whole.
//! Only [`open`] knows `lull-core`, whose table it returns.

mod alignment;
mod archive;
mod grib;
mod input;
mod netcdf;
mod npy;
mod projection;
mod zstandard;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use lull_forecast::reading::{
    Bytes, CRASHED, FileSet, Format, Geography, Menu, ON_ONE_LINE, Reading, choose_value,
};
use lull_forecast::{Error, Forecast};

use crate::input::Input;

/// Reads one or more files as one forecast. They are named by `file` and `more_files` of the reading's source, in order.
pub fn open(
    files: Vec<Box<dyn Bytes>>,
    reading: &mut lull_core::reading::Reading,
) -> Result<lull_core::Table, lull_core::Error> {
    let mut menu = Menu::default();
    let own = &mut Reading {
        source: reading.source,
        trip: reading.trip,
        menu: &mut menu,
        progress: reading.progress,
    };
    let forecast = open_with(files, own, Geography::default());
    *reading.menu =
        lull_core::reading::Menu { columns: menu.columns, values: menu.values, levels: menu.levels };
    Ok(forecast?.into())
}

/// As [`open`], with the coast, and with the flows in its menu. `lull_core::Table::from` makes a table of the result.
pub fn open_with(
    files: Vec<Box<dyn Bytes>>,
    reading: &mut Reading,
    geography: Geography,
) -> Result<Forecast, Error> {
    // Where a panic aborts, the program's own hook has to say this.
    catch_unwind(AssertUnwindSafe(|| read(files, reading, geography)))
        .unwrap_or_else(|_| Err(Error::bad_table(CRASHED)))
}

fn read(files: Vec<Box<dyn Bytes>>, reading: &mut Reading, geography: Geography) -> Result<Forecast, Error> {
    let inputs = archive::open_all(files, reading.source)?;
    let format = inputs.first().ok_or_else(|| Error::bad_table("there is no file"))?.format;
    let other = inputs.iter().find(|input| (input.format, input.is_array) != (format, inputs[0].is_array));
    if other.is_some() || reading.source.flow.is_some() {
        if let Some(forecast) = read_with_flow(&inputs, reading, geography) {
            return forecast;
        }
        let cause = format!(
            "it is not of the first file's format: give files of one format{}",
            reading.menu.flow_as_remedy()
        );
        return Err(other.unwrap_or(&inputs[0]).refusal(cause));
    }
    if inputs.iter().all(|input| input.is_array) {
        return npy::read(&inputs, reading);
    }
    let files: Box<dyn FileSet> = match format {
        Format::NetCdf => {
            let files = netcdf::Files::open(inputs)?;
            match files.read_as_array(reading) {
                Some(array) => return array,
                None => Box::new(files),
            }
        }
        Format::Grib => Box::new(grib::Records::index(inputs, &mut |share| (reading.progress)(0.1 * share))?),
        _ => {
            let texts: Vec<_> = inputs.iter().map(|input| (&input.name, &*input.bytes)).collect();
            return Forecast::load_text(&texts, reading, geography);
        }
    };
    let variables = files.variables();
    reading.menu.offer_flows(&variables);
    let chosen = choose_value(&variables, "variable", reading)?;
    let parts = chosen
        .into_iter()
        .map(|index| files.series(&variables[index], reading))
        .collect::<Result<Vec<_>, _>>()?;
    let progress = &mut |share| (reading.progress)(0.1 + 0.9 * share);
    Forecast::of_series(
        &parts,
        &mut Reading { source: reading.source, trip: reading.trip, menu: reading.menu, progress },
        geography,
    )
}

/// Reads files that may be of several formats. If the source names no flow, it only puts on the menu those that they hold.
fn read_with_flow(
    inputs: &[Arc<Input>],
    reading: &mut Reading,
    geography: Geography,
) -> Option<Result<Forecast, Error>> {
    let sets = match file_sets(inputs, reading) {
        Ok(sets) => sets,
        Err(error) => return reading.source.flow.as_ref().map(|_| Err(error)),
    };
    let texts = inputs.iter().filter(|input| input.format == Format::Text);
    let progress = &mut |share| (reading.progress)(0.1 + 0.9 * share);
    Forecast::of_mixed_files(
        &Vec::from_iter(texts.map(|input| (&input.name, &*input.bytes))),
        &Vec::from_iter(sets.iter().map(|set| &**set)),
        &mut Reading { source: reading.source, trip: reading.trip, menu: reading.menu, progress },
        geography,
    )
}

/// The NetCDF files as one set, and the GRIB files as another, where there are any.
fn file_sets(inputs: &[Arc<Input>], reading: &mut Reading) -> Result<Vec<Box<dyn FileSet>>, Error> {
    const NO_PLACES: &str = "an array has no coordinates or units, so it cannot hold a flow or go with one: give the values with their x, y and time";
    if let Some(array) = inputs.iter().find(|input| input.is_array) {
        return Err(array.refusal(NO_PLACES));
    }
    let of = |format| {
        Some(Vec::from_iter(inputs.iter().filter(|input| input.format == format).cloned()))
            .filter(|own| !own.is_empty())
    };
    let mut sets: Vec<Box<dyn FileSet>> = Vec::new();
    if let Some(own) = of(Format::NetCdf) {
        let files = netcdf::Files::open(own.clone())?;
        if files.variables().is_empty() {
            return Err(own[0].refusal(NO_PLACES));
        }
        sets.push(Box::new(files));
    }
    if let Some(own) = of(Format::Grib) {
        sets.push(Box::new(grib::Records::index(own, &mut |share| (reading.progress)(0.1 * share))?));
    }
    Ok(sets)
}

/// The most points in a frame, which is twice as many as the finest radar mosaics have.
const MOST_POINTS: f64 = 5e7;

fn check_points([across, up]: [u64; 2]) -> Result<[usize; 2], Error> {
    if across as f64 * up as f64 > MOST_POINTS || across.max(up) > 1_000_000 {
        return Err(Error::PastLimit(format!(
            "the file claims {across} × {up} points in a frame, and the limit is 50 million: it may be damaged"
        )));
    }
    if across.min(up) < 2 {
        return Err(Error::bad_table(ON_ONE_LINE));
    }
    Ok([across as usize, up as usize])
}
