//! The controls for numbers: what each is called, and how its slider's position maps to a value.

use lull_protocol::earliest_arrival;

use super::{State, View};
use crate::numbers::{digits_for, to_digits};

/// The notches of a logarithmic slider, and the powers of ten that they span. Notch 0 is zero.
const NOTCHES: f64 = 101.0;
const DECADES: f64 = 4.0;

#[derive(Clone, Copy)]
pub enum Scale {
    /// Whole numbers, from the first to the second.
    Whole(u32, u32),
    /// From zero, and then in equal ratios up to a top value. That may depend on the state, and on the unit of threat.
    Logarithmic(fn(&State, f64) -> f64),
    /// A threat limit, spread over the threat's range as the colours are. The last notch means no limit, which is
    /// infinity.
    Limit,
    /// A latest arrival, spread evenly along the timeline, but never before the earliest possible arrival. The last
    /// notch means none.
    Deadline,
    /// A time from 0 to the horizon, spread evenly along the timeline. The last notch means never.
    Moment,
    /// From 0 to a top value, in a hundred equal steps.
    Even(f64),
    /// There is no slider, only a typed value.
    Typed,
}

pub struct Knob {
    pub key: &'static str,
    pub name: &'static str,
    pub symbol: &'static str,
    pub hint: &'static str,
    pub scale: Scale,
}

const fn knob(
    key: &'static str,
    name: &'static str,
    symbol: &'static str,
    hint: &'static str,
    scale: Scale,
) -> Knob {
    Knob { key, name, symbol, hint, scale }
}

pub const KNOBS: &[Knob] = &[
    knob("np", "Peaks", "NP", "How many storms, or hills of threat.", Scale::Whole(1, 60)),
    knob(
        "wait",
        "Wait cost",
        "αw",
        "Paid per unit of time standing still.",
        Scale::Logarithmic(|state, unit| if state.is_on_roads() { 10.0 } else { unit }),
    ),
    // A table's lengths may be in any unit, so the slider's top value is scaled by the time that a unit of length takes
    // to drive.
    knob(
        "move",
        "Move cost",
        "αm",
        "Paid per unit of distance driven.",
        Scale::Logarithmic(
            |state, unit| if state.is_on_roads() { 10.0 } else { 2.0 * unit / state.base.speed },
        ),
    ),
    knob("d", "Resolution", "D", "", Scale::Whole(3, 8)),
    knob(
        "exposure",
        "Exposure cost",
        "αe",
        "Paid per unit of threat and of time.",
        Scale::Logarithmic(|_, _| 10.0),
    ),
    knob("step", "Step", "Δ", "The minutes from one state to the next.", Scale::Whole(1, 30)),
    knob("express", "Express train", "", "Minutes until it leaves Charlton for Boston.", Scale::Moment),
    knob("limit", "Threat limit", "", "All above it is closed.", Scale::Limit),
    knob("arrive-by", "Latest arrival", "", "Or drag the flag on the timeline.", Scale::Deadline),
    knob("error", "Forecast error", "", "How far the storms may stray from their tracks.", Scale::Even(1.0)),
    knob("flow", "Flow strength", "", "What the wind or current is multiplied by.", Scale::Even(2.0)),
    knob("members", "Members", "M", "How many equally likely futures.", Scale::Whole(2, 100)),
    knob("update-at", "Update", "τ", "When the vehicle learns which is true.", Scale::Moment),
    knob("within", "Within", "%", "How far above the best a route may be.", Scale::Whole(0, 50)),
    knob("floor", "Floor", "", "The threat in the calmest place.", Scale::Logarithmic(|_, _| 1.0)),
    knob("speed", "Speed", "v", "Distance per unit of time.", Scale::Typed),
    knob("horizon", "Horizon", "T", "The trip must end within this time.", Scale::Typed),
    knob("seed", "Seed", "", "The same seed gives the same field.", Scale::Typed),
    knob("n", "Grid points", "N", "From 2 to 256. The paper uses 40.", Scale::Typed),
    knob("start", "Start", "", "As x, y. Or drag it on the map.", Scale::Typed),
    knob("goal", "Goal", "", "As x, y. Or drag it on the map.", Scale::Typed),
    knob("via", "Pass by", "", "Places in order, with “then” between.", Scale::Typed),
    knob("leave", "Leave at", "", "", Scale::Typed),
    knob("margin", "Off the coast", "", "A distance to keep, such as 2 nmi.", Scale::Typed),
    knob("heuristic", "A*'s heuristic", "h", "", Scale::Typed),
    knob("window", "Window", "r", "How far the vehicle sees in full detail.", Scale::Whole(1, 6)),
    knob("order", "Taylor order", "", "The terms of the paper's forecast.", Scale::Whole(0, 2)),
    knob("study-runs", "Runs", "", "Up to 20,000 random scenarios.", Scale::Typed),
    knob("study-seed", "First seed", "S", "Run i uses seed S + i.", Scale::Typed),
    knob("study-n", "Grid points", "N", "From 2 to 128.", Scale::Typed),
    knob("study-wait", "Wait cost", "αw", "Drawn evenly between two values.", Scale::Typed),
    knob("study-move", "Move cost", "αm", "Drawn evenly between two values.", Scale::Typed),
    knob(
        "study-floor",
        "Floor",
        "",
        "The threat in the calmest place. Drawn evenly between two values.",
        Scale::Typed,
    ),
];

