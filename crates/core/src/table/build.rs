//! From a reader's series to a table: reads what the map needs, and makes a threat of it.

use std::ops::Range;
use std::rc::Rc;

use super::framing::{self, Framing};
use super::marks::{self, Frames};
use super::raster::Raster;
use super::series::{Frame, MOST_VALUES, Series, Store};
use super::{Missing, TableSource, TableSummary, members, period, totals};
use crate::clock::Clock;
use crate::text::{number, quoted};
use crate::{Error, Progress, Units};

/// Frames are read together, since a file may pack many into one chunk, but no more values or frames than these.
const BATCH: [usize; 2] = [4_000_000, 96];
const FIRST_BATCH: usize = 8;
const SLACK: f64 = 5e-3;

/// The values on their way to becoming a threat. Each frame holds one member after another.
struct Values {
    frames: Frames,
    times: Vec<f64>,
    unit: String,
    fill_value: Option<f64>,
    notices: Vec<String>,
}

/// `parts` is a series, or the two components of one. With members, the rasters are their mean and then each of them.
pub(super) fn build(
    parts: &[Series],
    source: &TableSource,
    trip: &[[f64; 2]],
    progress: Progress,
) -> Result<(TableSummary, Vec<Raster>), Error> {
    let series = &parts[0];
    let framing = framing::frame(&series.places, source, trip)?;
    let all = parts.iter().map(Series::frames_by_member).collect::<Result<Vec<_>, _>>()?;
    check_components(parts, &all)?;
    let wanted = period::wanted(&all[0][0], &series.clock, source)?;
    let mut values = Values::read(series, &all, &framing, wanted, source, progress)?;
    let needed = period::covering(&values.times, wanted, 0);
    (values.frames, values.times) =
        (values.frames.drain(needed.clone()).collect(), values.times[needed].to_vec());
    series.check_members(&values.frames, &values.times, source)?;
    let (from, until) = (wanted[0].max(values.times[0]), wanted[1].min(values.times[values.times.len() - 1]));
    let missing = values.frames.iter().flatten().filter(|value| value.is_nan()).count();
    let value_range = values.range(source, missing > 0)?;
    let known = values.frames.iter().flatten().filter(|value| !value.is_nan());
    let mean = known.sum::<f64>() / (values.frames.len() * values.frames[0].len() - missing) as f64;

    let Framing { units, names: [x, y], warp, axes: [xs, ys], reach, spacing, square, .. } = framing;
    let units = Units {
        clock: series.clock.clone().starting_at(from),
        spans: [2.0 * reach[0].max(reach[1]), until - from],
        ..units
    };
    if !units.spans.iter().chain(&[units.spans[0] / units.spans[1]]).all(|span| (1e-8..1e11).contains(span)) {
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
            geographic: Some(units.geographic),
            square,
            ..source.clone()
        },
        columns: Vec::new(),
        title: if variable.title.is_empty() { variable.name } else { variable.title },
        value_unit: values.unit,
        value_range,
        mean,
        reach,
        horizon: until - from,
        shape: [xs.len(), ys.len(), values.times.len()],
        members: series.members.clone(),
        missing,
        fill_value: values.fill_value,
        notices: series.notices.iter().cloned().chain(direction).chain(values.notices).collect(),
        units,
    };
    let span = summary.value_span();
    let level = |value: f64| ((value - value_range[0]) / span).clamp(-1e30, 1e30) as f32;
    let mut levels = vec![Vec::new(); all[0].len()];
    for frame in values.frames {
        let members = levels.iter_mut().zip(frame.chunks_exact(xs.len() * ys.len()));
        members.for_each(|(levels, values)| levels.push(values.iter().copied().map(level).collect()));
    }
    let bare = Raster {
        axes: [xs, ys, values.times.iter().map(|time| time - from).collect()],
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

fn check_components(parts: &[Series], frames: &[Vec<Vec<Frame>>]) -> Result<(), Error> {
    let ([u, v], [east, north]) = (parts, frames) else { return Ok(()) };
    let fault = if !u.places.is_like(&v.places) {
        "are on different grids"
    } else if u.clock != v.clock
        || !east[0].iter().map(|frame| frame.time).eq(north[0].iter().map(|frame| frame.time))
    {
        "are given for different times"
    } else if u.members != v.members {
        "are given for different members"
    } else if u.variable.unit != v.variable.unit && !u.variable.unit.is_empty() && !v.variable.unit.is_empty()
    {
        "are in different units"
    } else {
        return Ok(());
    };
    Err(Error::bad_table(format!(
        "{} and {} {fault}, so they have no magnitude: choose one",
        quoted(&u.variable.name),
        quoted(&v.variable.name)
    )))
}

impl Values {
    fn read(
        series: &Series,
        all: &[Vec<Vec<Frame>>],
        framing: &Framing,
        wanted: [f64; 2],
        source: &TableSource,
        progress: Progress,
    ) -> Result<Self, Error> {
        let (first, members) = (&all[0][0], all[0].len());
        let times: Vec<_> = first.iter().map(|frame| frame.time).collect();
        let share_a_start =
            first.windows(2).any(|pair| pair[0].since.is_some() && pair[0].since == pair[1].since);
        let may_be_totals = source.accumulated.unwrap_or(share_a_start || series.is_called_total);
        let needed = period::covering(&times, wanted, usize::from(may_be_totals));
        let [across, up] = framing.lines.each_ref().map(Vec::len);
        if across as f64 * up as f64 * (needed.len() * all.len() * members) as f64 > MOST_VALUES {
            let times = if members > 1 { format!(", in {members} members,") } else { String::new() };
            return Err(Error::PastLimit(format!(
                "{across} × {up} points at {} times{times} are past the limit of 100 million values: \
                 give a shorter trip or fewer times (--start, --goal, --from, --until)",
                needed.len()
            )));
        }

        let mut values = Self {
            frames: Vec::new(),
            times: Vec::new(),
            unit: series.variable.unit.clone(),
            fill_value: None,
            notices: Vec::new(),
        };
        for (index, part) in all.iter().enumerate() {
            let mut frames = Frames::new();
            for (member, own) in part.iter().enumerate() {
                let own = gather(&own[needed.clone()], &framing.lines, &mut |share| {
                    progress(((index * members + member) as f64 + share) / (all.len() * members) as f64)
                })?;
                if member == 0 {
                    frames = own;
                    frames.iter_mut().for_each(|frame| frame.reserve_exact(frame.len() * (members - 1)));
                } else {
                    frames.iter_mut().zip(own).for_each(|(frame, own)| frame.extend(own));
                }
            }
            values.fill_value = marks::blank(&mut frames, source).or(values.fill_value);
            let eastward = frames.iter_mut().flatten().zip(values.frames.iter().flatten());
            eastward.for_each(|(north, east)| *north = (*north * *north + east * east).sqrt());
            values.frames = frames;
        }
        values.notices.extend(
            values
                .fill_value
                .map(|mark| format!("The value {} is taken to mark missing data.", number(mark, 6))),
        );
        let kept = values.drop_empty_frames(&first[needed], &series.clock, source, framing)?;

        let look_so = totals::look_like_totals(&values.frames);
        if source.accumulated.unwrap_or(share_a_start || (series.is_called_total && look_so)) {
            values.make_rates(&kept.iter().map(|frame| frame.since).collect::<Vec<_>>(), &series.clock);
        } else if look_so && source.accumulated.is_none() && values.frames.len() > 2 {
            values.notices.push("The values never fall, so they may be totals since the forecast began. If so, say so, and rates are used (--accumulated).".into());
        }
        Ok(values)
    }

    /// Returns the frames that are left.
    fn drop_empty_frames<'a>(
        &mut self,
        frames: &'a [Frame],
        clock: &Clock,
        source: &TableSource,
        framing: &Framing,
    ) -> Result<Vec<&'a Frame>, Error> {
        let has_value = |values: &Vec<f64>| values.iter().any(|value| !value.is_nan());
        if !self.frames.iter().any(has_value) {
            let remedy =
                if framing.square.is_some() { " around this trip: move it, or choose" } else { ": choose" };
            return Err(Error::bad_table(format!(
                "every value is missing{remedy} another value column (--value-column)"
            )));
        }
        let is_kept = |(values, frame): &(Vec<f64>, &Frame)| {
            source.has_first_rules() || frame.store.is_none() || has_value(values)
        };
        let (kept, dropped): (Vec<_>, Vec<_>) = self.frames.drain(..).zip(frames).partition(is_kept);
        if let Some((_, first)) = dropped.first() {
            let (time, more) = (clock.timestamp(first.time), dropped.len() - 1);
            let which = if more == 0 {
                format!("The frame for {time} is")
            } else {
                format!("The frame for {time} and {more} more are")
            };
            if kept.len() < 2 {
                return Err(Error::bad_table(format!(
                    "{which} empty, which leaves a single frame: a plan needs at least two times"
                )));
            }
            self.notices.push(format!("{which} dropped for having no value at all."));
        }
        let kept_frames: Vec<_>;
        (self.frames, kept_frames) = kept.into_iter().unzip();
        self.times = kept_frames.iter().map(|frame| frame.time).collect();
        Ok(kept_frames)
    }

    fn make_rates(&mut self, since: &[Option<f64>], clock: &Clock) {
        let restarts;
        (self.times, restarts) = totals::into_rates(&mut self.frames, &self.times, since);
        let per = if let Clock::Numbers { unit, .. } = clock { unit } else { "h" };
        if !self.unit.is_empty() && !per.is_empty() {
            self.unit = format!("{}/{per}", self.unit);
        }
        self.notices.push("The values are totals, so the threat is how fast they rise.".into());
        self.notices.extend((restarts > 0).then(|| {
            format!(
                "The totals fall in {restarts} of the frames, and are taken to start again from zero there."
            )
        }));
    }

    /// The values that become the least and the most threat.
    fn range(&mut self, source: &TableSource, has_gaps: bool) -> Result<[f64; 2], Error> {
        let own @ [low, high] = marks::range(&self.frames, |_| true);
        match (source.scale, source.missing_or_usual()) {
            _ if self.times.len() < 2 || low > high => {
                Err(Error::bad_table("there are no values for these times: choose others (--from, --until)"))
            }
            (Some(scale @ [low, high]), _) if low < high && (high - low).is_finite() => Ok(scale),
            (Some(_), _) => {
                Err(Error::bad_table("the scale must run from a lower value to a higher (--scale)"))
            }
            (None, missing) => {
                self.notices.extend(marks::without_spikes(&self.frames, own).map(|rest| {
                    let ([from, to], spike) = (rest.map(|value| number(value, 3)), number(if rest[1] < high { high } else { low }, 6));
                    format!("A spike of {spike} flattens the other values, which run from {from} to {to}. A scale of your own clips it (--scale {from},{to}).")
                }));
                Ok(match missing {
                    Missing::Value(value) if has_gaps => [low.min(value), high.max(value)],
                    _ => own,
                })
            }
        }
    }
}

