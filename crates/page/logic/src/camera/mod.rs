//! Tilts the flat map into space and time, turns it, and zooms into it. The picture eases towards the state's pose.

use crate::document::{Cause, Document, Transition};
use crate::effect::Stale;
use crate::outbox::Outbox;
use crate::state::pose::{Pose, USUAL_TILT};

/// Each second the camera turns by this many times the angle that it has left to go, but at a speed within `SPEEDS`, in
/// degrees a second.
const EASING_RATE: f64 = 6.0;
const SPEEDS: [f64; 2] = [12.0, 120.0];
const DEGREES_PER_KEY: f64 = 8.0;
pub const ZOOM_PER_CLICK: f64 = 2.0;
/// How far a key moves an enlarged map, as a share of half the view's width.
const PAN_PER_KEY: f64 = 0.25;

#[derive(Clone, Debug)]
pub enum Message {
    Toggle,
    /// Turn and tilt the 3-D view a little. The two numbers are the signs of right and up.
    Nudge([isize; 2]),
    /// Enlarge the flat map by a factor, about the given place or else about the middle of the view.
    Zoom(f64, Option<[f64; 2]>),
    /// Move an enlarged map a little. The two numbers are the signs of right and up.
    Pan([isize; 2]),
}

pub(crate) fn for_command(command: &str) -> Option<Message> {
    Some(match command {
        "tilt" => Message::Toggle,
        "zoom-in" => Message::Zoom(ZOOM_PER_CLICK, None),
        "zoom-out" => Message::Zoom(1.0 / ZOOM_PER_CLICK, None),
        "zoom-reset" => Message::Zoom(0.0, None),
        _ => return None,
    })
}

pub(crate) fn update(message: Message, document: &mut Document, out: &mut Outbox) {
    if document.state().is_on_roads() {
        return;
    }
    let pose = document.state().pose;
    let pose = match message {
        Message::Toggle => Pose { tilt: if pose.is_tilted() { 0.0 } else { USUAL_TILT }, ..pose },
        Message::Nudge(signs) => pose.swung(signs.map(|sign| sign as f64 * DEGREES_PER_KEY)),
        Message::Zoom(factor, about) => pose.zoomed(
            factor,
            about.map_or(pose.pan, |place| place.map(|at| at / document.scenario().half_width)),
        ),
        Message::Pan(signs) => {
            pose.panned_to([0, 1].map(|axis| pose.pan[axis] + signs[axis] as f64 * PAN_PER_KEY / pose.zoom))
        }
    };
    document.pose(pose, out);
}

/// The angles at which the map is drawn.
#[derive(Default)]
pub struct Camera {
    pub tilt: f64,
    pub turn: f64,
}

impl Camera {
    /// Jumps to the pose of a link that has just opened, with no easing.
    pub(crate) fn follow(&mut self, transition: &Transition, Pose { tilt, turn, .. }: Pose) {
        if matches!(transition.cause, Cause::Link { .. }) {
            *self = Self { tilt, turn };
        }
    }

    /// Eases the camera towards a pose, for one frame of so many `seconds`. With no seconds given, it jumps to the
    /// pose.
    pub(crate) fn approach(&mut self, pose: Pose, seconds: Option<f64>, out: &mut Outbox) {
        if (self.tilt, self.turn) == (pose.tilt, pose.turn) {
            return;
        }
        let eased = |wanted: f64, gap: f64| {
            let most = seconds.map_or(f64::INFINITY, |seconds| {
                seconds * (EASING_RATE * gap.abs()).clamp(SPEEDS[0], SPEEDS[1])
            });
            wanted - (gap - gap.clamp(-most, most))
        };
        self.turn = if self.tilt == 0.0 {
            pose.turn
        } else {
            eased(pose.turn, (pose.turn - self.turn + 180.0).rem_euclid(360.0) - 180.0)
        };
        self.tilt = eased(pose.tilt, pose.tilt - self.tilt);
        out.redraw(Stale::MAP);
    }
}
