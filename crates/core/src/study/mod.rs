//! The paper's two studies and one of ours, one row at a time. A row depends on its seed alone, so a study can be
//! split over any number of threads or machines.

mod claim;
mod multires;
mod multires_tally;
mod statistics;
mod steering;
mod uniform;
mod uniform_tally;

pub use claim::Claim;
#[doc(hidden)]
pub use claim::wilson_interval;
use lull_planning::peaks::Draws;
pub use multires::MultiresRow;
pub use multires_tally::MultiresTally;
use serde::{Deserialize, Serialize};
pub use steering::{AnyHeadingRow, AnyHeadingTally};
pub use uniform::{SearchRow, UniformRow};
pub use uniform_tally::UniformTally;

use crate::{Error, Scenario};

/// Gives the time in milliseconds, from any origin.
pub type Clock<'a> = &'a dyn Fn() -> f64;

/// What a study's random scenarios are drawn from. Each range is `[least, most]`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Ranges {
    /// N, the same in every run.
    pub grid: usize,
    /// αw
    pub wait: [f64; 2],
    /// αm
    pub movement: [f64; 2],
    /// The threat's floor.
    pub floor: [f64; 2],
}

impl Ranges {
    /// The paper's ranges, which give [`Scenario::random`].
    pub const PAPER: Self = Self { grid: 40, wait: [0.0, 0.1], movement: [0.0, 1.0], floor: [0.0, 0.1] };
    /// Cheap waiting, cheap driving and a low floor, with which waiting often pays.
    pub const FAVOUR_WAITING: Self =
        Self { grid: 32, wait: [0.0, 0.004], movement: [0.0, 0.06], floor: [0.0, 0.004] };

    /// The paper's random scenario for a seed, with its numbers drawn from these ranges.
    pub fn scenario(&self, seed: u64) -> Scenario {
        let [_, floor, wait, movement] = Draws::new(seed).numbers;
        let within = |[least, most]: [f64; 2], draw: f64| least + (most - least) * draw;
        let mut scenario = Scenario::random(seed);
        scenario.grid = self.grid;
        scenario.field.floor = within(self.floor, floor);
        scenario.costs.wait = within(self.wait, wait);
        scenario.costs.movement = within(self.movement, movement);
        scenario
    }

    /// Fails unless every scenario of these ranges is valid.
    pub fn validate(&self) -> Result<(), Error> {
        for (key, [least, most], limit) in
            [("wait", self.wait, 1000.0), ("move", self.movement, 1000.0), ("floor", self.floor, 1.0)]
        {
            if !(0.0 <= least && least <= most && most <= limit) {
                let reason = format!(
                    "must be a range within 0 to {limit}, its lower end first, not {least} to {most}"
                );
                return Err(Error::bad_key(key, reason));
            }
        }
        self.scenario(0).validate()
    }
}

/// The share of `dearer` that is saved by paying `cheaper`. A difference that is only rounding is none.
pub fn saving(dearer: f64, cheaper: f64) -> f64 {
    if (dearer - cheaper).abs() <= 2e-6 * dearer || dearer == 0.0 { 0.0 } else { 1.0 - cheaper / dearer }
}

/// The share by which `cost` is above `optimum`. A difference that is only rounding is none.
pub fn gap(cost: f64, optimum: f64) -> f64 {
    -saving(optimum, cost) + 0.0
}

/// The result of `work`, and the milliseconds that it took.
fn timed<T>(clock: Clock, work: impl FnOnce() -> T) -> (T, f64) {
    let start = clock();
    (work(), clock() - start)
}
