//! The Learn view.

use lull_page::state::sliders;
use lull_page::{Message, Page, lessons};

use super::controls;
use crate::{dom, effects, mailbox};

pub fn install() {
    mailbox::listen(&dom::get("lesson-list"), "change", |_, _| {
        Some(Message::Lessons(lessons::Message::Open(dom::value(&dom::get("lesson-list")))))
    });
    effects::stored_progress()
        .into_iter()
        .for_each(|text| mailbox::send(Message::Lessons(lessons::Message::Restore(text))));
}

pub fn show(page: &Page) {
    let (course, state) = (&page.course, page.document.state());
    let Some(lesson) = course.current(state) else { return };
    let titles = course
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
            mailbox::on_click(&dom::add(group, "button", option, &[]), move || {
                Message::Lessons(lessons::Message::Predict(number))
            })
        });
    });
    let prediction = course.prediction(state);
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
