//! From a reader's series to a table: reads what the map needs, and makes a threat of it.

use lull_geo::Clock;
use lull_geo::text::{number, quoted};
use lull_geometry::Progress;

use crate::framing::{self, Framing};
use crate::raster::Raster;
use crate::series::{Frame, Series};
use crate::values::Values;
use crate::{Error, Missing, RULES, TableSource, TableSummary, members, period};

/// The share of a cell by which a place may lie beyond the edge of the data. See [`Raster::slack`].
const SLACK: f64 = 5e-3;
/// The most that a value may be if it is used as it is.
const MOST_THREAT: f64 = 1e12;
const READ_ANEW: &str = "This trip was saved by a release that read the forecast wrongly in part, so its route and cost may have changed. Check any limit, too.";

/// Returns a table's summary and its rasters. `parts` is one series, or the two components of a vector such as the wind.
/// With members, the first raster is their mean, and one for each member follows. With a flow, `shared_period` is the
/// time that both cover.
pub(crate) fn build(
    parts: &[Series],
    source: &TableSource,
    trip: &[[f64; 2]],
    shared_period: Option<[f64; 2]>,
    progress: Progress,
) -> Result<(TableSummary, Vec<Raster>), Error> {
    let series = &parts[0];
    let framing = framing::frame(&series.places, source, trip)?;
    let all = parts.iter().map(Series::frames_by_member).collect::<Result<Vec<_>, _>>()?;
    check_components(parts, &all)?;
    let frames = &all[0][0];
    let period = shared_period.unwrap_or_else(|| period::covered(series, frames, source));
    let mut wanted = period::wanted(frames, period, &series.clock, source)?;
    let mut values = Values::read(series, &all, &framing, wanted, source, progress)?;
    if source.has_earlier_rules() {
        wanted[0] = values.first_after_empty.map_or(wanted[0], |first| wanted[0].max(first));
    }
    values.timeline.keep(period::covering(&values.timeline.times, wanted, 0));
    series.check_members(&values.timeline.frames, &values.timeline.times, source)?;
    let missing = values.timeline.frames.iter().flatten().filter(|value| value.is_nan()).count();
    let value_range = values.range(source, missing > 0)?;
    if source.as_is && (value_range[0] < 0.0 || value_range[1] > MOST_THREAT) {
        let [low, high] = value_range.map(|value| number(value, 6));
        return Err(Error::bad_table(format!(
            "the values run from {low} to {high}, and a threat must be from 0 to 1e12: have them rescaled, and not used as they are (--as-is)"
        )));
    }
    let Values { timeline, rule, fill_value, mut notices, .. } = values;
    let (from, until) =
        (wanted[0].max(timeline.times[0]), wanted[1].min(timeline.times[timeline.times.len() - 1]));
    let known = timeline.frames.iter().flatten().filter(|value| !value.is_nan());
    let mean = known.sum::<f64>() / (timeline.frames.len() * timeline.frames[0].len() - missing) as f64;
    let value_unit = rule.unit(&series.variable, &series.clock);
    notices.extend(rule.notices(&value_unit));
    let mut source = source.clone();
    if source.has_earlier_rules() && (series.legacy.was_misread || rule.is_new(frames, &source)) {
        notices.push(READ_ANEW.into());
        upgrade_rules(&mut source, &series.clock, [from, until]);
    }

    let Framing { units, names: [x, y], warp, axes: [xs, ys], reach, spacing, square, extent, .. } = framing;
    let (half_width, horizon) = (reach[0].max(reach[1]), until - from);
    let units = units.spanning(half_width, series.clock.clone().starting_at(from), horizon);
    if ![2.0 * half_width, horizon, 2.0 * half_width / horizon].iter().all(|span| (1e-8..1e11).contains(span))
    {
        return Err(Error::bad_table(
            "the extent, the duration and their ratio must be from 1e-8 to 1e11: use other units",
        ));
    }
    let variable =
        parts.get(1).map_or(series.variable.clone(), |second| series.variable.with(&second.variable));
    let direction = variable.is_direction().then(|| {
        format!(
            "{} is a direction, and is taken as a threat that grows with its number.",
            quoted(&variable.name)
        )
    });
    let mut summary = TableSummary {
        source: TableSource {
            time: Some(series.time_name.clone()),
            x: Some(x),
            y: Some(y),
            value: Some(variable.name.clone()),
            geographic: Some(units.is_geographic()),
            square,
            array: None,
            ..source.clone()
        },
        columns: Vec::new(),
        title: if variable.title.is_empty() { variable.name } else { variable.title },
        value_unit,
        value_range,
        mean,
        reach,
        horizon,
        shape: [xs.len(), ys.len(), timeline.times.len()],
        members: series.members.clone(),
        missing,
        fill_value,
        notices: series.notices.iter().cloned().chain(direction).chain(notices).collect(),
        units,
        extent,
        spacing,
        typed: Default::default(),
        flow: None,
    };
    let span = summary.value_span();
    let level = |value: f64| ((value - value_range[0]) / span).clamp(-1e30, 1e30) as f32;
    let mut levels = vec![Vec::new(); all[0].len()];
    for frame in timeline.frames {
        let members = levels.iter_mut().zip(frame.chunks_exact(xs.len() * ys.len()));
        members.for_each(|(levels, values)| levels.push(values.iter().copied().map(level).collect()));
    }
    let from_the_start = |times: &[f64]| times.iter().map(|time| time - from).collect();
    let bare = Raster {
        axes: [xs, ys, from_the_start(&timeline.times)],
        held_until: from_the_start(&timeline.held_until),
        levels: Vec::new(),
        warp,
        spacing,
        stand_in: match source.missing_or_usual() {
            Missing::Avoid => None,
            Missing::Highest => Some(1.0),
            Missing::Value(value) => Some(level(value).clamp(0.0, 1.0)),
        },
        slack: if source.has_first_rules() { 0.0 } else { SLACK },
    };
    if levels.len() > 1 {
        let changed = members::share_gaps(&mut levels, bare.stand_in);
        if changed > 0 && !matches!(source.missing, Some(Missing::Value(_))) {
            let land = if bare.stand_in.is_none() {
                ", or are closed in all if a member never has a value there"
            } else {
                ""
            };
            summary.notices.push(format!(
                "Some values are missing in only some members. They count as the highest{land}."
            ));
        }
        levels.insert(0, members::mean(&levels));
    }
    Ok((summary, levels.into_iter().map(|levels| bare.with_levels(levels)).collect()))
}

/// Upgrades a stored trip's source to the current [`RULES`] and writes out its times, so that the `READ_ANEW` notice is
/// given only once.
fn upgrade_rules(source: &mut TableSource, clock: &Clock, [from, until]: [f64; 2]) {
    // Version 1 differs in more than its times, and a time written as a plain number might be read as a date by the current
    // rules.
    if !source.has_first_rules() && matches!(clock, Clock::Dates { .. }) {
        source.rules = RULES;
        source.start_time = Some(clock.timestamp(from));
        source.end_time = source.end_time.as_ref().map(|_| clock.timestamp(until));
    }
}

fn check_components(parts: &[Series], frames: &[Vec<Vec<Frame>>]) -> Result<(), Error> {
    let [u, v] = parts else { return Ok(()) };
    let units = [&u.variable.unit, &v.variable.unit];
    let are_unlike = units[0] != units[1] && units.iter().all(|unit| !unit.is_empty());
    let Some(fault) = u.mismatch(v, frames).or(are_unlike.then_some("are in different units")) else {
        return Ok(());
    };
    Err(Error::bad_table(format!(
        "{} and {} {fault}, so they have no magnitude: choose one",
        quoted(&u.variable.name),
        quoted(&v.variable.name)
    )))
}
