//! The files that are being read or previewed.

use lull_core::Scenario;

use super::awaited::Match;
use super::preview::Choices;
use crate::document::LoadedTable;
use crate::effect::Blob;

#[derive(Default)]
pub(super) struct Candidate {
    /// The files, and whether they need the readers of NetCDF and GRIB.
    pub files: (Vec<Blob>, bool),
    /// The files as the user gave them, each with its own name.
    pub given: Vec<(String, Blob)>,
    pub choices: Choices,
    /// The table and a trip across it, once the files have been read.
    pub read: Option<(LoadedTable, Scenario)>,
    /// Whether the table is to be used as soon as it has been read, without waiting for the user to confirm.
    pub is_wanted: bool,
    /// How the files were matched with those of the awaited link, if they are read for that link.
    pub awaited: Option<Match>,
    /// Whether the choices are borrowed from another forecast's trip, and are to be dropped if they do not fit.
    pub is_tentative: bool,
    /// Whether the files have yet to be sent to a worker.
    pub is_unsent: bool,
}

impl Candidate {
    pub fn new(files: (Vec<Blob>, bool), choices: Choices) -> Self {
        Self { files, choices, ..Self::default() }
    }
}
