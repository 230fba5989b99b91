//! The best route on which every step is a move towards the goal. It bounds the optimum from above, takes a
//! small part of a sweep to find, and often is the optimum.
//!
//! On such a route a point's step is its distance from the start, so time needs no dimension.

use crate::grid::towards;
use crate::window::Window;
use crate::{Point, Problem};

pub(crate) struct Direct<'a> {
    problem: &'a Problem,
    /// The cost of reaching each point: by step, then by the moves made along y, between two that stand for outside.
    costs: Vec<f64>,
    /// Where each step's costs begin.
    firsts: Vec<usize>,
}

impl<'a> Direct<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let Problem { grid, start, goal, prices, .. } = *problem;
        let (width, height) = (start.i.abs_diff(goal.i), start.j.abs_diff(goal.j));
        let place = |run, rise| Point { i: towards(start.i, goal.i, run), j: towards(start.j, goal.j, rise) };
        // From one point of a step to the next, in a slice.
        let stride = if width * height > 0 {
            grid.index(place(0, 1)).wrapping_sub(grid.index(place(1, 0)))
        } else {
            0
        };
        // An infinite threat must count even where threat is free.
        let exposure = prices.exposure.max(f64::MIN_POSITIVE * f64::from(problem.barriers.is_some()));
        let (mut costs, mut first) =
            (vec![f64::INFINITY; (width + 1) * (height + 1) + 2 * (width + height + 1)], 3);
        costs[1] = 0.0;
        let (mut firsts, mut window) = (Vec::with_capacity(width + height + 1), Window::new(problem));
        firsts.push(0);
        for step in 1..=width + height {
            let rises = step.saturating_sub(width)..step.min(height) + 1;
            let points = rises.clone().map(|rise| place(step - rise, rise));
            let threat = window.open(step, points.map(|Point { i, j }| (j, i..i + 1)));
            let earlier = firsts[step - 1] + usize::from(step > width);
            let (done, fresh) = costs.split_at_mut(first + 1);
            let mut index = grid.index(place(step - rises.start, rises.start));
            for (cost, ways_in) in fresh[..rises.len()].iter_mut().zip(done[earlier..].windows(2)) {
                // Costs are in the order of their bits, and a browser compares those without a branch.
                let cheaper =
                    f64::from_bits((ways_in[0].to_bits() as i64).min(ways_in[1].to_bits() as i64) as u64);
                *cost = cheaper + (prices.movement + exposure * f64::from(threat[index]));
                index = index.wrapping_add(stride);
            }
            firsts.push(first);
            first += rises.len() + 2;
        }
        Self { problem, costs, firsts }
    }

    /// It is infinite if barriers leave no such route.
    pub fn cost(&self) -> f64 {
        self.costs[self.costs.len() - 2]
    }

    /// Assumes a finite cost. Where f32 could not tell two ways apart, it keeps its direction.
    pub fn path(&self) -> Vec<Point> {
        let Problem { start, goal, .. } = *self.problem;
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
