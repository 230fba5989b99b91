//! Answers the page's requests. Only `port` needs a browser, so tests can run the rest natively.

mod corridor;
mod diagrams;
mod engine;
mod files;
mod flow;
mod homework;
mod host;
mod layers;
mod members;
mod other_grid;
mod outlines;
#[cfg(feature = "port")]
mod port;
mod roads;
mod session;

pub use engine::Engine;
pub use host::Host;
#[cfg(feature = "port")]
pub use port::{start, start_for_questions};
