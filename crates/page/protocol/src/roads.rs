//! A road network, as the page names it and as the map draws it.

use lull_core::Units;
pub use lull_links::state::{Roads, shows_edges};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

/// A link's threat is sampled at this many times, from 0 to the horizon.
pub const ROAD_SAMPLES: usize = 100;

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
