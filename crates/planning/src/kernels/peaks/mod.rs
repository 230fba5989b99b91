//! Sums of Gaussian peaks in SIMD lanes: over a time slice, at one place, and along a leg.

mod bells;
mod exp2;
pub(crate) mod extremes;
pub(crate) mod gaussian_simd;
pub(crate) mod nearby_peaks;
pub(crate) mod packed_peaks;
pub(crate) mod passing_simd;
