//! The crossings of one patch, and what each costs at each time.
//!
//! - Time is counted as *spare* steps: those that would be left after a straight run to the goal.
//!   A move towards the goal uses none, a wait uses one, and a move away two.
//! - Cost is counted as *excess*: what is paid beyond a straight run over the least threat.
//!
//! Counted so, the rest of the trip costs much the same from neighbouring corners, and can be
//! interpolated between them.

use std::ops::RangeInclusive;

use crate::multires::belief::{Belief, CellCrossing, Patch, TripFacts};

/// A crossing from a corner.
pub(super) struct Link {
    crossing: CellCrossing,
    /// The slot where it ends.
    pub to: usize,
    /// The spare steps that it uses.
    pub spare_steps_used: usize,
    /// Its excess, apart from that of the threat.
    pub price: f64,
    /// The values that [`Network::threats`] returns, starting at `first_spare` spare steps. It is empty until the crossing
    /// is surveyed.
    threats: Vec<f32>,
    first_spare: usize,
}

impl Link {
    /// A single move meets the same threat as a wait where it ends, and so needs no survey of its own.
    fn is_single_move(&self) -> bool {
        let [from, to] = self.crossing.ends();
        from.moves_to(to) == 1
    }
}

pub(super) struct Network {
    pub patch: Patch,
    /// For each slot, in the order of [`Patch::crossings_from`].
    pub links: Vec<Vec<Link>>,
}

impl Network {
    /// Lays out a patch's crossings, with none surveyed.
    pub fn new(facts: &TripFacts, patch: Patch, may_wait: bool) -> Self {
        let mut wait = if may_wait { facts.prices.step(true, facts.least_threat) } else { f64::INFINITY };
        if patch.side() > 1 {
            // Pacing back and forth also passes the time, in moves too short for these crossings.
            wait = wait.min(facts.least_move());
        }
        let link = |(crossing, to): (CellCrossing, usize)| {
            let [start, end] = crossing.ends();
            let spare_steps_used = crossing.steps() + end.moves_to(facts.goal) - start.moves_to(facts.goal);
            let price = if start == end { wait } else { spare_steps_used as f64 * facts.least_move() };
            Link { crossing, to, spare_steps_used, price, threats: Vec::new(), first_spare: 0 }
        };
        let links = (0..patch.area()).map(|slot| patch.crossings_from(slot).map(link).collect()).collect();
        Self { patch, links }
    }

    /// Moves the surveyed threats from the `earlier` network into this one, for each crossing that both have.
    pub fn take_surveys(&mut self, earlier: &mut Network) {
        for (slot, links) in self.links.iter_mut().enumerate() {
            let Some(earlier_slot) = earlier.patch.slot(self.patch.corner(slot)) else { continue };
            for link in links {
                if let Some(same) =
                    earlier.links[earlier_slot].iter_mut().find(|old| old.crossing == link.crossing)
                {
                    (link.threats, link.first_spare) = (std::mem::take(&mut same.threats), same.first_spare);
                }
            }
        }
    }

    /// Surveys the crossings that it does not yet know for all these spare steps.
    pub fn complete(&mut self, belief: &Belief, facts: &TripFacts, spares: RangeInclusive<usize>) {
        let (fewest, most) = spares.into_inner();
        let is_lacking = |link: &&mut Link| {
            !link.is_single_move() && (link.threats.is_empty() || link.first_spare > fewest)
        };
        let lacking: Vec<_> = self.links.iter_mut().flatten().filter(is_lacking).collect();
        // The next network may look a little further ahead, and should not have to survey them all again.
        let first_spare = fewest.saturating_sub((most - fewest) / 8 + 4 * self.patch.side());
        let timed = |link: &&mut Link| {
            let too_late = (facts.deadline + 1).saturating_sub(link.crossing.ends()[1].moves_to(facts.goal));
            (link.crossing, too_late.saturating_sub(most + 1)..too_late.saturating_sub(first_spare))
        };
        let crossings: Vec<_> = lacking.iter().map(timed).collect();
        for (link, mut threats) in lacking.into_iter().zip(belief.survey(&crossings)) {
            threats.reverse();
            // The padding is for counts of spare steps that would mean arriving before time 0, and for the unused half of a
            // level's last pair.
            threats.resize(most + 2 - first_spare, 0.0);
            (link.threats, link.first_spare) = (threats, first_spare);
        }
    }

    /// The summed threat above the field's least on a crossing. Entry n is for reaching its end with `fewest + n` spare
    /// steps left.
    pub fn threats<'a>(&'a self, link: &'a Link, fewest: usize) -> &'a [f32] {
        let surveyed = self.links[link.to].last().filter(|_| link.is_single_move()).unwrap_or(link);
        &surveyed.threats[fewest - surveyed.first_spare..]
    }
}
