//! Leads the places of a trip out of channels that are narrower than the grid, as many harbours' are.

use std::collections::VecDeque;
use std::sync::Arc;

use super::Walls;
use super::polygon::Place;
use crate::field::Land;
use crate::{Grid, NoGo};

/// The search reaches this many of the grid's spacings from a place, on a lattice with this many steps to each side.
const REACH: f64 = 4.0;
const STEPS: usize = 64;

pub(crate) struct Narrows<'a> {
    /// What a vehicle can never cross.
    pub ground: &'a dyn Land,
    /// The same, with any margin.
    pub barred: &'a Arc<dyn Land>,
    pub margin: f64,
    pub grid: &'a Grid,
}

impl Narrows<'_> {
    /// The places of a trip that the grid cannot join, each moved along the water as far as it must be for it to join them.
    /// A place may leave from anywhere within its `leeway`. There are none if that does not help.
    pub fn way_out(&self, stops: &[Place], leeways: &[f64]) -> Option<Vec<Place>> {
        let walls = Walls::new(&NoGo::default(), Some(self.barred.clone()), self.grid);
        let footholds: Vec<_> = stops.iter().map(|&stop| walls.foothold(stop)).collect();
        let own_regions = footholds
            .iter()
            .flatten()
            .map(|&point| walls.moves_from(point).iter().map(Option::is_some).collect());
        let mut tried: Vec<Vec<bool>> = Vec::new();
        for region in [walls.largest_region()].into_iter().chain(own_regions) {
            if tried.contains(&region) {
                continue;
            }
            let moved = (0..stops.len()).map(|k| match footholds[k] {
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

    /// By breadth-first search, the nearest place from which its own grid point is in the region, and in plain sight.
    fn exit(&self, stop: Place, leeway: f64, region: &[bool]) -> Option<Place> {
        let (grid, side) = (self.grid, 2 * STEPS + 1);
        let step = (REACH * grid.spacing + 2.0 * self.margin) / STEPS as f64;
        let place =
            |node: [usize; 2]| [0, 1].map(|axis| stop[axis] + (node[axis] as f64 - STEPS as f64) * step);
        let (mut seen, mut queue) = (vec![false; side * side], VecDeque::from([[STEPS; 2]]));
        while let Some(node @ [i, j]) = queue.pop_front() {
            let (here, point) = (place(node), grid.snap(place(node)));
            let is_free = self.ground.is_clear(here, here);
            if is_free && region[grid.index(point)] && self.barred.is_clear(here, grid.position(point)) {
                return Some(here);
            }
            for next in (j.max(1) - 1..side.min(j + 2))
                .flat_map(|j| (i.max(1) - 1..side.min(i + 2)).map(move |i| [i, j]))
            {
                let there = place(next);
                let is_reached = || {
                    (there[0] - stop[0]).hypot(there[1] - stop[1]) <= leeway
                        || is_free && self.ground.is_clear(here, there)
                };
                if !seen[next[1] * side + next[0]]
                    && there.iter().all(|at| at.abs() <= grid.half_width)
                    && is_reached()
                {
                    seen[next[1] * side + next[0]] = true;
                    queue.push_back(next);
                }
            }
        }
        None
    }
}
