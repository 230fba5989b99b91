//! Keeps a route on one side of the coast, and a margin away from it.

use std::sync::Arc;

use lull_geo::Units;
use lull_geo::coast::Outline;
use lull_geo::earth::KM_PER_DEGREE;
use lull_geometry::polygon::{Place, Segment};
use lull_geometry::{Grid, Obstacle};

use super::barred::{BarredGrids, BarredGround, nearest_place, with_cut_moves};

/// Routes keep this many km from the coast. Other programs join a route's places by lines of their own, which stray
/// from the map's by less than this.
const CLEARANCE: f64 = 0.1;

pub(crate) struct Shore {
    outline: Arc<Outline>,
    units: Units,
    /// True if the land is barred, and false if the sea is.
    bars_land: bool,
    /// The least distance from the coast, which holds everywhere.
    clearance: f64,
    /// The user's distance from the coast, which holds everywhere except in the `harbours`.
    margin: f64,
    /// A centre and a radius round each place of the trip that lies within the margin.
    harbours: Vec<(Place, f64)>,
    barred: BarredGrids,
}

impl Shore {
    pub fn new(outline: Arc<Outline>, units: &Units, bars_land: bool) -> Self {
        let half_width = units.half_width();
        let clearance =
            if units.is_geographic() { CLEARANCE.min(4e-3 * half_width) } else { 1e-6 * half_width };
        let (harbours, barred) = Default::default();
        Self { outline, units: units.clone(), bars_land, clearance, margin: 0.0, harbours, barred }
    }

    /// The length on the map that is at least `length` on the Earth, anywhere on the map.
    pub fn on_map(length: f64, units: &Units) -> f64 {
        let (angle, latitude) =
            ((units.half_width() / KM_PER_DEGREE).to_radians(), units.centre()[1].abs().to_radians());
        let stretch = match (units.is_geographic(), units.is_azimuthal()) {
            (true, true) => angle / angle.sin(),
            (true, false) => latitude.cos() / (latitude + angle).cos().max(0.0),
            (false, _) => 1.0,
        };
        length * stretch.clamp(1.0, 1.5)
    }

    /// The same shore, with a margin that holds except near some places.
    pub fn with_margin(&self, margin: f64, stops: &[Place]) -> Self {
        let is_offshore = |place: Place| !self.outline.touches([place; 2], margin);
        let harbour = |&stop: &Place| {
            let way_out = nearest_place(stop, [0.0, 3.0 * margin], |place| {
                is_offshore(place) && self.is_clear(stop, place)
            });
            (stop, way_out.map_or(3.0 * margin, |[x, y]| (x - stop[0]).hypot(y - stop[1]) + margin / 2.0))
        };
        let harbours = stops.iter().filter(|&&stop| !is_offshore(stop)).map(harbour).collect();
        Self { margin, harbours, ..Self::new(self.outline.clone(), &self.units, self.bars_land) }
    }

    /// Whether a place is on the barred side of the coast, or within the clearance of it.
    pub fn bars(&self, place: Place) -> bool {
        self.outline.is_land(place) == self.bars_land || self.outline.touches([place; 2], self.clearance)
    }

    /// For each point of a grid, whether it is on the barred side.
    pub fn barred_side_on(&self, grid: &Grid) -> Vec<bool> {
        self.outline.land_on(grid).into_iter().map(|is_land| is_land == self.bars_land).collect()
    }

    /// The nearest place within `reach` that is well clear of the coast on the open side, and that `is_usable`.
    pub fn nearest_open(&self, place: Place, reach: f64, is_usable: impl Fn(Place) -> bool) -> Option<Place> {
        // No open place is nearer than the coast, so the search starts at about the coast's distance.
        let tenths =
            (0..10).find(|&tenth| self.outline.touches([place; 2], reach * f64::from(tenth + 1) / 10.0))?;
        nearest_place(place, [reach * f64::from(tenths) / 10.0, reach], |other| {
            !self.bars(other) && !self.outline.touches([other; 2], 1.5 * self.clearance) && is_usable(other)
        })
    }

