//! What someone would write in place of Lull's sweep. Each rival finds the optimum and its path.

pub mod astar;
pub mod paper;
pub mod recurrence;

use lull_core::{Field, Scenario};

/// A trip as the two strong rivals want it. A point is its index in a time slice.
struct Trip {
    size: usize,
    start: usize,
    goal: usize,
    /// What a wait and a move cost beside the threat, and what a threat of 1 adds.
    prices: [f32; 3],
    /// For each point, the fewest moves to the goal.
    moves_left: Vec<usize>,
    /// For each point, those moves at the least cost of a move. It is the bound that our own sweep prunes with.
    bounds: Vec<f32>,
}

impl Trip {
    fn new(scenario: &Scenario, field: &Field) -> Self {
        let (grid, costs) = (field.grid(), scenario.costs);
        let [start, goal] = [scenario.start, scenario.goal].map(|end| grid.snap(end));
        let prices =
            [costs.wait * grid.step_time, costs.movement * grid.spacing, costs.exposure * grid.step_time]
                .map(|price| price as f32);
        let moves_left: Vec<_> = grid.points().map(|point| point.moves_to(goal)).collect();
        let least_move = prices[1] + prices[2] * field.range()[0];
        let bounds = moves_left.iter().map(|&moves| moves as f32 * least_move).collect();
        Self { size: grid.size, start: grid.index(start), goal: grid.index(goal), prices, moves_left, bounds }
    }
}
