//! The few messages that a worker of the page's own module reads and writes.
//!
//! They travel exactly as the variants of [`Request`] and [`Reply`] with the same names do. By using these types, that
//! module leaves the code for reading every other request, and for writing every other reply, out of the first download.

use lull_forecast::reading::Menu;
use serde::{Deserialize, Serialize};

use crate::{Answer, Question, Reply, Request, Subject};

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
