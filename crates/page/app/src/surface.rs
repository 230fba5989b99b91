//! A canvas that is drawn on in CSS pixels and stays sharp at any pixel ratio.

use std::f64::consts::TAU;

use js_sys::{Array, Object, Reflect};
use lull_page::geometry::Pixel;
use lull_protocol::SNAPSHOT_SIZE;
use wasm_bindgen::Clamped;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, CanvasRenderingContext2d, HtmlCanvasElement, ImageData};

use crate::dom;
use crate::theme::{Ink, Theme};

pub struct Surface {
    pub canvas: HtmlCanvasElement,
    pub context: CanvasRenderingContext2d,
    pub size: [f64; 2],
    /// Device pixels for each CSS pixel.
    pub ratio: f64,
    pub theme: Theme,
}

/// A line's colour, opacity, width and dashes, before the theme's zoom.
#[derive(Clone, Copy)]
pub struct Pen(pub Ink, pub f64, pub f64, pub &'static [f64]);

fn context_of(canvas: &HtmlCanvasElement) -> CanvasRenderingContext2d {
    // A canvas on the page is always painted all over, and if it is declared opaque the browser need not blend it in. One
    // that is off the page may be a layer, through which the map must show.
    let options = Object::new();
    _ = Reflect::set(&options, &"alpha".into(), &(!canvas.is_connected()).into());
    canvas.get_context_with_context_options("2d", &options).ok().flatten().unwrap_throw().unchecked_into()
}

fn resize(canvas: &HtmlCanvasElement, [width, height]: [u32; 2]) {
    if [canvas.width(), canvas.height()] != [width, height] {
        canvas.set_width(width);
        canvas.set_height(height);
    }
}

impl Surface {
    /// Takes a canvas of the page and clears it. Returns nothing if the canvas is hidden.
    pub fn on_page(canvas: HtmlCanvasElement, theme: &Theme) -> Option<Self> {
        let bounds = canvas.get_bounding_client_rect();
        let size = [bounds.width(), bounds.height()];
        (size[0] >= 1.0 && size[1] >= 1.0)
            .then(|| Self::new(canvas, size, dom::window().device_pixel_ratio(), theme))
    }

    /// Makes a canvas that is not on the page, such as one for a picture that is to be saved.
    pub fn off_page(size: [f64; 2], ratio: f64, theme: &Theme) -> Self {
        Self::new(dom::create("canvas").unchecked_into(), size, ratio, theme)
    }

    fn new(canvas: HtmlCanvasElement, size: [f64; 2], ratio: f64, theme: &Theme) -> Self {
        resize(&canvas, size.map(|length| (length * ratio).round() as u32));
        let surface = Self { context: context_of(&canvas), canvas, size, ratio, theme: *theme };
        surface.clear();
        surface
    }

    pub fn clear(&self) {
        _ = self.context.set_transform(self.ratio, 0.0, 0.0, self.ratio, 0.0, 0.0);
        self.context.set_line_join("round");
        self.context.set_line_cap("round");
        self.fill_with(Ink::Paper, 1.0);
        self.context.fill_rect(0.0, 0.0, self.size[0] + 1.0, self.size[1] + 1.0);
    }

    pub fn fill_with(&self, ink: Ink, opacity: f64) {
        self.context.set_fill_style_str(&self.theme.css(ink, opacity));
    }

    pub fn fill(&self, ink: Ink, opacity: f64) {
        self.fill_with(ink, opacity);
        self.context.fill();
    }

    pub fn stroke(&self, pen: Pen) {
        self.set_pen(pen);
        self.context.stroke();
    }

    /// Makes this the pen for whatever is stroked next.
    pub fn set_pen(&self, Pen(ink, opacity, width, dashes): Pen) {
        self.context.set_stroke_style_str(&self.theme.css(ink, opacity));
        self.context.set_line_width(width * self.theme.zoom);
        _ = self.context.set_line_dash(
            &dashes.iter().map(|length| JsValue::from(length * self.theme.zoom)).collect::<Array>(),
        );
    }

    /// Strokes in a colour of a ramp, and not in one of the theme's inks.
    pub fn stroke_in(&self, [red, green, blue, _]: [u8; 4], width: f64) {
        self.context.set_stroke_style_str(&format!("rgb({red} {green} {blue})"));
        self.context.set_line_width(width);
        _ = self.context.set_line_dash(&Array::new());
        self.context.stroke();
    }

    /// Strokes over a rim of the page's colour, so that the line shows on any threat.
    pub fn stroke_rimmed(&self, pen @ Pen(_, opacity, width, dashes): Pen) {
        self.stroke(Pen(Ink::Paper, 0.8 * opacity, width + 2.5, dashes));
        self.stroke(pen);
    }

    /// Strokes over an unbroken band of the page's colour, so that dashes show on any threat.
    pub fn stroke_banded(&self, pen @ Pen(_, _, width, _): Pen) {
        self.stroke(Pen(Ink::Paper, 0.85, width + 3.0, &[]));
        self.stroke(pen);
    }

    /// Runs `draw`, and multiplies the opacity of everything that it draws by `opacity`.
    pub fn faded(&self, opacity: f64, draw: impl FnOnce()) {
        self.context.save();
        self.context.set_global_alpha(opacity * self.context.global_alpha());
        draw();
        self.context.restore();
    }

    /// Adds a line to the path.
    pub fn add_line(&self, [[x, y], [to_x, to_y]]: [Pixel; 2]) {
        self.context.move_to(x, y);
        self.context.line_to(to_x, to_y);
    }

    /// Adds a line to the path, with a head of some length at its end.
    pub fn add_arrow(&self, line @ [[x, y], [to_x, to_y]]: [Pixel; 2], head: f64) {
        let length = (to_x - x).hypot(to_y - y).max(1e-9);
        let [along, down] = [to_x - x, to_y - y].map(|part| part / length * head * self.theme.zoom);
        self.add_line(line);
        for side in [-0.6, 0.6] {
            self.add_line([line[1], [to_x - along + side * down, to_y - down - side * along]]);
        }
    }

    /// Begins a path through some pixels.
    pub fn trace(&self, pixels: impl IntoIterator<Item = Pixel>) {
        self.context.begin_path();
        pixels.into_iter().for_each(|[x, y]| self.context.line_to(x, y));
    }

    pub fn trace_circle(&self, [x, y]: Pixel, radius: f64) {
        self.context.begin_path();
        _ = self.context.arc(x, y, radius * self.theme.zoom, 0.0, TAU);
    }

    /// Begins a path round a polygon whose corners are given about a centre.
    pub fn trace_shape(&self, [x, y]: Pixel, radius: f64, corners: &[[f64; 2]]) {
        let radius = radius * self.theme.zoom;
        self.trace(corners.iter().map(|[across, down]| [x + across * radius, y + down * radius]));
        self.context.close_path();
    }

    /// Fills the path, with a rim of the page's colour.
    pub fn stamp(&self, ink: Ink) {
        self.stroke(Pen(Ink::Paper, 1.0, 3.5, &[]));
        self.fill(ink, 1.0);
    }

    /// Sets the font, and returns the text's width in it.
    pub fn measure(&self, text: &str, size: f64, weight: u32) -> f64 {
        self.context.set_font(&format!("{weight} {}px system-ui, sans-serif", size * self.theme.zoom));
        self.context.measure_text(text).map_or(0.0, |metrics| metrics.width())
    }

    /// Writes text whose left end, middle or right end is at a pixel, for `anchor` 0, 0.5 or 1.
    pub fn write(&self, text: &str, [x, y]: Pixel, anchor: f64, ink: Ink, (size, weight): (f64, u32)) {
        let width = self.measure(text, size, weight);
        self.context.set_text_baseline("middle");
        self.context.set_text_align("left");
        self.fill_with(ink, 1.0);
        _ = self.context.fill_text(text, (x - anchor * width).min(self.size[0] - width).max(0.0), y);
    }

    /// Stretches pixels, given row by row from the bottom, over a rectangle `[left, top, width, height]`.
    pub fn paint(
        &self,
        pixels: &[[u8; 4]],
        columns: usize,
        [left, top, width, height]: [f64; 4],
        is_smooth: bool,
    ) {
        // Writing to a canvas that has been drawn from makes the browser copy all of it, so small and large pictures
        // each have their own scratch canvas.
        thread_local!(static SCRATCH: [HtmlCanvasElement; 2] = [(); 2].map(|()| dom::create("canvas").unchecked_into()));
        let Ok(image) = ImageData::new_with_u8_clamped_array(Clamped(pixels.as_flattened()), columns as u32)
        else {
            return;
        };
        SCRATCH.with(|scratch| {
            let scratch = &scratch[usize::from(pixels.len() > SNAPSHOT_SIZE * SNAPSHOT_SIZE)];
            // A scratch canvas only ever grows, since resizing a canvas is slow.
            resize(
                scratch,
                [scratch.width().max(image.width() + 1), scratch.height().max(image.height() + 1)],
            );
            _ = context_of(scratch).put_image_data(&image, 0.0, 0.0);
            let context = &self.context;
            context.save();
            context.set_image_smoothing_enabled(is_smooth);
            _ = context.transform(1.0, 0.0, 0.0, -1.0, left, top + height);
            // Smoothing runs from the middle of the first pixel to the middle of the last.
            let inset = if is_smooth { 0.5 } else { 0.0 };
            let [across, down] = [image.width(), image.height()].map(|count| f64::from(count) - 2.0 * inset);
            _ = context.draw_image_with_html_canvas_element_and_sw_and_sh_and_dx_and_dy_and_dw_and_dh(
                scratch, inset, inset, across, down, 0.0, 0.0, width, height,
            );
            context.restore();
        });
    }

    pub fn download_png(&self, name: String) {
        let save = Closure::once_into_js(move |blob: Option<Blob>| {
            blob.iter().for_each(|blob| dom::download(&name, blob))
        });
        _ = self.canvas.to_blob(save.unchecked_ref());
    }
}
