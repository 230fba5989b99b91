//! Draws each wait, labelled with its duration: on the flat map as a ring that fills while the wait lasts, and on the
//! tilted map as a vertical stroke. A drift is a band along the track in both.

use lull_core::{Plan, Wait};
use lull_page::geometry::{Pixel, distance};
use lull_page::numbers::ranked;

use super::picture::Picture;
use super::vehicles::METER_GAP;
use crate::surface::{Pen, Surface};
use crate::theme::Ink;

const LABEL_HEIGHT: f64 = 20.0;
const LEAST_RADIUS: f64 = 8.0;
/// What a wait for the whole horizon would add to the radius, as a share of the map's side.
const GROWTH: f64 = 0.085;
/// Only this many of a route's longest waits get a ring and a label. The others are drawn as small beads, up to
/// `MOST_BEADS`.
const MOST_RINGS: usize = 3;
const MOST_BEADS: usize = 200;
/// A wait gets a ring only if it lasts at least this share of the route's longest wait.
const LEAST_SHARE: f64 = 0.15;

struct Stay<'a> {
    wait: &'a Wait,
    plan: &'a Plan,
    label: &'static str,
    ink: Ink,
    has_ring: bool,
}

pub(super) struct Waits<'a> {
    picture: &'a Picture<'a>,
    /// The waits to draw, the most important first.
    stays: Vec<Stay<'a>>,
}

impl<'a> Waits<'a> {
    pub fn new(picture: &'a Picture) -> Self {
        Self { picture, stays: Vec::new() }
    }

    /// Adds a plan's waits. Unless its vehicle `foresees` them, each shows only once it has begun.
    pub fn add(&mut self, plan: &'a Plan, foresees: bool, label: &'static str, ink: Ink) {
        let begun = plan.waits.iter().filter(|wait| foresees || wait.time <= self.picture.time);
        let first = self.stays.len();
        for wait in ranked(begun.collect(), |wait| wait.duration).into_iter().take(MOST_BEADS) {
            let ringed = || self.stays.iter().filter(|stay| stay.has_ring);
            let meets = |other: &Stay| {
                let [here, there] = [wait, other.wait]
                    .map(|wait| self.picture.view.pixel(wait.drifts_to.unwrap_or(wait.position)));
                distance(here, there)
                    < self.radius(wait.duration).max(self.radius(other.wait.duration))
                        * self.picture.surface.theme.zoom
            };
            let own = self.stays[first..].iter().filter(|stay| stay.has_ring).count();
            let is_long = self
                .stays
                .get(first)
                .is_none_or(|longest| wait.duration >= LEAST_SHARE * longest.wait.duration);
            let has_ring = own < MOST_RINGS && is_long && !ringed().any(meets);
            self.stays.push(Stay { wait, plan, label, ink, has_ring });
        }
    }

    pub fn draw_stays(&self) {
        let picture @ &Picture { surface, time, .. } = self.picture;
        for &Stay { wait, plan, ink, has_ring, .. } in self.stays.iter().rev() {
            if wait.drifts_to.is_some() {
                let drifted = plan
                    .track
                    .iter()
                    .filter(|row| (wait.time..wait.time + wait.duration + 1e-9).contains(&row[2]));
                surface.trace(drifted.map(|&[x, y, time]| picture.place([x, y], time)));
                surface.stroke(Pen(ink, 0.85, 14.0, &[]));
                continue;
            }
            let [at, end] =
                [wait.time, wait.time + wait.duration].map(|time| picture.place(wait.position, time));
            if picture.lens.is_some() || !has_ring {
                surface.trace([at, [end[0], end[1] - 0.01]]);
                surface.stroke(Pen(ink, 1.0, if ink == Ink::Wait { 13.0 } else { 10.0 }, &[]));
            }
            if has_ring && picture.presence() < 1.0 {
                surface.faded(1.0 - picture.presence(), || {
                    surface.trace_circle(at, self.radius(wait.duration));
                    surface.fill(ink, 0.1);
                    surface.stroke_rimmed(Pen(ink, 1.0, 1.5, &[3.0, 4.0]));
                    if time > wait.time {
                        surface.trace_circle(at, self.radius((time - wait.time).min(wait.duration)));
                        surface.fill(ink, 0.35);
                        surface.stroke(Pen(ink, 1.0, 3.0, &[]));
                    }
                });
            }
        }
    }

