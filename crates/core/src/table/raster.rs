//! A table's values on its own grid, and linear interpolation between them.

use super::warp::Warp;
use crate::barriers::Place;
use crate::field::{HALVINGS_IN_F32, Leg, Row};

/// A curved leg is cut into pieces of at most this many spacings, and none shorter than the second.
const PIECE: [f64; 2] = [4.0, 1e-3];
/// A piece is straight if its middle is within this share of a cell of the chord's.
pub(super) const BEND: f64 = 1e-3;

pub(super) struct Raster {
    /// The ascending coordinates that `warp` gives of the columns and rows, and the frames' times.
    pub axes: [Vec<f64>; 3],
    /// If there are any, each frame stays as it is until then, and only then changes into the next.
    pub held_until: Vec<f64>,
    /// Each frame, row by row: 0 for the value of least threat, 1 for that of most, and NaN for none.
    pub levels: Vec<Vec<f32>>,
    pub warp: Warp,
    /// The distance on the map between neighbours, along the axis on which they are nearer.
    pub spacing: f64,
    /// The level that missing values stand for. With none, a place is missing if its nearest point is.
    pub stand_in: Option<f32>,
    /// This share of a cell beyond the edge is still inside, since files and people round coordinates.
    pub slack: f64,
}

/// An interval of an axis, and how far along it something lies.
pub(super) type Between = (usize, f32);
/// The column and row of a place, unless it is outside.
pub(super) type Cell = Option<[Between; 2]>;

pub(super) fn nearest((index, share): Between) -> usize {
    index + usize::from(share >= 0.5)
}

/// The interval of some ascending lines that is nearest to `at`. Where a line is held, the way to the next begins only after that.
#[inline]
pub(super) fn between(lines: &[f64], held_until: &[f64], at: f64) -> Between {
    let index = lines.partition_point(|&line| line <= at).clamp(1, lines.len() - 1) - 1;
    let start = held_until.get(index).copied().unwrap_or(lines[index]);
    (index, ((at - start) / (lines[index + 1] - start)).clamp(0.0, 1.0) as f32)
}

impl Raster {
    /// Other values on the same grid.
    pub fn with_levels(&self, levels: Vec<Vec<f32>>) -> Self {
        Self {
            axes: self.axes.clone(),
            held_until: self.held_until.clone(),
            levels,
            warp: self.warp.clone(),
            ..*self
        }
    }

    pub fn width(&self) -> usize {
        self.axes[0].len()
    }

    pub fn locate(&self, axis: usize, at: f64) -> Option<Between> {
        let values = &self.axes[axis];
        let (first, last) = (values[0], values[values.len() - 1]);
        let found @ (index, _) = between(values, if axis == 2 { &self.held_until } else { &[] }, at);
        let rounding = (1e-7 * (last - first)).max(self.slack * (values[index + 1] - values[index]));
        (first - rounding..=last + rounding).contains(&at).then_some(found)
    }

    pub fn warped(&self, place: Place) -> Option<Place> {
        self.warp.apply(place, self.axes[0][0].midpoint(self.axes[0][self.width() - 1]))
    }

    pub fn cell_at(&self, [u, v]: Place) -> Cell {
        Some([self.locate(0, u)?, self.locate(1, v)?])
    }

    pub fn cell(&self, place: Place) -> Cell {
        self.cell_at(self.warped(place)?)
    }

    /// Where the point with an index is on the map.
    pub fn position(&self, index: usize) -> Place {
        self.warp.invert(index, [self.axes[0][index % self.width()], self.axes[1][index / self.width()]])
    }

    /// The eight levels around a place and time: x changes fastest, and time slowest.
    #[inline]
    fn corners(&self, [(i, _), (j, _)]: [Between; 2], frame: usize) -> [f32; 8] {
        let (index, width) = (j * self.width() + i, self.width());
        let [now, next] =
            [&self.levels[frame], &self.levels[frame + 1]].map(|levels| &levels[index..index + width + 2]);
        [now[0], now[1], now[width], now[width + 1], next[0], next[1], next[width], next[width + 1]]
    }

    /// The threat from 0 to 1. All outside, and what is missing and has no stand-in, counts as the highest.
    #[inline]
    pub fn level(&self, cell: Cell, when: Option<Between>) -> f32 {
        let missing = self.stand_in.unwrap_or(1.0);
        let (Some(cell @ [(_, right), (_, up)]), Some((frame, later))) = (cell, when) else { return 1.0 };
        let (corners, shares) =
            (self.corners(cell, frame).map(|level| level.clamp(0.0, 1.0)), [right, up, later]);
        match (blend(corners, shares), self.stand_in) {
            (level, _) if !level.is_nan() => level,
            (_, Some(_)) => blend(corners.map(|level| if level.is_nan() { missing } else { level }), shares),
            (_, None) => blend_known(corners, shares).unwrap_or(missing),
        }
        .min(1.0)
    }

    /// The level in one frame. It is NaN beside a missing value, and 1 outside.
    #[inline]
    pub fn level_in(&self, frame: usize, cell: Cell) -> f32 {
        let Some([(i, right), (j, up)]) = cell else { return 1.0 };
        let (levels, width) = (&self.levels[frame][j * self.width() + i..], self.width());
        let [a, b, c, d] = [0, 1, width, width + 1].map(|offset| levels[offset].clamp(0.0, 1.0));
        mix(mix(a, b, right), mix(c, d, right), up)
    }

