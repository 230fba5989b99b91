//! A forecast that has been read.

use std::sync::Arc;

use lull_geo::quantity::TypedUnits;
use lull_geometry::{Flow, Grid, Place, Walls};

use crate::array::{self, ArrayValues};
use crate::flow::field::FlowField;
use crate::ground::{BarredGround, Coverage, FirstTrip, Ground, Passage, trip};
use crate::packing::{self, Unpacked};
use crate::raster::Raster;
use crate::series::{Reading, Variable};
use crate::{Error, Scaled, TableSummary};

/// A forecast that has been read and laid over a map, or an [array](Forecast::array). Clones share its values.
#[derive(Clone)]
pub struct Forecast {
    pub(crate) summary: TableSummary,
    contents: Contents,
    flow: Option<Arc<FlowField>>,
}

#[derive(Clone)]
enum Contents {
    /// The ground, and the values. With members, those are their mean and then each of them.
    Mapped(Arc<Ground>, Vec<Arc<Raster>>),
    Array(Arc<Vec<f32>>),
}

impl Forecast {
    /// Takes an array as it is. `notices` say what its reader had to assume.
    pub fn of_array(
        array: ArrayValues,
        variable: &Variable,
        notices: Vec<String>,
        reading: &Reading,
    ) -> Result<Self, Error> {
        let (summary, values) = array.finish(variable, reading.source)?;
        Ok(Self {
            summary: TableSummary { notices, ..summary },
            contents: Contents::Array(values),
            flow: None,
        })
    }

    pub(crate) fn mapped(
        ground: Ground,
        rasters: Vec<Arc<Raster>>,
        flow: Option<FlowField>,
        summary: TableSummary,
    ) -> Self {
        Self { summary, contents: Contents::Mapped(Arc::new(ground), rasters), flow: flow.map(Arc::new) }
    }

    /// The ground under the map. An array has none, since its own values bar its places.
    fn ground(&self) -> Option<&Ground> {
        if let Contents::Mapped(ground, _) = &self.contents { Some(ground) } else { None }
    }

    /// If it is an array with no coordinates, its values: slice by slice, and row by row. A barred place is infinite.
    pub fn array(&self) -> Option<&Arc<Vec<f32>>> {
        if let Contents::Array(values) = &self.contents { Some(values) } else { None }
    }

    pub(crate) fn shuts_off(&self, trip: &[[f64; 2]]) -> bool {
        let stops: Vec<_> = trip.iter().map(|&place| self.summary.units.to_map(place)).collect();
        stops.len() > 1 && self.ground().is_some_and(|ground| trip::is_shut_off(ground, &stops))
    }

    /// What was understood of the file.
    pub fn summary(&self) -> &TableSummary {
        &self.summary
    }

    /// The wind or the current that its source names: along the map's x and y, in the map's units, and on its clock.
    /// Where the files have no value for it, it is interpolated from the points that have one, or else is still.
    pub fn flow(&self) -> Option<Arc<dyn Flow>> {
        self.flow.clone().map(|flow| flow as _)
    }

    /// A trip from side to side, for a user who has given none.
    pub fn first_trip(&self) -> FirstTrip {
        match &self.contents {
            Contents::Mapped(ground, _) => trip::first_trip(&self.summary, ground),
            Contents::Array(values) => array::first_trip(&self.summary, values),
        }
    }

    /// Where a place in the table's own coordinates is on the map, with a notice if it was just off the map and has been moved.
    ///
    /// Fails if a trip cannot touch the place. The error completes a sentence about it, and names the nearest that can be used.
    pub fn locate(&self, place: Place) -> Result<(Place, Option<String>), String> {
        let Some(ground) = self.ground() else {
            return array::locate(&self.summary, place).map(|position| (position, None));
        };
        let (data, units) = (&ground.data, &self.summary.units);
        let (half_width, exact) = (self.summary.half_width(), units.to_map(place));
        let clamped = exact.map(|at| at.clamp(-half_width, half_width));
        // A place on the table's edge may have been rounded off it.
        let rounding = (data.raster.slack * data.raster.spacing).max(1e-9 * half_width);
        let is_on_map = (0..2).all(|axis| (exact[axis] - clamped[axis]).abs() <= rounding);
        let on_data = data.onto_data(exact);
        let Some(position) = Some(clamped).filter(|_| is_on_map).or(on_data) else {
            return Err(data.objection(exact).unwrap_or_default());
        };
        // The place is checked where planning will move it: onto the data, and out of a harbour. Planning reports those
        // moves itself.
        let usable = on_data.unwrap_or(position);
        let usable = ground.out_of_harbour(usable).unwrap_or(usable);
        if let Some(objection) = ground.land().and_then(|land| land.objection(usable)) {
            return Err(objection);
        }
        let notice = (!is_on_map).then(|| {
            let away = units.length(units.distance(exact, position));
            format!(
                "{} is within half a cell of the data's edge, so it is moved onto that, {away} away.",
                units.place(exact)
            )
        });
        Ok((position, notice))
    }

