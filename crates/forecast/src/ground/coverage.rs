//! Where a table never has a value: land in a forecast of waves, and all outside the table.

use std::sync::Arc;

use lull_geo::Units;
use lull_geometry::{Grid, Obstacle, Place};

use super::barred::{BarredGrids, BarredGround, nearest_place, with_cut_moves};
use crate::raster::{BEND, Raster, TablePosition, nearest};
use crate::warp::Warp;
use crate::{Missing, TableSource, TableSummary, squares};

pub(crate) struct Coverage {
    pub raster: Arc<Raster>,
    pub units: Units,
    summary: Arc<TableSummary>,
    /// For each of the table's points, whether it is missing in every frame.
    pub is_land: Vec<bool>,
    /// Whether there is any such point, with no value to stand in for it.
    pub has_land: bool,
    barred: BarredGrids,
}

impl Coverage {
    pub fn new(raster: Arc<Raster>, summary: &TableSummary) -> Self {
        let is_land: Vec<_> = (0..raster.levels[0].len())
            .map(|index| raster.levels.iter().all(|frame| frame[index].is_nan()))
            .collect();
        Self {
            has_land: raster.stand_in.is_none() && is_land.contains(&true),
            raster,
            units: summary.units.clone(),
            summary: Arc::new(summary.clone()),
            is_land,
            barred: BarredGrids::default(),
        }
    }

    pub fn half_width(&self) -> f64 {
        self.units.half_width()
    }

    pub fn has_data(&self, cell: TablePosition) -> bool {
        cell.is_some_and(|[column, row]| {
            !(self.has_land && self.is_land[nearest(row) * self.raster.width() + nearest(column)])
        })
    }

    pub fn is_beside_land(&self, cell: TablePosition) -> bool {
        let width = self.raster.width();
        cell.is_some_and(|[(i, _), (j, _)]| {
            [0, 1, width, width + 1].iter().any(|step| self.is_land[j * width + i + step])
        })
    }

    /// Returns the places with no data as barred ground. It is `None` if the source does not bar them, or if the map has
    /// none.
    pub fn barring(self: &Arc<Self>, source: &TableSource) -> Option<Arc<dyn BarredGround>> {
        (source.missing_or_usual() != Missing::Highest && !self.fills_the_map()).then(|| self.clone() as _)
    }

