//! The routes on the map. The flat map, the 3-D view, the legend, the charts and the playhead all work from one
//! list of [`DrawnRoute`]s, and do not ask where a route came from. `Page::drawn_routes` makes that list.

use lull_core::{Plan, Planner};

use crate::comparisons::{Comparison, best, comparisons, rival_is_best};
use crate::effect::Id;
use crate::plans::Plans;
use crate::state::{Panel, State, is_best, is_multires};
use crate::wording::{best_name, full_name_in, help_entry, name_for, plain_name};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Vehicle,
    Rival,
    /// The best route, beside a vehicle that may miss it.
    Best,
    /// A route that only a [`Comparison`] needs. There are at most two, numbered 0 and 1.
    Extra(usize),
    /// The part of a route from a file that comes before its fault. It takes no part in the race.
    Illegal,
    /// One of many routes from files, which is drawn only as a thin line.
    Other,
}

/// A track, with the role that decides how it is drawn and the words that name it.
pub struct DrawnRoute<'a> {
    pub role: Role,
    /// The short name in a chart.
    pub label: &'a str,
    /// The longer name in the map's legend.
    pub legend: String,
    /// The entry of the help that a click on the legend opens.
    pub help_entry: Id,
    /// The track with its waits and its cost, as far as they are known. A route without one is still listed.
    pub plan: Option<&'a Plan>,
    pub status: Status,
    /// Whether the part that lies ahead of the vehicle is drawn. A multiresolution vehicle does not know that part yet.
    pub knows_its_way: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Status {
    Planning,
    Found,
    NoRoute,
}

impl<'a> DrawnRoute<'a> {
    /// A finished route from any source.
    pub fn new(role: Role, label: &'a str, plan: &'a Plan) -> Self {
        let (legend, help_entry, plan) = (label.into(), help_entry(Planner::Optimal), Some(plan));
        Self { role, label, legend, help_entry, plan, status: Status::Found, knows_its_way: true }
    }

    /// Adds to one of the route's names that there is no route, so that a legend does not promise a missing line.
    pub fn key(&self, name: &str) -> String {
        format!("{name}{}", if self.status == Status::NoRoute { ": no route" } else { "" })
    }
}

/// The routes of the state's [`planners`].
pub(crate) fn planned<'a>(plans: &'a Plans, state: &State) -> Vec<DrawnRoute<'a>> {
    let route = |(planner, role)| DrawnRoute {
        role,
        label: name_for(plans, state, planner),
        legend: match role {
            Role::Best => format!("{}: {}", best_name(&plans.subject.scenario), plain_name(planner)),
            _ if state.panel == Panel::Closed => name_for(plans, state, planner).into(),
            _ => full_name_in(plans, planner),
        },
        help_entry: help_entry(planner),
        plan: plans.route(planner),
        status: match plans.outcomes.get(&planner) {
            None => Status::Planning,
            Some(Ok(_)) => Status::Found,
            Some(Err(_)) => Status::NoRoute,
        },
        knows_its_way: !is_multires(planner),
    };
    planners(state).into_iter().map(route).collect()
}

/// Lists each planner whose route is drawn, once, with the most important first.
pub fn planners(state: &State) -> Vec<(Planner, Role)> {
    let mut drawn = vec![(state.vehicle, Role::Vehicle)];
    let mut add = |planner, role| {
        let is_new = drawn.iter().all(|(known, _)| *known != planner);
        drawn.extend(is_new.then_some((planner, role)));
        is_new
    };
    add(state.rival, Role::Rival);
    let explains = state.panel == Panel::Why && state.shows("charts");
    if explains || !(is_best(state.vehicle) || rival_is_best(state)) {
        add(best(state), Role::Best);
    }
    let mut extras = 0;
    for Comparison { without, with, .. } in comparisons(state).into_iter().filter(|_| explains) {
        for planner in [without, with] {
            extras += usize::from(add(planner, Role::Extra(extras)));
        }
    }
    drawn
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whatever_is_compared_is_drawn() {
        for (&vehicle, &rival) in Planner::ALL.iter().flat_map(|a| Planner::ALL.iter().map(move |b| (a, b))) {
            let state = State { vehicle, rival, panel: Panel::Why, ..State::default() };
            let drawn: Vec<_> = planners(&state).into_iter().map(|(planner, _)| planner).collect();
            let compared = comparisons(&state).into_iter().flat_map(|pair| [pair.without, pair.with]);
            assert!(compared.chain([vehicle, rival]).all(|planner| drawn.contains(&planner)));
            assert!(planners(&state).iter().all(|(_, role)| !matches!(role, Role::Extra(2..))));
        }
        assert_eq!(
            planners(&State::default()),
            [(Planner::Optimal, Role::Vehicle), (Planner::NoWait, Role::Rival)]
        );
    }
}
