//! The questions about one scenario, and the work that their answers share.

use std::collections::HashMap;

use lull_core::{Drive, Error, Field, Plan, Planner, Point, Policy, Problem, TableSummary};
use lull_protocol::{
    Answer, Outcome, Outlines, Outlook, Overlay, OverlayKind, PackedEvents, Question, Shading, Snapshot,
    StateSet, Subject, Timed, earliest_arrival, is_large, live_planners,
};

use crate::corridor::corridor;
use crate::host::Host;
use crate::layers;
use crate::members::{Members, as_it_turns_out};

/// A drive is sent in pieces of about this much work, so that other questions get their turn.
const PIECE_MS: f64 = 8.0;
/// On a large grid those questions take longer too, and would otherwise take most of the time.
const LARGE_PIECE_MS: f64 = 40.0;
/// With any heading, the cost against the latest arrival is a line of this many pieces.
const STEERED_ARRIVALS: usize = 12;

pub struct Session {
    pub subject: Subject,
    pub problem: Problem,
    pub members: Option<Members>,
    /// The share of the range at which the members are outlined.
    outlined: f64,
    shading: Shading,
    policy: Option<Policy>,
    drives: HashMap<Planner, Underway>,
}

struct Underway {
    drive: Drive,
    steps: usize,
    milliseconds: f64,
}

impl Session {
    pub fn new(
        problem: Problem,
        subject: Subject,
        members: Option<Members>,
        table: Option<&TableSummary>,
    ) -> Self {
        let (outlined, shading) = (Outlines::share(table), Shading::new(problem.field().range(), table));
        Self { subject, problem, members, outlined, shading, policy: None, drives: HashMap::new() }
    }

    pub fn answer(&mut self, question: Question, host: &mut dyn Host) -> Result<Answer, Error> {
        let (problem, horizon) = (&self.problem.clone(), self.subject.scenario.horizon);
        Ok(match question {
            Question::Solve { frames } | Question::Draft { frames } => self.solve(frames, host),
            Question::Snapshots { frames } => Answer::Snapshots(self.snapshots(frames)),
            Question::Plan { planner, trace: false } => {
                Answer::Planned { planner, outcome: self.plan(planner, host, &mut |_, _| ()), expanded: None }
            }
            Question::Plan { planner, trace: true } => self.plan_with_states(planner, host),
            Question::Drive { planner, known } => self.drive(planner, known, host.clock())?,
            Question::Overlay { kind, step } => Answer::Overlay(self.overlay(kind, step, host)?),
            Question::Choices { point, step } => Answer::Choices(self.policy(host).choices(point, step)),
            Question::Departures if self.subject.scenario.any_heading => {
                Answer::Departures(problem.any_heading_departures())
            }
            Question::Departures => Answer::Departures(self.policy(host).departures().to_vec()),
            Question::Arrivals => Answer::Arrivals(self.arrivals(host)?),
            Question::Volume => Answer::Volume(layers::volume(&self.shown(), self.shading, horizon)),
            Question::Corridor(within) => {
                let (grid, policy) = (problem.field().grid(), self.policy(host));
                Answer::Corridor(corridor(policy, grid, horizon, within, &mut |share| host.report(share)))
            }
            Question::Trace(planner) => {
                let mut events = PackedEvents::default();
                let outcome = timed(host.clock(), || planner.trace(problem, &mut |event| events.push(event)));
                Answer::Traced(events, outcome)
            }
            Question::SpaceTime { track } => {
                Answer::SpaceTime(layers::space_time(&self.shown(), self.shading, horizon, &track))
            }
            Question::Judge { path } => Answer::Judged(layers::judge(problem, self.policy(host), path)),
        })
    }

    fn solve(&mut self, frames: Vec<usize>, host: &mut dyn Host) -> Answer {
        let scenario = &self.subject.scenario;
        let live =
            live_planners(scenario).filter(|&planner| planner != Planner::KeepMoving || !is_large(scenario));
        let mut outcomes: Vec<_> =
            live.map(|planner| (planner, self.plan(planner, host, &mut |_, _| ()))).collect();
        let outlook =
            (self.problem.field().members() > 0).then(|| self.look_out(&mut outcomes, host)).flatten();
        let (range, limit, ends) = (self.problem.field().range(), self.problem.limit(), self.problem.ends());
        Answer::Solved { range, limit, ends, outcomes, outlook, snapshots: self.snapshots(frames) }
    }

    /// What the members make of the plans. With an update, adds the outcome of the vehicle that learns.
    fn look_out(&mut self, outcomes: &mut Vec<(Planner, Outcome)>, host: &mut dyn Host) -> Option<Outlook> {
        let (problem, truth, clock) = (&self.problem, self.subject.truth, host.clock());
        let progress = &mut |share| host.report(share);
        let swept = self.members.take().map_or_else(|| Members::sweep(problem, progress), Ok);
        let mut known = swept.map(|members| (members.outlook(), members));
        if let Some(time) = problem.update() {
            let learnt = || {
                let (outlook, members) = known.as_mut().map_err(|error| error.clone())?;
                members.learn(time, truth, outlook, progress)
            };
            outcomes.push((Planner::Informed, timed(clock, learnt)));
        }
        let (outlook, members) = known.ok()?;
        self.members = Some(members);
        Some(outlook)
    }

    /// The threat that is drawn.
    fn shown(&self) -> Field {
        let field = self.problem.field();
        self.subject.truth.map_or_else(|| field.clone(), |member| field.unsampled_member(member))
    }

