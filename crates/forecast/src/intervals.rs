//! Values that cover an interval of time, as a threat at each moment.
//!
//! Sums and means become one rate for each stretch of time that no earlier frame covers, placed at the middle of that
//! stretch.
//! A maximum or a minimum holds for all of its interval.

use crate::fill_values::{Frames, range};
use crate::series::{Frame, Statistic};
use crate::totals::{self, ROUNDING};

/// A start and an end.
pub(crate) type Interval = [f64; 2];

/// Values that are linear in time from each frame to the next.
#[derive(Default)]
pub(crate) struct Timeline {
    pub frames: Frames,
    pub times: Vec<f64>,
    /// For each frame, the time until which it stays constant, before it starts to change into the next. It is empty if no
    /// frame is held.
    pub held_until: Vec<f64>,
}

/// A held frame changes into the next over at least this share of the time between them, which keeps the threat continuous.
const CHANGEOVER: f64 = 1e-6;

/// The earliest time that the frames cover. They must be in order of time.
pub(crate) fn beginning(frames: &[Frame]) -> f64 {
    let ([first, second, ..], Some(since)) = (frames, frames[0].since) else { return frames[0].time };
    // A download that begins late in a run starts with one total for all the time before. That is only a baseline to
    // subtract, so its interval does not count.
    let is_a_baseline = second.since == first.since && first.time - since > 2.0 * (second.time - first.time);
    if is_a_baseline { first.time } else { since }
}

/// The index of the earliest frame that must be read to turn the totals from frame `first` on into rates.
pub(crate) fn first_needed(frames: &[Frame], first: usize) -> usize {
    let restarts = frames[first..].windows(2).filter(|pair| pair[0].since != pair[1].since);
    let earliest = restarts.filter_map(|pair| pair[1].since).fold(f64::INFINITY, f64::min);
    first.min(frames.partition_point(|frame| frame.time <= earliest))
}

/// The intervals of totals that run from `origin` or from their last reset, and how many resets there are.
pub(crate) fn since_last_reset(frames: &Frames, times: &[f64], origin: f64) -> (Vec<Interval>, usize) {
    let (mut intervals, mut resets) = (vec![[origin, times[0]]], 0);
    for k in 1..frames.len() {
        let is_reset = totals::is_reset(&frames[k - 1], &frames[k]);
        resets += usize::from(is_reset);
        intervals.push([if is_reset { times[k - 1] } else { intervals[k - 1][0] }, times[k]]);
    }
    (intervals, resets)
}

impl Timeline {
    /// Returns the timeline for frames with these `intervals`, which are in order of their ends. Rates that end by
    /// `beginning` are left out, and the first value is extended back to `beginning`.
    pub fn of(statistic: Statistic, frames: Frames, intervals: &[Interval], beginning: f64) -> Self {
        match statistic {
            Statistic::Instant | Statistic::PerhapsSum => Self {
                frames,
                times: intervals.iter().map(|[_, end]| *end).collect(),
                held_until: Vec::new(),
            },
            Statistic::Sum | Statistic::Mean => {
                let [low, high] = range(&frames, |_| true);
                let (mut frames, stretches) = rates(frames, intervals, statistic == Statistic::Mean);
                // Rounding must not make negative rain.
                if low >= -ROUNDING * high {
                    frames.iter_mut().flatten().filter(|rate| **rate < 0.0).for_each(|rate| *rate = 0.0);
                }
                Self::at_middles(frames, stretches, beginning)
            }
            Statistic::Maximum | Statistic::Minimum => Self::held(frames, intervals, beginning),
        }
    }

    /// As [`Timeline::of`], for the means of a quantity that may change its sign, such as a component of the wind.
    pub fn of_signed_means(frames: Frames, intervals: &[Interval], beginning: f64) -> Self {
        let (frames, stretches) = rates(frames, intervals, true);
        Self::at_middles(frames, stretches, beginning)
    }

