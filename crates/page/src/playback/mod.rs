//! The playhead: play, pause, step and scrub.

use lull_core::{Plan, Planner, Wait};
use lull_protocol::Subject;

use crate::cast;
use crate::document::{Cause, Change, Shift};
use crate::effect::Stale;
use crate::outbox::Outbox;
use crate::results::Results;
use crate::state::State;

/// At the normal rate a trip takes this many seconds to watch, and the end is held for this many.
const TRIP_SECONDS: f64 = 13.0;
const HOLD_SECONDS: f64 = 1.5;
/// Snapshots are blended, so this many for each second look smooth.
const SNAPSHOTS_PER_SECOND: f64 = 30.0;

/// How quickly the map's time closes on that of a person who is driving, per second.
const EAGERNESS: f64 = 22.0;
/// More waits than this are not listed or banded.
const MOST_WAITS: usize = 200;

#[derive(Clone, Debug)]
pub enum Message {
    Toggle,
    Step(isize),
    Scrub(f64),
    /// Go to the middle of the listed wait with this index.
    GoToWait(usize),
    GoToNextWait,
    /// Whether the user has asked the system for less motion.
    PreferStillness(bool),
}

pub(crate) fn for_command(command: &str) -> Option<Message> {
    Some(match command {
        "play" => Message::Toggle,
        "step-back" => Message::Step(-1),
        "step-forward" => Message::Step(1),
        _ => return None,
    })
}

/// Who sets the time.
#[derive(Clone, Copy, PartialEq)]
pub enum Lead {
    /// A new scene plays by itself.
    Clock,
    /// It plays only when it is asked to.
    User,
    /// A person who is driving, and has taken this many steps.
    Driver(usize),
    /// The clock, while a drive of this many steps is shown again beside the optimum.
    Replay(usize),
}

impl Lead {
    /// The planner whose waits the timeline shows.
    pub fn featured(self, state: &State) -> Planner {
        if matches!(self, Self::Replay(_)) { Planner::Optimal } else { state.vehicle }
    }
}

pub struct Playback {
    pub time: f64,
    pub is_playing: bool,
    /// The map's time for each second, as of the last frame.
    pace: f64,
    held: f64,
    /// Whether the next results are those of a new scene, to be played from the start.
    awaits_premiere: bool,
    prefers_stillness: bool,
    /// Counts the times that the playhead was put somewhere that a link should keep.
    placings: u32,
}

impl Default for Playback {
    fn default() -> Self {
        Self {
            time: 0.0,
            is_playing: true,
            pace: 0.0,
            held: 0.0,
            awaits_premiere: true,
            prefers_stillness: false,
            placings: 0,
        }
    }
}

impl Playback {
    pub fn paused_at(&self) -> Option<f64> {
        (!self.is_playing).then_some(self.time)
    }

    pub(crate) fn prefers_stillness(&self) -> bool {
        self.prefers_stillness
    }

    pub(crate) fn placings(&self) -> u32 {
        self.placings
    }

    pub(crate) fn update(
        &mut self,
        message: Message,
        shown: Option<&Results>,
        state: &State,
        lead: Lead,
        out: &mut Outbox,
    ) {
        let waits = shown.map_or(&[][..], |results| listed_waits(results, lead.featured(state)));
        let (mut plays, now) = (false, self.time);
        let time = match message {
            Message::PreferStillness(prefers) => return self.prefers_stillness = prefers,
            Message::Toggle => {
                plays = !self.is_playing && !matches!(lead, Lead::Driver(_));
                let is_at_end = shown.is_some_and(|results| now >= Self::end(results, state, lead));
                Some(if plays && is_at_end { 0.0 } else { now })
            }
            Message::Step(steps) => shown.map(|results| steps_from(now, steps, results)),
            Message::Scrub(time) => Some(time),
            Message::GoToWait(index) => waits.get(index).map(middle),
            Message::GoToNextWait => waits.iter().find(|wait| wait.time > now).or(waits.first()).map(middle),
        };
        if let Some(time) = time {
            out.redraw(Stale { controls: self.is_playing != plays, ..Stale::MAP });
            self.pause_at(time);
            (self.is_playing, self.awaits_premiere) = (plays, false);
            self.placings += 1;
        }
    }

    pub(crate) fn follow(&mut self, shift: &Shift, state: &State) {
        match shift.cause {
            // A future that has been picked is there to be watched.
            Cause::Edit(Change::Done) if state.truth.is_some() && state.truth != shift.before.truth => {
                self.awaits_premiere = true
            }
            Cause::Edit(Change::Jump) => self.awaits_premiere |= shift.has_new_subject,
            Cause::Edit(Change::Opening) => self.awaits_premiere = true,
            Cause::Edit(_) => {}
            Cause::Link { paused_at, .. } => {
                self.awaits_premiere = paused_at.is_none();
                paused_at.into_iter().for_each(|time| self.pause_at(time));
            }
        }
    }

    /// Lets a frame's seconds pass, and says whether the trip has started again. `is_current` is
    /// false while the results are those of an earlier state.
    pub(crate) fn pass(
        &mut self,
        seconds: f64,
        results: &Results,
        is_current: bool,
        state: &State,
        lead: Lead,
        out: &mut Outbox,
    ) -> bool {
        let before = self.time;
        if is_current && std::mem::take(&mut self.awaits_premiere) {
            self.premiere(results, lead);
            out.redraw(Stale::CONTROLS);
        }
        if let Lead::Driver(step) = lead {
            self.close_on(step, seconds, results);
        }
        let starts_again = self.is_playing && self.advance(seconds, results, state, lead);
        if is_current {
            self.time = self.time.min(results.subject.scenario.horizon);
        }
        if self.time != before {
            out.redraw(Stale::MAP);
        }
        starts_again
    }

