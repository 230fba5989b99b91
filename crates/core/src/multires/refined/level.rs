//! The backward sweep over the roads of one patch, in [spare time and excess](super::network).

use std::ops::RangeInclusive;

use wide::f64x2;

use super::network::{Link, Network};
use super::patch::Patch;
use crate::sweep::least;
use crate::{Point, Problem};

/// A finer level's way may cost more than this level expects, by this share of what the nearby roads add.
const DOUBT: f64 = 0.5;

pub(super) struct Level {
    pub network: Network,
    /// No way on its roads leaves fewer spare steps than this. `excess` counts them from here.
    pub fewest_spare: usize,
    /// By pairs of spare steps, then by slot: the excess from a corner to the end of the trip.
    excess: Vec<[f64; 2]>,
}

/// A road with all that its cost needs at hand.
struct Choice<'a> {
    to: usize,
    delay: usize,
    price: f64,
    exposure: f64,
    threats: &'a [f32],
}

impl<'a> Choice<'a> {
    fn new(
        problem: &Problem,
        network: &'a Network,
        link @ &Link { to, delay, price, .. }: &'a Link,
        fewest_spare: usize,
    ) -> Self {
        Self {
            to,
            delay,
            price,
            exposure: problem.prices.exposure,
            threats: network.threats(link, fewest_spare),
        }
    }

    /// The excess of this road, given the spare steps that are left at its end.
    #[inline]
    fn toll(&self, left: usize) -> f64 {
        self.price + self.exposure * f64::from(self.threats[left])
    }

    /// The same and the best way on from its end, for a pair of spare steps. Every delay but a wait's is even.
    #[inline]
    fn costs(&self, pair: usize, excess: &[[f64; 2]], area: usize) -> f64x2 {
        let Some(left) = pair.checked_sub(self.delay / 2) else { return f64x2::splat(f64::INFINITY) };
        let threats = f64x2::from(self.threats.as_chunks().0[left].map(f64::from));
        self.price + self.exposure * threats + f64x2::from(excess[left * area + self.to])
    }
}

impl Level {
    /// Finds the excess for some spare steps, which the coarser level must have too. A way may go on by its roads.
    pub fn sweep(
        problem: &Problem,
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
            if corner == problem.goal {
                by_spare.for_each(|excess| *excess = 0.0);
                continue;
            }
            // A coarser diagonal may beat the finer roads. But single moves are really driven, so
            // they must lead all the way to the rim.
            let shares = |coarser: &Level| patch.side > 1 && coarser.network.patch.slot(corner).is_some();
            if let Some(coarser) = coarser.filter(|coarser| patch.is_on_rim(corner) || shares(coarser)) {
                by_spare
                    .zip(coarser.excess_at(corner, fewest_spare))
                    .for_each(|(excess, onward)| *excess = onward);
            }
            let mut choices =
                network.links[slot].iter().map(|link| Choice::new(problem, &network, link, fewest_spare));
            let wait = choices.next_back().expect("every corner has its wait");
            // Roads towards the goal go last, since the processor must wait for the excess at their ends.
            let (mut choices, direct): (Vec<_>, Vec<_>) = choices.partition(|choice| choice.delay > 0);
            choices.extend(direct);
            corners.push((slot, choices, wait));
        }
        for pair in 0..pairs {
            for (slot, roads, wait) in &corners {
                let costs = roads.iter().map(|road| road.costs(pair, &excess, area));
                let [mut even, odd] =
                    costs.fold(f64x2::from(excess[pair * area + slot]), f64x2::fast_min).to_array();
                if let Some(earlier) = pair.checked_sub(1) {
                    even = least(even, wait.toll(2 * pair - 1) + excess[earlier * area + slot][1]);
                }
                excess[pair * area + slot] = [even, least(odd, wait.toll(2 * pair) + even)];
            }
        }
        Self { network, fewest_spare, excess }
    }

    /// The fewest spare steps with which it could pay to leave a finer patch, for a vehicle that has `spare_steps`.
    ///
    /// Each one that is used has a price, and then the rest of the trip costs at least what it does from the patch's best corner.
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
            i.abs_diff(vehicle.i).max(j.abs_diff(vehicle.j)) <= patch.side
        };
        let expected = shared
            .iter()
            .filter(is_near)
            .map(|&slot| self.at(slot, spare_steps - self.fewest_spare))
            .fold(0.0, f64::max);
        let at_most = expected + DOUBT * (expected - at_least(spare_steps));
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

    /// The excess from a point on a line, by spare steps from the `fewest` on. It is interpolated between corners.
    pub fn excess_at(&self, point: Point, fewest: usize) -> impl Iterator<Item = f64> {
        let patch = &self.network.patch;
        let [a, b] = patch.slots_around(point);
        let share =
            patch.corner(a).moves_to(point) as f64 / patch.corner(a).moves_to(patch.corner(b)).max(1) as f64;
        let spares = fewest - self.fewest_spare..2 * self.excess.len() / patch.area();
        spares.map(move |spare| self.at(a, spare) + share * (self.at(b, spare) - self.at(a, spare)))
    }

    /// The best way from the corner at or before `from`, until it ends or goes on by coarser roads:
    /// each corner reached, with the spare steps that are then left.
    pub fn walk(&self, problem: &Problem, from: Point, spare: usize) -> impl Iterator<Item = (Point, usize)> {
        let (network, patch, fewest_spare) = (&self.network, &self.network.patch, self.fewest_spare);
        let step = move |&(slot, spare): &(usize, usize)| {
            let is_best = |link: &&Link| {
                let cost = |left| {
                    Choice::new(problem, network, link, fewest_spare).toll(left) + self.at(link.to, left)
                };
                spare.checked_sub(link.delay).is_some_and(|left| cost(left) <= self.at(slot, spare))
            };
            // Among equals, the road that arrives first wins.
            let best = network.links[slot].iter().filter(is_best).min_by_key(|link| link.delay)?;
            (patch.corner(slot) != problem.goal).then(|| (best.to, spare - best.delay))
        };
        let start = (patch.slots_around(from)[0], spare - fewest_spare);
        std::iter::successors(Some(start), step)
            .skip(1)
            .map(move |(slot, spare)| (patch.corner(slot), spare + fewest_spare))
    }
}
