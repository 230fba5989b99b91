//! The times that a trip may use, and the frames that are needed for them.

use std::ops::Range;

use lull_geo::Clock;
use lull_geo::text::quoted;
use lull_geometry::ascending;

use crate::series::{Frame, Series, Statistic};
use crate::{Error, TableSource, intervals};

/// Puts frames in order of time. Fails unless there are at least two, each at its own time.
pub(crate) fn in_order(frames: &[Frame], clock: &Clock) -> Result<Vec<Frame>, Error> {
    let times: Vec<_> = frames.iter().map(|frame| frame.time).collect();
    if !times.iter().all(|time| time.abs() < 1e18) {
        return Err(Error::bad_table("a time is missing or out of range: the file may be damaged"));
    }
    let frames: Vec<_> = ascending(&times).into_iter().map(|index| frames[index].clone()).collect();
    let cause = match (&frames[..], frames.windows(2).find(|pair| pair[0].time == pair[1].time)) {
        ([], _) => "the file has no frame".into(),
        ([only], _) => format!(
            "there is a single frame, for {}: a plan needs at least two times, so give the other files too",
            clock.timestamp(only.time)
        ),
        (_, Some(pair)) => format!("there are two frames for {}: keep one", clock.timestamp(pair[0].time)),
        _ => return Ok(frames),
    };
    Err(Error::bad_table(cause))
}

/// The first and the last time that a trip may use.
pub(crate) fn covered(series: &Series, frames: &[Frame], source: &TableSource) -> [f64; 2] {
    let ends = [frames[0].time, frames[frames.len() - 1].time];
    match source.statistic_of(series.statistic) {
        _ if source.has_earlier_rules() => series.legacy.period.unwrap_or(ends),
        Statistic::Instant | Statistic::PerhapsSum => ends,
        _ => [intervals::beginning(frames), ends[1]],
    }
}

/// The first and last time that the user has asked for, of a file that runs from `first` to `last`.
pub(crate) fn wanted(
    frames: &[Frame],
    [first, last]: [f64; 2],
    clock: &Clock,
    source: &TableSource,
) -> Result<[f64; 2], Error> {
    let (own, rounding) = (clock.clone().starting_at(first), 1e-9 * (last - first));
    let what = if source.flow.is_some() { "there is data" } else { "the file runs" };
    let span = format!("{what} from {} to {}", clock.timestamp(first), clock.timestamp(last));
    let read = |text: &Option<String>, what: &str, flag: &str, open: f64| {
        let Some(text) = text else { return Ok(open) };
        let refuse =
            |fault: &str| Error::bad_table(format!("the {what}, {}, {fault} ({flag})", quoted(text)));
        let time = first
            + own.parse(text, source.date_order).map_err(|allowed| refuse(&format!("must be {allowed}")))?;
        let time =
            frames.iter().map(|frame| frame.time).find(|at| (at - time).abs() <= rounding).unwrap_or(time);
        let is_covered = if open < 0.0 { (first..last).contains(&time) } else { time > first };
        if is_covered { Ok(time) } else { Err(refuse(&format!("leaves no forecast: {span}"))) }
    };
    let from = read(&source.start_time, "time of leaving", "--from", f64::NEG_INFINITY)?.max(first);
    let until = read(&source.end_time, "last time", "--until", f64::INFINITY)?.min(last);
    if from < until {
        Ok([from, until])
    } else {
        Err(Error::bad_table("the last time must be after the time of leaving (--until)"))
    }
}

/// The indices of the fewest `times` that cover a period, and `spare` more on each side.
pub(crate) fn covering(times: &[f64], [from, until]: [f64; 2], spare: usize) -> Range<usize> {
    let start = times.partition_point(|&time| time <= from).saturating_sub(1 + spare);
    start..(times.partition_point(|&time| time < until) + 1 + spare).min(times.len())
}
