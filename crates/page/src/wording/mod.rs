//! Results in everyday words, with the paper's terms beside them.

mod map;
mod members;
mod phrases;
mod verdict;

pub use map::*;
pub use members::*;
pub use phrases::*;
pub use verdict::*;
