//! The messages between the page and its workers.
//!
//! A worker first posts the name of its release as a plain string, which any release can read. After that
//! each message is an array of a [`Request`] or a [`Reply`], and any `Blob`s that go with it. The page sends
//! a worker one request at a time. Each request says all that is needed to answer it, so a worker
//! can be stopped and replaced at any moment.

mod drawing;
mod first_download;
mod flow;
mod homework;
mod members;
mod packing;
mod questions;
mod roads;
mod scene;
mod shading;
mod study;
mod trace;

pub use drawing::*;
pub use first_download::*;
pub use flow::FlowPicture;
pub use homework::*;
use lull_core::export::svg::Line;
use lull_core::{Costs, NoGo, Plan, Planner, Scenario, TableSource, TableSummary, Units};
use lull_forecast::reading::{Menu, UsualWay};
pub use members::*;
pub use questions::*;
pub use roads::*;
pub use scene::*;
use serde::{Deserialize, Serialize};
pub use serde_bytes::ByteBuf;
pub use shading::Shading;
pub use study::*;
pub use trace::*;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Request {
    /// Asks a question about a subject. If the subject has a table, the packed table is attached.
    Ask(Box<Subject>, Question),
    /// Asks which of these scenarios saves most by waiting, if any saves more than `to_beat`.
    Screen {
        subjects: Vec<Subject>,
        to_beat: f64,
    },
    /// Reads the attached files: a scenario, a sequence, no-go areas, or a table.
    Open(Box<Opening>),
    MakeSampleTable,
    Study(Batch),
    /// Asks for a plan as a file. Which of the track's corners may be left out depends on the barriers and the threat,
    /// so any table is attached.
    Export(Box<Subject>, Planner, Box<Plan>, RouteFile),
    /// Asks for a subject with roads as a scenario file or, if a planner is named, for its route as CSV.
    ExportRoads(Box<Subject>, Option<Planner>),
    Draw(Box<Subject>, Box<Sketch>),
    /// Asks for the map as SVG with some routes on it, at one moment or else at four. Any table is attached.
    Figure(Box<Subject>, Vec<Line>, Option<f64>),
    /// Asks for the marks of the route files with these names. They are attached, after any table.
    Mark(Box<Subject>, Vec<String>),
    /// Asks how A* fares with a formula as its heuristic, and if so flagged for its events. Any table is attached.
    TryHeuristic(Box<Subject>, String, bool),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum RouteFile {
    Gpx,
    GeoJson,
    Timetable,
}

/// The picture of a table's blanks, the places that never have a value, has this many pixels along each side.
pub const BLANKS_SIZE: usize = 768;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Opening {
    pub source: TableSource,
    pub trip: Trip,
    /// The units of the map on screen, by which a file of no-go areas is placed on that map.
    pub units: Units,
    /// Whether the files are known to need the readers of NetCDF, GRIB and archives, which are a module of their own.
    pub needs_readers: bool,
    /// How to decide between sea, land and air if the source's `by` does not say.
    pub usual_way: UsualWay,
    /// Whether the world's coastlines are attached, after the source's own files.
    pub has_coastlines: bool,
}

/// Places in a table's own coordinates. An end that is not given is left to the worker.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Trip {
    pub start: Option<[f64; 2]>,
    pub via: Vec<[f64; 2]>,
    pub goal: Option<[f64; 2]>,
}

impl Trip {
    pub fn through(places: &[[f64; 2]]) -> Self {
        let via = places.get(1..places.len().saturating_sub(1)).unwrap_or_default().to_vec();
        Self { start: places.first().copied(), via, goal: places.last().copied() }
    }

    /// The start, the points to pass and the goal, as far as they are given.
    pub fn places(&self) -> Vec<[f64; 2]> {
        self.start.iter().chain(&self.via).chain(&self.goal).copied().collect()
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct OpenedTable {
    pub summary: TableSummary,
    /// A first trip across the table, for the page to open with.
    pub scenario: Scenario,
    pub menu: Menu,
    /// 1 for each pixel of the map that never has a value, row by row from the least y. It is empty if there is none.
    pub blanks: ByteBuf,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Reply {
    /// The share of the work that is done. Every other reply ends the request.
    Progress(f64),
    Answer(Answer),
    /// The index of the scenario that saves most, and its saving, if any beat the mark.
    Screened(Option<(usize, f64)>),
    Scenario(Box<Scenario>),
    /// The roads of a scenario file, its prices and its horizon.
    Roads(Roads, Costs, f64),
    Drawing(Drawing),
    /// The no-go areas of a file, with any notice about them for the user.
    Areas(NoGo, Option<String>),
    /// The text of a file that holds a sequence of scenes.
    Sequence(String),
    /// A table has been read. Its packed values are attached.
    Table(Box<OpenedTable>),
    /// The files are routes, to be marked.
    Routes,
    /// Each route's mark, and all of them as CSV.
    Marks(Vec<Marked>, String),
    Trial(Box<Trial>),
    /// This worker lacks the readers that the files need.
    NeedsReaders,
    /// The sample table has been made. Its text is attached.
    SampleTable,
    Rows(Rows),
    /// The exported file's text, with notices about it for the user.
    Exported(String, Vec<String>),
    /// The input cannot be used. `menu` lists the table's variables and levels, as far as they were read, so that the
    /// user can choose again.
    Refused {
        message: String,
        menu: Menu,
    },
    /// The worker has panicked, and must be replaced.
    Crashed(String),
}
