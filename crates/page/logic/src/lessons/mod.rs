//! The Learn view: predict, try, read the answer, and then take a challenge.

mod facts;
mod lesson;
mod progress;

pub use facts::Evidence;
pub use lesson::{Lesson, parse};
use progress::Progress;

use crate::document::{Cause, Change, Document, Transition};
use crate::effect::{Effect, Stale, StorageScope};
use crate::notice::{Notice, Offer};
use crate::outbox::Outbox;
use crate::state::link::Link;
use crate::state::settings::VIEWS;
use crate::state::values::named;
use crate::state::{Layer, State, View};

#[derive(Clone, Debug)]
pub enum Message {
    /// Go to a view. A lesson brings its own scene, and the user's comes back afterwards.
    Visit(View),
    /// The text of the lessons' file, if it could be fetched.
    Fetched(Option<String>),
    /// The text that [`Effect::Store`] left in one kind of storage, from this tab or from another.
    Restore(StorageScope, String),
    /// Open the lesson with this id.
    Open(String),
    Next,
    /// Choose an option, counted from 1.
    Predict(usize),
    Reveal,
    /// Bring back the lesson's own scene.
    Reset,
    AskToForget,
    ForgetAnswers,
}

pub(crate) fn for_command(command: &str) -> Option<Message> {
    Some(match command {
        "reveal" => Message::Reveal,
        "reset-lesson" => Message::Reset,
        "forget-answers" => Message::AskToForget,
        "next-lesson" => Message::Next,
        _ => Message::Visit(named(&VIEWS, command.strip_prefix("view ")?).ok()?),
    })
}

#[derive(Default)]
pub struct Course {
    pub lessons: Vec<Lesson>,
    is_fetching: bool,
    /// Whether the lesson's own scene is to be loaded once the lessons are here.
    needs_scene: bool,
    progress: Progress,
}

impl Course {
    pub fn current(&self, state: &State) -> Option<&Lesson> {
        self.lessons.iter().find(|lesson| lesson.id == state.lesson)
    }

    /// The layer that the open lesson's figures come from. They are needed whichever layer is on the map.
    pub(crate) fn quoted_layer(&self, state: &State) -> Option<Layer> {
        self.current(state).filter(|_| state.view == View::Learn)?.layer
    }

    pub fn after(&self, state: &State) -> Option<&Lesson> {
        self.lessons.iter().skip_while(|lesson| lesson.id != state.lesson).nth(1)
    }

    pub fn prediction(&self, state: &State) -> Option<usize> {
        self.progress.prediction(&state.lesson)
    }

    /// Whether a lesson is open, and the student has yet to make a prediction.
    pub fn is_guessing(&self, state: &State) -> bool {
        state.view == View::Learn && self.prediction(state).is_none()
    }

    pub fn is_revealed(&self, state: &State) -> bool {
        self.progress.is_revealed(&state.lesson)
    }

    pub fn is_solved(&self, lesson: &str) -> bool {
        self.progress.is_solved(lesson)
    }

    pub fn is_begun(&self) -> bool {
        self.progress.is_begun()
    }

