//! The place where the engine runs: a worker, or a test.

use lull_protocol::Reply;

/// What the engine needs from the place where it runs.
pub trait Host {
    /// Gives milliseconds from any origin.
    fn clock(&self) -> fn() -> f64;
    fn report(&mut self, share: f64);
    fn attachment_size(&self) -> u64;
    /// The first bytes of the file that came with the request.
    fn attachment(&self, most_bytes: usize) -> Option<Vec<u8>>;
}

/// A reply, and the bytes to attach to it.
pub type Parcel = (Reply, Option<Vec<u8>>);
