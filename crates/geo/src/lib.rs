//! Places and times as people give them: the Earth, units, clocks, coastlines, and text in any encoding.
//!
//! It knows no planners.
#![warn(missing_docs)]

mod clock;
pub mod coast;
pub mod dates;
pub mod earth;
mod place;
pub mod polygon_file;
pub mod quantity;
pub mod text;
mod units;

pub use clock::Clock;
pub use dates::DateOrder;
pub use place::parse_degrees;
pub use units::{Domain, Projection, Units};

/// Property tests draw the same cases on every run.
#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(2018);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}
