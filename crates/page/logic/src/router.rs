//! Hands each message to its feature, with only what that feature needs. It decides nothing itself.

use lull_protocol::{Answer, Question, Subject};

use crate::address::{self, Address};
use crate::answers::Needs;
use crate::camera::{self, Camera};
use crate::coastlines::{self, Coastlines};
use crate::diagram::{self, Diagram};
use crate::document::{self, Document, DocumentEvent, Transition};
use crate::effect::{Effect, Stale};
use crate::export::{self, Export, figure};
use crate::flow::Flow;
use crate::heuristic::Heuristic;
use crate::import::{self, Import};
use crate::layers::Layers;
use crate::lessons::{self, Course, Evidence};
use crate::marking::{self, Marking};
use crate::members::Members;
use crate::notice::Notice;
use crate::outbox::Outbox;
use crate::planning::{self, Focus, Planning};
use crate::playback::{self, Playback, TimeSource};
use crate::seed_search::{self, SeedSearch};
use crate::sequence::{self, Sequencer};
use crate::sharing::{self, Sharing};
use crate::state::pose::Pose;
use crate::stepper::{self, Stepper};
use crate::study::{self, Study};
use crate::threat::Threat;
use crate::tools::{self, Tools, pointer};
use crate::trip_charts::TripCharts;
use crate::workers::{self, JobResult, Role, Workers};
use crate::{controls, window};

#[derive(Clone, Debug)]
pub enum Message {
    /// A frame is about to be drawn, this many seconds after the last.
    Frame(f64),
    /// Whether the page can be seen. A figure of the paper is a page of its own, which scrolls in and out of sight.
    OnScreen(bool),
    Address(address::Message),
    Camera(camera::Message),
    Coastlines(coastlines::Message),
    Controls(controls::Message),
    Diagram(diagram::Message),
    Document(document::Message),
    Export(export::Message),
    Figure(figure::Message),
    Import(import::Message),
    Lessons(lessons::Message),
    Marking(marking::Message),
    Playback(playback::Message),
    SeedSearch(seed_search::Message),
    Sequence(sequence::Message),
    Sharing(sharing::Message),
    Stepper(stepper::Message),
    Study(study::Message),
    Tools(tools::Message),
    Window(window::Message),
    Workers(workers::Message),
}

impl Message {
    /// The message for a `data-do` in `index.html`.
    pub fn named(command: &str) -> Option<Self> {
        None.or(camera::for_command(command).map(Self::Camera))
            .or(controls::for_command(command).map(Self::Controls))
            .or(document::for_command(command).map(Self::Document))
            .or(export::for_command(command).map(Self::Export))
            .or(figure::for_command(command).map(Self::Figure))
            .or(import::for_command(command).map(Self::Import))
            .or(lessons::for_command(command).map(Self::Lessons))
            .or(marking::for_command(command).map(Self::Marking))
            .or(playback::for_command(command).map(Self::Playback))
            .or(seed_search::for_command(command).map(Self::SeedSearch))
            .or(sharing::for_command(command).map(Self::Sharing))
            .or(sequence::for_command(command).map(Self::Sequence))
            .or(stepper::for_command(command).map(Self::Stepper))
            .or(study::for_command(command).map(Self::Study))
            .or(tools::for_command(command).map(Self::Tools))
            .or(window::for_command(command).map(Self::Window))
    }

    /// Whether this kind of message comes many times a second. For such a message its feature says what to draw again.
    /// After any other message everything is drawn again.
    fn is_frequent(&self) -> bool {
        matches!(
            self,
            Self::Frame(_)
                | Self::Camera(camera::Message::Zoom(..))
                | Self::Controls(controls::Message::Slide(..))
                | Self::Diagram(_)
                | Self::Playback(playback::Message::Scrub(_))
                | Self::Tools(
                    tools::Message::MapPlaced(_) | tools::Message::Pointer(pointer::Message::Move(_))
                )
                | Self::Workers(workers::Message::Event(..))
        )
    }
}

