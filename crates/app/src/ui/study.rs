//! The Study view: runs the pool of workers, and fills in the charts as rows arrive.

use lull_protocol::{Batch, Request, Rows};
use wasm_bindgen::JsCast;
use web_sys::Event;

use super::pointer::pixel_on;
use super::study_tables;
use crate::app::{App, Change};
use crate::charts::{Chart, multires_study, render, uniform_study};
use crate::dom;
use crate::model::export::rows_csv;
use crate::model::geometry::nearest;
use crate::model::state::{State, View};
use crate::model::study::{Case, StudyKind, StudyRun};
use crate::surface::Surface;
use crate::theme::Theme;

/// While rows arrive the charts are drawn again this often, which leaves the cores to the workers.
const REFRESH_MS: f64 = 500.0;
const PROGRESS_MS: f64 = 150.0;
const CLICK_REACH: f64 = 12.0;

#[derive(Default)]
pub struct StudyView {
    run: Option<StudyRun>,
    has_news: bool,
    refreshed_at: f64,
    reported_at: f64,
    /// The next chart to draw. One is drawn in each frame, so that no frame is long.
    next_chart: usize,
}

impl StudyView {
    pub fn redraw(&mut self) {
        (self.has_news, self.refreshed_at) = (true, f64::NEG_INFINITY);
    }
}

fn charts(run: &StudyRun) -> &'static [fn(&StudyRun) -> Chart] {
    if run.setup.kind == StudyKind::Uniform { uniform_study::CHARTS } else { multires_study::CHARTS }
}

pub fn install() {
    let holder = dom::get("study-charts");
    dom::listen(&holder, "click", |app, event| {
        app.case_under(event).into_iter().for_each(|case| app.open_case(case))
    });
    dom::listen(&holder, "pointermove", |app, event| {
        dom::set_style(
            &dom::get("study-charts"),
            "cursor",
            if app.case_under(event).is_some() { "pointer" } else { "" },
        );
    });
}

impl App {
    /// A study starts when its view first opens, and again when its settings change.
    pub fn follow_study_setup(&mut self) {
        if self.state.view == View::Study
            && self.study.run.as_ref().is_none_or(|run| run.setup != self.state.study)
        {
            self.start_study();
        }
        self.study.redraw();
    }

    fn start_study(&mut self) {
        self.stop_study();
        self.workers.give_another_chance();
        self.study.reported_at = f64::NEG_INFINITY;
        self.study.run = Some(StudyRun::new(self.state.study.clone(), dom::now()));
    }

    fn stop_study(&mut self) {
        self.study.run.iter_mut().for_each(|run| run.stop(dom::now()));
        self.workers.pool.iter_mut().for_each(|lane| lane.stop());
        self.study.redraw();
    }

    pub fn toggle_study(&mut self) {
        if self.study.run.as_ref().is_some_and(StudyRun::is_running) {
            self.stop_study()
        } else {
            self.start_study()
        }
    }

    pub fn dispatch_study(&mut self) {
        let Some(run) = &mut self.study.run else { return };
        for lane in self.workers.pool.iter_mut().filter(|lane| lane.is_free()) {
            run.next_batch().into_iter().for_each(|batch| lane.send(Request::Study(batch), None));
        }
    }

    pub fn take_rows(&mut self, rows: Rows) {
        let Some(run) = &mut self.study.run else { return };
        run.take(rows, dom::now());
        self.study.has_news = true;
        if !run.is_running() {
            self.stop_study();
        }
    }

    pub fn take_back_batch(&mut self, batch: Batch, has_given_up: bool) {
        self.study.run.iter_mut().for_each(|run| run.put_back(batch.clone()));
        if has_given_up {
            self.stop_study();
        }
    }

