//! The layers that explain a plan.

use lull_core::{Action, Cell, Point};
use lull_page::state::{Layer, is_multires};
use lull_protocol::{OUT_OF_REACH, Overlay};

use super::Picture;
use crate::surface::Pen;
use crate::theme::Ink;

/// Arrows are thinned out until they are this many pixels apart.
const ARROW_SPACING: f64 = 17.0;

/// Draws a layer that stands in place of the threat, if there is one.
pub(super) fn draw_ground(picture: &Picture) -> bool {
    let (state, theme) = (picture.state, &picture.surface.theme);
    match (state.map_layer(), &picture.results.overlay) {
        (Layer::CostToGo, Some((.., Overlay::CostToGo { levels, .. }))) => {
            let (mut ramp, [red, green, blue]) = (*theme.cost_ramp(), theme.rgb(Ink::Rule));
            ramp[usize::from(OUT_OF_REACH)] = [red, green, blue, 255];
            paint_points(picture, &|index| ramp[usize::from(levels[index])]);
        }
        (Layer::Threat, Some((.., Overlay::Knowledge(cells))))
            if is_multires(state.vehicle) && !state.true_field =>
        {
            let (grid, ramp) = (picture.results.grid, theme.threat_ramp());
            let mut levels = vec![0; grid.size * grid.size];
            for &(Cell { corner, side }, level) in cells {
                (0..side).for_each(|row| levels[grid.index(corner) + row * grid.size..][..side].fill(level));
            }
            paint_points(picture, &|index| ramp[usize::from(levels[index])]);
        }
        _ => return false,
    }
    true
}

/// Draws a layer that lies over the ground, if there is one.
pub(super) fn draw_over(picture: &Picture) {
    let Picture { results, state, surface, .. } = picture;
    let tint = |ink, opacity: &dyn Fn(usize) -> u8| {
        let [red, green, blue] = surface.theme.rgb(ink);
        paint_points(picture, &|index| [red, green, blue, opacity(index)]);
    };
    match (state.map_layer(), results.overlay.as_ref().map(|(.., overlay)| overlay)) {
        (Layer::Waiting, Some(Overlay::BestActions(actions))) => {
            tint(Ink::Wait, &|index| 115 * u8::from(actions[index] == Action::Wait as u8))
        }
        (Layer::Arrows, Some(Overlay::BestActions(actions))) => draw_arrows(picture, actions),
        (Layer::LocalTest, Some(Overlay::LocalTest(passes))) => tint(Ink::Wait, &|index| 85 * passes[index]),
        (Layer::Threat, Some(Overlay::Knowledge(cells))) if is_multires(state.vehicle) => {
            outline_cells(picture, cells)
        }
        (Layer::Expanded(planner), _) => {
            let Some((_, bits)) = results.expanded.as_ref().filter(|(traced, _)| *traced == planner) else {
                return;
            };
            let first = results.step_at(picture.time) * results.grid.size.pow(2);
            tint(Ink::Searched, &|index| 105 * (bits[(first + index) / 8] >> ((first + index) % 8) & 1));
        }
        _ => {}
    }
}

/// Gives each grid point a square of colour around it.
fn paint_points(picture: &Picture, colour: &dyn Fn(usize) -> [u8; 4]) {
    let grid = picture.results.grid;
    let [left, top] = picture.view.grid_pixel(&grid, [-0.5, grid.size as f64 - 0.5]);
    let side = grid.size as f64 * grid.spacing * picture.view.scale();
    let pixels: Vec<_> = (0..grid.size * grid.size).map(colour).collect();
    picture.surface.paint(&pixels, grid.size, [left, top, side, side], false);
}

fn outline_cells(picture: &Picture, cells: &[(Cell, u8)]) {
    let (grid, surface) = (&picture.results.grid, picture.surface);
    surface.context.begin_path();
    for &(Cell { corner, side }, _) in cells {
        let [left, top] =
            picture.view.grid_pixel(grid, [corner.i as f64 - 0.5, (corner.j + side) as f64 - 0.5]);
        let length = side as f64 * grid.spacing * picture.view.scale();
        surface.context.rect(left, top, length, length);
    }
    surface.stroke(Pen(Ink::Rival, 0.55, 0.7, &[]));
}

fn draw_arrows(picture: &Picture, actions: &[u8]) {
    let (grid, surface) = (&picture.results.grid, picture.surface);
    let spacing = grid.spacing * picture.view.scale();
    let every = (ARROW_SPACING * surface.theme.zoom / spacing).ceil().max(1.0) as usize;
    let reach = (0.3 * spacing * every as f64).min(10.0 * surface.theme.zoom);
    let lines = || (every / 2..grid.size).step_by(every);
    let shown = || lines().flat_map(|j| lines().map(move |i| Point { i, j }));
    let action_at = |point| Action::ALL.get(usize::from(actions[grid.index(point)])).copied();

    surface.context.begin_path();
    for (point, action) in
        shown().filter_map(|point| Some((point, action_at(point).filter(|&action| action != Action::Wait)?)))
    {
        let ([x, y], [right, up]) = (picture.pixel(point), action.offset().map(|step| step as f64 * reach));
        let barb =
            |side: f64| surface.context.line_to(x + 0.3 * right + side * up, y - 0.3 * up + side * right);
        surface.context.move_to(x - right, y + up);
        surface.context.line_to(x + right, y - up);
        barb(0.5);
        surface.context.move_to(x + right, y - up);
        barb(-0.5);
    }
    surface.stroke(Pen(Ink::Text, 0.6, 1.1, &[]));
    surface.context.begin_path();
    for [x, y] in
        shown().filter(|&point| action_at(point) == Some(Action::Wait)).map(|point| picture.pixel(point))
    {
        surface.context.move_to(x, y);
        _ = surface.context.arc(x, y, 0.5 * reach, 0.0, std::f64::consts::TAU);
    }
    surface.fill(Ink::Wait, 0.9);
}
