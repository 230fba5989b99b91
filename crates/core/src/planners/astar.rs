//! A* over (point, step) pairs. Time is a third dimension, and a wait is an edge like any other.

use super::frontier::Frontier;
use super::local_test::Waiting;
use crate::sweep::{Direct, trace_back};
use crate::{Action, Deed, Event, Plan, Point, Problem, Progress};

/// Returns the cheapest route if there is any, guided by the paper's heuristic: αm × the straight line to the goal.
pub(super) fn astar(problem: &Problem, progress: Progress, observe: impl FnMut(Event)) -> Option<Plan> {
    let straight_line = |point: Point| {
        let squared = point.i.abs_diff(problem.goal.i).pow(2) + point.j.abs_diff(problem.goal.j).pow(2);
        problem.prices.movement * (squared as f64).sqrt()
    };
    best_first(problem, Waiting::Always, straight_line, progress, observe)
}

/// Expands states in order of cost so far plus `estimate`, which must never exceed the cost to go.
pub(super) fn best_first(
    problem: &Problem,
    waiting: Waiting,
    estimate: impl Fn(Point) -> f64,
    progress: Progress,
    mut observe: impl FnMut(Event),
) -> Option<Plan> {
    let Problem { grid, start, goal, .. } = *problem;
    // Earlier steps get lower numbers, so the frontier breaks ties towards the earlier arrival.
    let state = |point: Point, step: usize| step * grid.area() + grid.index(point);
    let mut best = vec![f64::INFINITY; grid.area() * (grid.steps + 1)];
    let mut came_by = vec![Action::Wait; best.len()];
    let mut frontier = Frontier::default();
    let mut tell =
        |deed, point, step, cost| observe(Event { deed, point, step, cost, estimate: estimate(point) });
    best[state(start, 0)] = 0.0;
    frontier.push(estimate(start), state(start, 0));
    tell(Deed::Kept, start, 0, 0.0);

    let (lowest, highest) = (estimate(start), Direct::new(problem).cost());
    let mut expanded = 0;
    while let Some((priority, here)) = frontier.pop() {
        let (point, step, cost) = (grid.point(here % grid.area()), here / grid.area(), best[here]);
        if priority > cost + estimate(point) {
            continue; // A cheaper way here was found after this entry was queued.
        }
        if point == goal {
            tell(Deed::Arrived, point, step, cost);
            let path = trace_back(problem, step, |point, step| came_by[state(point, step)]);
            return Some(Plan { expanded: Some(expanded), ..Plan::along(problem, path) });
        }
        expanded += 1;
        tell(Deed::Expanded, point, step, cost);
        if expanded % 4096 == 0 && highest > lowest {
            progress(((priority - lowest) / (highest - lowest)).clamp(0.0, 1.0));
        }
        if step == grid.steps {
            continue;
        }
        for action in Action::ALL {
            let Some(next) = grid.after(point, action) else { continue };
            if action == Action::Wait && !waiting.allows(problem, point, step) {
                continue;
            }
            let (there, cost) = (state(next, step + 1), cost + problem.step_cost(point, next, step));
            tell(if cost < best[there] { Deed::Kept } else { Deed::Dropped }, next, step + 1, cost);
            if cost < best[there] {
                best[there] = cost;
                came_by[there] = action;
                frontier.push(cost + estimate(next), there);
            }
        }
    }
    None
}
