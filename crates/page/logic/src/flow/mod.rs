//! The wind or current on the map: streaks that drift with it, or still arrows for those who prefer no motion.
//!
//! A streak's place follows from the playhead's time alone, so scrubbing, pausing and recording all show the same picture.

use lull_protocol::{FlowPicture, Subject, ask};

use crate::answers::{AnswerSlot, Needs};
use crate::geometry::Viewport;
use crate::plans::Plans;

/// The part of the map that is in view has this many streaks along each side, or this many arrows.
const STREAKS: usize = 26;
const ARROWS: usize = 17;
/// The length of a streak in the fastest flow, at a strength of 1, as a share of the side in view.
const LENGTH: f64 = 0.06;
/// A streak lives for as long as the fastest flow takes to go this many times its length, or for this share of the horizon
/// if that is longer. A shorter life would flicker.
const LIFE_IN_LENGTHS: f64 = 3.0;
const LEAST_LIFE: f64 = 0.05;
/// The steps in which a streak's drift since its birth is integrated.
const DRIFT_STEPS: u32 = 4;
/// Where the flow is below this share of the fastest, the water is drawn as slack.
const SLACK: f64 = 0.02;

type Place = [f64; 2];

pub struct Flow {
    pub picture: AnswerSlot<ask::Flow>,
}

impl Default for Flow {
    fn default() -> Self {
        Self { picture: AnswerSlot::shared_if(have_one_flow) }
    }
}

/// Whether two subjects have the same flow, whatever its strength.
fn have_one_flow(one: &Subject, other: &Subject) -> bool {
    let ([a, b], mut flow) = ([&one.scenario, &other.scenario], one.scenario.flow.clone());
    (flow.strength, flow.hold) = (b.flow.strength, b.flow.hold);
    one.table == other.table && (a.half_width, a.horizon) == (b.half_width, b.horizon) && flow == b.flow
}

impl Flow {
    pub(crate) fn ask(&self, plans: &Plans, needs: &mut Needs) {
        if plans.subject.scenario.is_carried() {
            needs.essential.extend(self.picture.lacking(plans, ask::Flow {}));
        }
    }

    /// The flow in a view of the map, if one carries the plans' vehicle.
    pub fn in_view<'a>(&'a self, plans: &Plans, view: &Viewport, time: f64) -> Option<FlowInView<'a>> {
        let scenario = &plans.subject.scenario;
        let picture = (**self.picture.answer(plans)?).as_ref().filter(|picture| picture.strongest > 0.0)?;
        let (centre, side, strength) =
            (view.centre, 2.0 * view.half_width / view.zoom, scenario.flow.strength);
        scenario.is_carried().then_some(FlowInView {
            picture,
            centre,
            side,
            strength,
            horizon: scenario.horizon,
            time,
        })
    }
}

pub struct FlowInView<'a> {
    picture: &'a FlowPicture,
    centre: Place,
    side: f64,
    strength: f64,
    horizon: f64,
    time: f64,
}

/// A number from 0 to 1 that looks random, and is the same for the same two keys.
fn scattered(one: usize, other: usize) -> f64 {
    let mixed = ((one * 7919 + other + 1) as u32).wrapping_mul(0x9E37_79B9);
    f64::from((mixed ^ mixed >> 15).wrapping_mul(0x85EB_CA6B) >> 8) / f64::from(1 << 24)
}

impl FlowInView<'_> {
    /// Where the flow of one moment leads from a place in some time, which may be negative.
    fn carried(&self, place: Place, moment: f64, duration: f64) -> Place {
        let velocity = self.picture.at(place, moment);
        [0, 1].map(|axis| place[axis] + self.strength * velocity[axis] * duration)
    }

    fn is_slack(&self, place: Place) -> bool {
        let [u, v] = self.picture.at(place, self.time);
        self.strength * (u * u + v * v).sqrt() < SLACK * self.picture.strongest
    }

    /// A place in one of `count` × `count` squares, at some shares of the way across and up it.
    fn in_square(&self, index: usize, count: usize, shares: [f64; 2]) -> Place {
        let square = [index % count, index / count];
        [0, 1].map(|axis| {
            self.centre[axis] + self.side * ((square[axis] as f64 + shares[axis]) / count as f64 - 0.5)
        })
    }

    /// The head, the middle and the tail of each streak. Its head goes where the flow takes it.
    pub fn streaks(&self) -> impl Iterator<Item = [Place; 3]> {
        let length_of_time = LENGTH * self.side / self.picture.strongest;
        let life = (LIFE_IN_LENGTHS * length_of_time).max(LEAST_LIFE * self.horizon);
        let streak = move |index: usize| {
            // Each is born again in its own square, at a time of its own, and grows and shrinks so that no birth shows.
            let lives = self.time / life + scattered(index, 0);
            let (number, age) = (lives as usize, lives.fract());
            let mut head =
                self.in_square(index, STREAKS, [1, 2].map(|axis| scattered(index, 2 * number + axis)));
            let step = age * life / f64::from(DRIFT_STEPS);
            for left in (0..DRIFT_STEPS).rev() {
                let moment = self.time - (f64::from(left) + 0.5) * step;
                let middle = self.carried(head, moment, step / 2.0);
                let ahead = self.carried(middle, moment, step);
                head = [0, 1].map(|axis| head[axis] + ahead[axis] - middle[axis]);
            }
            let back =
                -length_of_time / 2.0 * (6.0 * age * (1.0 - age)).min(1.0) / self.strength.max(1.0).sqrt();
            let middle = self.carried(head, self.time, back);
            (!self.is_slack(head)).then(|| [head, middle, self.carried(middle, self.time, back)])
        };
        (0..STREAKS * STREAKS).filter_map(streak)
    }

    /// The tail and the head of each arrow. They stay in their places, and the longest nearly spans the gap between them.
    pub fn arrows(&self) -> impl Iterator<Item = [Place; 2]> {
        let reach = 0.45 * self.side / ARROWS as f64 / self.picture.strongest / self.strength.max(1.0);
        let places = (0..ARROWS * ARROWS).map(|index| self.in_square(index, ARROWS, [0.5; 2]));
        let arrow = move |place| [-reach, reach].map(|duration| self.carried(place, self.time, duration));
        places.filter(|&place| !self.is_slack(place)).map(arrow)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn streaks_drift_at_the_speed_of_the_flow_and_arrows_point_its_way() {
        // A flow of 2 towards greater x, and 1 towards lesser y.
        let components = [100, -50i8 as u8].repeat(4).into();
        let picture =
            FlowPicture { size: 2, half_width: 10.0, times: vec![0.0], strongest: 2.54, components };
        let at = |time| FlowInView {
            picture: &picture,
            centre: [0.0; 2],
            side: 20.0,
            strength: 0.5,
            horizon: 50.0,
            time,
        };
        let is_near = |from: Place, to: Place, way: Place| {
            (0..2).all(|axis| (to[axis] - from[axis] - way[axis]).abs() < 1e-9)
        };
        let (now, soon) = (at(3.0), at(3.1));
        let drifted =
            now.streaks().zip(soon.streaks()).filter(|(now, soon)| is_near(now[0], soon[0], [0.1, -0.05]));
        // The few others have been born again in between.
        assert!(drifted.count() > 9 * STREAKS * STREAKS / 10);
        assert!(now.streaks().all(|[head, _, tail]| head[0] >= tail[0] && head[1] <= tail[1]));
        assert!(
            now.arrows().eq(soon.arrows())
                && now.arrows().all(|[tail, head]| head[0] > tail[0] && head[1] < tail[1])
        );
    }
}
