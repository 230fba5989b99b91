//! A series' values on their way to becoming a threat.

use std::ops::Range;

use lull_geo::Clock;
use lull_geo::text::number;
use lull_geometry::Progress;

use crate::fill_values::{self, Frames};
use crate::framing::Framing;
use crate::gather::gather_members;
use crate::interval_rule::{Rule, is_all_zeros};
use crate::intervals::{self, Timeline};
use crate::series::{Frame, MOST_VALUES, Series, Statistic};
use crate::{Error, Missing, TableSource, period};

/// If a file gives no intervals for its sums, running totals are recognized by how they rise. This many extra frames are
/// read on each side for that.
const FRAMES_WATCHED: usize = 12;

pub(crate) struct Values {
    /// Each frame holds one member after another.
    pub timeline: Timeline,
    pub rule: Rule,
    /// The time of the first frame, if those before it were empty.
    pub first_after_empty: Option<f64>,
    pub fill_value: Option<f64>,
    pub notices: Vec<String>,
}

impl Values {
    /// `all` has the frames of each member, for the series or for each of its two components.
    pub fn read(
        series: &Series,
        all: &[Vec<Vec<Frame>>],
        framing: &Framing,
        wanted: [f64; 2],
        source: &TableSource,
        progress: Progress,
    ) -> Result<Self, Error> {
        let (frames, statistic) = (&all[0][0], source.statistic_of(series.statistic));
        let needed = needed(all, framing, wanted, statistic)?;
        let (mut parts, mut fill_value) = (Vec::new(), None);
        for (index, members) in all.iter().enumerate() {
            let report = &mut |share| progress((index as f64 + share) / all.len() as f64);
            let mut part = gather_members(members, needed.clone(), &framing.lines, report)?;
            fill_value = fill_values::blank(&mut part, source).or(fill_value);
            parts.push(part);
        }
        let mut notices = Vec::from_iter(
            fill_value.map(|mark| format!("The value {} is taken to mark missing data.", number(mark, 6))),
        );
        let mut kept: Vec<_> = needed.clone().collect();
        if !parts.iter().all(|part| part.iter().any(|values| has_value(values))) {
            let remedy =
                if framing.square.is_some() { " around this trip: move it, or choose" } else { ": choose" };
            return Err(Error::bad_table(format!(
                "every value is missing{remedy} another value column (--value-column)"
            )));
        }

        let is_empty = |frame: &Frame, values: &[f64]| {
            !source.has_first_rules() && frame.store.is_some() && !has_value(values)
        };
        let empty = drop_frames(&mut parts, &mut kept, |k, parts| {
            parts.iter().any(|values| is_empty(&frames[k], values))
        });
        if let Some(which) = which_frames(&empty, frames, &series.clock) {
            if kept.len() < 2 {
                return Err(Error::bad_table(format!(
                    "{which} empty, which leaves a single frame: a plan needs at least two times"
                )));
            }
            notices.push(format!("{which} dropped for having no value at all."));
        }

        let mut rule = Rule::new(statistic, &series.variable, frames, &kept, &parts[0], source);
        let first_after_empty = (kept[0] > needed.start).then(|| frames[kept[0]].time);

        if rule.covers_intervals() {
            let (offsets, intervals) = (kept.clone(), std::mem::take(&mut rule.intervals));
            let interval_of = |k: &usize| intervals[offsets.partition_point(|offset| offset < k)];
            let placeholders = drop_frames(&mut parts, &mut kept, |k, parts| {
                let [since, end] = interval_of(&k);
                since == end && parts.iter().all(|values| is_all_zeros(values))
            });
            rule.intervals = kept.iter().map(interval_of).collect();
            notices.extend(
                which_frames(&placeholders, frames, &series.clock).map(|which| {
                    format!("{which} dropped for being all zeros, over an interval of no length.")
                }),
            );
        }
        let timelines =
            parts.into_iter().map(|part| Timeline::of(rule.statistic, part, &rule.intervals, rule.beginning));
        let timeline = timelines.reduce(magnitude).unwrap_or_default();
        Ok(Self { timeline, rule, first_after_empty, fill_value, notices })
    }

