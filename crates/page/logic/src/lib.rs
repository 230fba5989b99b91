//! The logic of Lull's page, with no browser in it.
//!
//! ```text
//! event → Message → update(&mut Page, Message) → Effects → browser and workers → Message …
//!                              └→ views read &Page and draw
//! ```
//!
//! Start at `router.rs`. Each feature is a folder with its state, its `Message` and its `update`.
//! A feature that needs more from the workers than the shared `plans` asks for it, and keeps it, through `answers`.
//! `tests/visits` plays the browser's part.

// The features.
pub mod address;
pub mod camera;
pub mod coastlines;
pub mod controls;
pub mod diagram;
pub mod document;
pub mod export;
pub mod flow;
pub mod heuristic;
pub mod import;
pub mod layers;
pub mod lessons;
pub mod marking;
pub mod members;
pub mod planning;
pub mod playback;
pub mod progress;
pub mod seed_search;
pub mod sequence;
pub mod sharing;
pub mod stepper;
pub mod study;
pub mod threat;
pub mod tools;
pub mod trip_charts;
pub mod window;
pub mod workers;

// Shared parts that the features are built from. These know no feature.
pub mod answers;
pub mod comparisons;
pub mod drawn_routes;
pub mod effect;
pub mod geometry;
pub mod graticule;
pub mod notice;
pub mod numbers;
mod outbox;

pub mod plans;
pub mod race;
pub mod state;
pub mod wording;

// The parts that know every feature.
pub mod input;
pub mod paper;
mod router;
mod shown;

pub use router::{Message, Page};
