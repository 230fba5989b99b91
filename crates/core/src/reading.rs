//! What `lull_readers::open` is given.
//!
//! Programs build these two structs field by field, so they can never gain one. `lull_forecast::reading` has the forms that
//! grow, such as the menu with a file's flows in it.

pub use lull_forecast::reading::Bytes;
use serde::{Deserialize, Serialize};

use crate::{Progress, TableSource};

/// One attempt to read a table.
pub struct Reading<'a> {
    /// The user's choices.
    pub source: &'a TableSource,
    /// The places of the trip that are known, in the table's coordinates.
    pub trip: &'a [[f64; 2]],
    /// What there is to choose from. It is filled in even if the attempt fails.
    pub menu: &'a mut Menu,
    /// Is called with the share of the reading that is done.
    pub progress: Progress<'a>,
}

/// What a file offers to choose from.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Menu {
    /// The names of a text's columns.
    pub columns: Vec<String>,
    /// The variables that could be the value: each one's name, and a label for people.
    pub values: Vec<[String; 2]>,
    /// The name of each further dimension of the value, and its choices.
    pub levels: Vec<(String, Vec<String>)>,
}
