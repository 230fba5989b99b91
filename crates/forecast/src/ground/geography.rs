//! Lays the coast over a table's map, and settles which side of it the route keeps to.

use lull_geo::Units;
use lull_geo::coast::{self, Drawing, Outline};
use lull_geo::polygon_file::{self, Kind};
use lull_geo::text::quoted;
use lull_geometry::polygon::{Place, bounds};

use super::coverage::Coverage;
use super::shore::Shore;
use crate::{Error, TableSummary, TravelBy};

/// A harbour is often on the drawn land, but within this many km of the water.
const HARBOUR: f64 = 5.0;
/// A forecast of the sea has more than this share of its values at sea, or else it is of a lake.
const LEAST_AT_SEA: f64 = 0.1;
/// A coarse forecast of the sea has values over some of the land, but none more than this many km inland.
const FURTHEST_INLAND: f64 = 50.0;
const MOST_SAMPLES: usize = 400;

/// What is known of the land when a table is read.
#[derive(Clone, Copy, Default)]
pub struct Geography<'a> {
    /// The world's coastlines, as `lull-coastlines` packs them, or nothing.
    pub coastlines: &'a [u8],
    /// The GeoJSON file that the source's `land` names.
    pub own_land: Option<&'a [u8]>,
    /// How the side of the coast is chosen if the source has no `by`.
    pub usual: UsualWay,
}

/// When a trip keeps to the sea although the user has not asked for that.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum UsualWay {
    /// Never. This is for stored trips, whose routes must not change.
    #[default]
    Stored,
    /// If the forecast is of the sea.
    ByVariable,
    /// If the forecast is of the sea, or if all the trip's places are at sea or in harbours.
    ByVariableOrPlaces,
}

/// The coasts on one map.
#[derive(Clone, Default)]
pub(crate) struct Coasts {
    /// The coast in use. Either one side of it is barred, or a route is only checked against it, to warn if it crosses land.
    pub drawn: Option<Drawing>,
    /// If `drawn` is the user's own coast: the world's coast, and the box on the map that the user's covers.
    pub beyond: Option<(Drawing, [Place; 2])>,
}

/// How far a harbour may be from the water on a map. It is 0 if the map has no real unit.
pub(crate) fn harbour_reach(units: &Units) -> f64 {
    units.length_of(&format!("{HARBOUR} km")).unwrap_or(0.0)
}

/// Whether a place is on the water, or near enough to it to be a harbour.
pub(crate) fn is_at_sea(outline: &Outline, place: Place, units: &Units) -> bool {
    !outline.is_land(place) || outline.touches([place; 2], harbour_reach(units))
}

/// Returns the source's margin from the coast as a length on the map. Fails if it cannot be read, or is out of range.
pub(crate) fn margin(TableSummary { source, units, .. }: &TableSummary) -> Result<f64, Error> {
    let Some(text) = &source.margin else { return Ok(0.0) };
    let refuse = |allowed: &str| {
        Error::bad_table(format!("the margin, {}, must be {allowed} (--margin)", quoted(text)))
    };
    let length = units.length_of(text).map_err(|allowed| refuse(&allowed))?;
    if (0.0..=units.half_width() / 2.0).contains(&length) {
        Ok(Shore::on_map(length, units))
    } else {
        Err(refuse(&format!("from 0 to {}, a quarter of the map", units.length(units.half_width() / 2.0))))
    }
}

