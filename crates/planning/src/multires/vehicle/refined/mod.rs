//! The refined search. A large cell is known by a few crossings between its corners, and a vehicle may
//! wait at any corner. Each crossing can really be driven, at just the cost that the vehicle expects: those
//! costs are worked out from the true future field, and no Haar transform is used.
//!
//! The cells of one size form a small patch around the vehicle. Each patch gets one backward sweep,
//! from the coarsest to the finest, and at its rim the coarser sweep says what the rest of the trip
//! costs. A sweep is redone only when its patch has moved, and covers only the steps at which a good route could be in the
//! patch.

mod level;
mod network;

use level::Level;
use network::Network;

use super::{Intent, Search};
use crate::kernels::nonzero_price;
use crate::multires::belief::{Belief, TripFacts};

pub(crate) struct Refined {
    /// The trip's facts, with the deadline brought forward to the last step that is worth searching.
    facts: TripFacts,
    may_wait: bool,
    price_of_spare: f64,
    /// From the coarsest to the cells of side 1.
    levels: Vec<Level>,
    expanded: u64,
}

impl Refined {
    /// `belief` is the one at the start.
    pub fn new(belief: &Belief, may_wait: bool) -> Self {
        let (mut facts, start) = (belief.facts(), belief.vehicle());
        if belief.walled_points().is_some() {
            facts.prices.exposure = nonzero_price(facts.prices.exposure, 0.0);
        }
        // The bound comes from a direct route, so it holds only if the vehicle can be sure that one is open.
        if !facts.has_limit && belief.moves_left(start) == Some(start.moves_to(facts.goal)) {
            facts.deadline = last_useful_step(belief, facts);
        }
        Self::on(facts, may_wait)
    }

    fn on(facts: TripFacts, may_wait: bool) -> Self {
        Self {
            price_of_spare: price_of_spare(&facts, may_wait),
            facts,
            may_wait,
            levels: Vec::new(),
            expanded: 0,
        }
    }

    /// Sweeps each level whose patch has moved with the vehicle, and the levels that are finer than it.
    fn follow(&mut self, belief: &Belief, spare_steps: usize) {
        let (facts, patches) = (&self.facts, belief.patches());
        let is_unmoved = |(level, patch): &(&Level, &_)| {
            level.network.patch == **patch && level.fewest_spare <= spare_steps
        };
        let unmoved = self.levels.iter().zip(&patches).take_while(is_unmoved).count();
        let mut networks: Vec<_> = patches
            .into_iter()
            .skip(unmoved)
            .map(|patch| Network::new(facts, patch, self.may_wait))
            .collect();
        // Old and new levels are paired from the finest up, since the number of coarse levels changes as the vehicle moves.
        for (network, mut stale) in networks.iter_mut().rev().zip(self.levels.drain(unmoved..).rev()) {
            network.take_surveys(&mut stale.network);
        }
        for mut network in networks {
            let coarser = self.levels.last();
            let fewest = coarser.map_or(0, |coarser| {
                coarser.fewest_that_pay(&network.patch, belief.vehicle(), spare_steps, self.price_of_spare)
            });
            network.complete(belief, facts, fewest..=spare_steps);
            let level = Level::sweep(facts, network, fewest..=spare_steps, coarser);
            self.expanded += level.states();
            self.levels.push(level);
        }
    }
}

/// The least that using a spare step adds to the excess.
fn price_of_spare(facts: &TripFacts, may_wait: bool) -> f64 {
    facts.least_move().min(facts.prices.step(may_wait, facts.least_threat))
}

/// The last step at which an arrival could pay.
///
/// Each spare step that is used has a price. A route that pays more for them than the whole excess
/// of the best run with no wait or detour cannot beat that run.
fn last_useful_step(belief: &Belief, facts: TripFacts) -> usize {
    let start = belief.vehicle();
    let moves = start.moves_to(facts.goal);
    let mut direct = Refined::on(TripFacts { deadline: moves, ..facts }, false);
    direct.follow(belief, 0);
    let excess = direct.levels.last().and_then(|finest| finest.excess_at(start, 0).next()).unwrap_or(0.0);
    // With a price of zero the quotient is infinite or not a number, and `min` gives all the spare steps.
    let spare_steps = (excess / price_of_spare(&facts, true)).min((facts.deadline - moves) as f64);
    moves + spare_steps.ceil() as usize
}

impl Search for Refined {
    fn route(&mut self, belief: &Belief, step: usize) -> Option<Intent> {
        let (mut intent, mut here) = (Intent::default(), belief.vehicle());
        let mut spare_steps = self.facts.deadline.checked_sub(step + here.moves_to(self.facts.goal))?;
        self.follow(belief, spare_steps);
        for level in self.levels.iter().rev() {
            for (corner, spare) in level.walk(&self.facts, here, spare_steps) {
                if level.network.patch.side() == 1 {
                    intent.steps.push(corner);
                } else if corner != here {
                    intent.beyond.push([corner.i as f32, corner.j as f32]);
                }
                (here, spare_steps) = (corner, spare);
            }
        }
        Some(intent)
    }

    fn expanded(&self) -> u64 {
        self.expanded
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::{self, CHEAP_WAITING, CORNERS};
    use crate::map::MapProblem;
    use crate::multires::belief::{CellModel, Sensor, Vision};

    /// The cost of a drive that searches at every step.
    fn drive(problem: &MapProblem, sensor: &Sensor, search: &mut Refined) -> f64 {
        let (mut here, mut step, mut cost) = (problem.trip.start, 0, 0.0);
        while here != problem.trip.goal {
            let next = search.route(&sensor.belief_at(here), step).unwrap().steps[0];
            (cost, here, step) = (cost + problem.world.step_cost(here, next, step), next, step + 1);
        }
        cost
    }

    #[test]
    fn the_time_that_is_left_out_of_the_sweeps_would_not_have_paid() {
        let mut states = [0, 0];
        for seed in 0..16 {
            let count = 3 + (37.0 * crate::peaks::Draws::new(seed).numbers[0]).round() as usize;
            let field = crate::peaks::Peaks { floor: 0.002, ..fixtures::peaks(seed, count) }
                .sample(&fixtures::grid(32), &mut |_| ());
            let (problem, may_wait) = (fixtures::problem(field, CHEAP_WAITING, None, CORNERS), seed % 4 != 0);
            let sensor = Sensor::new(&problem, Vision { model: CellModel::Refined, window: 2, order: 2 });
            let at_start = sensor.belief_at(problem.trip.start);
            // A hugely negative price for spare steps turns the pruning off, so that every step is swept.
            let mut whole = Refined { price_of_spare: -1e9, ..Refined::new(&at_start, may_wait) };
            let mut part = Refined::new(&at_start, may_wait);
            let (expected, found) =
                (drive(&problem, &sensor, &mut whole), drive(&problem, &sensor, &mut part));
            assert!(found <= expected * (1.0 + 1e-5), "seed {seed}: {found} against {expected}");
            states = [states[0] + part.expanded, states[1] + whole.expanded];
        }
        assert!(states[0] < states[1]);
    }
}
