//! Decides which views a frame draws.

use lull_page::Page;
use lull_page::effect::Stale;
use lull_page::state::View;

use crate::mailbox::Recipient;
use crate::surface::Surface;
use crate::theme::Theme;
use crate::ui::conditions::Conditions;
use crate::ui::{self, learn, legend, pointer, probe, report, stepper, study, transport};
use crate::{diagram, dom, map};

/// During a drag the charts are at most this many frames behind the map.
const MOST_CHART_LAG: u32 = 3;

pub struct Screen {
    pub stale: Stale,
    /// For how many frames the charts have been stale. During a drag they are put off, so that the route, which the
    /// user is watching, is drawn first.
    charts_waited: Option<u32>,
    /// The theme, with whether it is the one for presenting. Reading it makes the browser recompute its styles, so it
    /// is kept until those may have changed.
    theme: Option<(bool, Theme)>,
    conditions: Conditions,
    study_pace: study::Pace,
}

impl Screen {
    pub fn new() -> Self {
        let (conditions, study_pace) = (Conditions::read(), study::Pace::default());
        Self { stale: Stale::ALL, charts_waited: None, theme: None, conditions, study_pace }
    }

    /// Marks everything as stale, because the window's size, pixel density or colours have changed.
    pub fn restyle(&mut self) {
        (self.stale, self.theme, self.charts_waited) = (Stale::ALL, None, Some(MOST_CHART_LAG));
    }

    pub fn theme(&mut self, is_presenting: bool) -> Theme {
        self.theme.take_if(|(was_presenting, _)| *was_presenting != is_presenting);
        self.theme.get_or_insert_with(|| (is_presenting, Theme::of_page(is_presenting))).1
    }

    pub fn show_controls(&self, page: &Page) {
        self.conditions.apply(page);
        ui::show(page);
    }

    /// `video_surface` is the canvas of a video that is being recorded.
    pub fn draw(&mut self, page: &Page, video_surface: Option<&Surface>) {
        let (stale, state) = (std::mem::take(&mut self.stale), page.document.state());
        if stale.controls {
            self.show_controls(page);
        }
        ui::import::show_progress(page);
        if !state.has_map() {
            if let Some(run) = page.study.run.as_ref().filter(|_| state.view == View::Study) {
                self.study_pace.draw(run, stale.report);
            }
            return;
        }
        self.charts_waited = self.charts_waited.map(|frames| frames + 1).or(stale.report.then_some(0));
        let gives_way = stale.report && page.document.is_mid_gesture();
        let draws_charts =
            self.charts_waited.take_if(|frames| !gives_way || *frames >= MOST_CHART_LAG).is_some();
        report::show_progress(page, self.charts_waited.is_none());
        if stale.report {
            report::show(page);
            legend::show(page);
            if state.is_stepping() {
                stepper::show(page);
            }
            if let Some(lesson) = page.course.current(state) {
                learn::show_texts(page, lesson);
            }
            transport::show_waits(page);
        }
        let theme = self.theme(state.presenting);
        if draws_charts {
            report::draw_charts(page, &theme);
        }
        if stale.report || stale.map || draws_charts {
            video_surface.into_iter().for_each(|surface| map::draw_for_video(page, surface));
            let viewport = map::draw_on_page(dom::get("map"), page, &theme);
            if state.is_on_roads() {
                diagram::draw(dom::get("diagram"), page, Recipient::Page, &theme);
            }
            transport::show_time(page);
            probe::show(page, viewport);
            pointer::show(page, viewport);
        }
    }
}