/// Reads some columns and rows of each frame.
fn gather(frames: &[Frame], lines: &[Vec<usize>; 2], progress: Progress) -> Result<Frames, Error> {
    let window: [Range<usize>; 2] = lines
        .each_ref()
        .map(|lines| lines.iter().copied().min().unwrap_or(0)..lines.iter().max().map_or(0, |last| last + 1));
    let area = window[0].len() * window[1].len();
    let follows = |a: &Frame, b: &Frame| {
        b.index == a.index + 1
            && a.store.as_ref().zip(b.store.as_ref()).is_some_and(|(a, b)| Rc::ptr_eq(a, b))
    };
    let mut gathered = Vec::new();
    while let Some(run) = frames[gathered.len()..].chunk_by(follows).next() {
        // The first batches are short, so that progress shows at once.
        let most = (BATCH[0] / area).clamp(1, BATCH[1]).min(gathered.len().max(FIRST_BATCH));
        let batch = &run[..most.min(run.len())];
        let read = |store: &Rc<dyn Store>| store.read(batch[0].index..batch[0].index + batch.len(), &window);
        let values = batch[0].store.as_ref().map_or_else(|| Ok(vec![f64::NAN; area]), read)?;
        if values.len() != area * batch.len() {
            return Err(Error::bad_table("a frame has the wrong number of values: the file may be damaged"));
        }
        for frame in values.chunks_exact(area) {
            let mut kept = Vec::with_capacity(lines[0].len() * lines[1].len());
            for row in lines[1].iter().map(|j| &frame[(j - window[1].start) * window[0].len()..]) {
                kept.extend(lines[0].iter().map(|i| row[i - window[0].start]));
            }
            gathered.push(kept);
        }
        progress(gathered.len() as f64 / frames.len() as f64);
    }
    Ok(gathered)
}
