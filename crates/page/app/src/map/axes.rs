//! What surrounds the map: its axes, its colour bar and its clock.

use lull_page::graticule;
use lull_page::numbers::{digits_for, to_digits};
use lull_page::plans::Plans;
use lull_page::state::Layer;
use lull_protocol::Overlay;

use super::picture::Picture;
use crate::surface::{Pen, Surface};
use crate::theme::Ink;

const SMALL: (f64, u32) = (11.0, 400);

fn tick(plans: &Plans, share: f64, axis: usize) -> String {
    let label = std::mem::take(&mut plans.units.coordinates([share * plans.grid.half_width; 2])[axis]);
    match label.split_once('.') {
        Some((whole, decimals)) if decimals.bytes().all(|digit| digit == b'0') => whole.into(),
        _ => label,
    }
}

/// The room that the map needs around it: left, right, top and bottom.
pub(super) fn margins(surface: &Surface, plans: &Plans) -> [f64; 4] {
    let widest = [-1.0, 1.0].map(|end| surface.measure(&tick(plans, end, 1), SMALL.0, SMALL.1));
    let zoom = surface.theme.zoom;
    let ticks = if plans.roads.is_some() { 0.0 } else { widest[0].max(widest[1]) };
    [ticks + 12.0 * zoom, 58.0 * zoom, 22.0 * zoom, 24.0 * zoom]
}

pub(super) fn draw(picture: &Picture, is_layered: bool) {
    let Picture { surface, plans, .. } = picture;
    let (zoom, [left, top, width, height]) = (surface.theme.zoom, picture.frame());
    // Where a road's places are drawn changes no cost, so roads have no axes.
    let opacity = if plans.roads.is_some() { 0.0 } else { (1.0 - 6.0 * picture.presence()).max(0.0) };
    surface.faded(opacity, || {
        surface.context.begin_path();
        surface.context.rect(left, top, width, height);
        surface.stroke(Pen(Ink::Rule, 1.0, 1.0, &[]));
        for (x, label) in ticks(picture, 0) {
            surface.write(&label, [x, top + height + 15.0 * zoom], 0.5, Ink::Muted, SMALL);
        }
        for (y, label) in ticks(picture, 1) {
            surface.write(&label, [left - 9.0 * zoom, y], 1.0, Ink::Muted, SMALL);
        }
        if plans.table.is_some() {
            draw_scale_bar(picture);
        }
    });
    // With a flow, the threat may be the same everywhere.
    if plans.range[0] < plans.range[1] || !plans.subject.scenario.is_carried() {
        draw_colour_bar(picture, is_layered);
    }
    // The clock stands above the map, where it cannot cover a route. In 3-D a low map's box is as tall as a square's.
    let top = top - picture.presence() * (picture.view.side - height) / 2.0;
    let units = &plans.units;
    let clock = format!("{} {}", units.date(picture.time), units.zone().unwrap_or_default());
    surface.write(&clock, [left + 14.0 * zoom, top - 11.0 * zoom], 0.0, Ink::Text, (13.0, 600));
    if let Some(table) = plans.table.as_ref().filter(|table| !table.value_unit.is_empty()) {
        let room = ((width - surface.measure(&clock, 13.0, 600) - 30.0 * zoom) / (6.4 * zoom)) as usize;
        surface.write(
            &shortened(&table.title, room),
            [left + width, top - 11.0 * zoom],
            1.0,
            Ink::Muted,
            (12.0, 400),
        );
    }
}

fn shortened(text: &str, most: usize) -> String {
    match most {
        _ if text.chars().count() <= most => text.into(),
        ..8 => String::new(),
        _ => text.chars().take(most - 1).collect::<String>() + "…",
    }
}

