//! A sensible first trip across a forecast, and a grid that suits a trip.

use lull_geometry::{Grid, Obstacle, Place, Walls};

use super::Ground;
use crate::TableSummary;

const USUAL: usize = 128;
const FINEST: usize = 256;
/// A finer grid is worth using if its shortest way is under this share of the length of the coarser grid's.
const SHORTER: f64 = 0.85;

/// A trip from one side of a forecast to the other, for a user who has given none.
#[non_exhaustive]
pub struct FirstTrip {
    /// The points along a side of a grid that suits it.
    pub size: usize,
    /// Its start and its goal.
    pub ends: [Place; 2],
    /// How far that is along the grid, round any barred ground.
    pub length: f64,
}

pub(crate) fn first_trip(summary: &TableSummary, ground: &Ground) -> FirstTrip {
    let (half_width, [across, up, _]) = (summary.half_width(), summary.shape);
    // Use the table's own resolution, unless that is too coarse or too slow. Obstacles such as a coast need a finer grid.
    let size = match across.max(up) {
        _ if summary.units.is_azimuthal() || summary.source.square.is_some() => USUAL,
        points if ground.has_obstacles() => (4 * points).clamp(64, USUAL),
        ..8 => 32,
        points => points.min(USUAL),
    };
    let (grid, is_wide) = (Grid::timeless(size, half_width), summary.reach[0] >= summary.reach[1]);
    let land = ground.land().filter(|_| ground.has_obstacles() || summary.units.is_azimuthal());
    let walls = Walls::new(&[], land.map(|land| land as _), &grid);
    let open_water = walls.largest_region();
    let ends = [-0.92, 0.92].map(|side| {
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
    FirstTrip { size, ends, length: driving_length(&walls, &grid, &ends) }
}

/// The length of a direct run along the grid through some places, and of any detour that the walls force.
pub(crate) fn driving_length(walls: &Walls, grid: &Grid, stops: &[Place]) -> f64 {
    let fewest: usize = stops.windows(2).map(|stage| grid.snap(stage[0]).moves_to(grid.snap(stage[1]))).sum();
    manhattan_length(stops)
        + walls.moves_through(stops).unwrap_or(0).saturating_sub(fewest) as f64 * grid.spacing
}

/// The length of the shortest way past the land through some places, on a grid of some size. It is infinite if there is none.
fn way_round(ground: &Ground, stops: &[Place], size: usize) -> f64 {
    let (grid, passage) = (Grid::timeless(size, ground.data.half_width()), ground.passage(stops, size));
    let moves = Walls::new(&[], passage.land.map(|land| land as _), &grid).moves_through(&passage.stops);
    moves.map_or(f64::INFINITY, |moves| moves as f64 * grid.spacing)
}

/// Whether barred ground leaves no way between places that are free.
pub(crate) fn is_shut_off(ground: &Ground, stops: &[Place]) -> bool {
    let passage = ground.passage(stops, USUAL);
    passage.land.is_some_and(|land| passage.stops.iter().all(|&stop| land.is_clear(stop, stop)))
        && [USUAL, FINEST].into_iter().all(|size| way_round(ground, stops, size).is_infinite())
}

/// Whether a finer grid opens a channel that matters to a trip, and that is closed on one of some size.
fn opens_a_channel(ground: &Ground, stops: &[Place], size: usize, finer: usize) -> bool {
    let worthwhile = SHORTER * way_round(ground, stops, size);
    let joins_the_ends =
        || !ground.passage(stops, finer).leaves_narrows && way_round(ground, stops, finer).is_finite();
    // No way is shorter than the Manhattan length, so that quick test often saves the search on the finer grid.
    manhattan_length(stops) < worthwhile && way_round(ground, stops, finer) < worthwhile
        || ground.passage(stops, size).leaves_narrows && joins_the_ends()
}

fn manhattan_length(stops: &[Place]) -> f64 {
    stops.windows(2).map(|stage| (stage[0][0] - stage[1][0]).abs() + (stage[0][1] - stage[1][1]).abs()).sum()
}

/// The size of a grid, made finer where that opens a channel that matters to the trip.
pub(crate) fn size_that_opens_channels(ground: &Ground, stops: &[Place], size: usize) -> usize {
    let is_better =
        |size, finer| ground.has_obstacles() && finer > size && opens_a_channel(ground, stops, size, finer);
    [USUAL, FINEST].into_iter().fold(size, |size, finer| if is_better(size, finer) { finer } else { size })
}
