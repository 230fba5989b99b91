//! The backward sweep over the crossings of one patch, in [spare time and excess](super::network).

use std::ops::RangeInclusive;

use lull_geometry::Point;
use wide::f64x2;

use super::network::{Link, Network};
use crate::kernels::least;
use crate::multires::belief::{Patch, TripFacts};

/// A margin for [`Level::fewest_that_pay`], since a finer level's route may cost more than this level expects. It is a share
/// of the gap between the excess from the worst corner near the vehicle and that from the best corner.
const ALLOWED_UNDERESTIMATE: f64 = 0.5;

pub(super) struct Level {
    pub network: Network,
    /// The sweep covers only states with at least this many spare steps left. Indices into `excess` count from this number.
    pub fewest_spare: usize,
    /// The excess from each corner to the end of the trip, at index `pair * area + slot`. An entry holds the values for two
    /// consecutive counts of spare steps.
    excess: Vec<[f64; 2]>,
}

/// A crossing with all that its cost needs at hand.
struct Choice<'a> {
    to: usize,
    spare_steps_used: usize,
    price: f64,
    exposure: f64,
    threats: &'a [f32],
}

impl<'a> Choice<'a> {
    fn new(
        facts: &TripFacts,
        network: &'a Network,
        link @ &Link { to, spare_steps_used, price, .. }: &'a Link,
        fewest_spare: usize,
    ) -> Self {
        Self {
            to,
            spare_steps_used,
            price,
            exposure: facts.prices.exposure,
            threats: network.threats(link, fewest_spare),
        }
    }

    /// The excess of this crossing, given the spare steps that are left at its end.
    #[inline]
    fn excess(&self, left: usize) -> f64 {
        self.price + self.exposure * f64::from(self.threats[left])
    }

    /// The excess of this crossing and of the best way on from its end, for two counts of spare steps at once. Every delay
    /// but a wait's is even, so an even count and the odd one after it stay a pair.
    #[inline]
    fn costs(&self, pair: usize, excess: &[[f64; 2]], area: usize) -> f64x2 {
        let Some(left) = pair.checked_sub(self.spare_steps_used / 2) else {
            return f64x2::splat(f64::INFINITY);
        };
        let threats = f64x2::from(self.threats.as_chunks().0[left].map(f64::from));
        self.price + self.exposure * threats + f64x2::from(excess[left * area + self.to])
    }
}

impl Level {
    /// Works out the excess from every corner, for each count of spare steps in `spares`. A route may continue on the
    /// crossings of the `coarser` level, which must cover those counts too.
    pub fn sweep(
        facts: &TripFacts,
        network: Network,
        spares: RangeInclusive<usize>,
        coarser: Option<&Level>,
    ) -> Self {
        let (fewest_spare, pairs) = (*spares.start(), spares.count().div_ceil(2));
        let (patch, area) = (&network.patch, network.patch.area());
        let mut excess = vec![[f64::INFINITY; 2]; pairs * area];
        let mut corners = Vec::new();
        for slot in patch.slots_from_goal() {
            let (corner, by_spare) = (patch.corner(slot), excess[slot..].iter_mut().step_by(area).flatten());
            if corner == facts.goal {
                by_spare.for_each(|excess| *excess = 0.0);
                continue;
            }
            // A route may switch to the coarser level at any corner that the two share, since a coarser diagonal may be
            // cheaper. The finest level switches only at its rim, because its moves are the ones that the vehicle really
            // drives.
            let shares = |coarser: &Level| patch.side() > 1 && coarser.network.patch.slot(corner).is_some();
            if let Some(coarser) = coarser.filter(|coarser| patch.is_on_rim(corner) || shares(coarser)) {
                by_spare
                    .zip(coarser.excess_at(corner, fewest_spare))
                    .for_each(|(excess, onward)| *excess = onward);
            }
            let mut choices =
                network.links[slot].iter().map(|link| Choice::new(facts, &network, link, fewest_spare));
            let wait = choices.next_back().expect("every corner has its wait");
            // Crossings towards the goal go last: they read values that were only just computed, which would stall the
            // processor.
            let (mut choices, direct): (Vec<_>, Vec<_>) =
                choices.partition(|choice| choice.spare_steps_used > 0);
            choices.extend(direct);
            corners.push((slot, choices, wait));
        }
        for pair in 0..pairs {
            for (slot, crossings, wait) in &corners {
                let costs = crossings.iter().map(|crossing| crossing.costs(pair, &excess, area));
                let [mut even, odd] =
                    costs.fold(f64x2::from(excess[pair * area + slot]), f64x2::fast_min).to_array();
                if let Some(earlier) = pair.checked_sub(1) {
                    even = least(even, wait.excess(2 * pair - 1) + excess[earlier * area + slot][1]);
                }
                excess[pair * area + slot] = [even, least(odd, wait.excess(2 * pair) + even)];
            }
        }
        Self { network, fewest_spare, excess }
    }

