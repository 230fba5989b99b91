//! The page around the map. Each file is one part of it: `install` turns its events into messages,
//! and `show` reads the page and draws it.

mod commands;
mod compare;
pub mod conditions;
pub mod controls;
pub mod import;
mod keyboard;
pub mod learn;
pub mod legend;
mod marking;
mod members;
mod notice;
pub mod pointer;
mod preview;
pub mod probe;
pub mod report;
mod sequence;
mod share;
pub mod stepper;
pub mod study;
pub mod study_tables;
mod tools;
pub mod transport;
pub mod window;

use lull_page::Page;

/// Builds the controls, opens the address, and starts listening.
pub fn install() {
    // A link that holds a drive moves the focus, which draws the controls, so they must be there before it is opened.
    controls::install();
    // The address is the first message, since any message sets the workers to planning the scene.
    window::install();
    commands::install();
    import::install();
    keyboard::install();
    learn::install();
    notice::install();
    pointer::install();
    preview::install();
    sequence::install();
    share::install();
    stepper::install();
    study::install();
    tools::install();
    transport::install();
}

/// Draws everything but the map and the report on the plans.
pub fn show(page: &Page) {
    // A lesson builds its own control, so it comes before the controls are given their values.
    if let Some(lesson) = page.course.current(page.document.state()) {
        learn::show(page, lesson);
    }
    controls::show(page);
    members::show(page);
    notice::show(page);
    if let Some(preview) = &page.import.preview {
        preview::show(page, preview);
    }
    sequence::show(page);
    if page.sharing.is_open {
        share::show(page);
    }
    tools::show(page);
    transport::show(page);
    window::show(page);
}
