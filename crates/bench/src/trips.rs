//! The trips on which gaps are measured.

use std::error::Error;
use std::ops::Range;

use lull_core::{Costs, Peak, Scenario, Shape, Table};

/// No planner was tuned on these, and no test uses them.
pub const SEEDS: Range<u64> = 7_000_000..7_000_100;

/// Ends are judged on the coarsest grid that is measured, where they snap furthest.
const COARSEST_GRID: usize = 32;
/// A table counts what is missing as its highest value, which is a threat of 1.
const MISSING: f32 = 0.99;
const MOST_DRAWS: usize = 100_000;

/// The page's opening scene. Links depend on a scene, so it never changes.
pub fn storms() -> Scenario {
    let storm = |[sigma_x, sigma_y]: [f64; 2], from, to| {
        let at = |[x, y]: [f64; 2]| Shape { weight: 1.0, x, y, sigma_x, sigma_y };
        Peak { from: at(from), to: at(to) }
    };
    let mut scenario = Scenario::three_peaks(64);
    (scenario.start, scenario.goal, scenario.speed) = ([-9.0, 0.0], [9.0, 0.0], 1.0);
    scenario.costs = Costs { wait: 0.002, movement: 0.06, exposure: 1.0 };
    scenario.field.floor = 0.002;
    scenario.field.peaks = vec![
        storm([1.1, 1.9], [-2.9, -6.6], [-2.9, 38.4]),
        storm([0.9, 5.0], [6.1, 18.0], [6.1, -19.8]),
        storm([1.2, 2.6], [-8.2, -7.3], [-6.1, 3.6]),
    ];
    scenario
}

/// The page's cheap-waiting scene.
pub fn patient(seed: u64) -> Scenario {
    let mut scenario = Scenario::random(seed);
    (scenario.start, scenario.goal) = ([-9.0, -6.0], [9.0, 6.0]);
    scenario.costs = Costs { wait: 0.002, movement: 0.03, exposure: 1.0 };
    (scenario.field.floor, scenario.field.peaks) = (0.002, Peak::random(seed).take(20).collect());
    scenario
}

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