    fn premiere(&mut self, results: &Results, lead: Lead) {
        let plays = !self.prefers_stillness && lead == Lead::Clock;
        self.placings += u32::from(plays != self.is_playing);
        self.seek(
            results
                .plan(Planner::Informed)
                .or(results.best())
                .filter(|_| self.prefers_stillness)
                .map_or(0.0, telling_moment),
        );
        self.is_playing = plays;
    }

    fn close_on(&mut self, step: usize, seconds: f64, results: &Results) {
        let gap = results.grid.time(step) - self.time;
        let is_near = gap.abs() < 0.02 * results.grid.step_time || self.prefers_stillness;
        self.pause_at(if is_near {
            results.grid.time(step)
        } else {
            self.time + gap * (EAGERNESS * seconds).min(1.0)
        });
    }

    /// Goes back to the start, and plays unless motion is unwelcome.
    pub(crate) fn rewind(&mut self) {
        self.seek(0.0);
        self.is_playing = !self.prefers_stillness;
        self.placings += 1;
    }

    /// Shows a finished drive again. As a still picture, it says most at its end.
    pub(crate) fn replay(&mut self, end: f64) {
        self.rewind();
        self.seek(if self.prefers_stillness { end } else { 0.0 });
    }

    pub(crate) fn play_from_start(&mut self) {
        self.rewind();
        (self.is_playing, self.awaits_premiere) = (true, false);
    }

    /// When all on the map have arrived.
    fn end(results: &Results, state: &State, lead: Lead) -> f64 {
        let arrival = |planner| results.arrival(planner);
        let last = match lead {
            Lead::Replay(steps) => results.grid.time(steps).max(arrival(Planner::Optimal)),
            _ => cast::of(state).into_iter().map(|(planner, _)| arrival(planner)).fold(0.0, f64::max),
        };
        if last > 0.0 { last } else { results.subject.scenario.horizon }
    }

    /// Lets some seconds pass, and says whether the trip has started again.
    fn advance(&mut self, seconds: f64, results: &Results, state: &State, lead: Lead) -> bool {
        let end = Self::end(results, state, lead);
        self.pace = state.playback_rate * end / TRIP_SECONDS;
        // A drive that is still streaming is not overtaken.
        let streaming = results.route(state.vehicle).filter(|_| results.plan(state.vehicle).is_none());
        let limit = streaming.map_or(end, Plan::arrival);
        self.time = self.time.max((self.time + seconds * self.pace).min(limit));
        self.held = if self.time >= end { self.held + seconds } else { 0.0 };
        let starts_again = self.held > HOLD_SECONDS;
        if starts_again {
            self.seek(0.0);
        }
        starts_again
    }

    fn seek(&mut self, time: f64) {
        (self.time, self.held) = (time.max(0.0), 0.0);
    }

    pub(crate) fn pause_at(&mut self, time: f64) {
        self.seek(time);
        self.is_playing = false;
    }

    /// The playhead's place among the snapshots.
    pub fn frame(&self, subject: &Subject) -> f64 {
        (self.time / subject.scenario.horizon).min(1.0) * subject.last_frame() as f64
    }

    /// The snapshot at the playhead and those that it will need next.
    pub(crate) fn frames(&self, subject: &Subject, count: usize) -> impl Iterator<Item = usize> + use<> {
        let last = subject.last_frame();
        let per_second =
            if self.is_playing { self.pace / subject.scenario.horizon * last as f64 } else { 0.0 };
        let stride = 1 << ((per_second / SNAPSHOTS_PER_SECOND) as usize).clamp(1, last).ilog2();
        let first = self.frame(subject) as usize / stride * stride;
        (first..last + stride).step_by(stride).take(count).map(move |frame| frame.min(last))
    }
}

/// A planner's waits, as the timeline and the list show them.
pub fn listed_waits(results: &Results, planner: Planner) -> &[Wait] {
    results.route(planner).map_or(&[], |plan| &plan.waits[..plan.waits.len().min(MOST_WAITS)])
}

fn middle(wait: &Wait) -> f64 {
    wait.time + wait.duration / 2.0
}

/// The middle of a plan's longest wait: the moment that says most as a still picture.
fn telling_moment(plan: &Plan) -> f64 {
    plan.waits.iter().max_by_key(|wait| wait.steps).map_or(0.0, middle)
}

/// The time of the step that is so many whole steps from a time.
fn steps_from(time: f64, steps: isize, Results { grid, .. }: &Results) -> f64 {
    let now = time / grid.step_time;
    let from = if steps > 0 { (now + 1e-3).floor() } else { (now - 1e-3).ceil() };
    grid.time((from as usize).saturating_add_signed(steps).min(grid.steps))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_trip_plays_holds_and_starts_again() {
        let state = State::default();
        let (results, mut playback) = (Results::computed(&state), Playback::default());
        let frames = (1..).find(|_| playback.advance(0.01, &results, &state, Lead::Clock)).unwrap();
        assert!((f64::from(frames) / 100.0 - TRIP_SECONDS - HOLD_SECONDS).abs() < 0.05);
        assert_eq!(playback.time, 0.0);
    }

    #[test]
    fn snapshots_surround_the_playhead_and_stop_at_the_horizon() {
        let subject = Subject::of_peaks(State::default().scenario());
        let frames = |time| Playback { time, ..Playback::default() }.frames(&subject, 3).collect::<Vec<_>>();
        assert_eq!(
            [frames(25.01), frames(49.9), frames(99.0)],
            [vec![200, 201, 202], vec![399, 400], vec![400]]
        );
    }
}
