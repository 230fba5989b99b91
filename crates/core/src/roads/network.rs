//! A scenario for roads as a world and a trip.

use std::collections::BTreeMap;

use lull_planning::Trip;
use lull_planning::roads::{Link, Profile, RoadWorld};

use super::file::listed;
use super::{Place, RoadScenario};
use crate::{Costs, Error};

/// The part of a road network that can be reached from the start, ready for the planners of `lull-planning`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Network<'a> {
    /// The world.
    pub world: RoadWorld,
    /// The trip.
    pub trip: Trip<usize>,
    /// The place that each of the world's numbers stands for.
    pub places: Vec<&'a Place>,
}

impl RoadScenario {
    /// Checks the scenario, and makes its world. Fails with a message that names the key, the place or the link that is
    /// wrong, or if no road leads from the start to the goal.
    pub fn network(&self) -> Result<Network<'_>, Error> {
        self.validate()?;
        self.network_with(self.costs, true)
    }

    /// Assumes that the scenario is valid. Unless `may_wait`, no place is a rest area.
    pub(super) fn network_with(&self, costs: Costs, may_wait: bool) -> Result<Network<'_>, Error> {
        let (roads, reached) = (&self.roads, self.reachable_names());
        let numbers: BTreeMap<_, _> = reached.iter().copied().zip(0..).collect();
        let Some(&goal) = numbers.get(roads.goal.as_str()) else {
            let ways = match &reached[1..] {
                [] => "none leaves it".into(),
                others => format!("from there they reach only {}", listed(others.iter().copied())),
            };
            return Err(Error::Blocked(format!(
                "no roads lead from “{}” to “{}”: {ways}. Add a link, and mind that each goes one way only",
                roads.start, roads.goal
            )));
        };
        let named: BTreeMap<_, _> = roads.places.iter().map(|place| (place.name.as_str(), place)).collect();
        let places: Vec<_> = reached.iter().map(|name| named[name]).collect();
        let profile = |rows: &[[f64; 2]]| {
            Profile::new(if rows.is_empty() { vec![[0.0; 2]] } else { rows.to_vec() })
                .expect("it was checked")
        };
        let links = roads.links.iter().filter_map(|link| {
            let (from, to) = (*numbers.get(link.from.as_str())?, numbers[link.to.as_str()]);
            Some(Link { from, to, minutes: profile(&link.minutes), threat: profile(&link.threat) })
        });
        let rest_areas = places.iter().map(|place| (may_wait && place.may_wait).then_some(place.threat));
        let world = RoadWorld::new(rest_areas.collect(), links.collect(), roads.step, costs);
        Ok(Network { world, trip: Trip::new(0, goal, roads.last_step()), places })
    }

    /// The start, and then every place that roads lead to from it. The planners keep memory for each place at each step,
    /// so the others are left out.
    fn reachable_names(&self) -> Vec<&str> {
        let mut leaving = BTreeMap::<_, Vec<_>>::new();
        for link in &self.roads.links {
            leaving.entry(link.from.as_str()).or_default().push(link.to.as_str());
        }
        let (mut reached, mut next) = (vec![self.roads.start.as_str()], 0);
        while let Some(name) = reached.get(next) {
            for to in leaving.remove(name).unwrap_or_default() {
                if !reached.contains(&to) {
                    reached.push(to);
                }
            }
            next += 1;
        }
        reached
    }
}
