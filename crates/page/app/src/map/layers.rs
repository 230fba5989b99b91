//! The layers that explain a plan.

use lull_core::{Action, Point};
use lull_page::geometry::distance;
use lull_page::state::{Layer, is_multires};
use lull_protocol::{OUT_OF_REACH, Overlay};

use super::knowledge;
use super::picture::Picture;
use crate::surface::Pen;
use crate::theme::Ink;

/// Arrows are thinned out until they are this many pixels apart.
const ARROW_SPACING: f64 = 17.0;

/// Draws the layer if it is one that replaces the picture of the threat, and says whether it did.
pub(super) fn draw_ground(picture: &Picture) -> bool {
    let (state, theme) = (picture.state, &picture.surface.theme);
    match (state.map_layer(), picture.overlay()) {
        (Layer::CostToGo, Some(Overlay::CostToGo { levels, .. })) => {
            let (mut ramp, [red, green, blue]) = (*theme.cost_ramp(), theme.rgb(Ink::Rule));
            ramp[usize::from(OUT_OF_REACH)] = [red, green, blue, 255];
            picture.paint_points(&|index| ramp[usize::from(levels[index])]);
        }
        (Layer::Threat, Some(Overlay::Knowledge { cells, crossings }))
            if is_multires(state.vehicle) && !state.true_field =>
        {
            knowledge::draw(picture, cells, crossings)
        }
        _ => return false,
    }
    true
}

/// Draws the layer if it is one that lies over the picture of the threat.
pub(super) fn draw_over(picture: &Picture) {
    let Picture { page, plans, state, surface, .. } = picture;
    let step = plans.step_at(picture.time);
    let tint = |ink, opacity: &dyn Fn(usize) -> u8| {
        let [red, green, blue] = surface.theme.rgb(ink);
        picture.paint_points(&|index| [red, green, blue, opacity(index)]);
    };
    match (state.map_layer(), picture.overlay()) {
        (Layer::Waiting, Some(Overlay::BestActions(actions))) => {
            tint(Ink::Wait, &|index| 115 * u8::from(actions[index] == Action::Wait as u8))
        }
        (Layer::Arrows, Some(Overlay::BestActions(actions))) => draw_arrows(picture, actions),
        (Layer::LocalTest, Some(Overlay::LocalTest(passes))) => tint(Ink::Wait, &|index| 85 * passes[index]),
        (Layer::Threat, Some(Overlay::Knowledge { cells, crossings })) if is_multires(state.vehicle) => {
            knowledge::draw_outlines(picture, cells, crossings)
        }
        (Layer::Expanded(_), _) => page.expanded(plans).iter().for_each(|(states, _)| {
            tint(Ink::Searched, &|index| 105 * u8::from(states.contains(index, step)))
        }),
        (Layer::Corridor, _) => page.layers.corridor.answer(plans).iter().for_each(|corridor| {
            tint(Ink::Searched, &|index| {
                if corridor.states.contains(index, step) { 215 } else { 70 * corridor.places[index] }
            })
        }),
        (Layer::Tracks, _) => draw_tracks(picture),
        _ => {}
    }
}

/// Tints the places at which a typed heuristic overestimates: faintly if it does at any step, and strongly if at `step`.
pub(super) fn draw_overestimates(
    picture @ Picture { page, plans, surface, .. }: &Picture,
    step: Option<usize>,
) {
    let Some(trial) = page.heuristic.trial(plans).filter(|trial| trial.counts[0] > 0) else { return };
    let [red, green, blue] = surface.theme.rgb(Ink::Closed);
    let is_now = |index| step.is_some_and(|step| trial.overestimates.contains(index, step));
    picture.paint_points(&|index| {
        [red, green, blue, if is_now(index) { 110 } else { 36 * trial.places[index] }]
    });
}

/// Draws each moving peak's path, with an arrow at the peak's present position.
fn draw_tracks(picture: &Picture) {
    let (surface, share) = (picture.surface, picture.time / picture.horizon());
    for peak in picture.plans.subject.scenario.field.peaks.iter().filter(|peak| peak.from != peak.to) {
        let [from, now, to] =
            [0.0, share, 1.0].map(|share| picture.view.pixel([peak.at(share).x, peak.at(share).y]));
        surface.trace([from, to]);
        surface.stroke_rimmed(Pen(Ink::Threat, 1.0, 1.6, &[7.0, 6.0]));
        let reach = 26.0 * surface.theme.zoom / distance(from, to).max(1e-9);
        surface.context.begin_path();
        surface.add_arrow([now, [0, 1].map(|axis| now[axis] + reach * (to[axis] - from[axis]))], 9.0);
        surface.stroke_rimmed(Pen(Ink::Threat, 1.0, 3.0, &[]));
    }
}

fn draw_arrows(picture: &Picture, actions: &[u8]) {
    let (grid, surface) = (&picture.plans.grid, picture.surface);
    let spacing = grid.spacing * picture.view.scale();
    let every = (ARROW_SPACING * surface.theme.zoom / spacing).ceil().max(1.0) as usize;
    let reach = (0.3 * spacing * every as f64).min(10.0 * surface.theme.zoom);
    let lines = |axis: usize| ((every / 2).min(grid.shape()[axis] / 2)..grid.shape()[axis]).step_by(every);
    let shown = || lines(1).flat_map(|j| lines(0).map(move |i| Point { i, j }));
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
