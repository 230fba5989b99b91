//! A field from a table or a forecast.
//!
//! A reader, such as `csv`, gives a `series`. `build` lays a map over it (`framing`), reads the
//! `period` that is needed as `values`, and makes a `raster` of it, which `scaled` offers to the planners.
//! `geography` adds the coast, and `ground` is all that bars a trip.

mod build;
mod checksum;
mod coast;
mod csv;
mod format;
mod framing;
mod gather;
mod geography;
mod ground;
mod highest;
mod interval_rule;
mod intervals;
mod lateness;
mod marks;
mod members;
mod mesh;
mod notices;
mod packing;
mod period;
mod plots;
mod raster;
mod scaled;
mod series;
mod source;
mod squares;
mod summary;
mod totals;
mod trip;
mod values;
mod variables;
mod warp;

use std::sync::Arc;

use crate::barriers::Walls;
use crate::field::{Land, Samples};
use crate::quantity::TypedUnits;
use crate::{Error, Field, Grid, Progress, Scenario};
use coast::Coast;
use geography::{Coasts, Geography, UsualWay};
use ground::Ground;
use raster::Raster;
use scaled::Scaled;
use series::{Menu, Reading, Series};
pub(crate) use source::RULES;
pub use source::{DateOrder, DecimalMark, MapExtent, Missing, TableSource, TravelBy};
pub use summary::TableSummary;

/// What `lull-readers` and the page need of a table. It may change in any release.
pub mod reading {
    pub use super::checksum::checksum;
    pub use super::format::{Bytes, CRASHED, Format, opens_with_brace};
    pub use super::geography::{Geography, UsualWay};
    pub use super::members::{MEMBER_NAMES, names_members, selected_member};
    pub use super::series::*;
    pub use super::variables::{check_selections, choose_level, choose_value, tidy_unit};
    pub use crate::clock::Clock;
    pub use crate::quantity::seconds_in;
    pub use crate::text::quoted;
}

/// A map around a trip is made twice as wide, at most this often, while land leaves no way across it.
const MOST_WIDENINGS: usize = 3;

/// A table that has been read. Clones share its values.
#[derive(Clone)]
pub struct Table {
    summary: TableSummary,
    ground: Arc<Ground>,
    /// The values. With members, their mean and then each of them.
    rasters: Vec<Arc<Raster>>,
}

impl Table {
    /// The size of the largest table file.
    pub const MOST_BYTES: usize = 200_000_000;

    /// Fails if a file of this size is too large, so that it need not be loaded to find out.
    pub fn check_size(bytes: u64) -> Result<(), Error> {
        if bytes <= Self::MOST_BYTES as u64 {
            return Ok(());
        }
        let megabytes = bytes.div_ceil(1_000_000);
        Err(Error::PastLimit(format!(
            "the file has {megabytes} MB, and the limit is 200 MB: {}",
            csv::SHRINK
        )))
    }

    /// Reads a CSV or TSV file. `docs/tables.md` lists the forms that it may take.
    ///
    /// Nothing is guessed where the file is ambiguous: the error names the cause, the line, and
    /// the choice in `source` that settles it.
    ///
    /// ```
    /// # use lull_core::{Planner, Problem, Table, TableSource};
    /// let file = "time,x,y,smoke\n0,0,0,1\n0,1,0,5\n0,0,1,2\n0,1,1,3\n9,0,0,1\n9,1,0,1\n9,0,1,2\n9,1,1,3\n";
    /// let table = Table::read(file.as_bytes(), &TableSource::default(), &mut |_| ())?;
    /// assert_eq!(table.summary().shape, [2, 2, 2]);
    /// let scenario = table.scenario();
    /// let problem = Problem::on_field(&scenario, table.sample(&scenario, &mut |_| ())?)?;
    /// assert!(Planner::Optimal.plan(&problem)?.cost > 0.0);
    /// # Ok::<(), lull_core::Error>(())
    /// ```
    pub fn read(bytes: &[u8], source: &TableSource, progress: Progress) -> Result<Self, Error> {
        let reading = &mut Reading { source, trip: &[], menu: &mut Menu::default(), progress };
        Self::read_text(&[(&source.file, bytes)], reading, Geography::default())
    }

    /// Reads CSV files as one table, but loads them only if their `size` together is within the limit.
    #[doc(hidden)]
    pub fn load_text(
        size: u64,
        texts: impl Iterator<Item = Result<(String, Vec<u8>), Error>>,
        reading: &mut Reading,
        geography: Geography,
    ) -> Result<Self, Error> {
        Self::check_size(size)?;
        let texts = texts.collect::<Result<Vec<_>, _>>()?;
        Self::read_text(
            &texts.iter().map(|(name, text)| (&name[..], &text[..])).collect::<Vec<_>>(),
            reading,
            geography,
        )
    }