    /// The values that become the least and the most threat.
    pub fn range(&mut self, source: &TableSource, has_gaps: bool) -> Result<[f64; 2], Error> {
        let own @ [low, high] = fill_values::range(&self.timeline.frames, |_| true);
        match (source.scale, source.missing_or_usual()) {
            _ if self.timeline.times.len() < 2 || low > high => {
                Err(Error::bad_table("there are no values for these times: choose others (--from, --until)"))
            }
            (Some(scale @ [low, high]), _) if low < high && (high - low).is_finite() => Ok(scale),
            (Some(_), _) => {
                Err(Error::bad_table("the scale must run from a lower value to a higher (--scale)"))
            }
            (None, missing) => {
                self.notices.extend(fill_values::without_spikes(&self.timeline.frames, own).map(|rest| {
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

/// The frames to read. Fails if they hold too many values.
fn needed(
    all: &[Vec<Vec<Frame>>],
    framing: &Framing,
    wanted: [f64; 2],
    statistic: Statistic,
) -> Result<Range<usize>, Error> {
    let (frames, members) = (&all[0][0], all[0].len());
    let times: Vec<_> = frames.iter().map(|frame| frame.time).collect();
    let with_spare = |spare: usize| {
        let Range { start, end } = period::covering(&times, wanted, spare);
        intervals::first_needed(&frames[..end], start)..end
    };
    let [across, up] = framing.lines.each_ref().map(Vec::len);
    let fits = |needed: &Range<usize>| {
        across as f64 * up as f64 * (needed.len() * all.len() * members) as f64 <= MOST_VALUES
    };
    let least = match statistic {
        Statistic::Instant => period::covering(&times, wanted, 0),
        _ => with_spare(1),
    };
    if !fits(&least) {
        let in_members = if members > 1 { format!(", in {members} members,") } else { String::new() };
        return Err(Error::PastLimit(format!(
            "{across} × {up} points at {} times{in_members} are past the limit of 100 million values: \
             give a shorter trip or fewer times (--start, --goal, --from, --until)",
            least.len()
        )));
    }
    let is_in_doubt = matches!(statistic, Statistic::Sum | Statistic::PerhapsSum)
        && frames.iter().all(|frame| frame.since.is_none());
    Ok(Some(with_spare(FRAMES_WATCHED)).filter(|more| is_in_doubt && fits(more)).unwrap_or(least))
}

pub(crate) fn has_value(values: &[f64]) -> bool {
    values.iter().any(|value| !value.is_nan())
}

/// Removes the frames that `is_dropped` picks from each part, and their indices from `kept`. Returns those indices.
fn drop_frames(
    parts: &mut [Frames],
    kept: &mut Vec<usize>,
    is_dropped: impl Fn(usize, &[&[f64]]) -> bool,
) -> Vec<usize> {
    let mut dropped = Vec::new();
    for index in (0..kept.len()).rev() {
        if is_dropped(kept[index], &parts.iter().map(|part| &part[index][..]).collect::<Vec<_>>()) {
            parts.iter_mut().for_each(|part| drop(part.remove(index)));
            dropped.insert(0, kept.remove(index));
        }
    }
    dropped
}

/// The start of a sentence about the frames with these numbers, if there are any.
pub(crate) fn which_frames(numbers: &[usize], frames: &[Frame], clock: &Clock) -> Option<String> {
    let time = clock.timestamp(frames[*numbers.first()?].time);
    Some(match numbers.len() - 1 {
        0 => format!("The frame for {time} is"),
        more => format!("The frame for {time} and {more} more are"),
    })
}

fn magnitude(mut eastward: Timeline, northward: Timeline) -> Timeline {
    let pairs = eastward.frames.iter_mut().flatten().zip(northward.frames.iter().flatten());
    pairs.for_each(|(east, north)| *east = (north * north + *east * *east).sqrt());
    eastward
}