    pub fn draw_study(&mut self) {
        let (StudyView { run: Some(run), has_news, refreshed_at, reported_at, next_chart }, now) =
            (&mut self.study, dom::now())
        else {
            return;
        };
        if !run.is_running() || now - *reported_at >= PROGRESS_MS {
            *reported_at = now;
            let (share, status) = run.progress(now);
            dom::set(&dom::get("study-progress"), "value", &share.to_string());
            dom::set_text("study-status", &status);
        }
        dom::set_text("study-run", if run.is_running() { "Stop" } else { "Run again" });
        dom::set_flag(&dom::get("study-csv"), "disabled", run.uniform.is_empty() && run.multires.is_empty());
        let is_between_rounds = *next_chart >= charts(run).len() || *refreshed_at == f64::NEG_INFINITY;
        if *has_news && is_between_rounds && now - *refreshed_at >= REFRESH_MS {
            (*has_news, *refreshed_at, *next_chart) = (false, now, 0);
            dom::refill("study-charts", &charts(run).len().to_string(), |holder| {
                charts(run)
                    .iter()
                    .enumerate()
                    .for_each(|(index, chart)| add_figure(holder, index, &chart(run)));
            });
            return study_tables::show(run);
        }
        let (Some(chart), Some(canvas)) =
            (charts(run).get(*next_chart), dom::all("#study-charts canvas").nth(*next_chart))
        else {
            return;
        };
        *next_chart += 1;
        if let Some(surface) = Surface::on_page(canvas.unchecked_into(), &Theme::of_page(false)) {
            render::on_canvas(&chart(run), &surface);
        }
    }

    fn chart(&self, index: usize) -> Option<Chart> {
        let run = self.study.run.as_ref()?;
        Some(charts(run).get(index)?(run))
    }

    fn case_under(&self, event: &Event) -> Option<Case> {
        let canvas = dom::closest(event, "canvas")?;
        let (chart, bounds) = (
            self.chart(canvas.get_attribute("data-chart")?.parse().ok()?)?,
            canvas.get_bounding_client_rect(),
        );
        let [left, top, width, height] =
            render::plot_area(&chart, [bounds.width(), bounds.height()], Theme::of_page(false).zoom);
        let dots = chart
            .dots()
            .map(|(case, [across, up])| (case, [left + across * width, top + (1.0 - up) * height]));
        nearest(dots, pixel_on(&canvas, event), CLICK_REACH)
    }

    fn open_case(&mut self, case: Case) {
        self.edit(Change::Jump, |state| {
            *state = State { study: state.study.clone(), ..state.study.state_of(case) }
        });
    }

    /// Opens the run that a table's row names by its seed and its D. Either may be `-`.
    pub fn open_case_named(&mut self, name: &str) {
        if let Some((seed, depth)) = name.split_once(' ') {
            self.open_case((seed.parse().ok(), depth.parse().ok()));
        }
    }

    pub fn export_rows(&self) {
        if let Some(run) = &self.study.run {
            let csv = if run.setup.kind == StudyKind::Uniform {
                rows_csv(&run.uniform)
            } else {
                rows_csv(&run.multires)
            };
            dom::download_text("lull-study.csv", &csv);
        }
    }

    pub fn export_chart(&self, index: usize, as_svg: bool) {
        let Some(chart) = self.chart(index) else { return };
        let words: Vec<_> =
            chart.title.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let name = format!("lull-{}", words.join("-").to_ascii_lowercase());
        if as_svg {
            return dom::download_text(&format!("{name}.svg"), &render::as_svg(&chart));
        }
        let surface = Surface::off_page(render::FILE_SIZE, 2.0, &Theme::PRINT);
        render::on_canvas(&chart, &surface);
        surface.download_png(format!("{name}.png"));
    }
}

fn add_figure(holder: &web_sys::Element, index: usize, chart: &Chart) {
    let figure = dom::add(holder, "figure", "", &[]);
    let caption = dom::add(&figure, "figcaption", "", &[]);
    dom::add(&caption, "span", chart.title, &[]);
    for format in ["PNG", "SVG"] {
        let (command, label) =
            (format!("chart-{} {index}", format.to_lowercase()), format!("{format} of: {}", chart.title));
        dom::add(
            &caption,
            "button",
            format,
            &[("class", "plain"), ("data-do", &command), ("aria-label", &label)],
        );
    }
    let attributes =
        [("role", "img"), ("aria-label", &chart.description()), ("data-chart", &index.to_string())];
    dom::add(&dom::add(&figure, "div", "", &[("class", "chart")]), "canvas", "", &attributes);
}