    /// Reads one or more CSV files, each with its name, as one table.
    fn read_text(
        files: &[(&str, &[u8])],
        reading: &mut Reading,
        geography: Geography,
    ) -> Result<Self, Error> {
        Self::check_size(files.iter().map(|(_, text)| text.len() as u64).sum())?;
        let table = csv::read(files, reading).and_then(|parts| {
            Self::of_series(
                &parts,
                &mut Reading { progress: &mut |_| (), menu: reading.menu, ..*reading },
                geography,
            )
        });
        let columns = reading.menu.columns.clone();
        match table {
            Ok(table) => Ok(Self { summary: TableSummary { columns, ..table.summary }, ..table }),
            Err(Error::BadTable { message, .. }) => Err(Error::BadTable { message, columns }),
            Err(error) => Err(error),
        }
    }

    /// Reads as much of a series, or of the two components of one, as the trip needs.
    #[doc(hidden)]
    pub fn of_series(parts: &[Series], reading: &mut Reading, geography: Geography) -> Result<Self, Error> {
        let Reading { source, trip, .. } = *reading;
        let first = Self::build(parts, source, trip, geography, reading.progress)?;
        let (mut table, mut widenings) = (first.clone(), 0);
        while let Some([x, y, half_width]) =
            table.summary.source.square.filter(|_| source.square.is_none() && table.shuts_off(trip))
        {
            let wider = TableSource {
                square: Some([x, y, 2.0 * half_width]),
                by: first.summary.source.by,
                ..source.clone()
            };
            let may_widen = widenings < MOST_WIDENINGS
                && !(table.summary.units.is_azimuthal && 2.0 * half_width > framing::MOST_HALF_WIDTH);
            let Some(Ok(built)) =
                may_widen.then(|| Self::build(parts, &wider, trip, geography, reading.progress))
            else {
                return Ok(first);
            };
            (table, widenings) = (built, widenings + 1);
        }
        Ok(table)
    }

    fn build(
        parts: &[Series],
        source: &TableSource,
        trip: &[[f64; 2]],
        geography: Geography,
        progress: Progress,
    ) -> Result<Self, Error> {
        let (mut summary, rasters) = build::build(parts, source, trip, progress)?;
        let coasts = geography.coasts(&mut summary)?;
        let rasters: Vec<_> = rasters.into_iter().map(Arc::new).collect();
        let data = Arc::new(Coast::new(rasters[0].clone(), &summary));
        let variable = &parts[0].variable;
        let stops = match trip {
            // The preview shows a first trip until the user types one.
            [] if geography.usual == UsualWay::ByVariableOrPlaces
                && source.by.is_none()
                && !variable.is_of_the_sea() =>
            {
                trip::first_trip(&summary, &Ground::new(data.clone(), Coasts::default(), &summary)).stops()
            }
            _ => trip
                .iter()
                .map(|&place| summary.units.to_map(place))
                .filter(|&stop| data.is_on_map(stop))
                .collect(),
        };
        geography.settle(&mut summary, variable, &data, &coasts, &stops);
        Ok(Self { ground: Arc::new(Ground::new(data, coasts, &summary)), summary, rasters })
    }

    fn shuts_off(&self, trip: &[[f64; 2]]) -> bool {
        let stops: Vec<_> = trip.iter().map(|&place| self.summary.units.to_map(place)).collect();
        stops.len() > 1 && trip::is_shut_off(&self.ground, &stops)
    }

    /// What was understood of the file.
    pub fn summary(&self) -> &TableSummary {
        &self.summary
    }

    /// A first trip across the table: from side to side, with time to spare, and cheap waiting.
    pub fn scenario(&self) -> Scenario {
        trip::first_trip(&self.summary, &self.ground)
    }

    /// Where a place in the table's own coordinates is on the map. Fails if a trip cannot touch it,
    /// and names the nearest place that it can. `name` is what the error calls it.
    pub fn locate(&self, name: &str, place: [f64; 2]) -> Result<[f64; 2], Error> {
        self.locate_with_notice(name, place).map(|(position, _)| position)
    }

