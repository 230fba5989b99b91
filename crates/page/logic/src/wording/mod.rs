//! Results in everyday words, with the paper's terms beside them.

mod changes;
mod errors;
mod map;

mod marks;
mod phrases;
mod verdict;

pub(crate) use changes::*;
pub use errors::*;
pub use map::*;
pub use marks::against_the_optimum;
pub use phrases::*;
pub use verdict::*;
