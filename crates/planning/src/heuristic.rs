//! Tries a heuristic for A* on a grid: how much work it saves, and where it overestimates.
//!
//! A heuristic h is *admissible* if it never exceeds the true cost to go, V. Only then is A* sure to find the optimum.
//! A backward sweep gives V in every state, so that can be checked and need not be argued.

use lull_geometry::{Point, Progress};

use crate::grid_world::{GridProblem, GridWorld, WithWaiting};
use crate::kernels::backward::step_back_through;
use crate::textbook::{SearchEvent, SearchEventKind, astar};
use crate::{Prices, Route, Waiting};

/// An estimate that is above the truth by less than this share is only rounded.
const ROUNDING: f64 = 1e-6;

/// All that a heuristic is told of a state.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Situation {
    /// Where the vehicle is.
    pub point: Point,
    /// Where it must go.
    pub goal: Point,
    /// The step that it has come to.
    pub step: usize,
    /// How many more steps it may take.
    pub steps_left: usize,
    /// The threat here and now.
    pub threat: f32,
    /// No threat anywhere, at any step, is less than this.
    pub least_threat: f32,
    /// What one step costs.
    pub prices: Prices,
}

/// How A* has fared with a heuristic.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trial {
    /// The route that it found, if there is any.
    pub route: Option<Route<Point>>,
    /// How many states it expanded. One that was expanded again, when a cheaper way to it turned up, counts again.
    pub expanded: u64,
    /// The least that the trip can cost. It is infinite if there is no route.
    pub optimum: f64,
    /// How many states are open, and have a way to the goal.
    pub states: u64,
    /// In how many of those the heuristic overestimates.
    pub overestimates: u64,
    /// The one in which it overestimates by most.
    pub worst: Option<Overestimate>,
    /// One of those states in which the heuristic is not a number, if there is any. A* took it as 0 there.
    pub undefined: Option<(Point, usize)>,
}

/// A state in which a heuristic is above the true cost to go.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Overestimate {
    /// The state's place.
    pub point: Point,
    /// The state's step.
    pub step: usize,
    /// h: what the heuristic gives.
    pub estimate: f64,
    /// V: what the rest of the trip really costs.
    pub cost_to_go: f64,
}

fn situation<G: GridWorld>(problem: GridProblem<G>, point: Point, step: usize, threat: f32) -> Situation {
    let GridProblem { world, trip, prices, .. } = problem;
    let (steps_left, least_threat) = (trip.deadline - step, world.range()[0]);
    Situation { point, goal: trip.goal, step, steps_left, threat, least_threat, prices }
}

/// Gives h in a state. It is worked out only if it is asked for.
type Estimate<'a> = &'a dyn Fn() -> f64;

/// Runs A* with a heuristic. `observe` is given each event, and h in its state. A value of h below 0 counts as 0.
pub(crate) fn search<G: GridWorld>(
    problem: GridProblem<G>,
    heuristic: &dyn Fn(&Situation) -> f64,
    observe: &mut dyn FnMut(SearchEvent<Point>, Estimate),
) -> Option<Route<Point>> {
    let estimate =
        |point, step| heuristic(&situation(problem, point, step, problem.world.threat(point, step))).max(0.0);
    astar(&WithWaiting(problem, Waiting::Always), problem.trip, estimate, |event| {
        observe(event, &|| estimate(event.place, event.step))
    })
}

/// Runs A*, and checks the heuristic in every state. `on_overestimate` is told of each state in which it is too high.
/// Assumes a trip with no points to pass.
pub(crate) fn try_on<G: GridWorld>(
    problem: GridProblem<G>,
    heuristic: &dyn Fn(&Situation) -> f64,
    on_overestimate: &mut dyn FnMut(Point, usize),
    progress: Progress,
) -> Trial {
    let (mut states, mut overestimates, mut worst, mut undefined) = (0, 0, None::<Overestimate>, None);
    let (deadline, mut costs) = (problem.trip.deadline, problem.last_costs_to_go());
    for step in (0..=deadline).rev() {
        let threat = problem.world.slice(step);
        for (index, (&cost_to_go, &threat)) in costs.iter().zip(threat.iter()).enumerate() {
            if cost_to_go.is_infinite() || threat.is_infinite() {
                continue;
            }
            let point = problem.rectangle.point(index);
            let estimate = heuristic(&situation(problem, point, step, threat));
            states += 1;
            if estimate.is_nan() {
                undefined = Some((point, step));
            } else if estimate > cost_to_go * (1.0 + ROUNDING) {
                overestimates += 1;
                on_overestimate(point, step);
                if worst.is_none_or(|worst| estimate - cost_to_go >= worst.estimate - worst.cost_to_go) {
                    worst = Some(Overestimate { point, step, estimate, cost_to_go });
                }
            }
        }
        if step > 0 {
            costs = step_back_through(problem, &threat, &costs);
        }
        progress(0.5 * (1.0 - step as f64 / deadline.max(1) as f64));
    }
    let optimum =
        if problem.can_start() { costs[problem.slot(0, problem.trip.start)] } else { f64::INFINITY };
    let mut expanded = 0;
    let route = search(problem, heuristic, &mut |event, _| {
        expanded += u64::from(event.kind == SearchEventKind::Expanded)
    });
    Trial { route, expanded, optimum, states, overestimates, worst, undefined }
}
