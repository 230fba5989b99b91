//! A table's values on its own grid, and linear interpolation between them.

use lull_geometry::simpson::{HALVINGS_IN_F32, Integrand};
use lull_geometry::{Place, Waypoint};

use crate::warp::Warp;

/// A leg is curved in the table's coordinates, so it is cut into nearly straight pieces. These are their greatest and least
/// length, in spacings.
const LONGEST_PIECE: f64 = 4.0;
const SHORTEST_PIECE: f64 = 1e-3;
/// A piece counts as straight if its midpoint is within this share of a cell of its chord's midpoint.
pub(crate) const BEND: f64 = 1e-3;

pub(crate) struct Raster {
    /// The coordinates of the columns and of the rows, as `warp` gives them, and the frames' times. Each list ascends.
    pub axes: [Vec<f64>; 3],
    /// For each frame, the time until which it stays constant, before it starts to change into the next. It is empty if no
    /// frame is held.
    pub held_until: Vec<f64>,
    /// Each frame's *levels*, row by row. A level is a value scaled so that 0 is the least threat and 1 the most. It is NaN
    /// if the value is missing.
    pub levels: Vec<Vec<f32>>,
    pub warp: Warp,
    /// The distance on the map between neighbours, along the axis on which they are nearer.
    pub spacing: f64,
    /// The level that missing values stand for. With none, a place is missing if its nearest point is.
    pub stand_in: Option<f32>,
    /// This share of a cell beyond the edge is still inside, since files and people round coordinates.
    pub slack: f64,
}

/// A place in the table's own coordinates, and a time.
pub(crate) type Coordinates = [f64; 3];
/// An interval of an axis, and how far along it something lies.
pub(crate) type Between = (usize, f32);
/// The column and row of a place, unless it is outside.
pub(crate) type TablePosition = Option<[Between; 2]>;

pub(crate) fn nearest((index, share): Between) -> usize {
    index + usize::from(share >= 0.5)
}

