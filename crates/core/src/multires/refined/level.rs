//! The backward sweep over the roads of one patch, in [spare time and excess](super::network).

use super::network::{Link, Network};
use crate::sweep::least;
use crate::{Point, Problem};

pub(super) struct Level {
    pub network: Network,
    /// By spare steps, then by slot: the excess from a corner to the end of the trip.
    excess: Vec<f64>,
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
    fn new(problem: &Problem, network: &'a Network, link @ &Link { to, delay, price, .. }: &'a Link) -> Self {
        Self { to, delay, price, exposure: problem.prices.exposure, threats: network.threats(link) }
    }

    /// The excess of this road and of the best way on from its end.
    #[inline]
    fn cost(&self, spare: usize, excess: &[f64], area: usize) -> f64 {
        let Some(left) = spare.checked_sub(self.delay) else { return f64::INFINITY };
        self.price + self.exposure * f64::from(self.threats[left]) + excess[left * area + self.to]
    }
}

impl Level {
    /// Finds the excess for up to `spare_steps`. A way may go on by the coarser level's roads.
    pub fn sweep(problem: &Problem, network: Network, spare_steps: usize, coarser: Option<&Level>) -> Self {
        let (patch, area) = (&network.patch, network.patch.area());
        let mut excess = vec![f64::INFINITY; (spare_steps + 1) * area];
        let mut corners = Vec::new();
        for slot in patch.slots_from_goal() {
            let (corner, by_spare) = (patch.corner(slot), excess[slot..].iter_mut().step_by(area));
            if corner == problem.goal {
                by_spare.for_each(|excess| *excess = 0.0);
                continue;
            }
            // A coarser diagonal may beat the finer roads. But single moves are really driven, so
            // they must lead all the way to the rim.
            let shares = |coarser: &Level| patch.side > 1 && coarser.network.patch.slot(corner).is_some();
            if let Some(coarser) = coarser.filter(|coarser| patch.is_on_rim(corner) || shares(coarser)) {
                by_spare.zip(coarser.excess_at(corner)).for_each(|(excess, onward)| *excess = onward);
            }
            let choices = network.links[slot].iter().map(|link| Choice::new(problem, &network, link));
            // Roads towards the goal go last, since the processor must wait for the excess at their ends.
            let (mut choices, direct): (Vec<_>, Vec<_>) = choices.partition(|choice| choice.delay > 0);
            choices.extend(direct);
            corners.push((slot, choices));
        }
        for spare in 0..=spare_steps {
            for (slot, choices) in &corners {
                let costs = choices.iter().map(|choice| choice.cost(spare, &excess, area));
                excess[spare * area + slot] = costs.fold(excess[spare * area + slot], least);
            }
        }
        Self { network, excess }
    }

    /// The (corner, step) pairs that the sweep worked on.
    pub fn states(&self) -> u64 {
        self.excess.len() as u64
    }

    /// The excess from a point on a line, by spare steps. It is interpolated between corners.
    pub fn excess_at(&self, point: Point) -> impl Iterator<Item = f64> {
        let patch = &self.network.patch;
        let [a, b] = patch.slots_around(point);
        let share =
            patch.corner(a).moves_to(point) as f64 / patch.corner(a).moves_to(patch.corner(b)).max(1) as f64;
        self.excess.chunks_exact(patch.area()).map(move |layer| layer[a] + share * (layer[b] - layer[a]))
    }

    /// The best way from the corner at or before `from`, until it ends or goes on by coarser roads:
    /// each corner reached, with the spare steps that are then left.
    pub fn walk(&self, problem: &Problem, from: Point, spare: usize) -> impl Iterator<Item = (Point, usize)> {
        let Self { network, excess } = self;
        let (patch, area) = (&network.patch, network.patch.area());
        let step = move |&(slot, spare): &(usize, usize)| {
            let is_best = |link: &&Link| {
                Choice::new(problem, network, link).cost(spare, excess, area) <= excess[spare * area + slot]
            };
            // Among equals, the road that arrives first wins.
            let best = network.links[slot].iter().filter(is_best).min_by_key(|link| link.delay)?;
            (patch.corner(slot) != problem.goal).then(|| (best.to, spare - best.delay))
        };
        let start = (patch.slots_around(from)[0], spare);
        std::iter::successors(Some(start), step).skip(1).map(|(slot, spare)| (patch.corner(slot), spare))
    }
}
