//! A table as a field: a threat from the scenario's floor to 1, or its values as they are.

use std::ops::Range;
use std::sync::Arc;

use lull_geometry::{Flow, Grid, Place, Point, Source, Squares, Waypoint, indices_of_spans};

use crate::flow::field::FlowField;
use crate::ground::{Ground, Passage};
use crate::plots::Plots;
use crate::raster::Raster;
use crate::squares::{self, Averaged};
use crate::{TableSummary, highest, notices};

/// A forecast, or one of its members, as the threat on one grid. It also knows the forecast's own values.
pub struct Scaled {
    raster: Arc<Raster>,
    ground: Arc<Ground>,
    summary: Arc<TableSummary>,
    plots: Arc<Plots>,
    grid: Grid,
    /// The threats that the levels 0 and 1 stand for.
    range: [f32; 2],
    averaged: Option<Averaged>,
    flow_field: Option<Arc<FlowField>>,
    /// The same. Holding it as a trait object keeps its code out of a program that reads no table.
    flow: Option<Arc<dyn Flow>>,
}

fn threat([least, most]: [f32; 2], level: f32) -> f32 {
    least + (most - least) * level
}

impl Scaled {
    fn value_of(&self, level: f32) -> Option<f64> {
        let value = self.summary.value_range[0] + f64::from(level) * self.summary.value_span();
        if !self.summary.has_threat() {
            return None;
        }
        // Round to seven digits, since the levels are f32 and further digits would be noise.
        format!("{value:.6e}").parse().ok()
    }

    /// One for each of a table's rasters.
    pub(crate) fn all(
        ground: &Arc<Ground>,
        rasters: &[Arc<Raster>],
        flow: Option<Arc<FlowField>>,
        summary: &TableSummary,
        grid: Grid,
        floor: f32,
    ) -> impl Iterator<Item = Self> {
        let range = match summary.source.as_is {
            _ if !summary.has_threat() => [floor; 2],
            true => summary.value_range.map(|value| value as f32),
            false => [floor, 1.0],
        };
        let is_coarse = squares::is_coarse(&ground.data.raster, &grid) && !summary.source.has_first_rules();
        let averaged = is_coarse
            .then(|| Averaged::all(&ground.data.is_land, rasters, &grid, |level| threat(range, level)));
        let mut averaged = averaged.into_iter().flatten();
        let (summary, plots) = (Arc::new(summary.clone()), Arc::new(Plots::new(grid.half_width)));
        rasters.iter().map(move |raster| {
            let (raster, ground, summary, plots) =
                (raster.clone(), ground.clone(), summary.clone(), plots.clone());
            let (flow_field, flow) = (flow.clone(), flow.clone().map(|flow| flow as _));
            Self { raster, ground, summary, plots, grid, range, averaged: averaged.next(), flow_field, flow }
        })
    }

    /// What was understood of the file.
    pub fn summary(&self) -> &TableSummary {
        &self.summary
    }

    /// As [`Forecast::flow`](crate::Forecast::flow). All members have the same.
    pub fn flow(&self) -> Option<Arc<dyn Flow>> {
        self.flow.clone()
    }

    /// The least and the greatest threat. With only a flow, both are the floor.
    pub fn range(&self) -> [f32; 2] {
        self.range
    }

    /// The value, in the table's own unit, that a threat of 0 stands for, and what each 1 of threat adds to it.
    pub fn unit(&self) -> [f64; 2] {
        if self.summary.source.as_is {
            return [0.0, 1.0];
        }
        let (low, floor) = (self.summary.value_range[0], f64::from(self.range[0]));
        let step = self.summary.value_span() / (1.0 - floor);
        [low - step * floor, step]
    }

    /// The table's own value at a place and time, unless it is missing.
    pub fn value(&self, at: Waypoint) -> Option<f64> {
        self.value_of(self.raster.known_level(at)?)
    }

    /// The highest of the table's values anywhere on a track.
    pub fn highest_value(&self, track: &[Waypoint]) -> Option<f64> {
        let on_legs = track.windows(2).map(|leg| highest::on_leg(&self.raster, leg[0], leg[1]));
        self.value_of(on_legs.chain([self.raster.known_level(*track.first()?)]).flatten().reduce(f32::max)?)
    }

    /// The ground that is barred to a trip through some places, and those places once they are moved off it.
    pub fn passage(&self, stops: &[Place]) -> Passage {
        self.ground.passage(stops, self.grid.size)
    }

    /// The edges of the drawn coast, on the map.
    pub fn coastline(&self) -> &[[Place; 2]] {
        self.ground.coasts.drawn.as_ref().map_or(&[], |drawing| &drawing.edges)
    }

    /// Whether a straight leg crosses the drawn coast, barred or not.
    pub fn crosses_land(&self, from: Place, to: Place) -> bool {
        self.ground.crosses_land(from, to)
    }

    /// Sets to `value` each point of a `size` × `size` picture at which the table never has a value.
    pub fn fill_blanks<T: Copy>(&self, size: usize, picture: &mut [T], value: T) {
        self.plots.with_cells(&self.raster, size, |cells| {
            let blank = picture.iter_mut().zip(cells).filter(|(_, cell)| !self.ground.data.has_data(**cell));
            blank.for_each(|(point, _)| *point = value);
        })
    }

    /// What a person should know before they trust a track through some places, in sentences.
    pub fn notices(&self, track: &[Waypoint], stops: &[Place]) -> Vec<String> {
        let own = [
            notices::missing_on(track, &self.raster, &self.summary).filter(|_| self.summary.has_threat()),
            self.flow_field.as_ref().and_then(|flow| notices::flow_missing_on(track, flow, &self.summary)),
            notices::distortion_of(track, &self.summary.units),
            self.ground.notice(track, stops, &self.grid, self.summary.source.land.as_ref()),
            notices::near_land(track, &self.ground.data),
            (self.averaged.is_some() && self.ground.data.has_land)
                .then(|| notices::closed_channels(&self.grid, &self.summary.units)),
        ];
        self.summary.notices.iter().cloned().chain(own.into_iter().flatten()).collect()
    }
}

impl Source for Scaled {
    fn fill(&self, size: usize, time: f64, slice: &mut [f32]) {
        self.plots.fill(&self.raster, size, time, slice);
        slice.iter_mut().for_each(|level| *level = threat(self.range, *level));
    }

    fn can_fill_part(&self) -> bool {
        true
    }

    fn fill_part(&self, time: f64, spans: &[Range<usize>], slice: &mut [f32]) {
        self.plots.fill_part(&self.raster, time, spans, slice);
        for part in indices_of_spans(spans, spans.len()) {
            slice[part].iter_mut().for_each(|level| *level = threat(self.range, *level));
        }
    }

    fn at_point(&self, grid: &Grid, point: Point, time: f64) -> f32 {
        let (raster, mut cell) = (&self.raster, None);
        self.plots.with_cells(raster, grid.size, |cells| cell = cells[grid.index(point)]);
        threat(self.range, raster.level(cell, raster.locate(2, time)))
    }

    fn at(&self, position: [f64; 2], time: f64) -> f32 {
        let raster = &self.raster;
        threat(self.range, raster.level(raster.cell(position), raster.locate(2, time)))
    }

    fn along(&self, from: Waypoint, to: Waypoint) -> (f64, f32) {
        self.raster.along(from, to, |level| threat(self.range, level))
    }

    fn squares(&self) -> Option<&dyn Squares> {
        self.averaged.as_ref().map(|averaged| averaged as _)
    }
}
