//! A sensible first trip across a table, and a grid that suits a trip.

use std::sync::Arc;

use super::TableSummary;
use super::coast::Coast;
use crate::barriers::{Place, Walls};
use crate::field::Land;
use crate::{Costs, Grid, Scenario};

/// The share of the horizon that the direct route takes. The rest is there to wait with.
const DRIVING_SHARE: f64 = 0.45;
/// Waiting, driving and the floor cost next to nothing beside the highest value, which costs 1.
const FLOOR: f64 = 0.001;
const WAIT_COST: f64 = 0.001;
const DRIVING_COST_PER_TIME: f64 = 0.015;
const FINEST: usize = 256;
/// Members with more states than this in all would not follow a slider, and get a grid no finer than this.
const LIVELY_STATES: f64 = 1e8;
const LIVELY_GRID: usize = 64;

/// `land` is the coast, if it is barred.
pub(super) fn first_trip(summary: &TableSummary, coast: &Coast, land: Option<Arc<dyn Land>>) -> Scenario {
    let (half_width, [across, up, _]) = (summary.half_width(), summary.shape);
    // The table's own resolution loses nothing, where that is neither crude nor slow. A coast needs more.
    let size = match across.max(up) {
        _ if summary.units.is_azimuthal || summary.source.square.is_some() => 128,
        points if coast.has_land && land.is_some() => (4 * points).clamp(64, 128),
        ..8 => 32,
        points => points.min(128),
    };
    let mut scenario = Scenario::three_peaks(size);
    scenario.half_width = half_width;
    let (grid, is_wide) = (scenario.lattice(), summary.reach[0] >= summary.reach[1]);
    let walls =
        Walls::new(&scenario.no_go, land.filter(|_| coast.has_land || summary.units.is_azimuthal), &grid);
    let open_water = walls.largest_region();
    let [start, goal] = [-0.92, 0.92].map(|side| {
        let wanted = if is_wide { [side * half_width, 0.0] } else { [0.0, side * half_width] };
        let distance = |[x, y]: &Place| (x - wanted[0]).powi(2) + (y - wanted[1]).powi(2);
        let places = coast.usable().filter(|&place| open_water[grid.index(grid.snap(place))]);
        places
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
            .unwrap_or(wanted)
            .map(|at| at.clamp(-half_width, half_width))
    });
    (scenario.horizon, scenario.start, scenario.goal) = (summary.horizon, start, goal);
    scenario.costs = Costs { wait: WAIT_COST, movement: 0.0, exposure: 1.0 };
    fit_speed(&mut scenario, &walls, half_width);
    scenario.field.floor = FLOOR;
    scenario.field.peaks.clear();
    scenario.field.table = Some(summary.source.clone());
    scenario
}

/// Sets the speed that leaves time to wait, and the price of moving that goes with it. The way is taken to be at least `least` long.
pub(super) fn fit_speed(scenario: &mut Scenario, walls: &Walls, least: f64) {
    let (grid, stops) = (scenario.lattice(), scenario.stops());
    let direct: f64 =
        stops.windows(2).map(|leg| (leg[0][0] - leg[1][0]).abs() + (leg[0][1] - leg[1][1]).abs()).sum();
    let fewest: usize = stops.windows(2).map(|leg| grid.snap(leg[0]).moves_to(grid.snap(leg[1]))).sum();
    let detour = walls.moves_through(&stops).unwrap_or(0).saturating_sub(fewest) as f64 * grid.spacing;
    scenario.speed = two_digits((direct + detour).max(least) / (DRIVING_SHARE * scenario.horizon));
    scenario.costs.movement = two_digits(DRIVING_COST_PER_TIME / scenario.speed);
}

fn two_digits(value: f64) -> f64 {
    format!("{value:.1e}").parse().unwrap_or(value)
}

/// The length of the shortest way past the land through some places, on a grid of some size. It is infinite if there is none.
pub(super) fn way_round(land: &Arc<dyn Land>, stops: &[Place], half_width: f64, size: usize) -> f64 {
    let grid = Grid::new(size, half_width, 1.0, 1.0);
    let moves = Walls::new(&Default::default(), Some(land.clone()), &grid).moves_through(stops);
    moves.map_or(f64::INFINITY, |moves| moves as f64 * grid.spacing)
}

pub(super) fn is_shut_off(land: &Arc<dyn Land>, stops: &[Place], half_width: f64) -> bool {
    stops.iter().all(|&stop| land.is_clear(stop, stop))
        && [128, FINEST].into_iter().all(|size| way_round(land, stops, half_width, size).is_infinite())
}

/// Makes the grid finer where that opens a channel, and coarser where a long horizon or many members need it.
pub(super) fn fit_grid(scenario: &mut Scenario, land: Option<Arc<dyn Land>>, members: usize) {
    if scenario.lattice().states() * members as f64 > LIVELY_STATES {
        scenario.grid = scenario.grid.min(LIVELY_GRID);
    }
    let length = |size| {
        land.as_ref().map_or(0.0, |land| way_round(land, &scenario.stops(), scenario.half_width, size))
    };
    if length(FINEST) < 0.85 * length(scenario.grid) {
        scenario.grid = FINEST;
    }
    while scenario.grid > 16 && scenario.validate_size(members).is_err() {
        scenario.grid -= scenario.grid.div_ceil(8);
    }
}
