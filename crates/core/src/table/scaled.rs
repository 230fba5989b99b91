//! A table as a field: a threat from the scenario's floor to 1.

use std::sync::{Arc, Mutex};

use super::coast::Coast;
use super::raster::Cell;
use super::squares::{self, Averaged};
use super::{TableSummary, notices};
use crate::field::{Land, Row, Source, Squares, Survey};
use crate::{Grid, Scenario, Units};

pub(super) struct Scaled {
    coast: Arc<Coast>,
    summary: TableSummary,
    grid: Grid,
    floor: f32,
    averaged: Option<Averaged>,
    /// Where the points of the last few sizes of picture are in the table. Finding out is most of a picture's work.
    cells: Mutex<Vec<Arc<[Cell]>>>,
}

impl Scaled {
    pub fn new(coast: Arc<Coast>, summary: TableSummary, scenario: &Scenario) -> Self {
        let (grid, floor) = (scenario.lattice(), scenario.field.floor as f32);
        let mut scaled = Self { coast, summary, grid, floor, averaged: None, cells: Mutex::default() };
        if squares::is_coarse(&scaled.coast.raster, &grid) && !scaled.summary.source.has_first_rules() {
            scaled.averaged = Some(Averaged::new(&scaled.coast, &grid, |level| scaled.threat(level)));
        }
        scaled
    }

    fn threat(&self, level: f32) -> f32 {
        self.floor + (1.0 - self.floor) * level
    }

    fn cells(&self, size: usize) -> Arc<[Cell]> {
        let mut known = self.cells.lock().expect("no panic is survived");
        let found = known.iter().find(|cells| cells.len() == size * size).cloned();
        found.unwrap_or_else(|| {
            let grid = Grid::new(size, self.grid.half_width, 1.0, 1.0);
            known.truncate(3);
            known
                .insert(0, grid.points().map(|point| self.coast.raster.cell(grid.position(point))).collect());
            known[0].clone()
        })
    }
}

impl Source for Scaled {
    fn fill(&self, size: usize, time: f64, slice: &mut [f32]) {
        let (raster, cells) = (&self.coast.raster, self.cells(size));
        let when = raster.locate(2, time);
        slice
            .iter_mut()
            .zip(&*cells)
            .for_each(|(threat, &cell)| *threat = self.threat(raster.level(cell, when)));
    }

    fn at(&self, position: [f64; 2], time: f64) -> f32 {
        let raster = &self.coast.raster;
        self.threat(raster.level(raster.cell(position), raster.locate(2, time)))
    }

    fn along(&self, from: Row, to: Row) -> (f64, f32) {
        self.coast.raster.along(from, to, |level| self.threat(level))
    }

    fn survey(&self) -> Option<&dyn Survey> {
        Some(self)
    }

    fn squares(&self) -> Option<&dyn Squares> {
        self.averaged.as_ref().map(|averaged| averaged as _)
    }
}

impl Survey for Scaled {
    fn units(&self) -> &Units {
        &self.summary.units
    }

    fn unit(&self) -> [f64; 2] {
        let (low, floor) = (self.summary.value_range[0], f64::from(self.floor));
        let step = self.summary.value_span() / (1.0 - floor);
        [low - step * floor, step]
    }

    fn value(&self, row: Row) -> Option<f64> {
        let level = self.coast.raster.known_level(row)?;
        // Further digits would be those of single precision.
        format!("{:.6e}", self.summary.value_range[0] + f64::from(level) * self.summary.value_span())
            .parse()
            .ok()
    }

    fn land(&self) -> Option<Arc<dyn Land>> {
        self.coast.barring(&self.summary.source)
    }

    fn calm_blanks(&self, size: usize, slice: &mut [f32]) {
        let cells = self.cells(size);
        let blank = slice.iter_mut().zip(&*cells).filter(|(_, cell)| !self.coast.has_data(**cell));
        blank.for_each(|(threat, _)| *threat = self.floor);
    }

    fn notices(&self, track: &[Row]) -> Vec<String> {
        let own = [
            notices::missing_on(track, &self.coast.raster, &self.summary),
            notices::distortion_of(track, &self.summary.units),
            notices::near_land(track, &self.coast),
            (self.averaged.is_some() && self.coast.has_land)
                .then(|| notices::closed_channels(&self.grid, &self.summary.units)),
        ];
        self.summary.notices.iter().cloned().chain(own.into_iter().flatten()).collect()
    }
}
