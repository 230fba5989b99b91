//! The plans for one subject. Every feature reads them; any other answer of a worker belongs to the feature that asked for it.

use std::collections::{BTreeMap, HashMap};

use lull_core::study::saving;
use lull_core::{Grid, Plan, Planner, Point, TableSummary, Units};
use lull_protocol::{Answer, Outcome, QUICK_PLANNERS, Question, RoadMap, Shading, Subject, waiting_and_not};

use crate::state::State;

/// A search over fewer states than this is too quick to hold up a slider.
const QUICK_STATES: usize = 400_000;

pub struct Plans {
    pub subject: Subject,
    /// Whether these plans are a coarse draft, shown while those of a finer grid are computed.
    pub is_draft: bool,
    pub grid: Grid,
    pub units: Units,
    pub table: Option<TableSummary>,
    pub roads: Option<Box<RoadMap>>,
    /// The least and greatest threat: the ends of the colour scale.
    pub range: [f32; 2],
    /// The limit on the same scale, if there is one.
    pub limit: Option<f32>,
    /// Where the grid planners start and end.
    pub ends: [Point; 2],
    /// The planners that have finished.
    pub outcomes: HashMap<Planner, Outcome>,
    /// Whether the forecast has members, and the plans have been priced in each of them.
    pub has_member_costs: bool,
    /// When the last branch of the learning vehicle's plan arrives, if that plan goes on after the update.
    pub(crate) branches_end: Option<f64>,
    pub drives: HashMap<Planner, DriveLog>,
}

/// A multiresolution drive as far as it has been streamed.
pub struct DriveLog {
    pub so_far: Plan,
    /// The route that the vehicle intended, by the step at which it searched.
    pub intents: BTreeMap<usize, Vec<[f32; 2]>>,
}

impl Plans {
    pub fn new(subject: Subject, table: Option<TableSummary>) -> Self {
        let grid = subject.scenario.lattice();
        Self {
            grid,
            is_draft: false,
            limit: None,
            ends: [subject.scenario.start, subject.scenario.goal].map(|end| grid.snap(end)),
            units: table
                .as_ref()
                .map_or_else(|| Units::plain(&subject.scenario), |table| table.units.clone()),
            subject,
            table,
            roads: None,
            range: [0.0, 1.0],
            outcomes: HashMap::new(),
            has_member_costs: false,
            branches_end: None,
            drives: HashMap::new(),
        }
    }

    /// Copies any plans out of a worker's answer.
    pub(crate) fn take(&mut self, question: &Question, answer: &Answer) {
        match (question, answer) {
            (_, Answer::Solve(solved)) => {
                (self.range, self.limit, self.ends) = (solved.range, solved.limit, solved.ends);
                if let Some(roads) = &solved.roads {
                    (self.units, self.roads) = (roads.units.clone(), Some(roads.clone()));
                }
                self.has_member_costs = solved.by_member.is_some();
                let last_step = solved.by_member.as_ref().and_then(|costs| costs.last_step());
                self.branches_end = last_step.map(|step| self.grid.time(step));
                self.outcomes.extend(solved.outcomes.iter().cloned());
            }
            (Question::Plan(asked), Answer::Plan((outcome, _))) => {
                _ = self.outcomes.insert(asked.planner, outcome.clone())
            }
            (Question::Drive(asked), Answer::Drive((_, Err(why)))) => {
                _ = self.outcomes.insert(asked.planner, Err(why.clone()))
            }
            (Question::Drive(asked), Answer::Drive((decisions, Ok(so_far)))) => {
                let mut intents =
                    self.drives.remove(&asked.planner).map(|log| log.intents).unwrap_or_default();
                let steps = (asked.known..).zip(decisions);
                intents.extend(steps.filter_map(|(step, decision)| Some((step, decision.intent.clone()?))));
                self.drives.insert(asked.planner, DriveLog { so_far: so_far.plan.clone(), intents });
                if self.arrives(&so_far.plan.path) {
                    self.outcomes.insert(asked.planner, Ok(so_far.clone()));
                }
            }
            _ => {}
        }
    }

    /// Whether the grid is so small that the live worker can run a search without holding up a slider.
    pub(crate) fn is_quick(&self) -> bool {
        self.grid.area() * self.grid.steps <= QUICK_STATES
    }

    pub fn shading(&self) -> Shading {
        Shading::new(self.range, self.table.as_ref())
    }

    /// The latest arrival, if it is set and is sooner than the horizon.
    pub fn deadline(&self) -> Option<f64> {
        self.subject.scenario.arrive_by.filter(|&time| time < self.subject.scenario.horizon)
    }

