//! What a flow adds to one row of the guide's sweep, written plainly. `kernels::carried_row` is the tuned version.
//!
//! A step from p ends at p + Δt·(f + own velocity). The sweep takes it in two parts. It first finds the best own move from
//! every grid point, just as it does with no flow. It then reads that result at p + Δt·f, which is done here.

/// One row of grid points, and how the flow carries each in a step.
#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    /// The row's number.
    pub j: usize,
    /// How many spacings each point is carried along x, and along y.
    pub shifts: [&'a [f32]; 2],
    /// A point that is carried this far along either axis may have crossed a wall.
    pub room: &'a [f32],
}

/// Fills `costs` with the value of `slice` where each point of a row is carried to, by bilinear interpolation. The slice is
/// square, and has a border of infinite costs. A cost is infinite if the point ends beside a barred one, or has too little
/// room.
pub(crate) fn read_carried(slice: &[f32], row: Row, costs: &mut [f32]) {
    let stride = costs.len() + 2;
    for (i, cost) in costs.iter_mut().enumerate() {
        let [right, up] = row.shifts.map(|shifts| shifts[i]);
        let [x, y] =
            [(i + 1) as f32 + right, (row.j + 1) as f32 + up].map(|at| at.clamp(0.0, (stride - 2) as f32));
        let corner = |right: usize, up: usize| slice[(y as usize + up) * stride + x as usize + right];
        let [below, above] = [0, 1].map(|up| corner(0, up) + x.fract() * (corner(1, up) - corner(0, up)));
        let value = below + y.fract() * (above - below);
        let has_room = right.abs().max(up.abs()) < row.room[i];
        *cost = if has_room && value.is_finite() { value } else { f32::INFINITY };
    }
}
