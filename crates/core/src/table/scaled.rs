//! A table as a field: a threat from the scenario's floor to 1.

use std::sync::Arc;

use super::ground::Ground;
use super::plots::Plots;
use super::raster::Raster;
use super::squares::{self, Averaged};
use super::{TableSummary, highest, notices};
use crate::field::{Passage, Row, Source, Squares, Survey};
use crate::{Grid, Scenario};

pub(super) struct Scaled {
    raster: Arc<Raster>,
    ground: Arc<Ground>,
    summary: Arc<TableSummary>,
    plots: Arc<Plots>,
    grid: Grid,
    floor: f32,
    averaged: Option<Averaged>,
}

fn threat(floor: f32, level: f32) -> f32 {
    floor + (1.0 - floor) * level
}

impl Scaled {
    fn value_of(&self, level: f32) -> Option<f64> {
        let value = self.summary.value_range[0] + f64::from(level) * self.summary.value_span();
        // Further digits would be those of single precision.
        format!("{value:.6e}").parse().ok()
    }

    /// One for each of a table's rasters.
    pub fn all(
        ground: &Arc<Ground>,
        rasters: &[Arc<Raster>],
        summary: &TableSummary,
        scenario: &Scenario,
    ) -> impl Iterator<Item = Self> {
        let (grid, floor) = (scenario.lattice(), scenario.field.floor as f32);
        let is_coarse = squares::is_coarse(&ground.data.raster, &grid) && !summary.source.has_first_rules();
        let averaged =
            is_coarse.then(|| Averaged::all(&ground.data, rasters, &grid, |level| threat(floor, level)));
        let mut averaged = averaged.into_iter().flatten();
        let (summary, plots) = (Arc::new(summary.clone()), Arc::new(Plots::new(grid.half_width)));
        rasters.iter().map(move |raster| {
            let (raster, ground, summary, plots) =
                (raster.clone(), ground.clone(), summary.clone(), plots.clone());
            Self { raster, ground, summary, plots, grid, floor, averaged: averaged.next() }
        })
    }
}

impl Source for Scaled {
    fn fill(&self, size: usize, time: f64, slice: &mut [f32]) {
        self.plots.fill(&self.raster, size, time, slice);
        slice.iter_mut().for_each(|level| *level = threat(self.floor, *level));
    }

    fn at(&self, position: [f64; 2], time: f64) -> f32 {
        let raster = &self.raster;
        threat(self.floor, raster.level(raster.cell(position), raster.locate(2, time)))
    }

    fn along(&self, from: Row, to: Row) -> (f64, f32) {
        self.raster.along(from, to, |level| threat(self.floor, level))
    }

    fn survey(&self) -> Option<&dyn Survey> {
        Some(self)
    }

    fn squares(&self) -> Option<&dyn Squares> {
        self.averaged.as_ref().map(|averaged| averaged as _)
    }
}

impl Survey for Scaled {
    fn summary(&self) -> &TableSummary {
        &self.summary
    }

    fn unit(&self) -> [f64; 2] {
        let (low, floor) = (self.summary.value_range[0], f64::from(self.floor));
        let step = self.summary.value_span() / (1.0 - floor);
        [low - step * floor, step]
    }

    fn value(&self, row: Row) -> Option<f64> {
        self.value_of(self.raster.known_level(row)?)
    }

    fn highest_value(&self, track: &[Row]) -> Option<f64> {
        let on_legs = track.windows(2).map(|leg| highest::on_leg(&self.raster, leg[0], leg[1]));
        self.value_of(on_legs.chain([self.raster.known_level(*track.first()?)]).flatten().reduce(f32::max)?)
    }

    fn passage(&self, scenario: &Scenario) -> Passage {
        self.ground.passage(&scenario.stops(), scenario.grid)
    }

    fn crosses_land(&self, from: [f64; 2], to: [f64; 2]) -> bool {
        self.ground.crosses_land(from, to)
    }

    fn calm_blanks(&self, size: usize, slice: &mut [f32]) {
        self.plots.with_cells(&self.raster, size, |cells| {
            let blank = slice.iter_mut().zip(cells).filter(|(_, cell)| !self.ground.data.has_data(**cell));
            blank.for_each(|(threat, _)| *threat = self.floor);
        })
    }

    fn notices(&self, track: &[Row], stops: &[[f64; 2]]) -> Vec<String> {
        let own = [
            notices::missing_on(track, &self.raster, &self.summary),
            notices::distortion_of(track, &self.summary.units),
            self.ground.notice(track, stops, &self.grid, self.summary.source.land.as_ref()),
            notices::near_land(track, &self.ground.data),
            (self.averaged.is_some() && self.ground.data.has_land)
                .then(|| notices::closed_channels(&self.grid, &self.summary.units)),
        ];
        self.summary.notices.iter().cloned().chain(own.into_iter().flatten()).collect()
    }
}