/// Everything that the page shows. Only [`Page::update`] changes it.
#[derive(Default)]
pub struct Page {
    pub address: Address,
    pub camera: Camera,
    pub charts: TripCharts,
    pub coastlines: Coastlines,
    pub course: Course,
    pub diagram: Diagram,
    pub document: Document,
    pub export: Export,
    pub flow: Flow,
    pub heuristic: Heuristic,
    pub import: Import,
    pub layers: Layers,
    pub marking: Marking,
    pub members: Members,
    pub notice: Option<Notice>,
    pub planning: Planning,
    pub playback: Playback,
    pub seed_search: SeedSearch,
    pub sequencer: Sequencer,
    pub sharing: Sharing,
    pub stepper: Stepper,
    pub study: Study,
    pub threat: Threat,
    pub tools: Tools,
    pub workers: Workers,
    pub is_off_screen: bool,
}

impl Page {
    /// Makes the page. Its workers must announce the same `release`, and a study uses one worker for each of the
    /// `cores`.
    pub fn new(release: String, cores: usize) -> Self {
        Self { workers: Workers::new(release, cores), ..Self::default() }
    }

    /// Handles a message that came at `now`, in milliseconds, and says what the browser must do.
    ///
    /// ```
    /// # use lull_page::{Message, Page, effect::Effect};
    /// let mut page = Page::new("a release".into(), 2);
    /// let effects = page.update(Message::named("save-scenario").unwrap(), 0.0);
    /// assert!(matches!(&effects[0], Effect::Download { name, .. } if name == "lull-scenario.json"));
    /// ```
    pub fn update(&mut self, message: Message, now: f64) -> Vec<Effect> {
        let mut out = Outbox::at(now);
        if !message.is_frequent() {
            out.redraw(Stale::ALL);
        }
        self.route(message, &mut out);
        while let Some(event) = self.document.next_event() {
            match event {
                DocumentEvent::Changed(transition) => self.follow(&transition, &mut out),
                DocumentEvent::Posed => self.address.follow_pose(),
                DocumentEvent::NeedsTable(link) => {
                    self.address.hold(&link, &mut out);
                    self.import.ask_for_table(link, &mut self.workers.files, &mut out)
                }
                DocumentEvent::NeedsMap(source, trip) => {
                    self.import.remap(*source, trip, &self.document, &mut self.workers.files, &mut out)
                }
            }
        }
        self.dispatch(&mut out);
        out.close(&mut self.notice)
    }

    fn route(&mut self, message: Message, out: &mut Outbox) {
        let Self { document, planning, playback, tools, workers, .. } = self;
        match message {
            Message::Frame(seconds) => self.pass_time(seconds, out),
            Message::OnScreen(is_on) => self.is_off_screen = !is_on,
            Message::Address(message) => self.address.update(message, document, playback, out),
            Message::Camera(message) => camera::update(message, document, out),
            Message::Coastlines(message) => self.coastlines.update(message),
            Message::Controls(message) => controls::update(message, document, planning.current(), out),
            Message::Diagram(message) => self.diagram.update(message),
            Message::Document(message) => document.update(message, out),
            Message::Export(export::Message::SaveScenario | export::Message::SaveRoute(_))
                if self.import.is_rereading() =>
            {
                import::refuse_export(out)
            }
            Message::Figure(message) => {
                let plans = self.planning.current().filter(|_| self.is_settled());
                let lines = plans.map(|plans| figure::lines_of(self.drawn_routes(plans)));
                figure::update(
                    message,
                    lines,
                    self.playback.time,
                    &self.document,
                    &mut self.workers.export,
                    out,
                )
            }
            Message::Export(message) => self.export.update(
                message,
                document,
                planning.current(),
                (tools, playback, &mut workers.export),
                out,
            ),
            Message::Import(message) => self.import.update(message, document, &mut workers.files, out),
            Message::Lessons(message) => self.course.update(message, document, out),
            Message::Marking(message) => self.marking.update(message, document, out),
            Message::Playback(message) => {
                let timing = self.timing();
                self.playback.update(message, self.planning.shown(), self.document.state(), timing, out)
            }
            Message::SeedSearch(message) => {
                self.seed_search.update(message, document.state(), &mut workers.seeds, out)
            }
            Message::Sequence(message) => self.sequencer.update(message, document, playback.paused_at(), out),
            Message::Stepper(message) => self.stepper.update(message, document, planning.shown(), out),
            Message::Sharing(message) => self.sharing.update(message, out),
            Message::Study(message) => self.study.update(message, document, &mut workers.pool, out),
            Message::Tools(message) => tools.update(message, document, planning.current(), playback, out),
            Message::Window(message) => window::update(message, document, out),
            Message::Workers(message) => {
                workers.update(message, out).into_iter().for_each(|job| self.deliver(job, out))
            }
        }
    }