    /// A place in words: its name on roads, and otherwise its coordinates.
    pub fn place(&self, position: [f64; 2]) -> String {
        let named = self.roads.iter().flat_map(|roads| &roads.places).find(|place| place.1 == position);
        named.map_or_else(|| self.units.place(position), |(name, ..)| name.clone())
    }

    pub fn goal(&self) -> Point {
        self.ends[1]
    }

    pub fn arrives(&self, path: &[Point]) -> bool {
        path.last() == Some(&self.goal())
    }

    /// A planner's finished plan.
    pub fn plan(&self, planner: Planner) -> Option<&Plan> {
        self.outcomes.get(&planner)?.as_ref().ok().map(|timed| &timed.plan)
    }

    /// A planner's plan, or as much of its drive as has come.
    pub fn route(&self, planner: Planner) -> Option<&Plan> {
        self.plan(planner).or_else(|| self.drives.get(&planner).map(|log| &log.so_far))
    }

    /// What each member is called.
    pub fn members(&self) -> Vec<String> {
        self.subject.scenario.member_names(self.table.as_ref())
    }

    /// Whether there are members, and an update that tells which is true.
    pub fn learns(&self) -> bool {
        self.subject.scenario.update_at.is_some() && !self.members().is_empty()
    }

    /// The planners that the panel Compare lists: all that apply if the user has asked for that, and otherwise the two
    /// on the map, the optimum, and the most telling of the others, four in all.
    pub fn compared(&self, state: &State) -> Vec<Planner> {
        const FEW: usize = 4;
        let mut few = Vec::new();
        if self.subject.scenario.is_carried() {
            return Planner::ALL.iter().copied().filter(|planner| planner.specs().takes_a_flow).collect();
        }
        for planner in
            [state.vehicle, state.rival].into_iter().chain(QUICK_PLANNERS).chain([Planner::Dijkstra])
        {
            if few.len() < FEW && !few.contains(&planner) {
                few.push(planner);
            }
        }
        let applies = |planner: Planner| match self.roads {
            Some(_) => planner.specs().works_on_roads,
            None if self.subject.scenario.is_an_array() && !planner.specs().works_on_arrays => false,
            None => planner != Planner::Informed || self.learns(),
        };
        let is_listed =
            |&planner: &Planner| few.contains(&planner) || (state.all_planners && applies(planner));
        Planner::ALL.iter().copied().filter(is_listed).collect()
    }

    /// Whether a plan is a trunk: the part of the learning vehicle's route that all members share, which ends at the
    /// update.
    pub fn is_trunk(&self, plan: &Plan) -> bool {
        self.subject.truth.is_none()
            && self.plan(Planner::Informed).is_some_and(|informed| std::ptr::eq(informed, plan))
            && self.branches_end.is_some()
    }

    /// When a plan's vehicle arrives. A trunk arrives when its longest branch does.
    pub fn arrival(&self, plan: &Plan) -> f64 {
        self.branches_end.filter(|_| self.is_trunk(plan)).unwrap_or(0.0).max(plan.arrival())
    }

    /// The share of the dearer planner's cost that the cheaper one saves.
    pub fn saving(&self, dearer: Planner, cheaper: Planner) -> Option<f64> {
        Some(saving(self.plan(dearer)?.cost, self.plan(cheaper)?.cost))
    }

    /// The best plan there is for the scenario's way of steering.
    pub fn best(&self) -> Option<&Plan> {
        self.plan(waiting_and_not(&self.subject.scenario)[0])
    }

    /// The share of the cost that waiting saves. It is 0 if the best plan has no wait: with any heading that plan can
    /// still be the cheaper one, but only by the luck of an inexact search.
    pub fn saved_by_waiting(&self) -> f64 {
        let [may_wait, non_stop] = waiting_and_not(&self.subject.scenario);
        self.saving(non_stop, may_wait)
            .filter(|_| self.best().is_some_and(|plan| !plan.waits.is_empty()))
            .unwrap_or(0.0)
    }

    /// The step that is under way at a time.
    pub fn step_at(&self, time: f64) -> usize {
        ((time / self.grid.step_time + 1e-4) as usize).min(self.grid.steps)
    }

    /// The plans that the workers would give for every planner that can run.
    #[cfg(test)]
    pub fn computed(state: &State) -> Self {
        let scenario = state.scenario();
        let problem = lull_core::Problem::new(&scenario).unwrap();
        let mut plans = Self::new(Subject::of_peaks(scenario), None);
        for &planner in Planner::ALL {
            let timed = planner.plan(&problem).map(|plan| lull_protocol::Timed { plan, milliseconds: 0.0 });
            plans.outcomes.insert(planner, timed.map_err(|error| error.to_string()));
        }
        plans
    }
}
