//! The playhead.

use lull_core::Plan;
use lull_protocol::Subject;

use super::results::Results;
use super::state::State;

/// At the normal rate a trip takes this many seconds to watch, and the end is held for this many.
const TRIP_SECONDS: f64 = 13.0;
const HOLD_SECONDS: f64 = 1.5;
/// Snapshots are blended, so this many for each second look smooth.
const SNAPSHOTS_PER_SECOND: f64 = 30.0;

#[derive(Default)]
pub struct Playback {
    pub time: f64,
    pub is_playing: bool,
    /// The map's time for each second, as of the last frame.
    pace: f64,
    held: f64,
}

impl Playback {
    pub fn playing() -> Self {
        Self { is_playing: true, ..Self::default() }
    }

    /// When both vehicles have arrived.
    pub fn end(results: &Results, state: &State) -> f64 {
        let plans =
            [state.vehicle, state.rival, lull_core::Planner::Optimal].map(|planner| results.route(planner));
        let last = plans.into_iter().flatten().map(|plan| results.arrival(plan)).fold(0.0, f64::max);
        if last > 0.0 { last } else { results.subject.scenario.horizon }
    }

    /// Lets some seconds pass, and says whether the trip has started again.
    pub fn advance(&mut self, seconds: f64, results: &Results, state: &State) -> bool {
        let end = Self::end(results, state);
        self.pace = state.playback_rate * end / TRIP_SECONDS;
        // A drive that is still streaming is not overtaken.
        let streaming = results.route(state.vehicle).filter(|plan| !results.arrives(&plan.path));
        let limit = streaming.map_or(end, |plan| results.arrival(plan));
        self.time = self.time.max((self.time + seconds * self.pace).min(limit));
        self.held = if self.time >= end { self.held + seconds } else { 0.0 };
        let starts_again = self.held > HOLD_SECONDS;
        if starts_again {
            self.seek(0.0);
        }
        starts_again
    }

    pub fn seek(&mut self, time: f64) {
        (self.time, self.held) = (time.max(0.0), 0.0);
    }

    pub fn pause_at(&mut self, time: f64) {
        self.seek(time);
        self.is_playing = false;
    }

    /// The playhead's place among the snapshots.
    pub fn frame(&self, subject: &Subject) -> f64 {
        (self.time / subject.scenario.horizon).min(1.0) * subject.last_frame() as f64
    }

    /// The snapshot at the playhead and those that it will need next.
    pub fn frames(&self, subject: &Subject, count: usize) -> impl Iterator<Item = usize> + use<> {
        let last = subject.last_frame();
        let per_second =
            if self.is_playing { self.pace / subject.scenario.horizon * last as f64 } else { 0.0 };
        let stride = 1 << ((per_second / SNAPSHOTS_PER_SECOND) as usize).clamp(1, last).ilog2();
        let first = self.frame(subject) as usize / stride * stride;
        (first..last + stride).step_by(stride).take(count).map(move |frame| frame.min(last))
    }
}

/// The middle of a plan's longest wait: the moment that says most as a still picture.
pub fn telling_moment(plan: &Plan) -> f64 {
    plan.waits.iter().max_by_key(|wait| wait.steps).map_or(0.0, |wait| wait.time + wait.duration / 2.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_trip_plays_holds_and_starts_again() {
        let state = State::default();
        let (results, mut playback) = (Results::computed(&state), Playback::default());
        let frames = (1..).find(|_| playback.advance(0.01, &results, &state)).unwrap();
        assert!((f64::from(frames) / 100.0 - TRIP_SECONDS - HOLD_SECONDS).abs() < 0.05);
        assert_eq!(playback.time, 0.0);
    }

    #[test]
    fn snapshots_surround_the_playhead_and_stop_at_the_horizon() {
        let subject = Subject { scenario: State::default().scenario(), table: None };
        let frames = |time| Playback { time, ..Playback::default() }.frames(&subject, 3).collect::<Vec<_>>();
        assert_eq!(
            [frames(25.01), frames(49.9), frames(99.0)],
            [vec![200, 201, 202], vec![399, 400], vec![400]]
        );
    }
}
