//! Moves a trip's stops out of channels that are narrower than the grid's spacing, such as the entrances of many harbours.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};
use std::sync::Arc;

use lull_geometry::{Grid, Place, Walls};

use super::barred::BarredGround;

/// The search reaches this many of the grid's spacings from a place, on a lattice with this many steps to each side.
const REACH: f64 = 4.0;
const STEPS: i32 = 1024;
/// The lengths of its moves, in those steps.
const MOVE_LENGTHS: [i32; 6] = [32, 16, 8, 4, 2, 1];
const DIRECTIONS: [[i32; 2]; 8] = [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1]];
/// The search gives up after this many nodes, so that a trip with no way out fails quickly.
const MOST_NODES: usize = 8000;

pub(crate) struct Narrows<'a> {
    /// What a vehicle can never cross.
    pub ground: &'a dyn BarredGround,
    /// That ground, and any margin round it.
    pub barred: &'a Arc<dyn BarredGround>,
    pub margin: f64,
    pub grid: &'a Grid,
}

impl Narrows<'_> {
    /// Returns the stops, each moved along the water just far enough that the grid connects them all, or `None` if that
    /// fails. Within its entry in `leeways`, a distance, a stop may also be moved across barred ground.
    pub fn way_out(&self, stops: &[Place], leeways: &[f64]) -> Option<Vec<Place>> {
        let walls = Walls::new(&[], Some(self.barred.clone()), self.grid);
        let points: Vec<_> = stops.iter().map(|&stop| walls.free_point_near(stop)).collect();
        let own_regions = points
            .iter()
            .flatten()
            .map(|&point| walls.moves_from(point).iter().map(Option::is_some).collect());
        let mut tried: Vec<Vec<bool>> = Vec::new();
        for region in [walls.largest_region()].into_iter().chain(own_regions) {
            if tried.contains(&region) {
                continue;
            }
            let moved = (0..stops.len()).map(|k| match points[k] {
                Some(point) if region[self.grid.index(point)] => Some(stops[k]),
                _ => self.exit(stops[k], leeways[k], &region),
            });
            if let Some(moved) = moved.collect() {
                return Some(moved);
            }
            tried.push(region);
        }
        None
    }

    /// Returns the nearest place to `stop`, by Dijkstra's search along the water, whose nearest grid point is in `region`
    /// and in plain sight.
    ///
    /// Each move is the longest that is clear, of several lengths, and ends on a lattice of that length. So the search
    /// crosses open water in a few moves, and still finds a channel that is a hundredth of the grid's spacing.
    fn exit(&self, stop: Place, leeway: f64, region: &[bool]) -> Option<Place> {
        let (grid, reach) = (self.grid, REACH * self.grid.spacing + 2.0 * self.margin);
        let place =
            |node: [i32; 2]| [0, 1].map(|axis| stop[axis] + f64::from(node[axis]) * reach / f64::from(STEPS));
        let (mut closed, mut open_set) = (HashSet::new(), BinaryHeap::from([Reverse((0, [0, 0]))]));
        while let Some(Reverse((length, node))) = open_set.pop().filter(|_| closed.len() < MOST_NODES) {
            if !closed.insert(node) {
                continue;
            }
            let (here, point) = (place(node), grid.snap(place(node)));
            if region[grid.index(point)] && self.barred.is_clear(here, grid.position(point)) {
                return Some(here);
            }
            let can_reach = |next: &[i32; 2]| {
                let there = place(*next);
                let is_in_leeway = (there[0] - stop[0]).hypot(there[1] - stop[1]) <= leeway;
                next.iter().all(|at| at.abs() <= STEPS)
                    && there.iter().all(|at| at.abs() <= grid.half_width)
                    && self.ground.is_clear(if is_in_leeway { there } else { here }, there)
            };
            for way in DIRECTIONS {
                let after = |step: i32| {
                    [0, 1].map(|axis| ((node[axis] + step / 2).div_euclid(step) + way[axis]) * step)
                };
                if let Some(next) = MOVE_LENGTHS.map(after).into_iter().find(can_reach) {
                    let step = f64::from(next[0] - node[0]).hypot(f64::from(next[1] - node[1]));
                    open_set.push(Reverse((length + step.ceil() as u32, next)));
                }
            }
        }
        None
    }
}
