//! Who is on the map. Every figure beside the map is about these, and no others.

use lull_core::Planner;

use crate::state::{Panel, State, is_best, is_multires};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Vehicle,
    Rival,
    /// The best route, beside a vehicle that may miss it.
    Best,
    /// The first or the second that only a [`Comparison`] needs.
    Extra(usize),
}

/// Two planners that differ in one thing, and so show what that is worth.
#[derive(Clone, Copy)]
pub struct Comparison {
    pub cause: Cause,
    pub without: Planner,
    pub with: Planner,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Cause {
    Waiting,
    WatchingTheClock,
    Steering,
    SeeingEverything,
    Learning,
}

/// The planner that is like this one but never stops.
pub fn restless(planner: Planner) -> Planner {
    match planner {
        _ if planner.steers() => Planner::AnyHeadingKeepMoving,
        _ if is_multires(planner) => Planner::MultiresNoWait,
        _ => Planner::KeepMoving,
    }
}

fn best(state: &State) -> Planner {
    if state.steers() { Planner::AnyHeading } else { Planner::Optimal }
}

/// Whether the rival's route is the best that the vehicle could have found.
pub fn rival_is_best(state: &State) -> bool {
    is_best(state.rival) && state.rival.steers() == state.steers()
}

/// What the panel "Why wait?" sets side by side.
pub fn comparisons(state: &State) -> [Comparison; 2] {
    let compare = |cause, without, with| Comparison { cause, without, with };
    let patient = if is_multires(state.vehicle) { Planner::Multires } else { best(state) };
    let other = match patient {
        Planner::AnyHeading => compare(Cause::Steering, Planner::Optimal, patient),
        Planner::Multires => compare(Cause::SeeingEverything, patient, Planner::Optimal),
        _ if state.vehicle == Planner::Informed => compare(Cause::Learning, patient, Planner::Informed),
        _ => compare(Cause::WatchingTheClock, Planner::NoWait, Planner::KeepMoving),
    };
    [compare(Cause::Waiting, restless(patient), patient), other]
}

/// Each planner whose route is drawn, once, and the most important first.
pub fn of(state: &State) -> Vec<(Planner, Role)> {
    let mut cast = vec![(state.vehicle, Role::Vehicle)];
    let mut add = |planner, role| {
        let is_new = cast.iter().all(|(known, _)| *known != planner);
        cast.extend(is_new.then_some((planner, role)));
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
    cast
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whatever_is_compared_is_drawn() {
        for (&vehicle, &rival) in Planner::ALL.iter().flat_map(|a| Planner::ALL.iter().map(move |b| (a, b))) {
            let state = State { vehicle, rival, panel: Panel::Why, ..State::default() };
            let drawn: Vec<_> = of(&state).into_iter().map(|(planner, _)| planner).collect();
            let compared = comparisons(&state).into_iter().flat_map(|pair| [pair.without, pair.with]);
            assert!(compared.chain([vehicle, rival]).all(|planner| drawn.contains(&planner)));
            assert!(of(&state).iter().all(|(_, role)| !matches!(role, Role::Extra(2..))));
        }
        assert_eq!(
            of(&State::default()),
            [(Planner::Optimal, Role::Vehicle), (Planner::NoWait, Role::Rival)]
        );
    }
}
