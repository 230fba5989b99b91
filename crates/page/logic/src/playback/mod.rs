//! The playhead: play, pause, step and scrub.

use lull_core::{Plan, Planner, Wait};
use lull_protocol::Subject;

use crate::document::{Cause, Change, Transition};
use crate::effect::Stale;
use crate::outbox::Outbox;
use crate::plans::Plans;
use crate::state::State;

/// At the normal rate a trip takes this many seconds to watch, and its end, with the result, is held for this many.
const TRIP_SECONDS: f64 = 13.0;
const HOLD_SECONDS: f64 = 3.0;
/// Neighbouring snapshots are blended, so this many for each second of playback are enough to look smooth.
const SNAPSHOTS_PER_SECOND: f64 = 30.0;

/// While a person drives, the playhead eases towards their step. Each second it moves by this many times the gap that
/// is left.
const EASING_RATE: f64 = 22.0;
/// At most this many waits are listed, and shown as bands on the timeline.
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

/// What moves the playhead.
#[derive(Clone, Copy, PartialEq)]
pub enum TimeSource {
    /// The clock does, and a new scene starts playing by itself.
    Clock,
    /// The clock does, but only once the user has pressed Play.
    User,
    /// The playhead follows a person who is driving, and has taken this many steps.
    Driver(usize),
    /// The clock does, while a finished drive is shown again beside the optimum.
    Replay,
}

impl TimeSource {
    /// The planner whose waits the timeline shows.
    pub fn featured(self, state: &State) -> Planner {
        if self == Self::Replay { Planner::Optimal } else { state.vehicle }
    }
}

pub struct Playback {
    pub time: f64,
    pub is_playing: bool,
    /// How much of the scenario's time passes in each second of playback, as of the last frame.
    pace: f64,
    held: f64,
    /// Whether the next plans are those of a new scene, which is played from the start.
    is_new_scene: bool,
    pub prefers_stillness: bool,
    /// Counts how often the playhead has been put somewhere that a link should keep. The address is written again when
    /// this changes.
    pub(crate) seek_count: u32,
}

impl Default for Playback {
    fn default() -> Self {
        Self {
            time: 0.0,
            is_playing: true,
            pace: 0.0,
            held: 0.0,
            is_new_scene: true,
            prefers_stillness: false,
            seek_count: 0,
        }
    }
}

impl Playback {
    pub fn paused_at(&self) -> Option<f64> {
        (!self.is_playing).then_some(self.time)
    }

    /// `end` is the time by which every route on the map has arrived.
    pub(crate) fn update(
        &mut self,
        message: Message,
        shown: Option<&Plans>,
        state: &State,
        (source, end): (TimeSource, f64),
        out: &mut Outbox,
    ) {
        let waits = shown.map_or(&[][..], |plans| listed_waits(plans, source.featured(state)));
        let (mut plays, now) = (false, self.time);
        let time = match message {
            Message::PreferStillness(prefers) => return self.prefers_stillness = prefers,
            Message::Toggle => {
                plays = !self.is_playing && !matches!(source, TimeSource::Driver(_));

                Some(if plays && now >= end { 0.0 } else { now })
            }
            Message::Step(steps) => shown.map(|plans| steps_from(now, steps, plans)),
            Message::Scrub(time) => Some(time),
            Message::GoToWait(index) => waits.get(index).map(middle),
            Message::GoToNextWait => waits.iter().find(|wait| wait.time > now).or(waits.first()).map(middle),
        };
        if let Some(time) = time {
            out.redraw(Stale { controls: self.is_playing != plays, ..Stale::MAP });
            self.pause_at(time);
            (self.is_playing, self.is_new_scene) = (plays, false);
            self.seek_count += 1;
        }
    }

    pub(crate) fn follow(&mut self, transition: &Transition, state: &State) {
        match transition.cause {
            // When the user picks the member that comes true, the trip plays again from the start to show it.
            Cause::Edit(Change::Done) if state.truth.is_some() && state.truth != transition.before.truth => {
                self.is_new_scene = true
            }
            Cause::Edit(Change::Jump) => self.is_new_scene |= transition.has_new_subject,
            Cause::Edit(Change::Opening) => self.is_new_scene = true,
            Cause::Edit(_) => {}
            Cause::Link { paused_at, .. } => {
                self.is_new_scene = paused_at.is_none();
                paused_at.into_iter().for_each(|time| self.pause_at(time));
            }
        }
    }

