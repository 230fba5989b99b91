//! Reads a slice where a flow carries each point of a row, in f32 lanes. `steering::flow::carried_row` is the version to
//! read first.
//!
//! A flow is smooth, so four neighbours nearly always end in four neighbouring squares. Their corners are then loaded as
//! vectors, and only the rest are gathered one by one.

use wide::f32x4;

use super::guide_row::LANES;
use crate::steering::flow::carried_row::Row;

/// Does what `steering::flow::carried_row::read_carried` does. Assumes a row of at least [`LANES`] points.
#[inline(never)]
pub(crate) fn read_carried(slice: &[f32], row: Row, costs: &mut [f32]) {
    let stride = costs.len() + 2;
    let load = |numbers: &[f32], at: usize| {
        let four = &numbers[at..at + LANES];
        f32x4::from_array([four[0], four[1], four[2], four[3]])
    };
    // A browser builds a vector constant anew at each use, unless it cannot tell that it is one.
    let [lanes, barred, zero, last, width, y] = std::hint::black_box([
        f32x4::from_array([0.0, 1.0, 2.0, 3.0]),
        f32x4::splat(f32::INFINITY),
        f32x4::ZERO,
        f32x4::splat((stride - 2) as f32),
        f32x4::splat(stride as f32),
        f32x4::splat((row.j + 1) as f32),
    ]);
    let on_slice = |at: f32x4| at.fast_max(zero).fast_min(last);
    let [along_x, along_y, room] =
        [row.shifts[0], row.shifts[1], row.room].map(|numbers| &numbers[..costs.len()]);
    for block in 0..costs.len().div_ceil(LANES) {
        // The last block overlaps the one before it rather than overhang the edge.
        let i = (block * LANES).min(costs.len() - LANES);
        let (right, up) = (load(along_x, i), load(along_y, i));
        let (x, y) = (on_slice(lanes + (i + 1) as f32 + right), on_slice(y + up));
        let (column, line) = (x.floor(), y.floor());
        let slots = line * width + column;
        let first = slots.as_array()[0];
        let [south_west, south_east, north_west, north_east] =
            if (slots - lanes).simd_eq(f32x4::splat(first)).all() {
                let rows = &slice[first as usize..][..stride + 1 + LANES];
                [load(rows, 0), load(rows, 1), load(rows, stride), load(rows, stride + 1)]
            } else {
                let corners = |slot: i32| {
                    let rows = &slice[slot as usize..][..stride + 2];
                    f32x4::from_array([rows[0], rows[1], rows[stride], rows[stride + 1]])
                };
                let slots = slots.fast_trunc_int().to_array();
                f32x4::transpose([corners(slots[0]), corners(slots[1]), corners(slots[2]), corners(slots[3])])
            };
        let below = south_west + (x - column) * (south_east - south_west);
        let above = north_west + (x - column) * (north_east - north_west);
        let value = below + (y - line) * (above - below);
        let is_open = right.abs().fast_max(up.abs()).simd_lt(load(room, i)) & value.abs().simd_lt(barred);
        costs[i..i + LANES].copy_from_slice(is_open.select(value, barred).as_array());
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    /// A slice, a row's shifts along x and y, and its room. Small wobbles give neighbouring squares, and large ones do not.
    fn case() -> impl Strategy<Value = (Vec<f32>, [Vec<f32>; 2], Vec<f32>)> {
        (LANES..14, -3.0..3.0f32, prop_oneof![Just(0.02f32), Just(4.0)]).prop_flat_map(
            |(size, mean, wobble)| {
                let slice =
                    vec(prop_oneof![20 => 0.0..3.0f32, 1 => Just(f32::INFINITY)], (size + 2) * (size + 2));
                let shifts = || vec(mean - wobble..mean + wobble, size);
                (slice, [shifts(), shifts()], vec(0.0..20.0f32, size))
            },
        )
    }

    proptest! {
        #![proptest_config(crate::seeded(300))]

        #[test]
        fn lanes_agree_with_the_plain_reading((slice, shifts, room) in case(), j in 0..LANES) {
            let row = Row { j, shifts: [&shifts[0], &shifts[1]], room: &room };
            let [mut tuned, mut plain] = [0; 2].map(|_| vec![0.0; room.len()]);
            read_carried(&slice, row, &mut tuned);
            crate::steering::flow::carried_row::read_carried(&slice, row, &mut plain);
            assert_eq!(tuned, plain);
        }
    }
}