    /// The parts of a segment that lie in no harbour.
    fn outside_harbours(&self, [from, to]: Segment) -> Vec<Segment> {
        let step = [to[0] - from[0], to[1] - from[1]];
        let squared = (step[0] * step[0] + step[1] * step[1]).max(f64::MIN_POSITIVE);
        let mut parts = vec![[0.0, 1.0]];
        for &(centre, radius) in &self.harbours {
            // Where the segment's line enters the circle and leaves it, as shares of the segment.
            let offset = [centre[0] - from[0], centre[1] - from[1]];
            let middle = (offset[0] * step[0] + offset[1] * step[1]) / squared;
            let aside = (offset[0] - middle * step[0]).hypot(offset[1] - middle * step[1]);
            if aside < radius {
                let half = ((radius * radius - aside * aside) / squared).sqrt();
                let left = |&[a, b]: &[f64; 2]| [[a, b.min(middle - half)], [a.max(middle + half), b]];
                parts = parts.iter().flat_map(left).filter(|[a, b]| a < b).collect();
            }
        }
        parts
            .into_iter()
            .map(|part| part.map(|share| [0, 1].map(|axis| from[axis] + step[axis] * share)))
            .collect()
    }

    fn keeps_off(&self, segment: Segment) -> bool {
        !self.outline.touches(segment, self.margin.max(self.clearance))
            || !self.harbours.is_empty()
                && !self.outline.touches(segment, self.clearance)
                && !self
                    .outside_harbours(segment)
                    .into_iter()
                    .any(|part| self.outline.touches(part, self.margin))
    }

    fn barred_side(&self) -> &'static str {
        if self.bars_land { "land" } else { "sea" }
    }
}

impl Obstacle for Shore {
    fn barred(&self, grid: &Grid) -> Arc<[bool]> {
        self.barred.get_or_make(grid, || {
            let coastal = self.outline.coastal_on(grid, self.margin.max(self.clearance) + grid.spacing / 2.0);
            let is_coastal = |point| coastal[grid.index(point)];
            let is_barred = |(point, is_on_barred_side)| {
                is_on_barred_side || is_coastal(point) && !self.keeps_off([grid.position(point); 2])
            };
            let ashore: Vec<_> = grid.points().zip(self.barred_side_on(grid)).map(is_barred).collect();
            with_cut_moves(&ashore, grid, is_coastal, |from, to| self.keeps_off([from, to]))
        })
    }

    fn is_clear(&self, from: Place, to: Place) -> bool {
        // A leg from a free place that crosses no coast stays on its side.
        self.keeps_off([from, to]) && (from != to || self.outline.is_land(from) != self.bars_land)
    }
}

impl BarredGround for Shore {
    fn objection(&self, place: Place) -> Option<String> {
        let (units, (on, open)) =
            (&self.units, if self.bars_land { ("on land", "water") } else { ("at sea", "land") });
        let nearest = self.bars(place).then(|| {
            let mut reaches = [0.1, 0.5, 2.0].into_iter().map(|share| share * self.outline.half_width());
            let is_on_map = |other: Place| other.iter().all(|at| at.abs() <= units.half_width());
            reaches.find_map(|reach| self.nearest_open(place, reach, is_on_map))
        })?;
        let advice = nearest.map_or(format!("there is no {open} on the map"), |other| {
            format!(
                "there is {open} at {}, {} away",
                units.typed(other),
                units.length(units.distance(place, other))
            )
        });
        Some(format!(
            "{} is {on}, which is barred: {advice}. To cross the {}, go by air (--by air)",
            units.typed(place),
            self.barred_side()
        ))
    }

    fn name(&self) -> String {
        let margin = if self.margin > 0.0 { " and the margin" } else { "" };
        format!("the {}{margin}", self.barred_side())
    }

    fn remedy(&self) -> String {
        let margin = if self.margin > 0.0 { "lower the margin (--margin), or " } else { "" };
        format!(
            "The way round may lie off the map or outside the data. For a strait that is narrower still, {margin}make the map \
             around a shorter trip (--map trip); to cross the {}, go by air (--by air)",
            self.barred_side()
        )
    }
}
