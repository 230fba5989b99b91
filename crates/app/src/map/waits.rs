//! Each wait as a ring that fills while it lasts, and carries its duration.

use lull_core::{Plan, Wait};
use lull_page::numbers::ranked;
use lull_page::state::is_multires;

use super::Picture;
use crate::surface::Pen;
use crate::theme::Ink;

const LEAST_RADIUS: f64 = 8.0;
/// What a wait for the whole horizon would add to the radius, as a share of the map's side.
const GROWTH: f64 = 0.085;
/// More rings than this would hide the map. The longest are drawn.
const MOST_RINGS: usize = 60;

fn radius(picture: &Picture, duration: f64) -> f64 {
    let side = picture.view.side / picture.surface.theme.zoom;
    LEAST_RADIUS + GROWTH * side * (duration / picture.results.subject.scenario.horizon).sqrt()
}

/// The longest first. A multiresolution vehicle's waits show only once it has begun them.
fn shown<'a>(picture: &Picture, plan: &'a Plan) -> Vec<&'a Wait> {
    let begun =
        plan.waits.iter().filter(|wait| !is_multires(picture.state.vehicle) || wait.time <= picture.time);
    let mut waits = ranked(begun.collect(), |wait| wait.duration);
    waits.truncate(MOST_RINGS);
    waits
}

pub(super) fn draw_rings(picture: &Picture, plan: &Plan) {
    let surface = picture.surface;
    for wait in shown(picture, plan) {
        let (at, waited) = (picture.view.pixel(wait.position), (picture.time - wait.time).min(wait.duration));
        surface.trace_circle(at, radius(picture, wait.duration));
        surface.fill(Ink::Wait, 0.1);
        surface.stroke_rimmed(Pen(Ink::Wait, 1.0, 1.5, &[3.0, 4.0]));
        if waited > 0.0 {
            surface.trace_circle(at, radius(picture, waited));
            surface.fill(Ink::Wait, 0.35);
            surface.stroke(Pen(Ink::Wait, 1.0, 3.0, &[]));
        }
    }
}

/// A label that would cover that of a longer wait is left out.
pub(super) fn draw_labels(picture: &Picture, plan: &Plan) {
    let Picture { surface, view, results, .. } = picture;
    let zoom = surface.theme.zoom;
    let height = 20.0 * zoom;
    let mut placed: Vec<[f64; 3]> = Vec::new();
    for wait in shown(picture, plan) {
        let label = format!("wait {}", results.units.duration(wait.duration));
        let width = surface.measure(&label, 12.5, 700) + 12.0 * zoom;
        let ([x, y], lift) =
            (picture.view.pixel(wait.position), (radius(picture, wait.duration) + 14.0) * zoom);
        let x = x.min(view.left + view.side - width / 2.0).max(view.left + width / 2.0);
        let is_free = |y: &f64| {
            let covers = |&[other_x, other_y, other_width]: &[f64; 3]| {
                (x - other_x).abs() < (width + other_width) / 2.0 + 4.0 && (y - other_y).abs() < height + 4.0
            };
            (view.top + height / 2.0..view.top + view.side - height / 2.0).contains(y)
                && !placed.iter().any(covers)
        };
        let Some(y) = [y - lift, y + lift].into_iter().find(is_free) else { continue };
        placed.push([x, y, width]);
        surface.trace([[x - (width - height) / 2.0, y], [x + (width - height) / 2.0, y]]);
        surface.stroke(Pen(Ink::Wait, 1.0, 20.0, &[]));
        // Dark text reads best on the accent in either theme.
        surface.write(
            &label,
            [x, y + 0.5],
            0.5,
            if surface.theme.is_dark { Ink::Paper } else { Ink::Text },
            (12.5, 700),
        );
    }
}
