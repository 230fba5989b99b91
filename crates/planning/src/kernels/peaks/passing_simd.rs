//! The peaks that a straight leg passes, four at a time. `peaks::passing` is the plain version.

use std::cell::RefCell;
use std::f64::consts::LOG2_E;

use lull_geometry::Waypoint;
use wide::{f32x4, f64x4};

use super::packed_peaks::{FourPeaks, PackedPeaks, narrowed, total};
use crate::peaks::gaussian::LEAST_VARIANCE;
use crate::peaks::passing::{FAR, MOST_SIGMAS_PER_PIECE};

/// Four numbers that change linearly along a leg: their values at its start, and their changes by its end.
#[derive(Clone, Copy)]
struct Lines(f32x4, f32x4);

impl Lines {
    #[inline(always)]
    fn at(self, share: f32x4) -> f32x4 {
        self.0 + self.1 * share
    }

    /// The least and the greatest absolute value of each number, between two shares of the way along the leg.
    #[inline(always)]
    fn sizes(self, [from, to]: [f32x4; 2]) -> [f32x4; 2] {
        let (early, late) = (self.at(from), self.at(to));
        let (low, high) = (early.fast_min(late), early.fast_max(late));
        [low.fast_max(-high).fast_max(f32x4::ZERO), high.fast_max(-low)]
    }
}

/// Four peaks' weights, and along x and along y the vehicle's offsets from their centres and their σ.
#[derive(Clone, Copy)]
struct Passed(Lines, [[Lines; 2]; 2]);

pub(crate) struct PassingInLanes<'a> {
    peaks: &'a PackedPeaks,
    fours: &'a [Passed],
}

impl PassingInLanes<'_> {
    /// Calls `work` with the peaks in `near` as they are seen from one leg, and returns its result. Offsets from the peaks'
    /// centres are worked out in f64, since f32 rounding would be noticeable beside a very thin peak.
    #[inline(always)]
    pub fn with<T>(
        peaks: &PackedPeaks,
        near: &[FourPeaks],
        [from, to]: [Waypoint; 2],
        work: impl Fn(PassingInLanes) -> T,
    ) -> T {
        // The list is kept between legs, since allocating it takes as long as a sample does.
        thread_local!(static ROOM: RefCell<Vec<Passed>> = const { RefCell::new(Vec::new()) });
        let [share, lapse] = [from.t, to.t - from.t].map(|time| f64x4::splat(time / peaks.horizon));
        let line =
            |[first, change]: [f64x4; 2]| Lines(narrowed(first + change * share), narrowed(change * lapse));
        let (from, to) = (from.place(), to.place());
        let offset = |[first, change]: [f64x4; 2], axis: usize| {
            Lines(
                narrowed(first + change * share - from[axis]),
                narrowed(change * lapse - (to[axis] - from[axis])),
            )
        };
        ROOM.with_borrow_mut(|fours| {
            fours.clear();
            for four in near {
                let axes = [[offset(four[1], 0), line(four[3])], [offset(four[2], 1), line(four[4])]];
                fours.push(Passed(line(four[0]), axes));
            }
            work(PassingInLanes { peaks, fours })
        })
    }

    /// The sum of the peaks, a share of the way along the leg.
    #[inline(always)]
    pub fn sum(&self, share: f64) -> f64 {
        let (share, thinnest, steepness) = (splat(share), splat(LEAST_VARIANCE.sqrt()), splat(0.5 * LOG2_E));
        let mut sum = f32x4::ZERO;
        for Passed(weight, [along_x, along_y]) in self.fours {
            let away =
                |[offset, sigma]: &[Lines; 2]| offset.at(share) / sigma.at(share).abs().fast_max(thinnest);
            let (x, y) = (away(along_x), away(along_y));
            sum += weight.at(share) * self.peaks.exp2.of_minus(steepness * (x * x + y * y));
        }
        f64::from(total(sum)) * self.peaks.unit
    }

    #[inline(always)]
    pub fn is_smooth(&self, from: f64, to: f64) -> bool {
        let (ends, piece) = ([from, to].map(splat), splat(to - from));
        let [thinnest, gentle, far, three] =
            [LEAST_VARIANCE.sqrt(), MOST_SIGMAS_PER_PIECE, FAR * FAR, 3.0].map(splat);
        self.fours.iter().all(|Passed(_, [along_x, along_y])| {
            let judge = |[offset, sigma]: &[Lines; 2]| {
                let [least, most] = sigma.sizes(ends);
                let change = (offset.1.abs() + three * sigma.1.abs()) * piece;
                (change.simd_le(gentle * (least + thinnest)), offset.sizes(ends)[0] / (most + thinnest))
            };
            let ((is_gentle_in_x, x), (is_gentle_in_y, y)) = (judge(along_x), judge(along_y));
            ((is_gentle_in_x & is_gentle_in_y) | (x * x + y * y).simd_gt(far)).all()
        })
    }
}

#[inline(always)]
fn splat(number: f64) -> f32x4 {
    f32x4::splat(number as f32)
}
