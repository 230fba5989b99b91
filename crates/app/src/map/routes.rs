//! The routes, the vehicles on them, and the two ends of the trip.

use lull_core::{Planner, Point, Scenario};
use lull_page::geometry::{Pixel, along};
use lull_page::state::{is_exact, is_multires};
use lull_page::tools::game::Game;

use super::{Picture, waits};
use crate::surface::Pen;
use crate::theme::Ink;

const DRIVEN: Pen = Pen(Ink::Text, 1.0, 3.5, &[]);
const AHEAD: Pen = Pen(Ink::Text, 0.9, 2.2, &[0.1, 5.5]);
const RIVAL_DRIVEN: Pen = Pen(Ink::Rival, 1.0, 2.2, &[]);
const RIVAL_AHEAD: Pen = Pen(Ink::Rival, 0.8, 1.2, &[4.0, 5.0]);
const OPTIMUM: Pen = Pen(Ink::Searched, 0.75, 1.6, &[]);
pub(super) const DIAMOND: [[f64; 2]; 4] = [[0.0, -1.0], [1.0, 0.0], [0.0, 1.0], [-1.0, 0.0]];

pub(super) fn draw(picture: &Picture, game: Option<&Game>, wanted: &Scenario) {
    let Picture { results, state, surface, .. } = picture;
    let (path, plan, shows_optimum) = match game {
        Some(game) => (
            Some(&game.path),
            results.judgement.as_ref().map(|judged| &judged.plan),
            results.arrives(&game.path),
        ),
        None => {
            let plan = results.route(state.vehicle);
            (plan.map(|plan| &plan.path), plan, plan.is_none() || !is_exact(state.vehicle))
        }
    };
    if let Some(optimum) = results.plan(Planner::Optimal).filter(|_| shows_optimum) {
        surface.trace(corners(picture, &optimum.path));
        surface.stroke_rimmed(OPTIMUM);
    }
    let rival = results.route(state.rival).filter(|_| game.is_none());
    let rival_at = rival.map(|plan| {
        draw_path(picture, &plan.path, RIVAL_DRIVEN, (!is_multires(state.rival)).then_some(RIVAL_AHEAD))
    });
    plan.iter().for_each(|plan| waits::draw_rings(picture, plan));
    // A multiresolution vehicle does not know the route that it will really drive.
    let knows_its_way = game.is_none() && !is_multires(state.vehicle);
    let vehicle_at = path.map(|path| draw_path(picture, path, DRIVEN, knows_its_way.then_some(AHEAD)));
    if let Some(at) = vehicle_at.filter(|_| game.is_none() && !knows_its_way) {
        draw_intent(picture, at);
    }
    // The ends follow the pointer at once, unless the whole map is about to change.
    let ends = if wanted.half_width == results.grid.half_width { wanted } else { &results.subject.scenario };
    draw_ends(picture, ends);
    if let Some(at) = rival_at {
        surface.trace_shape(at, 7.5, &DIAMOND);
        surface.stamp(Ink::Rival);
    }
    plan.iter().for_each(|plan| waits::draw_labels(picture, plan));
    if let (Some(at), Some(path)) = (vehicle_at, path) {
        let step =
            results.step_at(picture.time) - usize::from(game.is_some() && results.step_at(picture.time) > 0);
        draw_vehicle(picture, at, path.get(step + 1).is_some_and(|next| *next == path[step]));
    }
    if let (Some(path), Some(slip)) =
        (game.map(|game| &game.path), results.judgement.as_ref().and_then(|judged| judged.worst))
    {
        path.get(slip.step).iter().for_each(|&&point| draw_slip(picture, picture.pixel(point)));
    }
}

/// A path's ends and turns. The points between them would only slow the drawing.
fn corners(picture: &Picture, path: &[Point]) -> Vec<Pixel> {
    let mut points = path.to_vec();
    points.dedup();
    let turns = points
        .windows(3)
        .filter(|run| run[0].moves_to(run[2]) == 0 || (run[0].i != run[2].i && run[0].j != run[2].j))
        .map(|run| &run[1]);
    points.first().into_iter().chain(turns).chain(points.last()).map(|&point| picture.pixel(point)).collect()
}

