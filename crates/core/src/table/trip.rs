//! A sensible first trip across a table, and a grid that suits a trip.

use super::TableSummary;
use super::ground::Ground;
use crate::barriers::{Place, Walls};
use crate::field::Land;
use crate::{Costs, Grid, Scenario};

/// The share of the horizon that the direct route takes. The rest is there to wait with.
const DRIVING_SHARE: f64 = 0.45;
/// Waiting, driving and the floor cost next to nothing beside the highest value, which costs 1.
const FLOOR: f64 = 0.001;
const WAIT_COST: f64 = 0.001;
const DRIVING_COST_PER_TIME: f64 = 0.015;
const USUAL: usize = 128;
const FINEST: usize = 256;
/// A finer grid is worth its time if the way on it is at most this share of the way on a coarser one.
const SHORTER: f64 = 0.85;
/// Members with more states than this in all would not follow a slider, and get a grid no finer than this.
const LIVELY_STATES: f64 = 1e8;
const LIVELY_GRID: usize = 64;

pub(super) fn first_trip(summary: &TableSummary, ground: &Ground) -> Scenario {
    let (half_width, [across, up, _]) = (summary.half_width(), summary.shape);
    // The table's own resolution loses nothing, where that is neither crude nor slow. A coast needs more.
    let size = match across.max(up) {
        _ if summary.units.is_azimuthal || summary.source.square.is_some() => USUAL,
        points if ground.has_obstacles() => (4 * points).clamp(64, USUAL),
        ..8 => 32,
        points => points.min(USUAL),
    };
    let mut scenario = Scenario::three_peaks(size);
    scenario.half_width = half_width;
    let (grid, is_wide) = (scenario.lattice(), summary.reach[0] >= summary.reach[1]);
    let land = ground.land().filter(|_| ground.has_obstacles() || summary.units.is_azimuthal);
    let walls = Walls::new(&scenario.no_go, land, &grid);
    let open_water = walls.largest_region();
    let [start, goal] = [-0.92, 0.92].map(|side| {
        let wanted = if is_wide { [side * half_width, 0.0] } else { [0.0, side * half_width] };
        let distance = |[x, y]: &Place| (x - wanted[0]).powi(2) + (y - wanted[1]).powi(2);
        let is_afloat = |place: Place| {
            ground.shore.as_ref().is_none_or(|shore| shore.is_clear(grid.position(grid.snap(place)), place))
        };
        let places = ground
            .data
            .usable()
            .filter(|&place| open_water[grid.index(grid.snap(place))] && is_afloat(place));
        // The data may be so coarse that none of its points is on the water.
        let of_the_grid =
            || grid.points().filter(|&point| open_water[grid.index(point)]).map(|point| grid.position(point));
        let nearer = |a: &Place, b: &Place| distance(a).total_cmp(&distance(b));
        let nearest =
            places.min_by(nearer).or_else(|| of_the_grid().min_by(nearer).filter(|_| ground.shore.is_some()));
        nearest.unwrap_or(wanted).map(|at| at.clamp(-half_width, half_width))
    });
    (scenario.horizon, scenario.start, scenario.goal) = (summary.horizon, start, goal);
    scenario.costs = Costs { wait: WAIT_COST, movement: 0.0, exposure: 1.0 };
    fit_speed(&mut scenario, &walls, &[start, goal], half_width);
    scenario.field.floor = FLOOR;
    scenario.field.peaks.clear();
    scenario.field.table = Some(summary.source.clone());
    scenario
}

/// Sets the speed that leaves time to wait, and the price of moving that goes with it. The way is taken to be at least `least` long.
pub(super) fn fit_speed(scenario: &mut Scenario, walls: &Walls, stops: &[Place], least: f64) {
    let grid = scenario.lattice();
    let direct = manhattan_length(stops);
    let fewest: usize = stops.windows(2).map(|leg| grid.snap(leg[0]).moves_to(grid.snap(leg[1]))).sum();
    let detour = walls.moves_through(stops).unwrap_or(0).saturating_sub(fewest) as f64 * grid.spacing;
    scenario.speed = two_digits((direct + detour).max(least) / (DRIVING_SHARE * scenario.horizon));
    scenario.costs.movement = two_digits(DRIVING_COST_PER_TIME / scenario.speed);
}

fn two_digits(value: f64) -> f64 {
    format!("{value:.1e}").parse().unwrap_or(value)
}

/// The length of the shortest way past the land through some places, on a grid of some size. It is infinite if there is none.
fn way_round(ground: &Ground, stops: &[Place], size: usize) -> f64 {
    let (grid, passage) = (Grid::new(size, ground.data.half_width(), 1.0, 1.0), ground.passage(stops, size));
    let moves = Walls::new(&Default::default(), passage.land, &grid).moves_through(&passage.stops);
    moves.map_or(f64::INFINITY, |moves| moves as f64 * grid.spacing)
}

/// Whether barred ground leaves no way between places that are free.
pub(super) fn is_shut_off(ground: &Ground, stops: &[Place]) -> bool {
    let passage = ground.passage(stops, USUAL);
    passage.land.is_some_and(|land| passage.stops.iter().all(|&stop| land.is_clear(stop, stop)))
        && [USUAL, FINEST].into_iter().all(|size| way_round(ground, stops, size).is_infinite())
}

/// Whether a finer grid opens a channel that matters to a trip, and that is closed on one of some size.
fn opens_a_channel(ground: &Ground, stops: &[Place], size: usize, finer: usize) -> bool {
    let worthwhile = SHORTER * way_round(ground, stops, size);
    let joins_the_ends =
        || !ground.passage(stops, finer).leaves_narrows && way_round(ground, stops, finer).is_finite();
    // No way is shorter than the direct one, so the finer grid is often not worth a look.
    manhattan_length(stops) < worthwhile && way_round(ground, stops, finer) < worthwhile
        || ground.passage(stops, size).leaves_narrows && joins_the_ends()
}

fn manhattan_length(stops: &[Place]) -> f64 {
    stops.windows(2).map(|leg| (leg[0][0] - leg[1][0]).abs() + (leg[0][1] - leg[1][1]).abs()).sum()
}

/// Makes the grid finer where that opens a channel, and coarser where a long horizon or many members need it.
pub(super) fn fit_grid(scenario: &mut Scenario, ground: &Ground, members: usize) {
    if scenario.lattice().states() * members as f64 > LIVELY_STATES {
        scenario.grid = scenario.grid.min(LIVELY_GRID);
    }
    for finer in [USUAL, FINEST] {
        if ground.has_obstacles()
            && finer > scenario.grid
            && opens_a_channel(ground, &scenario.stops(), scenario.grid, finer)
        {
            scenario.grid = finer;
        }
    }
    while scenario.grid > 16 && scenario.validate_size(members).is_err() {
        scenario.grid -= scenario.grid.div_ceil(8);
    }
}
