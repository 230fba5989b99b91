//! What a scenario says of the wind or current that carries the vehicle.

use serde::{Deserialize, Serialize};

use crate::{Hold, Tide, Vortex};

/// A flow is the sum of a stream, some vortices and a tide, or else it comes from the scenario's table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct FlowSettings {
    /// What the whole flow is multiplied by.
    pub strength: f64,
    /// Where the vehicle may stand still over the ground.
    pub hold: Hold,
    /// A velocity that is the same everywhere, at all times.
    pub stream: [f64; 2],
    /// Steady vortices.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub vortices: Vec<Vortex>,
    /// A tidal stream through a strait.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tide: Option<Tide>,
}

impl Default for FlowSettings {
    fn default() -> Self {
        Self { strength: 1.0, hold: Hold::Anywhere, stream: [0.0; 2], vortices: Vec::new(), tide: None }
    }
}

impl FlowSettings {
    pub(crate) fn is_default(&self) -> bool {
        *self == Self::default()
    }

    /// Whether it describes a flow of its own.
    pub(crate) fn has_pattern(&self) -> bool {
        self.stream != [0.0; 2] || !self.vortices.is_empty() || self.tide.is_some()
    }
}
