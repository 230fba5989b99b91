//! A threat's place on the colour scale.

use lull_core::TableSummary;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shading {
    range: [f32; 2],
    /// A position on the colour scale, raised to this power, gives the position in the threat's range.
    pub power: i32,
    /// The level of the greatest threat. If an array bars some places, only they have the level above it.
    top: f32,
}

impl Shading {
    /// The shading of a field with this range. `table` is the table that the field comes from, if any.
    pub fn new(range: [f32; 2], table: Option<&TableSummary>) -> Self {
        let has_barred = table.is_some_and(|table| table.source.array.is_some() && table.missing > 0);
        Self {
            range,
            power: table.map_or(2, TableSummary::colour_power),
            top: if has_barred { 254.0 } else { 255.0 },
        }
    }

    /// The greatest level of a place that is open, if some are barred: by an array, or by a `limit` on the threat.
    pub fn open_up_to(self, limit: Option<f32>) -> Option<u8> {
        limit.map(|limit| self.level(limit)).into_iter().chain((self.top < 255.0).then_some(254)).min()
    }

    #[inline]
    pub fn level(self, threat: f32) -> u8 {
        let share = (threat - self.range[0]) / (self.range[1] - self.range[0]);
        (if self.power == 1 { share } else { share.sqrt() } * self.top + 0.5) as u8
    }
}
