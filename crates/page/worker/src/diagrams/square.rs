//! A map in one of a diagram's panels. Each grid point has a square cell around it.

use lull_core::{Cell, Field, Grid, Point};
use lull_protocol::{Form, Grip, Ink, Shading};

use super::sheet::{Area, Pixel, Sheet};

/// A smooth picture of the threat has this many samples along each side.
const SMOOTH_SIZE: usize = 96;

#[derive(Clone, Copy)]
pub struct Square<'a> {
    pub area: Area,
    pub field: &'a Field,
}

impl Square<'_> {
    fn grid(&self) -> &Grid {
        self.field.grid()
    }

    pub fn shading(&self) -> Shading {
        Shading::new(self.field.range(), None)
    }

    /// The side of a point's cell, in pixels.
    pub fn spacing(&self) -> f64 {
        self.area[2] / self.grid().size as f64
    }

    /// The pixel of a place that is given in grid spacings from the first point.
    pub fn place(&self, [i, j]: [f64; 2]) -> Pixel {
        let [left, top, _, side] = self.area;
        [left + (i + 0.5) * self.spacing(), top + side - (j + 0.5) * self.spacing()]
    }

    pub fn pixel(&self, Point { i, j }: Point) -> Pixel {
        self.place([i as f64, j as f64])
    }

    /// The area of some columns and rows of points, from a first point.
    pub fn block(&self, corner: Point, [columns, rows]: [usize; 2]) -> Area {
        let [left, top] = self.place([corner.i as f64 - 0.5, (corner.j + rows) as f64 - 0.5]);
        [left, top, columns as f64 * self.spacing(), rows as f64 * self.spacing()]
    }

    /// Lets the reader drag a point about this map, with the first two dials, and returns the point.
    pub fn dragged_point(&self, sheet: &mut Sheet) -> Point {
        let grip = |dial, range| Grip { area: self.area, dial, axis: dial, range };
        sheet.drawing.grips.extend([grip(0, [0.0, 100.0]), grip(1, [100.0, 0.0])]);
        let size = self.grid().size;
        [0, 1].map(|dial| ((sheet.sketch.dials[dial] / 100.0 * size as f64) as usize).min(size - 1)).into()
    }

    /// Paints the threat at a step, with one colour for each cell.
    pub fn paint_cells(&self, sheet: &mut Sheet, step: usize) {
        let levels = self.field.slice(step).iter().map(|&threat| self.shading().level(threat)).collect();
        sheet.threat(self.area, levels, self.grid().size, false);
        sheet.frame(self.area, Ink::Rule, 1.0);
    }

    pub fn paint_smoothly(&self, sheet: &mut Sheet, time: f64) {
        let levels = self
            .field
            .picture(SMOOTH_SIZE, time)
            .into_iter()
            .map(|threat| self.shading().level(threat))
            .collect();
        let ([left, top, side, _], half) = (self.area, self.spacing() / 2.0);
        let area = [left + half, top + half, side - 2.0 * half, side - 2.0 * half];
        sheet.threat(area, levels, SMOOTH_SIZE, true);
        sheet.frame(area, Ink::Rule, 1.0);
    }

    /// Paints cells of several sizes, each with its one threat, and outlines them.
    pub fn paint_quadtree(&self, sheet: &mut Sheet, cells: &[(Cell, f32)], outline: Ink) {
        let size = self.grid().size;
        let mut levels = vec![0; size * size];
        for &(Cell { corner, side }, threat) in cells {
            for row in corner.j..corner.j + side {
                levels[row * size + corner.i..][..side].fill(self.shading().level(threat));
            }
        }
        sheet.threat(self.area, levels, size, false);
        for &(Cell { corner, side }, _) in cells {
            sheet.frame(
                self.block(corner, [side; 2]),
                outline,
                if outline == Ink::Rival { 0.5 } else { 1.2 },
            );
        }
    }

    pub fn draw_goal(&self, sheet: &mut Sheet, goal: Point) {
        for (radius, ink) in [(7.0, Ink::Text), (5.0, Ink::Paper), (2.8, Ink::Text)] {
            sheet.mark(Form::Dots(radius), [self.pixel(goal)], ink, 1.0);
        }
    }

    /// Draws a path with a bead at each wait.
    pub fn draw_path(&self, sheet: &mut Sheet, path: &[Point], ink: Ink) {
        sheet.route(&path.iter().map(|&point| self.pixel(point)).collect::<Vec<_>>(), ink, 2.4);
        for stay in path.chunk_by(|a, b| a == b).filter(|stay| stay.len() > 1) {
            sheet.dot(self.pixel(stay[0]), 5.0, Ink::Wait);
        }
    }

    /// Draws the vehicle at the end of a path, pointing the way that it came.
    pub fn draw_vehicle(&self, sheet: &mut Sheet, path: &[Point]) {
        let Some(&here) = path.last() else { return };
        let at @ [x, y] = self.pixel(here);
        let from =
            path.iter().rev().find(|&&point| point != here).map_or([x - 1.0, y], |&point| self.pixel(point));
        sheet.mark(Form::Vehicle, [at, [2.0 * x - from[0], 2.0 * y - from[1]]], Ink::Text, 1.0);
    }
}
