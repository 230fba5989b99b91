//! The best route on which every step is a move towards the goal. It bounds the optimum from above, takes a
//! small part of a sweep to find, and often is the optimum.
//!
//! On such a route a point's step is its distance from the start, so time needs no dimension.

use lull_geometry::Point;

use super::nonzero_price;
use super::partial_slice::PartialSlice;
use super::prefetch::prefetch;
use crate::grid_world::{GridProblem, GridWorld, towards};

pub(crate) struct Direct {
    ends: [Point; 2],
    /// The cost of reaching each point: by step, and within a step by the number of moves made along y. Each step's costs
    /// have an infinite cost before and after them, which stands for the points that no such route visits.
    costs: Vec<f64>,
    /// Where each step's costs begin.
    firsts: Vec<usize>,
}

impl Direct {
    /// Assumes that the deadline leaves time for such a route.
    pub fn new<G: GridWorld>(
        GridProblem { world, trip, rectangle: grid, prices, .. }: GridProblem<G>,
    ) -> Self {
        let (start, goal) = (trip.start, trip.goal);
        let (width, height) = (start.i.abs_diff(goal.i), start.j.abs_diff(goal.j));
        let place = |run, rise| Point { i: towards(start.i, goal.i, run), j: towards(start.j, goal.j, rise) };
        // The points of one step lie on a diagonal, this far apart in a time slice.
        let stride = if width * height > 0 {
            grid.index(place(0, 1)).wrapping_sub(grid.index(place(1, 0)))
        } else {
            0
        };
        let exposure =
            if world.has_barriers() { nonzero_price(prices.exposure, 0.0) } else { prices.exposure };
        let (mut costs, mut first) =
            (vec![f64::INFINITY; (width + 1) * (height + 1) + 2 * (width + height + 1)], 3);
        costs[1] = 0.0;
        let (mut firsts, mut partial_slice) =
            (Vec::with_capacity(width + height + 1), PartialSlice::new(world));
        firsts.push(0);
        for step in 1..=width + height {
            let rises = step.saturating_sub(width)..step.min(height) + 1;
            let points = rises.clone().map(|rise| place(step - rise, rise));
            let threat = partial_slice.open(step, points.map(|Point { i, j }| (j, i..i + 1)));
            let earlier = firsts[step - 1] + usize::from(step > width);
            let (done, fresh) = costs.split_at_mut(first + 1);
            let mut index = grid.index(place(step - rises.start, rises.start));
            let ahead = world.stored_slice((step + 1).min(width + height)).unwrap_or_default();
            for (cost, ways_in) in fresh[..rises.len()].iter_mut().zip(done[earlier..].windows(2)) {
                // Floats that are not negative sort as their bits do, and a browser takes the minimum of integers without a
                // branch.
                let cheaper =
                    f64::from_bits((ways_in[0].to_bits() as i64).min(ways_in[1].to_bits() as i64) as u64);
                *cost = cheaper + (prices.movement + exposure * f64::from(threat[index]));
                prefetch(ahead, index);
                index = index.wrapping_add(stride);
            }
            firsts.push(first);
            first += rises.len() + 2;
        }
        Self { ends: [start, goal], costs, firsts }
    }

    /// The cost of the route. It is infinite if barriers leave no such route.
    pub fn cost(&self) -> f64 {
        self.costs[self.costs.len() - 2]
    }

    /// Returns the route's points. Assumes a finite cost. Where two ways cost the same to f32 precision, the path keeps its
    /// direction.
    pub fn path(&self) -> Vec<Point> {
        let [start, goal] = self.ends;
        let (width, mut rise) = (start.i.abs_diff(goal.i), start.j.abs_diff(goal.j));
        let (mut path, mut is_rising) = (vec![goal; self.firsts.len()], false);
        for step in (0..path.len() - 1).rev() {
            let first = self.firsts[step] + rise - step.saturating_sub(width);
            let [below, beside] = [first, first + 1].map(|index| (self.costs[index] / self.cost()) as f32);
            let is_forced = rise > step || rise == 0;
            is_rising = if is_forced { rise > 0 } else { below < beside || (is_rising && below == beside) };
            rise -= usize::from(is_rising);
            path[step] =
                Point { i: towards(start.i, goal.i, step - rise), j: towards(start.j, goal.j, rise) };
        }
        path
    }
}
