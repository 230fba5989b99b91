//! The files that are being read or previewed.

use lull_core::Scenario;

use super::awaited::Match;
use super::preview::Choices;
use crate::document::LoadedTable;
use crate::effect::Blob;

pub(super) struct Candidate {
    /// With whether they need the readers of NetCDF and GRIB.
    pub files: (Vec<Blob>, bool),
    pub choices: Choices,
    /// The table and a trip across it, once it has been read.
    pub read: Option<(LoadedTable, Scenario)>,
    /// Whether it is to be planned through as soon as it has been read.
    pub is_wanted: bool,
    /// How the files stand to those of the awaited link, if they are read for it.
    pub awaited: Option<Match>,
    /// Whether the choices are borrowed from another forecast's trip, and are to be dropped if they do not fit.
    pub is_on_trial: bool,
    /// Whether a worker has yet to be asked to read it.
    pub is_unsent: bool,
}

impl Candidate {
    pub fn new(files: (Vec<Blob>, bool), choices: Choices) -> Self {
        Self {
            files,
            choices,
            read: None,
            is_wanted: false,
            awaited: None,
            is_on_trial: false,
            is_unsent: false,
        }
    }
}