    fn snapshots(&self, frames: Vec<usize>) -> Vec<Snapshot> {
        layers::snapshots(
            [self.problem.field(), &self.shown()],
            self.outlined,
            self.shading,
            &self.subject,
            frames,
        )
    }

    fn turned_out(&self, planner: Planner, Timed { plan, milliseconds }: Timed) -> Timed {
        Timed { plan: as_it_turns_out(planner, plan, &self.problem, self.subject.truth), milliseconds }
    }

    fn plan(
        &self,
        planner: Planner,
        host: &mut dyn Host,
        on_expand: &mut dyn FnMut(Point, usize),
    ) -> Outcome {
        timed(host.clock(), || {
            planner.plan_observed(&self.problem, &mut |share| host.report(share), on_expand)
        })
        .map(|timed| self.turned_out(planner, timed))
    }

    fn plan_with_states(&self, planner: Planner, host: &mut dyn Host) -> Answer {
        let grid = self.problem.field().grid();
        let mut expanded = StateSet::new(grid);
        let outcome = self.plan(planner, host, &mut |point, step| expanded.insert(grid.index(point), step));
        Answer::Planned { planner, outcome, expanded: Some(expanded) }
    }

    /// On the grid one sweep gives the cost for every step. With any heading each time needs a plan of its own.
    fn arrivals(&self, host: &mut dyn Host) -> Result<Vec<[f64; 2]>, Error> {
        let (mut scenario, field) = (self.subject.scenario.clone(), self.problem.field());
        scenario.arrive_by = None;
        if !scenario.any_heading {
            let costs =
                Problem::on_field(&scenario, field.clone())?.arrivals(&mut |share| host.report(share));
            return Ok(costs
                .into_iter()
                .enumerate()
                .map(|(step, cost)| [field.grid().time(step), cost])
                .collect());
        }
        let (earliest, mut costs) = (earliest_arrival(&scenario, true), Vec::new());
        for index in 0..=STEERED_ARRIVALS {
            let share = index as f64 / STEERED_ARRIVALS as f64;
            let time = earliest + share * (scenario.horizon - earliest);
            scenario.arrive_by = Some(time);
            let plan = Problem::on_field(&scenario, field.clone())
                .and_then(|problem| Planner::AnyHeading.plan(&problem));
            costs.push([time, plan.map_or(f64::INFINITY, |plan| plan.cost)]);
            host.report(share);
        }
        Ok(costs)
    }

    fn policy(&mut self, host: &mut dyn Host) -> &mut Policy {
        self.policy.get_or_insert_with(|| Policy::new(&self.problem, &mut |share| host.report(share)))
    }

    /// A drive that has gone at most `known` steps.
    fn underway(&mut self, planner: Planner, known: usize) -> Result<&mut Underway, Error> {
        let underway = match self.drives.remove(&planner).filter(|underway| underway.steps <= known) {
            Some(underway) => underway,
            None => Underway {
                drive: Drive::new(&self.problem, planner == Planner::Multires)?,
                steps: 0,
                milliseconds: 0.0,
            },
        };
        Ok(self.drives.entry(planner).or_insert(underway))
    }

    fn drive(&mut self, planner: Planner, known: usize, clock: fn() -> f64) -> Result<Answer, Error> {
        let (start, piece_ms) =
            (clock(), if is_large(&self.subject.scenario) { LARGE_PIECE_MS } else { PIECE_MS });
        let underway = self.underway(planner, known)?;
        let mut decisions = Vec::new();
        // A drive is deterministic, so a new worker catches up by driving the known steps again.
        for decision in underway.drive.by_ref().skip(known - underway.steps) {
            decisions.push(decision);
            if clock() - start >= piece_ms {
                break;
            }
        }
        underway.steps = known + decisions.len();
        underway.milliseconds += clock() - start;
        let so_far = Timed { plan: underway.drive.plan(), milliseconds: underway.milliseconds };
        if so_far.plan.path.last() == Some(&self.problem.ends()[1]) {
            self.drives.remove(&planner);
        }
        Ok(Answer::Driven { planner, decisions, so_far: self.turned_out(planner, so_far) })
    }

    fn overlay(&mut self, kind: OverlayKind, step: usize, host: &mut dyn Host) -> Result<Overlay, Error> {
        Ok(match kind {
            OverlayKind::BestActions => layers::best_actions(self.policy(host), step),
            OverlayKind::CostToGo => layers::cost_to_go(self.policy(host), step),
            OverlayKind::LocalTest => layers::local_test(&self.problem, step),
            OverlayKind::Knowledge(vehicle) => {
                let (shading, drive) = (self.shading, &self.underway(Planner::Multires, usize::MAX)?.drive);
                let (cells, crossings) = (drive.cell_values(vehicle, step), drive.crossings(vehicle, step));
                Overlay::Knowledge {
                    cells: cells.into_iter().map(|(cell, threat)| (cell, shading.level(threat))).collect(),
                    crossings: crossings
                        .into_iter()
                        .map(|(ends, threat)| (ends, shading.level(threat)))
                        .collect(),
                }
            }
        })
    }
}

fn timed(clock: fn() -> f64, plan: impl FnOnce() -> Result<Plan, Error>) -> Outcome {
    let start = clock();
    plan().map(|plan| Timed { plan, milliseconds: clock() - start }).map_err(|error| error.to_string())
}
