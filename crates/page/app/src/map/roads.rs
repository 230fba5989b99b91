//! A road network: its links in the colour of their traffic, and its places.

use lull_protocol::{ROAD_SAMPLES, RoadMap};

use super::picture::Picture;
use crate::surface::Pen;
use crate::theme::Ink;

/// Only a network with no more places than this has room for all their names.
const MOST_NAMES: usize = 25;

pub(super) fn draw(
    picture @ Picture { surface, view, .. }: &Picture,
    RoadMap { places, links, levels, .. }: &RoadMap,
) {
    let (zoom, ramp) = (surface.theme.zoom, surface.theme.threat_ramp());
    let width = (view.side / zoom / (links.len() as f64).sqrt() / 7.0).clamp(1.5, 19.0);
    let sample = (picture.time / picture.horizon() * (ROAD_SAMPLES - 1) as f64).round() as usize;
    let lines = || links.as_chunks::<2>().0.iter().map(|ends| ends.map(|end| view.pixel(end)));
    surface.context.begin_path();
    lines().for_each(|line| surface.add_line(line));
    surface.stroke(Pen(Ink::Rival, 0.7, width + 2.0, &[]));
    for (line, levels) in lines().zip(levels.chunks(ROAD_SAMPLES)) {
        surface.trace(line);
        surface.stroke_in(ramp[usize::from(levels[sample.min(ROAD_SAMPLES - 1)])], width * zoom);
    }
    for (index, &(ref name, place, may_wait)) in places.iter().enumerate() {
        let (at @ [x, y], radius) = (view.pixel(place), 0.6 * width + 1.0);
        surface.trace_circle(at, radius);
        surface.fill(Ink::Paper, 1.0);
        surface.stroke(Pen(if may_wait { Ink::Wait } else { Ink::Text }, 1.0, (0.2 * radius).max(1.0), &[]));
        // A letter backs up the colour of a rest area.
        if may_wait && radius > 7.0 {
            surface.write("P", at, 0.5, Ink::Text, (1.2 * radius, 700));
        }
        if places.len() <= MOST_NAMES || [0, places.len() - 1].contains(&index) {
            let name: String = name.chars().take(30).collect();
            surface.write(&name, [x, y + (radius + 11.0) * zoom], 0.5, Ink::Text, (12.5, 600));
        }
    }
}
