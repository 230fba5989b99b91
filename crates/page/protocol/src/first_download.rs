//! The questions that a worker of the page's own module takes, and the few messages that it reads and writes.
//!
//! Those travel exactly as the variants of [`Request`] and [`Reply`] with the same names do. By using these types, that
//! module leaves the code for reading every other request, and for writing every other reply, out of the first download.

use lull_core::Method;
use lull_forecast::reading::Menu;
use serde::{Deserialize, Serialize};

use crate::{Answer, OverlayKind, Question, Reply, Request, Subject};

/// Whether the page's own module can answer a question. It has no tables, roads, flows or members, and no planner for
/// multiresolution or any heading.
pub fn is_for_the_first_download(
    Subject { scenario, table, roads, .. }: &Subject,
    question: &Question,
) -> bool {
    let needs_another_planner = match question {
        Question::Plan(asked) => {
            matches!(asked.planner.specs().method, Method::Multires | Method::AnyHeading)
        }
        Question::Overlay(asked) => matches!(asked.kind, OverlayKind::Knowledge(_)),
        Question::Drive(_) => true,
        _ => false,
    };
    let is_plain = !scenario.any_heading && !scenario.has_flow() && scenario.field.error.count() == 0;
    table.is_none() && roads.is_none() && is_plain && !needs_another_planner
}

#[derive(Deserialize)]
pub enum QuestionOnly {
    Ask(Box<Subject>, Question),
}

impl From<QuestionOnly> for Request {
    fn from(QuestionOnly::Ask(subject, question): QuestionOnly) -> Self {
        Self::Ask(subject, question)
    }
}

#[derive(Serialize)]
pub enum AnswerOnly<'a> {
    Progress(f64),
    Answer(&'a Answer),
    Refused { message: &'a str, menu: &'a Menu },
    Crashed(&'a str),
}

impl<'a> From<&'a Reply> for AnswerOnly<'a> {
    fn from(reply: &'a Reply) -> Self {
        match reply {
            Reply::Progress(share) => Self::Progress(*share),
            Reply::Answer(answer) => Self::Answer(answer),
            Reply::Refused { message, menu } => Self::Refused { message, menu },
            Reply::Crashed(cause) => Self::Crashed(cause),
            _ => unreachable!("a question has no other reply"),
        }
    }
}
