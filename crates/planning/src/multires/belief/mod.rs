//! What a multiresolution vehicle knows from where it stands.
//!
//! It has a chart of the walls, which do not move. It knows the threat at each nearby point, at every step. Of a large cell it
//! knows only what its [`CellModel`] gives: one forecast for the whole cell, or the threat on a few crossings.

mod approximation;
mod crossing;
mod drawing;
mod haar;
mod patch;
mod taylor;

pub use approximation::Approximation;
use std::ops::Range;

pub(super) use crossing::CellCrossing;
use lull_geometry::{Action, Point};
pub(super) use patch::Patch;
use serde::{Deserialize, Serialize};
use taylor::{CellSeries, Taylor};

use super::cells::{Cell, decompose, window_at};
use crate::Prices;
use crate::grid_world::GridWorld;
use crate::map::{MapProblem, MapWorld};

/// How a large cell's threat, and the cost of crossing it, are judged.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum CellModel {
    /// By a Taylor series about time 0, as in the paper.
    Paper,
    /// By the true threat along its sides and its cheapest diagonal, at the time of crossing.
    Refined,
}

/// How coarsely a vehicle sees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Vision {
    /// How it judges a large cell.
    pub model: CellModel,
    /// A cell splits if it is within this many cells of the vehicle's own. It must be at least 1.
    pub window: usize,
    /// The order of the `paper` model's Taylor series in time, from 0 to 2.
    pub order: usize,
}

impl Vision {
    /// How many cells a vehicle in the middle of an N × N grid has around it. N must be a power of two.
    pub fn cell_count(&self, size: usize) -> usize {
        decompose(size, Point { i: size / 2, j: size / 2 }, self.window).len()
    }
}

/// What the vehicle is told before it sets out.
#[derive(Clone, Copy)]
pub(super) struct TripFacts {
    /// The points along a side of the map.
    pub size: usize,
    pub goal: Point,
    pub deadline: usize,
    pub prices: Prices,
    pub least_threat: f32,
    pub has_limit: bool,
}

impl TripFacts {
    /// No move costs less than this.
    pub fn least_move(&self) -> f64 {
        self.prices.step(false, self.least_threat)
    }
}

/// Holds the true field, and makes beliefs of it.
pub(super) struct Sensor {
    truth: MapWorld,
    facts: TripFacts,
    vision: Vision,
    /// The `paper` model's forecast.
    taylor: Option<Taylor>,
    /// If there are walls, the fewest moves round them to the goal, from each point that has a way.
    moves_left: Option<Vec<Option<usize>>>,
}

impl Sensor {
    pub fn new(MapProblem { world, trip, grid, .. }: &MapProblem, vision: Vision) -> Self {
        let (mut truth, is_papers) = (world.clone(), vision.model == CellModel::Paper);
        // The paper's search reads the threat a point at a time, and comes back to the same points again and again.
        truth.field.is_sparse &= !is_papers;
        let facts = TripFacts {
            size: grid.size,
            goal: trip.goal,
            deadline: trip.deadline,
            prices: world.prices,
            least_threat: world.range()[0],
            has_limit: world.limit().is_some(),
        };
        let taylor = is_papers.then(|| Taylor::new(&truth.field, vision.order));
        Self {
            truth,
            facts,
            vision,
            taylor,
            moves_left: world.walls().map(|walls| walls.moves_from(trip.goal)),
        }
    }

    pub fn belief_at(&self, vehicle: Point) -> Belief<'_> {
        Belief { sensor: self, vehicle, cells: decompose(self.facts.size, vehicle, self.vision.window) }
    }
}

/// All that a vehicle at one point can know. A caller may look up walls anywhere, but cannot ask for the threat at a point
/// of its choosing.
pub(super) struct Belief<'a> {
    sensor: &'a Sensor,
    vehicle: Point,
    cells: Vec<Cell>,
}

impl<'a> Belief<'a> {
    pub fn facts(&self) -> TripFacts {
        self.sensor.facts
    }

    pub fn vehicle(&self) -> Point {
        self.vehicle
    }

    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// The chart: for each point, whether it is in a wall.
    pub fn walled_points(&self) -> Option<&[bool]> {
        self.sensor.truth.walled_points()
    }

