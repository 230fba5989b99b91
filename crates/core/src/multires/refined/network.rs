//! The roads of one patch, and what each costs at each time.
//!
//! - Time is counted as *spare* steps: those that would be left after a straight run to the goal.
//!   A move towards the goal uses none, a wait uses one, and a move away two.
//! - Cost is counted as *excess*: what is paid beyond a straight run over the least threat.
//!
//! Counted so, the rest of the trip costs much the same from neighbouring corners, and can be
//! interpolated between them.

use std::ops::RangeInclusive;

use super::patch::Patch;
use super::road::{Road, survey};
use crate::Problem;

/// A road from a corner.
pub(super) struct Link {
    road: Road,
    /// The slot where it ends.
    pub to: usize,
    /// The spare steps that it uses, and their excess beside the threat.
    pub delay: usize,
    pub price: f64,
    /// See [`Network::threats`]. It is empty until it is surveyed, and then begins at `first_spare`.
    threats: Vec<f32>,
    first_spare: usize,
}

impl Link {
    /// A single move meets the same threat as a wait where it ends, and so needs no survey of its own.
    fn is_single_move(&self) -> bool {
        self.road.from.moves_to(self.road.to) == 1
    }
}

pub(super) struct Network {
    pub patch: Patch,
    /// For each slot, in the order of [`Patch::roads_from`].
    pub links: Vec<Vec<Link>>,
}

impl Network {
    /// Lays out a patch's roads, with none surveyed.
    pub fn new(problem: &Problem, patch: Patch, may_wait: bool) -> Self {
        let mut wait =
            if may_wait { problem.prices.step(true, problem.field.range()[0]) } else { f64::INFINITY };
        if patch.side > 1 {
            // Pacing back and forth also passes the time, in moves too short for these roads.
            wait = wait.min(problem.least_move());
        }
        let link = |(road, to): (Road, usize)| {
            let delay = road.steps() + road.to.moves_to(problem.goal) - road.from.moves_to(problem.goal);
            let price = if road.from == road.to { wait } else { delay as f64 * problem.least_move() };
            Link { road, to, delay, price, threats: Vec::new(), first_spare: 0 }
        };
        let links = (0..patch.area()).map(|slot| patch.roads_from(slot).map(link).collect()).collect();
        Self { patch, links }
    }

    /// Takes over the surveys of the roads that it shares with the network that it replaces.
    pub fn take_surveys(&mut self, earlier: &mut Network) {
        for (slot, links) in self.links.iter_mut().enumerate() {
            let Some(earlier_slot) = earlier.patch.slot(self.patch.corner(slot)) else { continue };
            for link in links {
                if let Some(same) = earlier.links[earlier_slot].iter_mut().find(|old| old.road == link.road) {
                    (link.threats, link.first_spare) = (std::mem::take(&mut same.threats), same.first_spare);
                }
            }
        }
    }

    /// Surveys the roads that it does not yet know for all these spare steps.
    pub fn complete(&mut self, problem: &Problem, spares: RangeInclusive<usize>) {
        let (fewest, most) = spares.into_inner();
        let is_lacking = |link: &&mut Link| {
            !link.is_single_move() && (link.threats.is_empty() || link.first_spare > fewest)
        };
        let lacking: Vec<_> = self.links.iter_mut().flatten().filter(is_lacking).collect();
        // The next network may look a little further ahead, and should not have to survey them all again.
        let first_spare = fewest.saturating_sub((most - fewest) / 8 + 4 * self.patch.side);
        let timed = |link: &&mut Link| {
            let too_late = (problem.grid.steps + 1).saturating_sub(link.road.to.moves_to(problem.goal));
            (link.road, too_late.saturating_sub(most + 1)..too_late.saturating_sub(first_spare))
        };
        let roads: Vec<_> = lacking.iter().map(timed).collect();
        for (link, mut threats) in lacking.into_iter().zip(survey(&problem.field, &roads)) {
            threats.reverse();
            // Any more spare time would mean arriving before time 0, or only fills up a level's last pair.
            threats.resize(most + 2 - first_spare, 0.0);
            (link.threats, link.first_spare) = (threats, first_spare);
        }
    }

    /// The threat above the least that is met on a road, by the spare steps left at its end, from the `fewest` on.
    pub fn threats<'a>(&'a self, link: &'a Link, fewest: usize) -> &'a [f32] {
        let surveyed = self.links[link.to].last().filter(|_| link.is_single_move()).unwrap_or(link);
        &surveyed.threats[fewest - surveyed.first_spare..]
    }
}
