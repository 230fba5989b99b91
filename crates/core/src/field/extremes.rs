//! The least and the greatest sum of peaks on a grid, without sampling all of it: by branch and bound.
//!
//! A box of points and steps is halved only if the bound on its sums could beat the best that has been found.

use std::f64::consts::LOG2_E;

use wide::{f32x4, f64x4};

use super::exp2::Exp2;
use super::gaussian::{Gaussians, LEAST_VARIANCE};
use super::points::{Points, in_fours, narrowed};
use crate::{Grid, Point, Shape};

/// A bound may be out by this share, and a length by this share of what it was worked out from.
const ROUNDING: [f32; 2] = [1e-5, 4e-7];
/// The corners are tried at this many times before any box is.
const FIRST_LOOKS: usize = 8;

/// The first and last column, row and step.
type Cuboid = [[u32; 2]; 3];

/// Four peaks along one axis, in spacings from the corner. Each pair is a value at time 0 and what a step adds.
struct Axis {
    centre: [f32x4; 2],
    sigma: [f32x4; 2],
    /// How far rounding may have moved each of the two.
    blur: [f32x4; 2],
}

impl Axis {
    /// The fewest σ, or else the most, that there can be between each centre and some points over some steps.
    /// An offset over a σ only rises or only falls with time, unless the σ passes through zero.
    #[inline(always)]
    fn sigmas_away<const FEWEST: bool>(&self, [low, high]: [f32x4; 2], steps: [f32x4; 2]) -> f32x4 {
        let at = |step: f32x4| (self.centre[0] + self.centre[1] * step, self.sigma[0] + self.sigma[1] * step);
        let ((early, early_sigma), (late, late_sigma)) = (at(steps[0]), at(steps[1]));
        let (low, high) = (low - self.blur[0], high + self.blur[0]);
        if FEWEST {
            let [first, second] = [
                f32x4::ONE / (early_sigma.abs() + self.blur[1]),
                f32x4::ONE / (late_sigma.abs() + self.blur[1]),
            ];
            let before = ((low - early) * first).fast_min((low - late) * second);
            let after = ((early - high) * first).fast_min((late - high) * second);
            before.fast_max(after).fast_max(f32x4::ZERO)
        } else {
            let stays_wide = (early_sigma * late_sigma).simd_gt(f32x4::ZERO);
            let away = |centre: f32x4, sigma: f32x4| {
                (centre - low).fast_max(high - centre)
                    / ((sigma.abs() - self.blur[1]).fast_max(f32x4::ZERO) & stays_wide)
            };
            away(early, early_sigma).fast_max(away(late, late_sigma))
        }
    }
}

pub(super) struct Search<'a> {
    grid: &'a Grid,
    points: &'a Points,
    unit: f64,
    fours: Vec<([f32x4; 2], [Axis; 2])>,
    exp2: Exp2,
    /// How many spacings a step is like, by how fast the peaks move and change.
    pace: f32,
}

impl<'a> Search<'a> {
    /// `points` gives the sums of `gaussians`, whose weights are at most `unit`.
    pub fn new(gaussians: &Gaussians, points: &'a Points, grid: &'a Grid, unit: f64) -> Self {
        let (per_length, per_step) = (1.0 / grid.spacing, grid.step_time / gaussians.horizon);
        let line = |[from, change]: [f64x4; 2], scale: f64| {
            [narrowed(from * scale), narrowed(change * (scale * per_step))]
        };
        let blur = |[from, change]: [f64x4; 2], least: f64| {
            narrowed(((from.abs() + change.abs()) * f64::from(ROUNDING[1]) + least) * per_length)
        };
        let axis = |[from, change]: [f64x4; 2], sigma| {
            let centre = [from + grid.half_width, change];
            let blur =
                [blur(centre, f64::from(ROUNDING[1]) * grid.half_width), blur(sigma, LEAST_VARIANCE.sqrt())];
            Axis { centre: line(centre, per_length), sigma: line(sigma, per_length), blur }
        };
        let fours = in_fours(&gaussians.peaks, unit)
            .map(|[weight, x, y, wide, tall]| (line(weight, 1.0), [axis(x, wide), axis(y, tall)]));
        let change = |Shape { weight, x, y, sigma_x, sigma_y }: Shape, to: Shape| {
            let lengths = (to.x - x).abs()
                + (to.y - y).abs()
                + 2.0 * ((to.sigma_x - sigma_x).abs() + (to.sigma_y - sigma_y).abs());
            lengths / 2.0 + (to.weight - weight).abs() / unit * grid.half_width
        };
        let total: f64 = gaussians.peaks.iter().map(|peak| change(peak.from, peak.to)).sum();
        let pace = (total / gaussians.peaks.len() as f64 * per_length * per_step) as f32;
        Self { grid, points, unit, fours: fours.collect(), exp2: Exp2::new(), pace }
    }

