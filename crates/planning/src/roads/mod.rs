//! A road network whose traffic changes over time, as a [`World`].
//!
//! Time goes in steps of Δ. A link that is entered at step k takes m steps, and a wait takes one:
//!
//! ```text
//! m = max(1, round(minutes(kΔ) / Δ))
//! the link costs   Σ over j = 1…m of  (αm + αe × threat((k + j)Δ)) × Δ
//! the wait costs   (αw + αe × the place's threat) × Δ
//! ```
//!
//! So on roads αm is a price of time, and not of distance.

mod profile;

pub use profile::Profile;

use crate::map::{CostParts, Costs};
use crate::textbook::frontier::Frontier;
use crate::{Edge, World};

/// A road that goes one way.
#[derive(Clone, Debug, PartialEq)]
pub struct Link {
    /// The number of the place where it begins.
    pub from: usize,
    /// The number of the place where it ends.
    pub to: usize,
    /// How long it takes, by the time at which it is entered.
    pub minutes: Profile,
    /// The threat on it.
    pub threat: Profile,
}

/// Places, numbered from 0, and the links between them.
#[derive(Clone, Debug)]
pub struct RoadWorld {
    step_time: f64,
    costs: Costs,
    /// For each place, the threat there if a vehicle may wait there.
    rest_areas: Vec<Option<f64>>,
    /// For each place, the links that leave it.
    links: Vec<Vec<Link>>,
}

/// One edge of a [`RoadWorld`], with what it stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Leg<'a> {
    /// The link that is driven, or `None` for a wait.
    pub link: Option<&'a Link>,
    /// Where it ends.
    pub to: usize,
    /// How many steps it takes.
    pub duration: usize,
    /// What it costs.
    pub parts: CostParts,
}

/// A link that is slower than this many steps counts as this slow, so that adding steps cannot overflow.
const MOST_STEPS: usize = 1 << 30;

impl RoadWorld {
    /// `rest_areas` has an entry for each place: the threat there if a vehicle may wait there, and otherwise `None`.
    /// `step_time` must be above 0. It panics if a link names a place that there is not.
    pub fn new(rest_areas: Vec<Option<f64>>, links: Vec<Link>, step_time: f64, costs: Costs) -> Self {
        let mut leaving = vec![Vec::new(); rest_areas.len()];
        for link in links {
            assert!(link.to < rest_areas.len(), "a link must end at a place");
            leaving[link.from].push(link);
        }
        Self { step_time, costs, rest_areas, links: leaving }
    }

    /// Everything that a vehicle can do at a place and a step.
    pub fn legs(&self, from: usize, step: usize) -> impl Iterator<Item = Leg<'_>> {
        let (Costs { wait, movement, exposure }, step_time) = (self.costs, self.step_time);
        let drives = self.links[from].iter().map(move |link| {
            let duration = self.steps_for(link.minutes.at(step as f64 * step_time));
            let parts = CostParts {
                exposure: exposure * link.threat.sum(step + 1, step + duration, step_time) * step_time,
                moving: movement * duration as f64 * step_time,
                waiting: 0.0,
            };
            Leg { link: Some(link), to: link.to, duration, parts }
        });
        let stay = self.rest_areas[from].map(|threat| {
            let parts =
                CostParts { exposure: exposure * threat * step_time, moving: 0.0, waiting: wait * step_time };
            Leg { link: None, to: from, duration: 1, parts }
        });
        drives.chain(stay)
    }

    /// For each place, what the rest of the way to `goal` would cost if every road were at its quickest and calmest.
    /// That never overestimates, so A* can use it as its heuristic. It is infinite where no road leads to the goal.
    pub fn least_costs_to(&self, goal: usize) -> Vec<f64> {
        let mut arriving = vec![Vec::new(); self.links.len()];
        self.links.iter().flatten().for_each(|link| arriving[link.to].push(link));
        let (mut least, mut open_set) = (vec![f64::INFINITY; self.links.len()], Frontier::default());
        least[goal] = 0.0;
        open_set.push(0.0, goal);
        while let Some((cost, place)) = open_set.pop() {
            for link in &arriving[place] {
                let rate = self.costs.movement + self.costs.exposure * link.threat.least();
                let cost = cost + rate * self.steps_for(link.minutes.least()) as f64 * self.step_time;
                if cost < least[link.from] {
                    least[link.from] = cost;
                    open_set.push(cost, link.from);
                }
            }
        }
        least
    }

    fn steps_for(&self, minutes: f64) -> usize {
        ((minutes / self.step_time + 0.5) as usize).clamp(1, MOST_STEPS)
    }
}

impl World for RoadWorld {
    type Place = usize;

    fn place_count(&self) -> usize {
        self.links.len()
    }

    fn index(&self, place: usize) -> usize {
        place
    }

    fn place(&self, index: usize) -> usize {
        index
    }

    fn edges(&self, from: usize, step: usize) -> impl Iterator<Item = Edge<usize>> {
        self.legs(from, step).map(|leg| Edge { to: leg.to, duration: leg.duration, cost: leg.parts.sum() })
    }
}
