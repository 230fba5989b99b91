//! Draws the map, from the ground up. The same code serves the page, the PNG and the video.

mod axes;
mod handles;
mod layers;
mod routes;
mod threat;
mod waits;

use lull_core::Point;
use wasm_bindgen::JsCast;

use crate::app::{App, Tool};
use crate::dom;
use crate::model::geometry::{Pixel, Viewport};
use crate::model::results::Results;
use crate::model::state::State;
use crate::surface::{Pen, Surface};
use crate::theme::{Ink, Theme};

/// What every part of the map is drawn from.
struct Picture<'a> {
    surface: &'a Surface,
    view: Viewport,
    results: &'a Results,
    state: &'a State,
    time: f64,
}

impl Picture<'_> {
    fn pixel(&self, point: Point) -> Pixel {
        self.view.pixel(self.results.grid.position(point))
    }

    fn square(&self) -> [f64; 4] {
        [self.view.left, self.view.top, self.view.side, self.view.side]
    }

    /// Runs `draw` with all that it draws cut off at the map's edge.
    fn within_square(&self, draw: impl FnOnce()) {
        let (context, [left, top, width, height]) = (&self.surface.context, self.square());
        context.save();
        context.begin_path();
        context.rect(left, top, width, height);
        context.clip();
        draw();
        context.restore();
    }
}

/// Draws the page's map, and any video that is being recorded. Returns where the map lies.
pub fn draw_on_page(app: &App, theme: &Theme) -> Viewport {
    if let Some(recording) = &app.recording {
        recording.surface.clear();
        draw(app, &recording.surface);
    }
    let Some(surface) = Surface::on_page(dom::get("map").unchecked_into(), theme) else {
        return app.viewport;
    };
    let Some(picture) = draw(app, &surface) else { return app.viewport };
    if let Tool::Edit(selected) = app.tool {
        handles::draw(&picture, &app.pipeline.wanted.scenario.field.peaks, selected);
    }
    if let Some(point) = app.probe {
        surface.trace_circle(picture.pixel(point), 5.0);
        surface.stroke_rimmed(Pen(Ink::Text, 1.0, 1.5, &[]));
    }
    // For programs that drive the page: what is drawn, and where.
    let Viewport { left, top, side, .. } = picture.view;
    let cost = picture.results.plan(app.state.vehicle).map_or(String::new(), |plan| plan.cost.to_string());
    dom::set(&surface.canvas, "data-cost", &cost);
    dom::set(&surface.canvas, "data-square", &format!("{left} {top} {side}"));
    picture.view
}

/// The map as it is now, for a file.
pub fn for_export(app: &App, ratio: f64) -> Surface {
    let surface = Surface::off_page([720.0, 620.0], ratio, &Theme { zoom: 1.15, ..Theme::of_page(false) });
    draw(app, &surface);
    surface
}

fn draw<'a>(app: &'a App, surface: &'a Surface) -> Option<Picture<'a>> {
    let Some(results) = &app.pipeline.shown else {
        let words =
            if app.workers.live.has_given_up() { "The map cannot be computed." } else { "Planning…" };
        surface.write(words, surface.size.map(|length| length / 2.0), 0.5, Ink::Muted, (16.0, 400));
        return None;
    };
    let view = Viewport::fit(surface.size, axes::margins(surface, results), results.grid.half_width);
    let picture = Picture { surface, view, results, state: &app.state, time: app.playback.time };
    let game = if let Tool::Drive(game) = &app.tool { Some(game) } else { None };
    // A layer would give away the answer to a person who is driving.
    let is_layered = game.is_none();
    picture.within_square(|| {
        if !(is_layered && layers::draw_ground(&picture)) {
            threat::draw(&picture, app.playback.frame(&results.subject));
        }
        if is_layered {
            layers::draw_over(&picture);
        }
        results.table.iter().for_each(|table| threat::draw_outside(&picture, table.reach));
    });
    axes::draw(&picture, is_layered);
    routes::draw(&picture, game, &app.pipeline.wanted.scenario);
    Some(picture)
}
