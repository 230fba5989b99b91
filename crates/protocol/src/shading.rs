//! A threat's place on the colour scale.

use lull_core::TableSummary;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shading {
    range: [f32; 2],
    /// A share of the scale stands for that share of the range, to this power. The square spreads out the low values
    /// of rain or of peaks, among which routes are decided, but would leave wind or waves all one colour.
    pub power: i32,
}

impl Shading {
    /// For a field with a range, and with the table that it is from.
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