    /// The fewest moves round the walls from a point to the goal, if there is any way.
    pub fn moves_left(&self, point: Point) -> Option<usize> {
        let Sensor { truth, facts, moves_left, .. } = self.sensor;
        moves_left
            .as_ref()
            .map_or(Some(point.moves_to(facts.goal)), |moves| moves[truth.rectangle().index(point)])
    }

    /// Where an action leads the vehicle from a step, and the threat that it meets there, unless that is barred or off the map.
    pub fn outcome_of(&self, action: Action, step: usize) -> Option<(Point, f32)> {
        let truth = &self.sensor.truth;
        let to = truth.rectangle().after(self.vehicle, action)?;
        Some((to, truth.threat(to, step + 1))).filter(|(_, threat)| threat.is_finite())
    }

    /// The `paper` model's view: one threat for each cell. A vehicle with the other model has none.
    pub fn cell_threats(&'a self) -> Option<CellThreats<'a>> {
        let taylor = self.sensor.taylor.as_ref()?;
        Some(CellThreats {
            belief: self,
            forecasts: self.cells.iter().map(|&cell| taylor.forecast(cell)).collect(),
        })
    }

    /// The `refined` model's view: one patch for each size of cell. The patch of side s is the area of the cells of side 2s
    /// that lie in the vehicle's window, and so are split. The coarsest patch comes first, and covers the map.
    pub fn patches(&self) -> Vec<Patch> {
        let Sensor { facts: facts @ TripFacts { size, .. }, vision, .. } = *self.sensor;
        let mut patches = Vec::new();
        for side in (0..size.ilog2()).map(|level| 1 << level) {
            let parents = window_at(size, self.vehicle, vision.window, 2 * side);
            let points = parents.map(|range| 2 * side * range.start..2 * side * range.end);
            let covers_map = points.iter().all(|range| range.len() == size);
            patches.push(Patch::new(facts.goal, size, side, points));
            if covers_map {
                break;
            }
        }
        patches.reverse();
        patches
    }

    /// For each crossing, and each step of arrival in its range, returns the summed threat above the field's least. It is
    /// infinite where the crossing is barred. Callers can get crossings only from the [patches](Belief::patches).
    pub fn survey(&self, crossings: &[(CellCrossing, Range<usize>)]) -> Vec<Vec<f32>> {
        crossing::survey(&self.sensor.truth, crossings)
    }

    /// The threat that the vehicle takes each of some of its cells to have at a step, to draw. It leaves barriers out.
    pub fn summary(&self, step: usize, is_wanted: impl Fn(&Cell) -> bool) -> Vec<(Cell, f32)> {
        let Sensor { truth, facts, taylor, .. } = self.sensor;
        let cells: Vec<_> = self.cells.iter().copied().filter(is_wanted).collect();
        let of_paper = |taylor: &Taylor, cell: Cell| match cell.side {
            1 => truth.field.at(cell.corner, step),
            _ => taylor.forecast(cell).mean(step, step),
        };
        let threats = match taylor {
            Some(taylor) => cells.iter().map(|&cell| of_paper(taylor, cell)).collect(),
            None => drawing::cell_means(
                &MapWorld::new(truth.field.clone(), truth.costs),
                (facts.goal, facts.deadline),
                &cells,
                step,
            ),
        };
        cells.into_iter().zip(threats).collect()
    }

    /// The open crossings of the large cells at a step, to draw: their ends, and the mean threat on each. The `paper` model has none.
    pub fn open_crossings(&self, step: usize) -> Vec<([Point; 2], f32)> {
        let Sensor { truth, facts, taylor, .. } = self.sensor;
        drawing::open_crossings(
            truth,
            (facts.goal, facts.deadline),
            if taylor.is_some() { &[] } else { &self.cells },
            step,
        )
    }
}

/// The threat in each of a belief's cells, as the `paper` model has it.
pub(super) struct CellThreats<'a> {
    belief: &'a Belief<'a>,
    forecasts: Vec<CellSeries>,
}

impl CellThreats<'_> {
    /// The threat that a vehicle meets if it starts into cell number `index` at `step`. It is exact in a cell of side 1, and
    /// infinite if that cell is barred. In a larger cell it is the forecast's mean over the steps of crossing.
    #[inline]
    pub fn on_entering(&self, index: usize, step: usize) -> f32 {
        match self.belief.cells[index] {
            Cell { corner, side: 1 } => self.belief.sensor.truth.threat(corner, step + 1),
            Cell { side, .. } => self.forecasts[index].mean(step, step + side),
        }
    }
}
