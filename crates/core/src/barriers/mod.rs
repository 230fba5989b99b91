//! What a route may not do: enter a no-go polygon, barred land or a place with no data, or meet more threat than the limit.
//!
//! To a grid planner a barred state is one of infinite threat, so none can overlook it.

mod diagnosis;
mod geojson;
mod ground;
mod narrows;
mod no_go;
pub(crate) mod polygon;
mod raster;
mod shortest;
mod walls;

use std::ops::Range;

use crate::field::Passage;
use crate::{Field, Scenario};
pub(crate) use diagnosis::{
    least_limit, limit_in_words, stranded, too_long, why_no_route, why_no_route_even_with_waits,
};
pub(crate) use geojson::read_land;
pub(crate) use ground::{BarredGrids, Both, nearest_place, with_cut_moves};
pub(crate) use narrows::Narrows;
pub use no_go::NoGo;
pub(crate) use polygon::{Place, bounds};
pub(crate) use shortest::{length, shortest_way};
pub(crate) use walls::Walls;

/// A threat that equals the limit is within it, whatever f32 has made of the two.
const ROUNDING: f64 = 5e-7;

pub(crate) struct Barriers {
    pub walls: Walls,
    /// The most threat that may be met, as c. It is infinite if there is no limit.
    pub limit: f32,
    /// Which places of the trip have been moved off barred ground, in sentences.
    pub notices: Vec<String>,
}

impl Barriers {
    pub fn of(scenario: &Scenario, field: &Field, Passage { land, notices, .. }: Passage) -> Option<Self> {
        let limit =
            scenario.field.limit.map_or(f64::INFINITY, |limit| field.threat_of(limit) * (1.0 + ROUNDING));
        (scenario.has_barriers() || land.is_some()).then(|| Self {
            walls: Walls::new(&scenario.no_go, land, field.grid()),
            limit: limit as f32,
            notices,
        })
    }

    /// The threat at the point with this index, or infinity if that is barred. `worst` is the most in its square.
    #[inline]
    pub fn screen(&self, index: usize, threat: f32, worst: f32) -> f32 {
        if self.walls.barred[index] | (worst > self.limit) { f32::INFINITY } else { threat }
    }

    /// The same for part of a slice, in place.
    pub fn screen_row(&self, slice: &mut [f32], worst: Option<&[f32]>, row: Range<usize>) {
        let threats = slice[row.clone()].iter_mut().zip(&self.walls.barred[row.clone()]);
        let bar = |(threat, &is_barred): (&mut f32, &bool), worst: f32| {
            *threat = if is_barred | (worst > self.limit) { f32::INFINITY } else { *threat }
        };
        match worst {
            Some(worst) => threats.zip(&worst[row]).for_each(|(point, &worst)| bar(point, worst)),
            None => threats.map(|point| (*point.0, point)).for_each(|(own, point)| bar(point, own)),
        }
    }
}
