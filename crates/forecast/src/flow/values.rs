//! Reads the frames of a flow that a trip needs, as velocities along the axes of its file.

use std::ops::Range;

use lull_geo::text::number;
use lull_geometry::Progress;

use super::series::FlowSeries;
use crate::fill_values::{self, Frames};
use crate::gather::gather_members;
use crate::interval_rule::Rule;
use crate::intervals::{self, Timeline};
use crate::series::{Frame, MOST_VALUES, Statistic};
use crate::values::{has_value, which_frames};
use crate::{Error, TableSource, period};

/// What is to be read.
pub(crate) struct Request<'a> {
    /// The file's columns and rows.
    pub lines: &'a [Vec<usize>; 2],
    /// The first and the last time, on the flow's clock.
    pub period: [f64; 2],
    /// What turns each part's unit into the map's.
    pub factors: [f64; 2],
    /// How many values the threat has, which count towards the same limit.
    pub threat_values: usize,
    pub source: &'a TableSource,
}

impl Request<'_> {
    /// Each frame of the result holds both components of one point after another. There is none if no value is known.
    pub fn read(
        &self,
        flow: &FlowSeries,
        notices: &mut Vec<String>,
        progress: Progress,
    ) -> Result<Timeline, Error> {
        let [series, second] = &flow.parts;
        let members = [series.frames_by_member()?, second.frames_by_member()?];
        let frames = &members[0][0];
        let needed = self.needed(flow, frames)?;
        let mut parts = Vec::new();
        for (index, members) in members.iter().enumerate() {
            let report = &mut |share| progress((index as f64 + share) / 2.0);
            let mut part = gather_members(members, needed.clone(), self.lines, report)?;
            let mark = fill_values::blank(&mut part, self.source);
            notices.extend(
                mark.map(|mark| format!("The value {} is taken to mark missing data.", number(mark, 6))),
            );
            parts.push(part);
        }
        let (seconds, firsts) = (parts.remove(1), parts.remove(0));
        let (mut velocities, mut kept, mut empty) = (Frames::new(), Vec::new(), Vec::new());
        for (index, (first, second)) in needed.zip(firsts.into_iter().zip(seconds)) {
            let frame = self.mean_of_members(flow, &first, &second);
            if has_value(&frame) {
                velocities.push(frame);
                kept.push(index);
            } else {
                empty.push(index);
            }
        }
        notices.extend(which_frames(&empty, frames, &series.clock).map(|which| {
            format!("{which} dropped from the flow for having no value at all, and the nearest that have one stand in.")
        }));
        if series.statistic == Statistic::Instant || kept.len() < 2 {
            let times = kept.iter().map(|&index| frames[index].time).collect();
            return Ok(Timeline { frames: velocities, times, held_until: Vec::new() });
        }
        notices.push(
            "The flow's values are means over intervals, so each stands at the middle of its own.".into(),
        );
        let rule = Rule::new(
            series.statistic,
            &series.variable,
            frames,
            &kept,
            &velocities,
            &TableSource::default(),
        );
        Ok(Timeline::of_signed_means(velocities, &rule.intervals, rule.beginning))
    }

    /// The frames to read. Fails if they hold too many values.
    fn needed(&self, flow: &FlowSeries, frames: &[Frame]) -> Result<Range<usize>, Error> {
        let (series, times) = (&flow.parts[0], Vec::from_iter(frames.iter().map(|frame| frame.time)));
        let needed = match series.statistic {
            _ if flow.is_steady => 0..1,
            Statistic::Instant => period::covering(&times, self.period, 0),
            _ => {
                let Range { start, end } = period::covering(&times, self.period, 1);
                intervals::first_needed(&frames[..end], start)..end
            }
        };
        let [across, up] = self.lines.each_ref().map(Vec::len);
        let count = across as f64 * up as f64 * (2 * needed.len() * series.members.len().max(1)) as f64;
        if count + self.threat_values as f64 <= MOST_VALUES {
            return Ok(needed);
        }
        Err(Error::PastLimit(format!(
            "the flow's {across} × {up} points at {} times bring the table past the limit of 100 million values: \
             give a shorter trip or fewer times (--start, --goal, --from, --until)",
            needed.len()
        )))
    }

    /// Directions cannot be averaged, so each member's values become a velocity first.
    fn mean_of_members(&self, flow: &FlowSeries, first: &[f64], second: &[f64]) -> Vec<f64> {
        let (area, velocity) = (self.lines[0].len() * self.lines[1].len(), flow.velocity(self.factors));
        let mean = |point: usize| {
            let members =
                (point..first.len()).step_by(area).map(|index| velocity([first[index], second[index]]));
            let known = members.filter(|[u, v]| (u + v).is_finite());
            let [u, v, count] =
                known.fold([0.0; 3], |[u, v, count], own| [u + own[0], v + own[1], count + 1.0]);
            [u / count, v / count]
        };
        (0..area).flat_map(mean).collect()
    }
}
