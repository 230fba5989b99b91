//! A sampled field with its prices and its barriers.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use lull_geometry::{Obstacle, Place, Point, Walls, Waypoint, indices_of_spans};
use serde::{Deserialize, Serialize};

use super::field::SampledField;
use crate::Prices;
use crate::grid_world::{GridWorld, Rectangle};

/// The prices of waiting, moving and being exposed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Costs {
    /// αw, per unit of time spent standing still.
    pub wait: f64,
    /// αm, per unit of distance.
    #[serde(rename = "move")]
    pub movement: f64,
    /// αe, per unit of threat and of time.
    pub exposure: f64,
}

/// A cost, split by cause.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct CostParts {
    /// For the threat met, moving or not.
    pub exposure: f64,
    /// For the distance driven.
    pub moving: f64,
    /// For the time spent standing still.
    pub waiting: f64,
}

impl CostParts {
    /// The whole cost.
    pub fn sum(self) -> f64 {
        self.exposure + self.moving + self.waiting
    }
}

/// What a route may not do: touch a wall, or meet more threat than the limit.
struct Barriers {
    walls: Walls,
    /// It is infinite if there is no limit.
    limit: f32,
}

impl Barriers {
    /// Makes the threat infinite at the barred points in `part` of a slice. The limit is compared with `worst` if that is
    /// given, and otherwise with the slice itself.
    #[inline]
    fn bar(&self, slice: &mut [f32], worst: Option<&[f32]>, part: Range<usize>) {
        let threats = slice[part.clone()].iter_mut().zip(&self.walls.barred()[part.clone()]);
        let bar = |(threat, &is_walled): (&mut f32, &bool), worst: f32| {
            *threat = if is_walled | (worst > self.limit) { f32::INFINITY } else { *threat }
        };
        match worst {
            Some(worst) => threats.zip(&worst[part]).for_each(|(point, &worst)| bar(point, worst)),
            None => threats.map(|point| (*point.0, point)).for_each(|(own, point)| bar(point, own)),
        }
    }
}

/// A square map: its threat, its prices and its barriers. Clones share the samples.
#[derive(Clone)]
pub struct MapWorld {
    pub(crate) field: SampledField,
    pub(crate) costs: Costs,
    pub(crate) prices: Prices,
    barriers: Option<Arc<Barriers>>,
}

impl MapWorld {
    /// A map with no barriers.
    pub fn new(field: SampledField, costs: Costs) -> Self {
        let grid = field.grid();
        let prices = Prices {
            wait: costs.wait * grid.step_time,
            movement: costs.movement * grid.spacing,
            exposure: costs.exposure * grid.step_time,
        };
        Self { field, costs, prices, barriers: None }
    }

    /// Bars some polygons, some land, and any threat above a limit.
    pub fn with_barriers(
        self,
        polygons: &[Vec<Place>],
        land: Option<Arc<dyn Obstacle>>,
        limit: Option<f32>,
    ) -> Self {
        let barriers = (!polygons.is_empty() || land.is_some() || limit.is_some()).then(|| {
            Arc::new(Barriers {
                walls: Walls::new(polygons, land, self.field.grid()),
                limit: limit.unwrap_or(f32::INFINITY),
            })
        });
        Self { barriers, ..self }
    }

    /// Its threat.
    pub fn field(&self) -> &SampledField {
        &self.field
    }

    /// What one step on the grid costs.
    pub fn prices(&self) -> Prices {
        self.prices
    }

    /// The barriers that do not change with time. It is `Some` if the map has any barrier, even only a limit, so the walls
    /// may be empty.
    #[inline]
    pub fn walls(&self) -> Option<&Walls> {
        self.barriers.as_ref().map(|barriers| &barriers.walls)
    }

    /// The most threat that may be met, if there is a limit.
    #[inline]
    pub fn limit(&self) -> Option<f32> {
        self.barriers.as_ref().map(|barriers| barriers.limit).filter(|&limit| limit < f32::INFINITY)
    }

