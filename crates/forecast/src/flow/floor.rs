//! Stands in for the threat where there is only a flow. The map, the period and the land are then the flow's.

use std::ops::Range;
use std::rc::Rc;

use lull_geo::Clock;
use lull_geo::text::quoted;
use lull_geometry::Progress;

use super::series::FlowSeries;
use super::speed_unit;
use crate::file_set::NO_TIMES;
use crate::raster::Raster;
use crate::series::{Frame, LegacyReading, Series, Store};
use crate::source::NO_THREAT;
use crate::{Error, TableSource, TableSummary};

/// The summary and the one raster of a threat that is the floor.
pub(crate) fn build(
    flow: &FlowSeries,
    source: &TableSource,
    trip: &[[f64; 2]],
    progress: Progress,
) -> Result<(TableSummary, Vec<Raster>), Error> {
    let source = TableSource { scale: None, accumulated: None, as_is: false, ..source.clone() };
    let (mut summary, mut rasters) =
        crate::build::build(&[series(flow, &source)?], &source, trip, None, progress)?;
    flatten(&mut summary, &mut rasters[0]);
    if flow.is_steady {
        (summary.shape[2], summary.missing) = (1, summary.missing / 2);
    }
    Ok((summary, rasters))
}

/// A series that has a value wherever and whenever the flow has one.
fn series(flow: &FlowSeries, source: &TableSource) -> Result<Series, Error> {
    let [first, second] = &flow.parts;
    let (mut frames, mut clock) = (first.frames_by_member()?.swap_remove(0), first.clock.clone());
    if flow.is_staggered {
        for (frame, other) in frames.iter_mut().zip(second.frames_by_member()?.swap_remove(0)) {
            frame.store = Some(Rc::new(Either([frame.clone(), other])));
        }
    }
    if flow.is_steady {
        if first.time_name == NO_TIMES {
            clock = clock_for(flow, source);
        }
        let times = steady_period(&clock, frames[0].time, first.time_name == NO_TIMES, source)?;
        frames.iter_mut().zip(times).for_each(|(frame, time)| frame.time = time);
    }
    Ok(Series {
        variable: first.variable.clone(),
        places: first.places.clone(),
        time_name: first.time_name.clone(),
        clock,
        members: Vec::new(),
        frames,
        statistic: first.statistic,
        legacy: LegacyReading::default(),
        notices: Vec::new(),
    })
}

/// A clock for a flow whose file has none. It has dates if the user leaves at one. Otherwise it counts seconds on a map in
/// metres and hours on any other, unless the map has no real unit.
fn clock_for(flow: &FlowSeries, source: &TableSource) -> Clock {
    if source.start_time.as_ref().is_some_and(|text| text.trim().parse::<f64>().is_err()) {
        return Clock::utc();
    }
    let places = &flow.parts[0].places;
    let is_geographic = places.curved.is_some() || places.axes.iter().any(|axes| axes.are_degrees);
    let length = match &places.axes {
        Some(axes) if !source.geographic.unwrap_or(is_geographic) => &axes.unit,
        _ => "km",
    };
    let unit = match speed_unit::factor(&format!("{length}/s"), "m/s") {
        None => "",
        Some(metres) if metres <= 1.0 => "s",
        Some(_) => "h",
    };
    let chosen = source.time_unit.as_deref().filter(|unit| lull_geo::quantity::seconds_in(unit).is_some());
    Clock::Numbers { first: 0.0, unit: chosen.unwrap_or(unit).into() }
}

/// A steady flow holds at any time, so the user's own times are its period. They count from that of its frame, if it has one.
fn steady_period(
    clock: &Clock,
    time: f64,
    is_timeless: bool,
    source: &TableSource,
) -> Result<[f64; 2], Error> {
    let after = |origin: f64, text: &str, what: &str, flag: &str| {
        let read = clock.clone().starting_at(origin).parse(text, source.date_order);
        read.map(|time| origin + time).map_err(|allowed| {
            Error::bad_table(format!("the {what}, {}, must be {allowed} ({flag})", quoted(text)))
        })
    };
    let from =
        source.start_time.as_ref().map_or(Ok(time), |text| after(time, text, "time of leaving", "--from"))?;
    let first = if is_timeless { from } else { from.min(time) };
    let Some(text) = &source.end_time else {
        let example =
            if let Clock::Numbers { .. } = clock { clock.timestamp(from + 24.0) } else { "24".into() };
        return Err(Error::bad_table(format!(
            "the flow is steady and there is no threat, so nothing says how long the trip may take. Give the time by which it must end (--until {example})"
        )));
    };
    let until = after(first, text, "last time", "--until")?;
    if until <= from {
        return Err(Error::bad_table("the last time must be after the time of leaving (--until)"));
    }
    Ok([first, until])
}

/// One frame of the first component, with the second's value wherever the first has none.
struct Either([Frame; 2]);

impl Store for Either {
    fn read(&self, _: Range<usize>, window: &[Range<usize>; 2]) -> Result<Vec<f64>, Error> {
        let mut values = vec![f64::NAN; window[0].len() * window[1].len()];
        for Frame { store, index, .. } in &self.0 {
            let own = store.as_ref().map_or(Ok(Vec::new()), |store| store.read(*index..index + 1, window))?;
            values
                .iter_mut()
                .zip(own)
                .filter(|(value, _)| value.is_nan())
                .for_each(|(value, own)| *value = own);
        }
        Ok(values)
    }
}

/// Keeps nothing of what was read but where it never has a value.
fn flatten(summary: &mut TableSummary, raster: &mut Raster) {
    let level =
        |point: usize| if raster.levels.iter().all(|frame| frame[point].is_nan()) { f32::NAN } else { 0.0 };
    let floor: Vec<_> = (0..raster.levels[0].len()).map(level).collect();
    (raster.levels, raster.axes[2], raster.held_until) =
        (vec![floor; 2], vec![0.0, summary.horizon], Vec::new());
    raster.stand_in = raster.stand_in.map(|_| 0.0);
    summary.source.value = Some(NO_THREAT.into());
    (summary.title, summary.value_unit) = ("No threat".into(), String::new());
    (summary.value_range, summary.mean, summary.notices) = ([0.0; 2], 0.0, Vec::new());
}
