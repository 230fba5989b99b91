//! Scores routes that were made elsewhere: whether each is legal, what it costs, and which of its steps lost most.
//!
//! With V as the cost to go, the step k from p to q loses
//!
//! ```text
//! loss(k) = cost of the step + V(q, k + 1) − V(p, k)
//! ```
//!
//! No loss is below 0, and a route's losses add up to its cost less the optimum. One backward sweep serves any number
//! of routes, since each reads V as the sweep passes.

use lull_geometry::{Action, Point, Progress};

use crate::grid_world::{GridProblem, GridWorld};
use crate::kernels::backward::{best_action, step_back_through};

/// A route within this share of the optimum counts as optimal, since threats are rounded to f32.
const ROUNDING: f64 = 2e-6;
/// A loss below this share of the cost to go is only the rounding of sums.
const LEAST_LOSS: f64 = 1e-12;

/// The scores of some routes for one trip.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scores {
    /// The least that the trip can cost. It is infinite if there is no legal route.
    pub optimum: f64,
    /// Each route's score, or its first fault.
    pub routes: Vec<Result<Score, Fault>>,
}

/// The score of a legal route.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Score {
    /// The sum of its steps' costs.
    pub cost: f64,
    /// The step that lost most, or the first of several. An optimal route has none.
    pub worst: Option<Mistake>,
}

/// A step at which a route did not take the best action.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Mistake {
    /// The k of the step from k to k + 1.
    pub step: usize,
    /// What the route did.
    pub taken: Action,
    /// What would have been best.
    pub best: Action,
    /// What the mistake added to the route's cost.
    pub loss: f64,
}

/// The first thing that is wrong with a route.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fault {
    /// The index of the first row that is wrong, or of the last row if the route stops short.
    pub row: usize,
    /// What is wrong there.
    pub kind: FaultKind,
}

/// What can be wrong with a row of a route.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FaultKind {
    /// The first row is not at the start, or there is no row.
    WrongStart,
    /// It is off the grid or the map.
    Outside,
    /// It is too far from the row before.
    Jump,
    /// Its time is before that of the row before. Only a track has times.
    Backwards,
    /// It is barred, or the way to it is.
    Barred,
    /// It is after the deadline.
    Late,
    /// The trip had already ended at the goal.
    AfterTheGoal,
    /// The route ends here, before it has reached the goal.
    StopsShort,
    /// The route ends here, at the goal, but has missed a point to pass.
    MissesAPoint,
}

impl Fault {
    /// A fault of some kind at a row.
    pub fn new(row: usize, kind: FaultKind) -> Self {
        Self { row, kind }
    }
}

/// A route while the sweep passes over it.
struct Candidate<'a> {
    path: &'a [Point],
    /// Its slot at each step, up to its first fault of shape.
    slots: Vec<u32>,
    fault: Option<Fault>,
    score: Score,
}

pub(crate) fn score_paths<G: GridWorld>(
    problem: GridProblem<G>,
    paths: &[&[Point]],
    progress: Progress,
) -> Scores {
    let mut candidates: Vec<_> = paths.iter().map(|path| check_shape(problem, path)).collect();
    let (deadline, mut next) = (problem.trip.deadline, problem.last_costs_to_go());
    for step in (0..deadline).rev() {
        let threat = problem.world.slice(step + 1);
        let now = step_back_through(problem, &threat, &next);
        for candidate in &mut candidates {
            candidate.take_step(problem, step, &threat, [&now, &next]);
        }
        next = now;
        progress(1.0 - step as f64 / deadline as f64);
    }
    let optimum = if problem.can_start() { next[problem.slot(0, problem.trip.start)] } else { f64::INFINITY };
    let result = |Candidate { fault, score, .. }| {
        let worst = score.worst.filter(|_| score.cost > optimum * (1.0 + ROUNDING));
        fault.map_or(Ok(Score { worst, ..score }), Err)
    };
    Scores { optimum, routes: candidates.into_iter().map(result).collect() }
}

/// Checks all that can be checked without the threat after step 0.
fn check_shape<'a, G: GridWorld>(problem: GridProblem<G>, path: &'a [Point]) -> Candidate<'a> {
    let GridProblem { trip, rectangle, world, .. } = problem;
    let (mut slots, mut stage, mut has_arrived) = (Vec::with_capacity(path.len()), 0, false);
    let mut check = |(row, &point): (usize, &Point)| {
        let kind = match row {
            0 if point != trip.start => FaultKind::WrongStart,
            0 if world.threat(point, 0).is_infinite() => FaultKind::Barred,
            _ if has_arrived => FaultKind::AfterTheGoal,
            _ if point.i >= rectangle.width || point.j >= rectangle.height => FaultKind::Outside,
            1.. if path[row - 1].moves_to(point) > 1 => FaultKind::Jump,
            _ if row > trip.deadline => FaultKind::Late,
            _ => {
                stage = trip.stage_after(stage, point);
                has_arrived = (stage, point) == (trip.via.len(), trip.goal);
                slots.push(problem.slot(stage, point) as u32);
                return None;
            }
        };
        Some(Fault { row, kind })
    };
    let fault = path.iter().enumerate().find_map(&mut check).or_else(|| match path.last() {
        _ if has_arrived => None,
        None => Some(Fault::new(0, FaultKind::WrongStart)),
        Some(&last) if last == trip.goal => Some(Fault::new(path.len() - 1, FaultKind::MissesAPoint)),
        Some(_) => Some(Fault::new(path.len() - 1, FaultKind::StopsShort)),
    });
    Candidate { path, slots, fault, score: Score::default() }
}

impl Candidate<'_> {
    /// Prices the step from `step`, if the route has one. The steps come last first, so whatever is found here replaces
    /// what was found at a later step.
    #[inline]
    fn take_step<G: GridWorld>(
        &mut self,
        problem: GridProblem<G>,
        step: usize,
        threat: &[f32],
        [now, next]: [&[f64]; 2],
    ) {
        let Some(&[from, to]) = self.slots.get(step..step + 2) else { return };
        let (from, to, area) = (from as usize, to as usize, threat.len());
        let cost = problem.prices.step(from == to, threat[if to < area { to } else { to % area }]);
        if cost.is_infinite() {
            self.fault = Some(Fault::new(step + 1, FaultKind::Barred));
        }
        self.score.cost += cost;
        let (loss, to_beat) = (cost + next[to] - now[from], self.score.worst.map_or(0.0, |worst| worst.loss));
        if self.fault.is_none() && loss >= to_beat && loss > LEAST_LOSS * now[from] {
            let (point, stage) = (self.path[step], from / area);
            let onward = |to: Point| {
                problem.prices.step(to == point, threat[problem.rectangle.index(to)])
                    + next[problem.slot(stage, to)]
            };
            let leads_on =
                |&action: &Action| problem.rectangle.after(point, action) == Some(self.path[step + 1]);
            let actions =
                Action::ALL.into_iter().find(leads_on).zip(best_action(problem, stage, point, onward));
            self.score.worst = actions.map(|(taken, best)| Mistake { step, taken, best, loss });
        }
    }
}
