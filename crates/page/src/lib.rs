//! The logic of Lull's page, with no browser in it.
//!
//! ```text
//! event → Message → update(&mut Page, Message) → Effects → browser and workers → Message …
//!                              └→ views read &Page and draw
//! ```
//!
//! Start at `router.rs`. Each feature is a folder with its state, its `Message` and its `update`.
//! `tests/visits` plays the browser's part.

// The features.
pub mod address;
pub mod camera;
pub mod coastlines;
pub mod controls;
pub mod document;
pub mod export;
pub mod import;
pub mod lessons;
pub mod planning;
pub mod playback;
pub mod seed_search;
pub mod sequence;
pub mod sharing;
pub mod stepper;
pub mod study;
pub mod tools;
pub mod window;
pub mod workers;

// What they are made of. These know no feature.
pub mod cast;
pub mod effect;
pub mod geometry;
pub mod graticule;
pub mod notice;
pub mod numbers;
mod outbox;
pub mod replay;
pub mod results;
pub mod state;
pub mod wording;

// What knows them all.
pub mod input;
mod router;

pub use router::{Message, Page};