    /// Gives the result of a worker's job to the feature that started the job.
    fn deliver(&mut self, (role, result): (Role, JobResult), out: &mut Outbox) {
        let Self { document, workers, .. } = self;
        match role {
            Role::Live | Role::Slow => {
                let worker = if matches!(role, Role::Live) { &mut workers.live } else { &mut workers.slow };
                if let Some((subject, question, answer)) =
                    self.planning.take(result, worker, document.tables(), out)
                {
                    self.hand_over(&subject, question, answer, out);
                }
            }
            Role::Seeds => self.seed_search.take(result, &mut workers.seeds, document, out),
            Role::Files => {
                if let Some(routes) = self.import.take(result, &mut workers.files, document, out) {
                    self.tools.put_down();
                    self.marking.add(routes, document, out);
                }
            }
            Role::Marking => self.marking.take(result, &mut workers.marking, out),
            Role::Heuristic => {
                self.heuristic.take(result, &mut self.stepper.replays, &mut workers.heuristic, out)
            }
            Role::Export => export::take(result, &mut workers.export, out),
            Role::Diagram => self.diagram.take(result, &mut workers.diagram, out),
            Role::Pool(index) => self.study.take(result, index, &mut workers.pool, out),
        }
    }

    /// Gathers the questions that the features have about the newest plans.
    fn needs(&self) -> Needs {
        let (state, mut needs) = (self.document.state(), Needs::default());
        let Some(plans) = self.planning.newest() else { return needs };
        let step = plans.step_at(self.playback.time);
        planning::ask_for_routes(plans, state, &mut needs);
        self.stepper.replays.ask(plans, state, &mut needs);
        self.threat.ask(plans, state, &self.playback, &mut needs);
        self.flow.ask(plans, &mut needs);
        self.layers.ask(plans, state, self.course.quoted_layer(state), step, &mut needs);
        self.tools.pointer.ask(plans, step, &mut needs);
        self.tools.game().into_iter().for_each(|game| game.ask(plans, &mut needs));
        planning::ask_for_comparisons(plans, state, &mut needs);
        self.charts.ask(plans, state, &mut needs);
        needs
    }

    /// Gives an answer to the feature that asked for it.
    fn hand_over(&mut self, subject: &Subject, question: Question, answer: Answer, out: &mut Outbox) {
        let Self { charts, flow, layers, members, planning, stepper, threat, tools, .. } = self;
        let about = (subject, planning.shown());
        if planning.shown().is_some_and(|shown| shown.subject == *subject) {
            let only_map = matches!(answer, Answer::Snapshots(_) | Answer::Overlay(_) | Answer::Choices(_));
            out.redraw(Stale { report: !only_map, ..Stale::MAP });
        }
        match (question, answer) {
            (_, Answer::Solve(solved)) => {
                threat.add_snapshots(about, solved.snapshots);
                solved.by_member.into_iter().for_each(|costs| members.update(about, |_| costs));
            }
            (_, Answer::Snapshots(snapshots)) => threat.add_snapshots(about, snapshots),
            (Question::Volume(ask), Answer::Volume(got)) => threat.volume.put(about, ask, got),
            (Question::Flow(ask), Answer::Flow(got)) => flow.picture.put(about, ask, got),
            (Question::Overlay(ask), Answer::Overlay(got)) => layers.overlay.put(about, ask, got),
            (Question::Corridor(ask), Answer::Corridor(got)) => layers.corridor.put(about, ask, got),
            (Question::Plan(ask), Answer::Plan((_, Some(states)))) => {
                layers.traced.update(about, |_| (ask.planner, states))
            }
            (Question::Departures(ask), Answer::Departures(got)) => charts.departures.put(about, ask, got),
            (Question::Arrivals(ask), Answer::Arrivals(got)) => charts.arrivals.put(about, ask, got),
            (Question::SpaceTime(ask), Answer::SpaceTime(got)) => charts.space_time.put(about, ask, got),
            (Question::Trace(ask), Answer::Trace(got)) => stepper.replays.put(about, ask, got),
            (Question::Choices(ask), Answer::Choices(got)) => tools.pointer.choices.put(about, ask, got),
            (Question::Judge(ask), Answer::Judge(got)) => {
                _ = tools.game_mut().map(|game| game.take(about, ask, got))
            }
            // These hold only plans, which `planning` has taken.
            (_, Answer::Plan(_) | Answer::Drive(_)) => {}
            _ => unreachable!("an answer is of its question's kind"),
        }
    }

