//! A scenario's settings for the multiresolution planners.

use lull_planning::multires::{CellModel, Vision};
use serde::{Deserialize, Serialize};

/// How a multiresolution vehicle sees the field.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Multires {
    /// How it judges a large cell.
    pub model: CellModel,
    /// A cell splits if it is within this many cells of the vehicle's own.
    #[serde(deserialize_with = "super::file::whole_number")]
    pub window: usize,
    /// The order of the `paper` model's Taylor series in time, from 0 to 2.
    #[serde(deserialize_with = "super::file::whole_number")]
    pub order: usize,
}

impl Default for Multires {
    fn default() -> Self {
        Self { model: CellModel::Refined, window: 2, order: 2 }
    }
}

impl Multires {
    pub(crate) fn is_default(&self) -> bool {
        *self == Self::default()
    }

    pub(crate) fn vision(self) -> Vision {
        Vision { model: self.model, window: self.window, order: self.order }
    }
}