/// The labels along one edge, each with how far across or down the canvas it is.
fn ticks(Picture { view, plans, .. }: &Picture, axis: usize) -> Vec<(f64, String)> {
    if plans.table.is_some() || view.zoom > 1.0 {
        return graticule::ticks(&plans.units, view, axis);
    }
    [-1.0, -0.5, 0.0, 0.5, 1.0]
        .map(|share| (view.pixel([share * view.half_width; 2])[axis], tick(plans, share, axis)))
        .into()
}

fn draw_scale_bar(Picture { surface, view, plans, state, .. }: &Picture) {
    let Some((length, label)) = graticule::scale_bar(&plans.units, view, state.in_knots) else { return };
    let zoom = surface.theme.zoom;
    let ([x, y], width) = (
        [view.left + 12.0 * zoom, view.top + view.side - 11.0 * zoom],
        length.max(surface.measure(&label, SMALL.0, SMALL.1)),
    );
    surface.fill_with(Ink::Paper, 0.75);
    surface.context.fill_rect(x - 5.0 * zoom, y - 19.0 * zoom, width + 10.0 * zoom, 24.0 * zoom);
    surface.trace([[x, y - 4.0 * zoom], [x, y], [x + length, y], [x + length, y - 4.0 * zoom]]);
    surface.stroke(Pen(Ink::Text, 1.0, 1.3, &[]));
    surface.write(&label, [x + width / 2.0, y - 11.0 * zoom], 0.5, Ink::Text, SMALL);
}

/// The colour bar stands to the right of the map, whether that is flat or tilted.
pub(super) fn left_of_colour_bar(Picture { surface, view, lens, .. }: &Picture) -> f64 {
    let edge = lens.map_or(0.0, |lens| lens.bounds()[0] + lens.bounds()[2]).max(view.left + view.width);
    edge + 12.0 * surface.theme.zoom
}

fn draw_colour_bar(picture: &Picture, is_layered: bool) {
    let Picture { surface, view, plans, state, .. } = picture;
    let zoom = surface.theme.zoom;
    let power = plans.shading().power;
    let (title, ramp, [least, most], power) = match (state.map_layer(), picture.overlay(), &plans.table) {
        (Layer::CostToGo, Some(Overlay::CostToGo { dearest, .. }), _) if is_layered => {
            ("cost to go".into(), surface.theme.cost_ramp(), [0.0, *dearest], 1)
        }
        (_, _, Some(table)) => (
            if table.value_unit.is_empty() { &table.title } else { &table.value_unit }.clone(),
            surface.theme.threat_ramp(),
            table.value_range,
            power,
        ),
        _ => (String::from("threat"), surface.theme.threat_ramp(), plans.range.map(f64::from), power),
    };
    // Beside a low map the bar keeps a length at which it can be read.
    let room = view.height.max(view.side.min(240.0 * zoom));
    let (left, top, height) =
        (left_of_colour_bar(picture), view.top + view.height / 2.0 - 0.08 * room, 0.55 * room);
    let pixels: Vec<_> = ramp[..255].iter().flat_map(|&pixel| [pixel; 2]).collect();
    surface.paint(&pixels, 2, [left, top, 9.0 * zoom, height], true);
    let digits = digits_for([least, most]);
    for share in [0.0, 0.25, 0.5, 0.75, 1.0f64] {
        let value = to_digits(least + (most - least) * share.powi(power), digits);
        let label = if value == 0.0 || (1e-4..1e6).contains(&value.abs()) {
            value.to_string()
        } else {
            format!("{value:.0e}")
        };
        surface.write(&label, [left + 13.0 * zoom, top + (1.0 - share) * height], 0.0, Ink::Muted, SMALL);
    }
    surface.context.save();
    _ = surface.context.transform(0.0, -1.0, 1.0, 0.0, left + 5.0 * zoom, top - 10.0 * zoom);
    let title = shortened(&title, ((0.4 * room / (6.5 * zoom)) as usize).max(8));
    surface.write(&title, [0.0; 2], 0.0, Ink::Muted, (12.0, 400));
    surface.context.restore();
}
