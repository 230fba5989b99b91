//! The shell of Lull's page. The logic is in `lull-page`.
//!
//! Listeners (`ui`) turn events into messages, `runtime` hands those to the logic, `effects` does
//! what it asks for, and views (`ui`, `map`, `charts`) draw it on the next frame.

mod charts;
mod diagram;
mod dom;
mod effects;
mod mailbox;
mod map;
mod paper;
mod runtime;
mod screen;
mod sprites;
mod surface;
mod theme;
mod ui;

/// Starts the page. Its workers must announce the same `release`.
// If this were inlined into `lull-web`, it would be compiled for speed and not for size.
#[inline(never)]
pub fn start(release: String) {
    std::panic::set_hook(Box::new(|panic| {
        runtime::halt();
        console_error_panic_hook::hook(panic);
        _ = dom::body().remove_attribute("data-view");
        dom::set_text(
            "boot",
            "Lull has met a fault of its own. Reload the page: the address still holds your scene.",
        );
    }));
    // `boot.js` has already told the user what the browser lacks.
    if dom::body().has_attribute("data-unsupported") {
        return;
    }
    dom::set_flag(&dom::body(), "data-started", true);
    runtime::start(release);
}
