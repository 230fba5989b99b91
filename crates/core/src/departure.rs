//! When to leave. Time before departure is free, unlike a wait.

use lull_planning::steering;

use crate::{Error, Field, Plan, Planner, Policy, Problem, Progress, Wait, flow, notices};

/// With any heading a later departure must save this share of the cost, since tracks differ by less through mere luck.
const LEAST_GAIN_ON_A_TRACK: f64 = 2e-3;
/// On the grid it need only save more than rounding can.
const LEAST_GAIN_ON_THE_GRID: f64 = 1e-5;

impl Problem {
    /// About what the trip costs with any heading, for each step of departure that is sure to arrive
    /// in time. It is infinite where the start is barred, or a flow leaves no way. Time before departure is free. With points
    /// to pass on the way and no flow, the costs are those in four directions.
    pub fn any_heading_departures(&self) -> Vec<f64> {
        self.departures_observed(&mut |_| ())
    }

    /// As [`Problem::any_heading_departures`], with its progress.
    #[doc(hidden)]
    pub fn departures_observed(&self, progress: Progress) -> Vec<f64> {
        if flow::check_speed(self).is_err() {
            return Vec::new();
        }
        flow::tracks(self)
            .map_or_else(|| steering::departures(&self.map), |tracks| tracks.departures(progress))
    }
}

/// The first of the steps that tie for the least cost, if any is finite. It is 0 if that step would save too little.
pub fn cheapest_departure(costs: &[f64], steers: bool) -> Option<usize> {
    let least = costs.iter().copied().fold(f64::INFINITY, f64::min);
    let tie = least * (1.0 + least_gain(steers) / 20.0);
    let best = costs.iter().position(|&cost| cost <= tie).filter(|_| least.is_finite())?;
    Some(if costs[0] <= least * (1.0 + least_gain(steers)) { 0 } else { best })
}

fn least_gain(steers: bool) -> f64 {
    if steers { LEAST_GAIN_ON_A_TRACK } else { LEAST_GAIN_ON_THE_GRID }
}

impl Problem {
    /// The route from the step of departure at which the trip is cheapest. Its track begins at [`Plan::departure`], and its
    /// path stays at the start until then, at no cost. Only `optimal` and `any-heading` can do this.
    ///
    /// ```
    /// # use lull_core::{Planner, Problem, Scenario};
    /// let mut scenario = Scenario::three_peaks(16);
    /// scenario.costs.wait = 0.1;
    /// let problem = Problem::new(&scenario)?;
    /// let later = problem.plan_from_best_departure(Planner::Optimal, &mut |_| ())?;
    /// assert!(later.departure() > 0.0 && later.cost < Planner::Optimal.plan(&problem)?.cost);
    /// # Ok::<(), lull_core::Error>(())
    /// ```
    pub fn plan_from_best_departure(&self, planner: Planner, progress: Progress) -> Result<Plan, Error> {
        if !matches!(planner, Planner::Optimal | Planner::AnyHeading) {
            return Err(Error::PastLimit(format!(
                "`{planner}` cannot choose when to leave: use `optimal` or `any-heading`"
            )));
        }
        planner.check_problem(self)?;
        let costs = match planner.steers() {
            true => self.departures_observed(progress),
            false => Policy::new(self, progress).departures().to_vec(),
        };
        let best = cheapest_departure(&costs, planner.steers()).filter(|&step| step > 0);
        // With any heading the costs were estimates, so the two plans themselves are compared.
        match (planner.plan(self), best.and_then(|step| self.plan_leaving_at(planner, step))) {
            (Ok(at_once), Some(later))
                if at_once.cost <= later.cost * (1.0 + least_gain(planner.steers())) =>
            {
                Ok(at_once)
            }
            (_, Some(later)) => Ok(notices::complete(later, planner, self)),
            (at_once, None) => at_once,
        }
    }

    fn plan_leaving_at(&self, planner: Planner, step: usize) -> Option<Plan> {
        if let Some(tracks) = flow::tracks(self) {
            return Some(Plan::of_carried_track(self, tracks.leaving_at(step).find(true, &mut |_| ())?));
        }
        let map = self.map.leaving_at(step);
        let later = Problem {
            field: Field::of_map(&map, &self.field),
            map,
            tracks: Default::default(),
            ..self.clone()
        };
        let mut plan = match planner.steers() {
            true => flow::in_still_water(
                Plan::of_track(&later, later.tracks.find(&later.map, true, &mut |_| ())?),
                &later,
            ),
            false => Plan::along(&later, later.map.sweep(planner.specs().waiting, &mut |_| ())?),
        };
        let (delay, start) = (self.map.grid().time(step), plan.path[0]);
        plan.track.iter_mut().for_each(|row| row[2] += delay);
        plan.waits
            .iter_mut()
            .for_each(|wait| *wait = Wait { step: wait.step + step, time: wait.time + delay, ..*wait });
        plan.path.splice(..0, vec![start; step]);
        plan.threat.splice(..0, (0..step).map(|before| self.field.at(start, before)));
        Some(plan)
    }
}