    /// Whether a straight leg from a free place touches no wall.
    pub fn is_clear(&self, from: Place, to: Place) -> bool {
        self.walls().is_none_or(|walls| walls.is_clear(from, to))
    }

    /// The mean threat on a straight leg, and the highest. With a limit, that is the highest in any member.
    pub fn along(&self, from: Waypoint, to: Waypoint) -> (f64, f32) {
        let (mean, most) = self.field.along(from, to);
        (mean, self.limit().map_or(most, |_| most.max(self.field.worst_in_members(from, to))))
    }

    /// The cost of going from `from` at `step` to `to`, which is the same point or a neighbour. It is infinite if `to` is barred then.
    #[inline]
    pub fn step_cost(&self, from: Point, to: Point, step: usize) -> f64 {
        self.prices.step(from == to, self.threat(to, step + 1))
    }

    /// The threat at every point at one step, row by row. It is infinite where a point is barred.
    pub fn barred_slice(&self, step: usize) -> Cow<'_, [f32]> {
        self.slice(step)
    }

    /// This map with another field on the same grid and scale, such as one member of its own.
    pub(crate) fn with_field(&self, field: SampledField) -> Self {
        Self { field, barriers: self.barriers.clone(), ..*self }
    }

    fn worst_slice(&self, step: usize) -> Option<Cow<'_, [f32]>> {
        self.limit().and_then(|_| self.field.worst_slice(step))
    }
}

impl GridWorld for MapWorld {
    #[inline]
    fn rectangle(&self) -> Rectangle {
        let [width, height] = self.field.grid().shape();
        Rectangle { width, height }
    }

    #[inline]
    fn prices(&self) -> Prices {
        self.prices
    }

    fn range(&self) -> [f32; 2] {
        self.field.range()
    }

    fn has_barriers(&self) -> bool {
        self.barriers.is_some() || self.field.has_barred_states
    }

    #[inline]
    fn threat(&self, point: Point, step: usize) -> f32 {
        let threat = self.field.at(point, step);
        let Some(barriers) = &self.barriers else { return threat };
        let worst = self.limit().and_then(|_| self.field.worst_at(self.field.grid().index(point), step));
        if barriers.walls.bars(point) | (worst.unwrap_or(threat) > barriers.limit) {
            f32::INFINITY
        } else {
            threat
        }
    }

    fn slice(&self, step: usize) -> Cow<'_, [f32]> {
        let mut slice = self.field.slice(step);
        if let Some(barriers) = &self.barriers {
            barriers.bar(slice.to_mut(), self.worst_slice(step).as_deref(), 0..self.field.grid().area());
        }
        slice
    }

    #[inline]
    fn ready_slice(&self, step: usize) -> Option<&[f32]> {
        if self.barriers.is_some() { None } else { self.field.whole_slice(step) }
    }

    fn fill_part(&self, step: usize, spans: &[Range<usize>], slice: &mut [f32]) {
        let (whole, worst, width) =
            (self.field.whole_slice(step), self.worst_slice(step), self.rectangle().width);
        if whole.is_none() {
            self.field.fill_part(step, spans, slice);
        }
        // With no barriers there is nothing left to do: a whole slice would have come from `ready_slice`, and not from here.
        let Some(barriers) = self.barriers.as_deref() else { return };
        for part in indices_of_spans(spans, width) {
            whole.into_iter().for_each(|whole| slice[part.clone()].copy_from_slice(&whole[part.clone()]));
            barriers.bar(slice, worst.as_deref(), part);
        }
    }

    #[inline]
    fn stored_slice(&self, step: usize) -> Option<&[f32]> {
        self.field.stored_slice(step)
    }

    #[inline]
    fn unbarred_threat(&self, point: Point, step: usize) -> f32 {
        self.field.at(point, step)
    }

    fn walled_points(&self) -> Option<&[bool]> {
        self.walls().map(Walls::barred)
    }
}