    /// Widens a least and a greatest sum to those of these peaks, but for a fall of under `negligible`.
    /// Gives up on a field so flat that either would take more than `most_boxes`.
    pub fn widen(&self, [least, most]: [f64; 2], negligible: f64, most_boxes: usize) -> Option<[f64; 2]> {
        // Bounds from below are weak until something low is known, and the corners are the calmest places.
        let (last, steps) =
            (self.grid.size - 1, (0..=FIRST_LOOKS).map(|look| look * self.grid.steps / FIRST_LOOKS));
        let corners =
            steps.flat_map(|step| [[0, 0, step], [last, 0, step], [0, last, step], [last, last, step]]);
        let least = corners.map(|state| self.sum_at(state)).fold(least, f64::min);
        Some([
            -self.find::<false>(-least, negligible, most_boxes)?,
            self.find::<true>(most, 0.0, most_boxes)?,
        ])
    }

    /// The greatest sum, or else the greatest of the sums with a minus before them.
    fn find<const GREATEST: bool>(
        &self,
        mut best: f64,
        negligible: f64,
        mut boxes_left: usize,
    ) -> Option<f64> {
        let sign = if GREATEST { 1.0 } else { -1.0 };
        let bounded = |cuboid: Cuboid| {
            (
                f64::from(sign * self.bound::<GREATEST>(cuboid) * (1.0 + sign * ROUNDING[0])) * self.unit,
                cuboid,
            )
        };
        let whole = [self.grid.size - 1, self.grid.size - 1, self.grid.steps].map(|last| [0, last as u32]);
        let mut ahead = vec![bounded(whole)];
        while let Some((bound, cuboid)) = ahead.pop() {
            if bound <= best + negligible {
                continue;
            }
            boxes_left = boxes_left.checked_sub(2)?;
            match self.halves(cuboid) {
                Some([first, second]) => {
                    let (first, second) = (bounded(first), bounded(second));
                    ahead.extend(if first.0 < second.0 { [first, second] } else { [second, first] });
                }
                None => best = best.max(f64::from(sign) * self.sum_at(cuboid.map(|[only, _]| only as usize))),
            }
        }
        Some(best)
    }

    fn sum_at(&self, [i, j, step]: [usize; 3]) -> f64 {
        self.points.sum_at(self.grid.position(Point { i, j }), self.grid.time(step))
    }

    /// Cuts across its longest side, unless it is a single state.
    fn halves(&self, cuboid: Cuboid) -> Option<[Cuboid; 2]> {
        let [wide, tall, long] = cuboid.map(|[first, last]| (last - first) as f32);
        let side = match wide.max(tall) {
            0.0 if long == 0.0 => return None,
            across if across == 0.0 || long * self.pace > across => 2,
            _ => usize::from(tall > wide),
        };
        let (mut halves, middle) = ([cuboid; 2], cuboid[side][0].midpoint(cuboid[side][1]));
        (halves[0][side][1], halves[1][side][0]) = (middle, middle + 1);
        Some(halves)
    }

    /// No sum in the box is above this, or else none is below it.
    fn bound<const ABOVE: bool>(&self, cuboid: Cuboid) -> f32 {
        let side = |side: usize| [f32x4::splat(cuboid[side][0] as f32), f32x4::splat(cuboid[side][1] as f32)];
        let (columns, rows, steps, steepness) =
            (side(0), side(1), side(2), f32x4::splat(0.5 * LOG2_E as f32));
        let mut sum = f32x4::ZERO;
        for ([weight, change], [along_x, along_y]) in &self.fours {
            let (x, y) =
                (along_x.sigmas_away::<ABOVE>(columns, steps), along_y.sigmas_away::<ABOVE>(rows, steps));
            let (early, late) = (*weight + *change * steps[0], *weight + *change * steps[1]);
            let blur = *weight * ROUNDING[1];
            let weight = if ABOVE { early.fast_max(late) + blur } else { early.fast_min(late) - blur };
            sum += weight.fast_max(f32x4::ZERO) * self.exp2.of_minus(steepness * (x * x + y * y));
        }
        sum.reduce_add()
    }
}
