//! The no-go areas, and the hatching where the threat is over its limit.

use lull_core::Scenario;
use lull_page::geometry::{Pixel, distance};
use lull_page::tools::no_go_editor::NoGoEditor;
use lull_protocol::SNAPSHOT_SIZE;

use super::picture::Picture;
use crate::surface::Pen;
use crate::theme::Ink;

/// Hatching lines are this many pixels apart, along x.
const HATCH_GAP: f64 = 8.0;
/// A corner within this many pixels of the one before it is not drawn.
const LEAST_EDGE: f64 = 0.8;
const MOST_WALLS: usize = 60;

pub(super) fn draw_areas(picture: &Picture, scenario: &Scenario) {
    // The members' routes and outlines may cross the areas, so the areas are then fainter. So are a strait's wide shores.
    let opacity = if picture.plans.has_member_costs || scenario.flow.tide.is_some() { 0.4 } else { 0.8 };
    for area in scenario.no_go.iter() {
        trace_area(picture, area);
        // Streaks that showed through would look like water running over the land.
        if scenario.is_carried() {
            picture.surface.fill(Ink::Paper, 1.0);
        }
        picture.surface.fill(Ink::Rival, opacity);
        picture.surface.stroke(Pen(Ink::Text, 0.8, 1.2, &[]));
    }
}

/// Draws each area as a wall through all of time in the 3-D view. With too many corners the walls would hide the
/// picture, and none is drawn.
pub(super) fn draw_walls(picture: &Picture, scenario: &Scenario) {
    let areas = scenario.no_go.iter().filter(|_| scenario.no_go.corners() <= MOST_WALLS);
    for (from, to) in areas.flat_map(|area| area.iter().zip(area.iter().cycle().skip(1))) {
        let (corners, top) = ([from, to].map(|&corner| picture.view.clamp(corner)), picture.horizon());
        picture.surface.trace(
            [(0, 0.0), (0, top), (1, top), (1, 0.0)].map(|(end, time)| picture.place(corners[end], time)),
        );
        picture.surface.fill(Ink::Rival, 0.13);
        picture.surface.stroke(Pen(Ink::Rival, 0.4, 0.8, &[]));
    }
}

fn trace_area(Picture { surface, view, .. }: &Picture, area: &[[f64; 2]]) {
    let mut pixels: Vec<_> = area.iter().map(|&corner| view.pixel(corner)).collect();
    pixels.dedup_by(|next, kept| distance(*next, *kept) < LEAST_EDGE);
    surface.trace(pixels);
    surface.context.close_path();
}

/// Draws the parts of some diagonal lines that lie where a snapshot's `levels` are over the `most` that is open.
pub(super) fn hatch(picture: &Picture, levels: &[u8], most: u8) {
    let Picture { surface, view, plans, .. } = picture;
    let (is_all_closed, last) =
        (plans.limit.is_some_and(|limit| limit < plans.range[0]), SNAPSHOT_SIZE as isize - 1);
    let is_closed =
        |i: isize, j: isize| is_all_closed || levels[j as usize * SNAPSHOT_SIZE + i as usize] > most;
    let [left, top, side, _] = view.whole();
    let size = side / last as f64;
    let pixel = |i: isize, j: isize| -> Pixel { [left + i as f64 * size, top + side - j as f64 * size] };
    surface.context.begin_path();
    for shift in (-last..last).step_by((HATCH_GAP * surface.theme.zoom / size).round().max(1.0) as usize) {
        let rows: Vec<_> =
            (0.max(-shift)..=last.min(last - shift)).map(|j| (j, is_closed(j + shift, j))).collect();
        for run in rows.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1) {
            surface.add_line([run[0].0, run[run.len() - 1].0].map(|j| pixel(j + shift, j)));
        }
    }
    surface.stroke(Pen(Ink::Paper, 0.75, 2.8, &[]));
    surface.stroke(Pen(Ink::Closed, 0.9, 1.1, &[]));
}

/// Draws the selected area with its handles, and the area that the user is drawing.
pub(super) fn draw_no_go_editor(picture: &Picture, editor: &NoGoEditor, scenario: &Scenario) {
    let Picture { surface, view, .. } = picture;
    if let Some(area) = scenario.no_go.get(editor.selected).filter(|_| editor.draft.is_empty()) {
        picture.on_plane(0.0, || {
            trace_area(picture, area);
            surface.stroke(Pen(Ink::Searched, 1.0, 2.5, &[]));
        });
    }
    let pen = (!editor.draft.is_empty() && !editor.is_pulling()).then_some(editor.pen);
    surface.trace(editor.draft.iter().copied().chain(pen).map(|corner| view.pixel(corner)));
    surface.context.close_path();
    surface.fill(Ink::Rival, 0.3);
    surface.stroke_rimmed(Pen(Ink::Searched, 1.0, 1.8, &[4.0, 5.0]));
    for &corner in editor.handles(scenario).iter().chain(&editor.draft) {
        surface.trace_circle(view.pixel(view.clamp(corner)), 4.5);
        surface.stamp(Ink::Searched);
    }
    if let Some(pen) = pen {
        surface.trace_circle(view.pixel(pen), 7.0);
        surface.stroke_rimmed(Pen(Ink::Searched, 1.0, 1.8, &[]));
    }
}
