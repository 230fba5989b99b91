//! Holds back the messages that need more than the first download, until the rest has come.

use crate::tools::{self, pointer};
use crate::{Message, address, controls, lessons, playback, window, workers};

/// The first screen has the connection and the cores to itself for this long, unless it is touched.
const HEAD_START_SECONDS: f64 = 0.7;
const FIRST_SLIDERS: [&str; 4] = ["np", "wait", "move", "d"];

#[derive(Default)]
pub struct Gate {
    held: Vec<Message>,
    /// For how long a route has been on screen.
    seconds: f64,
    is_wanted: bool,
    is_fetching: bool,
}

impl Gate {
    /// Gives the message back if it can be handled now. What the user does stays in its order.
    pub fn admit(&mut self, message: Message, has_route: bool) -> Option<Message> {
        use pointer::Message::{Leave, Move};
        let is_first = match &message {
            Message::Frame(seconds) => {
                let before = self.seconds;
                self.seconds += if has_route { *seconds } else { 0.0 };
                self.is_wanted |= (before..self.seconds).contains(&HEAD_START_SECONDS);
                return Some(message);
            }
            Message::Address(address::Message::Loaded(_) | address::Message::Refused { .. })
            | Message::Playback(playback::Message::PreferStillness(_))
            | Message::Tools(tools::Message::Laid(_))
            | Message::Lessons(lessons::Message::Restore(..))
            | Message::Window(window::Message::DismissNotice | window::Message::Reload)
            | Message::Workers(workers::Message::Heard(..) | workers::Message::Retry) => {
                return Some(message);
            }
            Message::Tools(tools::Message::Pointer(Move(_) | Leave)) if self.held.is_empty() => {
                self.is_wanted |= has_route;
                return None;
            }
            Message::Controls(controls::Message::Slide(setting, ..)) => FIRST_SLIDERS.contains(&setting.key),
            Message::Playback(_) => true,
            _ => false,
        };
        self.is_wanted = true;
        if is_first && self.held.is_empty() {
            return Some(message);
        }
        self.held.push(message);
        None
    }

    /// Whether the rest is to be fetched now.
    pub fn takes_turn(&mut self) -> bool {
        std::mem::take(&mut self.is_wanted) && !std::mem::replace(&mut self.is_fetching, true)
    }

    pub fn is_holding(&self) -> bool {
        !self.held.is_empty()
    }

    /// Ends a fetch, and gives the messages to handle. If it has failed, the user's next move tries again.
    pub fn open(&mut self, has_come: bool) -> Vec<Message> {
        let held = std::mem::take(&mut self.held);
        self.is_fetching = false;
        if has_come || held.is_empty() { held } else { vec![Message::Window(window::Message::Incomplete)] }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::Change;
    use crate::state::settings;

    fn slide(key: &str) -> Message {
        Message::Controls(controls::Message::Slide(settings::find(key).unwrap(), 3.0, Change::Done))
    }

    #[test]
    fn the_rest_is_fetched_once_and_after_the_first_route() {
        let mut gate = Gate::default();
        let mut fetches = |has_route| {
            (0..100)
                .filter(|_| gate.admit(Message::Frame(0.02), has_route).is_some() && gate.takes_turn())
                .count()
        };
        assert_eq!([fetches(false), fetches(true), fetches(true)], [0, 1, 0]);
    }

    #[test]
    fn a_slider_acts_at_once_unless_it_would_overtake() {
        let mut gate = Gate::default();
        let admitted = ["wait", "floor", "move"].map(|key| gate.admit(slide(key), true).is_some());
        assert_eq!((admitted, gate.takes_turn()), ([true, false, false], true));
        assert_eq!(format!("{:?}", gate.open(true)), format!("{:?}", ["floor", "move"].map(slide)));
    }

    #[test]
    fn a_failure_is_told_of_and_tried_again() {
        let mut gate = Gate::default();
        for _ in 0..2 {
            assert!(gate.admit(slide("floor"), true).is_none() && gate.takes_turn());
            assert!(matches!(gate.open(false)[..], [Message::Window(window::Message::Incomplete)]));
        }
    }
}
