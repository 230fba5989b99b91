//! A figure's colours, which are those of the page's light theme, and its threat as a picture.

use base64::Engine;

use super::figure::{Raster, Role, Shade};

pub(super) const TEXT: &str = "#1c2333";
pub(super) const MUTED: &str = "#5a6376";
pub(super) const FLOW: &str = "#0b7285";
pub(super) const GREY: &str = "#7b8496";
pub(super) const WAIT: &str = "#e8820c";
pub(super) const BARRED: [u8; 3] = [0xb4, 0xba, 0xc6];
pub(super) const OVER_THE_LIMIT: [u8; 3] = [0xff, 0x8f, 0xab];
/// A picture's palette has this many levels of threat, and then the two colours above.
const LEVELS: usize = 254;

/// A route's colour and width.
pub(super) fn pen(role: Role) -> (&'static str, f64) {
    match role {
        Role::Vehicle => (TEXT, 2.6),
        Role::Rival => (GREY, 1.8),
        Role::Best => ("#0e9f6e", 1.8),
        Role::Other => ("#2f54c4", 0.8),
    }
}

/// The colour at a position on the scale, from 0 to 1.
pub(super) fn ramp(position: f64) -> [u8; 3] {
    colorous::BLUE_PURPLE.eval_continuous(0.03 + 0.97 * position).into_array()
}

pub(super) fn hex([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

impl Shade {
    /// Where a threat is on the scale, from 0 to 1.
    pub fn position(&self, threat: f32) -> f64 {
        let [least, most] = self.range;
        let share = if most > least { (f64::from(threat) - least) / (most - least) } else { 0.0 };
        share.clamp(0.0, 1.0).powf(1.0 / f64::from(self.power))
    }
}

/// A raster as the address of a PNG picture. A square for each value would make the file many times as large.
pub(super) fn picture(Raster { threats, columns, is_smooth }: &Raster, shade: &Shade) -> String {
    let mut indices = Vec::with_capacity(threats.len());
    for (row, threats) in threats.chunks_exact(*columns).rev().enumerate() {
        indices.extend(threats.iter().enumerate().map(|(column, &threat)| {
            let is_on_a_stripe = !is_smooth || (row + column) % 7 < 2;
            match threat {
                _ if !threat.is_finite() => LEVELS as u8,
                _ if is_on_a_stripe && shade.limit.is_some_and(|limit| threat > limit) => LEVELS as u8 + 1,
                _ => (shade.position(threat) * (LEVELS - 1) as f64).round() as u8,
            }
        }));
    }
    let levels = (0..LEVELS).map(|level| ramp(level as f64 / (LEVELS - 1) as f64));
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, *columns as u32, (threats.len() / columns) as u32);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(levels.chain([BARRED, OVER_THE_LIMIT]).flatten().collect::<Vec<_>>());
    encoder
        .write_header()
        .and_then(|mut writer| writer.write_image_data(&indices))
        .expect("a raster is not empty");
    format!("data:image/png;base64,{}", base64::engine::general_purpose::STANDARD.encode(file))
}
