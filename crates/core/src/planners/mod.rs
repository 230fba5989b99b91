//! Checks and runs a planner. Each algorithm has a file of its own.

mod astar;
mod dijkstra;
mod event;
pub(crate) mod frontier;
pub(crate) mod local_test;
mod no_wait;
mod notices;

use crate::barriers::{stranded, why_no_route, why_no_route_even_with_waits};
use crate::{
    Drive, Ensemble, Error, Grid, Plan, Planner, Point, Problem, Progress, Scenario, steering, sweep,
};
pub use event::{Deed, Event};
use local_test::Waiting;

/// A best-first search keeps nine bytes for each state. This admits the paper's scenario at D = 7.
const MOST_SEARCH_STATES: f64 = 1.6e7;

/// With any heading each step is followed by a beam of vehicles, which is slow beside a sweep.
const MOST_STEERED_STEPS: usize = 20_000;

impl Planner {
    /// Fails if a valid scenario is past this planner's limit or has barriers that it cannot obey, without sampling its field. The
    /// error names what would work.
    pub fn check(self, scenario: &Scenario) -> Result<(), Error> {
        let grid = &scenario.lattice();
        scenario.check_horizon(self.steers(), None)?;
        match self {
            Self::Optimal | Self::KeepMoving | Self::NoWait | Self::Informed => Ok(()),
            _ if !self.steers() && !scenario.via.is_empty() => Err(Error::PastLimit(format!(
                "`{self}` knows only one goal, and cannot pass points on the way: use `optimal` or `any-heading`"
            ))),
            Self::Dijkstra | Self::Astar => check_search(self, grid),
            Self::Multires | Self::MultiresNoWait => scenario.multires.check(scenario),
            _ if self.steers() && grid.steps > MOST_STEERED_STEPS => Err(Error::PastLimit(format!(
                "`{self}` is limited to 20,000 steps, and the horizon holds {}: lower `grid`, `horizon` or `speed`",
                grid.steps
            ))),
            _ => Ok(()),
        }
    }

    /// Returns this planner's route. Among equal costs it prefers the earlier arrival.
    ///
    /// Fails where [`Planner::check`] does, and where barriers leave it no way. `no-wait` may also
    /// fail to reach the goal without them.
    ///
    /// ```
    /// # use lull_core::{Planner, Problem, Scenario};
    /// let problem = Problem::new(&Scenario::three_peaks(16))?;
    /// let (sweep, search) = (Planner::Optimal.plan(&problem)?, Planner::Astar.plan(&problem)?);
    /// assert!((sweep.cost - search.cost).abs() < 1e-5 * search.cost);
    /// # Ok::<(), lull_core::Error>(())
    /// ```
    pub fn plan(self, problem: &Problem) -> Result<Plan, Error> {
        self.plan_observed(problem, &mut |_| (), &mut |_, _| ())
    }

    /// As [`Planner::plan`], but reports progress, and each (point, step) pair that a search over
    /// such pairs expands.
    pub fn plan_observed(
        self,
        problem: &Problem,
        progress: Progress,
        on_expand: &mut dyn FnMut(Point, usize),
    ) -> Result<Plan, Error> {
        if let Some(time) = problem.update().filter(|_| self == Self::Informed) {
            return Ok(Ensemble::new(problem, progress)?.informed(time, &mut |_| ())?.trunk);
        }
        let waiting = match self {
            Self::KeepMoving => Waiting::Never,
            Self::Pruned => Waiting::IfEveryNeighbourPasses,
            Self::PrunedAny => Waiting::IfAnyNeighbourPasses,
            _ => Waiting::Always,
        };
        self.check_problem(problem)?;
        // The local test is there to save Dijkstra's work, so that search runs wherever it fits.
        let fits = || check_search(self, &problem.grid).is_ok();
        let observe = |event: Event| {
            if event.deed == Deed::Expanded {
                on_expand(event.point, event.step);
            }
        };
        let plan = match self {
            _ if self.steers() => Some(steering::steer(problem, self == Self::AnyHeading, progress)?),
            _ if !problem.can_start() => None,
            Self::NoWait if !problem.via.is_empty() => no_wait::stage_by_stage(problem),
            Self::NoWait => no_wait::no_wait(problem, None),
            Self::Multires | Self::MultiresNoWait => Some(drive(problem, self == Self::Multires, progress)?),
            Self::Astar => astar::astar(problem, progress, observe),
            Self::Dijkstra | Self::Pruned | Self::PrunedAny if fits() => {
                dijkstra::dijkstra(problem, waiting, progress, observe)
            }
            _ => sweep::sweep(problem, waiting, progress),
        };
        self.conclude(plan, problem)
    }