    /// The ground that is barred to any trip, before a margin from the coast.
    pub fn barred_ground(&self) -> Option<Arc<dyn BarredGround>> {
        self.ground()?.land()
    }

    /// The ground that is barred to a trip on a grid of some size, and the trip's places once they are moved off it.
    pub fn passage(&self, stops: &[Place], size: usize) -> Passage {
        self.ground().map_or_else(|| Passage::through(stops), |ground| ground.passage(stops, size))
    }

    /// How far a trip through some places is along a grid, round any barred ground.
    pub fn driving_length(&self, stops: &[Place], grid: &Grid) -> f64 {
        let Passage { land, stops, .. } = self.passage(stops, grid.size);
        trip::driving_length(&Walls::new(&[], land.map(|land| land as _), grid), grid, &stops)
    }

    /// The size of a grid, made finer where that opens a channel that matters to a trip.
    pub fn size_that_opens_channels(&self, stops: &[Place], size: usize) -> usize {
        self.ground().map_or(size, |ground| trip::size_that_opens_channels(ground, stops, size))
    }

    /// For `size` × `size` places over the map, row by row, whether it has no value to show, or is on the barred side of the coast.
    pub fn blanks(&self, size: usize) -> Vec<bool> {
        let Some(ground) = self.ground() else { return vec![false; size * size] };
        let (grid, data) = (Grid::timeless(size, self.summary.half_width()), &ground.data);
        let barred =
            ground.shore.as_ref().map_or(vec![false; grid.area()], |shore| shore.barred_side_on(&grid));
        let is_blank =
            |(point, is_barred)| is_barred || !data.has_data(data.raster.cell(grid.position(point)));
        grid.points().zip(barred).map(is_blank).collect()
    }

    /// Sets the units in which messages give speeds and values to those that the user has typed.
    pub fn set_typed_units(&mut self, typed: TypedUnits) {
        self.summary.typed = typed;
    }

    /// The forecast as a threat from a floor to 1, on a grid. With members, that is their mean and then each of them. An array is never scaled, and has none.
    pub fn scaled(&self, grid: Grid, floor: f32) -> Vec<Arc<Scaled>> {
        let Contents::Mapped(ground, rasters) = &self.contents else { return Vec::new() };
        Scaled::all(ground, rasters, self.flow.clone(), &self.summary, grid, floor).map(Arc::new).collect()
    }

    /// The table as bytes, to hand to another thread. It is not a format to store.
    pub fn pack(&self) -> Vec<u8> {
        match &self.contents {
            Contents::Mapped(ground, rasters) => {
                packing::pack(&self.summary, rasters, &ground.coasts, self.flow.as_deref())
            }
            Contents::Array(values) => packing::pack_array(&self.summary, values),
        }
    }

    /// The inverse of `pack`.
    pub fn unpack(bytes: &[u8]) -> Option<Self> {
        if let Some((summary, values)) = packing::unpack_array(bytes) {
            return Some(Self { summary, contents: Contents::Array(Arc::new(values)), flow: None });
        }
        let Unpacked { summary, rasters, coasts, flow } = packing::unpack(bytes)?;
        let rasters: Vec<_> = rasters.into_iter().map(Arc::new).collect();
        let data = Arc::new(Coverage::new(rasters[0].clone(), &summary));
        Some(Self::mapped(Ground::new(data, coasts, &summary), rasters, flow, summary))
    }
}