impl Knob {
    /// The name by which a message calls this control.
    pub fn label(&self) -> String {
        format!("{} {}", self.name, self.symbol).trim_end().to_owned()
    }
}

/// The threat beside which the prices are small or large. It is 1, unless greater values are used as they are.
fn unit_of_threat(state: &State, most: f64) -> f64 {
    if state.table_source().is_some_and(|table| !table.is_rescaled()) { most.max(1.0) } else { 1.0 }
}

pub fn find(key: &str) -> Option<&'static Knob> {
    KNOBS.iter().find(|knob| knob.key == key)
}

impl Scale {
    /// The slider's least and greatest position.
    pub fn positions(self) -> Option<[f64; 2]> {
        match self {
            Self::Whole(least, most) => Some([least, most].map(f64::from)),
            Self::Logarithmic(_) | Self::Limit | Self::Deadline | Self::Moment => Some([0.0, NOTCHES]),
            Self::Even(_) => Some([0.0, 100.0]),
            Self::Typed => None,
        }
    }

    /// The value at a position of the slider. `threat` is the least and the most threat, in the user's own unit.
    pub fn value_at(self, position: f64, state: &State, threat @ [least, most]: [f64; 2]) -> f64 {
        match self {
            // A lesson is about its limit or its update, so its slider stops short of having none.
            Self::Limit | Self::Moment if position >= NOTCHES && state.view == View::Learn => {
                self.value_at(NOTCHES - 1.0, state, threat)
            }
            Self::Limit | Self::Deadline | Self::Moment if position >= NOTCHES => f64::INFINITY,
            Self::Moment => to_digits(state.base.horizon * position / NOTCHES, 3),
            Self::Even(top) => top * position / 100.0,
            Self::Deadline => {
                let of_each = state.planners().map(|planner| earliest_arrival(&state.base, planner.steers()));
                let earliest = of_each.fold(0.0, f64::max);
                to_digits(state.base.horizon * position / NOTCHES, 3).max(earliest)
            }
            Self::Limit => to_digits(
                least + (most - least) * (position / (NOTCHES - 1.0)).powi(2),
                digits_for(threat) + 1,
            ),
            Self::Logarithmic(top) if position > 0.0 => to_digits(
                top(state, unit_of_threat(state, most))
                    * 10f64.powf(DECADES * (position - NOTCHES) / (NOTCHES - 1.0)),
                2,
            ),
            _ => position,
        }
    }

    /// The position to which a slider must be moved to show `value`, or nothing if it already shows that value.
    pub fn correction(self, position: f64, value: f64, state: &State, threat: [f64; 2]) -> Option<f64> {
        let due = || self.position_of(value, state, threat);
        // Every position before the earliest possible arrival gives that arrival as its value, but the flag must still
        // be moved to stand at that time.
        let is_too_early = matches!(self, Self::Deadline) && position < due() - 1.0;
        (is_too_early || self.value_at(position, state, threat) != value).then(due)
    }

    fn position_of(self, value: f64, state: &State, [least, most]: [f64; 2]) -> f64 {
        match self {
            Self::Limit if value.is_infinite() => NOTCHES,
            Self::Even(top) => (100.0 * value / top).round(),
            Self::Deadline | Self::Moment => (NOTCHES * value / state.base.horizon).round().min(NOTCHES),
            Self::Limit => {
                (((value - least) / (most - least)).clamp(0.0, 1.0).sqrt() * (NOTCHES - 1.0)).round().max(0.0)
            }
            Self::Logarithmic(top) if value > 0.0 => (NOTCHES
                + (value / top(state, unit_of_threat(state, most))).log10() * (NOTCHES - 1.0) / DECADES)
                .round()
                .clamp(1.0, NOTCHES),
            _ => value.round(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_logarithmic_slider_reaches_zero_and_stays_where_it_is_put() {
        let (scale, state) = (find("wait").unwrap().scale, State::default());
        let values: Vec<_> =
            (0..=101).map(|notch| scale.value_at(f64::from(notch), &state, [0.0, 1.0])).collect();
        assert_eq!([values[0], values[1], values[101]], [0.0, 1e-4, 1.0]);
        assert!(values.windows(2).all(|pair| pair[0] < pair[1]));
        assert!(
            values
                .iter()
                .zip(0..)
                .all(|(&value, notch)| scale.position_of(value, &state, [0.0, 1.0]) == f64::from(notch))
        );
    }

    #[test]
    fn the_flag_does_not_stand_before_the_earliest_arrival() {
        let (scale, state, threat) = (Scale::Deadline, State::default(), [0.0, 1.0]);
        let corrected =
            |position| scale.correction(position, scale.value_at(position, &state, threat), &state, threat);
        // The earliest arrival is at 18.1 of 50.
        assert_eq!([5.0, 37.0, 60.0].map(corrected), [Some(37.0), None, None]);
    }
}
