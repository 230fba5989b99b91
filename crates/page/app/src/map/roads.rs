//! A road network: its links in the colour of their traffic, and its places.

use lull_page::geometry::distance;
use lull_protocol::{ROAD_SAMPLES, RoadMap};

use super::marks;
use super::picture::Picture;
use crate::surface::Pen;
use crate::theme::Ink;

/// Only a network with no more places than this has room for all their names.
const MOST_NAMES: usize = 25;

/// The more links there are, the narrower each is drawn.
fn link_width(Picture { surface, view, .. }: &Picture, roads: &RoadMap) -> f64 {
    (view.side / surface.theme.zoom / (roads.links.len() as f64).sqrt() / 7.0).clamp(1.5, 19.0)
}

pub(super) fn draw_links(
    picture @ Picture { surface, view, .. }: &Picture,
    roads @ RoadMap { links, levels, .. }: &RoadMap,
) {
    let (zoom, ramp) = (surface.theme.zoom, surface.theme.threat_ramp());
    let width = link_width(picture, roads);
    let sample = (picture.time / picture.horizon() * (ROAD_SAMPLES - 1) as f64).round() as usize;
    let lines = || links.as_chunks::<2>().0.iter().map(|ends| ends.map(|end| view.pixel(end)));
    surface.context.begin_path();
    lines().for_each(|line| surface.add_line(line));
    surface.stroke(Pen(Ink::Rival, 0.7, width + 2.0, &[]));
    for (line, levels) in lines().zip(levels.chunks(ROAD_SAMPLES)) {
        surface.trace(line);
        surface.stroke_in(ramp[usize::from(levels[sample.min(ROAD_SAMPLES - 1)])], width * zoom);
    }
}

pub(super) fn draw_places(picture @ Picture { surface, view, .. }: &Picture, roads: &RoadMap) {
    let radius = 0.6 * link_width(picture, roads) + 1.0;
    for &(_, place, may_wait) in &roads.places {
        let at = view.pixel(place);
        surface.trace_circle(at, radius);
        surface.fill(Ink::Paper, 1.0);
        surface.stroke(Pen(if may_wait { Ink::Wait } else { Ink::Text }, 1.0, (0.2 * radius).max(1.0), &[]));
        // A letter backs up the colour of a rest area.
        if may_wait && radius > 7.0 {
            surface.write("P", at, 0.5, Ink::Text, (1.2 * radius, 700));
        }
    }
}

/// Writes the places' names, each on the side of its place that its roads leave free.
pub(super) fn draw_names(Picture { surface, view, .. }: &Picture, RoadMap { places, links, .. }: &RoadMap) {
    let zoom = surface.theme.zoom;
    let is_named = |index: usize| places.len() <= MOST_NAMES || [0, places.len() - 1].contains(&index);
    for (_, (name, place, _)) in places.iter().enumerate().filter(|(index, _)| is_named(*index)) {
        let at @ [x, y] = view.pixel(*place);
        // How steeply a link climbs away from this place. It is 0 for a link that does not end here.
        let rise = |ends: &[[f64; 2]; 2]| {
            let [from, to] = ends.map(|end| view.pixel(end));
            let [near, far] = if distance(from, at) < distance(to, at) { [from, to] } else { [to, from] };
            if distance(near, at) < 0.02 * view.side {
                (y - far[1]) / distance(from, to).max(1.0)
            } else {
                0.0
            }
        };
        let side = if links.as_chunks().0.iter().map(rise).sum::<f64>() < 0.0 { -1.0 } else { 1.0 };
        marks::draw_name(surface, &name.chars().take(30).collect::<String>(), [x, y + side * 24.0 * zoom]);
    }
}
