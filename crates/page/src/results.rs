//! All that the workers have said about one scenario.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use lull_core::study::saving;
use lull_core::{Grid, Plan, Planner, Point, TableSummary, Units};
use lull_protocol::{
    Answer, ByteBuf, Corridor, Judgement, Outcome, Outlook, Overlay, OverlayKind, Question, Shading,
    Snapshot, StateSet, Subject, waiting_and_not,
};

use crate::replay::{Loss, Replay};

/// The page holds no more snapshots than this.
const MOST_SNAPSHOTS: usize = 32;

pub struct Results {
    pub subject: Subject,
    /// Whether they were asked for in place of those of a finer grid.
    pub is_draft: bool,
    pub grid: Grid,
    pub units: Units,
    pub table: Option<TableSummary>,
    /// The least and greatest threat: the ends of the colour scale.
    pub range: [f32; 2],
    /// The limit on the same scale, if there is one.
    pub limit: Option<f32>,
    /// Where the grid planners start and end.
    pub ends: [Point; 2],
    /// The planners that have finished.
    pub outcomes: HashMap<Planner, Outcome>,
    /// What the members of the forecast make of the plans, if it has any.
    pub outlook: Option<Outlook>,
    pub drives: HashMap<Planner, DriveLog>,
    pub snapshots: BTreeMap<usize, Rc<Snapshot>>,
    pub overlay: Option<(OverlayKind, usize, Overlay)>,
    pub expanded: Option<(Planner, StateSet)>,
    pub choices: Option<(Point, usize, [f64; 5])>,
    pub departures: Option<Vec<f64>>,
    pub arrivals: Option<Vec<[f64; 2]>>,
    pub volume: Option<Rc<[u8]>>,
    /// With the share above the optimum that it was found for.
    pub corridor: Option<(f64, Rc<Corridor>)>,
    pub replays: Vec<Replay>,
    pub space_time: Option<(Vec<[f64; 3]>, ByteBuf)>,
    pub judgement: Option<Judgement>,
}

/// A multiresolution drive as far as it has been streamed.
pub struct DriveLog {
    pub so_far: Plan,
    /// The route that the vehicle intended, by the step at which it searched.
    pub intents: BTreeMap<usize, Vec<[f32; 2]>>,
}

