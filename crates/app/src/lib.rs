//! Lull's page.
//!
//! Data flows one way: a control (`ui`) changes the state (`model`), the workers are asked for what
//! it lacks (`work`), and their answers are drawn on the next frame (`map`, `charts`, `ui`).

mod app;
mod charts;
mod dom;
mod frame;
mod map;
mod model;
mod surface;
mod theme;
mod ui;
mod work;

/// Starts the page. Its workers must announce the same `release`.
pub fn start(release: String) {
    std::panic::set_hook(Box::new(|panic| {
        app::halt();
        console_error_panic_hook::hook(panic);
        _ = dom::body().remove_attribute("data-view");
        dom::set_text(
            "boot",
            "Lull has met a fault of its own. Reload the page: the address still holds your scene.",
        );
    }));
    // The loader has already said what the browser lacks.
    if dom::body().has_attribute("data-unsupported") {
        return;
    }
    dom::set_flag(&dom::body(), "data-started", true);
    work::RELEASE.get_or_init(|| release);
    ui::install();
    app::with(app::App::open_address);
    frame::start();
}
