//! The questions about one scenario, and the work that their answers share.

use std::collections::HashMap;

use lull_core::{
    Decision, Drive, Error, Field, Plan, Planner, Point, Policy, Problem, Progress, TableSummary, Waiting,
};
use lull_protocol::{
    Answer, MemberCosts, Outcome, Outlines, Overlay, OverlayKind, PackedEvents, Question, Reply, Shading,
    Snapshot, Solved, StateSet, Subject, Timed, ask, earliest_arrival, is_large, live_planners,
};

use crate::corridor::corridor;
use crate::host::{Host, Response};
use crate::members::{Members, as_it_turns_out};
use crate::{flow, layers};

/// A drive is sent in pieces of about this much work, so that other questions get their turn.
const PIECE_MS: f64 = 8.0;
/// On a large grid the other questions take longer too, so the pieces are longer, or the drive would hardly advance.
const LARGE_PIECE_MS: f64 = 40.0;
/// With any heading, the cost against the latest arrival is a line of this many pieces.
const STEERED_ARRIVALS: usize = 12;

type Outcomes = Vec<(Planner, Outcome)>;
type Plans = fn(Planner, &Problem, Progress, &mut dyn FnMut(Point, usize)) -> Result<Plan, Error>;

/// The planners that a module has. They are handed in, so that those for multiresolution, any heading and members stay out of
/// the first download.
#[derive(Clone, Copy)]
pub struct Planners {
    plan: Plans,
    /// Answers the questions that only those planners have.
    answer: fn(&mut Session, Question, &mut dyn Host) -> Result<Answer, Error>,
    price_in_members: fn(&mut Session, &mut Outcomes, &mut dyn Host) -> Option<MemberCosts>,
}

impl Planners {
    pub const ALL: Self = Self {
        plan: Planner::plan_observed,
        answer: Session::answer_with_all_planners,
        price_in_members: Session::price_in_members,
    };
    pub const ON_THE_GRID: Self = Self {
        plan: Planner::plan_on_grid,
        answer: |_, _, _| unreachable!("this question goes to the module for jobs"),
        price_in_members: |_, _, _| unreachable!("questions about members go to the module for jobs"),
    };
}