/// Draws a path in one pen up to the vehicle and in another after it. Returns where the vehicle is.
fn draw_path(picture: &Picture, path: &[Point], driven: Pen, ahead: Option<Pen>) -> Pixel {
    let Picture { surface, results, view, time, .. } = picture;
    let steps = time / results.grid.step_time;
    let at = view.grid_pixel(&results.grid, along(path, steps));
    let (behind, before) = path.split_at((steps as usize + 1).min(path.len()));
    if let Some(pen) = ahead {
        // From the goal backwards, so that the dashes stand still.
        surface.trace(corners(picture, before).into_iter().rev().chain([at]));
        surface.stroke_rimmed(pen);
    }
    surface.trace(corners(picture, behind).into_iter().chain([at]));
    surface.stroke_rimmed(driven);
    at
}

fn draw_intent(picture: &Picture, vehicle: Pixel) {
    let Picture { surface, results, view, state, .. } = picture;
    let step = results.step_at(picture.time);
    let Some((searched, intent)) =
        results.drives.get(&state.vehicle).and_then(|log| log.intents.range(..=step).next_back())
    else {
        return;
    };
    let ahead = intent
        .iter()
        .skip(step - searched)
        .rev()
        .map(|place| view.grid_pixel(&results.grid, place.map(f64::from)));
    surface.trace(ahead.chain([vehicle]));
    surface.stroke_rimmed(AHEAD);
}

fn draw_ends(picture: &Picture, scenario: &Scenario) {
    let (surface, view, grid) = (picture.surface, picture.view, scenario.lattice());
    for (place, name) in [(scenario.start, "Start"), (scenario.goal, "Goal")] {
        let at @ [x, y] = view.pixel(grid.position(grid.snap(place)));
        surface.trace_circle(at, 7.0);
        surface.fill(Ink::Paper, 1.0);
        surface.stroke_rimmed(Pen(Ink::Text, 1.0, 2.0, &[]));
        if name == "Goal" {
            surface.trace_circle(at, 3.0);
            surface.fill(Ink::Text, 1.0);
        }
        let zoom = surface.theme.zoom;
        let below = if y > view.top + view.side - 30.0 * zoom { -20.0 } else { 20.0 };
        let inside = (x.min(view.left + view.side - 21.0 * zoom)).max(view.left + 21.0 * zoom);
        let width = surface.measure(name, 12.0, 600) + 8.0 * zoom;
        surface.fill_with(Ink::Paper, 0.7);
        surface.context.fill_rect(inside - width / 2.0, y + (below - 8.5) * zoom, width, 16.0 * zoom);
        surface.write(name, [inside, y + below * zoom], 0.5, Ink::Text, (12.0, 600));
    }
}

/// A waiting vehicle shows a pause sign, so that colour is not the only cue.
fn draw_vehicle(picture: &Picture, at @ [x, y]: Pixel, is_waiting: bool) {
    let (surface, zoom) = (picture.surface, picture.surface.theme.zoom);
    surface.trace_circle(at, if is_waiting { 8.5 } else { 7.0 });
    surface.stamp(Ink::Text);
    for side in [-2.4, 2.4].into_iter().filter(|_| is_waiting) {
        surface.trace([[x + side * zoom, y - 3.0 * zoom], [x + side * zoom, y + 3.0 * zoom]]);
        surface.stroke(Pen(Ink::Paper, 1.0, 2.2, &[]));
    }
}

/// Marks the step at which a person lost most.
fn draw_slip(picture: &Picture, at: Pixel) {
    picture.surface.trace_circle(at, 9.0);
    picture.surface.stamp(Ink::Threat);
    picture.surface.write("!", at, 0.5, Ink::Paper, (14.0, 800));
}
