//! The place where the engine runs: a worker, or a test.

use lull_forecast::reading::Bytes;
use lull_protocol::Reply;

/// What the engine needs from the place where it runs.
pub trait Host {
    /// A clock that gives milliseconds since some fixed moment.
    fn clock(&self) -> fn() -> f64;
    fn report(&mut self, share: f64);
    /// The files that came with the request.
    fn attachments(&self) -> Vec<Box<dyn Bytes>>;
}

/// A reply, and the bytes to attach to it.
pub type Response = (Reply, Option<Vec<u8>>);
