//! The messages between the page and its workers.
//!
//! A worker first posts the name of its release as a plain string, which any release can read. After that
//! each message is an array of a [`Request`] or a [`Reply`], and perhaps a `Blob`. The page sends
//! a worker one request at a time. Each request says all that is needed to answer it, so a worker
//! can be stopped and replaced at any moment.

mod scene;
mod study;
mod trace;

use lull_core::{NoGo, Scenario, TableSource, TableSummary, Units};
use serde::{Deserialize, Serialize};

pub use scene::*;
pub use serde_bytes::ByteBuf;
pub use study::*;
pub use trace::*;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Request {
    /// If the subject has a table, the packed table is attached.
    Ask(Box<Subject>, Question),
    /// Which of these saves most by waiting, if any saves more than `to_beat`?
    Screen {
        subjects: Vec<Subject>,
        to_beat: f64,
    },
    /// Reads the attached file, a scenario, a sequence, a table, or no-go areas for a map with these units.
    Open(TableSource, Box<Units>),
    MakeSampleTable,
    Study(Batch),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Reply {
    /// The share of the work that is done. Every other reply ends the request.
    Progress(f64),
    Answer(Answer),
    /// The scenario's index, and what it saves.
    Screened(Option<(usize, f64)>),
    Scenario(Box<Scenario>),
    Areas(NoGo),
    /// The text of a file that holds a sequence of scenes.
    Sequence(String),
    /// A table and a first trip across it. The packed table is attached.
    Table(Box<(TableSummary, Scenario)>),
    /// The sample's text is attached.
    SampleTable,
    Rows(Rows),
    /// The input cannot be used. A table's columns are given, if they are known.
    Refused {
        message: String,
        columns: Vec<String>,
    },
    /// The worker has panicked, and must be replaced.
    Crashed(String),
}