    /// Returns the fewest spare steps that a good route can have left when it leaves the `finer` patch, for a vehicle that
    /// has `spare_steps` now. The finer level need not sweep fewer.
    ///
    /// Using a spare step costs at least `price`, and the rest of the trip costs at least the excess from the patch's best
    /// corner. A count is ruled out if that lower bound is well above the excess expected near the vehicle.
    pub fn fewest_that_pay(&self, finer: &Patch, vehicle: Point, spare_steps: usize, price: f64) -> usize {
        let patch = &self.network.patch;
        let shared: Vec<_> =
            (0..patch.area()).filter(|&slot| finer.slot(patch.corner(slot)).is_some()).collect();
        let at_least = |spare: usize| {
            (spare_steps - spare) as f64 * price
                + shared
                    .iter()
                    .map(|&slot| self.at(slot, spare - self.fewest_spare))
                    .fold(f64::INFINITY, least)
        };
        let is_near = |slot: &&usize| {
            let Point { i, j } = patch.corner(**slot);
            i.abs_diff(vehicle.i).max(j.abs_diff(vehicle.j)) <= patch.side()
        };
        let expected = shared
            .iter()
            .filter(is_near)
            .map(|&slot| self.at(slot, spare_steps - self.fewest_spare))
            .fold(0.0, f64::max);
        if expected.is_infinite() {
            // A barrier shuts off some corner nearby, and there is no telling how long it may pay to wait for it.
            return self.fewest_spare;
        }
        let at_most = expected + ALLOWED_UNDERESTIMATE * (expected - at_least(spare_steps));
        (self.fewest_spare..spare_steps).find(|&spare| at_least(spare) <= at_most).unwrap_or(spare_steps)
    }

    /// The (corner, step) pairs that the sweep worked on.
    pub fn states(&self) -> u64 {
        2 * self.excess.len() as u64
    }

    #[inline]
    fn at(&self, slot: usize, spare: usize) -> f64 {
        self.excess[spare / 2 * self.network.patch.area() + slot][spare % 2]
    }

    /// The excess from a point on one of the patch's lines, for each count of spare steps from `fewest` up. It is
    /// interpolated between the two nearest corners, and is infinite if the goal cannot be reached from one of them.
    pub fn excess_at(&self, point: Point, fewest: usize) -> impl Iterator<Item = f64> {
        let patch = &self.network.patch;
        let [a, b] = patch.slots_around(point);
        let share =
            patch.corner(a).moves_to(point) as f64 / patch.corner(a).moves_to(patch.corner(b)).max(1) as f64;
        let spares = fewest - self.fewest_spare..2 * self.excess.len() / patch.area();
        spares.map(move |spare| {
            let (from, to) = (self.at(a, spare), self.at(b, spare));
            if from.max(to).is_finite() { from + share * (to - from) } else { f64::INFINITY }
        })
    }

    /// The best way from the corner at or before `from`, until it ends or goes on by coarser crossings:
    /// each corner reached, with the spare steps that are then left.
    pub fn walk(&self, facts: &TripFacts, from: Point, spare: usize) -> impl Iterator<Item = (Point, usize)> {
        let (network, patch, fewest_spare) = (&self.network, &self.network.patch, self.fewest_spare);
        let step = move |&(slot, spare): &(usize, usize)| {
            let is_best = |link: &&Link| {
                let cost = |left| {
                    Choice::new(facts, network, link, fewest_spare).excess(left) + self.at(link.to, left)
                };
                spare
                    .checked_sub(link.spare_steps_used)
                    .is_some_and(|left| cost(left) <= self.at(slot, spare))
            };
            // Among equals, the crossing that arrives first wins.
            let best = network.links[slot].iter().filter(is_best).min_by_key(|link| link.spare_steps_used)?;
            (patch.corner(slot) != facts.goal && self.at(slot, spare).is_finite())
                .then(|| (best.to, spare - best.spare_steps_used))
        };
        let start = (patch.slots_around(from)[0], spare - fewest_spare);
        std::iter::successors(Some(start), step)
            .skip(1)
            .map(move |(slot, spare)| (patch.corner(slot), spare + fewest_spare))
    }
}