    /// The table's own level, which is not clipped, unless it is missing.
    pub fn known_level(&self, [x, y, time]: Row) -> Option<f32> {
        let [u, v] = self.warped([x, y])?;
        self.known_level_at([u, v, time])
    }

    /// The same, at a place in the table's own coordinates.
    pub fn known_level_at(&self, [u, v, time]: Row) -> Option<f32> {
        let (cell @ [(_, right), (_, up)], (frame, later)) = (self.cell_at([u, v])?, self.locate(2, time)?);
        blend_known(self.corners(cell, frame), [right, up, later])
    }

    /// Cuts a leg into pieces that are straight in the table's own coordinates, for as long as `visit`
    /// returns true. It is given where each begins and ends along the leg, and its two ends unless it is off the grid.
    pub fn each_piece(
        &self,
        from: Place,
        to: Place,
        visit: &mut dyn FnMut([f64; 2], Option<[Place; 2]>) -> bool,
    ) -> bool {
        if let Warp::Flat = self.warp {
            return visit([0.0, 1.0], Some([from, to]));
        }
        let at = |share: f64| {
            (share, self.warped([0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * share)))
        };
        let spacings = (to[0] - from[0]).hypot(to[1] - from[1]) / self.spacing;
        let (mut first, mut ahead) = (at(0.0), vec![at(1.0)]);
        while let Some(&last) = ahead.last() {
            let (middle, length) = (at(first.0.midpoint(last.0)), (last.0 - first.0) * spacings);
            let piece = match (first.1, middle.1, last.1) {
                (Some(a), Some(b), Some(c)) if length <= PIECE[0] && self.is_straight(a, b, c) => {
                    Some([a, c])
                }
                (None, None, None) if length <= 1.0 => None,
                // It jumps here, at a seam, a pole or an edge.
                (_, place, _) if length <= PIECE[1] => place.map(|place| [place; 2]),
                _ => {
                    ahead.push(middle);
                    continue;
                }
            };
            if !visit([first.0, last.0], piece) {
                return false;
            }
            first = last;
            ahead.pop();
        }
        true
    }

    fn is_straight(&self, from: Place, middle: Place, to: Place) -> bool {
        (0..2).all(|axis| {
            let values = &self.axes[axis];
            let cell = (values[values.len() - 1] - values[0]) / (values.len() - 1) as f64;
            (middle[axis] - from[axis].midpoint(to[axis])).abs() <= BEND * cell
        })
    }

    /// The mean level on a straight leg, and the most.
    pub fn along(&self, from: Row, to: Row, threat: impl Fn(f32) -> f32) -> (f64, f32) {
        let (mut mean, mut most) = (0.0, 0.0f32);
        self.each_piece([from[0], from[1]], [to[0], to[1]], &mut |shares, piece| {
            let [start, end] = shares.map(|share| from[2] + (to[2] - from[2]) * share);
            let outside = threat(self.level(None, None));
            let (own_mean, own_most) = piece.map_or((outside.into(), outside), |[a, b]| {
                let row = |share: f64| {
                    [(a[0], b[0]), (a[1], b[1]), (start, end)].map(|(from, to)| from + (to - from) * share)
                };
                let at = |share| {
                    let [u, v, time] = row(share);
                    threat(self.level(self.cell_at([u, v]), self.locate(2, time)))
                };
                // What is left after the last halving is a step in the threat, and both its sides have been read.
                Leg {
                    threat: at,
                    is_smooth: |from, to| self.is_smooth(row(from), row(to)),
                    bound: |_, _| 0.0,
                }
                .integrate(HALVINGS_IN_F32)
            });
            (mean, most) = (mean + own_mean * (shares[1] - shares[0]), most.max(own_most));
            true
        });
        (mean, most)
    }

    /// Whether three samples show all that the table does between two rows.
    fn is_smooth(&self, from: Row, to: Row) -> bool {
        // In intervals along each axis. All that is beyond an edge is one interval further.
        let cell = |row: Row| {
            [0, 1, 2].map(|axis| match self.locate(axis, row[axis]) {
                Some((index, share)) => (index as f32, share),
                None if row[axis] < self.axes[axis][0] => (-1.0, 0.0),
                None => (self.axes[axis].len() as f32, 0.0),
            })
        };
        let (from, to) = (cell(from), cell(to));
        let crossed: f32 =
            from.iter().zip(to).map(|(from, to)| (from.0 - to.0 + (from.1 - to.1)).abs()).sum();
        // Within one cell the threat is a cubic. Between cells it has a kink, whose top must not be missed.
        crossed <= if from.iter().zip(to).all(|(from, to)| from.0 == to.0) { 0.3 } else { 0.03 }
    }
}

#[inline]
pub(super) fn mix(low: f32, high: f32, share: f32) -> f32 {
    low * (1.0 - share) + high * share
}

#[inline]
fn blend([a, b, c, d, e, f, g, h]: [f32; 8], [right, up, later]: [f32; 3]) -> f32 {
    mix(mix(mix(a, b, right), mix(c, d, right), up), mix(mix(e, f, right), mix(g, h, right), up), later)
}

/// Interpolates between the corners that are known, unless the nearest is not.
fn blend_known(corners: [f32; 8], shares: [f32; 3]) -> Option<f32> {
    let nearest: usize = (0..3).map(|axis| nearest((0, shares[axis])) << axis).sum();
    let [sum, weight] = [
        corners.map(|level| if level.is_nan() { 0.0 } else { level }),
        corners.map(|level| f32::from(!level.is_nan())),
    ];
    (!corners[nearest].is_nan()).then(|| blend(sum, shares) / blend(weight, shares))
}
