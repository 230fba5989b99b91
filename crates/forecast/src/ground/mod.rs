//! All that bars a trip across one table: the places with no data, and one side of the drawn coast.

mod barred;
mod coverage;
mod geography;
mod narrows;
mod shore;
pub(crate) mod trip;

use std::sync::{Arc, Mutex};

pub use barred::BarredGround;
use barred::Both;
pub(crate) use coverage::Coverage;
pub(crate) use geography::Coasts;
pub use geography::{Geography, UsualWay};
use lull_geo::Units;
use lull_geo::coast::Outline;
use lull_geo::text::quoted;
use lull_geometry::polygon::distance;
use lull_geometry::{Grid, Place, Walls, Waypoint};
use narrows::Narrows;
use shore::Shore;
pub use trip::FirstTrip;

use crate::{TableSummary, TravelBy};

const PASSAGES_KEPT: usize = 4;

/// The places of a trip, and the size of a grid.
type Trip = (Vec<Place>, usize);

/// The barred ground for one trip on one grid, and the trip's stops once they have been moved off it.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Passage {
    /// The ground that is barred to this trip, if any is.
    pub land: Option<Arc<dyn BarredGround>>,
    /// The start, the points to pass and the goal. One that was in a harbour has moved to open water.
    pub stops: Vec<Place>,
    /// A sentence for each place that has moved.
    pub notices: Vec<String>,
    /// Whether a place had to leave a channel that is narrower than the grid.
    leaves_narrows: bool,
}

impl Passage {
    /// The passage through some places where no ground is barred.
    pub(crate) fn through(stops: &[Place]) -> Self {
        Self { stops: stops.to_vec(), ..Self::default() }
    }
}

/// What a message calls one of the `count` places of a trip.
pub fn stop_name(index: usize, count: usize) -> String {
    match index {
        0 => "the start".into(),
        _ if index + 1 == count => "the goal".into(),
        _ => format!("point {index}"),
    }
}

pub(crate) struct Ground {
    pub data: Arc<Coverage>,
    pub coasts: Coasts,
    /// The places with no data, if they are barred and there are any.
    gaps: Option<Arc<dyn BarredGround>>,
    outline: Option<Arc<Outline>>,
    /// The barred side of the coast, if any of that is on the map.
    pub shore: Option<Arc<Shore>>,
    by: Option<TravelBy>,
    margin: f64,
    /// The last few passages, since a slider asks for the same one again and again.
    passages: Mutex<Vec<(Trip, Passage)>>,
}

impl Ground {
    pub fn new(data: Arc<Coverage>, coasts: Coasts, summary: &TableSummary) -> Self {
        let (by, margin) = (summary.source.by, geography::margin(summary).unwrap_or(0.0));
        let outline = coasts.drawn.clone().map(|drawing| Arc::new(Outline::new(drawing, margin / 2.0)));
        let shore = outline.clone().zip(by.filter(|&by| by != TravelBy::Air));
        let shore =
            shore.map(|(outline, by)| Arc::new(Shore::new(outline, &summary.units, by == TravelBy::Sea)));
        let has_edges = coasts.drawn.as_ref().is_some_and(|drawing| !drawing.edges.is_empty());
        let shore = shore.filter(|shore| has_edges || shore.bars([0.0; 2]));
        Self {
            gaps: data.barring(&summary.source),
            data,
            coasts,
            outline,
            shore,
            by,
            margin,
            passages: Mutex::default(),
        }
    }

    fn units(&self) -> &Units {
        &self.data.units
    }

    /// Whether anything is barred besides the area outside the data.
    pub fn has_obstacles(&self) -> bool {
        self.shore.is_some() || self.gaps.is_some() && self.data.has_land
    }

    /// What is barred to any trip, before a margin.
    pub fn land(&self) -> Option<Arc<dyn BarredGround>> {
        self.shore.clone().map(|shore| self.with_gaps(shore)).or_else(|| self.gaps.clone())
    }

    fn with_gaps(&self, shore: Arc<dyn BarredGround>) -> Arc<dyn BarredGround> {
        self.gaps
            .clone()
            .map_or(shore.clone(), |gaps| Arc::new(Both { shore, gaps, has_inner_gaps: self.data.has_land }))
    }

    /// For a place on the barred side of the coast, returns the nearest usable place on the open side, if one is within a
    /// harbour's reach.
    pub fn out_of_harbour(&self, place: Place) -> Option<Place> {
        let shore = self.shore.as_ref().filter(|shore| shore.bars(place))?;
        let is_usable = |other| {
            self.data.is_on_map(other) && self.gaps.as_ref().is_none_or(|gaps| gaps.is_clear(other, other))
        };
        // On a map with no real unit the reach is 0, so a tiny minimum lets a place that is right on the coast still move.
        shore.nearest_open(
            place,
            geography::harbour_reach(self.units()).max(1e-4 * self.data.half_width()),
            is_usable,
        )
    }

    pub fn passage(&self, stops: &[Place], size: usize) -> Passage {
        let (mut known, trip) = (self.passages.lock().expect("no panic is survived"), (stops.to_vec(), size));
        let index = known.iter().position(|(own, _)| *own == trip).unwrap_or_else(|| {
            known.truncate(PASSAGES_KEPT - 1);
            known.insert(0, (trip, self.find_passage(stops, size)));
            0
        });
        known[index].1.clone()
    }

