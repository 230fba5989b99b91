//! A* on flat arrays, with our own bound as its heuristic.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hint::black_box;

use lull_core::{Field, Scenario};

use super::Trip;

/// Its memory is kept from one search to the next, and only what was touched is cleared.
#[derive(Default)]
pub struct Astar {
    /// For each state, the cost so far and the state before it.
    reached: Vec<(f32, u32)>,
    touched: Vec<u32>,
    /// An entry is one word: the bits of g + h, which order as the number does, and then the state.
    open_set: BinaryHeap<Reverse<u64>>,
}

const UNREACHED: (f32, u32) = (f32::INFINITY, 0);

impl Astar {
    pub fn optimum(&mut self, scenario: &Scenario, field: &Field) -> f64 {
        let Trip { size, start, goal, prices: [wait, movement, exposure], moves_left, bounds } =
            Trip::new(scenario, field);
        let Self { reached, touched, open_set } = self;
        // A state is its step and then its point, in whole bits, so that no division is needed to take it apart.
        let (shift, last_step) = ((size * size).next_power_of_two().ilog2(), field.grid().steps);
        let columns: Vec<_> = (0..size).flat_map(|_| 0..size).collect();
        touched.drain(..).for_each(|state| reached[state as usize] = UNREACHED);
        reached.resize(reached.len().max((last_step + 1) << shift), UNREACHED);
        open_set.clear();
        // Of equals, the later state comes first, since it is nearer to an arrival.
        let entry = |estimate: f32, state: usize| {
            Reverse(u64::from(estimate.to_bits()) << 32 | u64::from(!(state as u32)))
        };
        reached[start] = (0.0, 0);
        touched.push(start as u32);
        open_set.push(entry(bounds[start], start));

        let mut slices = Vec::new();
        while let Some(popped @ Reverse(word)) = open_set.pop() {
            let state = !(word as u32) as usize;
            let (step, point, cost) = (state >> shift, state & ((1 << shift) - 1), reached[state].0);
            if popped != entry(cost + bounds[point], state) {
                continue;
            }
            if point == goal {
                let before = |&state: &usize| (state >> shift > 0).then(|| reached[state].1 as usize);
                black_box(std::iter::successors(Some(state), before).collect::<Vec<_>>());
                return cost.into();
            }
            if step == slices.len() {
                slices.push(field.slice(step + 1));
            }
            let threat: &[f32] = &slices[step];
            let mut offer = |is_on_grid: bool, next: usize, price: f32| {
                if is_on_grid && step + 1 + moves_left[next] <= last_step {
                    let (later, cost) = ((step + 1) << shift | next, cost + price + exposure * threat[next]);
                    if cost < reached[later].0 {
                        reached[later] = (cost, state as u32);
                        touched.push(later as u32);
                        open_set.push(entry(cost + bounds[next], later));
                    }
                }
            };
            offer(columns[point] + 1 < size, point + 1, movement);
            offer(columns[point] > 0, point.wrapping_sub(1), movement);
            offer(point + size < size * size, point + size, movement);
            offer(point >= size, point.wrapping_sub(size), movement);
            offer(true, point, wait);
        }
        f64::INFINITY
    }
}
