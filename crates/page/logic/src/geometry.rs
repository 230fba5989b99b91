//! Where things on the map are on the canvas, in CSS pixels.

use lull_core::{Grid, Scenario};

use crate::state::pose::Pose;

pub type Pixel = [f64; 2];

/// The map's square on its canvas.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    pub left: f64,
    pub top: f64,
    pub side: f64,
    pub half_width: f64,
    /// How many times the map is enlarged, and the place at the square's middle.
    pub zoom: f64,
    pub centre: [f64; 2],
}

impl Viewport {
    /// The largest square that leaves margins for the axes and the colour bar: left, right, top, bottom.
    pub fn fit([width, height]: [f64; 2], [left, right, top, bottom]: [f64; 4], half_width: f64) -> Self {
        let (across, down) = (width - left - right, height - top - bottom);
        let side = across.min(down).max(1.0).floor();
        Self {
            left: (left + (across - side) / 2.0).round(),
            top: (top + (down - side) / 2.0).round(),
            side,
            half_width,
            zoom: 1.0,
            centre: [0.0; 2],
        }
    }

    pub fn posed(self, pose: Pose) -> Self {
        Self {
            zoom: pose.zoom,
            centre: pose.panned_to(pose.pan).pan.map(|share| share * self.half_width),
            ..self
        }
    }

    /// The left, top, width and height of the whole map. When the map is enlarged, the square shows only a part of
    /// that.
    pub fn whole(&self) -> [f64; 4] {
        let [left, top] = self.pixel([-self.half_width, self.half_width]);
        [left, top, self.side * self.zoom, self.side * self.zoom]
    }

    /// Pixels for each unit of length.
    pub fn scale(&self) -> f64 {
        self.zoom * self.side / (2.0 * self.half_width)
    }

    pub fn pixel(&self, [x, y]: [f64; 2]) -> Pixel {
        [
            self.left + self.side / 2.0 + (x - self.centre[0]) * self.scale(),
            self.top + self.side / 2.0 - (y - self.centre[1]) * self.scale(),
        ]
    }

    /// The pixel of a place given in grid spacings from the corner.
    pub fn grid_pixel(&self, grid: &Grid, place: [f64; 2]) -> Pixel {
        self.pixel(place.map(|index| index * grid.spacing - grid.half_width))
    }

    pub fn position(&self, [across, down]: Pixel) -> [f64; 2] {
        [
            self.centre[0] + (across - self.left - self.side / 2.0) / self.scale(),
            self.centre[1] - (down - self.top - self.side / 2.0) / self.scale(),
        ]
    }

    /// The nearest place on the map.
    pub fn clamp(&self, position: [f64; 2]) -> [f64; 2] {
        position.map(|at| at.clamp(-self.half_width, self.half_width))
    }

    pub fn contains(&self, pixel: Pixel) -> bool {
        [pixel[0] - self.left, pixel[1] - self.top].iter().all(|at| (-4.0..=self.side + 4.0).contains(at))
    }
}

/// Where the start and the goal are marked. Each is on its nearest grid point, unless the vehicle steers freely, the
/// map is a table's, or a no-go area covers that point.
pub fn drawn_ends(scenario: &Scenario) -> [[f64; 2]; 2] {
    let grid = scenario.lattice();
    [scenario.start, scenario.goal].map(|end| {
        let snapped = grid.position(grid.snap(end));
        if scenario.any_heading
            || scenario.field.table.is_some()
            || scenario.no_go.polygon_at(snapped).is_some()
        {
            end
        } else {
            snapped
        }
    })
}

pub fn distance(a: Pixel, b: Pixel) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// The item whose pixel is nearest, if any is within reach. Of equals, the first wins.
pub fn nearest<T>(items: impl IntoIterator<Item = (T, Pixel)>, to: Pixel, reach: f64) -> Option<T> {
    let within =
        items.into_iter().map(|(item, pixel)| (item, distance(pixel, to))).filter(|(_, away)| *away <= reach);
    within.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(item, _)| item)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn north_is_up_and_pixels_turn_back_into_places() {
        let view = Viewport::fit([500.0, 240.0], [40.0, 60.0, 10.0, 30.0], 10.0);
        assert_eq!([view.pixel([-10.0, 10.0]), view.pixel([10.0, -10.0])], [[140.0, 10.0], [340.0, 210.0]]);
        assert_eq!(view.position(view.pixel([2.5, -7.0])), [2.5, -7.0]);
    }
}