    fn fills_the_map(&self) -> bool {
        let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]]
            .map(|corner| corner.map(|at| at * self.half_width()));
        !self.has_land
            && match self.raster.warp {
                Warp::Flat => corners.iter().all(|&corner| self.raster.cell(corner).is_some()),
                // The data may lie all round a pole, and stop short of it.
                Warp::Degrees(_) => {
                    (0..4).all(|side| self.is_clear(corners[side], corners[(side + 1) % 4]))
                        && ![-90.0, 90.0]
                            .into_iter()
                            .any(|pole| self.is_on_map(self.units.to_map([0.0, pole])))
                }
                Warp::Mesh(_) => false,
            }
    }

    pub fn is_on_map(&self, place: Place) -> bool {
        place.iter().all(|at| at.abs() <= self.half_width() * (1.0 + 1e-9))
    }

    /// For a place just outside the data, the nearest on its edge. Each point of the data stands for the cell around it.
    pub fn onto_data(&self, place: Place) -> Option<Place> {
        let raster = &self.raster;
        let moved = match &raster.warp {
            _ if raster.cell(place).is_some() => return None,
            Warp::Mesh(mesh) => nearest_place(place, [0.0, 0.51 * mesh.spacing], |other| {
                self.is_on_map(other) && raster.cell(other).is_some()
            }),
            warp => {
                let coordinates = raster.warped(place)?;
                let clamped = |axis: usize| {
                    let (lines, at) = (&raster.axes[axis], coordinates[axis]);
                    let [first, second, ..] = lines[..] else { return None };
                    let (last, before) = (lines[lines.len() - 1], lines[lines.len() - 2]);
                    (first - 0.501 * (second - first)..=last + 0.501 * (last - before))
                        .contains(&at)
                        .then(|| at.clamp(first, last))
                };
                Some(warp.invert(0, [clamped(0)?, clamped(1)?]))
            }
        };
        moved
            .filter(|&place| self.is_on_map(place))
            .map(|place| place.map(|at| at.clamp(-self.half_width(), self.half_width())))
    }

    /// The places of the table's points that are on the map and, in at least one frame, have a value below the highest
    /// threat.
    pub fn usable(&self) -> impl Iterator<Item = Place> {
        self.some_usable(usize::MAX)
    }

    /// As [`Coverage::usable`], but tests only about `most` points, spread evenly over the table.
    pub fn some_usable(&self, most: usize) -> impl Iterator<Item = Place> {
        let (width, stride) = (self.raster.width(), (self.is_land.len() / most).isqrt().max(1));
        let points = (0..self.is_land.len() / width)
            .step_by(stride)
            .flat_map(move |j| (j * width..(j + 1) * width).step_by(stride))
            .filter(|&index| self.raster.levels.iter().any(|frame| frame[index] < 1.0))
            .map(|index| self.raster.position(index));
        points.filter(|&place| self.is_on_map(place))
    }

    /// Whether a line that is straight in the table's coordinates stays in the cells of points that have data.
    fn stays_on_data(&self, [from, to]: [Place; 2]) -> bool {
        let raster = &self.raster;
        if raster.cell_at(from).and(raster.cell_at(to)).is_none() {
            return false;
        }
        // In a warped grid the true line may stray a little from this one.
        let margin = if let Warp::Flat = raster.warp { 1e-6 } else { 2.0 * BEND as f32 };
        let lines = |axis: usize, one: f64, other: f64| {
            let line = |at: f64, side: f32| {
                raster.locate(axis, at).map_or(0, |(index, share)| nearest((index, share + side * margin)))
            };
            line(one.min(other), -1.0)..=line(one.max(other), 1.0)
        };
        let rows = &raster.axes[1];
        !self.has_land
            || lines(1, from[1], to[1]).all(|j| {
                // Where the line enters and leaves this row of cells.
                let side = |other: Option<&f64>, far: f64| {
                    other.map_or(far, |other| rows[j] + (other - rows[j]) * (0.5 + f64::from(margin)))
                };
                let sides = [side(rows.get(j.wrapping_sub(1)), f64::MIN), side(rows.get(j + 1), f64::MAX)];
                let shares = if from[1] == to[1] {
                    [0.0, 1.0]
                } else {
                    sides.map(|y| ((y - from[1]) / (to[1] - from[1])).clamp(0.0, 1.0))
                };
                let [one, other] = shares.map(|share| from[0] + (to[0] - from[0]) * share);
                !self.is_land[j * raster.width()..][lines(0, one, other)].contains(&true)
            })
    }

    fn bar(&self, grid: &Grid) -> Vec<bool> {
        let mut ashore: Vec<_> = grid
            .points()
            .map(|point| grid.position(point))
            .map(|place| !self.is_clear(place, place))
            .collect();
        if self.has_land && squares::is_coarse(&self.raster, grid) {
            squares::each(&self.raster, grid, |index, cells| {
                ashore[index] |= cells.iter().any(|&cell| !self.has_data(Some(cell)))
            });
        }
        let may_be_cut = self.has_land || !matches!(self.raster.warp, Warp::Flat);
        if may_be_cut {
            with_cut_moves(&ashore, grid, |_| true, |from, to| self.is_clear(from, to))
        } else {
            ashore
        }
    }
}

impl Obstacle for Coverage {
    fn barred(&self, grid: &Grid) -> Arc<[bool]> {
        self.barred.get_or_make(grid, || self.bar(grid))
    }

    fn is_clear(&self, from: Place, to: Place) -> bool {
        self.raster.each_piece(from, to, &mut |_, piece| piece.is_some_and(|piece| self.stays_on_data(piece)))
    }
}

impl BarredGround for Coverage {
    fn objection(&self, place: Place) -> Option<String> {
        let is_on_map = self.is_on_map(place);
        if is_on_map && self.is_clear(place, place) {
            return None;
        }
        let units = &self.units;
        let fault = match self.raster.cell(place) {
            Some(_) if is_on_map => {
                "is where the file never has a value, as on land in a forecast of the sea".into()
            }
            _ if !is_on_map && self.summary.holds(units.to_table(place)) => "is off the map".into(),
            _ => format!("is outside the data, which {}", self.summary.extent_in_words()),
        };
        let away = |other: &Place| units.distance(place, *other);
        let rough = |other: &Place| (other[0] - place[0]).powi(2) + (other[1] - place[1]).powi(2);
        let nearest = self.usable().min_by(|a, b| rough(a).total_cmp(&rough(b)));
        let advice = nearest.map(|other| {
            format!(
                ": the nearest usable place is {}, {} away",
                units.typed(other),
                units.length(away(&other))
            )
        });
        let hint = self.summary.hint_if_swapped(units.to_table(place));
        Some(format!("{} {fault}{}{hint}", units.typed(place), advice.unwrap_or_default()))
    }

    fn name(&self) -> String {
        "the places with no data".into()
    }

    fn remedy(&self) -> String {
        "For a channel that is narrower still, make the map around a shorter trip (--map trip); to cross them, say what they stand for (--missing)".into()
    }
}