    /// The same, with a notice if the place is just off the map, and has been moved onto it.
    #[doc(hidden)]
    pub fn locate_with_notice(
        &self,
        name: &str,
        place: [f64; 2],
    ) -> Result<([f64; 2], Option<String>), Error> {
        let (data, units) = (&self.ground.data, &self.summary.units);
        let (half_width, exact) = (self.summary.half_width(), units.to_map(place));
        let clamped = exact.map(|at| at.clamp(-half_width, half_width));
        // A place on the table's edge may have been rounded off it.
        let rounding = (data.raster.slack * data.raster.spacing).max(1e-9 * half_width);
        let is_on_map = (0..2).all(|axis| (exact[axis] - clamped[axis]).abs() <= rounding);
        let on_data = data.onto_data(exact);
        let Some(position) = Some(clamped).filter(|_| is_on_map).or(on_data) else {
            return Err(Error::Blocked(format!("{name} {}", data.objection(exact).unwrap_or_default())));
        };
        // A plan makes these moves again, and tells of them.
        let usable = on_data.unwrap_or(position);
        let usable = self.ground.out_of_harbour(usable).unwrap_or(usable);
        if let Some(objection) = self.ground.land().and_then(|land| land.objection(usable)) {
            return Err(Error::Blocked(format!("{name} {objection}")));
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

    /// Gives a trip across this table a speed that leaves time to wait.
    #[doc(hidden)]
    pub fn fit_speed(&self, scenario: &mut Scenario) {
        let (grid, passage) = (scenario.lattice(), self.ground.passage(&scenario.stops(), scenario.grid));
        let walls = Walls::new(&Default::default(), passage.land, &grid);
        trip::fit_speed(scenario, &walls, &passage.stops, 0.1 * grid.half_width);
    }

    /// Gives a trip across this table a finer grid if that opens a narrow channel, or a coarser one if its
    /// horizon is too long for the one that it has.
    pub fn fit_grid(&self, scenario: &mut Scenario) {
        trip::fit_grid(scenario, &self.ground, self.summary.members.len());
    }

    /// For `size` × `size` places over the map, row by row, whether it has no value to show, or is on the barred side of the coast.
    #[doc(hidden)]
    pub fn blanks(&self, size: usize) -> Vec<bool> {
        let (grid, data) = (Grid::new(size, self.summary.half_width(), 1.0, 1.0), &self.ground.data);
        let barred =
            self.ground.shore.as_ref().map_or(vec![false; grid.area()], |shore| shore.barred_side_on(&grid));
        let is_blank =
            |(point, is_barred)| is_barred || !data.has_data(data.raster.cell(grid.position(point)));
        grid.points().zip(barred).map(is_blank).collect()
    }

    /// Has its messages give speeds and values in the units that the user has typed.
    #[doc(hidden)]
    pub fn speak_in(&mut self, typed: TypedUnits) {
        self.summary.typed = typed;
    }

    /// As [`Scenario::validate`], with advice that allows for this table's land, and for where it ends.
    #[doc(hidden)]
    pub fn validate(&self, scenario: &Scenario) -> Result<(), Error> {
        scenario.validate_values()?;
        if scenario.is_direct_run_in_time(scenario.any_heading) {
            return Ok(());
        }
        let passage = self.ground.passage(&scenario.stops(), scenario.grid);
        let mut moved = scenario.clone();
        moved.set_stops(&passage.stops);
        // The places as they were typed must be in time too, since a scenario is checked before they are moved.
        let [typed, length] =
            [scenario, &moved].map(|trip| trip.way_length(scenario.any_heading, passage.land.clone()));
        Err(self.summary.too_late(&moved, length.max(typed), scenario.any_heading, passage.land))
    }

    /// Samples the table on a scenario's grid. Fails if the scenario is not valid, or was made for
    /// a table of another extent.
    pub fn sample(&self, scenario: &Scenario, progress: Progress) -> Result<Field, Error> {
        scenario.validate_values()?;
        scenario.check_horizon(scenario.any_heading, self.ground.land())?;
        self.summary.check_size(scenario)?;
        if !self.summary.suits(scenario) {
            let (TableSummary { source, horizon, .. }, half_width) =
                (&self.summary, self.summary.half_width());
            let reason = format!(
                "“{}” needs a `half_width` of {half_width} and a `horizon` of at most {horizon}",
                source.file
            );
            return Err(Error::bad_key("field.table", reason));
        }
        let mut sources = Scaled::all(&self.ground, &self.rasters, &self.summary, scenario)
            .map(|scaled| Arc::new(scaled) as _);
        let (mean, range) = (sources.next().expect("a table has values"), [scenario.field.floor as f32, 1.0]);
        progress(1.0);
        Ok(Field::new(scenario, Samples::of(mean, &scenario.lattice(), range).with_members(sources)))
    }

    /// The table as bytes, to hand to another thread. It is not a format to store.
    #[doc(hidden)]
    #[inline]
    pub fn pack(&self) -> Vec<u8> {
        packing::pack(&self.summary, &self.rasters, &self.ground.coasts)
    }

    /// The inverse of `pack`.
    #[doc(hidden)]
    #[inline]
    pub fn unpack(bytes: &[u8]) -> Option<Self> {
        let (summary, rasters, coasts) = packing::unpack(bytes)?;
        let rasters: Vec<_> = rasters.into_iter().map(Arc::new).collect();
        let data = Arc::new(Coast::new(rasters[0].clone(), &summary));
        Some(Self { ground: Arc::new(Ground::new(data, coasts, &summary)), summary, rasters })
    }
}
