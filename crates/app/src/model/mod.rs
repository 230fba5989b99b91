//! All of the page's logic that needs no browser, and so is tested natively.

pub mod export;
pub mod game;
pub mod geometry;
pub mod lessons;
pub mod link;
pub mod peak_editor;
pub mod pipeline;
pub mod playback;
pub mod ranking;
pub mod results;
pub mod scenes;
pub mod seed_search;
pub mod settings;
pub mod sliders;
pub mod state;
pub mod study;
pub mod undo;
pub mod wording;
