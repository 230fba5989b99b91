//! The plain recurrence over whole slices, left to the compiler's vectorizer. It stops by our own bound.

use std::hint::black_box;

use lull_core::{Field, Scenario};

use super::Trip;

/// Whether anything could still beat the best arrival is asked at every so many steps.
const STEPS_BETWEEN_CHECKS: usize = 4;

/// Its memory is kept from one search to the next.
#[derive(Default)]
pub struct Recurrence {
    /// The cost of reaching each point at each step. A row of infinite costs lies before and after every slice.
    costs: Vec<f32>,
    /// The step at which the last search stopped.
    last_step: usize,
}

fn least(a: f32, b: f32) -> f32 {
    if b < a { b } else { a }
}

/// Where a step's costs begin.
fn first_of(step: usize, size: usize) -> usize {
    size + step * (size * size + size)
}

impl Recurrence {
    pub fn optimum(&mut self, scenario: &Scenario, field: &Field) -> f64 {
        let Trip { size, start, goal, prices: [wait, movement, exposure], bounds, .. } =
            Trip::new(scenario, field);
        let (area, costs) = (size * size, &mut self.costs);
        let first_of = |step: usize| first_of(step, size);
        // With these added, a slice is one long loop, and no move wraps round the map's edge.
        let barring = |column: usize| -> Vec<f32> {
            (0..size)
                .flat_map(|_| 0..size)
                .map(|own| if own == column { f32::INFINITY } else { 0.0 })
                .collect()
        };
        let (no_west, no_east) = (barring(0), barring(size - 1));
        costs.resize(costs.len().max(first_of(field.grid().steps + 1)), 0.0);
        costs[..first_of(1)].fill(f32::INFINITY);
        costs[first_of(0) + start] = 0.0;

        let (mut best, mut arrival) = (costs[first_of(0) + goal], 0);
        for step in 1..=field.grid().steps {
            let (earlier, later) = costs.split_at_mut(first_of(step));
            let [south, west, here, east, north] = [0, size - 1, size, size + 1, 2 * size]
                .map(|offset| &earlier[first_of(step - 1) - size + offset..][..area]);
            let (slice, (next, border)) = (field.slice(step), later[..area + size].split_at_mut(area));
            let (threat, no_west, no_east) = (&slice[..area], &no_west[..area], &no_east[..area]);
            for at in 0..area {
                let across = least(west[at] + no_west[at], east[at] + no_east[at]);
                let moved = least(across, least(south[at], north[at]));
                next[at] = least(moved + movement, here[at] + wait) + exposure * threat[at];
            }
            border.fill(f32::INFINITY);
            self.last_step = step;
            if next[goal] < best {
                (best, arrival) = (next[goal], step);
            }
            let is_promising = |any, (cost, bound): (&f32, &f32)| any | (cost + bound < best);
            if best.is_finite()
                && step % STEPS_BETWEEN_CHECKS == 0
                && !next.iter().zip(&bounds).fold(false, is_promising)
            {
                break;
            }
        }

        let mut path = vec![goal];
        for step in (0..arrival).rev() {
            let (point, around) = (path[path.len() - 1], &costs[first_of(step) - size..]);
            let ways_in = [
                (0, movement),
                (size - 1, movement + no_west[point]),
                (size, wait),
                (size + 1, movement + no_east[point]),
                (2 * size, movement),
            ];
            let cheapest = ways_in
                .map(|(offset, price)| ((around[point + offset] + price).to_bits(), offset))
                .into_iter()
                .min();
            path.extend(cheapest.map(|(_, offset)| point + offset - size));
        }
        assert_eq!(black_box(path).last(), Some(&start));
        best.into()
    }

    /// For each step, the points that can arrive in time, and whose cost plus the bound is no more than the optimum. Any
    /// search with that bound must look at them. Also returns how many states this recurrence sweeps.
    pub fn states_left_in(&mut self, scenario: &Scenario, field: &Field) -> (Vec<Vec<u32>>, usize) {
        let (optimum, Trip { size, moves_left, bounds, .. }) =
            (self.optimum(scenario, field) as f32, Trip::new(scenario, field));
        let left_in = |step: usize| {
            let costs = &self.costs[first_of(step, size)..][..size * size];
            let is_left_in = |&point: &usize| {
                costs[point] + bounds[point] <= optimum && step + moves_left[point] <= field.grid().steps
            };
            (0..size * size).filter(is_left_in).map(|point| point as u32).collect()
        };
        ((0..=self.last_step).map(left_in).collect(), self.last_step * size * size)
    }
}