/// Returns the interval of the ascending `lines` that is nearest to `at`, and the share of the way along it. If `held_until`
/// is not empty, the share stays 0 until that interval's entry in it.
#[inline]
pub(crate) fn between(lines: &[f64], held_until: &[f64], at: f64) -> Between {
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

    pub fn cell_at(&self, [u, v]: Place) -> TablePosition {
        Some([self.locate(0, u)?, self.locate(1, v)?])
    }

    pub fn cell(&self, place: Place) -> TablePosition {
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

    /// The interpolated level, from 0 to 1. It is 1 outside the table, and where a value is missing and there is no
    /// stand-in.
    #[inline]
    pub fn level(&self, cell: TablePosition, when: Option<Between>) -> f32 {
        let missing = self.stand_in.unwrap_or(1.0);
        let (Some(cell @ [(_, right), (_, up)]), Some((frame, to_next))) = (cell, when) else { return 1.0 };
        let (corners, shares) =
            (self.corners(cell, frame).map(|level| level.clamp(0.0, 1.0)), [right, up, to_next]);
        match (blend(corners, shares), self.stand_in) {
            (level, _) if !level.is_nan() => level,
            (_, Some(_)) => blend(corners.map(|level| if level.is_nan() { missing } else { level }), shares),
            (_, None) => blend_known(corners, shares).unwrap_or(missing),
        }
        .min(1.0)
    }

    /// The level in one frame. It is NaN beside a missing value, and 1 outside.
    #[inline]
    pub fn level_in(&self, frame: usize, cell: TablePosition) -> f32 {
        let Some([(i, right), (j, up)]) = cell else { return 1.0 };
        let (levels, width) = (&self.levels[frame][j * self.width() + i..], self.width());
        let [a, b, c, d] = [0, 1, width, width + 1].map(|offset| levels[offset].clamp(0.0, 1.0));
        mix(mix(a, b, right), mix(c, d, right), up)
    }

    /// Whether all four corners of a cell are missing in a frame.
    pub fn is_blank_in(&self, frame: usize, cell: TablePosition) -> bool {
        let width = self.width();
        cell.is_some_and(|[(i, _), (j, _)]| {
            [0, 1, width, width + 1].iter().all(|offset| self.levels[frame][j * width + i + offset].is_nan())
        })
    }

    /// The table's own level, which is not clipped, unless it is missing.
    pub fn known_level(&self, at: Waypoint) -> Option<f32> {
        let [u, v] = self.warped(at.place())?;
        self.known_level_at([u, v, at.t])
    }

    /// As [`Raster::known_level`], at a place in the table's own coordinates.
    pub fn known_level_at(&self, [u, v, time]: Coordinates) -> Option<f32> {
        let (cell @ [(_, right), (_, up)], (frame, to_next)) = (self.cell_at([u, v])?, self.locate(2, time)?);
        blend_known(self.corners(cell, frame), [right, up, to_next])
    }

    /// Cuts a leg into pieces that are straight in the table's own coordinates, and calls `visit` on each. `visit` gets the
    /// shares of the leg at which the piece begins and ends, and its ends in those coordinates, or `None` off the grid.
    /// Stops and returns false as soon as `visit` does.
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
                (Some(a), Some(b), Some(c)) if length <= LONGEST_PIECE && self.is_straight(a, b, c) => {
                    Some([a, c])
                }
                (None, None, None) if length <= 1.0 => None,
                // The table's coordinates jump here, at a seam, a pole or an edge, so this tiny piece is treated as a single
                // place.
                (_, place, _) if length <= SHORTEST_PIECE => place.map(|place| [place; 2]),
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

    /// The mean threat on a straight leg, and the highest. `threat` turns a level into a threat.
    pub fn along(&self, from: Waypoint, to: Waypoint, threat: impl Fn(f32) -> f32) -> (f64, f32) {
        let (mut mean, mut most) = (0.0, 0.0f32);
        self.each_piece(from.place(), to.place(), &mut |shares, piece| {
            let [start, end] = shares.map(|share| from.towards(to, share).t);
            let outside = threat(self.level(None, None));
            let (own_mean, own_most) = piece.map_or((outside.into(), outside), |[a, b]| {
                let at_share = |share: f64| {
                    [(a[0], b[0]), (a[1], b[1]), (start, end)].map(|(from, to)| from + (to - from) * share)
                };
                let at = |share| {
                    let [u, v, time] = at_share(share);
                    threat(self.level(self.cell_at([u, v]), self.locate(2, time)))
                };
                // No bound is needed: a piece that is still not smooth after the last halving is a jump in the threat, and
                // both its sides have been sampled.
                Integrand {
                    threat: at,
                    is_smooth: |from, to| self.is_smooth(at_share(from), at_share(to)),
                    bound: |_, _| 0.0,
                }
                .integrate(HALVINGS_IN_F32)
            });
            (mean, most) = (mean + own_mean * (shares[1] - shares[0]), most.max(own_most));
            true
        });
        (mean, most)
    }

    /// Whether three samples are enough to integrate the table between two places and times.
    fn is_smooth(&self, from: Coordinates, to: Coordinates) -> bool {
        // A position along each axis, as an interval's index and a share of it. Anything beyond an edge gets an index past
        // that edge.
        let cell = |at: Coordinates| {
            [0, 1, 2].map(|axis| match self.locate(axis, at[axis]) {
                Some((index, share)) => (index as f32, share),
                None if at[axis] < self.axes[axis][0] => (-1.0, 0.0),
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
pub(crate) fn mix(low: f32, high: f32, share: f32) -> f32 {
    low * (1.0 - share) + high * share
}

#[inline]
fn blend([a, b, c, d, e, f, g, h]: [f32; 8], [right, up, to_next]: [f32; 3]) -> f32 {
    mix(mix(mix(a, b, right), mix(c, d, right), up), mix(mix(e, f, right), mix(g, h, right), up), to_next)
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
