//! Decides which views a frame draws.

use lull_page::Page;
use lull_page::effect::Stale;
use lull_page::state::View;

use crate::map;
use crate::surface::Surface;
use crate::theme::Theme;
use crate::ui::conditions::Conditions;
use crate::ui::{self, learn, legend, pointer, probe, report, stepper, study, transport};

pub struct Screen {
    pub stale: Stale,
    conditions: Conditions,
    study_pace: study::Pace,
}

impl Screen {
    pub fn new() -> Self {
        Self { stale: Stale::ALL, conditions: Conditions::read(), study_pace: study::Pace::default() }
    }

    pub fn show_controls(&self, page: &Page) {
        self.conditions.apply(page);
        ui::show(page);
    }

    /// `film` is the canvas of a video that is being recorded.
    pub fn draw(&mut self, page: &Page, film: Option<&Surface>) {
        let (stale, state) = (std::mem::take(&mut self.stale), page.document.state());
        if stale.controls {
            self.show_controls(page);
        }
        ui::import::show_progress(page);
        if state.view == View::Study {
            return page.study.run.iter().for_each(|run| self.study_pace.draw(run, stale.report));
        }
        report::show_progress(page);
        if !(stale.report || stale.map) {
            return;
        }
        if stale.report {
            report::show(page);
            legend::show(page);
            stepper::show(page);
            learn::show_texts(page);
            transport::show_waits(page);
        }
        let theme = Theme::of_page(state.presenting);
        if stale.report {
            report::draw_charts(page, &theme);
        }
        film.into_iter().for_each(|surface| map::draw_for_video(page, surface));
        let viewport = map::draw_on_page(page, &theme);
        transport::show_time(page);
        probe::show(page, viewport);
        pointer::show(page, viewport);
    }
}