impl Results {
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
            range: [0.0, 1.0],
            outcomes: HashMap::new(),
            outlook: None,
            drives: HashMap::new(),
            snapshots: BTreeMap::new(),
            overlay: None,
            expanded: None,
            choices: None,
            departures: None,
            arrivals: None,
            volume: None,
            corridor: None,
            replays: Vec::new(),
            space_time: None,
            judgement: None,
        }
    }

    pub fn take(&mut self, question: Question, answer: Answer) {
        match (question, answer) {
            (_, Answer::Solved { range, limit, ends, outcomes, outlook, snapshots }) => {
                (self.range, self.limit, self.ends, self.outlook) = (range, limit, ends, outlook);
                self.outcomes.extend(outcomes);
                self.keep(snapshots);
            }
            (_, Answer::Snapshots(snapshots)) => self.keep(snapshots),
            (_, Answer::Planned { planner, outcome, expanded }) => {
                self.outcomes.insert(planner, outcome);
                self.expanded = expanded.map(|bits| (planner, bits)).or(self.expanded.take());
            }
            (Question::Drive { known, .. }, Answer::Driven { planner, decisions, so_far }) => {
                let mut intents = self.drives.remove(&planner).map(|log| log.intents).unwrap_or_default();
                intents.extend(
                    (known..).zip(decisions).filter_map(|(step, decision)| Some((step, decision.intent?))),
                );
                self.drives.insert(planner, DriveLog { so_far: so_far.plan.clone(), intents });
                if self.arrives(&so_far.plan.path) {
                    self.outcomes.insert(planner, Ok(so_far));
                }
            }
            (Question::Overlay { kind, step }, Answer::Overlay(overlay)) => {
                self.overlay = Some((kind, step, overlay))
            }
            (Question::Choices { point, step }, Answer::Choices(costs)) => {
                self.choices = Some((point, step, costs))
            }
            (Question::SpaceTime { track }, Answer::SpaceTime(levels)) => {
                self.space_time = Some((track, levels))
            }
            (_, Answer::Departures(costs)) => self.departures = Some(costs),
            (_, Answer::Arrivals(costs)) => self.arrivals = Some(costs),
            (_, Answer::Volume(levels)) => self.volume = Some(levels[..].into()),
            (Question::Corridor(within), Answer::Corridor(corridor)) => {
                self.corridor = Some((within, corridor.into()))
            }
            (Question::Trace(planner), Answer::Traced(events, outcome)) => {
                self.replays.push(Replay::new(planner, self.grid, events.unpack(), outcome))
            }
            (_, Answer::Judged(judgement)) => self.judgement = Some(judgement),
            _ => unreachable!("an answer is of its question's kind"),
        }
    }

    /// Takes over what still holds of another scenario's results.
    pub fn inherit(&mut self, other: &Results) {
        if other.subject.looks_like(&self.subject) {
            (self.snapshots, self.volume) = (other.snapshots.clone(), other.volume.clone());
            let mut scenario = other.subject.scenario.clone();
            scenario.arrive_by = self.subject.scenario.arrive_by;
            self.arrivals = other.arrivals.clone().filter(|_| scenario == self.subject.scenario);
        }
    }

    /// Adds snapshots, and drops those that are furthest from them.
    fn keep(&mut self, snapshots: Vec<Snapshot>) {
        let newest = snapshots.first().map_or(0, |snapshot| snapshot.frame);
        self.snapshots.extend(snapshots.into_iter().map(|snapshot| (snapshot.frame, snapshot.into())));
        while self.snapshots.len() > MOST_SNAPSHOTS {
            let furthest = self.snapshots.keys().copied().max_by_key(|frame| frame.abs_diff(newest));
            self.snapshots.remove(&furthest.unwrap_or_default());
        }
    }

    pub fn shading(&self) -> Shading {
        Shading::new(self.range, self.table.as_ref())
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

    /// The planners that are set side by side.
    pub fn compared(&self) -> impl DoubleEndedIterator<Item = Planner> + use<> {
        let learns = self.learns();
        Planner::ALL.iter().copied().filter(move |&planner| learns || planner != Planner::Informed)
    }

    /// Whether a plan stops at the update, where it fans out.
    pub fn is_trunk(&self, plan: &Plan) -> bool {
        self.subject.truth.is_none()
            && self.plan(Planner::Informed).is_some_and(|informed| std::ptr::eq(informed, plan))
            && self.outlook.as_ref().is_some_and(Outlook::has_branches)
    }

    /// When a planner's vehicle arrives: for a trunk, on its longest branch.
    pub fn arrival(&self, planner: Planner) -> f64 {
        let Some(plan) = self.route(planner) else { return 0.0 };
        let branches =
            self.outlook.iter().filter(|_| self.is_trunk(plan)).flat_map(|outlook| &outlook.branches);
        branches.map(|branch| self.grid.time(branch.last_step())).fold(plan.arrival(), f64::max)
    }

    /// The share of the dearer planner's cost that the cheaper one saves.
    pub fn saving(&self, dearer: Planner, cheaper: Planner) -> Option<f64> {
        Some(saving(self.plan(dearer)?.cost, self.plan(cheaper)?.cost))
    }

    /// The best plan there is for the scenario's way of steering.
    pub fn best(&self) -> Option<&Plan> {
        self.plan(waiting_and_not(&self.subject.scenario)[0])
    }

    /// Nothing if the best plan has no wait: with any heading it may still have been the luckier search.
    pub fn saved_by_waiting(&self) -> f64 {
        let [patient, hasty] = waiting_and_not(&self.subject.scenario);
        self.saving(hasty, patient)
            .filter(|_| self.best().is_some_and(|plan| !plan.waits.is_empty()))
            .unwrap_or(0.0)
    }

    pub fn replay(&self, planner: Planner) -> Option<&Replay> {
        self.replays.iter().find(|replay| replay.planner == planner)
    }

    /// Where the traced `no-wait` goes wrong, if it does.
    pub fn loss(&self) -> Option<Loss> {
        self.replay(Planner::NoWait)?.loss(self.plan(Planner::KeepMoving)?)
    }

    /// The step that is under way at a time.
    pub fn step_at(&self, time: f64) -> usize {
        ((time / self.grid.step_time + 1e-4) as usize).min(self.grid.steps)
    }

    /// The results that the workers would give for every planner that can run.
    #[cfg(test)]
    pub fn computed(state: &crate::state::State) -> Self {
        let scenario = state.scenario();
        let problem = lull_core::Problem::new(&scenario).unwrap();
        let mut results = Self::new(Subject::of_peaks(scenario), None);
        for &planner in Planner::ALL {
            let timed = planner.plan(&problem).map(|plan| lull_protocol::Timed { plan, milliseconds: 0.0 });
            results.outcomes.insert(planner, timed.map_err(|error| error.to_string()));
        }
        results
    }
}
