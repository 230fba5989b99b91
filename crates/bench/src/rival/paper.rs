//! The paper's method: A* with its heuristic.

use std::ops::Add;

use lull_core::{Field, Point, Scenario};
use pathfinding::num_traits::Zero;

/// The bits of an f32 that is not negative, which order as the number does and compare in one instruction.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cost(u32);

impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self((f32::from_bits(self.0) + f32::from_bits(other.0)).to_bits())
    }
}

impl Zero for Cost {
    fn zero() -> Self {
        Self(0)
    }

    fn is_zero(&self) -> bool {
        self.0 == 0
    }
}

/// The optimum, by the `pathfinding` crate's A* with the paper's heuristic.
pub fn astar(scenario: &Scenario, field: &Field) -> f64 {
    const STEP: u32 = 1 << 16;
    const ROW: u32 = 1 << 8;
    let (grid, costs) = (*field.grid(), scenario.costs);
    let slices: Vec<_> = (0..=grid.steps).map(|step| field.slice(step)).collect();
    let slices: Vec<&[f32]> = slices.iter().map(|slice| &slice[..]).collect();
    let [wait, movement, exposure] =
        [costs.wait * grid.step_time, costs.movement * grid.spacing, costs.exposure * grid.step_time]
            .map(|price| price as f32);
    // A state is one word: the step, the row and the column.
    let key = |point: Point| point.j as u32 * ROW + point.i as u32;
    let (start, goal, last) = (grid.snap(scenario.start), grid.snap(scenario.goal), grid.size as u32 - 1);
    let index = |state: u32| (state % STEP / ROW) as usize * grid.size + (state % ROW) as usize;
    let straight_line =
        |point: Point| ((point.i.abs_diff(goal.i).pow(2) + point.j.abs_diff(goal.j).pow(2)) as f32).sqrt();
    let estimates: Vec<_> =
        grid.points().map(|point| Cost((movement * straight_line(point)).to_bits())).collect();

    let successors = |&state: &u32| {
        let (i, j, later) = (state % ROW, state % STEP / ROW, state + STEP);
        let (mut found, mut count) = ([(0, Cost(0)); 5], 0);
        if let Some(threat) = slices.get((later / STEP) as usize) {
            let mut offer = |is_on_grid: bool, next: u32, price: f32| {
                if is_on_grid {
                    found[count] = (next, Cost((price + exposure * threat[index(next)]).to_bits()));
                    count += 1;
                }
            };
            offer(i < last, later + 1, movement);
            offer(j < last, later + ROW, movement);
            offer(i > 0, later - 1, movement);
            offer(j > 0, later - ROW, movement);
            offer(true, later, wait);
        }
        found.into_iter().take(count)
    };
    let found = pathfinding::prelude::astar(
        &key(start),
        successors,
        |&state| estimates[index(state)],
        |&state| state % STEP == key(goal),
    );
    let (_path, cost) = found.expect("the goal can be reached");
    f32::from_bits(cost.0).into()
}
