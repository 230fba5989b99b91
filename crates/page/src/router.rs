//! Hands each message to its feature, with only what that feature needs. It decides nothing itself.

use crate::address::{self, Address};
use crate::camera::{self, Camera};
use crate::coastlines::{self, Coastlines};
use crate::document::{self, Document, News, Shift};
use crate::effect::{Effect, Stale};
use crate::export::{self, Export};
use crate::import::{self, Import};
use crate::lessons::{self, Course};
use crate::notice::Notice;
use crate::outbox::Outbox;
use crate::planning::{Focus, Planning};
use crate::playback::{self, Playback};
use crate::seed_search::{self, SeedSearch};
use crate::sequence::{self, Sequencer};
use crate::sharing::{self, Sharing};
use crate::state::View;
use crate::state::pose::Pose;
use crate::stepper::{self, Stepper};
use crate::study::{self, Study};
use crate::tools::{self, Tools, pointer};
use crate::workers::{self, Ending, Role, Workers};
use crate::{controls, window};

#[derive(Clone, Debug)]
pub enum Message {
    /// A frame is about to be drawn, this many seconds after the last.
    Frame(f64),
    Address(address::Message),
    Camera(camera::Message),
    Coastlines(coastlines::Message),
    Controls(controls::Message),
    Document(document::Message),
    Export(export::Message),
    Import(import::Message),
    Lessons(lessons::Message),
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
            .or(import::for_command(command).map(Self::Import))
            .or(lessons::for_command(command).map(Self::Lessons))
            .or(playback::for_command(command).map(Self::Playback))
            .or(seed_search::for_command(command).map(Self::SeedSearch))
            .or(sharing::for_command(command).map(Self::Sharing))
            .or(sequence::for_command(command).map(Self::Sequence))
            .or(stepper::for_command(command).map(Self::Stepper))
            .or(study::for_command(command).map(Self::Study))
            .or(tools::for_command(command).map(Self::Tools))
            .or(window::for_command(command).map(Self::Window))
    }

    /// These come many times a second, so their features say what to draw again. After any other
    /// message everything is.
    fn is_frequent(&self) -> bool {
        matches!(
            self,
            Self::Frame(_)
                | Self::Camera(camera::Message::Zoom(..))
                | Self::Controls(controls::Message::Slide(..))
                | Self::Playback(playback::Message::Scrub(_))
                | Self::Tools(tools::Message::Laid(_) | tools::Message::Pointer(pointer::Message::Move(_)))
                | Self::Workers(workers::Message::Heard(..))
        )
    }
}

/// Everything that the page shows. Only [`Page::update`] changes it.
pub struct Page {
    pub address: Address,
    pub camera: Camera,
    pub coastlines: Coastlines,
    pub course: Course,
    pub document: Document,
    pub export: Export,
    pub import: Import,
    pub notice: Option<Notice>,
    pub planning: Planning,
    pub playback: Playback,
    pub seed_search: SeedSearch,
    pub sequencer: Sequencer,
    pub sharing: Sharing,
    pub stepper: Stepper,
    pub study: Study,
    pub tools: Tools,
    pub workers: Workers,
}

impl Page {
    /// Its workers must announce the same `release`. A study uses one for each of the `cores`.
    pub fn new(release: String, cores: usize) -> Self {
        let document = Document::default();
        Self {
            address: Address::default(),
            camera: Camera::default(),
            coastlines: Coastlines::default(),
            course: Course::default(),
            export: Export::default(),
            import: Import::default(),
            notice: None,
            planning: Planning::new(document.subject()),
            playback: Playback::default(),
            seed_search: SeedSearch::default(),
            sequencer: Sequencer::default(),
            sharing: Sharing::default(),
            stepper: Stepper::default(),
            study: Study::default(),
            tools: Tools::default(),
            workers: Workers::new(release, cores),
            document,
        }
    }