    /// Draws the labels, leaving out any that would cover the label of a more important wait.
    pub fn draw_labels(&self) {
        let picture @ Picture { surface, view, plans, .. } = self.picture;
        let zoom = surface.theme.zoom;
        let height = LABEL_HEIGHT * zoom;
        let mut placed: Vec<[f64; 3]> = Vec::new();
        for &Stay { wait, plan, label, ink, .. } in self.stays.iter().filter(|stay| stay.has_ring) {
            let duration = plans.units.duration(wait.duration);
            let label = if wait.to_find_out {
                format!("waits to find out, {duration}")
            } else if wait.drifts_to.is_some() {
                format!("{} {duration}", label.replace("wait", "drift"))
            } else if plans.subject.scenario.is_carried() {
                format!("{} {duration}", label.replace("wait", "hold"))
            } else {
                format!("{label} {duration}")
            };
            let width = label_width(surface, &label);
            let place =
                wait.drifts_to.map_or(wait.position, |_| plan.position_at(wait.time + wait.duration / 2.0));
            let [x, y] = picture.place(place, wait.time + 0.8 * wait.duration);
            if view.zoom > 1.0 && !view.contains([x, y]) {
                continue;
            }
            let places = if picture.presence() < 0.5 {
                let x = x.min(view.left + view.width - width / 2.0).max(view.left + width / 2.0);
                // The label clears both the ring and the meter of a vehicle that waits there.
                let gap = (self.radius(wait.duration) + 14.0).max(METER_GAP + LABEL_HEIGHT + 5.0);
                [-1.0, 1.0].map(|side| [x, y + side * gap * zoom])
            } else {
                [-1.0, 1.0].map(|side| [x + side * (width / 2.0 + 13.0 * zoom), y])
            };
            let is_free = |&[x, y]: &[f64; 2]| {
                let covers = |&[other_x, other_y, other_width]: &[f64; 3]| {
                    (x - other_x).abs() < (width + other_width) / 2.0 + 4.0
                        && (y - other_y).abs() < height + 4.0
                };
                (view.top + height / 2.0..view.top + view.height - height / 2.0).contains(&y)
                    && (width / 2.0..surface.size[0] - width / 2.0).contains(&x)
                    && !placed.iter().any(covers)
            };
            let Some([x, y]) = places.into_iter().find(is_free) else { continue };
            placed.push([x, y, width]);
            draw_label(surface, &label, [x, y], ink);
        }
    }

    fn radius(&self, duration: f64) -> f64 {
        let side = self.picture.view.side / self.picture.surface.theme.zoom;
        LEAST_RADIUS + GROWTH * side * (duration / self.picture.horizon()).sqrt()
    }
}

fn label_width(surface: &Surface, label: &str) -> f64 {
    surface.measure(label, 12.5, 700) + 12.0 * surface.theme.zoom
}

pub(super) fn draw_label(surface: &Surface, label: &str, [x, y]: Pixel, ink: Ink) {
    let reach = (label_width(surface, label) - LABEL_HEIGHT * surface.theme.zoom) / 2.0;
    surface.trace([[x - reach, y], [x + reach, y]]);
    surface.stroke(Pen(ink, 1.0, LABEL_HEIGHT, &[]));
    if ink != Ink::Wait {
        surface.stroke(Pen(Ink::Paper, 1.0, LABEL_HEIGHT - 3.0, &[]));
    }
    // Dark text reads best on the accent in either theme.
    let text = if ink == Ink::Wait && surface.theme.is_dark { Ink::Paper } else { Ink::Text };
    surface.write(label, [x, y + 0.5], 0.5, text, (12.5, 700));
}
