//! Which pairs of planners are compared, to show what one ability is worth.

use lull_core::Planner;

use crate::state::{State, is_best, is_multires};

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

pub fn best(state: &State) -> Planner {
    if state.steers() { Planner::AnyHeading } else { Planner::Optimal }
}

/// Whether the rival's route is the best that the vehicle could have found.
pub fn rival_is_best(state: &State) -> bool {
    is_best(state.rival) && state.rival.steers() == state.steers()
}

/// The two comparisons that the panel "Why wait?" shows.
pub fn comparisons(state: &State) -> [Comparison; 2] {
    let compare = |cause, without, with| Comparison { cause, without, with };
    let may_wait = if is_multires(state.vehicle) { Planner::Multires } else { best(state) };
    let waiting = compare(Cause::Waiting, may_wait.without_waits(), may_wait);
    let other = match may_wait {
        // No other planner can take a flow, so the panel then hides its second tile.
        _ if state.base.is_carried() => waiting,
        Planner::AnyHeading => compare(Cause::Steering, Planner::Optimal, may_wait),
        Planner::Multires => compare(Cause::SeeingEverything, may_wait, Planner::Optimal),
        _ if state.vehicle == Planner::Informed => compare(Cause::Learning, may_wait, Planner::Informed),
        _ => compare(Cause::WatchingTheClock, Planner::NoWait, Planner::KeepMoving),
    };
    [waiting, other]
}
