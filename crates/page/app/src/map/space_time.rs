//! The tilted map: a box in which time rises. The eye is always above it, so drawing from the bottom up is drawing from
//! back to front.

use lull_core::{Action, Point, Scenario};
use lull_page::geometry::Pixel;
use lull_solid::Lens;

use super::picture::Picture;
use super::routes::Routes;
use super::{barriers, tubes};
use crate::charts::Axis;
use crate::surface::Pen;
use crate::theme::Ink;

const CORNERS: [[f64; 2]; 4] = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
const SMALL: (f64, u32) = (11.0, 400);
/// The transparency of the plane of the present moment, through which the past shows.
const TRANSPARENCY: f64 = 0.4;
/// More states than this would be a fog of dots.
const MOST_DOTS: usize = 12_000;
/// The room beside the box, for the axis of time and the colour bar.
const MARGIN: f64 = 46.0;

/// Adds the camera's tilt and turn to a flat picture. The tilted box may spread to `width` pixels, centred on the flat
/// map's frame.
pub(super) fn tilted<'a>(flat: Picture<'a>, width: f64) -> Picture<'a> {
    let (view, camera) = (flat.view, &flat.page.camera);
    let width = width - 2.0 * MARGIN * flat.surface.theme.zoom;
    let lens = || Lens::new(view.pixel(view.centre), view.side, width, camera.tilt, camera.turn);
    Picture { lens: (camera.tilt > 0.0).then(lens), ..flat }
}

pub(super) fn draw(
    picture: &Picture,
    routes: &Routes,
    scenario: &Scenario,
    is_layered: bool,
    draw_ground: &dyn Fn(),
) {
    let &Picture { surface, time, lens: Some(lens), .. } = picture else { return };
    let relief = tubes::relief(picture, lens, is_layered);
    draw_box(picture);
    surface.faded(lens.presence, || {
        routes.draw_shadows();
        barriers::draw_walls(picture, scenario);
    });
    tubes::paint(picture, &relief, || {
        surface.faded(1.0 - TRANSPARENCY * lens.presence, || picture.on_plane(time, draw_ground));
        trace_plane(picture, time);
        surface.stroke(Pen(Ink::Text, 0.55 * lens.presence, 1.1, &[]));
        // The routes are first drawn under the tubes, so that their hidden parts show faintly through.
        routes.draw_lines(None);
    });
    if is_layered {
        surface.faded(lens.presence, || draw_states(picture));
    }
    routes.draw_lines(Some(&relief));
    surface.faded(lens.presence, || label_now(picture));
}

fn corners(picture: &Picture, time: f64) -> [Pixel; 4] {
    let [right, top] = picture.view.reach();
    CORNERS.map(|[x, y]| picture.place([x * right, y * top], time))
}

fn trace_plane(picture: &Picture, time: f64) {
    picture.surface.trace(corners(picture, time));
    picture.surface.context.close_path();
}

/// The index of the floor's corner that lies furthest along an axis of the screen, in the direction of `sign`.
fn extreme(picture: &Picture, axis: usize, sign: f64) -> usize {
    let floor = corners(picture, 0.0);
    (0..4).max_by(|&a, &b| (sign * floor[a][axis]).total_cmp(&(sign * floor[b][axis]))).unwrap_or(0)
}

/// The floor, the two far walls with a line for each round time, and the latest arrival.
pub(super) fn draw_box(picture: &Picture) {
    let Picture { surface, plans, .. } = picture;
    let (horizon, zoom) = (picture.horizon(), surface.theme.zoom);
    let (far, left) = (extreme(picture, 1, -1.0), extreme(picture, 0, -1.0));
    let walls = |time| [3, 0, 1].map(|next| corners(picture, time)[(far + next) % 4]);
    surface.faded(picture.presence(), || {
        trace_plane(picture, 0.0);
        surface.fill(Ink::Rule, 0.45);
        surface.stroke(Pen(Ink::Rival, 0.6, 1.0, &[]));
        surface.trace(walls(0.0).into_iter().chain(walls(horizon).into_iter().rev()));
        surface.context.close_path();
        surface.fill(Ink::Rule, 0.16);
        surface.add_line([walls(0.0)[1], walls(horizon)[1]]);
        surface.stroke(Pen(Ink::Rule, 1.0, 1.0, &[]));

        for (time, label) in Axis::of_time("", horizon, &plans.units).ticks {
            surface.trace(walls(time));
            surface.stroke(Pen(Ink::Rule, 1.0, 1.0, &[]));
            let [x, y] = corners(picture, time)[left];
            surface.write(&label, [x - 6.0 * zoom, y], 1.0, Ink::Muted, SMALL);
        }
        let [x, y] = corners(picture, horizon)[left];
        surface.write("time ↑", [x, y - 16.0 * zoom], 0.7, Ink::Text, (12.5, 600));
        if let Some(time) = plans.deadline() {
            trace_plane(picture, time);
            surface.stroke(Pen(Ink::Closed, 0.9, 1.3, &[5.0, 5.0]));
        }
    });
}

fn label_now(picture: &Picture) {
    let (surface, zoom) = (picture.surface, picture.surface.theme.zoom);
    let [x, y] = corners(picture, picture.time)[extreme(picture, 0, -1.0)];
    surface.trace([[x - 27.0 * zoom, y], [x - 10.0 * zoom, y]]);
    surface.stroke(Pen(Ink::Text, 1.0, 17.0, &[]));
    surface.write("now", [x - 18.5 * zoom, y], 0.5, Ink::Paper, (11.0, 700));
}

/// Draws the states that a search expanded, and an arrow for each of the five actions from the vehicle's present state.
fn draw_states(picture: &Picture) {
    let Picture { surface, page, plans, state, .. } = picture;
    let (Some((expanded, _)), grid) = (page.expanded(plans), &plans.grid) else { return };
    let states = grid.area() * grid.steps;
    if states <= MOST_DOTS {
        let all = (0..=grid.steps).flat_map(|step| grid.points().map(move |point| (point, step)));
        let dots = all.filter(|&(point, step)| expanded.contains(grid.index(point), step));
        draw_dots(picture, dots, Ink::Searched, 0.6, 1.0);
    }
    let step = plans.step_at(picture.time);
    let here = plans.route(state.vehicle).and_then(|plan| plan.path.get(step)).filter(|_| step < grid.steps);
    for (&here, action) in here.into_iter().flat_map(|here| Action::ALL.map(|action| (here, action))) {
        let Some(next) = grid.after(here, action) else { continue };
        surface.context.begin_path();
        surface.add_arrow([picture.state_pixel(here, step), picture.state_pixel(next, step + 1)], 5.0);
        let ink = if action == Action::Wait { Ink::Wait } else { Ink::Frontier };
        surface.stroke_rimmed(Pen(ink, 1.0, 2.0, &[]));
    }
}

/// Draws a dot for each state. The dots are as large as the grid leaves room for, times `size`.
pub(super) fn draw_dots(
    picture: &Picture,
    states: impl Iterator<Item = (Point, usize)>,
    ink: Ink,
    opacity: f64,
    size: f64,
) {
    let side = size * (picture.view.side / picture.plans.grid.size as f64 / 18.0).clamp(1.6, 4.0);
    picture.surface.fill_with(ink, opacity);
    for [x, y] in states.map(|(point, step)| picture.state_pixel(point, step)) {
        picture.surface.context.fill_rect(x - side / 2.0, y - side / 2.0, side, side);
    }
}
