//! Draws the map, from the ground up. The same code serves the page, the PNG and the video.

mod axes;
mod barriers;
mod flow;
mod geography;
mod handles;
mod knowledge;
mod layers;
mod marks;
mod members;
mod picture;
mod roads;
mod routes;
mod search;
mod space_time;
mod threat;
mod tubes;
mod vehicles;
mod waits;

use lull_page::Page;
use lull_page::geometry::Viewport;
use lull_page::state::Layer;
use picture::Picture;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

use crate::dom;
use crate::surface::{Pen, Surface};
use crate::theme::{Ink, Theme};

/// Draws a page's map on a canvas. Returns where it lies there, if there is one to draw.
pub fn draw_on_page(canvas: HtmlElement, page: &Page, theme: &Theme) -> Option<Viewport> {
    let surface = Surface::on_page(canvas.unchecked_into(), theme)?;
    let picture = draw(page, &surface)?;
    if let Some(editor) = page.tools.editor() {
        handles::draw(&picture, &page.document.scenario().field.peaks, editor.selected);
    }
    if let Some(editor) = page.tools.no_go_editor() {
        barriers::draw_no_go_editor(&picture, editor, page.document.scenario());
    }
    if let Some(point) = page.tools.pointer.probe.filter(|_| picture.lens.is_none()) {
        surface.trace_circle(picture.pixel(point), 5.0);
        surface.stroke_rimmed(Pen(Ink::Text, 1.0, 1.5, &[]));
    }
    // These attributes tell tests and other programs the cost of the drawn route, and where the map lies on the canvas.
    let Viewport { left, top, width, height, side, .. } = picture.view;
    let [left, top] = [left - (side - width) / 2.0, top - (side - height) / 2.0];
    let cost = picture.plans.plan(picture.state.vehicle).map_or(String::new(), |plan| plan.cost.to_string());
    dom::set(&surface.canvas, "data-cost", &cost);
    dom::set(&surface.canvas, "data-square", &format!("{left} {top} {side}"));
    Some(picture.view)
}

/// The map as it is now, for a file.
pub fn for_export(page: &Page, ratio: f64) -> Surface {
    let surface = Surface::off_page([720.0, 620.0], ratio, &Theme { zoom: 1.15, ..Theme::of_page(false) });
    draw(page, &surface);
    surface
}

/// Draws a video's next frame.
pub fn draw_for_video(page: &Page, surface: &Surface) {
    surface.clear();
    draw(page, surface);
}

fn draw<'a>(page: &'a Page, surface: &'a Surface) -> Option<Picture<'a>> {
    let Some(plans) = page.planning.shown() else {
        let words =
            if page.workers.live.has_given_up() { "The map cannot be computed." } else { "Planning…" };
        surface.write(words, surface.size.map(|length| length / 2.0), 0.5, Ink::Muted, (16.0, 400));
        return None;
    };
    let view =
        Viewport::fit(surface.size, axes::margins(surface, plans), &plans.grid, page.camera.tilt > 0.0);
    let (state, time) = (page.document.state(), page.playback.time);
    let view = if page.camera.tilt == 0.0 && !state.is_stepping() { view.posed(state.pose) } else { view };
    let flat = Picture { surface, view, lens: None, page, plans, state, time };
    if let Some(roads) = &plans.roads {
        let routes = routes::Routes::of(&flat, &plans.subject.scenario);
        roads::draw_links(&flat, roads);
        routes.draw_lines(None);
        // The places lie over the routes, so that a rest area's letter shows where a route passes it.
        roads::draw_places(&flat, roads);
        roads::draw_names(&flat, roads);
        axes::draw(&flat, false);
        routes.draw_marks();
        routes.draw_result();
        return Some(flat);
    }
    if state.is_stepping() {
        return search::draw(flat);
    }
    let picture = space_time::tilted(flat, surface.size[0]);

    // A layer would give away the answer to a person who is driving.
    let is_layered = page.tools.game().is_none();
    let frame = page.playback.frame(&plans.subject);
    let levels = threat::levels(&picture, frame);
    // The ends and the areas are drawn from the newest scenario, so that they follow the pointer before the new plans
    // come. That cannot be done if the map's size has changed too.
    let wanted = page.document.scenario();
    let scenario = if wanted.half_width == plans.grid.half_width { wanted } else { &plans.subject.scenario };
    let draw_ground = || {
        if !(is_layered && layers::draw_ground(&picture)) {
            levels.iter().for_each(|levels| threat::draw(&picture, levels));
            if !is_layered || state.map_layer() == Layer::Threat {
                threat::draw_directions(&picture);
            }
        }
        if is_layered {
            layers::draw_over(&picture);
            layers::draw_overestimates(&picture, Some(plans.step_at(time)));
        }
        if let Some((levels, most)) = levels.as_ref().zip(plans.shading().open_up_to(plans.limit)) {
            barriers::hatch(&picture, levels, most);
        }
        flow::draw(&picture, levels.as_deref());
        if let Some(table) = page.document.tables().get(plans.subject.table) {
            geography::draw(&picture, &table.blanks);
        }
        barriers::draw_areas(&picture, scenario);
        members::draw_outlines(&picture, frame);
    };
    let routes = routes::Routes::of(&picture, scenario);
    if picture.lens.is_some() {
        space_time::draw(&picture, &routes, scenario, is_layered, &draw_ground);
    } else {
        picture.on_plane(time, draw_ground);
        picture.within_view(|| routes.draw_lines(None));
    }
    axes::draw(&picture, is_layered);
    picture.within_view(|| routes.draw_marks());
    routes.draw_result();
    Some(picture)
}
