//! Where a table never has a value: land in a forecast of waves, and all outside the table.

use std::sync::{Arc, Mutex};

use super::raster::{BEND, Cell, Raster, nearest};
use super::squares;
use super::warp::Warp;
use crate::barriers::Place;
use crate::field::Land;
use crate::{Action, Grid, Missing, TableSource, Units};

pub(super) struct Coast {
    pub raster: Arc<Raster>,
    pub units: Units,
    /// For each of the table's points, whether it is missing in every frame.
    pub is_land: Vec<bool>,
    /// Whether there is any such point, with no value to stand in for it.
    pub has_land: bool,
    /// The points that are barred on each size of grid that has been asked for lately.
    barred: Mutex<Vec<Arc<[bool]>>>,
}

impl Coast {
    pub fn new(raster: Arc<Raster>, units: Units) -> Self {
        let is_land: Vec<_> = (0..raster.levels[0].len())
            .map(|index| raster.levels.iter().all(|frame| frame[index].is_nan()))
            .collect();
        Self {
            has_land: raster.stand_in.is_none() && is_land.contains(&true),
            raster,
            units,
            is_land,
            barred: Mutex::default(),
        }
    }

    pub fn half_width(&self) -> f64 {
        self.units.spans[0] / 2.0
    }

    pub fn has_data(&self, cell: Cell) -> bool {
        cell.is_some_and(|[column, row]| {
            !(self.has_land && self.is_land[nearest(row) * self.raster.width() + nearest(column)])
        })
    }

    pub fn is_beside_land(&self, cell: Cell) -> bool {
        let width = self.raster.width();
        cell.is_some_and(|[(i, _), (j, _)]| {
            [0, 1, width, width + 1].iter().any(|step| self.is_land[j * width + i + step])
        })
    }

    /// Itself, unless it bars nothing.
    pub fn barring(self: &Arc<Self>, source: &TableSource) -> Option<Arc<dyn Land>> {
        let corners = [-self.half_width(), self.half_width()].map(|at| self.raster.cell([at; 2]));
        let fills_the_map =
            matches!(self.raster.warp, Warp::Flat) && !self.has_land && corners.iter().all(Option::is_some);
        (source.missing_or_usual() != Missing::Highest && !fills_the_map).then(|| self.clone() as _)
    }

    /// The table's points on the map that are not always missing or at the highest.
    pub fn usable(&self) -> impl Iterator<Item = Place> {
        let points = (0..self.is_land.len())
            .filter(|&index| self.raster.levels.iter().any(|frame| frame[index] < 1.0))
            .map(|index| self.raster.position(index));
        points.filter(|place| place.iter().all(|at| at.abs() <= self.half_width() * (1.0 + 1e-9)))
    }

    /// Whether a line that is straight in the table's coordinates stays in the cells of points that have data.
    fn is_wet(&self, [from, to]: [Place; 2]) -> bool {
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
        // Land that lies between two free points bars the one that is nearer to it.
        let is_cut = |point, action| {
            let next = grid.after(point, action).filter(|&next| !ashore[grid.index(next)]);
            next.is_some_and(|next| {
                let [from, to] = [point, next].map(|point| grid.position(point));
                !self.is_clear(from, [0, 1].map(|axis| from[axis].midpoint(to[axis])))
            })
        };
        let may_be_cut = self.has_land || !matches!(self.raster.warp, Warp::Flat);
        grid.points()
            .map(|point| {
                ashore[grid.index(point)]
                    || (may_be_cut && Action::MOVES.into_iter().any(|action| is_cut(point, action)))
            })
            .collect()
    }
}

impl Land for Coast {
    fn barred(&self, grid: &Grid) -> Arc<[bool]> {
        let mut known = self.barred.lock().expect("no panic is survived");
        let found = known.iter().find(|barred| barred.len() == grid.area()).cloned();
        found.unwrap_or_else(|| {
            known.truncate(7);
            known.insert(0, self.bar(grid).into());
            known[0].clone()
        })
    }

    fn is_clear(&self, from: Place, to: Place) -> bool {
        self.raster.each_piece(from, to, &mut |_, piece| piece.is_some_and(|piece| self.is_wet(piece)))
    }

    fn objection(&self, place: Place) -> Option<String> {
        let is_on_map = place.iter().all(|at| at.abs() <= self.half_width() * (1.0 + 1e-9));
        if is_on_map && self.is_clear(place, place) {
            return None;
        }
        let units = &self.units;
        let fault = match self.raster.cell(place) {
            Some(_) if is_on_map => {
                "is where the file never has a value, as on land in a forecast of the sea"
            }
            Some(_) => "is off the map",
            None => "is outside the data",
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
        let [x, y] = units.to_table(place);
        let swapped = units.to_map([y, x]);
        let hint = (units.is_geographic() && x.abs() <= 90.0 && self.is_clear(swapped, swapped))
            .then_some(". The longitude comes first");
        Some(format!(
            "{} {fault}{}{}",
            units.typed(place),
            advice.unwrap_or_default(),
            hint.unwrap_or_default()
        ))
    }
}
