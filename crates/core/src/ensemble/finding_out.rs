//! Which waits are there only because of the update.

use super::Informed;
use crate::study::saving;
use crate::{Plan, Wait};

/// How many of the steps before `end` a plan stands still for, from `start` on.
fn steps_waited(plan: &Plan, start: usize, end: usize) -> usize {
    let within = |wait: &Wait| (wait.step + wait.steps).min(end).saturating_sub(wait.step.max(start));
    plan.waits.iter().map(within).sum()
}

/// Sets `to_find_out` on each wait of the trunk that is there only because of the update. That is a wait during most of
/// which the `blind` plan is moving, unless that plan waits about as long at other times before the update. With no blind
/// plan, every wait is marked.
pub(super) fn mark(Informed { trunk, branches }: &mut Informed, blind: Option<&Plan>) {
    if blind.is_some_and(|blind| saving(blind.cost, trunk.cost) <= 0.0) {
        return;
    }
    let blindly = |start, end| blind.map_or(0, |blind| steps_waited(blind, start, end));
    let update = trunk.path.len() - 1;
    let extra = steps_waited(trunk, 0, update).saturating_sub(blindly(0, update));
    for (index, wait) in trunk.waits.iter_mut().enumerate() {
        wait.to_find_out =
            2 * blindly(wait.step, wait.step + wait.steps) < wait.steps && wait.steps <= 2 * extra;
        branches.iter_mut().for_each(|branch| branch.waits[index].to_find_out = wait.to_find_out);
    }
}
