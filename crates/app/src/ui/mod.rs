//! The page around the map: each file is one part of it, with its listeners and its drawing.

pub mod address;
mod commands;
pub mod conditions;
pub mod controls;
mod editor;
mod exports;
pub mod import;
mod keyboard;
pub mod learn;
pub mod notice;
pub mod pad;
pub mod pointer;
mod preview;
pub mod probe;
pub mod report;
mod share;
pub mod study;
mod study_tables;
pub mod transport;
pub mod video;

/// Builds the controls, and starts listening.
pub fn install() {
    address::install();
    commands::install();
    controls::install();
    editor::install();
    import::install();
    keyboard::install();
    learn::install();
    pad::install();
    pointer::install();
    share::install();
    study::install();
    transport::install();
}
