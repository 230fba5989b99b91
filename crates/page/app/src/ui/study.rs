//! The Study view, whose charts fill in as rows arrive.

use lull_page::Message;
use lull_page::effect::Format;
use lull_page::geometry::nearest;
use lull_page::state::study_setup::Case;
use lull_page::study::{self, StudyRun};
use wasm_bindgen::JsCast;
use web_sys::{Element, Event};

use super::study_tables;
use crate::charts::{self, Chart, render};
use crate::surface::Surface;
use crate::theme::Theme;
use crate::{dom, mailbox};

/// While rows arrive the charts are drawn again this often, which leaves the cores to the workers.
const REFRESH_MS: f64 = 500.0;
const PROGRESS_MS: f64 = 150.0;
const CLICK_REACH: f64 = 12.0;

pub fn install() {
    let holder = dom::get("study-charts");
    mailbox::listen(&holder, "click", |page, event| {
        let run = page.study.run.as_ref()?;
        Some(Message::Study(study::Message::OpenCase(case_under(run, event)?)))
    });
    mailbox::listen(&holder, "pointermove", |page, event| {
        let run = page.study.run.as_ref()?;
        let case = case_under(run, event);
        dom::set_style(&dom::get("study-charts"), "cursor", if case.is_some() { "pointer" } else { "" });
        None
    });
}

/// Paces the drawing of a study's charts. One chart is drawn in each frame, so that no frame is long.
#[derive(Default)]
pub struct Pace {
    reported_at: f64,
    refreshed_at: f64,
    /// How many rows the study had when the charts were last refreshed.
    rows: usize,
    next_chart: usize,
}

impl Pace {
    pub fn draw(&mut self, run: &StudyRun, is_stale: bool) {
        let now = dom::now();
        if is_stale || now - self.reported_at >= PROGRESS_MS {
            self.reported_at = now;
            show_progress(run, now);
        }
        let is_due = self.next_chart >= charts::count_of_study(run) && now - self.refreshed_at >= REFRESH_MS;
        if is_stale || (is_due && run.row_count() != self.rows) {
            (self.refreshed_at, self.rows, self.next_chart) = (now, run.row_count(), 0);
            add_figures(run);
            study_tables::show(run);
        } else if let Some(chart) = charts::of_study(run, self.next_chart) {
            let canvas = dom::all("#study-charts canvas").nth(self.next_chart);
            let figure = dom::all("#study-charts figure").nth(self.next_chart);
            figure.iter().for_each(|figure| dom::set_flag(figure, "hidden", chart.is_empty()));
            let surface =
                canvas.and_then(|canvas| Surface::on_page(canvas.unchecked_into(), &Theme::of_page(false)));
            surface.iter().for_each(|surface| render::on_canvas(&chart, surface));
            self.next_chart += 1;
        }
    }
}

fn show_progress(run: &StudyRun, now: f64) {
    let (share, status) = run.progress(now);
    dom::set(&dom::get("study-progress"), "value", &share.to_string());
    dom::set_text("study-status", &status);
    dom::set_text("study-run", if run.is_running() { "Stop" } else { "Run again" });
    dom::set_flag(&dom::get("study-csv"), "disabled", run.row_count() == 0);
}

fn add_figures(run: &StudyRun) {
    dom::refill("study-charts", &(run.setup.kind as u8).to_string(), |holder| {
        let all = (0..).map_while(|index| charts::of_study(run, index));
        all.enumerate().for_each(|(index, chart)| add_figure(holder, index, &chart));
    });
}

fn add_figure(holder: &Element, index: usize, chart @ &Chart { title, .. }: &Chart) {
    // The figure stays hidden until its chart has been drawn with something in it.
    let figure = dom::add(holder, "figure", "", &[("hidden", "")]);
    let caption = dom::add(&figure, "figcaption", "", &[]);
    dom::add(&caption, "span", title, &[]);
    for (name, format) in [("PNG", Format::Png), ("SVG", Format::Svg)] {
        let button = dom::add(
            &caption,
            "button",
            name,
            &[("class", "plain"), ("aria-label", &format!("{name} of: {title}"))],
        );
        mailbox::on_click(&button, move || {
            Message::Study(study::Message::SaveChart { index, title, format })
        });
    }
    let attributes =
        [("role", "img"), ("aria-label", &chart.description()), ("data-chart", &index.to_string())];
    dom::add(&dom::add(&figure, "div", "", &[("class", "chart")]), "canvas", "", &attributes);
}

fn case_under(run: &StudyRun, event: &Event) -> Option<Case> {
    let canvas = dom::closest(event, "canvas")?;
    let chart = charts::of_study(run, canvas.get_attribute("data-chart")?.parse().ok()?)?;
    let bounds = canvas.get_bounding_client_rect();
    let [left, top, width, height] =
        render::plot_area(&chart, [bounds.width(), bounds.height()], Theme::of_page(false).zoom);
    let dots =
        chart.dots().map(|(case, [across, up])| (case, [left + across * width, top + (1.0 - up) * height]));
    nearest(dots, dom::pixel_on(&canvas, event), CLICK_REACH)
}