pub struct Session {
    pub subject: Subject,
    pub problem: Problem,
    pub members: Option<Members>,
    /// The share of the range at which the members are outlined.
    outlined: f64,
    shading: Shading,
    planners: Planners,
    /// How many states A* expands with the paper's heuristic, once that is known.
    pub expanded_by_astar: Option<u64>,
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
        planners: Planners,
    ) -> Self {
        let (outlined, shading) = (Outlines::share(table), Shading::new(problem.field().range(), table));
        Self {
            subject,
            problem,
            members,
            outlined,
            shading,
            planners,
            expanded_by_astar: None,
            policy: None,
            drives: HashMap::new(),
        }
    }

    /// The sweeps of its members, if they also serve a subject that differs only in its update or in the member that comes true.
    pub fn take_members_for(&mut self, subject: &Subject) -> Option<Members> {
        let mut scenario = self.subject.scenario.clone();
        scenario.update_at = subject.scenario.update_at;
        self.members.take().filter(|_| self.subject.table == subject.table && scenario == subject.scenario)
    }

    pub fn into_field(self) -> (Subject, Field) {
        (self.subject, self.problem.field().clone())
    }

    pub fn respond(&mut self, question: Question, host: &mut dyn Host) -> Result<Response, Error> {
        let (problem, horizon) = (&self.problem.clone(), self.subject.scenario.horizon);
        let answer = match question {
            Question::Solve(ask::Solve { frames, .. }) => Answer::Solve(self.solve(frames, host)),
            Question::Snapshots(asked) => Answer::Snapshots(self.snapshots(asked.frames)),
            Question::Plan(ask::Plan { planner, trace }) => Answer::Plan(self.plan(planner, trace, host)),
            Question::Overlay(ask::Overlay { kind: OverlayKind::BestActions, step }) => {
                Answer::Overlay(layers::best_actions(self.policy(host), step))
            }
            Question::Overlay(ask::Overlay { kind: OverlayKind::CostToGo, step }) => {
                Answer::Overlay(layers::cost_to_go(self.policy(host), step))
            }
            Question::Overlay(ask::Overlay { kind: OverlayKind::LocalTest, step }) => {
                Answer::Overlay(layers::local_test(problem, step))
            }
            Question::Choices(asked) => Answer::Choices(self.policy(host).choices(asked.point, asked.step)),
            Question::Departures(_) if !self.subject.scenario.any_heading => {
                Answer::Departures(self.policy(host).departures().to_vec())
            }
            Question::Arrivals(_) => Answer::Arrivals(self.arrivals(host)?),
            Question::Volume(_) => Answer::Volume(layers::volume(&self.shown(), self.shading, horizon)),
            Question::Corridor(ask::Corridor { within }) => {
                let (grid, policy) = (problem.field().grid(), self.policy(host));
                Answer::Corridor(corridor(policy, grid, horizon, within, &mut |share| host.report(share)))
            }
            Question::Trace(ask::Trace { planner }) => {
                let mut events = PackedEvents::default();
                let outcome = timed(host.clock(), || planner.trace(problem, &mut |event| events.push(event)));
                Answer::Trace((events, outcome))
            }
            Question::SpaceTime(ask::SpaceTime { track }) => {
                Answer::SpaceTime(layers::space_time(&self.shown(), self.shading, horizon, &track))
            }
            Question::Judge(asked) => {
                Answer::Judge(layers::judge(problem, asked.path, &mut |share| host.report(share)))
            }
            Question::Drive(_) | Question::Overlay(_) | Question::Departures(_) | Question::Flow(_) => {
                (self.planners.answer)(self, question, host)?
            }
        };
        Ok((Reply::Answer(answer), None))
    }

    fn answer_with_all_planners(&mut self, question: Question, host: &mut dyn Host) -> Result<Answer, Error> {
        Ok(match question {
            Question::Drive(asked) => Answer::Drive(match self.drive(asked, host.clock()) {
                Ok((decisions, so_far)) => (decisions, Ok(so_far)),
                Err(error) => (Vec::new(), Err(error.to_string())),
            }),
            Question::Overlay(ask::Overlay { kind: OverlayKind::Knowledge(vehicle), step }) => {
                Answer::Overlay(self.knowledge(vehicle, step)?)
            }
            Question::Departures(_) => {
                Answer::Departures(self.problem.departures_observed(&mut |share| host.report(share)))
            }
            Question::Flow(_) => Answer::Flow(flow::picture(&self.problem)),
            _ => unreachable!("every module answers the other questions"),
        })
    }

    fn solve(&mut self, frames: Vec<usize>, host: &mut dyn Host) -> Solved {
        let scenario = &self.subject.scenario;
        let live =
            live_planners(scenario).filter(|&planner| planner != Planner::KeepMoving || !is_large(scenario));
        let mut outcomes: Vec<_> = live.map(|planner| (planner, self.plan(planner, false, host).0)).collect();
        let by_member = (self.problem.field().members() > 0)
            .then(|| (self.planners.price_in_members)(self, &mut outcomes, host))
            .flatten();
        let (range, limit, ends) = (self.problem.field().range(), self.problem.limit(), self.problem.ends());
        Solved { range, limit, ends, outcomes, by_member, snapshots: self.snapshots(frames), roads: None }
    }

    /// Prices the plans in each member. If there is an update, also adds the outcome of the vehicle that learns to
    /// `outcomes`.
    fn price_in_members(&mut self, outcomes: &mut Outcomes, host: &mut dyn Host) -> Option<MemberCosts> {
        let (problem, truth, clock) = (&self.problem, self.subject.truth, host.clock());
        let progress = &mut |share| host.report(share);
        let (_, blind) = outcomes.iter().find(|(planner, _)| *planner == Planner::Optimal)?;
        let swept = self.members.take().map_or_else(
            || Members::sweep(problem, blind.as_ref().ok().map(|timed| &timed.plan), progress),
            Ok,
        );
        let mut known = swept.map(|members| (members.by_member(), members));
        if let Some(time) = problem.update() {
            let learnt = || {
                let (by_member, members) = known.as_mut().map_err(|error| error.clone())?;
                members.learn(time, truth, by_member, progress)
            };
            outcomes.push((Planner::Informed, timed(clock, learnt)));
        }
        let (by_member, members) = known.ok()?;
        self.members = Some(members);
        Some(by_member)
    }

    /// The field that is drawn: the member that comes true if one is picked, and otherwise the members' mean.
    pub fn shown(&self) -> Field {
        let field = self.problem.field();
        self.subject.truth.map_or_else(|| field.clone(), |member| field.unsampled_member(member))
    }

    fn snapshots(&self, frames: Vec<usize>) -> Vec<Snapshot> {
        let fields = [self.problem.field(), &self.shown()];
        layers::snapshots(fields, self.outlined, self.shading, &self.subject, frames)
    }

    fn turned_out(&self, planner: Planner, Timed { plan, milliseconds }: Timed) -> Timed {
        Timed { plan: as_it_turns_out(planner, plan, &self.problem, self.subject.truth), milliseconds }
    }

    /// Runs a planner. With `trace`, also gathers the states that its search expands.
    fn plan(&self, planner: Planner, trace: bool, host: &mut dyn Host) -> (Outcome, Option<StateSet>) {
        let grid = self.problem.field().grid();
        let mut expanded = trace.then(|| StateSet::new(grid));
        let on_expand =
            &mut |point, step| _ = expanded.as_mut().map(|set| set.insert(grid.index(point), step));
        let (clock, progress) = (host.clock(), &mut |share| host.report(share));
        let outcome = timed(clock, || (self.planners.plan)(planner, &self.problem, progress, on_expand));
        (outcome.map(|timed| self.turned_out(planner, timed)), expanded)
    }

    /// The trip's cost for each latest arrival. On the grid one sweep gives the cost for every step. With any heading
    /// each time needs a plan of its own.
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
        let earliest = earliest_arrival(&scenario, true);
        let time =
            |index: usize| earliest + index as f64 / STEERED_ARRIVALS as f64 * (scenario.horizon - earliest);
        let mut costs: Vec<_> = (0..=STEERED_ARRIVALS).map(|index| [time(index), f64::INFINITY]).collect();
        // Once one is too early, so are all before it. Finding out why would take longer than a plan does.
        for (done, [time, cost]) in costs.iter_mut().rev().enumerate() {
            scenario.arrive_by = Some(*time);
            let plan = Problem::on_field(&scenario, field.clone()).and_then(|problem| {
                (self.planners.plan)(Planner::AnyHeading, &problem, &mut |_| (), &mut |_, _| ())
            });
            let Ok(plan) = plan else { break };
            *cost = plan.cost;
            host.report(done as f64 / STEERED_ARRIVALS as f64);
        }
        Ok(costs)
    }

    fn policy(&mut self, host: &mut dyn Host) -> &mut Policy {
        self.policy.get_or_insert_with(|| Policy::new(&self.problem, &mut |share| host.report(share)))
    }

    /// The planner's drive that is under way, if it has gone at most `known` steps, and otherwise a new one.
    fn underway(&mut self, planner: Planner, known: usize) -> Result<&mut Underway, Error> {
        let underway = match self.drives.remove(&planner).filter(|underway| underway.steps <= known) {
            Some(underway) => underway,
            None => Underway {
                drive: Drive::new(&self.problem, planner.specs().waiting != Waiting::Never)?,
                steps: 0,
                milliseconds: 0.0,
            },
        };
        Ok(self.drives.entry(planner).or_insert(underway))
    }

    fn drive(
        &mut self,
        ask::Drive { planner, known }: ask::Drive,
        clock: fn() -> f64,
    ) -> Result<(Vec<Decision>, Timed), Error> {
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
        let (mut plan, milliseconds) = (underway.drive.plan(), underway.milliseconds);
        if decisions.is_empty() || plan.path.last() == Some(&self.problem.ends()[1]) {
            plan = self.drives.remove(&planner).expect("it is under way").drive.finish()?;
        }
        Ok((decisions, self.turned_out(planner, Timed { plan, milliseconds })))
    }

    /// What a multiresolution vehicle at a point and step knows.
    fn knowledge(&mut self, vehicle: Point, step: usize) -> Result<Overlay, Error> {
        let (shading, drive) = (self.shading, &self.underway(Planner::Multires, usize::MAX)?.drive);
        let (cells, crossings) = (drive.cell_values(vehicle, step), drive.crossings(vehicle, step));
        let cells = cells.into_iter().map(|(cell, threat)| (cell, shading.level(threat)));
        let crossings = crossings.into_iter().map(|(ends, threat)| (ends, shading.level(threat)));
        Ok(Overlay::Knowledge { cells: cells.collect(), crossings: crossings.collect() })
    }
}

pub fn timed(clock: fn() -> f64, plan: impl FnOnce() -> Result<Plan, Error>) -> Outcome {
    let start = clock();
    plan().map(|plan| Timed { plan, milliseconds: clock() - start }).map_err(|error| error.to_string())
}