    /// What sets the playhead's time, and the time by which every route on the map has arrived.
    fn timing(&self) -> (TimeSource, f64) {
        let end = self.planning.shown().map_or(f64::INFINITY, |plans| {
            let arrivals =
                self.drawn_routes(plans).into_iter().filter_map(|route| Some(plans.arrival(route.plan?)));
            Some(arrivals.fold(0.0, f64::max))
                .filter(|&last| last > 0.0)
                .unwrap_or(plans.subject.scenario.horizon)
        });
        (self.tools.time_source(), end)
    }

    /// Tells the features that the state has changed.
    fn follow(&mut self, transition: &Transition, out: &mut Outbox) {
        let Self { document, workers, .. } = self;
        if transition.has_new_subject {
            self.planning.want(document.subject(), out.now);
            workers.reset_failures();
        }
        self.address.follow(transition, &self.playback, out);
        self.playback.follow(transition, document.state());
        self.camera.follow(transition, document.state().pose);
        self.stepper.follow(transition, document.state());
        self.import.follow(transition);
        self.sharing.follow();
        self.tools.follow(transition, document, out);
        self.export.cancel_recording(out);
        self.seed_search.cancel(&mut workers.seeds, out);
        self.study.follow(document.state(), &mut workers.pool, out);
        self.course.follow(transition, document, out);
    }

    fn pass_time(&mut self, seconds: f64, out: &mut Outbox) {
        while let Some(job) = self.workers.next_overdue(out) {
            self.deliver(job, out);
        }
        let (state, is_driving, needs) = (self.document.state(), self.tools.game().is_some(), self.needs());
        let focus = Focus { state, playback: &self.playback, threat: &self.threat, is_driving, needs };
        self.planning.promote(&focus, out);
        self.tools.keep_up(self.planning.current(), &mut self.document, &mut self.playback, out);
        let timing = self.timing();
        let Self { document, layers, members, planning, playback, tools, .. } = self;
        let state = document.state();
        let pose = if tools.needs_flat_map() { Pose { tilt: 0.0, ..state.pose } } else { state.pose };
        let eases = !playback.prefers_stillness && !tools.pointer.is_dragging();
        self.camera.approach(pose, eases.then_some(seconds), out);
        if let Some(plans) = planning.current() {
            let replays = &self.stepper.replays;
            self.course
                .judge(Evidence { plans, state, heuristic: &self.heuristic, layers, members, replays }, out);
        }
        match planning.shown().filter(|_| state.has_map()) {
            Some(plans) if state.is_stepping() => self.stepper.pass(seconds, plans, document, out),
            Some(plans) => {
                let starts_again =
                    playback.pass(seconds, plans, planning.current().is_some(), state, timing, out);
                self.export.watch(playback, starts_again, out);
            }
            None => {}
        }
    }

    /// Lets the features ask for whatever the message has made necessary.
    fn dispatch(&mut self, out: &mut Outbox) {
        if self.is_off_screen {
            return self.workers.end_idle(out);
        }
        let (is_driving, needs) = (self.tools.game().is_some(), self.needs());
        let Self { document, playback, threat, tools, workers, .. } = self;
        if document.state().has_map() {
            let focus = Focus { state: document.state(), playback, threat, is_driving, needs };
            self.planning.dispatch(&focus, [&mut workers.live, &mut workers.slow], document.tables(), out);
            self.diagram.dispatch(document, playback.time, &mut workers.diagram, out);
        }
        self.import.dispatch(&mut self.coastlines, document, &mut workers.files, out);
        self.marking.dispatch(document, &mut workers.marking, out);
        self.heuristic.dispatch(document, &mut self.stepper.replays, &mut workers.heuristic, out);
        self.seed_search.dispatch(&mut workers.seeds, out);
        self.study.dispatch(&mut workers.pool, out);
        if !tools.pointer.is_dragging() {
            self.address.catch_up(document, playback, out);
        }
    }
}
