//! The places and times that some route near the optimum passes through.

use std::ops::RangeInclusive;

use lull_core::{Grid, Policy};
use lull_protocol::{Corridor, StateSet, VOLUME_SIZE};

/// The exact planners' costs may differ by this share through rounding. It is allowed for, so that a corridor of no
/// width still holds each one's route.
const ROUNDING: f64 = 1e-5;

/// Finds the states of all routes that cost at most the share `within` more than the optimum.
pub fn corridor(
    policy: &mut Policy,
    grid: &Grid,
    horizon: f64,
    within: f64,
    progress: &mut dyn FnMut(f64),
) -> Corridor {
    let (mut states, mut places) = (StateSet::new(grid), vec![0; grid.area()]);
    let (mut volume, mut counts) = (vec![0; VOLUME_SIZE.pow(3)], [0; 2]);
    let most =
        policy.departures().first().map_or(f64::INFINITY, |optimum| optimum * (1.0 + within + ROUNDING));
    // An array's columns or rows may fill only the middle of the volume.
    let [across, up] = grid.shape().map(|count| {
        let first = (grid.size - count) as f64 / 2.0;
        Vec::from_iter((0..count).map(|line| samples_near(first + line as f64, 1.0 / (grid.size - 1) as f64)))
    });
    policy.best_through(&mut |step, costs| {
        let layers = samples_near(step as f64, grid.step_time / horizon);
        for (index, &cost) in costs.iter().enumerate().filter(|(_, cost)| cost.is_finite()) {
            counts[1] += 1;
            if cost > most {
                continue;
            }
            counts[0] += 1;
            states.insert(index, step);
            places[index] = 1;
            for layer in layers.clone() {
                for row in up[grid.point(index).j].clone() {
                    volume[(layer * VOLUME_SIZE + row) * VOLUME_SIZE..][across[grid.point(index).i].clone()]
                        .fill(255);
                }
            }
        }
        progress(step as f64 / grid.steps as f64);
    });
    Corridor { states, places: places.into(), volume: volume.into(), counts }
}

/// The volume's samples, along one axis, that are nearest to one grid line or time step. The lines are `share` of the
/// volume's side apart.
fn samples_near(line: f64, share: f64) -> RangeInclusive<usize> {
    let last = (VOLUME_SIZE - 1) as f64;
    let [from, to] = [-0.5, 0.5].map(|side| ((line + side) * share * last).round().clamp(0.0, last) as usize);
    from..=to
}

#[cfg(test)]
mod tests {
    use lull_core::{Planner, Problem, Scenario};

    use super::*;

    #[test]
    fn with_no_width_it_holds_the_optimal_route_and_it_only_grows() {
        for seed in 0..40 {
            let mut scenario = Scenario::random(seed);
            scenario.grid = 5 + seed as usize % 20;
            scenario.costs.wait *= (seed % 2) as f64;
            let (problem, grid) = (Problem::new(&scenario).unwrap(), scenario.lattice());
            let mut policy = Policy::new(&problem, &mut |_| ());
            let [none, some, all] = [0.0, 0.02, 1e9]
                .map(|within| corridor(&mut policy, &grid, scenario.horizon, within, &mut |_| ()));
            for planner in [Planner::Optimal, Planner::Astar] {
                let path = planner.plan(&problem).unwrap().path;
                assert!(
                    path.iter()
                        .enumerate()
                        .all(|(step, &point)| none.states.contains(grid.index(point), step))
                );
            }
            assert!(none.counts[0] < some.counts[0] && some.counts[0] < all.counts[0], "seed {seed}");
            assert_eq!(all.counts[0], all.counts[1]);
        }
    }
}
