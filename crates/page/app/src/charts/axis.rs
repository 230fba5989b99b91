//! An axis with ticks at round values.

use std::ops::Range;

use lull_core::Units;
use lull_page::numbers::{round_step, to_digits};
use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

#[derive(Clone)]
pub struct Axis {
    pub name: String,
    pub range: [f64; 2],
    pub ticks: Vec<(f64, String)>,
}

fn plain(value: f64) -> String {
    let text = match value.abs() {
        0.0 => "0".into(),
        1e-4..1e4 => to_digits(value, 6).to_string(),
        1e4..1e6 => format!("{}k", to_digits(value / 1e3, 6)),
        1e6..1e9 => format!("{}M", to_digits(value / 1e6, 6)),
        _ => format!("{:e}", to_digits(value, 3)),
    };
    text.replace('-', "−")
}

impl Axis {
    pub fn linear(name: &str, range: [f64; 2]) -> Self {
        Self::labelled(name, range, &plain)
    }

    /// An axis of time from 0 to `end`, labelled in a scenario's own clock.
    pub fn of_time(name: &str, end: f64, units: &Units) -> Self {
        Self::labelled(name, [0.0, end], &|time| units.tick(time).trim_end_matches(".0").to_owned())
    }

    /// Ticks are 1, 2 or 5 times a power of ten apart.
    fn labelled(name: &str, [low, high]: [f64; 2], label: &dyn Fn(f64) -> String) -> Self {
        let high = if high - low > 1e-300 { high } else { low + 1.0 };
        let gap = round_step((high - low) / 5.5);
        let values = (0..7)
            .map(|index| ((low / gap - 1e-9).ceil() + f64::from(index)) * gap)
            .filter(|&value| value <= high + 1e-9 * gap);
        let ticks = values.map(|value| (value, label(value))).collect();
        Self { name: name.into(), range: [low, high], ticks }
    }

    /// A logarithmic axis. The caller gives the base-10 logarithms of its values, and plots those.
    pub fn logarithmic(name: &str, logarithms: impl Iterator<Item = f64>) -> Self {
        let [low, high] = logarithms
            .fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| [low.min(value), high.max(value)]);
        let [low, high] = if low <= high { [(low - 0.05).floor(), (high + 0.05).ceil()] } else { [0.0, 1.0] };
        let ticks =
            (low as i32..=high as i32).map(|power| (f64::from(power), plain(10f64.powi(power)))).collect();
        Self { name: name.into(), range: [low, high], ticks }
    }

    /// An axis of named categories, which stand at 0, 1, 2 and so on.
    pub fn categories(name: &str, names: impl IntoIterator<Item = String>) -> Self {
        let ticks: Vec<_> = (0..).map(f64::from).zip(names).collect();
        Self { name: name.into(), range: [-0.5, ticks.len().max(1) as f64 - 0.5], ticks }
    }

    /// How far along the axis a value is, from 0 to 1.
    pub fn share(&self, value: f64) -> f64 {
        (value - self.range[0]) / (self.range[1] - self.range[0])
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        from + (self.share(*value) * f64::from(to - from)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        self.ticks.iter().map(|tick| tick.0).take(hint.max_num_points()).collect()
    }

    fn range(&self) -> Range<f64> {
        self.range[0]..self.range[1]
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, value: &f64) -> String {
        self.ticks.iter().find(|tick| tick.0 == *value).map(|tick| tick.1.clone()).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_even_for_an_empty_range() {
        let labels = |axis: Axis| axis.ticks.into_iter().map(|tick| tick.1).collect::<Vec<_>>().join(" ");
        assert_eq!(labels(Axis::linear("", [-0.13, 0.31])), "−0.1 0 0.1 0.2 0.3");
        assert_eq!(labels(Axis::linear("", [0.0, 0.0])), "0 0.2 0.4 0.6 0.8 1");
        assert_eq!(labels(Axis::logarithmic("", [3.2, 5.5].into_iter())), "1000 10k 100k 1M");
    }
}