    fn at_middles(mut frames: Frames, mut stretches: Vec<Interval>, beginning: f64) -> Self {
        let over = stretches.partition_point(|&[start, end]| start < end && end <= beginning);
        frames.drain(..over);
        stretches.drain(..over);
        let (Some([start, _]), Some(&[_, end])) = (stretches.first(), stretches.last()) else {
            return Self::default();
        };
        let mut times: Vec<_> = stretches.iter().map(|[start, end]| start.midpoint(*end)).collect();
        if start.min(beginning) < times[0] {
            times.insert(0, start.min(beginning));
            frames.insert(0, frames[0].clone());
        }
        if end > times[times.len() - 1] {
            times.push(end);
            frames.push(frames[frames.len() - 1].clone());
        }
        Self { frames, times, held_until: Vec::new() }
    }

    fn held(frames: Frames, intervals: &[Interval], beginning: f64) -> Self {
        let mut timeline = Self::default();
        for (frame, &[since, end]) in frames.into_iter().zip(intervals) {
            // Where two intervals overlap, the earlier frame is used, since its interval is shorter and so more precise.
            let start = timeline.held_until.last().map_or(since.min(beginning), |&last| since.max(last));
            if timeline.times.last() == Some(&start) {
                _ = (timeline.frames.pop(), timeline.times.pop(), timeline.held_until.pop());
            }
            timeline.push(frame, start, end);
        }
        if let Some(&end) = timeline.held_until.last().filter(|&end| timeline.times.last() < Some(end)) {
            timeline.push(timeline.frames[timeline.frames.len() - 1].clone(), end, end);
        }
        for (until, pair) in timeline.held_until.iter_mut().zip(timeline.times.windows(2)) {
            *until = until.min(pair[1] - CHANGEOVER * (pair[1] - pair[0]));
        }
        timeline
    }

    fn push(&mut self, frame: Vec<f64>, time: f64, until: f64) {
        self.frames.push(frame);
        self.times.push(time);
        self.held_until.push(until);
    }

    pub fn keep(&mut self, frames: std::ops::Range<usize>) {
        self.held_until = self.held_until.get(frames.clone()).unwrap_or_default().to_vec();
        self.times = self.times[frames.clone()].to_vec();
        self.frames = self.frames.drain(frames).collect();
    }
}

/// Returns the rate over each stretch of time that an interval adds to the earlier intervals, and those stretches.
/// If `are_means`, each value is first multiplied by its interval's length, to make it a sum.
/// A mean is a sum that has been divided by its interval's length.
fn rates(frames: Frames, intervals: &[Interval], are_means: bool) -> (Frames, Vec<Interval>) {
    let (mut rates, mut stretches, mut last_sums) = (Frames::new(), Vec::<Interval>::new(), Vec::new());
    for (k, (mut values, &[since, end])) in frames.into_iter().zip(intervals).enumerate() {
        let to_sum = if are_means { end - since } else { 1.0 };
        let sums: Vec<_> = values.iter().map(|value| value * to_sum).collect();
        let mut new = sums.clone();
        let mut subtract = |counted: &[f64], times: f64| {
            new.iter_mut().zip(counted).for_each(|(new, counted)| *new -= counted * times)
        };
        let start = if k > 0 && intervals[k - 1][0] == since {
            subtract(&last_sums, 1.0);
            intervals[k - 1][1]
        } else if let Some(first) = tiling(&stretches, since) {
            rates[first..].iter().zip(&stretches[first..]).for_each(|(rates, [a, b])| subtract(rates, b - a));
            stretches[stretches.len() - 1][1]
        } else {
            // Nothing can be subtracted: the interval overlaps no earlier one, or it is a sliding window.
            since
        };
        let length = end - start;
        if length > 0.0 {
            values = new.into_iter().map(|sum| sum / length).collect();
        }
        // Over an interval of no length, a mean is the value at that moment, and a sum gives no rate at all.
        if length > 0.0 || are_means {
            rates.push(values);
            // The middles must stay in order.
            stretches.push([stretches.last().map_or(start, |&[last, _]| start.max(last)), end]);
        }
        last_sums = sums;
    }
    (rates, stretches)
}

