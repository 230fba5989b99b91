//! One row of the guide's sweep, written plainly. `simd` is its tuned twin.
//!
//! A step of one spacing in any direction ends between four grid points, and what it leads to is
//! read from them by bilinear interpolation.

/// The cosine and sine of the headings within a quadrant: 0°, 22.5°, 45° and 67.5°.
pub(super) const HEADINGS: [[f32; 2]; 4] = [
    [1.0, 0.0],
    [0.923_879_5, 0.382_683_43],
    [std::f32::consts::FRAC_1_SQRT_2; 2],
    [0.382_683_43, 0.923_879_5],
];

/// Fills `costs` with the least cost to go from each point of a row. `later` has the cost of
/// arriving, one step on, in the row below, this row and the row above, each with one more point at both ends.
pub(super) fn relax(later: [&[f32]; 3], [wait, movement]: [f32; 2], costs: &mut [f32]) {
    for (i, cost) in costs.iter_mut().enumerate() {
        let at = |[right, up]: [isize; 2]| later[(1 + up) as usize][(i + 1).wrapping_add_signed(right)];
        *cost = wait + at([0, 0]);
        // Each quadrant, by the neighbour ahead and the one to its left.
        for [ahead, left] in [[[1, 0], [0, 1]], [[0, 1], [-1, 0]], [[-1, 0], [0, -1]], [[0, -1], [1, 0]]] {
            let corners = [[0, 0], ahead, left, [ahead[0] + left[0], ahead[1] + left[1]]].map(at);
            for heading in HEADINGS {
                // A corner with no weight may be infinite.
                let terms = weights(heading).into_iter().zip(corners).filter(|(weight, _)| *weight > 0.0);
                *cost = cost.min(movement + terms.map(|(weight, corner)| weight * corner).sum::<f32>());
            }
        }
    }
}

/// The weights of a point, its neighbour ahead, its neighbour to the left, and the one between those.
pub(super) fn weights([ahead, left]: [f32; 2]) -> [f32; 4] {
    [(1.0 - ahead) * (1.0 - left), ahead * (1.0 - left), (1.0 - ahead) * left, ahead * left]
}
