//! What a multiresolution vehicle knows: one value for each cell, or the threat on a few crossings of each large one.

use lull_core::{Cell, Point};

use super::picture::Picture;
use crate::surface::Pen;
use crate::theme::Ink;

/// A crossing's line is as wide as this share of its cell's side, kept within the range of pixels below.
const CROSSING_WIDTH: f64 = 0.2;
const CROSSING_PIXELS: [f64; 2] = [2.5, 11.0];

type Crossing = ([Point; 2], u8);

/// Draws what the vehicle knows, in place of the true field.
pub(super) fn draw(picture: &Picture, cells: &[(Cell, u8)], crossings: &[Crossing]) {
    let (grid, surface) = (picture.plans.grid, picture.surface);
    let (ramp, [red, green, blue]) = (surface.theme.threat_ramp(), surface.theme.rgb(Ink::Rule));
    let mut colours = vec![[red, green, blue, 255]; grid.size * grid.size];
    for &(Cell { corner, side }, level) in cells {
        for row in 0..side {
            colours[grid.index(corner) + row * grid.size..][..side].fill(ramp[usize::from(level)]);
        }
    }
    picture.paint_points(&|index| colours[index]);

    // The calmest crossings are drawn first, so that none of them hides a storm where two meet.
    let mut crossings = crossings.to_vec();
    crossings.sort_by_key(|&(_, level)| level);
    for ([from, to], level) in crossings {
        let side =
            from.i.abs_diff(to.i).max(from.j.abs_diff(to.j)) as f64 * grid.spacing * picture.view.scale();
        surface.trace([from, to].map(|end| picture.pixel(end)));
        let [least, most] = CROSSING_PIXELS.map(|pixels| pixels * surface.theme.zoom);
        surface.stroke_in(ramp[usize::from(level)], (CROSSING_WIDTH * side).clamp(least, most));
    }
}

/// Outlines the cells for which the vehicle has a single value. When the true field is shown, the crossings are drawn
/// as thin lines too.
pub(super) fn draw_outlines(picture: &Picture, cells: &[(Cell, u8)], crossings: &[Crossing]) {
    let (grid, surface) = (&picture.plans.grid, picture.surface);
    surface.context.begin_path();
    for &(Cell { corner, side }, _) in cells {
        let [left, top] =
            picture.view.grid_pixel(grid, [corner.i as f64 - 0.5, (corner.j + side) as f64 - 0.5]);
        let length = side as f64 * grid.spacing * picture.view.scale();
        surface.context.rect(left, top, length, length);
    }
    for (ends, _) in crossings.iter().filter(|_| picture.state.true_field) {
        surface.add_line(ends.map(|end| picture.pixel(end)));
    }
    surface.stroke(Pen(Ink::Rival, 0.55, 0.7, &[]));
}
