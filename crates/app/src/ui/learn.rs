//! The Learn view: predict, try, and then read the answer.

use std::collections::{HashMap, HashSet};

use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::Response;

use super::{controls, notice};
use crate::app::{self, App, Change};
use crate::dom;
use crate::model::lessons::{self, Lesson};
use crate::model::sliders;
use crate::model::state::{State, View};

#[derive(Default)]
pub struct Course {
    lessons: Vec<Lesson>,
    is_fetching: bool,
    /// Whether the lesson's own scene is to be loaded once the lessons are here.
    pub needs_scene: bool,
    /// Explore's state, to return to.
    pub set_aside: Option<State>,
    predictions: HashMap<String, usize>,
    revealed: HashSet<String>,
}

impl Course {
    pub fn current(&self, state: &State) -> Option<&Lesson> {
        self.lessons.iter().find(|lesson| lesson.id == state.lesson)
    }

    pub fn after(&self, state: &State) -> Option<&Lesson> {
        self.lessons.iter().skip_while(|lesson| lesson.id != state.lesson).nth(1)
    }

    /// The scene of the lesson with this id, or else of the first.
    pub fn first_state(&self, id: &str) -> Option<State> {
        self.lessons.iter().find(|lesson| lesson.id == id).or(self.lessons.first())?.state().ok()
    }

    pub fn prediction(&self, state: &State) -> Option<usize> {
        self.predictions.get(&state.lesson).copied()
    }

    pub fn is_revealed(&self, state: &State) -> bool {
        self.revealed.contains(&state.lesson)
    }
}

pub fn install() {
    dom::listen(&dom::get("lesson-list"), "change", |app, _| {
        app.open_lesson(Change::Jump, &dom::value(&dom::get("lesson-list")))
    });
}

async fn fetch_text(address: &str) -> Option<String> {
    let response: Response =
        JsFuture::from(dom::window().fetch_with_str(address)).await.ok()?.unchecked_into();
    JsFuture::from(response.text().ok().filter(|_| response.ok())?).await.ok()?.as_string()
}

impl App {
    /// Fetches the lessons if they are not here, and then makes sure that one is open.
    pub fn fetch_lessons(&mut self) {
        if !self.course.lessons.is_empty() {
            return self.settle_lesson();
        }
        if !std::mem::replace(&mut self.course.is_fetching, true) {
            spawn_local(async {
                let lessons = fetch_text("lessons.json")
                    .await
                    .ok_or("the file could not be fetched".into())
                    .and_then(|json| lessons::parse(&json));
                app::with(|app| app.take_lessons(lessons));
            });
        }
    }

    fn take_lessons(&mut self, lessons: Result<Vec<Lesson>, String>) {
        self.course.is_fetching = false;
        match lessons {
            Ok(lessons) => self.course.lessons = lessons,
            Err(cause) => {
                return notice::problem(&format!("The lessons in lessons.json cannot be shown: {cause}."));
            }
        }
        self.settle_lesson();
        self.redraw();
    }

    fn settle_lesson(&mut self) {
        let (id, is_known) = (self.state.lesson.clone(), self.course.current(&self.state).is_some());
        if self.state.view == View::Learn && (std::mem::take(&mut self.course.needs_scene) || !is_known) {
            self.open_lesson(Change::Done, &id);
            self.awaits_premiere = true;
            if !is_known && !id.is_empty() {
                notice::inform("The link names a lesson that is not here, so this is the first one.");
            }
        }
    }

    fn open_lesson(&mut self, change: Change, id: &str) {
        if let Some(lesson) = self.course.first_state(id) {
            self.edit(change, |state| state.adopt(lesson));
            self.undo.forget(View::Learn);
        }
    }

    pub fn next_lesson(&mut self) {
        if let Some(id) = self.course.after(&self.state).map(|lesson| lesson.id.clone()) {
            self.open_lesson(Change::Jump, &id);
            _ = dom::get("lesson-list").focus();
        }
    }

    pub fn predict(&mut self, option: usize) {
        self.course.predictions.insert(self.state.lesson.clone(), option);
    }

    pub fn reveal_answer(&mut self) {
        self.course.revealed.insert(self.state.lesson.clone());
        self.show_lesson();
        super::conditions::apply(self);
        _ = dom::get("lesson-answer").focus();
    }

    pub fn show_lesson(&self) {
        let Some(lesson) = self.course.current(&self.state) else { return };
        let titles = self
            .course
            .lessons
            .iter()
            .zip(1..)
            .map(|(lesson, number)| (lesson.id.clone(), format!("{number}. {}", lesson.title)));
        dom::set_options("lesson-list", &titles.collect::<Vec<_>>(), &lesson.id);
        for (id, text) in [
            ("lesson-story", &lesson.story),
            ("lesson-question", &lesson.question),
            ("lesson-task", &lesson.task),
        ] {
            dom::set_text(id, text);
        }
        dom::refill("lesson-options", &lesson.id, |group| {
            lesson.options.iter().zip(1..).for_each(|(option, number)| {
                _ = dom::add(group, "button", option, &[("data-do", &format!("predict {number}"))])
            });
        });
        let prediction = self.course.prediction(&self.state);
        for (button, number) in dom::all("#lesson-options button").zip(1..) {
            dom::set(&button, "aria-pressed", &(prediction == Some(number)).to_string());
        }
        dom::refill("lesson-control", &lesson.control, |holder| {
            sliders::find(&lesson.control)
                .into_iter()
                .for_each(|knob| controls::build_knob(holder, knob, "lesson-knob"));
        });
        let opening = if prediction == Some(lesson.correct) {
            "Right.".into()
        } else {
            format!("Not quite: “{}”", lesson.options[lesson.correct - 1])
        };
        dom::set_text("lesson-answer", &format!("{opening} {}", lesson.answer));
    }

    pub fn show_readout(&self) {
        if let (Some(lesson), Some(results)) = (self.course.current(&self.state), &self.pipeline.shown) {
            dom::set_text("lesson-readout", &lesson.readout(results));
        }
    }
}
