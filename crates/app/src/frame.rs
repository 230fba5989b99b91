//! The animation loop: time passes, and whatever is stale is drawn again.

use wasm_bindgen::prelude::*;
use web_sys::ResizeObserver;

use crate::app::{self, App, Tool};
use crate::model::playback::telling_moment;
use crate::model::state::View;
use crate::theme::Theme;
use crate::ui::{conditions, controls, probe, report, transport};
use crate::{dom, map};

/// After a longer gap, such as a hidden tab, playback goes on from where it was.
const LONGEST_FRAME_SECONDS: f64 = 0.1;
/// How quickly the map's time closes on that of a person who is driving, per second.
const EAGERNESS: f64 = 22.0;

pub fn start() {
    let on_resize = Closure::<dyn Fn()>::new(|| app::with(App::restyle)).into_js_value();
    let observer = ResizeObserver::new(on_resize.unchecked_ref()).unwrap_throw();
    dom::all(".chart, #map-frame, #study-results").for_each(|frame| observer.observe(&frame));
    if let Some(dark) = dom::media("(prefers-color-scheme: dark)") {
        dom::listen(&dark, "change", |app, _| app.restyle());
    }
    request_frame(dom::now(), 0.0);
}

fn request_frame(last: f64, last_ratio: f64) {
    let on_frame = Closure::once_into_js(move |now: f64| {
        // No event tells of a move to a screen of another density.
        let ratio = dom::window().device_pixel_ratio();
        app::with(move |app| {
            if ratio != last_ratio {
                app.restyle();
            }
            app.pass_time(((now - last) / 1e3).clamp(0.0, LONGEST_FRAME_SECONDS));
            app.draw();
        });
        request_frame(now, ratio);
    });
    _ = dom::window().request_animation_frame(on_frame.unchecked_ref());
}

impl App {
    fn restyle(&mut self) {
        self.redraw();
        self.study.redraw();
    }

    fn pass_time(&mut self, seconds: f64) {
        let (pipeline, focus) = self.focused_pipeline();
        if pipeline.promote(&focus, dom::now()) {
            self.redraw();
        }
        self.repeat_held_action();
        if self.drag.is_none() {
            self.address.catch_up_now_and_then(&self.state, &self.playback);
        }
        let Some(results) = self.pipeline.shown.as_ref().filter(|_| self.state.view != View::Study) else {
            return;
        };
        let (before, playback) = (self.playback.time, &mut self.playback);
        if self.pipeline.is_current() && std::mem::take(&mut self.awaits_premiere) {
            let (is_still, was_playing) = (dom::prefers_stillness(), playback.is_playing);
            playback.pause_at(
                results.plan(lull_core::Planner::Optimal).filter(|_| is_still).map_or(0.0, telling_moment),
            );
            playback.is_playing = !is_still && matches!(self.tool, Tool::Look);
            if playback.is_playing != was_playing {
                self.address.mark_behind();
            }
            self.stale.controls = true;
        }
        let mut has_ended = false;
        if let Tool::Drive(game) = &self.tool {
            let target = results.grid.time(game.step());
            let is_near = (target - before).abs() < 0.02 * results.grid.step_time || dom::prefers_stillness();
            playback.pause_at(if is_near {
                target
            } else {
                before + (target - before) * (EAGERNESS * seconds).min(1.0)
            });
        } else if playback.is_playing {
            has_ended = playback.advance(seconds, results, &self.state);
        }
        if self.pipeline.is_current() {
            playback.time = playback.time.min(results.subject.scenario.horizon);
        }
        self.stale.map |= playback.time != before || self.recording.is_some();
        if has_ended {
            self.finish_recording();
        }
    }

    fn draw(&mut self) {
        let stale = std::mem::take(&mut self.stale);
        if stale.controls {
            conditions::apply(self);
            self.show_lesson();
            controls::show(self);
        }
        if self.state.view == View::Study {
            return self.draw_study();
        }
        report::show_progress(self);
        if !(stale.report || stale.map) {
            return;
        }
        if stale.report {
            report::show(self);
            transport::show_waits(self);
        }
        let theme = Theme::of_page(self.state.presenting);
        if stale.report {
            report::draw_charts(self, &theme);
        }
        self.viewport = map::draw_on_page(self, &theme);
        transport::show_time(self);
        probe::show(self);
    }
}
