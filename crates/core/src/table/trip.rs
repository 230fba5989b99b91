//! A sensible first trip across a table.

use super::TableSummary;
use super::raster::Raster;
use crate::{Costs, Scenario};

/// The share of the horizon that the direct route takes. The rest is there to wait with.
const DRIVING_SHARE: f64 = 0.45;
/// Waiting, driving and the floor cost next to nothing beside the highest value, which costs 1.
const FLOOR: f64 = 0.001;
const WAIT_COST: f64 = 0.001;
const DRIVING_COST_PER_TIME: f64 = 0.015;

pub(super) fn first_trip(summary: &TableSummary, raster: &Raster) -> Scenario {
    let [across, up, _] = summary.shape;
    let half_width = summary.half_width();
    let is_wide = summary.reach[0] >= summary.reach[1];
    let [start, goal] = [-0.92, 0.92].map(|side| {
        let wanted = if is_wide { [side * half_width, 0.0] } else { [0.0, side * half_width] };
        nearest_usable(raster, wanted)
    });
    let distance = ((start[0] - goal[0]).abs() + (start[1] - goal[1]).abs()).max(half_width);
    let speed = two_digits(distance / (DRIVING_SHARE * summary.horizon));

    // The table's own resolution loses nothing, where that is neither crude nor slow.
    let points = across.max(up);
    let mut scenario = Scenario::three_peaks(if points < 8 { 32 } else { points.min(128) });
    (scenario.half_width, scenario.horizon, scenario.speed) = (half_width, summary.horizon, speed);
    (scenario.start, scenario.goal) = (start, goal);
    scenario.costs =
        Costs { wait: WAIT_COST, movement: two_digits(DRIVING_COST_PER_TIME / speed), exposure: 1.0 };
    scenario.field.floor = FLOOR;
    scenario.field.peaks.clear();
    scenario.field.table = Some(summary.source.clone());
    scenario
}

/// The table's nearest point that is not missing throughout, as land is in a table of the sea.
fn nearest_usable(raster: &Raster, wanted: [f64; 2]) -> [f64; 2] {
    let [xs, ys, _] = &raster.axes;
    let area = xs.len() * ys.len();
    let usable =
        (0..area).filter(|&place| raster.levels[place..].iter().step_by(area).any(|&level| level < 1.0));
    let distance = |[x, y]: &[f64; 2]| (x - wanted[0]).powi(2) + (y - wanted[1]).powi(2);
    let places = usable.map(|place| [xs[place % xs.len()], ys[place / xs.len()]]);
    places.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(wanted)
}

fn two_digits(value: f64) -> f64 {
    format!("{value:.1e}").parse().unwrap_or(value)
}
