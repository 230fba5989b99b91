//! A road network, as the page names it and as the map draws it.

use std::rc::Rc;

use lull_core::Units;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

/// A link's threat is sampled at this many times, from 0 to the horizon.
pub const ROAD_SAMPLES: usize = 100;

/// The diagram of distance against time shows every edge if the horizon has no more steps than this.
const MOST_DRAWN_STEPS: f64 = 40.0;

/// Whether the diagram of distance against time shows every edge.
pub fn shows_edges(step: f64, horizon: f64) -> bool {
    horizon <= MOST_DRAWN_STEPS * step
}

/// The roads of a subject. Their prices and their horizon are those of the subject's scenario.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Roads {
    /// The text of the user's own scenario file. It is empty for the truck's network.
    pub file: Rc<str>,
    /// Δ, in minutes.
    pub step: f64,
    /// When an express train leaves for the truck's goal, if there is a railway.
    pub express: Option<f64>,
}

/// A network, laid on the map.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct RoadMap {
    /// Each place's name, where it is, and whether a vehicle may wait there. The start comes first, and the goal last.
    pub places: Vec<(String, [f64; 2], bool)>,
    /// For each link in turn, where it begins and where it ends.
    pub links: Vec<[f64; 2]>,
    /// For each link in turn, [`ROAD_SAMPLES`] [levels](crate::Shading::level) of its threat.
    pub levels: ByteBuf,
    pub units: Units,
    /// What the file says of its network.
    pub note: String,
}
