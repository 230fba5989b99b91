//! The priority queue of a best-first search, which is also called its open set.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Hands out the item with the least priority, and among equal priorities the least item.
#[derive(Default)]
pub(crate) struct Frontier(BinaryHeap<Reverse<u128>>);

impl Frontier {
    /// Assumes a priority of at least zero: such floats are in the same order as their bits.
    #[inline]
    pub fn push(&mut self, priority: f64, item: usize) {
        self.0.push(Reverse(u128::from(priority.abs().to_bits()) << 64 | item as u128));
    }

    #[inline]
    pub fn pop(&mut self) -> Option<(f64, usize)> {
        self.0.pop().map(|Reverse(key)| (f64::from_bits((key >> 64) as u64), key as u64 as usize))
    }
}
