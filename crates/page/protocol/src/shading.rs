//! A threat's place on the colour scale.

use lull_core::TableSummary;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shading {
    range: [f32; 2],
    /// A position on the colour scale, raised to this power, gives the position in the threat's range. A power of 2
    /// spreads out the low values of rain or of peaks, among which routes are decided. Wind or waves would then be all
    /// one colour, so they get 1.
    pub power: i32,
}

impl Shading {
    /// The shading of a field with this range. `table` is the table that the field comes from, if any.
    pub fn new(range: [f32; 2], table: Option<&TableSummary>) -> Self {
        let is_even = |table: &TableSummary| {
            let [least, most] = table.value_range;
            table.mean > least + 0.2 * (most - least)
        };
        Self { range, power: if table.is_some_and(is_even) { 1 } else { 2 } }
    }

    #[inline]
    pub fn level(self, threat: f32) -> u8 {
        let share = (threat - self.range[0]) / (self.range[1] - self.range[0]);
        (if self.power == 1 { share } else { share.sqrt() } * 255.0 + 0.5) as u8
    }
}
