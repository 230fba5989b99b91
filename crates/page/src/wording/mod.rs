//! Results in everyday words, with the paper's terms beside them.

mod map;
mod phrases;
mod verdict;

pub use map::*;
pub use phrases::*;
pub use verdict::*;
