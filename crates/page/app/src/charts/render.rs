//! Draws a chart with plotters, on a canvas or as SVG.

use std::collections::HashSet;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters_canvas::CanvasBackend;

use super::{Chart, Mark};
use crate::surface::Surface;
use crate::theme::{Ink, Theme};

const FONT_SIZE: f64 = 11.5;
/// Measuring text would make the browser lay the page out again, so its width is estimated.
const LETTER_WIDTH: f64 = 6.3;
const LEGEND_ROW: f64 = 16.0;
/// The size of a chart that is saved.
pub const FILE_SIZE: [f64; 2] = [720.0, 440.0];

/// The top left corner of each entry of the legend. The `width` and the corners are in pixels before the theme's zoom.
fn legend_places(chart: &Chart, width: f64) -> Vec<[f64; 2]> {
    let lengths: Vec<_> =
        chart.legend.iter().map(|(name, _)| name.chars().count() as f64 * LETTER_WIDTH + 24.0).collect();
    let (mut left, mut top) = (((width - lengths.iter().sum::<f64>()) / 2.0).max(0.0), 0.0);
    let place = |length: f64| {
        if left > 0.0 && left + length > width + 8.0 {
            (left, top) = (0.0, top + LEGEND_ROW);
        }
        left += length;
        [left - length, top]
    };
    lengths.into_iter().map(place).collect()
}

/// The plot's rectangle in a chart of some size: left, top, width and height.
pub fn plot_area(chart: &Chart, [width, height]: [f64; 2], zoom: f64) -> [f64; 4] {
    let longest = chart.y.ticks.iter().map(|tick| tick.1.chars().count()).max().unwrap_or(0);
    let left = (longest as f64 * LETTER_WIDTH + if chart.y.name.is_empty() { 12.0 } else { 30.0 }) * zoom;
    let legend_bottom = legend_places(chart, width / zoom).last().map_or(0.0, |[_, top]| top + LEGEND_ROW);
    let (top, bottom) = ((9.0 + legend_bottom) * zoom, 36.0 * zoom);
    [left, top, (width - left - 16.0 * zoom).max(1.0), (height - top - bottom).max(1.0)].map(f64::round)
}

pub fn on_canvas(chart: &Chart, surface: &Surface) {
    // plotters-canvas knows only device pixels, so the sizes are scaled and the canvas is not.
    _ = surface.context.reset_transform();
    surface.context.set_line_cap("butt");
    if let Some(backend) = CanvasBackend::with_canvas_object(surface.canvas.clone()) {
        let area = plot_area(chart, surface.size, surface.theme.zoom).map(|length| length * surface.ratio);
        let theme = Theme { zoom: surface.theme.zoom * surface.ratio, ..surface.theme };
        _ = draw(chart, &backend.into_drawing_area(), area, &theme, FONT_SIZE);
    }
}

pub fn as_svg(chart: &Chart) -> String {
    // plotters-svg shrinks every font by this much.
    const SHRINKAGE: f64 = 1.24;
    let mut svg = String::new();
    let root =
        SVGBackend::with_string(&mut svg, FILE_SIZE.map(|length| length as u32).into()).into_drawing_area();
    _ = root.fill(&WHITE);
    _ = draw(
        chart,
        &root,
        plot_area(chart, FILE_SIZE, Theme::PRINT.zoom),
        &Theme::PRINT,
        FONT_SIZE * SHRINKAGE,
    );
    drop(root);
    svg
}

fn draw<Backend: DrawingBackend>(
    chart: &Chart,
    root: &DrawingArea<Backend, Shift>,
    [left, top, width, height]: [f64; 4],
    theme: &Theme,
    font_size: f64,
) -> Result<(), DrawingAreaErrorKind<Backend::ErrorType>> {
    let colour = |ink| {
        let [red, green, blue] = theme.rgb(ink);
        RGBColor(red, green, blue)
    };
    let pixels = |length: f64| (length * theme.zoom).round().max(1.0) as i32;
    let font = |ink| {
        FontDesc::new(FontFamily::Name("system-ui, sans-serif"), font_size * theme.zoom, FontStyle::Normal)
            .color(&colour(ink))
    };
    let beside = font(Ink::Text).pos(Pos::new(HPos::Left, VPos::Center));
    let (whole_width, whole_height) = root.dim_in_pixel();
    let mut plot = ChartBuilder::on(root)
        .margin_top(top)
        .margin_right((f64::from(whole_width) - left - width).max(0.0))
        .y_label_area_size(left)
        .x_label_area_size((f64::from(whole_height) - top - height).max(0.0))
        .build_cartesian_2d(chart.x.clone(), chart.y.clone())?;
    plot.configure_mesh()
        .max_light_lines(0)
        .light_line_style(TRANSPARENT)
        .bold_line_style(colour(Ink::Rival).mix(0.16).stroke_width(pixels(0.7) as u32))
        .axis_style(colour(Ink::Rival).mix(0.6).stroke_width(pixels(0.7) as u32))
        .set_all_tick_mark_size(pixels(3.0))
        .label_style(font(Ink::Muted))
        .x_desc(&chart.x.name)
        .y_desc(&chart.y.name)
        .draw()?;

    let mut drawn = HashSet::new();
    for mark in &chart.marks {
        let at = |&[x, y]: &[f64; 2]| plot.backend_coord(&(x, y));
        match mark {
            Mark::Rectangle(corners, ink, opacity) => {
                root.draw(&Rectangle::new(corners.each_ref().map(at), colour(*ink).mix(*opacity).filled()))?
            }
            Mark::Line(points, ink, width) => {
                let mut points: Vec<_> = points.iter().map(at).collect();
                points.dedup();
                root.draw(&PathElement::new(points, colour(*ink).stroke_width(pixels(*width) as u32)))?;
            }
            // Thousands of runs may lie on one spot, so a dot is skipped if one of its colour is there already.
            Mark::Dot(point, ink, _)
                if drawn.insert((at(point).0 / pixels(2.0), at(point).1 / pixels(2.0), *ink as u8)) =>
            {
                root.draw(&Circle::new(at(point), pixels(2.6), colour(*ink).mix(0.7).filled()))?;
            }
            Mark::Dot(..) => {}
            Mark::Label(point, text) => {
                root.draw_text(text, &beside, (at(point).0 + pixels(4.0), at(point).1))?
            }
        }
    }

    for ((name, ink), [left, top]) in
        chart.legend.iter().zip(legend_places(chart, f64::from(whole_width) / theme.zoom))
    {
        let at = |across: f64, down: f64| (pixels(left + across), pixels(top + down));
        root.draw(&Rectangle::new([at(0.0, 6.0), at(9.0, 15.0)], colour(*ink).filled()))?;
        root.draw_text(name, &beside, at(13.0, 11.0))?;
    }
    root.present()
}

#[cfg(test)]
mod tests {
    use super::super::Axis;
    use super::*;

    #[test]
    fn text_is_escaped_in_svg() {
        let axis = || Axis::linear("<script>&", [0.0, 1.0]);
        let svg = as_svg(&Chart::new("", axis(), axis(), vec![], &[("<b>", Ink::Text)]));
        assert!(svg.contains("&lt;script&gt;&amp;") && !svg.contains("<script") && !svg.contains("<b>"));
    }
}