    fn find_passage(&self, typed: &[Place], size: usize) -> Passage {
        let on_data =
            |&stop: &Place| self.gaps.as_ref().and_then(|_| self.data.onto_data(stop)).unwrap_or(stop);
        let on_data: Vec<_> = typed.iter().map(on_data).collect();
        let afloat: Vec<_> = on_data.iter().map(|&stop| self.out_of_harbour(stop).unwrap_or(stop)).collect();
        let mut passage = Passage { land: self.land(), stops: afloat.clone(), ..Passage::default() };
        if let Some((shore, bare)) = self.shore.as_ref().zip(self.land()) {
            let barred = if self.margin > 0.0 {
                self.with_gaps(Arc::new(shore.with_margin(self.margin, &afloat)))
            } else {
                bare.clone()
            };
            let grid = &Grid::timeless(size, self.data.half_width());
            let are_free = afloat.iter().all(|&stop| bare.is_clear(stop, stop));
            if are_free && Walls::new(&[], Some(barred.clone()), grid).moves_through(&afloat).is_none() {
                // The water nearest to a harbour may be a dead-end creek, so the stop may move to any water within the
                // harbour's reach.
                let leeway = |(&from, &to): (&Place, &Place)| {
                    if from == to { 0.0 } else { geography::harbour_reach(self.units()) - distance(from, to) }
                };
                let leeways: Vec<_> = on_data.iter().zip(&afloat).map(leeway).collect();
                let moved = Narrows { ground: &*bare, barred: &barred, margin: self.margin, grid }
                    .way_out(&afloat, &leeways);
                (passage.leaves_narrows, passage.stops) = (moved.is_some(), moved.unwrap_or(afloat.clone()));
            }
            passage.land = Some(barred);
        }
        let (units, [on, open]) = (
            self.units(),
            if self.by == Some(TravelBy::Land) { ["at sea", "land"] } else { ["on land", "open water"] },
        );
        for (k, &stop) in passage.stops.iter().enumerate().filter(|&(k, stop)| *stop != typed[k]) {
            let cause = match () {
                () if stop != afloat[k] => {
                    format!("is in a channel that is narrower than the grid, so it is moved to {open} at")
                }
                () if stop != on_data[k] => {
                    format!("is {on} as the coast is drawn, so it is moved to {open} at")
                }
                () => "is within half a cell of the data's edge, so it is moved onto that, at".into(),
            };
            let (name, away) = (stop_name(k, typed.len()), units.length(units.distance(typed[k], stop)));
            passage.notices.push(format!(
                "{}{} {cause} {}, {away} away.",
                name[..1].to_uppercase(),
                &name[1..],
                units.place(stop)
            ));
        }
        passage
    }

    pub fn crosses_land(&self, from: Place, to: Place) -> bool {
        self.outline.as_ref().is_some_and(|outline| outline.touches([from, to], 0.0))
    }

    /// Returns, in words, the length of a track that lies on an outline's land, or `None` if it is 0. A part is included
    /// only if `counts` holds at one of its ends.
    fn overland(
        &self,
        outline: &Outline,
        track: &[Waypoint],
        counts: impl Fn(Place) -> bool,
    ) -> Option<String> {
        let parts = track.windows(2).flat_map(|leg| outline.overland([leg[0].place(), leg[1].place()]));
        let length: f64 = parts
            .filter(|part| part.iter().any(|&end| counts(end)))
            .map(|[from, to]| self.units().distance(from, to))
            .sum();
        (length > 0.0).then(|| self.units().length(length))
    }

    /// What a person should know of the coast before they trust a track through some places.
    pub fn notice(
        &self,
        track: &[Waypoint],
        stops: &[Place],
        grid: &Grid,
        own_land: Option<&String>,
    ) -> Option<String> {
        let (outline, units, harbour) =
            (self.outline.as_ref()?, self.units(), geography::harbour_reach(self.units()));
        let Some(by) = self.by else {
            let is_at_sea = |&stop: &Place| geography::is_at_sea(outline, stop, units);
            let length = stops.iter().all(is_at_sea).then(|| self.overland(outline, track, |_| true))??;
            return Some(format!(
                "The route runs {length} overland, between places at sea. To keep it on the water, go by sea (--by sea)."
            ));
        };
        if let Some(((world, [low, high]), name)) =
            self.coasts.beyond.as_ref().zip(own_land).filter(|_| by == TravelBy::Sea)
        {
            let is_beyond = |place: Place| {
                (0..2).any(|axis| place[axis] < low[axis] - harbour || place[axis] > high[axis] + harbour)
            };
            if let Some(length) = self.overland(&Outline::new(world.clone(), 0.0), track, is_beyond) {
                return Some(format!(
                    "The route runs {length} over land that lies outside {}. Give a file of the land that covers the map.",
                    quoted(name)
                ));
            }
        }
        let is_near = |from: Place, to: Place| outline.touches([from, to], harbour.max(self.margin));
        let matters = stops.windows(2).any(|stage| is_near(stage[0], stage[1]))
            || track.iter().any(|at| is_near(at.place(), at.place()));
        let coast = own_land
            .map_or("a coast that may be out by some km and lacks the smallest islands".into(), |name| {
                format!("the coast of {}", quoted(name))
            });
        let [side, strait] = if by == TravelBy::Sea { ["water", "strait"] } else { ["land", "neck of land"] };
        matters.then(|| {
            format!(
                "The route keeps to the {side}, by {coast}. A {strait} of under {} may count as closed.",
                units.length(2.0 * (grid.spacing + self.margin))
            )
        })
    }
}