/// The index of the stretch that starts at `since`, if the stretches from there to the last leave no gap.
fn tiling(stretches: &[Interval], since: f64) -> Option<usize> {
    let first = stretches.iter().rposition(|&[start, _]| start == since)?;
    stretches[first..].windows(2).all(|pair| pair[0][1] == pair[1][0]).then_some(first)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn timeline(statistic: Statistic, values: &[f64], intervals: &[Interval]) -> (Vec<f64>, Vec<f64>) {
        let frames = values.iter().map(|&value| vec![value]).collect();
        let Timeline { frames, times, .. } = Timeline::of(statistic, frames, intervals, intervals[0][0]);
        (frames.concat(), times)
    }

    #[test]
    fn a_wind_may_turn_while_its_running_mean_stays_positive() {
        let timeline = Timeline::of_signed_means(vec![vec![4.0], vec![1.0]], &[[0.0, 1.0], [0.0, 2.0]], 0.0);
        assert_eq!(timeline.frames.concat(), [4.0, 4.0, -2.0, -2.0]);
    }

    #[test]
    fn a_count_that_begins_again_unannounced_gives_the_same_rates() {
        let totals = [3.0, 9.0, 3.0, 15.0];
        let (intervals, resets) =
            since_last_reset(&totals.map(|total| vec![total]).to_vec(), &[3.0, 6.0, 9.0, 12.0], 0.0);
        assert_eq!(resets, 1);
        assert_eq!(
            timeline(Statistic::Sum, &totals, &intervals),
            (vec![1.0, 1.0, 2.0, 1.0, 4.0, 4.0], vec![0.0, 1.5, 4.5, 7.5, 10.5, 12.0])
        );
    }

    #[test]
    fn a_window_that_slides_keeps_its_own_rate() {
        assert_eq!(
            timeline(Statistic::Sum, &[3.0, 6.0, 0.0], &[[0.0, 3.0], [1.0, 4.0], [2.0, 5.0]]),
            (vec![1.0, 1.0, 2.0, 0.0, 0.0], vec![0.0, 1.5, 2.5, 3.5, 5.0])
        );
    }

    #[test]
    fn a_maximum_begins_where_a_shorter_one_ends() {
        let intervals = [[0.0, 0.0], [0.0, 3.0], [0.0, 6.0], [8.0, 9.0]];
        assert_eq!(
            timeline(Statistic::Maximum, &[1.0, 5.0, 7.0, 2.0], &intervals),
            (vec![5.0, 7.0, 2.0, 2.0], vec![0.0, 3.0, 8.0, 9.0])
        );
    }

    proptest! {
        #![proptest_config(crate::seeded(300))]

        /// Each step has a length, a rate, and the number of earlier steps that its interval takes in.
        #[test]
        fn any_way_of_summing_or_averaging_gives_back_the_rates(
            steps in prop::collection::vec((1..7u8, 0.0..9f64, 0..9usize), 1..12),
            are_means: bool,
        ) {
            let mut ends = vec![0.0];
            steps.iter().for_each(|step| ends.push(ends[ends.len() - 1] + f64::from(step.0)));
            let (mut values, mut intervals) = (Vec::new(), Vec::new());
            for (k, step) in steps.iter().enumerate() {
                let first = k.saturating_sub(step.2);
                let sum: f64 = steps[first..=k].iter().map(|step| f64::from(step.0) * step.1).sum();
                values.push(if are_means { sum / (ends[k + 1] - ends[first]) } else { sum });
                intervals.push([ends[first], ends[k + 1]]);
            }
            let (rates, times) =
                timeline(if are_means { Statistic::Mean } else { Statistic::Sum }, &values, &intervals);
            for (k, step) in steps.iter().enumerate() {
                assert!((rates[k + 1] - step.1).abs() < 1e-9);
                assert_eq!(times[k + 1], ends[k].midpoint(ends[k + 1]));
            }
        }
    }
}
