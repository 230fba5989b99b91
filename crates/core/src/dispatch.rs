//! Checks and runs a planner, as its row in the table of planners says.

use lull_planning::Route;
use lull_planning::textbook::{self, SearchEvent};

use crate::diagnosis::{stranded, why_no_plan, why_no_track};
use crate::{
    Drive, Ensemble, Error, Event, Grid, Method, Plan, Planner, PlannerSpecs, Point, Problem, Progress,
    Scenario, SearchEventKind, SizeLimit, Waiting, flow, lateness, notices,
};

/// A search keeps twelve bytes for each state. This admits the paper's scenario at D = 7.
const MOST_SEARCH_STATES: f64 = 1.6e7;
/// A multiresolution search keeps a few numbers for each (cell, step) pair.
const MOST_CELL_STATES: usize = 6_000_000;
/// With any heading each step is followed by a beam of vehicles, which is slow beside a sweep.
const MOST_STEERED_STEPS: usize = 20_000;
/// A search reports its progress each time that it has expanded this many states.
const PROGRESS_INTERVAL: u64 = 4096;

impl Planner {
    /// Fails if a valid scenario asks for more than this planner [can do](Planner::specs), without sampling its field. The
    /// error names what would work.
    pub fn check(self, scenario: &Scenario) -> Result<(), Error> {
        let (specs, grid) = (self.specs(), &scenario.lattice());
        if scenario.is_an_array() && !specs.works_on_arrays {
            return Err(Error::PastLimit(format!(
                "`{self}` needs the threat between grid points, and an array has none there: use `optimal`"
            )));
        }
        if scenario.is_carried() && !specs.takes_a_flow {
            return Err(Error::PastLimit(format!(
                "`{self}` keeps to the grid's four directions, and a flow would carry it off them: use `any-heading`, or set the flow's strength to 0"
            )));
        }
        scenario.check_horizon(self.steers(), None)?;
        if !specs.passes_points && !scenario.via.is_empty() {
            return Err(Error::PastLimit(format!(
                "`{self}` knows only one goal, and cannot pass points on the way: use `optimal` or `any-heading`"
            )));
        }
        match specs.size_limit {
            SizeLimit::States => check_states(self, grid, !scenario.is_an_array()),
            SizeLimit::Cells => check_cells(scenario),
            SizeLimit::Steps if grid.steps > MOST_STEERED_STEPS => Err(Error::PastLimit(format!(
                "`{self}` is limited to 20,000 steps, and the horizon holds {}: lower `grid`, `horizon` or `speed`",
                grid.steps
            ))),
            SizeLimit::Steps | SizeLimit::None => Ok(()),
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
        let may_wait = self.specs().waiting != Waiting::Never;
        match (self.specs().method, problem.update()) {
            (Method::Members, Some(time)) => {
                Ok(Ensemble::new(problem, progress)?.informed(time, &mut |_| ())?.trunk)
            }
            (Method::Multires, _) => {
                self.check_problem(problem).and_then(|()| drive(problem, may_wait, progress))
            }
            (Method::AnyHeading, _) => self.steer(problem, may_wait, progress),
            _ => self.plan_on_grid(problem, progress, on_expand),
        }
    }

    fn steer(self, problem: &Problem, may_wait: bool, progress: Progress) -> Result<Plan, Error> {
        self.check_problem(problem)?;
        flow::check_speed(problem)?;
        let plan = match flow::tracks(problem) {
            Some(tracks) => match tracks.find(may_wait, progress) {
                Some(track) => Plan::of_carried_track(problem, track),
                None => return Err(flow::why_no_track(problem, tracks, may_wait, progress)),
            },
            None => match problem.tracks.find(&problem.map, may_wait, progress) {
                Some(track) => flow::in_still_water(Plan::of_track(problem, track), problem),
                None => return Err(why_no_track(problem, may_wait, progress)),
            },
        };
        self.conclude(Some(plan), problem)
    }

    /// As [`Planner::plan_observed`], for a vehicle that keeps to the grid, sees all of it and learns nothing on the way. A
    /// program that calls only this leaves out the code for the others, as the page's first download does.
    #[doc(hidden)]
    pub fn plan_on_grid(
        self,
        problem: &Problem,
        progress: Progress,
        on_expand: &mut dyn FnMut(Point, usize),
    ) -> Result<Plan, Error> {
        let (PlannerSpecs { method, waiting, .. }, map) = (self.specs(), &problem.map);
        self.check_problem(problem)?;
        let mut expanded = 0;
        let plan = match method {
            Method::Multires | Method::AnyHeading => unreachable!("`{self}` has a method of its own"),
            Method::NoWait => {
                let route =
                    map.no_wait(|event| expanded += u64::from(event.kind == SearchEventKind::Expanded));
                route.map(|route| Plan { expanded: Some(expanded), ..Plan::along(problem, route.path()) })
            }
            // The local test exists to save work in Dijkstra's search, so that search is run unless the grid is too large
            // for it.
            Method::Dijkstra | Method::Astar if map.grid().states() <= MOST_SEARCH_STATES => {
                run_textbook(self, problem, progress, on_expand, None)
            }
            Method::Sweep | Method::Members | Method::Dijkstra | Method::Astar => {
                map.sweep(waiting, progress).map(|path| Plan::along(problem, path))
            }
        };
        self.conclude(plan, problem)
    }

    /// As [`Planner::plan`], but calls `observe` with every event of the search. `optimal` runs the textbook sweep here,
    /// which may break ties differently from the tuned one.
    ///
    /// Fails, besides, for a planner that [cannot be traced](PlannerSpecs::can_be_traced), and with points to pass.
    ///
    /// ```
    /// # use lull_core::{SearchEventKind, Planner, Problem, Scenario};
    /// let (problem, mut expanded) = (Problem::new(&Scenario::three_peaks(8))?, 0);
    /// let plan = Planner::Astar.trace(&problem, &mut |event| expanded += u64::from(event.deed == SearchEventKind::Expanded))?;
    /// assert_eq!(plan.expanded, Some(expanded));
    /// # Ok::<(), lull_core::Error>(())
    /// ```
    pub fn trace(self, problem: &Problem, observe: &mut dyn FnMut(Event)) -> Result<Plan, Error> {
        self.check_problem(problem)?;
        if !problem.scenario.via.is_empty() {
            return Err(Error::bad_key("via", "must be empty for a search to be traced"));
        }
        if !self.specs().can_be_traced {
            return Err(Error::bad_key(
                "planner",
                format!("must be one of {}", Self::names_where(|specs| specs.can_be_traced)),
            ));
        }
        self.conclude(run_textbook(self, problem, &mut |_| (), &mut |_, _| (), Some(observe)), problem)
    }

    pub(crate) fn check_problem(
        self,
        problem @ Problem { scenario, field, .. }: &Problem,
    ) -> Result<(), Error> {
        let checked = stranded(problem).map_or_else(|| self.check(scenario), Err);
        checked.map_err(|error| match (error, field.summary()) {
            (error @ Error::HorizonTooShort { .. }, Some(table)) => {
                lateness::in_terms_of(table, error, scenario)
            }
            (error, _) => error,
        })
    }

    fn conclude(self, plan: Option<Plan>, problem: &Problem) -> Result<Plan, Error> {
        plan.map(|plan| notices::complete(plan, self, problem)).ok_or_else(|| why_no_plan(self, problem))
    }
}

/// Runs the textbook form of a planner's method on the grid.
fn run_textbook(
    planner: Planner,
    problem: &Problem,
    progress: Progress,
    on_expand: &mut dyn FnMut(Point, usize),
    mut on_event: Option<&mut dyn FnMut(Event)>,
) -> Option<Plan> {
    let (PlannerSpecs { method, waiting, .. }, map) = (planner.specs(), &problem.map);
    let (world, trip, movement) = (&map.with_waiting(waiting), map.trip(), map.world().prices().movement);
    // The paper's heuristic is αm × the straight line to the goal.
    let straight_line = |point: Point| {
        let squared = point.i.abs_diff(trip.goal.i).pow(2) + point.j.abs_diff(trip.goal.j).pow(2);
        movement * (squared as f64).sqrt()
    };
    let estimate = |point| if method == Method::Astar { straight_line(point) } else { 0.0 };
    // Progress is measured by the priority of the expanded states, which rises from `lowest` and ends at or below `highest`.
    let (lowest, highest, mut expanded) = (estimate(trip.start), map.direct_cost(), 0);
    let is_traced = on_event.is_some();
    let report: &mut dyn FnMut(_) = &mut |SearchEvent { kind, place: point, step, cost, .. }| {
        if let Some(on_event) = &mut on_event {
            on_event(Event { deed: kind, point, step, cost, estimate: estimate(point) });
        }
        if kind == SearchEventKind::Expanded {
            expanded += 1;
            on_expand(point, step);
            if expanded % PROGRESS_INTERVAL == 0 && highest > lowest {
                progress(((cost + estimate(point) - lowest) / (highest - lowest)).clamp(0.0, 1.0));
            }
        }
    };
    // Most events are of no interest unless the search is traced, and a call for each would slow it.
    let observe = |event: SearchEvent<Point>| {
        if is_traced || event.kind == SearchEventKind::Expanded {
            report(event)
        }
    };
    let route: Route<Point> = match method {
        Method::Dijkstra => textbook::dijkstra(world, trip, observe),
        Method::Astar => textbook::astar(world, trip, |point, _| straight_line(point), observe),
        Method::NoWait => textbook::no_wait(world, trip, observe),
        _ => textbook::forward(world, trip, observe),
    }?;
    Some(Plan {
        expanded: (method != Method::Sweep).then_some(expanded),
        ..Plan::along(problem, route.path())
    })
}

fn drive(problem: &Problem, may_wait: bool, progress: Progress) -> Result<Plan, Error> {
    let (mut drive, [start, goal]) = (Drive::new(problem, may_wait)?, problem.ends());
    for decision in &mut drive {
        progress((1.0 - decision.to.moves_to(goal) as f64 / start.moves_to(goal) as f64).max(0.0));
    }
    drive.finish()
}

fn check_states(planner: Planner, grid: &Grid, may_coarsen: bool) -> Result<(), Error> {
    if grid.states() <= MOST_SEARCH_STATES {
        return Ok(());
    }
    let limit = format!(
        "`{planner}` is limited to 16 million states, and this grid has {:.0} million",
        (grid.states() / 1e6).ceil()
    );
    let remedy = "use `optimal`, which finds the same cost";
    if !may_coarsen {
        return Err(Error::PastLimit(format!("{limit}: {remedy}")));
    }
    // The number of steps grows with N − 1.
    let fits = |size: f64| {
        size * size * (grid.steps + 1) as f64 * (size - 1.0) / (grid.size - 1) as f64 <= MOST_SEARCH_STATES
    };
    let depth = (1..8).rev().find(|&depth| fits(f64::from(1 << depth))).unwrap_or(1);
    Err(Error::PastLimit(format!("{limit}: {remedy}, or D = {depth} (N = {})", 1 << depth)))
}

fn check_cells(scenario: &Scenario) -> Result<(), Error> {
    let grid = scenario.lattice();
    let size = grid.size;
    if !size.is_power_of_two() {
        let depth = grid.nearest_depth();
        return Err(Error::PastLimit(format!(
            "multiresolution needs N to be a power of two, not {size}: use D = {depth} (N = {}), or `optimal`",
            1 << depth
        )));
    }
    let cells = scenario.multires.vision().cell_count(size);
    if cells * grid.steps > MOST_CELL_STATES {
        return Err(Error::PastLimit(format!(
            "{cells} cells over {} steps is past multiresolution's limit of 6 million states: \
             narrow the window, lower D or the horizon, or use `optimal`",
            grid.steps
        )));
    }
    Ok(())
}
