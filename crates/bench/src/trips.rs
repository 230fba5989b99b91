//! The trips on which gaps are measured.

use std::error::Error;
use std::ops::Range;

use lull_core::{Peak, Table};

/// No planner was tuned on these, and no test uses them.
pub const SEEDS: Range<u64> = 7_000_000..7_000_100;

/// Ends are judged on the coarsest grid that is measured, where they snap furthest.
const COARSEST_GRID: usize = 32;
/// A table counts what is missing as its highest value, which is a threat of 1.
const MISSING: f32 = 0.99;
const MOST_DRAWS: usize = 100_000;

/// Random starts and goals, at least half the map's width apart, where the table has data.
pub fn through(table: &Table, count: usize) -> Result<Vec<[[f64; 2]; 2]>, Box<dyn Error>> {
    let mut scenario = table.scenario();
    scenario.grid = COARSEST_GRID;
    let field = table.sample(&scenario, &mut |_| ())?;
    let (grid, half_width) = (field.grid(), scenario.half_width);
    let has_data = |end| (0..=grid.steps).any(|step| field.at(grid.snap(end), step) < MISSING);
    let is_fit = |&[start, goal]: &[[f64; 2]; 2]| {
        (scenario.start, scenario.goal) = (start, goal);
        let is_long = (start[0] - goal[0]).powi(2) + (start[1] - goal[1]).powi(2) >= half_width.powi(2);
        is_long && has_data(start) && has_data(goal) && scenario.validate().is_ok()
    };
    // A random peak travels between two uniform places on [−10, 10]², the same on every platform.
    let ends = |peak: Peak| [peak.from, peak.to].map(|end| [end.x, end.y].map(|at| at / 10.0 * half_width));
    let trips: Vec<_> =
        Peak::random(SEEDS.start).take(MOST_DRAWS).map(ends).filter(is_fit).take(count).collect();
    if trips.len() < count {
        return Err("too little of the table has data for trips of half its width".into());
    }
    Ok(trips)
}