impl Geography<'_> {
    /// The coasts that a table needs. Adds to its notices.
    pub(crate) fn coasts(&self, summary: &mut TableSummary) -> Result<Coasts, Error> {
        let reach = summary.half_width() + 1.1 * margin(summary)?.max(harbour_reach(&summary.units));
        let TableSummary { source, units, notices, .. } = summary;
        let is_asked_for = source.by.is_some_and(|by| by != TravelBy::Air)
            || source.margin.is_some()
            || source.land.is_some();
        match (source.by, &source.land) {
            (Some(TravelBy::Air), _) => {
                notices.extend(is_asked_for.then(|| {
                    "By air no coast is barred, so the margin and the file of land are not used.".into()
                }));
                return Ok(Coasts::default());
            }
            (_, None) if is_asked_for && !units.is_geographic() => {
                return Err(Error::bad_table(
                    "a coast needs longitude and latitude (--geographic true), or a file of the land in the table's own coordinates (--land)",
                ));
            }
            _ => {}
        }
        let world = (units.is_geographic() && !self.coastlines.is_empty())
            .then(|| coast::of_coastlines(self.coastlines, units, reach));
        let Some((name, bytes)) = source.land.as_ref().zip(self.own_land) else {
            return Ok(Coasts { drawn: world.filter(|_| source.land.is_none()), beyond: None });
        };
        let (polygons, notice) = polygon_file::read(bytes, units, Kind::Land)
            .map_err(|error| Error::bad_table(format!("{}: {error} (--land)", quoted(name))))?;
        let own = coast::of_polygons(&polygons, units, reach);
        notices.extend(notice);
        if own.edges.is_empty() {
            notices.push(format!(
                "No coast of {} lies on the map: check its coordinates, which have x or longitude first.",
                quoted(name)
            ));
        }
        let covered =
            if own.edges.is_empty() { Default::default() } else { bounds(own.edges.as_flattened()) };
        Ok(Coasts { drawn: Some(own), beyond: world.map(|world| (world, covered)) })
    }

    /// Chooses the source's `by` if the user has not, and adds a notice if that needs a coast and none is available. `stops`
    /// are the trip's stops that are known so far, and `is_of_the_sea` is whether the threat or the flow is.
    pub(crate) fn settle(
        &self,
        summary: &mut TableSummary,
        is_of_the_sea: bool,
        data: &Coverage,
        coasts: &Coasts,
        stops: &[Place],
    ) {
        let outline =
            coasts.drawn.clone().filter(|_| summary.source.by.is_none() && self.usual != UsualWay::Stored);
        let outline = outline.map(|drawing| Outline::new(drawing, 0.0));
        let TableSummary { source, units, notices, spacing, .. } = summary;
        let is_of_the_sea = self.usual != UsualWay::Stored && units.is_geographic() && is_of_the_sea;
        let are_at_sea = |outline: &Outline| {
            self.usual == UsualWay::ByVariableOrPlaces
                && stops.iter().all(|&stop| is_at_sea(outline, stop, units))
        };
        source.by = match &outline {
            _ if source.by.is_some() => source.by,
            _ if source.margin.is_some() || source.land.is_some() => Some(TravelBy::Sea),
            Some(outline)
                if is_of_the_sea
                    && is_inland(outline, data, stops, (1.5 * *spacing).clamp(HARBOUR, FURTHEST_INLAND)) =>
            {
                notices.push(
                    "The file has values far inland, as on a lake, so the drawn land is not barred.".into(),
                );
                None
            }
            _ => (is_of_the_sea || outline.as_ref().is_some_and(are_at_sea)).then_some(TravelBy::Sea),
        };
        if coasts.drawn.is_none() && source.by.is_some_and(|by| by != TravelBy::Air) {
            notices.push(
                "The coastlines are not to hand, so the coast is not barred and the route may cross it. Give a file of the land (--land)."
                    .into(),
            );
        }
    }
}

/// Whether the data is nearly all on the drawn land, or has a value at a place of the trip that is over `reach` inland.
fn is_inland(outline: &Outline, data: &Coverage, stops: &[Place], reach: f64) -> bool {
    let points: Vec<_> = data.some_usable(MOST_SAMPLES).collect();
    let at_sea = points.iter().filter(|&&place| !outline.is_land(place)).count();
    let is_far_inland = |&stop: &Place| {
        data.has_data(data.raster.cell(stop)) && outline.is_land(stop) && !outline.touches([stop; 2], reach)
    };
    (at_sea as f64) < LEAST_AT_SEA * points.len() as f64 || stops.iter().any(is_far_inland)
}
