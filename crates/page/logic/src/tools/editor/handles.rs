//! The handles of a peak on the map, and what dragging each one does.

use lull_core::{Peak, Shape};

use crate::geometry::{Pixel, Viewport, distance};
use crate::numbers::to_digits;

/// Handles that would lie on the peak's centre are drawn this far from it.
const APART: f64 = 26.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Handle {
    /// Moves the whole peak.
    Centre,
    /// Moves the place where the peak ends up.
    End,
    Size,
}

impl Handle {
    pub const ALL: [Handle; 3] = [Self::Centre, Self::End, Self::Size];

    /// Where the handle is drawn. The handle of something that is off the map stays on the map's edge.
    pub fn pixel(self, peak: &Peak, view: &Viewport) -> Pixel {
        let at = |position| view.pixel(view.clamp(position));
        let (from, centre) = (peak.from, at([peak.from.x, peak.from.y]));
        let (pixel, aside) = match self {
            Self::Centre => return centre,
            Self::End => (at([peak.to.x, peak.to.y]), -1.0),
            Self::Size => (at([from.x + from.sigma_x.abs(), from.y + from.sigma_y.abs()]), 1.0),
        };
        let inward = if centre[1] < view.top + APART { 1.0 } else { -1.0 };
        if distance(pixel, centre) >= APART {
            pixel
        } else {
            [centre[0] + aside * 0.7 * APART, centre[1] + inward * 0.7 * APART]
        }
    }

    /// The peak after this handle has moved by some distance on the map.
    pub fn dragged(self, mut peak: Peak, [right, up]: [f64; 2], half_width: f64) -> Peak {
        let tidy = |value: f64| to_digits(value, 4);
        let shift = |shape: &mut Shape| (shape.x, shape.y) = (tidy(shape.x + right), tidy(shape.y + up));
        let widen = |sigma: &mut f64, by: f64| {
            *sigma = tidy((sigma.abs() + by).max(half_width / 100.0)).copysign(*sigma)
        };
        match self {
            Self::Centre => [&mut peak.from, &mut peak.to].into_iter().for_each(shift),
            Self::End => shift(&mut peak.to),
            Self::Size => [&mut peak.from, &mut peak.to].into_iter().for_each(|shape| {
                widen(&mut shape.sigma_x, right);
                widen(&mut shape.sigma_y, up);
            }),
        }
        peak
    }
}

/// A peak as tall as the others, which drifts north or south across the map's middle.
pub fn new_peak(others: &[Peak], position: [f64; 2], half_width: f64) -> Peak {
    let tallest = crate::state::tallest_weight(others);
    let [x, y] = position.map(|at| to_digits(at, 4));
    let shape = |y| Shape::round(if tallest > 0.0 { tallest } else { 1.0 }, [x, y], 0.12 * half_width);
    Peak { from: shape(y), to: shape(to_digits(y - (0.6 * half_width).copysign(y), 4)) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_handle_changes_its_own_part() {
        let peak = new_peak(&[], [1.0, 2.0], 10.0);
        let [moved, sent, shrunk] = Handle::ALL.map(|handle| handle.dragged(peak, [0.5, -3.0], 10.0));
        assert_eq!((moved.from.x, moved.to.y, moved.from.sigma_x), (1.5, -7.0, 1.2));
        assert_eq!((sent.from, sent.to.x), (peak.from, 1.5));
        assert_eq!((shrunk.from.x, shrunk.to.sigma_x, shrunk.to.sigma_y), (1.0, 1.7, 0.1));
    }
}