    /// Moves the playhead on by one frame of so many `seconds`, and returns whether the trip has started again.
    /// `is_current` is false while the plans are those of an earlier state.
    pub(crate) fn pass(
        &mut self,
        seconds: f64,
        plans: &Plans,
        is_current: bool,
        state: &State,
        (source, end): (TimeSource, f64),
        out: &mut Outbox,
    ) -> bool {
        let before = self.time;
        if is_current && std::mem::take(&mut self.is_new_scene) {
            self.start_scene(plans, source);
            out.redraw(Stale::CONTROLS);
        }
        if let TimeSource::Driver(step) = source {
            self.ease_towards(step, seconds, plans);
        }
        let starts_again = self.is_playing && self.advance(seconds, plans, state, end);
        if is_current {
            self.time = self.time.min(plans.subject.scenario.horizon);
        }
        if self.time != before {
            out.redraw(Stale::MAP);
        }
        starts_again
    }

    fn start_scene(&mut self, plans: &Plans, source: TimeSource) {
        let plays = !self.prefers_stillness && source == TimeSource::Clock;
        self.seek_count += u32::from(plays != self.is_playing);
        self.seek(
            plans
                .plan(Planner::Informed)
                .or(plans.best())
                .filter(|_| self.prefers_stillness)
                .map_or(0.0, longest_wait_time),
        );
        self.is_playing = plays;
    }

    fn ease_towards(&mut self, step: usize, seconds: f64, plans: &Plans) {
        let gap = plans.grid.time(step) - self.time;
        let is_near = gap.abs() < 0.02 * plans.grid.step_time || self.prefers_stillness;
        self.pause_at(if is_near {
            plans.grid.time(step)
        } else {
            self.time + gap * (EASING_RATE * seconds).min(1.0)
        });
    }

    /// Goes back to the start, and plays unless the user has asked for reduced motion.
    pub(crate) fn rewind(&mut self) {
        self.seek(0.0);
        self.is_playing = !self.prefers_stillness;
        self.seek_count += 1;
    }

    /// Plays a finished drive again. With reduced motion it shows the drive's `end`, which says most as a still
    /// picture.
    pub(crate) fn replay(&mut self, end: f64) {
        self.rewind();
        self.seek(if self.prefers_stillness { end } else { 0.0 });
    }

    pub(crate) fn play_from_start(&mut self) {
        self.rewind();
        (self.is_playing, self.is_new_scene) = (true, false);
    }

    /// Plays for some seconds, and returns whether the trip has started again.
    fn advance(&mut self, seconds: f64, plans: &Plans, state: &State, end: f64) -> bool {
        self.pace = state.playback_rate * end / TRIP_SECONDS;
        // The playhead does not pass the end of a multiresolution drive that is still being computed.
        let streaming = plans.route(state.vehicle).filter(|_| plans.plan(state.vehicle).is_none());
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

    /// The playhead's time as a fractional snapshot number.
    pub fn frame(&self, subject: &Subject) -> f64 {
        (self.time / subject.scenario.horizon).min(1.0) * subject.last_frame() as f64
    }

    /// The numbers of the snapshot at the playhead and of the next ones that playback will need, `count` in all. Fast
    /// playback skips some.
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
pub fn listed_waits(plans: &Plans, planner: Planner) -> &[Wait] {
    plans.route(planner).map_or(&[], |plan| &plan.waits[..plan.waits.len().min(MOST_WAITS)])
}

fn middle(wait: &Wait) -> f64 {
    wait.time + wait.duration / 2.0
}

/// The middle of a plan's longest wait: the moment that says most as a still picture.
fn longest_wait_time(plan: &Plan) -> f64 {
    plan.waits.iter().max_by_key(|wait| wait.steps).map_or(0.0, middle)
}

/// The time of the step that is so many whole steps from a time.
fn steps_from(time: f64, steps: isize, Plans { grid, .. }: &Plans) -> f64 {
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
        let (plans, mut playback) = (Plans::computed(&state), Playback::default());
        let frames = (1..).find(|_| playback.advance(0.01, &plans, &state, 40.0)).unwrap();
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
