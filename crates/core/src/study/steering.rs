//! One run of a study that the paper could not make: does waiting pay once the vehicle can steer?

use serde::{Deserialize, Serialize};

use super::claim::{Claim, Share, claim, percent};
use super::{Ranges, gap, saving};
use crate::{Error, Plan, Planner, Problem};

/// The savings that are counted. Smaller ones could be the error of the any-heading planners.
const THRESHOLDS: [(&str, f64); 3] =
    [("Waiting saves over 0.1 %", 0.001), ("… over 1 %", 0.01), ("… over 5 %", 0.05)];

/// A random scenario with and without waiting, in four directions and with any heading.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct AnyHeadingRow {
    /// The scenario's seed.
    pub seed: u64,
    /// NP
    pub peaks: usize,
    /// αw
    pub wait_cost: f64,
    /// αm
    pub move_cost: f64,
    /// The floor.
    pub floor: f64,
    /// The cost of `optimal`.
    pub optimal: f64,
    /// The cost of `keep-moving`.
    pub keep_moving: f64,
    /// The cost of `any-heading`.
    pub any_heading: f64,
    /// The cost of `any-heading-keep-moving`.
    pub any_heading_keep_moving: f64,
    /// The time for which the track of `any-heading` waits.
    pub time_waited: f64,
}

impl AnyHeadingRow {
    /// Runs one seed. Fails only if the ranges are not valid.
    pub fn run(ranges: &Ranges, seed: u64) -> Result<Self, Error> {
        let scenario = ranges.scenario(seed);
        let problem = Problem::new(&scenario)?;
        let cost = |planner: Planner| planner.plan(&problem).map(|plan: Plan| plan.cost);
        let (steered, keep_moving) = (Planner::AnyHeading.plan(&problem)?, cost(Planner::KeepMoving)?);
        Ok(Self {
            seed,
            peaks: scenario.field.peaks.len(),
            wait_cost: scenario.costs.wait,
            move_cost: scenario.costs.movement,
            floor: scenario.field.floor,
            optimal: cost(Planner::Optimal)?.min(keep_moving),
            keep_moving,
            any_heading: steered.cost,
            any_heading_keep_moving: cost(Planner::AnyHeadingKeepMoving)?,
            time_waited: steered.time_waited(),
        })
    }

    /// The share that waiting saves: in four directions, and with any heading.
    pub fn savings(&self) -> [f64; 2] {
        // If the cheaper track has no wait in it, the search was only luckier, and the saving is not due to waiting.
        let steered =
            if self.time_waited > 0.0 { saving(self.any_heading_keep_moving, self.any_heading) } else { 0.0 };
        [saving(self.keep_moving, self.optimal), steered]
    }

    /// The share by which four directions cost more than any heading.
    pub fn staircase_gap(&self) -> f64 {
        gap(self.optimal, self.any_heading)
    }
}

/// The totals of the any-heading study. Its size does not grow with the rows.
#[derive(Clone, Debug, Default)]
pub struct AnyHeadingTally {
    runs: u64,
    /// For each threshold: in four directions, and with any heading.
    counts: [[u64; 2]; 3],
    largest: [f64; 2],
    gaps: f64,
}

impl AnyHeadingTally {
    /// Counts one run.
    pub fn add(&mut self, row: &AnyHeadingRow) {
        (self.runs, self.gaps) = (self.runs + 1, self.gaps + row.staircase_gap());
        for (side, saved) in row.savings().into_iter().enumerate() {
            self.largest[side] = self.largest[side].max(saved);
            self.counts
                .iter_mut()
                .zip(THRESHOLDS)
                .for_each(|(counts, (_, least))| counts[side] += u64::from(saved > least));
        }
    }

    /// What the rows so far show. The paper has no figure for any of it.
    pub fn claims(&self) -> Vec<Claim> {
        let finding = |subject, found| claim(subject, "not asked", found, None).or_else("no claim");
        let both = |[grid, steered]: [String; 2]| format!("four directions: {grid}; any heading: {steered}");
        let shares = |counts: &[u64; 2]| both(counts.map(|count| Share(count, self.runs).text()));
        let mut claims: Vec<_> = THRESHOLDS
            .iter()
            .zip(&self.counts)
            .map(|((subject, _), counts)| finding(subject, shares(counts)))
            .collect();
        claims.push(finding("The most that waiting saves", both(self.largest.map(percent))));
        claims.push(finding(
            "Four directions cost more, on average",
            percent(self.gaps / self.runs.max(1) as f64),
        ));
        claims
    }
}
