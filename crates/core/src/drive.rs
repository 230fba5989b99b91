//! A multiresolution vehicle under way.

use lull_planning::multires;

use crate::diagnosis::{stranded, why_no_route_even_with_waits};
use crate::{Cell, CellModel, Decision, Error, Plan, Planner, Point, Problem, notices};

/// A multiresolution vehicle under way. Each item is one step, and the last one is onto the goal, unless
/// a limit has trapped the vehicle. It never enters a barrier.
///
/// ```
/// # use lull_core::{Drive, Planner, Problem, Scenario};
/// let problem = Problem::new(&Scenario::three_peaks(32))?;
/// let mut drive = Drive::new(&problem, true)?;
/// let searches = drive.by_ref().filter(|decision| decision.intent.is_some()).count();
/// assert!(searches < drive.plan().path.len());
/// assert!(drive.plan().cost < 1.01 * Planner::Optimal.plan(&problem)?.cost);
/// # Ok::<(), lull_core::Error>(())
/// ```
pub struct Drive {
    problem: Problem,
    planner: Planner,
    vehicle: multires::Drive,
}

impl Drive {
    /// Puts a vehicle at the start. Fails unless N is a power of two, there is no point to pass, some way round
    /// the no-go areas leads to the goal in time, and the search fits in memory.
    pub fn new(problem: &Problem, may_wait: bool) -> Result<Self, Error> {
        stranded(problem).map_or_else(|| Planner::Multires.check(&problem.scenario), Err)?;
        if !(problem.map.can_start() && problem.has_way_past_walls()) {
            return Err(why_no_route_even_with_waits(problem).unwrap_or(Error::NoRoute));
        }
        let planner = if may_wait { Planner::Multires } else { Planner::MultiresNoWait };
        let vehicle = multires::Drive::new(&problem.map, problem.scenario.multires.vision(), may_wait);
        Ok(Self { problem: problem.clone(), planner, vehicle })
    }

    /// The path driven so far, priced on the true field.
    pub fn plan(&self) -> Plan {
        let (expanded, cells) = (Some(self.vehicle.expanded()), Some(self.vehicle.most_cells()));
        Plan { expanded, cells, ..Plan::along(&self.problem, self.vehicle.path().to_vec()) }
    }

    /// Drives to the end, and returns the whole plan with its notices. Fails if the vehicle is trapped on the way.
    pub fn finish(mut self) -> Result<Plan, Error> {
        self.by_ref().for_each(drop);
        let (Self { problem, planner, .. }, plan) = (&self, self.plan());
        let place_at = |step: usize| {
            let ([x, y, time], units) = (plan.track[step], problem.units());
            format!("{} at {}", units.place([x, y]), units.moment(time))
        };
        if plan.path.last() != Some(&problem.ends()[1]) {
            return Err(why_no_route_even_with_waits(problem).unwrap_or_else(|| {
                Error::Blocked(format!(
                    "the coarse view of `{planner}` led it into a dead end at {}, where the limit shut every way on. \
                     `optimal`, which sees everything, finds a way",
                    place_at(plan.path.len() - 1)
                ))
            }));
        }
        let blind_spot = match (self.vehicle.dead_end(), self.first_turn_back_under_limit()) {
            (Some(step), _) => Some(format!(
                "cannot see a barrier inside a large cell, so from {} the vehicle headed into a dead end",
                place_at(step)
            )),
            (None, Some(step)) => Some(format!(
                "has one value for a large cell, which can hide a threat over the limit and so lead into a dead end. \
                 The vehicle first turned back at {}",
                place_at(step)
            )),
            (None, None) => None,
        };
        let notice = blind_spot.map(|blind_spot| {
            format!("The paper's model {blind_spot}. The refined model checks each crossing for barriers (--model refined).")
        });
        let mut plan = notices::complete(plan, *planner, problem);
        plan.notices.extend(notice);
        Ok(plan)
    }

    /// If the `paper` model drives under a limit, the first step at which its vehicle goes back to the point that it has just left.
    fn first_turn_back_under_limit(&self) -> Option<usize> {
        let (scenario, path) = (&self.problem.scenario, self.vehicle.path());
        // A vehicle that may not wait drives to and fro on purpose, to pass the time.
        let may_be_misled = self.planner == Planner::Multires
            && scenario.multires.model == CellModel::Paper
            && scenario.field.limit.is_some();
        let is_turn = |&step: &usize| path[step + 1] == path[step - 1] && path[step + 1] != path[step];
        (1..path.len() - 1).find(is_turn).filter(|_| may_be_misled)
    }

    /// What a vehicle at a point knows at a step: its cells, each with the threat that it believes in.
    /// With [`CellModel::Refined`] that is a summary, the mean over the cell's crossings: it knows each of them.
    pub fn knowledge(&self, vehicle: Point, step: usize) -> Vec<(Cell, f32)> {
        self.vehicle.cell_values(vehicle, step, |_| true)
    }

    /// As [`Drive::knowledge`], without the cells that the vehicle knows by their crossings and not by one value.
    #[doc(hidden)]
    pub fn cell_values(&self, vehicle: Point, step: usize) -> Vec<(Cell, f32)> {
        self.vehicle.cell_values(vehicle, step, |cell| {
            cell.side == 1 || self.problem.scenario.multires.model != CellModel::Refined
        })
    }

    /// The open crossings of large cells that a vehicle at a point knows: their ends, and the mean threat on each.
    #[doc(hidden)]
    pub fn crossings(&self, vehicle: Point, step: usize) -> Vec<([Point; 2], f32)> {
        self.vehicle.crossings(vehicle, step)
    }
}

impl Iterator for Drive {
    type Item = Decision;

    fn next(&mut self) -> Option<Decision> {
        self.vehicle.next()
    }
}
