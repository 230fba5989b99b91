//! The refined search: one backward sweep for each size of cell, from the coarsest to the finest.
//!
//! The cells of one size form a small uniform grid around the vehicle, and at its rim the coarser
//! sweep says what the rest of the trip costs. A sweep is redone only when its grid has moved, so
//! most decisions cost one sweep of 10 × 10 cells.

mod level;
mod patch;

use super::cells::window_at;
use super::haar::Haar;
use super::means::Means;
use super::{Cell, Route, Search};
use crate::{Point, Problem};
use level::Level;
use patch::Patch;

pub(super) struct Refined {
    means: Means,
    may_wait: bool,
    /// From the coarsest to the cells of side 1.
    levels: Vec<Level>,
    expanded: u64,
}

impl Refined {
    pub fn new(problem: &Problem, may_wait: bool) -> Self {
        Self { means: Means::new(&problem.field), may_wait, levels: Vec::new(), expanded: 0 }
    }

    /// Sweeps each level that has moved, and those finer than it.
    fn follow(&mut self, problem: &Problem, vehicle: Point, spare_steps: usize) {
        let patches = patches(problem, vehicle);
        let unmoved =
            self.levels.iter().zip(&patches).take_while(|(level, patch)| level.patch == **patch).count();
        let mut stale = self.levels.split_off(unmoved);
        for patch in patches.into_iter().skip(unmoved) {
            let earlier = stale.iter_mut().find(|level| level.patch.side == patch.side);
            let mut level = Level::new(problem, patch, spare_steps, self.may_wait, &mut self.means, earlier);
            self.expanded += level.sweep(self.levels.last());
            self.levels.push(level);
        }
    }
}

/// For each side, the cells that the window's cells of twice that side split into. The coarsest
/// patch comes first, and covers the map.
fn patches(problem: &Problem, vehicle: Point) -> Vec<Patch> {
    let size = problem.grid.size;
    let mut patches = Vec::new();
    for side in (0..size.ilog2()).map(|level| 1 << level) {
        let parents = window_at(size, vehicle, problem.multires.window, 2 * side);
        let [columns, rows] = parents.map(|range| 2 * range.start..2 * range.end);
        let covers_map = columns.len().min(rows.len()) == size / side;
        patches.push(Patch { side, columns, rows });
        if covers_map {
            break;
        }
    }
    patches.reverse();
    patches
}

impl Search for Refined {
    fn route(&mut self, problem: &Problem, _: &[Cell], vehicle: Point, step: usize) -> Option<Route> {
        let mut spare_steps = problem.grid.steps - step - vehicle.moves_to(problem.goal);
        self.follow(problem, vehicle, spare_steps);
        let mut route = Route { steps: Vec::new(), beyond: Vec::new() };
        let mut here = vehicle;
        for level in self.levels.iter().rev() {
            for (cell, spare) in level.walk(here, spare_steps) {
                (here, spare_steps) = (cell.corner, spare);
                if cell.side == 1 && level.patch.contains(cell) {
                    route.steps.push(here);
                } else {
                    route.beyond.push(cell.centre());
                }
            }
        }
        Some(route)
    }

    fn beliefs(&self, problem: &Problem, cells: &[Cell], step: usize) -> Vec<f32> {
        let haar =
            Haar::new(problem.field.slice(step).iter().copied().map(f64::from).collect(), problem.grid.size);
        cells.iter().map(|&cell| haar.reconstruct(cell) as f32).collect()
    }

    fn expanded(&self) -> u64 {
        self.expanded
    }
}
