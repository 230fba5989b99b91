//! The exact optimum by one sweep over time.
//!
//! Every edge leads from one step to the next, so no priority queue is needed: the cheapest cost
//! of each point at step k + 1 follows from five costs at step k. Read `plain` first.

mod backtrack;
mod checkpoint;
mod direct;
pub(crate) mod plain;
mod simd;
mod stencil;
mod wavefront;

use crate::planners::local_test::Waiting;
use crate::{Action, Plan, Point, Policy, Problem, Progress};
pub(crate) use direct::Direct;
use simd::Unsuited;

/// Returns the cheapest route that waits only where `waiting` allows, if there is any.
pub(crate) fn sweep(problem: &Problem, waiting: Waiting, progress: Progress) -> Option<Plan> {
    if !problem.can_start() {
        return None;
    }
    if !problem.via.is_empty() {
        // The backward sweep has the stages that points on the way need. It knows no local test.
        let mut priced = problem.clone();
        priced.prices.wait =
            if matches!(waiting, Waiting::Never) { f64::INFINITY } else { problem.prices.wait };
        return Policy::sweep(&priced, progress).route().map(|path| Plan::along(problem, path));
    }
    // In lanes, the local test would take a barred neighbour's infinite threat at its word.
    let has_test = !matches!(waiting, Waiting::Always | Waiting::Never);
    let suits_lanes = problem.grid.size >= simd::LEAST_SIZE && !(has_test && problem.barriers.is_some());
    let tuned = if suits_lanes { simd::sweep(problem, waiting, progress) } else { Err(Unsuited) };
    tuned
        .unwrap_or_else(|Unsuited| plain::sweep(problem, waiting, progress, |_| ()))
        .map(|path| Plan::along(problem, path))
}

/// Lowers each point's value to the least that `others` has at its four neighbours.
pub(crate) fn keep_least_of_neighbours<T: Copy + PartialOrd>(values: &mut [T], others: &[T], size: usize) {
    let keep_least = |values: &mut [T], others: &[T]| {
        for (value, &other) in values.iter_mut().zip(others) {
            *value = least(*value, other);
        }
    };
    keep_least(values, &others[size..]);
    keep_least(&mut values[size..], others);
    for (values, others) in values.chunks_exact_mut(size).zip(others.chunks_exact(size)) {
        keep_least(values, &others[1..]);
        keep_least(&mut values[1..], others);
    }
}

/// The lesser of two costs. Unlike `min` it has no care for NaN, and so is quick in wasm.
#[inline]
pub(crate) fn least<T: PartialOrd>(a: T, b: T) -> T {
    if b < a { b } else { a }
}

/// The path that ends at the goal at step `arrival`, given the action that led to each state.
pub(crate) fn trace_back(
    problem: &Problem,
    arrival: usize,
    came_by: impl Fn(Point, usize) -> Action,
) -> Vec<Point> {
    let mut path = vec![problem.goal; arrival + 1];
    for step in (1..=arrival).rev() {
        let (Point { i, j }, [di, dj]) = (path[step], came_by(path[step], step).offset());
        path[step - 1] = Point { i: i.wrapping_add_signed(-di), j: j.wrapping_add_signed(-dj) };
    }
    path
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Costs, Scenario};

    #[test]
    fn lanes_agree_with_the_plain_sweep() {
        let rules =
            [Waiting::Always, Waiting::Never, Waiting::IfEveryNeighbourPasses, Waiting::IfAnyNeighbourPasses];
        for seed in 0..60 {
            let mut scenario = Scenario::random(seed);
            scenario.grid = 8 + seed as usize % 30;
            if seed % 2 == 0 {
                scenario.costs = Costs { wait: 0.002, movement: 0.03, exposure: 1.0 };
                scenario.field.floor = 0.002;
            }
            if seed % 3 == 0 {
                let [start, goal] = [0, 1].map(|index| scenario.field.peaks[index].from);
                (scenario.start, scenario.goal) = ([start.x, start.y], [goal.x, goal.y]);
            }
            let problem = Problem::new(&scenario).unwrap();
            for waiting in rules {
                let tuned = simd::sweep(&problem, waiting, &mut |_| ()).ok().flatten().unwrap();
                let plain = plain::sweep(&problem, waiting, &mut |_| (), |_| ()).unwrap();
                let [tuned, plain] = [tuned, plain].map(|path| Plan::along(&problem, path));
                assert!((tuned.cost - plain.cost).abs() <= 3e-6 * plain.cost, "seed {seed}, {waiting:?}");
                for wait in tuned.waits {
                    assert!(
                        (wait.step..wait.step + wait.steps)
                            .all(|step| waiting.allows(&problem, wait.point, step))
                    );
                }
            }
        }
    }
}
