//! Puts a flow on the threat's clock, and finds the times that both cover.

use lull_geo::Clock;

use super::series::FlowSeries;
use crate::series::Series;
use crate::{Error, TableSource, period};

/// The time on another clock, for a time on the flow's.
pub(crate) fn time_on(clock: &Clock, flow: &FlowSeries, time: f64) -> Result<f64, Error> {
    flow.parts[0].clock.time_on(clock, time).ok_or_else(|| {
        let kind = |clock: &Clock| match clock {
            Clock::Dates { has_day: true, .. } => "dates".into(),
            Clock::Dates { .. } => "times of day".into(),
            Clock::Numbers { unit, .. } if unit.is_empty() => "plain numbers".into(),
            Clock::Numbers { unit, .. } => format!("counted in {unit}"),
        };
        Error::bad_table(format!(
            "the threat's times are {} and the flow's are {}, so they are not on one clock: give both dates, or say what \
             the numbers in a CSV file count (--time-unit \"hours since 2024-03-09\")",
            kind(clock),
            kind(&flow.parts[0].clock)
        ))
    })
}

/// A notice, if something has to be assumed to compare the flow's clock with the threat's.
pub(crate) fn assumption(flow: &FlowSeries, threat: &Clock) -> Option<String> {
    let what = match (&flow.parts[0].clock, threat) {
        _ if flow.is_steady => return None,
        (Clock::Dates { zone, .. }, Clock::Dates { zone: other, .. })
            if zone.is_empty() != other.is_empty() =>
        {
            "a time zone, so the other is taken to be in UTC"
        }
        (Clock::Numbers { unit, .. }, Clock::Numbers { unit: other, .. })
            if unit.is_empty() != other.is_empty() =>
        {
            "a unit for its times, so the other is taken to count the same"
        }
        _ => return None,
    };
    Some(format!("Of the threat and the flow, only one has {what}."))
}

/// The first and the last time at which both a threat and a flow are known, on the threat's clock.
pub(crate) fn shared(threat: &Series, flow: &FlowSeries, source: &TableSource) -> Result<[f64; 2], Error> {
    let of_threat = period::covered(threat, &threat.frames_by_member()?[0], source);
    if flow.is_steady {
        return Ok(of_threat);
    }
    let series = &flow.parts[0];
    let own = period::covered(series, &series.frames_by_member()?[0], &TableSource::default());
    let [first, last] = own.map(|time| time_on(&threat.clock, flow, time));
    // Converting a time may round it, which must not cost the trip its first or last frame.
    let rounding = 1e-9 * (of_threat[1] - of_threat[0]);
    let [first, last] = [first?, last?];
    let from = if first > of_threat[0] + rounding { first } else { of_threat[0] };
    let until = if last < of_threat[1] - rounding { last } else { of_threat[1] };
    if until - from > rounding {
        return Ok([from, until]);
    }
    let span = |clock: &Clock, times: [f64; 2]| times.map(|time| clock.timestamp(time)).join(" to ");
    Err(Error::bad_table(format!(
        "the threat runs from {}, and the flow from {}, so they have no time in common: give files for the same period",
        span(&threat.clock, of_threat),
        span(&series.clock, own)
    )))
}
