//! The cost of a trip through a flow against the time of departure.
//!
//! The guide mixes the penalty for not arriving into its costs, so they would mislead near the last departure that works.
//! Each cost here is that of a voyage which was really found. One guide serves them all.

use std::collections::BTreeMap;

use lull_geometry::Progress;

use super::orders::Helm;
use super::polish::polish;
use super::problem::FlowProblem;
use super::search::{Aim, Search, shortest_orders};

/// How many departures are tried at first, evenly spread.
const SAMPLES: usize = 40;
/// Each voyage reads the guide from end to end, so more of it is kept than for one plan.
const KEPT_BYTES: usize = 96 << 20;

/// The cost for each step of departure, up to the last that is known to work. It is interpolated between the steps that were
/// tried, and infinite where there is no way.
pub(super) fn costs(problem: &FlowProblem, progress: Progress) -> Vec<f64> {
    let (grid, shortest) = (&problem.map.grid, shortest_orders(problem));
    let aim = Aim { may_wait: true, departure: 0.0, bound: f64::INFINITY, is_bold: false };
    let mut search = Search::new(problem, aim, KEPT_BYTES, &mut |done| progress(0.2 * done));
    let expected = least_step(search.estimates.iter().copied().enumerate());
    let mut cost_at = |step: usize| {
        let helm = Helm::new(problem, grid.time(step));
        let voyages =
            search.follow(&helm).into_iter().chain(shortest.clone().and_then(|orders| helm.voyage(orders)));
        voyages
            .min_by(|a, b| a.cost.total_cmp(&b.cost))
            .map_or(f64::INFINITY, |voyage| polish(voyage, &helm).cost)
    };
    let (mut gap, mut tried) = (grid.steps.div_ceil(SAMPLES).max(1), BTreeMap::new());
    for step in (0..=grid.steps).step_by(gap).chain([expected]) {
        tried.insert(step, cost_at(step));
        progress(0.2 + 0.8 * tried.len() as f64 / (SAMPLES + 2) as f64);
    }
    while gap > 1 {
        gap = gap.div_ceil(2);
        let best = least_step(tried.iter().map(|(&step, &cost)| (step, cost)));
        for step in [best.saturating_sub(gap), (best + gap).min(grid.steps)] {
            tried.entry(step).or_insert_with(|| cost_at(step));
        }
    }
    let mut costs = vec![tried[&0]];
    for (step, cost) in tried.into_iter().skip(1) {
        let (from, steps) = (costs[costs.len() - 1], step + 1 - costs.len());
        let between = |gone: usize| (from * (steps - gone) as f64 + cost * gone as f64) / steps as f64;
        costs.extend((1..steps).map(between).chain([cost]));
    }
    costs.truncate(costs.iter().rposition(|cost| cost.is_finite()).map_or(0, |last| last + 1));
    costs
}

fn least_step(costs: impl Iterator<Item = (usize, f64)>) -> usize {
    costs.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(step, _)| step)
}
