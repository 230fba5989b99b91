//! The routes, the vehicles on them, and the two ends of the trip.

use lull_core::{Plan, Scenario};
use lull_page::geometry::{Pixel, along, drawn_ends};
use lull_page::state::{is_best, is_multires};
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

pub(super) fn draw(picture: &Picture, game: Option<&Game>, scenario: &Scenario) {
    match game {
        Some(game) => draw_game(picture, game, scenario),
        None => draw_race(picture, scenario),
    }
}

fn draw_race(picture: &Picture, scenario: &Scenario) {
    let &Picture { results, state, surface, time, .. } = picture;
    let plan = results.route(state.vehicle);
    if plan.is_none() || !is_best(state.vehicle) {
        draw_best(picture);
    }
    // A multiresolution vehicle does not know the route that it will really drive.
    let draw_plan = |plan: &Plan, planner, driven, ahead| {
        let at = picture.view.pixel(plan.position_at(time));
        draw_track(picture, &plan.track, at, driven, (!is_multires(planner)).then_some(ahead));
        at
    };
    let rival_at =
        results.route(state.rival).map(|plan| draw_plan(plan, state.rival, RIVAL_DRIVEN, RIVAL_AHEAD));
    plan.iter().for_each(|plan| waits::draw_rings(picture, plan));
    let vehicle_at = plan.map(|plan| draw_plan(plan, state.vehicle, DRIVEN, AHEAD));
    vehicle_at.into_iter().for_each(|at| draw_intent(picture, at));
    draw_ends(picture, scenario);
    if let Some(at) = rival_at {
        surface.trace_shape(at, 7.5, &DIAMOND);
        surface.stamp(Ink::Rival);
    }
    if let Some((plan, at)) = plan.zip(vehicle_at) {
        waits::draw_labels(picture, plan);
        draw_vehicle(
            picture,
            at,
            plan.waits.iter().any(|wait| (wait.time..wait.time + wait.duration).contains(&time)),
        );
    }
}

fn draw_game(picture: &Picture, Game { path, .. }: &Game, scenario: &Scenario) {
    let &Picture { results, view, time, .. } = picture;
    let (grid, judged) = (&results.grid, results.judgement.as_ref());
    if results.arrives(path) {
        draw_best(picture);
    }
    judged.iter().for_each(|judged| waits::draw_rings(picture, &judged.plan));
    let row = |(step, &point)| [grid.position(point)[0], grid.position(point)[1], grid.time(step)];
    let at = view.grid_pixel(grid, along(path, time / grid.step_time));
    draw_track(picture, &path.iter().enumerate().map(row).collect::<Vec<_>>(), at, DRIVEN, None);
    draw_ends(picture, scenario);
    judged.iter().for_each(|judged| waits::draw_labels(picture, &judged.plan));
    let step = results.step_at(time).saturating_sub(1);
    draw_vehicle(picture, at, path.get(step + 1).is_some_and(|next| *next == path[step]));
    if let Some(&point) = judged.and_then(|judged| path.get(judged.worst?.step)) {
        draw_slip(picture, picture.pixel(point));
    }
}

fn draw_best(picture: &Picture) {
    if let Some(best) = picture.results.best() {
        picture.surface.trace(corners(picture, &best.track));
        picture.surface.stroke_rimmed(OPTIMUM);
    }
}

/// A track's ends and turns. The rows between them would only slow the drawing.
fn corners(picture: &Picture, track: &[[f64; 3]]) -> Vec<Pixel> {
    let mut pixels: Vec<_> = track.iter().map(|&[x, y, _]| picture.view.pixel([x, y])).collect();
    pixels.dedup();
    let heading = |from: Pixel, to: Pixel| [0, 1].map(|axis| to[axis].total_cmp(&from[axis]));
    let goes_on = |run: &[Pixel]| {
        heading(run[0], run[1]) == heading(run[1], run[2])
            && heading(run[0], run[1]).iter().any(|way| way.is_eq())
    };
    let turns = pixels.windows(3).filter(|run| !goes_on(run)).map(|run| &run[1]);
    pixels.first().into_iter().chain(turns).chain(pixels.last()).copied().collect()
}

/// Draws a track in one pen up to the vehicle, which is `at` a pixel, and in another after it.
fn draw_track(picture: &Picture, track: &[[f64; 3]], at: Pixel, driven: Pen, ahead: Option<Pen>) {
    let (behind, before) = track.split_at(track.partition_point(|row| row[2] <= picture.time));
    if let Some(pen) = ahead {
        // From the goal backwards, so that the dashes stand still.
        picture.surface.trace(corners(picture, before).into_iter().rev().chain([at]));
        picture.surface.stroke_rimmed(pen);
    }
    picture.surface.trace(corners(picture, behind).into_iter().chain([at]));
    picture.surface.stroke_rimmed(driven);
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
    let (surface, view) = (picture.surface, picture.view);
    for (place, name) in drawn_ends(scenario).into_iter().zip(["Start", "Goal"]) {
        let at @ [x, y] = view.pixel(place);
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
