//! One run of the multiresolution study (the paper's Figs 10 to 13 and Table 2).

use serde::{Deserialize, Serialize};

use super::{Clock, Ranges, gap, saving, timed};
use crate::{CellModel, Error, Planner, Problem, Scenario};

/// One scenario with and without waiting, on the uniform grid and in multiresolution.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MultiresRow {
    /// The random scenario's seed, or none for the three peaks.
    pub seed: Option<u64>,
    /// D
    pub depth: u32,
    /// NP
    pub peaks: usize,
    /// The cost of `optimal`.
    pub optimal: f64,
    /// The cost of `keep-moving`.
    pub keep_moving: f64,
    /// The cost of `no-wait`, unless it ran out of time.
    pub no_wait: Option<f64>,
    /// The cost of `multires`.
    pub multires: f64,
    /// The cost of `multires-no-wait`.
    pub multires_no_wait: f64,
    /// The milliseconds taken by `optimal`, the field's sampling apart.
    pub optimal_ms: f64,
    /// The same for `dijkstra`, the paper's uniform search, on the runs that time it.
    pub dijkstra_ms: Option<f64>,
    /// The same for `no-wait`.
    pub no_wait_ms: f64,
    /// The same for `multires`.
    pub multires_ms: f64,
    /// The same for `multires-no-wait`.
    pub multires_no_wait_ms: f64,
}

impl MultiresRow {
    /// The values of D for the three peaks.
    const THREE_PEAKS_DEPTHS: [u32; 4] = [4, 5, 6, 7];
    /// The values of D for the random scenarios.
    pub const DEPTHS: [u32; 3] = [4, 5, 6];
    /// Dijkstra's search is slow, so it is timed on the three peaks and on seeds that this divides.
    const TIMED_EVERY: u64 = 10;

    /// The seed and D of each run in a study of `runs` seeds from `first`: the random scenarios,
    /// then the three peaks.
    pub fn cases(first: u64, runs: u64) -> impl Iterator<Item = (Option<u64>, u32)> {
        let random =
            (0..runs).flat_map(move |run| Self::DEPTHS.map(|depth| (Some(first.wrapping_add(run)), depth)));
        random.chain(Self::THREE_PEAKS_DEPTHS.map(|depth| (None, depth)))
    }

    /// The scenario of one case. The ranges' own N is not used.
    pub fn scenario(ranges: &Ranges, model: CellModel, (seed, depth): (Option<u64>, u32)) -> Scenario {
        let mut scenario = seed.map_or_else(|| Scenario::three_peaks(0), |seed| ranges.scenario(seed));
        scenario.grid = 2usize.saturating_pow(depth);
        scenario.multires.model = model;
        scenario
    }

    /// Runs one case. Fails if the ranges or D are not valid.
    pub fn run(
        ranges: &Ranges,
        model: CellModel,
        case @ (seed, depth): (Option<u64>, u32),
        clock: Clock,
    ) -> Result<Self, Error> {
        let scenario = Self::scenario(ranges, model, case);
        let problem = Problem::new(&scenario)?;
        let run = |planner: Planner| timed(clock, || planner.plan(&problem).map(|plan| plan.cost));
        let [
            (optimal, optimal_ms),
            (keep_moving, _),
            (no_wait, no_wait_ms),
            (multires, multires_ms),
            (without_waits, no_wait_drive_ms),
        ] = [
            Planner::Optimal,
            Planner::KeepMoving,
            Planner::NoWait,
            Planner::Multires,
            Planner::MultiresNoWait,
        ]
        .map(run);
        Ok(Self {
            seed,
            depth,
            peaks: scenario.field.peaks.len(),
            optimal: optimal?,
            keep_moving: keep_moving?,
            no_wait: no_wait.ok(),
            multires: multires?,
            multires_no_wait: without_waits?,
            optimal_ms,
            dijkstra_ms: seed
                .is_none_or(|seed| seed % Self::TIMED_EVERY == 0)
                .then(|| run(Planner::Dijkstra).1),
            no_wait_ms,
            multires_ms,
            multires_no_wait_ms: no_wait_drive_ms,
        })
    }

    /// The share by which the multiresolution vehicle's cost is above the optimum.
    pub fn gap(&self) -> f64 {
        gap(self.multires, self.optimal)
    }

    /// The share that the multiresolution vehicle saves by being free to wait. It is negative
    /// where it waited by mistake.
    pub fn saving(&self) -> f64 {
        saving(self.multires_no_wait, self.multires)
    }
}
