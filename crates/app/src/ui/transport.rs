//! Play, pause, step and scrub.

use lull_core::Wait;
use wasm_bindgen::JsCast;
use web_sys::HtmlInputElement;

use crate::app::{App, Tool};
use crate::dom;
use crate::model::playback::Playback;
use crate::model::wording::wait_phrase;

/// More waits than this are not listed or banded.
const MOST_WAITS: usize = 200;

fn slider() -> HtmlInputElement {
    dom::get("time").unchecked_into()
}

pub fn install() {
    dom::listen(&slider(), "input", |app, _| app.pause_at(slider().value_as_number()));
}

impl App {
    fn pause_at(&mut self, time: f64) {
        self.cancel_recording();
        self.stale.controls |= self.playback.is_playing;
        self.stale.map = true;
        self.awaits_premiere = false;
        self.playback.pause_at(time);
        self.address.mark_behind();
    }

    pub fn toggle_playing(&mut self) {
        let is_at_end = self
            .pipeline
            .shown
            .as_ref()
            .is_some_and(|results| self.playback.time >= Playback::end(results, &self.state));
        let plays = !self.playback.is_playing && !matches!(self.tool, Tool::Drive(_));
        self.pause_at(if plays && is_at_end { 0.0 } else { self.playback.time });
        self.playback.is_playing = plays;
    }

    pub fn step_by(&mut self, steps: isize) {
        if let Some(results) = &self.pipeline.shown {
            let (grid, now) = (results.grid, self.playback.time / results.grid.step_time);
            let from = if steps > 0 { (now + 1e-3).floor() } else { (now - 1e-3).ceil() };
            self.pause_at(grid.time((from as usize).saturating_add_signed(steps).min(grid.steps)));
        }
    }

    fn waits(&self) -> &[Wait] {
        let plan = self.pipeline.shown.as_ref().and_then(|results| results.route(self.state.vehicle));
        plan.map_or(&[], |plan| &plan.waits[..plan.waits.len().min(MOST_WAITS)])
    }

    pub fn go_to_wait(&mut self, index: usize) {
        if let Some(wait) = self.waits().get(index) {
            self.pause_at(wait.time + wait.duration / 2.0);
        }
    }

    pub fn go_to_next_wait(&mut self) {
        self.go_to_wait(self.waits().iter().position(|wait| wait.time > self.playback.time).unwrap_or(0));
    }
}

/// The waits, as bands on the timeline and as a list.
pub fn show_waits(app: &App) {
    let Some(results) = &app.pipeline.shown else { return };
    let horizon = results.subject.scenario.horizon;
    dom::set(&slider(), "max", &horizon.to_string());
    let band = |from: f64, length: f64| {
        format!("left:{}%;width:{}%", 100.0 * from / horizon, 100.0 * length / horizon)
    };
    let trip = band(0.0, results.route(app.state.vehicle).map_or(0.0, |plan| results.arrival(plan)));
    let phrases: Vec<_> =
        app.waits().iter().map(|wait| format!("Wait {}", wait_phrase(wait, &results.units))).collect();
    dom::refill("bands", &format!("{trip}{horizon}{}", phrases.concat()), |bands| {
        dom::add(bands, "i", "", &[("class", "trip"), ("style", &trip)]);
        app.waits().iter().for_each(|wait| {
            _ = dom::add(bands, "i", "", &[("class", "wait"), ("style", &band(wait.time, wait.duration))])
        });
    });
    dom::refill("waits", &phrases.concat(), |list| {
        for (index, phrase) in phrases.iter().enumerate() {
            dom::add(
                &dom::add(list, "li", "", &[]),
                "button",
                phrase,
                &[("data-do", &format!("wait {index}"))],
            );
        }
        if phrases.is_empty() {
            dom::add(list, "li", "This route has no waits.", &[("class", "hint")]);
        }
    });
}

pub fn show_time(app: &App) {
    let Some(results) = &app.pipeline.shown else { return };
    let (time, moment) = (app.playback.time, results.units.moment(app.playback.time));
    slider().set_value_as_number(time);
    dom::set(&slider(), "aria-valuetext", &moment);
    dom::set_text("clock", &moment);
    for cursor in dom::all(".cursor") {
        let scale = cursor.get_attribute("data-scale").unwrap_or_default();
        if let [left, width, end] =
            scale.split(' ').filter_map(|number| number.parse::<f64>().ok()).collect::<Vec<_>>()[..]
        {
            dom::set_style(
                &cursor,
                "transform",
                &format!("translateX({:.1}px)", left + width * (time / end).min(1.0)),
            );
        }
    }
}
