//! A flow as the page draws it: coarsely sampled, and at a strength of 1, so that its slider needs no new picture.

use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FlowPicture {
    /// How many samples it has along each side of the map.
    pub size: usize,
    pub half_width: f64,
    /// When its frames are. There is at least one.
    pub times: Vec<f64>,
    /// The speed that a component of 127 stands for.
    pub strongest: f64,
    /// Signed bytes: by frame, then by row from the least y, then by column, and then along x and along y.
    pub components: ByteBuf,
}

impl FlowPicture {
    /// The velocity at a place and a time, interpolated linearly in all three.
    pub fn at(&self, place: [f64; 2], time: f64) -> [f64; 2] {
        let (size, later) = (self.size, self.times.partition_point(|&frame| frame <= time));
        let [earlier, later] = [later.saturating_sub(1), later.min(self.times.len() - 1)];
        let gone = (time - self.times[earlier]) / (self.times[later] - self.times[earlier]);
        let gone = if earlier < later { gone } else { 0.0 };
        let [x, y] =
            place.map(|at| (at / self.half_width + 1.0).clamp(0.0, 1.999_999) * (size - 1) as f64 / 2.0);
        let (column, row, mut velocity) = (x as usize, y as usize, [0.0; 2]);
        let (right, up) = (x - column as f64, y - row as f64);
        for (frame, of_frame) in [(earlier, 1.0 - gone), (later, gone)] {
            for (row, of_row) in [(row, 1.0 - up), (row + 1, up)] {
                let pair = &self.components[2 * ((frame * size + row) * size + column)..][..4];
                for (axis, part) in velocity.iter_mut().enumerate() {
                    let [west, east] = [pair[axis], pair[2 + axis]].map(|byte| f64::from(byte as i8));
                    *part += of_frame * of_row * (west + right * (east - west)) * self.strongest / 127.0;
                }
            }
        }
        velocity
    }
}
