//! The Learn view.

use lull_page::effect::StorageScope;
use lull_page::lessons::Lesson;
use lull_page::state::sliders;
use lull_page::{Message, Page, lessons};

use super::controls;
use crate::{dom, effects, mailbox};

fn restoring(scope: StorageScope) -> Message {
    Message::Lessons(lessons::Message::Restore(scope, effects::stored_progress(scope)))
}

pub fn install() {
    mailbox::listen(&dom::get("lesson-list"), "change", |_, _| {
        Some(Message::Lessons(lessons::Message::Open(dom::value(&dom::get("lesson-list")))))
    });
    // This event means that another tab has stored progress in the lessons.
    mailbox::listen(&dom::window(), "storage", |_, _| Some(restoring(StorageScope::Browser)));
    [StorageScope::Browser, StorageScope::Tab].map(restoring).into_iter().for_each(mailbox::send);
}

pub fn show(page: &Page, lesson: &Lesson) {
    let (course, state) = (&page.course, page.document.state());
    let titles = course.lessons.iter().zip(1..).map(|(lesson, number)| {
        (
            lesson.id.clone(),
            format!("{number}. {}{}", lesson.title, if course.is_solved(&lesson.id) { " ✓" } else { "" }),
        )
    });
    dom::set_options("lesson-list", &titles.collect::<Vec<_>>(), &lesson.id);
    dom::refill("lesson-options", &lesson.id, |group| {
        for number in 1..=lesson.options.len() {
            mailbox::on_click(&dom::add(group, "button", "", &[]), move || {
                Message::Lessons(lessons::Message::Predict(number))
            })
        }
    });
    for (button, number) in dom::all("#lesson-options button").zip(1..) {
        dom::set(&button, "aria-pressed", &(course.prediction(state) == Some(number)).to_string());
    }
    dom::refill("lesson-control", &lesson.control, |holder| {
        sliders::find(&lesson.control)
            .into_iter()
            .for_each(|knob| controls::build_knob(holder, knob, "lesson-knob"));
    });
    let is_solved = course.is_solved(&lesson.id);
    dom::set(&dom::get("challenge"), "class", if is_solved { "solved" } else { "" });
    show_texts(page, lesson);
}

/// Shows a lesson's texts. The numbers in them come from the plans, so this runs again whenever those change.
pub fn show_texts(page: &Page, lesson: &Lesson) {
    let (course, state) = (&page.course, page.document.state());
    let filled = |text: &str| lesson.filled(text, page.evidence());
    let feedback = lesson.feedback(course.prediction(state));
    let texts = [
        ("lesson-story", &lesson.story[..]),
        ("lesson-question", &lesson.question),
        ("lesson-task", &lesson.task),
        ("lesson-readout", &lesson.readout),
        ("lesson-feedback", &feedback),
        ("lesson-explanation", &lesson.answer),
        ("challenge-text", lesson.challenge.as_ref().map_or("", |challenge| &challenge.text)),
    ];
    texts.into_iter().for_each(|(id, text)| dom::set_text(id, &filled(text)));
    dom::set_text("challenge-status", course.challenge_status(page.evidence(), state));
    dom::all("#lesson-options button")
        .zip(&lesson.options)
        .for_each(|(button, option)| dom::write(&button, &filled(option)));
}
