//! One row of the guide's sweep, written plainly. `kernels::guide_row` is the tuned version.
//!
//! A step of one spacing in any direction ends between four grid points, and the cost to go there is found from theirs by
//! bilinear interpolation. Of the 16 headings, only the five in the quadrant of the cheaper neighbours are tried.

/// The cosine and sine of the headings within a quadrant: 0°, 22.5°, 45°, 67.5° and 90°.
pub(crate) const HEADINGS: [[f32; 2]; 5] = [
    [1.0, 0.0],
    [0.923_879_5, 0.382_683_43],
    [std::f32::consts::FRAC_1_SQRT_2; 2],
    [0.382_683_43, 0.923_879_5],
    [0.0, 1.0],
];

/// Fills `costs` with the least cost to go from each point of a row. `next` has the cost of
/// arriving, one step on, in the row below, this row and the row above, each with one more point at both ends.
pub(crate) fn relax(next: [&[f32]; 3], [wait, movement]: [f32; 2], costs: &mut [f32]) {
    for (i, cost) in costs.iter_mut().enumerate() {
        let at = |[right, up]: [isize; 2]| next[(1 + up) as usize][(i + 1).wrapping_add_signed(right)];
        *cost = wait + at([0, 0]);
        let downhill = |forth, back| if at(forth) <= at(back) { forth } else { back };
        let ([right, _], [_, up]) = (downhill([1, 0], [-1, 0]), downhill([0, 1], [0, -1]));
        let corners = [[0, 0], [right, 0], [0, up], [right, up]].map(at);
        for heading in HEADINGS {
            // Corners with no weight are skipped, since their cost may be infinite, and 0 × ∞ is not a number.
            let terms = weights(heading).into_iter().zip(corners).filter(|(weight, _)| *weight > 0.0);
            *cost = cost.min(movement + terms.map(|(weight, corner)| weight * corner).sum::<f32>());
        }
    }
}

/// The bilinear weights of a point, its neighbours along x and along y, and its diagonal neighbour.
pub(crate) fn weights([x, y]: [f32; 2]) -> [f32; 4] {
    [(1.0 - x) * (1.0 - y), x * (1.0 - y), (1.0 - x) * y, x * y]
}
