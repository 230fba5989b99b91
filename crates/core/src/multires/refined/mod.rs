//! The refined search. A large cell is known by a few roads between its corners, and a vehicle may
//! wait at any corner. Each road can really be driven, at just the cost that the vehicle expects: those
//! costs are worked out from the true future field, and no Haar transform is used.
//!
//! The cells of one size form a small patch around the vehicle. Each patch gets one backward sweep,
//! from the coarsest to the finest, and at its rim the coarser sweep says what the rest of the trip
//! costs. A sweep is redone only when its patch has moved, and covers only the time that it could pay to spend there.

mod belief;
mod level;
mod network;
mod patch;
mod road;

use super::cells::window_at;
use super::{Cell, Route, Search};
use crate::{Point, Problem};
use level::Level;
use network::Network;
use patch::Patch;

pub(super) struct Refined {
    /// The problem, with as much of its horizon as is searched.
    trip: Problem,
    may_wait: bool,
    price_of_spare: f64,
    /// From the coarsest to the cells of side 1.
    levels: Vec<Level>,
    expanded: u64,
}

impl Refined {
    pub fn new(problem: &Problem, may_wait: bool) -> Self {
        Self::on(shortened(problem), may_wait)
    }

    fn on(trip: Problem, may_wait: bool) -> Self {
        Self {
            price_of_spare: price_of_spare(&trip, may_wait),
            trip,
            may_wait,
            levels: Vec::new(),
            expanded: 0,
        }
    }

    /// Sweeps each level that has moved, and those finer than it.
    fn follow(&mut self, vehicle: Point, spare_steps: usize) {
        let problem = &self.trip;
        let patches = patches(problem, vehicle);
        let unmoved = self
            .levels
            .iter()
            .zip(&patches)
            .take_while(|(level, patch)| level.network.patch == **patch && level.fewest_spare <= spare_steps)
            .count();
        let mut networks: Vec<_> = patches
            .into_iter()
            .skip(unmoved)
            .map(|patch| Network::new(problem, patch, self.may_wait))
            .collect();
        // From the finest, since the coarsest level comes and goes.
        for (network, mut stale) in networks.iter_mut().rev().zip(self.levels.drain(unmoved..).rev()) {
            network.take_surveys(&mut stale.network);
        }
        for mut network in networks {
            let coarser = self.levels.last();
            let fewest = coarser.map_or(0, |coarser| {
                coarser.fewest_that_pay(&network.patch, vehicle, spare_steps, self.price_of_spare)
            });
            network.complete(problem, fewest..=spare_steps);
            let level = Level::sweep(problem, network, fewest..=spare_steps, coarser);
            self.expanded += level.states();
            self.levels.push(level);
        }
    }
}

/// The least that using a spare step adds to the excess.
fn price_of_spare(problem: &Problem, may_wait: bool) -> f64 {
    problem.least_move().min(problem.prices.step(may_wait, problem.field.range()[0]))
}

/// The trip with its horizon cut to the last step at which an arrival could pay.
///
/// Each spare step that is used has a price. A route that pays more for them than the whole excess
/// of the best run with no wait or detour cannot beat that run.
fn shortened(problem: &Problem) -> Problem {
    let with_steps = |steps| {
        let mut trip = problem.clone();
        trip.grid.steps = steps;
        trip
    };
    let moves = problem.start.moves_to(problem.goal);
    let mut hurried = Refined::on(with_steps(moves), false);
    hurried.follow(problem.start, 0);
    let excess =
        hurried.levels.last().and_then(|finest| finest.excess_at(problem.start, 0).next()).unwrap_or(0.0);
    // With a price of zero the quotient is infinite or not a number, and `min` gives all the spare steps.
    let spare_steps = (excess / price_of_spare(problem, true)).min((problem.grid.steps - moves) as f64);
    with_steps(moves + spare_steps.ceil() as usize)
}

/// For each side, the cells that the window's cells of twice that side split into. The coarsest
/// patch comes first, and covers the map.
fn patches(problem: &Problem, vehicle: Point) -> Vec<Patch> {
    let size = problem.grid.size;
    let mut patches = Vec::new();
    for side in (0..size.ilog2()).map(|level| 1 << level) {
        let parents = window_at(size, vehicle, problem.multires.window, 2 * side);
        let points = parents.map(|range| 2 * side * range.start..2 * side * range.end);
        let covers_map = points.iter().all(|range| range.len() == size);
        patches.push(Patch::new(problem, side, points));
        if covers_map {
            break;
        }
    }
    patches.reverse();
    patches
}

impl Search for Refined {
    fn route(&mut self, _: &Problem, _: &[Cell], vehicle: Point, step: usize) -> Option<Route> {
        let mut spare_steps = self.trip.grid.steps.checked_sub(step + vehicle.moves_to(self.trip.goal))?;
        self.follow(vehicle, spare_steps);
        let mut route = Route { steps: Vec::new(), beyond: Vec::new() };
        let mut here = vehicle;
        for level in self.levels.iter().rev() {
            for (corner, spare) in level.walk(&self.trip, here, spare_steps) {
                if level.network.patch.side == 1 {
                    route.steps.push(corner);
                } else if corner != here {
                    route.beyond.push([corner.i as f32, corner.j as f32]);
                }
                (here, spare_steps) = (corner, spare);
            }
        }
        Some(route)
    }

    fn beliefs(&self, problem: &Problem, cells: &[Cell], step: usize) -> Vec<f32> {
        belief::beliefs(problem, cells, step)
    }

    fn crossings(&self, problem: &Problem, cells: &[Cell], step: usize) -> Vec<([Point; 2], f32)> {
        belief::crossings(problem, cells, step)
    }

    fn expanded(&self) -> u64 {
        self.expanded
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Costs, Plan, Scenario};

    /// The cost of a drive that searches at every step.
    fn drive(problem: &Problem, search: &mut Refined) -> f64 {
        let mut path = vec![problem.start];
        while let Some(&here) = path.last().filter(|&&here| here != problem.goal) {
            path.push(search.route(problem, &[], here, path.len() - 1).unwrap().steps[0]);
        }
        Plan::along(problem, path).cost
    }

    #[test]
    fn the_time_that_is_left_out_of_the_sweeps_would_not_have_paid() {
        let mut states = [0, 0];
        for seed in 0..16 {
            let mut scenario = Scenario::random(seed);
            (scenario.grid, scenario.field.floor) = (32, 0.002);
            scenario.costs = Costs { wait: 0.002, movement: 0.03, exposure: 1.0 };
            let (problem, may_wait) = (Problem::new(&scenario).unwrap(), seed % 4 != 0);
            // To a vehicle that is paid for using spare time, all of it seems worth a look.
            let mut whole = Refined { price_of_spare: -1e9, ..Refined::new(&problem, may_wait) };
            let mut part = Refined::new(&problem, may_wait);
            let (expected, found) = (drive(&problem, &mut whole), drive(&problem, &mut part));
            assert!(found <= expected * (1.0 + 1e-5), "seed {seed}: {found} against {expected}");
            states = [states[0] + part.expanded, states[1] + whole.expanded];
        }
        assert!(states[0] < states[1]);
    }
}
