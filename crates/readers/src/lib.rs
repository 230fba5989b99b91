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

use lull_forecast::reading::{
    Bytes, CRASHED, Format, Geography, ON_ONE_LINE, Reading, Series, Variable, choose_value,
};
use lull_forecast::{Error, Forecast};

/// Some files of one format.
trait FileSet {
    fn variables(&self) -> Vec<Variable>;
    /// One of those, at the level that is chosen.
    fn series(&self, variable: &Variable, reading: &mut Reading) -> Result<Series, Error>;
}

/// Reads one or more files as one forecast. They are named by `file` and `more_files` of the reading's source, in order.
pub fn open(files: Vec<Box<dyn Bytes>>, reading: &mut Reading) -> Result<lull_core::Table, lull_core::Error> {
    Ok(open_with(files, reading, Geography::default())?.into())
}

/// As [`open`], with the coast. `lull_core::Table::from` makes a table of the result.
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
    if let Some(other) =
        inputs.iter().find(|input| (input.format, input.is_array) != (format, inputs[0].is_array))
    {
        return Err(other.refusal("it is not of the first file's format: give files of one format"));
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
