//! The sweep as a textbook would write it, in f64. `simd` is its tuned twin.

use super::trace_back;
use crate::planners::local_test::Waiting;
use crate::{Action, Deed, Event, Point, Problem, Progress};

/// Returns the cheapest path that waits only where `waiting` allows, if there is any.
pub(crate) fn sweep(
    problem: &Problem,
    waiting: Waiting,
    progress: Progress,
    mut observe: impl FnMut(Event),
) -> Option<Vec<Point>> {
    let Problem { grid, start, goal, prices, .. } = *problem;
    let mut costs = vec![f64::INFINITY; grid.area()];
    costs[grid.index(start)] = 0.0;
    let mut came_by = Vec::new();
    let (mut best, mut arrival) = (costs[grid.index(goal)], 0);
    observe(if start == goal { Deed::Arrived } else { Deed::Kept }.at(start, 0, 0.0));

    for step in 0..grid.steps {
        let threat = problem.open_slice(step + 1);
        let mut next_costs = vec![f64::INFINITY; grid.area()];
        let mut actions = vec![Action::Wait; grid.area()];
        // Costs only grow, so a state that is as dear as the best arrival leads nowhere.
        for point in grid.points().filter(|&point| costs[grid.index(point)] < best) {
            observe(Deed::Expanded.at(point, step, costs[grid.index(point)]));
            for action in Action::ALL {
                let Some(next) = grid.after(point, action) else { continue };
                let (there, waits) = (grid.index(next), action == Action::Wait);
                let cost = costs[grid.index(point)] + prices.step(waits, threat[there]);
                if cost < next_costs[there] && (!waits || waiting.allows(problem, point, step)) {
                    (next_costs[there], actions[there]) = (cost, action);
                    observe(Deed::Kept.at(next, step + 1, cost));
                } else {
                    observe(Deed::Dropped.at(next, step + 1, cost));
                }
            }
        }
        costs = next_costs;
        came_by.push(actions);
        if costs[grid.index(goal)] < best {
            (best, arrival) = (costs[grid.index(goal)], step + 1);
            observe(Deed::Arrived.at(goal, arrival, best));
        }
        if costs.iter().all(|&cost| cost >= best) {
            break;
        }
        progress(step as f64 / grid.steps as f64);
    }
    best.is_finite().then(|| trace_back(problem, arrival, |point, step| came_by[step - 1][grid.index(point)]))
}
