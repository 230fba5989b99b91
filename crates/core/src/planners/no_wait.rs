//! The paper's cheap baseline: Dijkstra's search over points alone.

use super::frontier::Frontier;
use crate::{Deed, Event, Plan, Point, Problem};

/// The cheapest way to a point that is known so far.
#[derive(Clone, Copy)]
struct Label {
    cost: f64,
    step: usize,
    parent: Point,
}

/// Runs the search from each point to pass to the next.
pub(super) fn stage_by_stage(problem: &Problem) -> Option<Plan> {
    let (mut path, mut expanded) = (vec![problem.start], 0);
    for stage in 0..=problem.via.len() {
        let times = [path.len() - 1, problem.grid.steps].map(|step| problem.grid.time(step));
        let plan = no_wait(&problem.stage(stage, times, false), None)?;
        expanded += plan.expanded?;
        path.extend(&plan.path[1..]);
    }
    Some(Plan { expanded: Some(expanded), ..Plan::along(problem, path) })
}

/// Returns a route that never waits, unless its detours use up the horizon or barriers stop it.
///
/// Each point keeps only its cheapest arrival. A later, dearer one might have met less threat
/// further on, so the route is not exact even among those that never wait.
pub(super) fn no_wait(problem: &Problem, mut observer: Option<&mut dyn FnMut(Event)>) -> Option<Plan> {
    let is_observed = observer.is_some();
    let mut observe = |event| observer.iter_mut().for_each(|observe| observe(event));
    let Problem { grid, start, goal, .. } = *problem;
    let mut labels = vec![Label { cost: f64::INFINITY, step: 0, parent: start }; grid.area()];
    let mut settled = vec![false; grid.area()];
    // A point is tried from up to four sides, mostly at one step, and on a fine grid its threat is not at hand.
    let mut last_tried = vec![(usize::MAX, 0.0); grid.area()];
    let mut frontier = Frontier::default();
    labels[grid.index(start)].cost = 0.0;
    frontier.push(0.0, grid.index(start));
    observe(Deed::Kept.at(start, 0, 0.0));

    let mut expanded = 0;
    while let Some((cost, state)) = frontier.pop() {
        let here = state % grid.area();
        if std::mem::replace(&mut settled[here], true) {
            continue;
        }
        let (point, step) = (grid.point(here), labels[here].step);
        if point == goal {
            observe(Deed::Arrived.at(point, step, cost));
            let parents = std::iter::successors(Some(goal), |&point| Some(labels[grid.index(point)].parent));
            let mut path: Vec<_> = parents.take(step + 1).collect();
            path.reverse();
            return Some(Plan { expanded: Some(expanded), ..Plan::along(problem, path) });
        }
        if step == grid.steps {
            observe(Deed::Expired.at(point, step, cost));
            continue;
        }
        expanded += 1;
        observe(Deed::Expanded.at(point, step, cost));
        // A settled point cannot be improved on, so only an observer wants it tried.
        for next in grid.neighbours(point).filter(|&next| is_observed || !settled[grid.index(next)]) {
            let there = grid.index(next);
            if last_tried[there].0 != step {
                last_tried[there] = (step, problem.step_cost(point, next, step));
            }
            let cost = cost + last_tried[there].1;
            if cost < labels[there].cost {
                labels[there] = Label { cost, step: step + 1, parent: point };
                // The step comes first in the item, so that ties go to the earlier arrival.
                frontier.push(cost, (step + 1) * grid.area() + there);
                observe(Deed::Kept.at(next, step + 1, cost));
            } else {
                observe(Deed::Dropped.at(next, step + 1, cost));
            }
        }
    }
    None
}
