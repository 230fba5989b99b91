//! Where things on the map are on the canvas, in CSS pixels.

use lull_core::{Grid, Scenario};

use crate::state::pose::Pose;

pub type Pixel = [f64; 2];

/// However oblong an array is, its frame's shorter side is at least this share of the longer.
const LEAST_SHARE: f64 = 0.04;

/// The map's frame on its canvas. It is a square, unless the map is an oblong array's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
    /// The longer of those two.
    pub side: f64,
    pub half_width: f64,
    /// How many times the map is enlarged, and the place at the frame's middle.
    pub zoom: f64,
    pub centre: [f64; 2],
}

impl Viewport {
    /// The largest frame for a grid that leaves margins for the axes and the colour bar: left, right, top, bottom. A
    /// map that is to be tilted needs the room of a whole square, however oblong it is.
    pub fn fit(
        [width, height]: [f64; 2],
        [left, right, top, bottom]: [f64; 4],
        grid: &Grid,
        is_tilted: bool,
    ) -> Self {
        let room = [width - left - right, height - top - bottom];
        let shares = grid
            .reach()
            .map(|reach| ((reach + grid.spacing / 2.0) / grid.half_width).clamp(LEAST_SHARE, 1.0));
        let [across, down] = if is_tilted { room } else { [room[0] / shares[0], room[1] / shares[1]] };
        let side = across.min(down).max(1.0).floor();
        let [width, height] = shares.map(|share| share * side);
        Self {
            left: (left + (room[0] - width) / 2.0).round(),
            top: (top + (room[1] - height) / 2.0).round(),
            width,
            height,
            side,
            half_width: grid.half_width,
            zoom: 1.0,
            centre: [0.0; 2],
        }
    }

    pub fn posed(self, pose: Pose) -> Self {
        let (pan, room) =
            (pose.panned_to(pose.pan).pan, self.reach().map(|reach| reach * (1.0 - 1.0 / pose.zoom)));
        Self {
            zoom: pose.zoom,
            centre: [0, 1].map(|axis| (pan[axis] * self.half_width).clamp(-room[axis], room[axis])),
            ..self
        }
    }

    /// Half the width and half the height of the whole map, in its own lengths.
    pub fn reach(&self) -> [f64; 2] {
        [self.width, self.height].map(|length| length / self.side * self.half_width)
    }

    /// The left, top, width and height of the square around the whole map. When the map is enlarged, the frame shows only a part of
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
            self.left + self.width / 2.0 + (x - self.centre[0]) * self.scale(),
            self.top + self.height / 2.0 - (y - self.centre[1]) * self.scale(),
        ]
    }

    /// The pixel of a place given in grid spacings from the corner.
    pub fn grid_pixel(&self, grid: &Grid, place: [f64; 2]) -> Pixel {
        self.pixel([0, 1].map(|axis| place[axis] * grid.spacing - grid.reach()[axis]))
    }

    pub fn position(&self, [across, down]: Pixel) -> [f64; 2] {
        [
            self.centre[0] + (across - self.left - self.width / 2.0) / self.scale(),
            self.centre[1] - (down - self.top - self.height / 2.0) / self.scale(),
        ]
    }

    /// The nearest place on the map.
    pub fn clamp(&self, position: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| position[axis].clamp(-self.reach()[axis], self.reach()[axis]))
    }

    pub fn contains(&self, pixel: Pixel) -> bool {
        (-4.0..=self.width + 4.0).contains(&(pixel[0] - self.left))
            && (-4.0..=self.height + 4.0).contains(&(pixel[1] - self.top))
    }
}

/// Where the start and the goal are marked. Each is on its nearest grid point, unless the vehicle steers freely, the
/// map is a forecast's, or a no-go area covers that point.
pub fn drawn_ends(scenario: &Scenario) -> [[f64; 2]; 2] {
    let grid = scenario.lattice();
    [scenario.start, scenario.goal].map(|end| {
        let snapped = grid.position(grid.snap(end));
        if scenario.any_heading
            || scenario.field.table.is_some() && !scenario.is_an_array()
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
        let view = Viewport::fit([500.0, 240.0], [40.0, 60.0, 10.0, 30.0], &Grid::timeless(8, 10.0), false);
        assert_eq!([view.pixel([-10.0, 10.0]), view.pixel([10.0, -10.0])], [[140.0, 10.0], [340.0, 210.0]]);
        assert_eq!(view.position(view.pixel([2.5, -7.0])), [2.5, -7.0]);
    }
}