    /// The heading of the open lesson's challenge.
    pub fn challenge_status(&self, evidence: Option<Evidence>, state: &State) -> &'static str {
        let challenge = self.current(state).and_then(|lesson| lesson.challenge.as_ref());
        match challenge.zip(evidence).filter(|_| self.is_solved(&state.lesson)) {
            Some((challenge, evidence)) if challenge.is_met(evidence) => "✓ Challenge solved",
            Some(_) => "✓ Solved earlier",
            None => "Challenge",
        }
    }

    /// Marks the open challenge as solved if the newest state's plans meet it.
    pub(crate) fn judge(&mut self, evidence @ Evidence { state, .. }: Evidence, out: &mut Outbox) {
        let is_open = state.view == View::Learn && self.is_revealed(state) && !self.is_solved(&state.lesson);
        let challenge = self.current(state).and_then(|lesson| lesson.challenge.as_ref());
        if is_open && challenge.is_some_and(|challenge| challenge.is_met(evidence)) {
            self.progress.solve(&state.lesson);
            self.store(out);
            out.redraw(Stale::ALL);
        }
    }

    pub(crate) fn update(&mut self, message: Message, document: &mut Document, out: &mut Outbox) {
        match message {
            Message::Visit(view) => self.visit(view, document, out),
            Message::Fetched(json) => self.take_lessons(json, document, out),
            Message::Restore(scope, text) => {
                if scope == StorageScope::Browser {
                    self.progress.forget_answers();
                }
                self.progress.restore(&text);
            }
            Message::Reset => self.open(Change::Opening, &document.state().lesson.clone(), document, out),
            Message::AskToForget => {
                let question = "Forget all your predictions and solved challenges? That cannot be undone.";
                out.notify(Notice::remark(question).offering(Offer::ForgetAnswers));
                out.push(Effect::Focus("notice-action"));
            }
            Message::ForgetAnswers => {
                out.clear_notice();
                self.progress.forget_answers();
                self.store(out);
                out.push(Effect::Focus("lesson-list"));
            }
            Message::Predict(_) if self.is_revealed(document.state()) => {}
            Message::Open(id) => self.open(Change::Jump, &id, document, out),
            Message::Next => {
                let Some(next) = self.after(document.state()) else { return };
                self.open(Change::Jump, &next.id, document, out);
                out.push(Effect::Focus("lesson-question"));
            }
            Message::Predict(option) => {
                self.progress.predict(&document.state().lesson, option);
                self.store(out);
            }
            Message::Reveal => {
                self.progress.reveal(&document.state().lesson);
                self.store(out);
                out.push(Effect::Focus("lesson-answer"));
            }
        }
    }

    /// In Learn, fetches the lessons if they are not here, and then makes sure that one is open.
    pub(crate) fn follow(&mut self, transition: &Transition, document: &mut Document, out: &mut Outbox) {
        if let Cause::Link { names_scene, .. } = transition.cause {
            self.needs_scene = !names_scene;
        }
        if !self.lessons.is_empty() {
            self.settle(document, out);
        } else if document.state().view == View::Learn && !std::mem::replace(&mut self.is_fetching, true) {
            out.push(Effect::FetchLessons);
        }
    }

    fn store(&self, out: &mut Outbox) {
        for scope in [StorageScope::Tab, StorageScope::Browser] {
            out.push(Effect::Store(scope, self.progress.encode(scope)));
        }
    }

    fn visit(&mut self, view: View, document: &mut Document, out: &mut Outbox) {
        let present = document.state().clone();
        if view == present.view {
            return;
        }
        let (mut target, mut awaited) = (State { view, ..present.clone() }, None);
        if view == View::Learn {
            self.link_of(&present.lesson).into_iter().for_each(|lesson| target.adopt(lesson.state));
            (self.progress.set_aside, self.needs_scene) = (Some(present), true);
            document.forget_changes(View::Learn);
        } else if let Some(earlier) = self.progress.set_aside.take().filter(|_| present.view == View::Learn) {
            let mut restored = target.clone();
            restored.adopt(State { lesson: present.lesson, ..earlier });
            // After a reload the scene to return to is still known, but its table has to be given again.
            if document.find_table(&mut restored, out) { target = restored } else { awaited = Some(restored) }
        }
        self.store(out);
        document.edit(Change::Jump, out, |state| *state = target);
        awaited.into_iter().for_each(|state| document.ask_for_table(Link::to(state)));
    }

    fn take_lessons(&mut self, json: Option<String>, document: &mut Document, out: &mut Outbox) {
        self.is_fetching = false;
        match json.ok_or("the file could not be fetched".into()).and_then(|json| lesson::parse(&json)) {
            Ok(lessons) => {
                self.lessons = lessons;
                self.settle(document, out);
            }
            Err(cause) => {
                out.notify(Notice::problem(&format!("The lessons in lessons.json cannot be shown: {cause}.")))
            }
        }
    }

    fn settle(&mut self, document: &mut Document, out: &mut Outbox) {
        let state = document.state();
        let is_known = self.current(state).is_some();
        if state.view == View::Learn && (std::mem::take(&mut self.needs_scene) || !is_known) {
            let id = state.lesson.clone();
            self.open(Change::Opening, &id, document, out);
            if !is_known && !id.is_empty() {
                out.notify(Notice::remark(
                    "The link names a lesson that is not here, so this is the first one.",
                ));
            }
        }
    }

    /// The scene of the lesson with this id, or else of the first.
    fn link_of(&self, id: &str) -> Option<Link> {
        self.lessons.iter().find(|lesson| lesson.id == id).or(self.lessons.first())?.link().ok()
    }

    fn open(&self, change: Change, id: &str, document: &mut Document, out: &mut Outbox) {
        let Some(Link { state: lesson, remark, .. }) = self.link_of(id) else { return };
        document.edit(change, out, |state| state.adopt(lesson));
        document.forget_changes(View::Learn);
        out.remark(remark);
    }
}
