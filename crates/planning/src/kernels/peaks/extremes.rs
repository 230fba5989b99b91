//! The least and the greatest sum of peaks on a grid, without sampling all of it: by branch and bound.
//!
//! A box of points and steps is split in four only if the bound on its sums could beat the best sum found so far. The four
//! parts are bounded together, one in each SIMD lane. A peak that is far from all four is not evaluated again inside them.

use std::f64::consts::LOG2_E;
use std::ops::Range;

use lull_geometry::{Grid, Point};
use wide::f32x4;

use super::packed_peaks::PackedPeaks;
use crate::peaks::gaussian::{Gaussians, LEAST_VARIANCE};
use crate::peaks::{Peak, Shape};

/// In f32 a bound may be out by this share.
const BOUND_ROUNDING: f32 = 1e-5;
/// In f32 a length may be out by this share of the numbers that it was worked out from.
const LENGTH_ROUNDING: f32 = 4e-7;
/// A peak is far from a box where it adds less than this share of the tallest one.
const FAR: f32 = 2e-3;
/// Before the search, the map's corners are sampled at the ends of this many equal intervals of time.
const FIRST_LOOKS: usize = 8;

/// The first and last column, row and step.
type Cuboid = [[u32; 2]; 3];

/// A peak along one axis, in spacings from the corner. Each pair is a value at time 0 and what a step adds.
struct Axis {
    centre: [f32x4; 2],
    sigma: [f32x4; 2],
    /// How far rounding may have moved each of the two.
    blur: [f32x4; 2],
}

impl Axis {
    /// Returns the least distance, in σ, from the peak's centre to the points `low..=high` during `steps`, times `each`. If
    /// `FEWEST` is false, it returns the greatest distance. Only the first and last step need be tried, since offset / σ is
    /// monotonic in time unless σ passes through zero.
    #[inline(always)]
    fn sigmas_away<const FEWEST: bool>(
        &self,
        [low, high]: [f32x4; 2],
        steps: [f32x4; 2],
        each: f32x4,
    ) -> f32x4 {
        let at = |step: f32x4| (self.centre[0] + self.centre[1] * step, self.sigma[0] + self.sigma[1] * step);
        let ((early, early_sigma), (late, late_sigma)) = (at(steps[0]), at(steps[1]));
        let (low, high) = (low - self.blur[0], high + self.blur[0]);
        if FEWEST {
            let [first, second] =
                [each / (early_sigma.abs() + self.blur[1]), each / (late_sigma.abs() + self.blur[1])];
            let before = ((low - early) * first).fast_min((low - late) * second);
            let after = ((early - high) * first).fast_min((late - high) * second);
            before.fast_max(after).fast_max(f32x4::ZERO)
        } else {
            let stays_wide = (early_sigma * late_sigma).simd_gt(f32x4::ZERO);
            let away = |centre: f32x4, sigma: f32x4| {
                (centre - low).fast_max(high - centre)
                    / ((sigma.abs() - self.blur[1]).fast_max(f32x4::ZERO) & stays_wide)
            };
            each * away(early, early_sigma).fast_max(away(late, late_sigma))
        }
    }
}

/// A box that has yet to be looked into.
struct Branch {
    cuboid: Cuboid,
    bound: f32,
    /// The range of `lists` that holds the peaks near this box. `far` is what all the other peaks add to the bound.
    near: Range<usize>,
    far: f32,
}

pub(crate) struct BranchAndBound<'a> {
    grid: &'a Grid,
    points: &'a PackedPeaks,
    /// Each peak's weight and axes, the same in every lane.
    peaks: Vec<([f32x4; 2], [Axis; 2])>,
    /// How many grid spacings one step counts as when a box's longest side is chosen. It grows with how fast the peaks move
    /// and change.
    pace: f32,
}

