//! One row of the guide's sweep in f32 lanes. `steering::guide_row` is the version to read first.
//!
//! The interpolation weights are the same at every point, so the update is a nine-point stencil. Of the headings at 22.5°
//! and 67.5° in a quadrant, only the one that is closer to the cheaper neighbour can win, so the other is skipped.

use wide::f32x4;

use crate::steering::guide_row::{HEADINGS, weights};

pub(crate) const LANES: usize = 4;

/// Holds the constants, which a browser would otherwise build anew at each use.
pub(crate) struct Stencil {
    shallow: [f32x4; 4],
    diagonal: [f32x4; 4],
    prices: [f32x4; 2],
}

impl Stencil {
    pub fn new(prices: [f32; 2]) -> Self {
        let [shallow, diagonal] =
            [HEADINGS[1], HEADINGS[2]].map(|heading| weights(heading).map(f32x4::splat));
        std::hint::black_box(Self { shallow, diagonal, prices: prices.map(f32x4::splat) })
    }

    /// Does what `steering::guide_row::relax` does. Assumes a row of at least [`LANES`] points.
    #[inline(never)]
    pub fn relax(&self, next: [&[f32]; 3], costs: &mut [f32]) {
        let Self { shallow, diagonal, prices: [wait, movement] } = *self;
        for block in 0..costs.len().div_ceil(LANES) {
            // The last block overlaps the one before it rather than overhang the edge.
            let i = (block * LANES).min(costs.len() - LANES);
            let three = |row: &[f32]| {
                let row = &row[i..i + LANES + 2];
                let load = |shift: usize| {
                    f32x4::from_array([row[shift], row[shift + 1], row[shift + 2], row[shift + 3]])
                };
                [load(0), load(1), load(2)]
            };
            let [south_west, south, south_east] = three(next[0]);
            let [west, here, east] = three(next[1]);
            let [north_west, north, north_east] = three(next[2]);
            let (goes_east, goes_north) = (east.simd_le(west), north.simd_le(south));
            let between = goes_north
                .select(goes_east.select(north_east, north_west), goes_east.select(south_east, south_west));
            let (one, other) = (east.fast_min(west), north.fast_min(south));
            let (straight, dearer) = (one.fast_min(other), one.fast_max(other));
            let leaning =
                shallow[0] * here + shallow[1] * straight + shallow[2] * dearer + shallow[3] * between;
            let across = diagonal[0] * here + diagonal[1] * (one + other) + diagonal[3] * between;
            let moved = straight.fast_min(leaning).fast_min(across);
            costs[i..i + LANES].copy_from_slice((moved + movement).fast_min(here + wait).as_array());
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn rows() -> impl Strategy<Value = [Vec<f32>; 3]> {
        let row =
            |length| prop::collection::vec(prop_oneof![5 => 0.0..3.0f32, 1 => Just(f32::INFINITY)], length);
        (LANES + 2..30).prop_flat_map(move |length| [row(length), row(length), row(length)])
    }

    proptest! {
        #![proptest_config(crate::seeded(300))]

        #[test]
        fn lanes_agree_with_the_plain_sweep(rows in rows(), wait in prop_oneof![0.0..1.0f32, Just(f32::INFINITY)], movement in 0.0..1.0f32) {
            let next = rows.each_ref().map(Vec::as_slice);
            let [mut tuned, mut plain] = [0; 2].map(|_| vec![0.0; rows[0].len() - 2]);
            Stencil::new([wait, movement]).relax(next, &mut tuned);
            crate::steering::guide_row::relax(next, [wait, movement], &mut plain);
            for (tuned, plain) in tuned.into_iter().zip(plain) {
                assert!(tuned == plain || (tuned - plain).abs() <= 1e-6 * plain.min(tuned), "{tuned} against {plain}");
            }
        }
    }
}
