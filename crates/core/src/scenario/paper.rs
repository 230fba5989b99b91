//! The paper's two scenarios.
//!
//! Stored seeds depend on the order of the draws, which must not change.

use lull_planning::peaks::Draws;

use super::limits::VERSION;
use super::{FlowSettings, Multires, NoGo, Scenario, Threat};
use crate::{Costs, Peak, Shape};

const HALF_WIDTH: f64 = 10.0;

impl Scenario {
    /// The paper's random scenario. A seed gives the same one on every platform and in every release.
    ///
    /// ```
    /// # use lull_core::Scenario;
    /// assert_eq!(Scenario::random(7), Scenario::random(7));
    /// assert!((3..=40).contains(&Scenario::random(7).field.peaks.len()));
    /// ```
    pub fn random(seed: u64) -> Self {
        let [peaks, floor, wait, movement] = Draws::new(seed).numbers;
        let peaks = Peak::random(seed).take(3 + (37.0 * peaks).round() as usize).collect();
        Self {
            horizon: 100.0,
            speed: 1.0,
            start: [-HALF_WIDTH; 2],
            goal: [HALF_WIDTH; 2],
            costs: Costs { wait: 0.1 * wait, movement, exposure: 1.0 },
            field: Threat::of_peaks(0.1 * floor, peaks),
            ..Self::three_peaks(40)
        }
    }

    /// The paper's three peaks on an N × N grid: the middle one fades while the outer two grow.
    pub fn three_peaks(grid: usize) -> Self {
        let peak = |centre, from, to| Peak {
            from: Shape::round(from, centre, 2.0),
            to: Shape::round(to, centre, 2.0),
        };
        let peaks =
            vec![peak([0.0, 0.0], 1.0, 0.0), peak([-6.0, 6.0], 0.5, 1.0), peak([6.0, -6.0], 0.5, 1.0)];
        Self {
            version: VERSION,
            half_width: HALF_WIDTH,
            horizon: 50.0,
            speed: 1.3,
            grid,
            start: [-9.0; 2],
            goal: [9.0; 2],
            via: Vec::new(),
            costs: Costs { wait: 0.0, movement: 0.13, exposure: 1.0 },
            field: Threat::of_peaks(0.0, peaks),
            flow: FlowSettings::default(),
            multires: Multires::default(),
            any_heading: false,
            no_go: NoGo::default(),
            arrive_by: None,
            vehicle: None,
            rival: None,
            truth: None,
            knots: false,
            update_at: None,
        }
    }
}