impl<'a> BranchAndBound<'a> {
    /// `points` gives the sums of `gaussians`.
    pub fn new(gaussians: &Gaussians, points: &'a PackedPeaks, grid: &'a Grid) -> Self {
        let (unit, per_length, per_step) =
            (points.unit, 1.0 / grid.spacing, grid.step_time / gaussians.horizon);
        let splat = |number: f64| f32x4::splat(number as f32);
        let line =
            |[from, to]: [f64; 2], scale: f64| [from * scale, (to - from) * scale * per_step].map(splat);
        let blur = |[from, to]: [f64; 2], least: f64| {
            splat(((from.abs() + (to - from).abs()) * f64::from(LENGTH_ROUNDING) + least) * per_length)
        };
        let axis = |centre: [f64; 2], sigma| {
            let centre = centre.map(|at| at + grid.half_width);
            let blur = [
                blur(centre, f64::from(LENGTH_ROUNDING) * grid.half_width),
                blur(sigma, LEAST_VARIANCE.sqrt()),
            ];
            Axis { centre: line(centre, per_length), sigma: line(sigma, per_length), blur }
        };
        let peaks = gaussians.peaks.iter().map(|Peak { from, to }| {
            let axes = [
                axis([from.x, to.x], [from.sigma_x, to.sigma_x]),
                axis([from.y, to.y], [from.sigma_y, to.sigma_y]),
            ];
            (line([from.weight, to.weight], 1.0 / unit), axes)
        });
        let change = |Shape { weight, x, y, sigma_x, sigma_y }: Shape, to: Shape| {
            let lengths = (to.x - x).abs()
                + (to.y - y).abs()
                + 2.0 * ((to.sigma_x - sigma_x).abs() + (to.sigma_y - sigma_y).abs());
            lengths / 2.0 + (to.weight - weight).abs() / unit * grid.half_width
        };
        let total: f64 = gaussians.peaks.iter().map(|peak| change(peak.from, peak.to)).sum();
        let pace = (total / gaussians.peaks.len() as f64 * per_length * per_step) as f32;
        Self { grid, points, peaks: peaks.collect(), pace }
    }