    /// Whether the route on the map is the last word on all that the user has asked for.
    pub fn is_settled(&self) -> bool {
        self.planning.is_settled(self.document.state().vehicle) && !self.import.is_rereading()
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
        while let Some(news) = self.document.next_news() {
            match news {
                News::Shifted(shift) => self.follow(&shift, &mut out),
                News::Posed => self.address.follow_pose(),
                News::NeedsTable(link) => {
                    self.address.hold(&link, &mut out);
                    self.import.ask_for_table(link, &mut self.workers.files, &mut out)
                }
                News::NeedsMap(source, trip) => {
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
            Message::Address(message) => self.address.update(message, document, playback, out),
            Message::Camera(message) => camera::update(message, document, out),
            Message::Coastlines(message) => self.coastlines.update(message),
            Message::Controls(message) => controls::update(message, document, planning.current(), out),
            Message::Document(message) => document.update(message, out),
            Message::Export(export::Message::SaveScenario | export::Message::SaveRoute(_))
                if self.import.is_rereading() =>
            {
                import::refuse_export(out)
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
            Message::Playback(message) => {
                playback.update(message, planning.shown(), document.state(), tools.lead(), out)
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

    /// Gives the ending of a worker's job to the feature that asked for it.
    fn deliver(&mut self, (role, ending): (Role, Ending), out: &mut Outbox) {
        let Self { document, workers, .. } = self;
        match role {
            Role::Live => self.planning.take(ending, &mut workers.live, document.tables(), out),
            Role::Slow => self.planning.take(ending, &mut workers.slow, document.tables(), out),
            Role::Seeds => self.seed_search.take(ending, &mut workers.seeds, document, out),
            Role::Files => self.import.take(ending, &mut workers.files, document, out),
            Role::Export => export::take(ending, &mut workers.export, out),
            Role::Pool(index) => self.study.take(ending, index, &mut workers.pool, out),
        }
    }

    /// Tells the features that the state has changed.
    fn follow(&mut self, shift: &Shift, out: &mut Outbox) {
        let Self { document, workers, .. } = self;
        if shift.has_new_subject {
            self.planning.want(document.subject(), out.now);
            workers.give_another_chance();
        }
        self.address.follow(shift, &self.playback, out);
        self.playback.follow(shift, document.state());
        self.camera.follow(shift, document.state().pose);
        self.stepper.follow(shift, document.state());
        self.import.follow(shift);
        self.sharing.follow();
        self.tools.follow(shift, document, out);
        self.export.cancel_recording(out);
        self.seed_search.cancel(&mut workers.seeds, out);
        self.study.follow(document.state(), &mut workers.pool, out);
        self.course.follow(shift, document, out);
    }

    fn pass_time(&mut self, seconds: f64, out: &mut Outbox) {
        while let Some(job) = self.workers.next_overdue(out) {
            self.deliver(job, out);
        }
        let Self { document, planning, playback, tools, .. } = self;
        let state = document.state();
        planning.promote(&focus(document, playback, tools, &self.course), out);
        tools.keep_up(planning.current(), playback, out);
        let pose = if tools.needs_flat_map() { Pose { tilt: 0.0, ..state.pose } } else { state.pose };
        let eases = !playback.prefers_stillness() && !tools.pointer.is_dragging();
        self.camera.approach(pose, eases.then_some(seconds), out);
        planning.current().into_iter().for_each(|results| self.course.judge(results, state, out));
        match planning.shown().filter(|_| state.view != View::Study) {
            Some(results) if state.is_stepping() => self.stepper.pass(seconds, results, document, out),
            Some(results) => {
                let starts_again =
                    playback.pass(seconds, results, planning.current().is_some(), state, tools.lead(), out);
                self.export.watch(playback, starts_again, out);
            }
            None => {}
        }
    }

    /// Lets the features ask for whatever the message has made necessary.
    fn dispatch(&mut self, out: &mut Outbox) {
        let Self { document, playback, tools, workers, .. } = self;
        if document.state().view != View::Study {
            let lanes = [&mut workers.live, &mut workers.slow];
            self.planning.dispatch(
                &focus(document, playback, tools, &self.course),
                lanes,
                document.tables(),
                out,
            );
        }
        self.import.dispatch(&mut self.coastlines, document, &mut workers.files, out);
        self.seed_search.dispatch(&mut workers.seeds, out);
        self.study.dispatch(&mut workers.pool, out);
        if !tools.pointer.is_dragging() {
            self.address.catch_up(document, playback, out);
        }
    }
}

fn focus<'a>(document: &'a Document, playback: &'a Playback, tools: &'a Tools, course: &Course) -> Focus<'a> {
    let game = tools.game().map(|game| &game.path[..]);
    Focus {
        state: document.state(),
        playback,
        probe: tools.pointer.probe,
        game,
        quoted_layer: course.quoted_layer(document.state()),
    }
}
