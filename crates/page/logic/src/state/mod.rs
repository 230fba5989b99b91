//! Everything that the user has chosen, as one value. `lull-links` defines it, since the command line opens links too.

pub mod sliders;
#[cfg(test)]
mod tests;

pub use lull_links::state::*;
