//! A threat that is a sum of moving Gaussian peaks, as in Cooper and Cowlagi (2018).

pub(crate) mod gaussian;
pub(crate) mod passing;
mod random;
mod sampling;
mod shape;

pub use random::Draws;
pub use sampling::Peaks;
pub use shape::{Peak, Shape};