    /// Returns `[least, most]`, widened to include every sum of these peaks on the grid. The least may be too high by up to
    /// `negligible`. Returns `None` if either search would bound more than `most_boxes` boxes, as on a very flat field.
    pub fn widen(&self, [least, most]: [f64; 2], negligible: f64, most_boxes: usize) -> Option<[f64; 2]> {
        // The search for the least prunes little until a low sum is known, and the map's corners usually have the lowest.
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

    /// The greatest sum. Unless `GREATEST`, it maximizes minus the sum, and so returns minus the least.
    fn find<const GREATEST: bool>(
        &self,
        mut best: f64,
        negligible: f64,
        mut boxes_left: usize,
    ) -> Option<f64> {
        let sign = if GREATEST { 1.0 } else { -1.0 };
        let cuboid = [self.grid.size - 1, self.grid.size - 1, self.grid.steps].map(|last| [0, last as u32]);
        let mut ahead = vec![Branch { cuboid, bound: f32::INFINITY, near: 0..self.peaks.len(), far: 0.0 }];
        let mut lists: Vec<_> = (0..self.peaks.len()).collect();
        while let Some(branch) = ahead.pop() {
            let to_beat = ((best + negligible) / self.points.unit) as f32;
            if branch.bound <= to_beat {
                continue;
            }
            let Some(halves) = self.halves(branch.cuboid) else {
                best = best.max(f64::from(sign) * self.sum_at(branch.cuboid.map(|[only, _]| only as usize)));
                continue;
            };
            boxes_left = boxes_left.checked_sub(4)?;
            let [[a, b], [c, d]] = [
                self.halves(halves[0]).unwrap_or([halves[0]; 2]),
                self.halves(halves[1]).unwrap_or([halves[1]; 2]),
            ];
            let quarters = [a, b, c, d];
            let ([bounds, far], near) = self.bound::<GREATEST>(&quarters, &branch, &mut lists);
            let bounds = (bounds * (sign + BOUND_ROUNDING)).to_array();
            let first = ahead.len();
            for lane in (0..4).filter(|&lane| bounds[lane] > to_beat) {
                let (near, far) = (near.clone(), far.as_array()[lane]);
                ahead.push(Branch { cuboid: quarters[lane], bound: bounds[lane], near, far });
                // The most promising is looked into first. In a browser, `insert` would be a slow call.
                for place in (first + 1..ahead.len()).rev() {
                    if ahead[place - 1].bound < ahead[place].bound {
                        break;
                    }
                    ahead.swap(place - 1, place);
                }
            }
        }
        Some(best)
    }

    fn sum_at(&self, [i, j, step]: [usize; 3]) -> f64 {
        self.points.sum_at(self.grid.position(Point { i, j }), self.grid.time(step))
    }

    /// Returns the two halves of a box, cut across its longest side, or `None` if the box is a single state.
    fn halves(&self, cuboid: Cuboid) -> Option<[Cuboid; 2]> {
        let [wide, tall, long] = cuboid.map(|[first, last]| (last - first) as i32);
        let side = match wide.max(tall) {
            0 if long == 0 => return None,
            across if across == 0 || long as f32 * self.pace > across as f32 => 2,
            _ => usize::from(tall > wide),
        };
        let (mut halves, middle) = ([cuboid; 2], cuboid[side][0].midpoint(cuboid[side][1]));
        (halves[0][side][1], halves[1][side][0]) = (middle, middle + 1);
        Some(halves)
    }

    /// Bounds the sums in four quarters of a branch, from above or else from below. Returns the bounds, the part of them
    /// that far peaks make, and the range of `lists` at which it has listed the peaks that are still near.
    #[inline(never)]
    fn bound<const ABOVE: bool>(
        &self,
        quarters: &[Cuboid; 4],
        branch: &Branch,
        lists: &mut Vec<usize>,
    ) -> ([f32x4; 2], Range<usize>) {
        let ends = |side: usize, end: usize| {
            f32x4::from_array(std::array::from_fn(|lane| quarters[lane][side][end] as i32 as f32))
        };
        let side = |side: usize| [ends(side, 0), ends(side, 1)];
        let (columns, rows, steps) = (side(0), side(1), side(2));
        // The constants are hidden from the compiler, so that a browser builds them once and not at each use.
        let [steepness, least_near, rounding] =
            std::hint::black_box([(0.5 * LOG2_E).sqrt() as f32, FAR, LENGTH_ROUNDING].map(f32x4::splat));
        let [mut sum, mut far] = [f32x4::splat(branch.far); 2];
        lists.resize(lists.len().max(branch.near.end + branch.near.len()), 0);
        let mut end = branch.near.end;
        for listed in branch.near.clone() {
            let ([weight, change], [along_x, along_y]) = &self.peaks[lists[listed]];
            let (x, y) = (
                along_x.sigmas_away::<ABOVE>(columns, steps, steepness),
                along_y.sigmas_away::<ABOVE>(rows, steps, steepness),
            );
            let (early, late) = (*weight + *change * steps[0], *weight + *change * steps[1]);
            let blur = *weight * rounding;
            let weight = if ABOVE { early.fast_max(late) + blur } else { early.fast_min(late) - blur };
            let part = weight.fast_max(f32x4::ZERO) * self.points.exp2.of_minus(x * x + y * y);
            // Only an upper bound may drop far peaks: a small lower bound on a peak can still grow in a smaller box. There
            // is no `if` here, since the processor could not predict it.
            let is_near = !ABOVE || part.simd_gt(least_near).any();
            (sum, far) = (sum + part, far + part * f32::from(u8::from(!is_near)));
            lists[end] = lists[listed];
            end += usize::from(is_near);
        }
        ([sum, far], branch.near.end..end)
    }
}
