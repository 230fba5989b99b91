//! Progress bars on standard error. They draw only on a terminal, and leave nothing behind once they are dropped.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A bar for a known number of tasks.
pub fn of_count(count: u64) -> ProgressBar {
    let style =
        ProgressStyle::with_template("{wide_bar} {percent} %, {eta} left").expect("the template is valid");
    let bar = ProgressBar::new(count).with_style(style).with_finish(ProgressFinish::AndClear);
    // It is drawn at once, since some work takes a while to give its first report.
    bar.tick();
    bar
}

/// A bar for work that reports the share of it that is done, from 0 to 1.
pub fn of_share() -> impl FnMut(f64) {
    const STEPS: u64 = 1000;
    let bar = of_count(STEPS);
    move |share| bar.set_position((STEPS as f64 * share) as u64)
}
