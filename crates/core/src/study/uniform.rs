//! One run of the study on the uniform grid (the paper's Figs 5 to 9).

use serde::{Deserialize, Serialize};

use super::statistics::Statistics;
use super::{Clock, Ranges, saving, timed};
use crate::{Error, Plan, Planner, Problem, Waiting};

/// A random scenario and each planner's cost on it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct UniformRow {
    /// The scenario's seed.
    pub seed: u64,
    /// NP
    pub peaks: usize,
    /// αw
    pub wait_cost: f64,
    /// αm
    pub move_cost: f64,
    /// The floor, which is also the field's minimum.
    pub floor: f64,
    /// The field's mean.
    pub field_mean: f32,
    /// The mean of |∂c/∂x| + |∂c/∂y|.
    pub space_gradient: f32,
    /// The mean of |∂c/∂t|.
    pub time_gradient: f32,
    /// The cost of `optimal`.
    pub optimal: f64,
    /// The cost of `pruned-any`.
    pub pruned_any: f64,
    /// The cost of `pruned`.
    pub pruned: f64,
    /// The cost of `keep-moving`.
    pub keep_moving: f64,
    /// The cost of `no-wait`, unless it ran out of time.
    pub no_wait: Option<f64>,
    /// The time for which the optimal route waits.
    pub time_waited: f64,
}

impl UniformRow {
    /// Runs one seed. Fails only if the ranges are not valid.
    pub fn run(ranges: &Ranges, seed: u64) -> Result<Self, Error> {
        let scenario = ranges.scenario(seed);
        let problem = Problem::new(&scenario)?;
        let cost = |waiting| {
            problem
                .map
                .sweep(waiting, &mut |_| ())
                .map_or(f64::INFINITY, |path| Plan::along(&problem, path).cost)
        };
        let optimal = Planner::Optimal.plan(&problem)?;
        // Since optimal ≤ pruned-any ≤ pruned ≤ keep-moving, two equal costs settle those between them, which usually saves
        // a sweep.
        let keep_moving = if optimal.waits.is_empty() { optimal.cost } else { cost(Waiting::Never) };
        let pruned_any =
            if keep_moving > optimal.cost { cost(Waiting::IfAnyNeighbourPasses) } else { keep_moving };
        let pruned =
            if pruned_any < keep_moving { cost(Waiting::IfEveryNeighbourPasses) } else { keep_moving };
        let no_wait = Planner::NoWait.plan(&problem).ok().map(|plan| plan.cost);
        // Each planner could also take the route of any more restricted one, so `min` only stops rounding from breaking
        // their order.
        let keep_moving = keep_moving.min(no_wait.unwrap_or(f64::INFINITY));
        let pruned = pruned.min(keep_moving);
        let pruned_any = pruned_any.min(pruned);
        let statistics = Statistics::of(problem.field());
        Ok(Self {
            seed,
            peaks: scenario.field.peaks.len(),
            wait_cost: scenario.costs.wait,
            move_cost: scenario.costs.movement,
            floor: scenario.field.floor,
            field_mean: statistics.mean,
            space_gradient: statistics.space_gradient,
            time_gradient: statistics.time_gradient,
            optimal: optimal.cost.min(pruned_any),
            pruned_any,
            pruned,
            keep_moving,
            no_wait,
            time_waited: optimal.time_waited(),
        })
    }

    /// The share of the cost of `no-wait` that a planner with this cost saves.
    pub fn saving(&self, cost: f64) -> f64 {
        saving(self.no_wait.unwrap_or(self.keep_moving), cost)
    }

    /// The share of the cost of `no-wait` that waiting itself saves.
    pub fn saving_by_waiting(&self) -> f64 {
        saving(self.keep_moving, self.optimal) * (1.0 - self.saving(self.keep_moving))
    }
}

/// The work that the paper's searches do on one scenario.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SearchRow {
    /// The scenario's seed.
    pub seed: u64,
    /// The states expanded by each of [`SearchRow::PLANNERS`]. The sweep expands none.
    pub expanded: [u64; 4],
    /// The milliseconds taken by each, the field's sampling apart.
    pub milliseconds: [f64; 4],
}

impl SearchRow {
    /// Dijkstra's search with waiting, with the local test, and over points alone; then the sweep.
    pub const PLANNERS: [Planner; 4] =
        [Planner::Dijkstra, Planner::Pruned, Planner::NoWait, Planner::Optimal];

    /// On how many of a study's first seeds to run these slow searches: 100 at the paper's N, and
    /// fewer on finer grids.
    pub fn sample_size(ranges: &Ranges, runs: u64) -> u64 {
        (100 * 40u64.pow(3) / (ranges.grid as u64).saturating_pow(3).max(1)).clamp(4, 100).min(runs)
    }

    /// Runs one seed. Fails if the ranges are not valid, or the grid is past the searches' limit.
    pub fn run(ranges: &Ranges, seed: u64, clock: Clock) -> Result<Self, Error> {
        let scenario = ranges.scenario(seed);
        Planner::Dijkstra.check(&scenario)?;
        let problem = Problem::new(&scenario)?;
        let runs = Self::PLANNERS
            .map(|planner| timed(clock, || planner.plan(&problem).ok().and_then(|plan| plan.expanded)));
        Ok(Self { seed, expanded: runs.map(|run| run.0.unwrap_or(0)), milliseconds: runs.map(|run| run.1) })
    }
}
