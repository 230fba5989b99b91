//! Colours and sizes for canvases. `www/base.css` has the same colours for the rest of the page.

use std::sync::LazyLock;

pub use lull_protocol::Ink;

use crate::dom;

pub type Rgb = [u8; 3];

#[derive(Clone, Copy)]
pub struct Theme {
    pub is_dark: bool,
    /// How much larger than on a laptop the text and the lines are.
    pub zoom: f64,
}

impl Theme {
    /// The theme of a chart that is saved as a file.
    pub const PRINT: Self = Self { is_dark: false, zoom: 1.15 };

    pub fn of_page(is_presenting: bool) -> Self {
        let style = dom::window().get_computed_style(&dom::body()).ok().flatten();
        let font_size = style.and_then(|style| {
            style.get_property_value("font-size").ok()?.trim_end_matches("px").parse::<f64>().ok()
        });
        let zoom = font_size.unwrap_or(14.0) / 14.0;
        let is_dark = dom::media("(prefers-color-scheme: dark)").is_some_and(|query| query.matches());
        Self { is_dark, zoom: if is_presenting { zoom.max(1.3) } else { zoom } }
    }

    pub fn rgb(&self, ink: Ink) -> Rgb {
        let [light, dark]: [u32; 2] = match ink {
            Ink::Paper => [0xffffff, 0x12161f],
            Ink::Text => [0x1c2333, 0xeef1f7],
            Ink::Muted => [0x5a6376, 0xa4adbf],
            Ink::Rule => [0xd9dce4, 0x343c4d],
            Ink::Rival => [0x7b8496, 0x98a2b6],
            Ink::Wait => [0xe8820c, 0xffab2e],
            Ink::Threat => [0x6a5fb5, 0x9186e0],
            Ink::Closed => [0xc2255c, 0xff8fab],
            Ink::Hurt => [0xe02424, 0xff5c5c],
            Ink::Flow => [0x0b7285, 0x66d9e8],
            Ink::Frontier => [0x2f54c4, 0x93aeff],
            Ink::Searched => [0x0e9f6e, 0x34d399],
        };
        let [_, red, green, blue] = if self.is_dark { dark } else { light }.to_be_bytes();
        [red, green, blue]
    }

    pub fn css(&self, ink: Ink, opacity: f64) -> String {
        let [red, green, blue] = self.rgb(ink);
        format!("rgba({red},{green},{blue},{opacity})")
    }

    /// The colour of each level of threat. Calm ground is near the page's own colour.
    pub fn threat_ramp(&self) -> &'static Ramp {
        static RAMPS: LazyLock<[Ramp; 2]> =
            LazyLock::new(|| [ramp(colorous::BLUE_PURPLE, 0.03, 1.0), ramp(colorous::MAGMA, 0.06, 0.56)]);
        &RAMPS[usize::from(self.is_dark)]
    }

    pub fn cost_ramp(&self) -> &'static Ramp {
        static RAMPS: LazyLock<[Ramp; 2]> = LazyLock::new(|| {
            [ramp(colorous::YELLOW_GREEN_BLUE, 0.0, 0.85), ramp(colorous::VIRIDIS, 0.0, 0.8)]
        });
        &RAMPS[usize::from(self.is_dark)]
    }
}

/// A colour ramp: an opaque RGBA pixel for each level from 0 to 255.
pub type Ramp = [[u8; 4]; 256];

fn ramp(gradient: colorous::Gradient, from: f64, to: f64) -> Ramp {
    std::array::from_fn(|level| {
        let colour = gradient.eval_continuous(from + (to - from) * level as f64 / 255.0);
        [colour.r, colour.g, colour.b, 255]
    })
}
