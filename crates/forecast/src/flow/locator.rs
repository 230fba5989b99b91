//! Finds the cell of a flow's grid that a place is in, with no search and no map projection.

use lull_geometry::Place;

use crate::warp::Warp;

/// A warped grid's coordinates are worked out beforehand at the corners of this many squares along each side of the map.
const SQUARES: usize = 256;
/// They are interpolated within a square if that moves a place by less than this share of a cell.
const TOLERANCE: f64 = 2e-3;
/// There are this many bins for each interval of an axis, so that few bins hold more than one line.
const BINS_PER_INTERVAL: usize = 4;

/// An interval of an axis, and how far along it something lies.
pub(crate) type Between = (usize, f64);

/// Coordinates along one axis, in ascending order. There are at least two.
pub(crate) struct Axis {
    pub lines: Vec<f64>,
    /// The axis is cut into equal bins. This is the interval in which each begins.
    bins: Vec<u32>,
    bins_per_unit: f64,
    /// Each line stands for half a cell on both sides, so the data reaches this far.
    reach: [f64; 2],
}

impl Axis {
    pub fn new(lines: Vec<f64>) -> Self {
        let last = lines.len() - 1;
        let (count, span) = (BINS_PER_INTERVAL * last, lines[last] - lines[0]);
        let interval = |bin: usize| {
            let start = lines[0] + span * bin as f64 / count as f64;
            (lines.partition_point(|&line| line <= start).clamp(1, last) - 1) as u32
        };
        let beyond = |edge: usize, inner: usize| lines[edge] + 0.501 * (lines[edge] - lines[inner]);
        Self {
            bins: (0..count).map(interval).collect(),
            bins_per_unit: count as f64 / span,
            reach: [beyond(0, 1), beyond(last, last - 1)],
            lines,
        }
    }

    /// The interval that is nearest to a coordinate, and the share of the way along it.
    #[inline]
    pub fn nearest(&self, at: f64) -> Between {
        let (lines, bin) = (&self.lines, ((at - self.lines[0]) * self.bins_per_unit) as usize);
        let mut index = self.bins[bin.min(self.bins.len() - 1)] as usize;
        while index + 2 < lines.len() && lines[index + 1] <= at {
            index += 1;
        }
        let share = (at - lines[index]) / (lines[index + 1] - lines[index]);
        (index, if share > 0.0 { share.min(1.0) } else { 0.0 })
    }

    #[inline]
    fn locate(&self, at: f64) -> Option<Between> {
        (self.reach[0] <= at && at <= self.reach[1]).then(|| self.nearest(at))
    }

    fn middle(&self) -> f64 {
        self.lines[0].midpoint(self.lines[self.lines.len() - 1])
    }

    fn mean_gap(&self) -> f64 {
        BINS_PER_INTERVAL as f64 / self.bins_per_unit
    }
}

pub(crate) struct Locator {
    /// The coordinates of the columns and of the rows, as `warp` gives them.
    pub axes: [Axis; 2],
    pub warp: Warp,
    pub half_width: f64,
    /// The warp at each corner of the squares, row by row. There are none if the grid is not warped.
    corners: Vec<Place>,
    /// For the square that begins at each corner, whether the warp is nearly bilinear in it. It is not at a seam, at a pole
    /// or at the edge of a curved grid.
    is_smooth: Vec<bool>,
}

impl Locator {
    pub fn new(axes: [Vec<f64>; 2], warp: Warp, half_width: f64) -> Self {
        let mut locator =
            Self { axes: axes.map(Axis::new), warp, half_width, corners: Vec::new(), is_smooth: Vec::new() };
        if !matches!(locator.warp, Warp::Flat) {
            let line = |index: usize| half_width * (2.0 * index as f64 / SQUARES as f64 - 1.0);
            let places = (0..=SQUARES).flat_map(|j| (0..=SQUARES).map(move |i| [line(i), line(j)]));
            locator.corners =
                places.map(|place| locator.warped_exactly(place).unwrap_or([f64::NAN; 2])).collect();
            locator.is_smooth = locator.smooth_squares();
        }
        locator
    }

    /// Linear interpolation is out by at most an eighth of the second difference, along each of the map's axes.
    fn smooth_squares(&self) -> Vec<bool> {
        let (corners, row) = (&self.corners, SQUARES + 1);
        let is_straight_at = |corner: usize| {
            let inner = (corner / row).clamp(1, SQUARES - 1) * row + (corner % row).clamp(1, SQUARES - 1);
            (0..2).all(|axis| {
                let bend = |step: usize| {
                    (corners[inner - step][axis] - 2.0 * corners[inner][axis] + corners[inner + step][axis])
                        .abs()
                };
                corners[corner][axis].is_finite()
                    && (bend(1) + bend(row)) / 8.0 <= TOLERANCE * self.axes[axis].mean_gap()
            })
        };
        let is_straight: Vec<_> = (0..corners.len()).map(is_straight_at).collect();
        (0..corners.len() - row - 1)
            .map(|first| [0, 1, row, row + 1].iter().all(|step| is_straight[first + step]))
            .collect()
    }

    fn warped_exactly(&self, place: Place) -> Option<Place> {
        self.warp.apply(place, self.axes[0].middle())
    }

    #[inline]
    fn warped(&self, place: Place) -> Option<Place> {
        if self.corners.is_empty() {
            return Some(place);
        }
        let [x, y] = place.map(|at| (at / self.half_width + 1.0) * (SQUARES / 2) as f64);
        let ([i, j], row) = ([x, y].map(|at| (at as usize).min(SQUARES - 1)), SQUARES + 1);
        let (first, right, up) = (j * row + i, x - i as f64, y - j as f64);
        if !((0.0..=1.0).contains(&right) && (0.0..=1.0).contains(&up) && self.is_smooth[first]) {
            return self.warped_exactly(place);
        }
        let [a, b, c, d] = [0, 1, row, row + 1].map(|step| self.corners[first + step]);
        Some(mix(mix(a, b, right), mix(c, d, right), up))
    }

    /// The column and row of a place, unless it is outside the data.
    #[inline]
    pub fn cell(&self, place: Place) -> Option<[Between; 2]> {
        let [x, y] = self.warped(place)?;
        Some([self.axes[0].locate(x)?, self.axes[1].locate(y)?])
    }
}

#[inline]
pub(crate) fn mix(low: [f64; 2], high: [f64; 2], share: f64) -> [f64; 2] {
    [low[0] + (high[0] - low[0]) * share, low[1] + (high[1] - low[1]) * share]
}
