//! A copy of the swept part of a wavefront, which is kept every few steps.
//!
//! It goes by blocks and not by rows, since in a browser each copy of an unknown length is a slow call.

use std::ops::Range;

use lull_geometry::Point;

use super::wavefront::{BLOCK, Block, Wavefront};

/// Each block's index in [`Wavefront::costs`], and its costs.
pub(super) struct Checkpoint(Vec<(u32, [f32; BLOCK])>);

impl Checkpoint {
    pub fn of(wavefront: &Wavefront, blocks: &[Block]) -> Self {
        let keep = |block: &Block| {
            let index = wavefront.origin() + block.in_wavefront as usize;
            (index as u32, wavefront.costs[index..].as_chunks().0[0])
        };
        Self(blocks.iter().map(keep).collect())
    }

    /// Copies the saved blocks into a wavefront, and leaves its other costs as they are.
    pub fn write(&self, wavefront: &mut Wavefront) {
        write(&self.0, wavefront)
    }

    /// Resets some rows of a wavefront to this checkpoint: the saved costs in its blocks, and infinity elsewhere.
    pub fn restore(&self, rows: Range<usize>, wavefront: &mut Wavefront) {
        let [start, end] = [rows.start, rows.end].map(|j| wavefront.index(Point { i: 0, j }));
        wavefront.costs[start..end].fill(f32::INFINITY);
        let [first, last] =
            [start, end].map(|limit| self.0.partition_point(|block| (block.0 as usize) < limit));
        write(&self.0[first..last], wavefront)
    }
}

fn write(blocks: &[(u32, [f32; BLOCK])], wavefront: &mut Wavefront) {
    for (index, costs) in blocks {
        wavefront.costs[*index as usize..][..BLOCK].copy_from_slice(costs);
    }
}