    /// As [`Planner::plan`], but tells of all that the search does. `optimal` runs its plain sweep,
    /// which may break a tie otherwise than the tuned one.
    ///
    /// Fails, besides, for any planner but `no-wait`, `dijkstra`, `astar` and `optimal`, and with points to pass.
    ///
    /// ```
    /// # use lull_core::{Deed, Planner, Problem, Scenario};
    /// let (problem, mut expanded) = (Problem::new(&Scenario::three_peaks(8))?, 0);
    /// let plan = Planner::Astar.trace(&problem, &mut |event| expanded += u64::from(event.deed == Deed::Expanded))?;
    /// assert_eq!(plan.expanded, Some(expanded));
    /// # Ok::<(), lull_core::Error>(())
    /// ```
    pub fn trace(self, problem: &Problem, observe: &mut dyn FnMut(Event)) -> Result<Plan, Error> {
        self.check_problem(problem)?;
        if !problem.via.is_empty() {
            return Err(Error::bad_key("via", "must be empty for a search to be traced"));
        }
        let progress = &mut |_| ();
        let plan = match self {
            Self::NoWait | Self::Dijkstra | Self::Astar | Self::Optimal if !problem.can_start() => None,
            Self::NoWait => no_wait::no_wait(problem, Some(observe)),
            Self::Dijkstra => dijkstra::dijkstra(problem, Waiting::Always, progress, observe),
            Self::Astar => astar::astar(problem, progress, observe),
            Self::Optimal => sweep::plain::sweep(problem, Waiting::Always, progress, observe)
                .map(|path| Plan::along(problem, path)),
            _ => return Err(Error::bad_key("planner", "must be one of no-wait, dijkstra, astar, optimal")),
        };
        self.conclude(plan, problem)
    }

    fn check_problem(self, problem @ Problem { scenario, field, .. }: &Problem) -> Result<(), Error> {
        let checked = stranded(problem).map_or_else(|| self.check(scenario), Err);
        checked.map_err(|error| match (error, field.survey()) {
            (error @ Error::HorizonTooShort { .. }, Some(table)) => table.summary().explain(error, scenario),
            (error, _) => error,
        })
    }

    pub(crate) fn conclude(self, plan: Option<Plan>, problem: &Problem) -> Result<Plan, Error> {
        let plan = plan.ok_or_else(|| self.failure(problem))?;
        Ok(Plan { notices: notices::of(&plan, self, problem), ..plan }.with_values_of(&problem.field))
    }

    fn failure(self, problem: &Problem) -> Error {
        if problem.barriers.is_none() && self == Self::NoWait {
            return Error::NoRoute;
        }
        let is_exact = matches!(self, Self::Optimal | Self::Dijkstra | Self::Astar | Self::Informed);
        let why = if is_exact { why_no_route(problem) } else { why_no_route_even_with_waits(problem) };
        why.unwrap_or_else(|| {
            Error::Blocked(format!(
                "`{self}` cannot get past the barriers in time, and `optimal`, which may wait anywhere, can"
            ))
        })
    }
}

fn drive(problem: &Problem, may_wait: bool, progress: Progress) -> Result<Plan, Error> {
    let mut drive = Drive::new(problem, may_wait)?;
    let distance = problem.start.moves_to(problem.goal) as f64;
    for decision in &mut drive {
        progress((1.0 - decision.to.moves_to(problem.goal) as f64 / distance).max(0.0));
    }
    Ok(drive.plan())
}

fn check_search(planner: Planner, grid: &Grid) -> Result<(), Error> {
    if grid.states() <= MOST_SEARCH_STATES {
        return Ok(());
    }
    // The number of steps grows with N − 1.
    let fits = |size: f64| {
        size * size * (grid.steps + 1) as f64 * (size - 1.0) / (grid.size - 1) as f64 <= MOST_SEARCH_STATES
    };
    let depth = (1..8).rev().find(|&depth| fits(f64::from(1 << depth))).unwrap_or(1);
    Err(Error::PastLimit(format!(
        "`{planner}` is limited to 16 million states, and this grid has {:.0} million: \
         use `optimal`, which finds the same cost, or D = {depth} (N = {})",
        (grid.states() / 1e6).ceil(),
        1 << depth
    )))
}
